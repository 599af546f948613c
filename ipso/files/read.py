"""Read systems, zones, losses and dispatches."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd

from ..core.errors import InvalidFile, InvalidSystem, note
from ..model.names import finder, in_order
from ..model.system import System
from .grids import FilePath, decode, read_bytes, read_table
from .matpower import is_case, matpower_columns
from .tables.dispatch import outputs
from .tables.headers import DISPATCH, LOSSES, UNITS, ZONES
from .tables.losses import loss_terms
from .tables.table import Columns
from .tables.units import unit_columns
from .tables.zones import zone_rows
from .write import FORMAT_VERSION


def read_system(
    path: FilePath,
    demand: float | None = None,
    *,
    zones: Any = None,
    losses: Any = None,
    columns: Columns = None,
    zone_columns: Columns = None,
    base: float | None = None,
    quadratic: str | None = None,
    ripple: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> System:
    """Read units from a table (text, xlsx, or a matrix in code), or from a MATPOWER case.

    Args:
        path: The file.
        demand: MW. A MATPOWER case has its own, which this overrides.
        zones, losses: Files, or values as `System` takes them.
        columns: The table's columns in order, as ``"a,b,c,-,pmin,pmax"``, where ``-`` skips one.
            It supplies the header, or replaces it.
        zone_columns: Likewise for the file of zones.
        base: The MVA base, if the file of losses is per unit.
        quadratic: Which of the columns ``"a"`` and ``"c"`` multiplies P squared.
        ripple: The columns of the ripple's height and frequency, as ``"d,e"``; or ``"none"``.
        decimal: The decimal mark, ``"."`` or ``","``.
        encoding: The encoding of a text file, such as ``"cp1251"``.
        sheet: The sheet of a workbook, or the matrix of a program, that holds the units.

    Those from `columns` on are needed only when a file is unclear; the error then names one.
    """
    options = {name: value for name, value in locals().items() if name != "path"}
    return build(constrained(read_units(path, **options), **options), demand, path, losses)


def read_units(path: FilePath, **options: Any) -> dict[str, Any]:
    """The arguments of `System` that a file holds. `options` are those of `read_system`."""
    name = {"name": Path(path).stem}
    if Path(path).suffix.lower() == ".m":
        program = decode(read_bytes(path), path, options.get("encoding"))
        if is_case(program):
            if options.get("columns") is not None:
                raise InvalidFile(f"{path} is a MATPOWER case, whose columns are fixed (--columns)")
            units, demand = matpower_columns(program, path)
            return units | name | {"demand": demand}
    table = read_table(path, UNITS, **options)
    return unit_columns(table, options.get("quadratic"), options.get("ripple")) | name


def constrained(units: dict[str, Any], **options: Any) -> dict[str, Any]:
    """These arguments of `System`, with what `constraints` reads. The table's own zones stay."""
    names = tuple(dict.fromkeys(map(str, units.get("unit", range(1, len(units["a"]) + 1)))))
    more = constraints(names, **options)
    if "zones" in units and "zones" in more:
        more["zones"] = [*units["zones"], *more["zones"]]
    return units | more


def constraints(names: tuple[str, ...], zones: Any, losses: Any, **options: Any) -> dict[str, Any]:
    """The zones and losses that are given, as arguments of `System`. Paths are read."""
    columns, base = options.get("zone_columns"), options.get("base")
    text = {name: options.get(name) for name in ("decimal", "encoding")}
    if _is_path(zones):
        zones = zone_rows(read_table(zones, ZONES, names=names, columns=columns, **text), names)
    elif columns is not None:
        raise InvalidFile("columns of zones are named, but there is no file of zones (--zones)")
    elif isinstance(zones, list | tuple):
        with suppress(TypeError, ValueError):  # `System` says what is wrong
            find = finder(names)
            zones = [(find(unit) or unit, lower, upper) for unit, lower, upper in zones]
    if _is_path(losses):
        losses = loss_terms(read_table(losses, LOSSES, names=names, **text), names, base)
    elif base is not None:
        raise InvalidFile("base describes a file of losses, but there is none (--losses)")
    given = {"zones": zones, "losses": losses}
    return {name: value for name, value in given.items() if value is not None}


def build(units: dict[str, Any], demand: float | None, path: FilePath, losses: Any) -> System:
    """The system, or a refusal that names the file at fault."""
    arguments = units if demand is None else units | {"demand": demand}
    if "demand" not in arguments:
        raise InvalidFile(f"{path} lists units, but no demand: give demand in MW (--demand)")
    try:
        return System(**arguments)
    except InvalidSystem as cause:
        at_fault = losses if str(cause).startswith("losses") and _is_path(losses) else path
        cause.args = (f"{at_fault}: {cause}",)
        raise


def _is_path(given: object) -> bool:
    return isinstance(given, str) or hasattr(given, "__fspath__")


def read_dispatch(
    path: FilePath,
    system: System,
    *,
    method: str | None = None,
    columns: Columns = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> pd.Series:
    """Read a dispatch of `system`, for `audit`: a table of outputs, or a saved result.

    `method` is the heading of the outputs, in a table with a column for each method. The rest are
    as for `read_system`. Outputs that the file holds as text stay text, and keep their digits.
    """
    if Path(path).suffix.lower() == ".json":
        if method is not None or columns is not None:
            raise InvalidFile(f"{path} is a saved result, so give neither --method nor --columns")
        names, power = _read_result(path, system)
        if names is not None:
            power = [power[k] for k in in_order(system.names, names, str(path))]
        if len(power) != len(system):
            raise InvalidFile(f"{path} has {len(power)} outputs, for {len(system)} units")
    else:
        options = {"columns": columns, "decimal": decimal, "encoding": encoding}
        table = read_table(path, DISPATCH, system.names, **options)
        power = outputs(table, system.names, method)
    return pd.Series(power, pd.Index(system.names, name="unit"), object, "power")


def _read_result(path: FilePath, system: System) -> tuple[list[str] | None, list[float]]:
    text = decode(read_bytes(path), path)
    try:
        result = json.loads(text)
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
