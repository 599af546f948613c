"""Prohibited zones: as columns of edges, or in one cell as papers write them."""

import math
import re
from collections.abc import Sequence
from typing import Any

from ...model.names import finder, label, some
from .dispatch import prefer_names
from .headers import ZONES, split
from .leftovers import check_leftovers, check_stray_zones
from .numerals import is_number
from .table import Table

Zone = tuple[str, float, float]

NAMED = re.compile(r"zone|poz|prohibit|forbid|^pz", re.IGNORECASE)
_NONE = re.compile(r"[-–—\[\]() ]*|none|no|n/?a|nan", re.IGNORECASE)
_EDGE = r"(?<![\d.])(?:(?<=[\[( ])-)?(?:\d+\.?\d*|\.\d+)"


def zones_in(table: Table, places: Sequence[int], units: Sequence[str]) -> list[Zone]:
    """The zones in these columns: in each row the numbers, taken in pairs."""
    cells: list[tuple[int, int, Any]] = []
    for row, (_, own) in enumerate(table.rows):
        found = [(row, k, edge) for k in places for edge in _edges(table, row, k, own[k])]
        if len(found) % 2:
            raise table.error("a zone needs a lower and an upper edge", row, found[-1][1])
        cells += found
    edges, zones = list(map(float, table.numbers(cells))), []
    for (row, column, _), lower, upper in zip(cells[::2], edges[::2], edges[1::2], strict=True):
        if lower == upper == 0 and len(places) > 2:  # padding, in a matrix of several zones
            continue
        if not (lower < upper and math.isfinite(upper - lower)):
            cause = "is reversed or empty" if lower >= upper else "needs finite edges"
            raise table.error(f"the zone from {lower:g} to {upper:g} {cause}", row, column)
        zones.append((units[row], lower, upper))
    return zones


def _edges(table: Table, row: int, column: int, cell: Any) -> list[Any]:
    """The numbers in a cell: one, none, or pairs such as "[120 140], [220 320]" or "120-140"."""
    text = label(cell)
    if _NONE.fullmatch(text):
        return []
    paired = NAMED.search(table.header[column]) and re.search(r"\d[ ,]\d", text)
    if not paired and (is_number(cell) or not re.search(r"\d", text)):
        return [cell]
    pairs = re.sub(rf"{_EDGE}(?:\s*(?:[-–—,;~]|to)\s*|\s+){_EDGE}", "", text)
    unclear = table.style.likely != "." and re.search(r"\d,\d", text)
    if unclear or not re.fullmatch(r"([\s\[\](){},;∪]|and|MW)*", pairs):
        raise table.error(f"{text[:40]!r} is not a list of zones, as [120 140] is", row, column)
    return re.findall(_EDGE, text)


def zone_rows(table: Table, names: tuple[str, ...]) -> list[Zone]:
    """The zones of a table that holds nothing else."""
    if not (table.named or table.known) or (table.rows and table.holds_words(0)):
        table.columns.setdefault("unit", 0)
    table.require("unit")
    if not table.holds_words(table.columns["unit"]):
        prefer_names(table, names)
    find, units = finder(names), table.labels(table.columns["unit"], True)
    for row, unit in enumerate(units):
        if find(unit) is None:
            cause = f"the system has no unit {unit!r}; its units are {some(names)}"
            raise table.error(cause, row, table.columns["unit"])

    others = table.others([])
    sides = {k: _side(table.header[k]) for k in others}
    lower, upper = ([k for k in others if sides[k] == side] for side in ("lower", "upper"))
    if len(lower) != len(upper):
        raise table.error(f"it has {len(lower)} lower edges, {len(upper)} upper. {table.way_out}")
    places = [k for pair in zip(lower, upper, strict=True) for k in pair]
    rest = [k for k in others if k not in places]
    if not places:  # with no header, every column; with one, those that it calls zones
        places = [k for k in rest if not table.header[k] or NAMED.search(table.header[k])]
    else:  # beside edges, a column of single numbers only counts the zones
        places += [k for k in rest if NAMED.search(table.header[k]) and table.holds_words(k)]
    figures = [k for k in rest if k not in places and re.search(r"\d", "".join(table.labels(k)))]
    if not places or sum(not table.holds_words(k) for k in figures) > 1:
        unknown = some(map(table.heading, figures or rest))
        raise table.error(f"the columns {unknown} may or may not be zones. {table.way_out}")
    zones = zones_in(table, places, [find(unit) or "" for unit in units])
    check_stray_zones(table, places, 0, math.inf)
    check_leftovers(table, places)
    return zones


def _side(heading: str) -> str:
    """Which edge a heading such as "Zone 2 lower" names, if any."""
    bare = re.sub(r"\d|zone|poz|^p(?=m|l|u)", "", split(heading)[0])
    return next((side for side in ("lower", "upper") if bare in ZONES.names[side].split()), "")
