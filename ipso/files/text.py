"""Cut text into cells, whatever separates them: CSV and its kin, Markdown or LaTeX."""

import csv
import io
import re
from itertools import islice, pairwise

from ..core.errors import InvalidFile
from ..core.limits import MAX_CELLS
from .tables.headers import DISPATCH, ZONES, Layout, is_measure, known_columns
from .tables.parts import HEADER_ROWS, Grid, filled, find_header, is_data, is_figure

SEPARATORS = ";", "\t", ",", "|", "  ", " "  # a tie goes to the first; two spaces stand for more
_LISTS = {
    DISPATCH.what: ("power", r"(\w[\w ]{0,40}?) *[:=] *([\d.]+(?: ?MW)?);?"),
    ZONES.what: ("zones", r"(\w[\w ]{0,40}?)(?: *[:=] *| +(?=\[))([\[(]?\d.*)"),
}


def cells_of(text: str, layout: Layout, path: object, columns: int = 0) -> tuple[Grid, str]:
    """The grid, and the decimal mark that its format makes likely. `columns` counts the named."""
    if re.search(r"&.*\\\\", text):
        return _latex(text), "."
    if layout.what in _LISTS and (grid := _listed(text, layout)):
        return grid, "."

    def fit(separator: str) -> tuple[bool, int, int]:
        """A known header that is truly split wins. After that, the most numbers under it."""
        grid = _split(text, separator, layout, path, HEADER_ROWS)
        named, at = find_header(grid, layout)
        width = max(len(grid[at][1]), columns) if named else MAX_CELLS
        rows = [cells for _, cells in grid[at + 1 :] if len(filled(cells)) <= width]
        numbers = sum(is_figure(cell) for cells in rows for cell in cells[:200])
        return bool(named and width > 1 and (separator.strip(" ") and rows)), numbers, named

    separator = max(SEPARATORS, key=fit)
    grid = _split(text, separator, layout, path)
    european = separator == ";" and any(len(cells) > 1 for _, cells in grid)
    return grid, "" if european else "."


def check_cells(cells: int, path: object) -> None:
    """Refuse a file with too many."""
    if cells > MAX_CELLS:
        raise InvalidFile(f"{path} is above the limit of {MAX_CELLS:,} cells")


def _listed(text: str, layout: Layout) -> Grid:
    """Lines that are all of the form "P1 = 300 MW", or "1 [120 140] [220 320]"."""
    heading, pattern = _LISTS[layout.what]
    lines = [(n, line.strip()) for n, line in enumerate(text.splitlines(), 1) if line.strip()]
    header = lines[0][1].split(None, 1) if lines else []
    headed = len(known_columns(header, layout)) == 2
    grid: Grid = []
    for n, line in lines[headed:]:
        if not (own := re.fullmatch(pattern, line)):
            return []
        grid.append((n, list(own.groups())))
    return [(0, header if headed else ["unit", heading]), *grid] if grid else []


def _split(
    text: str, separator: str, layout: Layout, path: object, rows: int | None = None
) -> Grid:
    lines = (_prepared(line, separator) for line in io.StringIO(text, newline=None))
    delimiter = "\t" if separator == "  " else separator
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    grid: Grid = []
    cells = 0
    try:
        for row in islice(filter(None, reader), rows):
            grid.append((reader.line_num, row))
            check_cells(cells := cells + len(row), path)
    except csv.Error as cause:
        if rows is None:
            raise InvalidFile(f"{path}, row {reader.line_num}: {cause}") from None
    return _spaced(grid, layout) if separator == " " else grid


def _spaced(grid: Grid, layout: Layout) -> Grid:
    """Mend what splitting at every space broke: comments, and headings of several words."""
    grid = [(n, part) for n, row in grid for part in _parted(row)]
    grid[:HEADER_ROWS] = [(n, _headings(row, layout)) for n, row in grid[:HEADER_ROWS]]
    for at, ((n, row), (_, below)) in enumerate(pairwise(grid[: HEADER_ROWS + 1])):
        # NumPy's savetxt writes a header as a comment, but # may also head the units' numbers.
        extra = row[:1] in (["#"], ["%"]) and len(row) == len(below) + 1
        if extra and len(known_columns(row, layout)) > 1:
            grid[at] = n, row[1:]
    return grid


def _parted(row: list[str]) -> list[list[str]]:
    """A row of numbers, and the comment at its end as a row of its own."""
    at = next((k for k, cell in enumerate(row) if cell[:1] in ("%", "#")), 0)
    parted = at > 1 and all(map(is_figure, row[:at])) and any(map(str.isalpha, "".join(row[at:])))
    return [row[:at], [" ".join(row[at:])]] if parted else [row]


def _prepared(line: str, separator: str) -> str:
    if separator == "|":  # Markdown's outer bars, and its bold type
        return re.sub(r"^\s*\|(.*)\|\s*$", r"\1", line).replace("**", "")
    if separator.isspace() and separator != "\t":  # rows pasted from MATLAB end in a semicolon
        line = line.strip().rstrip(";").rstrip()
        return re.sub(r"\s{2,}|\t", "\t", line) if separator == "  " else line.replace("\t", " ")
    return line


def _headings(row: list[str], layout: Layout) -> list[str]:
    """Put together what spaces split in a header, such as "Unit No." and "P min (MW)"."""
    if is_data(row) or not known_columns(row, layout):
        return row
    joined = row[:1]
    for word in row[1:]:
        last, both = joined[-1], f"{joined[-1]} {word}"
        in_note = word[:1] in "([" or last.count("(") > last.count(")")
        one_name = len(word) > 1 and last.isalpha() and known_columns([last + word], layout)
        if in_note or one_name or (is_measure(word) and not known_columns([word], layout)):
            joined[-1] = both
        else:
            joined.append(word)
    return joined


def _latex(text: str) -> Grid:
    """The rows of a tabular. Its caption becomes a title."""
    text = re.sub(r"(?<!\\)%.*", "", "\n".join(text.splitlines())).replace(r"\times", "×")
    styling = r"\\(hline|\w+rule|centering|small|footnotesize|(cline|cmidrule\S*?){.*?})"
    text = re.sub(styling, "", text)
    text = re.sub(r"\\(begin|end|label){.*", "", re.sub(r"\\caption(.*)", r"\1 \\\\", text))
    wide_cell = r"\\multicolumn{(\d{1,3})}{.*?}({.*?})"
    text = re.sub(wide_cell, lambda m: m[2] + "&" * (int(m[1]) - 1), text)
    text = re.sub(r"\\(text|math)\w*|\\[,;!]|(?<!\\)\$|[{}]", "", text).replace(r"\$", "$")
    grid, line = [], 1
    for row in text.split("\\\\"):
        line += row.count("\n")
        cells = re.split(r"(?<!\\)&", row)
        grid.append((line, [cell.replace("\\&", "&").strip() for cell in cells]))
    return grid
