"""Read a table of units, without ever guessing which convention its coefficients follow."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ..checks import RAMPS
from ..compiled import Floats
from ..errors import InvalidFile
from .headers import UNITS
from .table import Table, known_columns

QUADRATIC = ("a", "c")
RIPPLE = ("e,f", "d,e", "d,f", "f,e", "e,d", "none")

_PER_MW_SQUARED = re.compile(r"mwh?\)?\s*(\^|\*\*)?\s*2")
_A_SQUARED = re.compile(r"\ba(_?i)?\W*p\w*\s*(\^2|\*\*2|²)", re.IGNORECASE)


def frame_table(frame: pd.DataFrame, decimal: str | None) -> Table:
    """A DataFrame as a table. An index that holds names becomes the column of units."""
    if not isinstance(frame, pd.DataFrame):
        raise InvalidFile(f"expected a pandas DataFrame, not {type(frame).__name__}")
    if any(frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    elif frame.index.inferred_type == "string" and "unit" not in known_columns(list(frame), UNITS):
        frame = frame.rename_axis("unit").reset_index()
    rows = [list(frame), *map(list, frame.itertuples(index=False))]
    return Table(list(enumerate(rows)), UNITS, "the table", decimal=decimal, likely=".")


def unit_columns(table: Table, quadratic: str | None, ripple: str | None) -> dict[str, Any]:
    """The arguments of `System` that a table holds."""
    if quadratic not in (None, *QUADRATIC):
        raise InvalidFile(f"quadratic must be 'a' or 'c', not {quadratic!r}")
    if ripple not in (None, *RIPPLE):
        raise InvalidFile(f"ripple must be one of {' '.join(RIPPLE)}, not {ripple!r}")
    # Each of System's arguments, and the column that holds it.
    sources = _polynomial(table, quadratic) | _ripple(table, ripple)
    sources |= {"pmin": "pmin", "pmax": "pmax"} | {n: n for n in RAMPS if n in table.columns}
    read = table.number_columns(list(sources.values()))
    out: dict[str, Any] = {name: np.array(read[own], float) for name, own in sources.items()}
    if quadratic is None and sources["a"] == "a":
        _doubt_polynomial(table, out["a"], out["c"])
    if ripple is None and "e" in out:
        _doubt_ripple(table, out["e"], out["f"])
    for name in "unit", "fuel":
        if name in table.columns:
            out[name] = table.labels(table.columns[name], required=name == "unit")
    table.note_unused([*sources.values(), "unit", "fuel"])
    return out


def _polynomial(table: Table, quadratic: str | None) -> dict[str, str]:
    has = set(table.columns)
    if "c3" in has:
        raise table.error("column c3 suggests a cubic cost; the model has c0 + c1*P + c2*P^2 only")
    if has & {"c0", "c1", "c2"}:
        if has & {"a", "b", "c"}:
            raise table.error("it has coefficients named both a, b, c and c0, c1, c2; keep one set")
        return {"a": "c0", "b": "c1", "c": "c2"}
    return {"a": "c", "b": "b", "c": "a"} if quadratic == "a" else {"a": "a", "b": "b", "c": "c"}


def _ripple(table: Table, ripple: str | None) -> dict[str, str]:
    has = [name for name in "def" if name in table.columns]
    if ripple is None and has not in ([], ["e", "f"]):
        guess = ",".join(has[-2:]) if len(has) > 1 else "e,f"
        raise table.error(
            f"its valve-point columns are {', '.join(has)}, where e and f were expected. Name the "
            f"ripple's height and frequency, as in ripple='{guess}' (--ripple {guess}), or say "
            "ripple='none'"
        )
    if ripple == "none" or (ripple is None and not has):
        return {}
    return dict(zip("ef", (ripple or "e,f").split(","), strict=True))


def _doubt_polynomial(table: Table, a: Floats, c: Floats) -> None:
    """Stop if the table seems to mean a*P^2 + b*P + c."""
    a, c = np.abs(a), np.abs(c)
    # A real constant is far larger than the coefficient of P^2, unless it is left at zero.
    plain = (c > a) & (c >= 1)
    faint = (a > 0) & ((a < c) | ((c == 0) & (a < 1)))
    notes = {name: table.notes[table.columns[name]] for name in "ac"}
    if _PER_MW_SQUARED.search(notes["a"]) or re.search(r"[$€£]/hr?\b(?!\W*mw)", notes["c"]):
        sign = "the units in its header suggest"
    elif _A_SQUARED.search(table.title):
        sign = "its title suggests"
    elif plain.any() or faint.mean() >= 0.5:
        row = int((plain if plain.any() else faint).argmax())
        sign = f"a = {a[row]:g} and c = {c[row]:g} in row {table.rows[row][0]} suggest"
    else:
        return
    raise table.error(
        f"{sign} a*P^2 + b*P + c, but a + b*P + c*P^2 was expected. Say which column multiplies "
        "P^2: quadratic='a' or 'c' (--quadratic a), or name the columns c0, c1, c2"
    )


def _doubt_ripple(table: Table, e: Floats, f: Floats) -> None:
    """Stop if e seems to be the frequency and f the height."""
    swapped = (np.abs(f) >= 30) & (np.abs(e) < 1) & (e != 0)  # a valve point every 0.1 MW
    if swapped.any() or "rad" in table.notes[table.columns["e"]]:
        row = int(swapped.argmax())
        raise table.error(
            f"e = {e[row]:g} and f = {f[row]:g} in row {table.rows[row][0]} suggest that f is the "
            "ripple's height and e its frequency. Say ripple='f,e' (--ripple f,e) if so, or 'e,f'"
        )
