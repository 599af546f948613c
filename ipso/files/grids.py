"""Turn a file into a table, whatever its kind, encoding or sheet."""

import io
import warnings
import zipfile
from itertools import zip_longest
from os import PathLike
from pathlib import Path
from typing import Any

from ..core.errors import InvalidFile, note
from ..core.limits import MAX_FILE_BYTES
from ..model.names import finder, some
from .code import looks_like_code, program_table
from .tables.headers import DISPATCH, UNITS, Layout, known_columns
from .tables.parts import Grid, choose, filled, is_data
from .tables.table import Style, Table
from .text import cells_of, check_cells

FilePath = str | PathLike[str]

_UNICODE = "utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8"  # in the order of testing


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
    encoding = next((own for own in _UNICODE if data.startswith("\ufeff".encode(own))), encoding)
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
    path: FilePath, layout: Layout, names: tuple[str, ...] = (), **options: Any
) -> Table:
    """The table of this layout in text, a workbook or a program. `options` are `read_system`'s."""
    data, source, suffix = read_bytes(path), str(path), Path(path).suffix.lower()
    columns, decimal, encoding = map(options.get, ("columns", "decimal", "encoding"))
    columns = columns.split(",") if isinstance(columns, str) else columns
    if data.startswith(b"PK\x03\x04"):
        sheets = _sheets(data, path)
        name, grid = choose(sheets, layout, path, options.get("sheet"), "sheet")
        beside = [own for own in sheets if own != name] if layout is UNITS else []
        others = [own for own in beside if any(is_data(row) for _, row in sheets[own])]
        read_later = [own for own in ("zones", "losses") if str(options.get(own)) == source]
        if len(others) > len(read_later):
            note(
                f"{path} also has numbers on the sheets {some(others)}. Zones or losses there "
                "count only if you give this file to --zones or --losses too"
            )
        source, style = f"{path}, sheet {name!r}", Style(decimal, placed=True, title=name)
    elif (text := decode(data, path, encoding)).lstrip()[:1] == "{" or suffix == ".json":
        raise InvalidFile(f"{path}: {layout.what} are not read from JSON. Save them as CSV or xlsx")
    elif (suffix in (".m", ".py") and "[" in text) or looks_like_code(text):
        grid, prose = program_table(text, layout, path, options)
        style = Style(".", ".", title=prose)
    else:
        grid, likely = cells_of(text, layout, path, len(columns or ()))
        style = Style(decimal, likely)
    rows = [cells for _, cells in grid if len(filled(cells)) > 1]
    if layout is UNITS and {"pmin", "pmax"} <= set(known_columns([r[0] for r in rows], UNITS)):
        titles = [row for row in grid if len(filled(row[1])) == 1]  # it has a column for each unit
        grid = [*titles, *enumerate(map(list, zip_longest(*rows, fillvalue="")), 1)]
        source += " (turned round)"
        columns = columns and ["unit"] * (len(rows) == len(columns) + 1) + list(columns)
    if layout is DISPATCH and columns is None:
        grid = _upright(grid, names)
    return Table(grid, layout, source, style._replace(names=names), columns)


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
