"""Turn a file into a table, whatever its kind, encoding or sheet."""

import codecs
import io
import warnings
import zipfile
from os import PathLike
from pathlib import Path

from ..errors import InvalidFile, note
from ..limits import MAX_FILE_BYTES
from ..names import finder, some
from ..tables.headers import DISPATCH, LOSSES, UNITS, Layout
from ..tables.parts import Grid, filled, find_header, is_data
from ..tables.table import Columns, Style, Table
from .code import looks_like_code, matrices
from .text import cells_of, check_cells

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
    binary = InvalidFile(f"{path} is binary, and not text or xlsx. Save its table as CSV or xlsx")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    guessed = encoding is None and data[:200].count(0) > len(data[:200]) / 3
    if guessed:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except (UnicodeDecodeError, LookupError) as cause:
        if encoding is not None:
            named = InvalidFile(f"cannot read {path} as {encoding}: {cause}")
            raise (binary if guessed else named) from None
        text = data.decode("cp1252", errors="replace")
        if "\0" not in text:
            note(f"{path}: read as Windows-1252. If names look wrong, give encoding (--encoding)")
    text = text.replace("\ufeff", "").replace("\u200b", "").rstrip("\0\x1a")
    if "\0" in text or data.startswith((b"MATLAB ", b"%PDF")):
        raise binary
    return text


def read_table(
    path: FilePath,
    layout: Layout,
    *,
    names: tuple[str, ...] = (),
    columns: Columns = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Table:
    """The table of this layout in a text file, a workbook or a program."""
    data, source = read_bytes(path), str(path)
    if data.startswith(b"PK\x03\x04"):
        name, grid = _choose(_sheets(data, path), layout, path, sheet, "sheet")
        source, style = f"{path}, sheet {name!r}", Style(decimal, placed=True, title=name)
    elif (text := decode(data, path, encoding)).lstrip()[:1] == "{" or _is(path, ".json"):
        raise InvalidFile(f"{path}: {layout.what} are not read from JSON. Save them as CSV or xlsx")
    elif _is(path, ".m", ".py") or looks_like_code(text):
        found, comments = matrices(text, path)
        if layout is LOSSES and len(found) > 1:
            grid = _labelled(found)
        else:
            name, grid = _choose(found, layout, path, sheet, "matrix")
            if len(found) > 1:
                note(f"{path}: read {name}, and ignored {some(n for n in found if n != name)}")
        style = Style(".", ".", title=comments)
    else:
        grid, likely = cells_of(text, layout, path)
        style = Style(decimal, likely)
    if layout is DISPATCH and columns is None:
        grid = _upright(grid, names)
    return Table(grid, layout, source, style, columns=columns, names=names)


def _is(path: FilePath, *suffixes: str) -> bool:
    return Path(path).suffix.lower() in suffixes


def _labelled(found: dict[str, Grid]) -> Grid:
    """B, B0 and B00 as labelled rows. Programs also write Bo and Boo, and B0 as a column."""
    grid: Grid = []
    for name, own in found.items():
        if all(len(cells) == 1 for _, cells in own):
            own = [(n, [cells[0] for _, cells in own]) for n, _ in own[:1]]
        term = {"bo": "B0", "boo": "B00"}.get(name.lower(), name)
        grid += [(n, [term, *cells]) for n, cells in own]
    return grid


def _upright(grid: Grid, names: tuple[str, ...]) -> Grid:
    """A dispatch that runs across the page, as one row or under the units' names, turned round."""
    rows = [cells for _, cells in grid if filled(cells)]
    if len(rows) == len(names) + 1 and rows[0] == ["", "0"]:  # from a pandas Series with no name
        return [(1, ["", "power"]), *enumerate(rows[1:], 2)]
    if len(names) < 2 or not rows or len(set(map(len, rows))) > 1:
        return grid
    across = set(map(finder(names), rows[0])) >= set(names) and len(rows) > 1
    if across or (len(rows) == 1 and is_data(rows[0])):
        return list(enumerate(map(list, zip(*rows, strict=True)), 1))
    return grid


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
                    check_cells(cells := cells + len(row), path)
                    if any(cell is not None for cell in row):
                        sheets[sheet.title].append((number, list(row)))
    except InvalidFile:
        raise
    except Exception as cause:  # a damaged workbook can fail in any layer: zip, XML or openpyxl
        raise InvalidFile(f"cannot read {path} as an xlsx workbook: {cause}") from None
    return sheets


def _choose(
    grids: dict[str, Grid], layout: Layout, path: FilePath, wanted: str | None, kind: str
) -> tuple[str, Grid]:
    """The sheet or matrix that is `wanted`, or else the only one that will do."""
    if wanted is not None:
        if wanted not in grids:
            raise InvalidFile(f"{path} has no {kind} {wanted!r}, only {some(grids)}")
        return wanted, grids[wanted]
    fitting = [name for name, grid in grids.items() if find_header(grid, layout)[0]]
    figures = [name for name, grid in grids.items() if any(is_data(row) for _, row in grid)]
    fitting = fitting or [name for name in figures if sum(len(row) for _, row in grids[name]) > 1]
    if len(fitting) > 1:
        way = "Choose one with sheet (--sheet)" if layout is UNITS else "Keep one"
        raise InvalidFile(f"{path}: {some(fitting)} could each be the {layout.what}. {way}")
    name = fitting[0] if fitting else max(grids, key=lambda name: len(grids[name]), default="")
    return name, grids.get(name, [])
