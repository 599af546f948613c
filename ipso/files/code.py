"""Matrices written as code, in MATLAB's way or NumPy's. No code is ever run.

Libraries read the matrices of a MATPOWER case, but pass over the code that may then change them.
"""

import re
from decimal import Decimal
from typing import NamedTuple

from ..errors import InvalidFile
from ..tables.parts import Grid

_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,3})?"
_TOKEN = re.compile(
    r"""(?P<comment>(?ms:^[ \t]*%\{\s*$.*?^[ \t]*%\})|[%#].*|\.\.\..*\n)"""
    r"""|(?<![\w\])}.'])'(?:[^'\n]|'')*'|"[^"\n]*"|[^][(){}%#'".;,\n]+(?:\.(?!\.\.))?|(?s:.)"""
)
_LITERAL = re.compile(
    rf"(?:(?P<name>[\w.]+)\s*=\s*)?(?:(?P<before>{_NUMBER})\s*\.?\*\s*)?(?:(?:np\.|numpy\.)?array\()?"
    rf"(?:\[(?P<body>[^'\"()]*)\]|(?P<scalar>{_NUMBER}))\)?(?:\s*\.?(?P<by>[*/])\s*(?P<after>{_NUMBER}))?"
)
_POWER_OF_TEN = re.compile(r"(?<![\w.])10 ?(?:\^|\*\*) ?(?:(-?\d+)|\((-?\d+)\))")
HARMLESS = re.compile(
    r"(function\b.*|end(function)?|clear.*|clc|close all|format .*|import numpy.*)"
)

# Beside a plain matrix: statements that only look at it, and names that may say how to scale it.
_LOOKS = re.compile(r"return|global [\w ]+|(\w+)\s*=\s*((size|length)\([\w, ]+\)|\w+\(:, ?\d+\)'?)")
_FACTOR = re.compile(r"scale|price|multipl", re.IGNORECASE)


class Statement(NamedTuple):
    """A statement without its comments, and the line on which it starts."""

    line: int
    text: str

    def __str__(self) -> str:
        text = " ".join(self.text[:200].split())
        return f"line {self.line} ({text[:50]}{'...' if len(text) > 50 else ''})"


def looks_like_code(text: str) -> bool:
    """Whether text opens as a program does, and starts a matrix."""
    opening = "".join(own.text for own in statements(text[:5000])[0][:1])
    matrix = re.search(
        r"(?m)^\s*(\w+\s*=[^\n\[]{0,30}|array\()?\[[\s\[]*[-+]?\.?\d", text[:100_000]
    )
    program = re.match(r"\w+\s*=\s*[\[\d(n]|\[|array\(", opening) or HARMLESS.fullmatch(opening)
    return bool(matrix and program)


def statements(text: str) -> tuple[list[Statement], str]:
    """The statements of a program, and its comments."""
    found, comments, own, depth, line, start = [], [], [], 0, 1, 1
    for token in _TOKEN.finditer("\n".join(text.splitlines()) + "\n"):
        piece = token[0]
        line += piece.count("\n")
        depth += (piece in ("(", "[", "{")) - (piece in (")", "]", "}"))
        if token["comment"]:
            comments.append(piece)
            own.append(" ")
        elif depth <= 0 and piece in (";", ",", "\n"):
            found.append(Statement(start, "".join(own).strip()))
            own, start = [], line
        else:
            own.append(piece)
    found.append(Statement(start, "".join(own).strip()))  # a bracket was never closed
    return [statement for statement in found if statement.text], " ".join(comments)


def literal(statement: Statement) -> tuple[str, Grid] | None:
    """The name and rows of a plain matrix or number, times any plain factor. Otherwise None."""
    if not (found := _LITERAL.fullmatch(_POWER_OF_TEN.sub(r"1e\1\2", statement.text))):
        return None
    body = found["scalar"] or found["body"]
    if "[" in body:  # NumPy's rows end at a bracket, and not at the end of a line
        if not re.fullmatch(r"(\s*\[[^][]*\](\s*,|[ \t]*\n))*\s*(\[[^][]*\]\s*)?", body):
            return None
        lines = [row.replace("\n", " ") + ";" for row in re.findall(r"\[([^][]*)\]", body)]
    else:
        lines = body.split("\n")
    rows = [(n, row) for n, line in enumerate(lines, statement.line) for row in line.split(";")]
    grid = [(n, cells) for n, row in rows if (cells := row.replace(",", " ").split())]
    if found["before"] or found["after"]:
        factor, after = Decimal(found["before"] or 1), Decimal(found["after"] or 1)
        if not after or not all(re.fullmatch(_NUMBER, c) for _, cells in grid for c in cells):
            return None
        factor = factor / after if found["by"] == "/" else factor * after
        grid = [(n, [f"{Decimal(cell) * factor:f}" for cell in cells]) for n, cells in grid]
    return found["name"] or "", grid


def matrices(text: str, path: object) -> tuple[dict[str, Grid], str]:
    """The matrices and numbers that a program sets, by name, and its comments."""
    program, comments = statements(text)
    found: dict[str, Grid] = {}
    for statement in program:
        looks = _LOOKS.fullmatch(statement.text)
        if HARMLESS.fullmatch(statement.text) or (looks and looks[1] not in found):
            continue
        own = literal(statement)
        if own is None or own[0] in found or (_FACTOR.search(own[0]) and len(own[1]) == 1):
            raise InvalidFile(
                f"{path}: {statement} is code that may change the numbers, and it cannot be run "
                "here. Put the finished matrix in a file of its own"
            )
        found[own[0]] = own[1]
    return found, comments
