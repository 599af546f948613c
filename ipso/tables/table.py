"""The one table reader: find the header in a grid of cells, and read the columns below it."""

import math
import re
import unicodedata
from collections.abc import Collection, Sequence
from numbers import Real
from typing import Any

from ..checks import label
from ..errors import InvalidFile, note
from .headers import Layout, is_measure, is_rescaled, split
from .numerals import readings

Grid = list[tuple[int, list[Any]]]  # each row, with its number in the file

HEADER_ROWS = 100  # how far down a header is looked for
_FOOTER = re.compile(
    r"((grand )?(totals?|sum)(\W+(generation|power|output|cost|capacity|and|mw|h))*\W*|t[pc])$",
    re.IGNORECASE,
)
_REMARK = re.compile(r"[#*`]|(source|notes?|generated|exported)\b", re.IGNORECASE)


def known_columns(cells: Sequence[Any], layout: Layout) -> dict[str, list[int]]:
    """The columns of `layout` that a row names, each with its places, the most telling first."""
    bare = [split(cell)[0] for cell in cells]
    found = {
        name: [k for header in headers.split() for k, own in enumerate(bare) if own == header]
        for name, headers in layout.names.items()
    }
    return {name: list(dict.fromkeys(places)) for name, places in found.items() if places}


def find_header(grid: Grid, layout: Layout) -> tuple[int, int]:
    """How many known columns the likeliest header names (0 if none will do), and its index."""
    best = 0, 0
    for index, (_, cells) in enumerate(grid[:HEADER_ROWS]):
        found = known_columns(cells, layout)
        if len(found) >= layout.least and set(found) != {"unit"} and len(found) > best[0]:
            best = len(found), index
    return best


