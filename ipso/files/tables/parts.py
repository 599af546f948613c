"""Find the parts of a grid of cells: its title, its header, and the rows of data."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from ...core.errors import InvalidFile
from ...model.names import label, some
from .headers import UNITS, Layout, is_measure, known_columns
from .marks import marks
from .numerals import is_number

Grid = list[tuple[int, list[Any]]]  # each row, with its number in the file

HEADER_ROWS = 100  # how far down a header is looked for
_ZONE = re.compile(r"[\[(][\d.]+\W+\d.*[\])]|[\d.]+ ?[-–] ?\d[-–\d.;, ]*")
_REMARK = re.compile(r"[#*`%]|(source|notes?|generated|exported)\b", re.IGNORECASE)
_TOTAL = re.compile(
    r"((grand )?(totals?|sum)(\W+(generation|power|output|cost|capacity|and|mw|h))*\W*|t[pc])$",
    re.IGNORECASE,
)
_SUMMARY = re.compile(r"total|sum\b|cost|loss|demand|load|time|^p_?[ld]\b|^f_?t\b", re.IGNORECASE)


def filled(cells: Sequence[Any]) -> list[str]:
    """The cells that hold something, as text."""
    return [text for text in map(label, cells) if text]


def is_figure(text: str) -> bool:
    """Whether a cell is a number, or a zone such as "[120 140]" or "120-140"."""
    return is_number(text) or bool(_ZONE.fullmatch(text.strip()))


def _is_factor(texts: list[str]) -> bool:
    """Whether a row is such as "1.0e-03 *", which MATLAB prints above a matrix."""
    return len(texts) == 2 and bool({*texts} & {*"x×*"} and marks(" ".join(texts), prose=True))


def is_data(cells: Sequence[Any]) -> bool:
    """Whether a row is mostly figures, and does not just number the columns."""
    texts = filled(cells)
    figures = list(filter(is_figure, texts))
    counting = [[str(first + k) for k in range(max(len(figures), 3))] for first in (0, 1)]
    if not figures or figures in counting or texts[0].casefold() == "table" or _is_factor(texts):
        return False
    return 2 * len(figures) >= len(texts) or len(figures) > 3


def is_measures(cells: Sequence[Any]) -> bool:
    """Whether a row gives the units of measure of the header above it, or just underlines it."""
    words = [text for text in filled(cells) if text.strip("-–—=:[]()")]
    return not any(map(is_number, words)) and 2 * sum(map(is_measure, words)) >= len(words)


def is_remark(cells: Sequence[Any]) -> bool:
    """Whether a row is a comment, a note of the source, or a factor."""
    texts = filled(cells)
    return _is_factor(texts) or bool(_REMARK.match(texts[0]) and not any(map(is_number, texts)))


def commented_out(rows: Grid, names: Collection[str]) -> list[int]:
    """The rows of data that start as a comment does. "#2" is a name, but not beside "1" and "3"."""
    starts = {number: filled(cells)[0] for number, cells in rows}
    mark = r"#|%|//" if any(map(is_number, starts.values())) else r"#(?! ?\d)|%|//"
    found = [n for n, text in starts.items() if re.match(mark, text) and text not in names]
    return found if len(found) < len(rows) else []


def is_footer(cells: Sequence[Any], results: bool) -> bool:
    """Whether a row is a total or a sentence; or, under `results`, a cost, a loss or a time."""
    first, *rest = filled(cells)
    sentence = not rest and len(first.split()) > 3
    return bool(sentence or _TOTAL.match(first) or (results and _SUMMARY.search(first)))


def find_header(grid: Grid, layout: Layout) -> tuple[int, int]:
    """How many known columns the likeliest header names, and its index.

    With none that will do, the header is the row of words above the data, or -1 if there is none.
    """
    best = 0, -1
    for index, (_, cells) in enumerate(grid[:HEADER_ROWS]):
        found = known_columns(cells, layout)
        enough = len(found) >= layout.least and set(found) != {"unit"} and len(found) > best[0]
        if enough and (len(found) > 1 or "term" in found or not is_data(cells)):
            best = len(found), index
    if best[0]:
        return best
    start = first_data(grid)
    at = start - 1
    while at >= 0 and is_measures(grid[at][1]):
        at -= 1
    if at < 0 or start == len(grid):
        return 0, -1
    words, data = grid[at][1], grid[start][1]  # a header is as wide as its data, and a title is not
    fits = len(filled(data)) - 1 <= len(filled(words)) <= len(data) <= len(words) + data.count("")
    return 0, at if fits else -1


def first_data(grid: Grid) -> int:
    """The index of the first row of data. A lone count above a wide table is not yet data."""
    widths = [len(filled(cells)) if is_data(cells) else 0 for _, cells in grid[:HEADER_ROWS]]
    least = 3 if sorted(widths or [0])[len(widths) // 2] > 4 else 1
    return next((k for k, width in enumerate(widths) if width >= least), len(grid))


def choose(
    grids: dict[str, Grid], layout: Layout, path: object, wanted: str | None, kind: str
) -> tuple[str, Grid]:
    """The sheet or matrix that is `wanted`, or else the only one that will do."""
    if wanted is not None:
        if wanted not in grids:
            raise InvalidFile(f"{path} has no {kind} {wanted!r}, only {some(grids)}")
        return wanted, grids[wanted]
    fitting = [name for name, grid in grids.items() if find_header(grid, layout)[0]]
    figures = [name for name, grid in grids.items() if any(is_data(row) for _, row in grid)]
    fitting = fitting or [name for name in figures if sum(len(row) for _, row in grids[name]) > 1]
    way = "Choose one with sheet (--sheet)"
    if layout is not UNITS:  # no option chooses among these, so the name does
        fitting = [name for name in fitting if name.casefold() == layout.what] or fitting
        way = f"Keep one, or call it {layout.what}"
    if len(fitting) > 1:
        raise InvalidFile(f"{path}: {some(fitting)} could each be the {layout.what}. {way}")
    name = fitting[0] if fitting else max(grids, key=lambda name: len(grids[name]), default="")
    return name, grids.get(name, [])
