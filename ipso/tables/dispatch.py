"""A dispatch: which column holds the outputs, and which the names of their units."""

import re
from typing import Any

from ..errors import note
from ..names import finder, in_order, some
from .headers import UNITS, known_columns, split
from .leftovers import check_leftovers
from .numerals import is_number
from .table import Table


def outputs(table: Table, names: tuple[str, ...], method: str | None) -> list[Any]:
    """The outputs, in the order of the units `names`."""
    if not table.rows:
        raise table.error("there is a header but no outputs")
    if "unit" not in table.columns:
        _find_names(table, names)
    if "unit" in table.columns and not table.holds_words(table.columns["unit"]):
        _prefer_words(table, names)
    if method is not None or "power" not in table.columns:
        table.columns["power"] = _find_power(table, method)
    power = table.number_columns(["power"])["power"]
    check_leftovers(table, [table.columns["power"]])

    if len(power) != len(names) and "unit" not in table.columns:
        raise table.error(f"it has {len(power)} outputs, but the system {len(names)} units")
    if "unit" not in table.columns:
        if table.columns["power"] > 0 and not table.named:
            note(f"{table.source}: no column names the units, so the rows were taken in order")
        return power
    given = table.labels(table.columns["unit"])
    if _from_zero(table, table.columns["unit"], names):
        given = [names[int(place)] for place in given]
    return [power[k] for k in in_order(names, given, table.source)]


def _from_zero(table: Table, column: int, names: tuple[str, ...]) -> bool:
    """Whether a column is pandas' default index, which counts the units from 0."""
    counted = set(table.labels(column, False)) == set(map(str, range(len(names))))
    return counted and "0" not in names and len(table.rows) == len(names)


def _find_names(table: Table, names: tuple[str, ...]) -> None:
    """Take a column that names the units, whatever its heading, or one that seems meant to."""
    find = finder(names)
    others = table.others([table.columns["power"]] if "power" in table.columns else [])
    naming = [k for k in others if all(map(find, table.labels(k, False)))]
    naming = [k for k in naming if len(set(table.labels(k))) == len(table.rows)]
    naming.sort(key=lambda k: not table.holds_words(k))
    counting = [k for k in others if _from_zero(table, k, names)]
    if len(table.header) > 1 and (naming or counting):
        table.columns["unit"] = (naming or counting)[0]
    elif strange := [k for k in others if table.could_be_names(k)]:
        raise table.error(
            f"column {table.heading(strange[0])} seems to name units "
            f"({some(table.labels(strange[0]))}), but the system's are {some(names)}. To take the "
            "rows in order, skip it, as in --columns -,power"
        )


def _prefer_words(table: Table, names: tuple[str, ...]) -> None:
    """A name says more than a number, which may only count the rows."""
    find = finder(names)
    words = [name.casefold() for name in names if not is_number(name)]
    for k in filter(table.could_be_names, table.others([])):
        given = table.labels(k)
        if all(map(find, given)) or any(
            re.search(rf"\b{re.escape(word)}\b", given[0].casefold()) for word in words
        ):
            table.columns["unit"] = k
            return


def _find_power(table: Table, method: str | None) -> int:
    """The column of this method, or else the only one that could be outputs."""
    figures = [
        k for k in table.others([]) if not table.holds_words(k) and any(table.labels(k, False))
    ]
    if method is not None:
        chosen = [k for k in figures if table.header[k] == method]
        chosen = chosen or [k for k in figures if split(table.header[k])[0] == split(method)[0]]
    else:
        limits = {k for places in known_columns(table.header, UNITS).values() for k in places}
        chosen = [k for k in figures if k not in limits]
        chosen = [k for k in chosen if not re.search(r"cost|[$€£]", table.header[k].casefold())]
    if len(chosen) == 1:
        if method is None and table.header[chosen[0]]:
            note(f"{table.source}: took column {table.heading(chosen[0])} as the outputs")
        return chosen[0]
    if method is not None:
        cause = f"it has {len(chosen) or 'no'} columns called {method!r}"
    else:
        cause = "it does not say which column holds the outputs"
    if not any(table.header):
        raise table.error(f"{cause}. {table.way_out}")
    raise table.error(f"{cause}. Choose one of {some(map(table.heading, figures))} with --method")