class Table:
    """The rows under a header. Every refusal names the source, the row and the column."""

    def __init__(
        self, grid: Grid, layout: Layout, source: str, *,
        decimal: str | None, likely: str = "", names: Collection[str] = (),
    ) -> None:  # fmt: skip
        """`decimal` is the user's word on the decimal mark, and `likely` the format's.

        A row that starts with one of the units' `names` is never taken for a total.
        """
        self.names = set(names)
        if decimal not in (None, ".", ","):
            raise InvalidFile(f"decimal must be '.' or ',', not {decimal!r}")
        self.source, self.layout, self.decimal, self.likely = source, layout, decimal, likely
        self.grid = [(n, cells) for n, cells in grid if any(map(label, cells))]
        named, at = find_header(self.grid, layout)
        if not named:
            raise self._no_header()
        self.header = [label(cell) for cell in self.grid[at][1]]
        self.title = " ".join(label(cell) for _, cells in self.grid[:at] for cell in cells)
        self.notes = [split(cell)[1] for cell in self.header]
        self.columns: dict[str, int] = {}
        for name, places in known_columns(self.header, layout).items():
            if len(places) > 1 and name != "unit":
                twice = " and ".join(repr(self.header[k]) for k in places)
                raise self.error(f"columns {twice} both mean {name}; keep one")
            self.columns[name] = places[0]
        self.rows = self._body(self.grid[at + 1 :])
        if not self.rows and layout.what != "zones":
            raise self.error(f"there is a header but no {layout.what}")

    def _no_header(self) -> InvalidFile:
        if not self.grid:
            return self.error(f"it is empty. Expected {self.layout.expected}")
        first = [next(filter(label, cells)) for _, cells in self.grid[:HEADER_ROWS]]
        turned = find_header([(0, first)], self.layout)[0]
        cause = "the table looks transposed" if turned else "no header was found"
        return self.error(f"{cause}. Expected {self.layout.expected}")

    def _body(self, grid: Grid) -> Grid:
        """The rows of data: no units of measure, repeated headers, totals or remarks."""
        rows: Grid = []
        width = max(k for k, cell in enumerate(self.header) if cell) + 1
        for number, cells in grid:
            texts = [label(cell) for cell in cells]
            filled = [text for text in texts if text]
            figures = any(map(readings, filled))
            if texts == self.header or (_REMARK.match(filled[0]) and not figures):
                continue
            words = [text for text in filled if text.strip("-–—[]()")]
            if not rows and not figures and 2 * sum(map(is_measure, words)) >= len(words):
                for k, text in enumerate(texts[:width]):
                    self.notes[k] += " " + unicodedata.normalize("NFKC", text).casefold()
            elif number >= grid[-min(len(grid), 4)][0] and self._is_footer(filled):
                note(f"{self.source}, row {number}: skipped {filled[0]!r} as a total or a remark")
            elif any(texts[width:]):
                raise InvalidFile(
                    f"{self.source}, row {number}: it has more cells than the header. Is a "
                    "header missing, or does a number hold the separator?"
                )
            else:
                rows.append((number, [*cells, *[None] * (width - len(cells))]))
        return rows

    def _is_footer(self, filled: list[str]) -> bool:
        sentence = len(filled) == 1 and len(filled[0].split()) > 3
        return filled[0] not in self.names and bool(sentence or _FOOTER.match(filled[0]))

    def error(self, cause: str, row: int | None = None, column: int = 0) -> InvalidFile:
        """A refusal of the whole table, or of the cell in data row `row`."""
        if row is None:
            return InvalidFile(f"{self.source}: {cause}")
        where = f"row {self.rows[row][0]}, column {self.header[column]!r}"
        return InvalidFile(f"{self.source}, {where}: {cause}")

    def require(self, *names: str) -> None:
        """Refuse the table unless it has these columns."""
        if missing := [name for name in names if name not in self.columns]:
            has = ", ".join(filter(None, self.header))
            raise self.error(
                f"no column {', '.join(missing)} among {has}. Expected {self.layout.expected}"
            )

    def labels(self, column: int, required: bool = True) -> list[str]:
        """A column of names."""
        names = [re.sub(r"^'(?=['=+\-@])", "", label(cells[column])) for _, cells in self.rows]
        if required and "" in names:
            raise self.error("the cell is empty", names.index(""), column)
        return names

    def numbers(self, cells: Sequence[tuple[int, int]]) -> list[Any]:
        """The cells at (row, column), with one decimal mark for them all.

        A number stays a number. Text comes back as text that `float` reads, with its decimals.
        """
        for column in {column for _, column in cells}:
            if is_rescaled(self.notes[column]):
                raise self.error(
                    f"column {self.header[column]!r} is marked {self.notes[column].strip()!r}. "
                    "Convert it to plain MW, $/h and radians, and remove the mark"
                )
        options = [self._readings(row, column) for row, column in cells]
        mark = self.decimal or self._decimal_mark(cells, options)
        for (row, column), option in zip(cells, options, strict=True):
            if mark not in option:
                text = self.rows[row][1][column]
                raise self.error(f"{text!r} does not use the decimal mark {mark!r}", row, column)
        return [option[mark] for option in options]

    def number_columns(self, names: Sequence[str]) -> dict[str, list[Any]]:
        """Whole columns, as `numbers` gives them."""
        self.require(*names)
        flat = self.numbers([(r, self.columns[n]) for r in range(len(self.rows)) for n in names])
        return {name: flat[k :: len(names)] for k, name in enumerate(names)}

    def _readings(self, row: int, column: int) -> dict[str, Any]:
        cell = self.rows[row][1][column]
        if not label(cell):
            raise self.error("the cell is empty", row, column)
        if isinstance(cell, Real) and not isinstance(cell, bool):
            return {".": cell, ",": cell}
        if label(cell).casefold() == "inf":  # as a ramp with no limit is written
            return {".": math.inf, ",": math.inf}
        if not isinstance(cell, str) or not (found := readings(cell)):
            raise self.error(f"{label(cell)[:40]!r} is not a number", row, column)
        return found

    def _decimal_mark(self, cells: Sequence[tuple[int, int]], options: list[dict]) -> str:
        """The mark that most of the telling cells use. With none, ambiguous cells are refused."""
        telling = [next(iter(option)) for option in options if len(option) == 1]
        if telling:
            return max(".,", key=telling.count)
        for (row, column), option in zip(cells, options, strict=True):
            text = self.rows[row][1][column]
            if option["."] != option[","] and not (self.likely and self.likely in text):
                raise self.error(
                    f"{text!r} may mean {option['.']} or {option[',']}. Name the decimal mark: "
                    "decimal='.' or ',' (--decimal)",
                    row,
                    column,
                )
        return self.likely or "."

    def note_unused(self, used: Sequence[str]) -> None:
        """Say which columns were not read."""
        read = {self.columns[name] for name in used if name in self.columns}
        unused = [repr(text) for k, text in enumerate(self.header) if text and k not in read]
        if unused:
            note(f"{self.source}: ignored the columns {', '.join(unused)}")
