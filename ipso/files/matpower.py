"""The generators and total load of a MATPOWER case. The network is ignored."""

import re
from typing import Any

import numpy as np
from matpowercaseframes.reader import parse_file

from ..compiled import Floats
from ..errors import InvalidFile, note
from .grids import FilePath

# Columns of the case format, version 2.
BUS_I, BUS_TYPE, PD, ISOLATED = 0, 1, 2, 4
GEN_BUS, GEN_STATUS, PMAX, PMIN = 0, 7, 8, 9
MODEL, NCOST, COST, POLYNOMIAL = 0, 3, 4, 2

# An assignment to a part of a matrix, or to the whole case.
_EDIT = r"(?m)(?:^|;)\s*(?:(mpc\.(?:bus|gen|gencost))\s*\(.*\)|mpc)\s*=(?!=|\s*struct\b)"


def matpower_columns(text: str, path: FilePath) -> tuple[dict[str, Any], float]:
    """The arguments of `System` for the units in service, and the demand of the buses."""
    text = re.sub(r"(?ms)^[ \t]*%\{\s*$.*?^[ \t]*%\}", "", "\n".join(text.splitlines()))
    text = re.sub(r"\.\.\..*\n", " ", re.sub(r"%.*", "", text))
    if edit := re.search(_EDIT, text):
        raise InvalidFile(
            f"{path} changes {edit[1] or 'mpc'} with code, which cannot be run here. Load it in "
            "MATPOWER and write it out with savecase"
        )
    # The parser wants one row a line, spaces between numbers, and "];" at the end.
    text = re.sub(r"\]\s*;?", "];", text.replace(",", " ")).replace(";", ";\n")
    bus = np.array([row[: PD + 1] for row in _rows(text, "bus", PD + 1, path)])
    gen, gencost = _rows(text, "gen", PMIN + 1, path), _rows(text, "gencost", COST, path)
    if len(gencost) not in (len(gen), 2 * len(gen)):  # a second block prices reactive power
        raise InvalidFile(f"{path}: mpc.gen has {len(gen)} rows, but mpc.gencost {len(gencost)}")

    isolated = bus[:, BUS_TYPE] == ISOLATED
    cut_off = set(bus[isolated, BUS_I])
    live = [k for k, row in enumerate(gen) if row[GEN_STATUS] > 0 and row[GEN_BUS] not in cut_off]
    if not live:
        raise InvalidFile(f"{path} has no generator in service")
    a, b, c = np.array(
        [_polynomial(gencost[k], f"{path}, mpc.gencost row {k + 1}") for k in live]
    ).T
    pmin, pmax = np.array([gen[k][[PMIN, PMAX]] for k in live]).T
    note(f"{path}: {len(live)} of {len(gen)} generators are in service; the network is ignored")
    columns = {"unit": [k + 1 for k in live], "a": a, "b": b, "c": c, "pmin": pmin, "pmax": pmax}
    return columns, float(bus[~isolated, PD].sum())


def _rows(text: str, name: str, width: int, path: FilePath) -> list[Floats]:
    if len(re.findall(rf"mpc\.{name}\s*=", text)) != 1 or not (rows := parse_file(name, text)):
        raise InvalidFile(f"{path} must set mpc.{name} once, to a matrix, as a MATPOWER case does")
    for number, row in enumerate(rows, 1):
        where = f"{path}, mpc.{name} row {number}"
        for column, cell in enumerate(row, 1):
            if isinstance(cell, str):
                raise InvalidFile(f"{where}, column {column}: {cell!r} is not a number")
        if len(row) < width or len(row) != len(rows[0]):
            raise InvalidFile(f"{where} has {len(row)} columns, not {max(width, len(rows[0]))}")
    return [np.array(row, float) for row in rows]


def _polynomial(row: Floats, where: str) -> Floats:
    """The constant, linear and quadratic coefficients. MATPOWER lists the highest power first."""
    if row[MODEL] != POLYNOMIAL:
        raise InvalidFile(f"{where}: only polynomial costs (model 2) are read, not piecewise ones")
    if row[NCOST] not in range(len(row) - COST + 1):
        raise InvalidFile(f"{where}: it does not hold {row[NCOST]:g} coefficients")
    rising = np.append(row[COST : COST + int(row[NCOST])][::-1], [0, 0, 0])
    if rising[3:].any():
        raise InvalidFile(f"{where}: the cost is of a higher order than quadratic")
    return rising[:3]
