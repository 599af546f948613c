"""A grid of cells as a table: the rows under a header, and their names and numbers."""

import math
import re
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from ...core.errors import InvalidFile, note
from ...core.limits import MAX_UNITS
from ...model.names import label, some
from . import parts
from .headers import DISPATCH, UNITS, Layout, known_columns, split
from .marks import marks
from .numerals import is_number, readings
from .parts import HEADER_ROWS, Grid, filled, find_header

Columns = str | Sequence[str] | None

_REMARKS = re.compile(r"note|remark|comment|descr|source", re.IGNORECASE)
_SECOND = "If this row is of a second table, put the first in a file of its own. "


class Style(NamedTuple):
    """What is known of a grid, beyond its cells."""

    decimal: str | None = None  # the user's word on the decimal mark
    likely: str = ""  # the format's
    placed: bool = False  # whether a cell keeps its column if another is left out, as in a sheet
    title: str = ""  # text from around the cells: a sheet's name, or comments in code
    names: Collection[str] = ()  # of the units: a row that starts with one is never a total


class Table:
    """The rows under a header. Every refusal names the source, and the row and column if it can.

    Attributes:
        header: Each column's heading, which is empty if the table has none.
        columns: The place of each column that the layout knows, or that the user has named.
        notes: What each heading, or a row under it, says of the unit of measure.
        prose: The title and the remarks.
        short: The length of each row that has fewer cells than the header, by its number.
        skipped: The places of the columns that the user said to leave out.
    """

    def __init__(
        self, grid: Grid, layout: Layout, source: str, style: Style, columns: Columns = None
    ) -> None:
        if style.decimal not in (None, ".", ","):
            raise InvalidFile(f"decimal must be '.' or ',', not {style.decimal!r}")
        self.source, self.layout, self.style = source, layout, style
        self.grid = grid = [row for row in grid if any(map(label, row[1]))]
        if not grid:
            raise self.error(f"it is empty. Expected {layout.expected}")
        self.known, at = find_header(grid, layout)
        start = at + 1 if at >= 0 else parts.first_data(grid)
        self.headed, self.named = at >= 0, columns is not None
        self.header = list(map(label, grid[at][1])) if self.headed else []
        above = grid[: at if self.headed else start]
        self.title = " ".join([style.title, *(" ".join(filled(cells)) for _, cells in above)])
        self.prose, self.skipped = [self.title], set[int]()
        if not self.headed:
            self.header = [""] * max((_width(cells) for _, cells in grid[start:]), default=0)
        self.notes = [split(text)[1] for text in self.header]
        if columns is None:
            self.columns = self._known_columns()
        else:
            self.columns = self._given_columns(columns, grid[start:])
        if layout is UNITS:
            self._check_size(grid[start:])
        self.width = _width(self.header) or len(self.header)
        self.rows = self._body(grid[start:], set(style.names))

    # The parts

    def _known_columns(self) -> dict[str, int]:
        found = known_columns(self.header, self.layout)
        for name, places in found.items():
            if len(places) > 1 and name != "unit" and not self.layout.ragged:
                twice = " and ".join(repr(self.header[k]) for k in places)
                raise self.error(f"columns {twice} both mean {name}; keep one. {self.way_out}")
        return {name: places[0] for name, places in found.items()}

    def _given_columns(self, given: str | Sequence[str], grid: Grid) -> dict[str, int]:
        """Put the user's names in place of the header. Its notes and marks still count."""
        names = [str(n).strip() for n in (given.split(",") if isinstance(given, str) else given)]
        rows = [cells for _, cells in grid[:HEADER_ROWS] if parts.is_data(cells)]
        used = {k for _, cells in grid for k, cell in enumerate(cells) if label(cell)}
        if len(used) == len(names):  # empty columns need no name
            names = [names.pop(0) if k in used else "-" for k in range(max(used) + 1)]
        self.skipped = {k for k, name in enumerate(names) if name == "-"}
        for k, name in enumerate(names):
            found = (
                [name] if name in self.layout.names else list(known_columns([name], self.layout))
            )
            if not found and k not in self.skipped:
                known = ", ".join(self.layout.names)
                raise self.error(f"columns has {name!r}; the names are {known}, and - to skip one")
            names[k] = found[0] if found else "-"
            if found and names[k] in names[:k] and not self.layout.ragged:
                raise self.error(f"columns has {names[k]} twice")
        if rows and not _width(rows[0]) <= len(names) <= max(map(len, rows)):
            count = f"{len(names)} names, but a row has {_width(rows[0])} cells"
            raise self.error(f"columns has {count}: {some(filled(rows[0]))}")
        if _width(self.header) == len(names):  # each heading is then a note on its column
            self.notes = [
                split(text)[1] or " ".join(marks(text, prose=True)) for text in self.header
            ]
        else:
            self.prose.append(" ".join(self.header))
            self.notes = [""] * len(names)
        self.header = names
        return {name: k for k, name in enumerate(names) if name != "-"}

    def _check_size(self, grid: Grid) -> None:
        """Before the slow work on every cell."""
        unit = self.columns.get("unit") if "fuel" in self.columns else None
        count = len(grid) if unit is None else len({str(row[unit : unit + 1]) for _, row in grid})
        if count > MAX_UNITS + HEADER_ROWS:
            raise self.error(f"{count:,} units are above the limit of {MAX_UNITS:,}")

    def _body(self, grid: Grid, names: set[str]) -> Grid:
        """The rows of data. Units of measure go to `notes`, and remarks and totals to `prose`."""
        rows: Grid = []
        width, results = self.width, self.layout is DISPATCH
        last = grid[-(8 if results else 4) :][0][0] if grid else 0
        for number, cells in grid:
            texts = filled(cells)
            if texts == filled(self.header):
                continue
            if parts.is_remark(cells):
                self.prose.append(" ".join(texts))
            elif not rows and parts.is_measures(cells):
                lined_up = self.style.placed or len(cells) >= width
                for k in range(width):  # if they do not line up, any may belong to any column
                    self.notes[k] += " " + " ".join(filled(cells[k : k + 1] if lined_up else cells))
            elif number >= last and texts[0] not in names and parts.is_footer(cells, results):
                self.prose.append(" ".join(texts) if len(texts) == 1 else "")
                note(f"{self.source}, row {number}: skipped {texts[0]!r} as a total or a remark")
            elif _width(cells) > width:
                raise self.error(
                    f"row {number} has more cells than the header. Is a heading missing, or does "
                    f"a cell hold the separator? {_SECOND * bool(rows)}{self.way_out}"
                )
            else:
                rows.append((number, cells))
        if hidden := parts.commented_out(rows, names):
            raise self.error(f"row {hidden[0]} may be commented out. Delete it, or its mark")
        self.short = {n: len(row) for n, row in rows if len(row) < width and not self.style.placed}
        return [(n, [*cells, *[None] * (len(self.header) - len(cells))]) for n, cells in rows]

    # Refusals

    @property
    def way_out(self) -> str:
        """How to read a table whose header is not understood."""
        if self.named or not (example := self.layout.example):
            return f"Expected {self.layout.expected}"
        return f"Name the columns in order, with - to skip one, as in --columns {example}"

    def error(self, cause: str, row: int | None = None, column: int = 0) -> InvalidFile:
        """A refusal of the whole table, or of the cell in data row `row`."""
        if row is None:
            return InvalidFile(f"{self.source}: {cause}")
        where = f"row {self.rows[row][0]}, column {self.heading(column)}"
        return InvalidFile(f"{self.source}, {where}: {cause}")

    def heading(self, column: int) -> str:
        """A column's heading, quoted, or else its number."""
        return repr(self.header[column]) if self.header[column] else str(column + 1)

    def require(self, *names: str) -> None:
        """Refuse the table unless it has these columns."""
        if missing := [name for name in names if name not in self.columns]:
            has = some(filter(None, self.header))
            raise self.error(f"no column {', '.join(missing)} among {has}. {self.way_out}")

    # The cells

    def others(self, used: Collection[int]) -> list[int]:
        """The columns that are not `used`, nor the names, and that the user has not skipped."""
        taken = {*used, *self.skipped, self.columns.get("unit"), self.columns.get("term")}
        return [k for k in range(len(self.header)) if k not in taken]

    def holds_words(self, column: int) -> bool:
        """Whether a column is of words, and not of numbers."""
        texts = list(filter(None, self.labels(column)))
        return bool(
            not any(map(is_number, texts)) if texts else _REMARKS.match(self.header[column])
        )

    def holds_figures(self, column: int) -> bool:
        """Whether a column is neither empty nor of words."""
        return any(self.labels(column)) and not self.holds_words(column)

    def could_be_names(self, column: int) -> bool:
        """Whether a column holds a different word in every row, and is not one of remarks."""
        texts = self.labels(column)
        distinct = all(texts) and len(set(texts)) == len(texts)
        return distinct and self.holds_words(column) and not _REMARKS.match(self.header[column])

    def labels(self, column: int, required: bool = False) -> list[str]:
        """A column of names."""
        names = [re.sub(r"^'(?=['=+\-@])", "", label(cells[column])) for _, cells in self.rows]
        if required and "" in names:
            raise self.error("the cell is empty", names.index(""), column)
        return names

    def numbers(self, cells: Sequence[tuple[int, int, Any]]) -> list[Any]:
        """The values, each given with its row and column, read with one decimal mark for them all.

        A number stays a number. Text comes back as text that `float` reads, with its decimals.
        """
        options = [self._readings(*cell) for cell in cells]
        telling = [next(iter(option)) for option in options if len(option) == 1]
        mark = self.style.decimal or (max(".,", key=telling.count) if telling else None)
        likely = self.style.likely
        for (row, column, text), option in zip(cells, options, strict=True):
            if mark and mark not in option:
                raise self.error(f"{text!r} does not use the decimal mark {mark!r}", row, column)
            if not mark and option["."] != option[","] and not (likely and likely in text):
                cause = f"{text!r} may mean {option['.']} or {option[',']}"
                way = "Name the decimal mark: decimal='.' or ',' (--decimal)"
                raise self.error(f"{cause}. {way}", row, column)
        return [option[mark or likely or "."] for option in options]

    def number_columns(self, names: Sequence[str]) -> dict[str, list[Any]]:
        """Whole columns, as `numbers` gives them."""
        self.require(*names)
        places = [self.columns[name] for name in names]
        flat = self.numbers(
            [(r, k, row[k]) for r, (_, row) in enumerate(self.rows) for k in places]
        )
        return {name: flat[k :: len(names)] for k, name in enumerate(names)}

    def _readings(self, row: int, column: int, cell: Any) -> dict[str, Any]:
        if isinstance(cell, str) and (found := readings(cell)):
            return found
        if is_number(cell):
            return {".": cell, ",": cell}
        if label(cell).casefold() == "inf":  # as a ramp with no limit is written
            return {".": math.inf, ",": math.inf}
        cause = f"{label(cell)[:40]!r} is not a number" if label(cell) else "the cell is empty"
        number, cells = self.rows[row]
        if number in self.short:
            cause += f", and the row has fewer cells than the header. {_SECOND}{self.way_out}"
        elif not any(is_number(cells[k]) for k in self.columns.values()):
            cause += f". {_SECOND}"
        raise self.error(cause, row, column)


def _width(cells: Sequence[Any]) -> int:
    """How many cells a row has, up to the last that holds something."""
    return next((k + 1 for k in reversed(range(len(cells))) if label(cells[k])), 0)
