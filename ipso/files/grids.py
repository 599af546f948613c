"""Turn a file into a table, whatever its encoding, separator or sheet."""

import codecs
import csv
import io
import warnings
import zipfile
from collections.abc import Collection
from functools import partial
from itertools import islice
from os import PathLike
from pathlib import Path

from ..errors import InvalidFile, note
from ..limits import MAX_CELLS, MAX_FILE_BYTES
from ..tables.headers import Layout
from ..tables.table import HEADER_ROWS, Grid, Table, find_header

FilePath = str | PathLike[str]

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]


def read_bytes(path: FilePath) -> bytes:
    """A whole file, within the size limit."""
    try:
        with Path(path).expanduser().open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as cause:
        raise InvalidFile(f"cannot read {path}: {cause.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise InvalidFile(f"{path} is above the limit of {MAX_FILE_BYTES // 10**6} MB")
    return data


def decode(data: bytes, path: FilePath, encoding: str | None = None) -> str:
    """A file's text. Only names can come out wrong: every code page agrees on digits."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    if encoding is None and data[:200].count(0) > len(data[:200]) / 3:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except (UnicodeDecodeError, LookupError) as cause:
        if encoding is not None:
            raise InvalidFile(f"cannot read {path} as {encoding}: {cause}") from None
        text = data.decode("cp1252", errors="replace")
        if "\0" not in text:
            note(f"{path}: read as Windows-1252. If names look wrong, give encoding (--encoding)")
    text = text.replace("\ufeff", "").replace("\u200b", "").rstrip("\0\x1a")
    if "\0" in text:
        raise InvalidFile(f"{path} is not text or xlsx. Save it as CSV or xlsx")
    return text


def read_table(
    path: FilePath, layout: Layout, *, names: Collection[str] = (),
    decimal: str | None = None, encoding: str | None = None, sheet: str | None = None,
) -> Table:  # fmt: skip
    """The table of this layout in a text file or a workbook."""
    data, table = read_bytes(path), partial(Table, decimal=decimal, names=names)
    if data.startswith(b"PK\x03\x04"):
        name, grid = _choose_sheet(_sheets(data, path), layout, path, sheet)
        return table(grid, layout, f"{path}, sheet {name!r}")
    text = decode(data, path, encoding)

    def fit(separator: str) -> tuple[int, int]:
        grid = _split(text, separator, path, HEADER_ROWS)
        named, at = find_header(grid, layout)
        if not named:  # any separator that splits the rows will serve for the refusal
            return 0, min(2, max((len(cells) for _, cells in grid), default=0))
        # With one column there is no separator, and a comma can only be part of a number.
        return named, len(grid[at][1]) > 1 or separator == ";"

    separator = max(";\t,| ", key=fit)
    likely = "" if separator == ";" else "."
    return table(_split(text, separator, path), layout, str(path), likely=likely)


def _split(text: str, separator: str, path: FilePath, rows: int | None = None) -> Grid:
    if separator == " ":
        text = text.replace("\t", " ")
    lines = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True)
    grid: Grid = []
    cells = 0
    try:
        for row in islice(filter(None, lines), rows):
            grid.append((lines.line_num, row))
            _check_cells(cells := cells + len(row), path)
    except csv.Error as cause:
        raise InvalidFile(f"{path}, row {lines.line_num}: {cause}") from None
    return grid


def _check_cells(cells: int, path: FilePath) -> None:
    if cells > MAX_CELLS:
        raise InvalidFile(f"{path} is above the limit of {MAX_CELLS:,} cells")


def _sheets(data: bytes, path: FilePath) -> dict[str, Grid]:
    """Every sheet of a workbook. A formula gives the value that was saved with it."""
    import openpyxl  # slow to import, and seldom needed

    sheets: dict[str, Grid] = {}
    cells = 0
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            if sum(part.file_size for part in archive.infolist()) > 4 * MAX_FILE_BYTES:
                raise InvalidFile(f"{path} unpacks to over {4 * MAX_FILE_BYTES // 10**6} MB")
            for sheet in openpyxl.load_workbook(io.BytesIO(data), True, data_only=True).worksheets:
                sheet.reset_dimensions()  # some programs declare the wrong size
                sheets[sheet.title] = []
                for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
                    _check_cells(cells := cells + len(row), path)
                    if any(cell is not None for cell in row):
                        sheets[sheet.title].append((number, list(row)))
    except InvalidFile:
        raise
    except Exception as cause:  # a damaged workbook can fail in any layer: zip, XML or openpyxl
        raise InvalidFile(f"cannot read {path} as an xlsx workbook: {cause}") from None
    return sheets


def _choose_sheet(
    sheets: dict[str, Grid], layout: Layout, path: FilePath, wanted: str | None
) -> tuple[str, Grid]:
    if wanted is not None:
        if wanted not in sheets:
            raise InvalidFile(f"{path} has no sheet {wanted!r}, only {', '.join(sheets)}")
        return wanted, sheets[wanted]
    fitting = [name for name, grid in sheets.items() if find_header(grid, layout)[0]]
    if len(fitting) > 1:
        way = "Choose one with sheet (--sheet)" if layout.what == "units" else "Keep one"
        raise InvalidFile(f"{path}: sheets {', '.join(fitting)} all hold {layout.what}. {way}")
    name = fitting[0] if fitting else max(sheets, key=lambda name: len(sheets[name]), default="")
    return name, sheets.get(name, [])
