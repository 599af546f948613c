"""The teacher's sheets of marks: written once, and read back however a spreadsheet saved them."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from ipso.errors import InvalidFile
from ipso.files.grids import decode, read_bytes


def as_csv(fields: Sequence[str], rows: Iterable[dict[str, Any]]) -> bytes:
    """A sheet that Excel opens rightly. An apostrophe keeps it from running a student's text."""
    writer = csv.writer(text := io.StringIO())
    writer.writerow(fields)
    for row in rows:
        writer.writerow(re.sub(r"^(?=[=+@-])", "'", str(row.get(field, ""))) for field in fields)
    return text.getvalue().encode("utf-8-sig", "replace")


def key(row: dict[str, Any]) -> tuple[str, str]:
    """A row's student and assignment. A spreadsheet drops the leading zeros of a number."""
    return re.sub(r"^0+(?=\d+$)", "", row["student"].strip().lstrip("'")), row["assignment"].strip()


def read(path: Path, fields: Sequence[str], known: set[tuple[str, str]]) -> dict[Any, Any]:
    """The rows of a sheet by their `key`, each with the words that name it as `where`."""
    text = decode(read_bytes(path), path)
    separator = max(",;\t", key=text.split("\n")[0].count)
    reader = csv.DictReader(io.StringIO(text, newline=""), delimiter=separator, restval="")
    if missing := [field for field in fields if field not in (reader.fieldnames or [])]:
        raise InvalidFile(f"{path} has lost its column {missing[0]}")
    rows = {}
    for row in reader:
        where = f"{path}, row {reader.line_num}"
        if any(row.pop(None, [])):
            raise InvalidFile(f"{where} has more cells than the header. Put its comment in quotes")
        if any(row.values()):
            if key(row) not in known or key(row) in rows:
                cause = "is there twice" if key(row) in rows else "was not among those marked"
                raise InvalidFile(f"{where}: {row['student']}, {row['assignment']} {cause}")
            rows[key(row)] = row | {"where": where}
    return rows


def mark_in(row: dict[str, str], field: str, most: int) -> str:
    """A mark from 0 to `most`, as plain text; empty if there is none yet."""
    text = row.get(field, "").strip().replace(",", ".")
    if text and not (re.fullmatch(r"\d+\.?\d*|\.\d+", text) and float(text) <= most):
        raise InvalidFile(f"{row['where']}: {field} is {row[field]!r}, not a mark from 0 to {most}")
    return text and f"{float(text):g}"
