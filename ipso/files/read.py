"""Read systems, zones, losses and dispatches."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..checks import in_order, label
from ..cost import Losses
from ..errors import InvalidFile, InvalidSystem, IpsoError, note
from ..system import System
from ..tables.headers import DISPATCH, LOSSES, UNITS, ZONES, split
from ..tables.units import unit_columns
from .grids import FilePath, decode, read_bytes, read_table
from .matpower import matpower_columns
from .write import FORMAT_VERSION


def read_system(
    path: FilePath,
    demand: float | None = None,
    *,
    zones: Any = None,
    losses: Any = None,
    quadratic: str | None = None,
    ripple: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> System:
    """Read units from a CSV, TSV or xlsx table, or from a MATPOWER case (``.m``).

    Args:
        path: The file.
        demand: MW. A MATPOWER case has its own, which this overrides.
        zones, losses: Files, or values as `System` takes them.
        quadratic: Which of the columns ``"a"`` and ``"c"`` multiplies P squared.
        ripple: The columns of the ripple's height and frequency, as ``"d,e"``; or ``"none"``.
        decimal: The decimal mark, ``"."`` or ``","``.
        encoding: The encoding of a text file, such as ``"cp1251"``.
        sheet: The sheet of a workbook that holds the units.

    The last five are needed only when the file is ambiguous; the error or note then names one.
    """
    if Path(path).suffix.lower() == ".m":
        columns, own = matpower_columns(decode(read_bytes(path), path, encoding), path)
        demand = own if demand is None else demand
    else:
        table = read_table(path, UNITS, decimal=decimal, encoding=encoding, sheet=sheet)
        columns = unit_columns(table, quadratic, ripple)
    if demand is None:
        raise InvalidFile(f"{path} lists units, but no demand: give demand in MW (--demand)")
    names = tuple(dict.fromkeys(map(str, columns.get("unit", range(1, len(columns["a"]) + 1)))))
    more = constraints(names, zones, losses, decimal=decimal, encoding=encoding)
    try:
        return System(**columns, **more, demand=demand, name=Path(path).stem)
    except InvalidSystem as cause:
        raise type(cause)(f"{path}: {cause}") from None


def constraints(names: tuple[str, ...], zones: Any, losses: Any, **text: Any) -> dict[str, Any]:
    """The zones and losses that are given, as arguments of `System`. Paths are read."""
    if isinstance(zones, str) or hasattr(zones, "__fspath__"):
        zones = _read_zones(zones, names, **text)
    if isinstance(losses, str) or hasattr(losses, "__fspath__"):
        losses = _read_losses(losses, names, **text)
    given = {"zones": zones, "losses": losses}
    return {name: value for name, value in given.items() if value is not None}


def _read_zones(path: FilePath, names: tuple[str, ...], **text: Any) -> list[tuple[Any, ...]]:
    table = read_table(path, ZONES, names=names, **text)
    table.require("unit")
    edges = table.number_columns(["lower", "upper"])
    units, known = table.labels(table.columns["unit"]), set(names)
    for row, unit in enumerate(units):
        if unit not in known:
            raise table.error(f"the system has no unit {unit!r}", row, table.columns["unit"])
    table.note_unused(list(ZONES.names))
    return list(zip(units, map(float, edges["lower"]), map(float, edges["upper"]), strict=True))


def _read_losses(path: FilePath, names: tuple[str, ...], **text: Any) -> Losses:
    """Rows of B follow the order of the columns, which are matched to the units by name."""
    table = read_table(path, LOSSES, **text)
    term = table.columns["term"]
    places = [k for k, name in enumerate(table.header) if name and k != term]
    order = in_order(names, [table.header[k] for k in places], f"the header of {path}")
    table.notes = [""] * len(table.header)  # these headers are names, and carry no measure
    rows: dict[str, list[int]] = {"b": [], "b0": [], "b00": []}
    for row, name in enumerate(table.labels(term)):
        if split(name)[0] not in rows:
            raise table.error(f"{name!r} is not B, B0 or B00", row, term)
        rows[split(name)[0]].append(row)
    if len(rows["b"]) != len(names) or len(rows["b0"]) > 1 or len(rows["b00"]) > 1:
        count = ", ".join(f"{len(own)} {name.upper()}" for name, own in rows.items())
        raise table.error(
            f"its rows are {count} for {len(names)} units. Expected {LOSSES.expected}"
        )
    for row in rows["b00"]:
        for place in places[1:]:
            if label(table.rows[row][1][place]) not in ("", "0"):
                raise table.error("B00 is one number, in the first column", row, place)
    cells = [(row, place) for row in rows["b"] + rows["b0"] for place in places]
    values = np.array(table.numbers(cells + [(row, places[0]) for row in rows["b00"]]), float)
    terms = values[: len(cells)].reshape(-1, len(names))[:, order]
    B0 = terms[-1] if rows["b0"] else np.zeros(len(names))
    return Losses(terms[order], B0, values[-1] if rows["b00"] else 0.0)


def read_dispatch(
    path: FilePath, system: System, *, decimal: str | None = None, encoding: str | None = None
) -> pd.Series:
    """Read a dispatch of `system`, for `audit`: a table of unit and power, or a saved result.

    Outputs that the file holds as text stay text, so that the audit can count their decimals.
    """
    if Path(path).suffix.lower() == ".json":
        names, power = _read_result(path, system)
    else:
        table = read_table(path, DISPATCH, names=system.names, decimal=decimal, encoding=encoding)
        power = table.number_columns(["power"])["power"]
        names = table.labels(table.columns["unit"]) if "unit" in table.columns else None
    if names is not None:
        power = [power[k] for k in in_order(system.names, names, str(path))]
    if len(power) != len(system):
        raise InvalidFile(f"{path} has {len(power)} outputs, but the system {len(system)} units")
    return pd.Series(power, pd.Index(system.names, name="unit"), object, "power")


def _read_result(path: FilePath, system: System) -> tuple[list[str] | None, list[float]]:
    try:
        result = json.loads(decode(read_bytes(path), path))
    except IpsoError:
        raise
    except (ValueError, RecursionError) as cause:
        raise InvalidFile(f"{path} is not valid JSON: {cause}") from None
    if not isinstance(result, dict) or not isinstance(power := result.get("power"), list):
        raise InvalidFile(f"{path} has no list called power, as a saved result has")
    if (version := result.get("format_version", 1)) not in range(1, FORMAT_VERSION + 1):
        raise InvalidFile(f"{path} has format version {version!r}; a newer ipso may read it")
    if not all(type(output) in (int, float) for output in power):
        raise InvalidFile(f"{path}: power must hold numbers only")
    names = result.get("units")
    if names is not None and (not isinstance(names, list) or len(names) != len(power)):
        raise InvalidFile(f"{path}: units must list one name for each output")
    if result.get("demand", system.demand) != system.demand:
        note(f"{path} was solved for {result['demand']} MW, not {system.demand:g} MW (--demand)")
    return names, power
