"""Loss coefficients: a bare matrix B, or labelled rows of B, B0 and B00."""

import re

import numpy as np

from ...core.compiled import Floats
from ...core.errors import finite_number, note
from ...cost import Losses
from ...model.names import finder, in_order, label
from .headers import LOSSES, split
from .leftovers import check_leftovers
from .marks import PER_UNIT, folded
from .table import Table

_TERMS = {"b": "B", "bij": "B", "b0": "B0", "b0i": "B0", "bi0": "B0", "b00": "B00"}
_BASED = re.compile(f"{PER_UNIT.pattern}|per unit")  # the mark, cut off from the words around it


def loss_terms(table: Table, names: tuple[str, ...], base: float | None) -> Losses:
    """The coefficients in MW and 1/MW. With `base`, in MVA, the table's are per unit."""
    find = finder(names)
    counted = list(map(str, range(len(names))))  # pandas numbers rows and columns from 0
    if "term" not in table.columns and table.rows:
        first = table.labels(0)
        corner = table.headed and not find(table.header[0]) and len(table.header) > len(names)
        if table.holds_words(0) or (corner and (find(first[0]) or first == counted)):
            table.columns["term"] = 0
    last = table.title.split()[-len(names) :]
    if "term" in table.columns and not table.headed and set(map(find, last)) == set(names):
        table.header[1:] = last  # a header with no corner cell
    term = table.columns.get("term")
    places = [k for k in table.others([]) if find(table.header[k]) or table.holds_figures(k)]
    headings = [table.header[k] for k in places]
    if any(headings) and headings != counted:
        order = in_order(names, filter(None, headings), f"the header of {table.source}")
        places = [k for k in places if table.header[k]]
        for k in places:
            table.notes[k] = ""  # these headings are names
    else:
        order = list(range(len(names)))

    labels = [] if term is None else table.labels(term)
    if not labels or labels == headings == counted:
        labels = [""] * len(table.rows)
    rows: dict[str, list[int]] = {"B": [], "B0": [], "B00": []}
    for row, text in enumerate(labels):
        kind = _TERMS.get(split(text)[0], "B" if not text or find(text) else None)
        if kind is None:
            raise table.error(f"{text!r} is not B, B0, B00 or a unit", row, term or 0)
        rows[kind].append(row)
    square = len(places) == len(rows["B"]) == len(names)
    if not square or len(rows["B0"]) > 1 or len(rows["B00"]) > 1:
        count = ", ".join(f"{len(own)} {kind}" for kind, own in rows.items())
        raise table.error(
            f"it has {len(places)} columns and its rows are {count}, for {len(names)} units. "
            f"Expected {LOSSES.expected}"
        )

    cells = [(r, k, table.rows[r][1][k]) for r in rows["B"] + rows["B0"] for k in places]
    size = len(cells)
    for r in rows["B00"]:
        own = [(r, k, cell) for k in places if label(cell := table.rows[r][1][k]) not in ("", "0")]
        if len(own) > 1:
            raise table.error("B00 is one number", r, own[1][1])
        cells += own
    values = np.array(table.numbers(cells), float)
    if not np.isfinite(values).all():
        raise table.error("it is infinite", *cells[int(np.isinf(values).argmax())][:2])
    terms = values[:size].reshape(-1, len(names))[:, order]
    B = _in_row_order(table, terms[: len(names)], [labels[r] for r in rows["B"]], names, order)
    if (B != B.T).any() and not (np.tril(B, -1).any() and np.triu(B, 1).any()):
        note(f"{table.source}: B is a triangle, and is used as it stands. Should it be mirrored?")
    B0, B00 = terms[-1] if rows["B0"] else np.zeros(len(names)), float(values[size:].sum())

    said = [table.notes[k] for k in {*places, term} if k is not None]
    said += [split(labels[r])[1] for r in rows["B"] + rows["B00"]]  # B0 is a ratio either way
    _check_base(table, folded(" ".join([*table.prose, *said])), base)
    check_leftovers(table, places if term is None else [*places, term], allowed=_BASED)
    return Losses(B, B0, B00) if base is None else Losses(B / base, B0, B00 * base)


def _in_row_order(
    table: Table, B: Floats, labels: list[str], names: tuple[str, ...], order: list[int]
) -> Floats:
    """Rows go by their names. Without any they follow the columns, unless B shows otherwise."""
    if any(text and split(text)[0] not in _TERMS for text in labels):
        return B[in_order(names, labels, f"the first column of {table.source}")]
    if abs(B - B.T).sum() < abs(B[order] - B[order].T).sum() / 10:
        note(f"{table.source}: took the rows of B in the units' order, which makes it symmetric")
        return B
    return B[order]


def _check_base(table: Table, text: str, base: float | None) -> None:
    """Refuse a base, or the lack of one, that the table's own words are against."""
    stated = [float(mva) for mva in re.findall(r"(\d+\.?\d*)[ -]?mva", text)]
    in_mw = re.search(r"/\s*mw|mw\W{0,3}1|\(mw\)", text)
    if base is None:
        if PER_UNIT.search(text) or (re.search(r"per unit|mva", text) and not in_mw):
            example = f"{stated[0]:g}" if stated else "100"
            raise table.error(
                f"its coefficients are marked as per unit. Give their base in MVA: --base {example}"
            )
    elif finite_number("base", base) <= 0:
        raise table.error(f"base must be above 0 MVA, not {base:g}")
    elif in_mw:
        raise table.error("it has terms in MW or 1/MW, but --base says that all are per unit")
    elif stated and base not in stated:
        raise table.error(f"it names a base of {stated[0]:g} MVA, not {base:g}")
