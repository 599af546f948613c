"""Set and mark the coursework: `python -m tools.course COMMAND`.

release FOLDER            write the student versions of the assignments
grade SUBMISSIONS MARKS   mark SUBMISSIONS/<student>/<notebook> into a new folder MARKS
"""

import argparse
import csv
import html
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from ipso.study import cores

from .marking import generate

ROOT = Path(__file__).parents[1]
SOURCES = sorted((ROOT / "notebooks" / "coursework").glob("*.ipynb"))
FIELDS = ["student", "assignment", "score", "out_of", "written_out_of", "typed_id", "note"]


class CourseError(Exception):
    """The command cannot do what was asked."""


def release(folder: Path) -> None:
    """Write the notebooks with their solutions and hidden tests taken out."""
    if any((folder / source.name).resolve() == source.resolve() for source in SOURCES):
        raise CourseError(f"{folder} holds the solutions; choose another folder")
    with tempfile.TemporaryDirectory() as course:
        released = generate(Path(course), SOURCES)
        for path in released:
            if (old := folder / path.name).exists() and old.read_bytes() != path.read_bytes():
                raise CourseError(f"{old} exists and differs; move it, or choose another folder")
        folder.mkdir(parents=True, exist_ok=True)
        for path in released:
            shutil.copy(path, folder)


def grade(submissions: Path, marks: Path, time_limit: float, cell_limit: int) -> None:
    """Mark every notebook, each in a process and a course folder of its own."""
    if not submissions.is_dir():
        raise CourseError(f"there is no folder {submissions}")
    if (marks / "marks.csv").exists():
        raise CourseError(f"{marks / 'marks.csv'} exists and may hold your own marks; move it")
    if loose := sorted(submissions.glob("*.ipynb")):
        raise CourseError(f"{loose[0]} is in no student's folder; use {submissions}/<student>/")
    students = sorted(p for p in submissions.iterdir() if p.is_dir() and p.name[0] not in "._")
    work = {student: _handed_in(student) for student in students}
    assigned = [s for s in SOURCES if any(s.stem in own for own in work.values())]
    if not assigned:
        raise CourseError(f"found no assignment in {submissions}/<student>/")
    marks.mkdir(parents=True, exist_ok=True)

    with tempfile.TemporaryDirectory() as course, ThreadPoolExecutor(cores()) as pool:
        generate(Path(course), assigned)

        def row(student: Path, source: Path) -> dict[str, Any]:
            page = marks / "feedback" / student.name / f"{source.stem}.html"
            page.parent.mkdir(parents=True, exist_ok=True)
            paths = work[student].get(source.stem, [])
            if len(paths) == 1:
                result = _mark(Path(course), source.stem, paths[0], page, time_limit, cell_limit)
            elif paths:  # no mark is better than that of the wrong draft
                result = {"score": "", "note": "not marked: there are several notebooks for it"}
            else:
                result = {"score": 0, "note": "not handed in"}
            if "note" in result:
                words = html.escape(f"{source.stem}: {result['note']}")
                page.write_text(f'<!doctype html><meta charset="utf-8"><p>{words}', "utf-8")
            print(
                f"{student.name} {source.stem}: {result.get('note', result['score'])}", flush=True
            )
            return {"student": student.name, "assignment": source.stem} | _points(source) | result

        jobs = [(student, source) for student in students for source in assigned]
        rows = list(pool.map(lambda job: row(*job), jobs))

    with (marks / "marks.csv").open("w", newline="", encoding="utf-8-sig") as file:
        writer = csv.DictWriter(file, FIELDS)
        writer.writeheader()
        for own in rows:  # an apostrophe keeps a spreadsheet from running a student's text
            writer.writerow({k: re.sub(r"^(?=[=+@-])", "'", str(v)) for k, v in own.items()})
    print(f"The marks are in {marks / 'marks.csv'}")


def _handed_in(student: Path) -> dict[str, list[Path]]:
    """A student's notebooks by assignment: known by name or, if renamed, by their first heading."""
    found: dict[str, list[Path]] = {}
    for path in sorted(student.rglob("*.ipynb")):
        if any(part.startswith((".", "__MACOSX")) for part in path.relative_to(student).parts):
            continue
        name = next((source.stem for source in SOURCES if source.stem in path.stem), None)
        with suppress(OSError, IndexError):
            if name is None and (title := re.search(rb"# Assignment ([1-9])", path.read_bytes())):
                name = SOURCES[int(title[1]) - 1].stem
        if name is None:
            print(f"skipped {path}: it is none of the assignments", file=sys.stderr)
        else:
            found.setdefault(name, []).append(path)
    return found


def _points(source: Path) -> dict[str, int]:
    """The automatic marks of an assignment, and those of its written question."""
    points = {"out_of": 0, "written_out_of": 0}
    for cell in json.loads(source.read_bytes())["cells"]:
        own = cell["metadata"].get("nbgrader", {})
        points["written_out_of" if own.get("solution") else "out_of"] += own.get("points", 0)
    return points


def _mark(
    course: Path, assignment: str, notebook: Path, page: Path, time_limit: float, cell_limit: int
) -> dict[str, Any]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        own = shutil.copytree(course, Path(scratch) / "course")
        arguments = own, assignment, notebook.resolve(), page.resolve(), cell_limit
        command = [sys.executable, "-m", "tools.marking", *map(str, arguments)]
        quiet = subprocess.DEVNULL
        with psutil.Popen(command, cwd=ROOT, stdin=quiet, stdout=quiet, stderr=quiet) as worker:
            try:
                worker.wait(time_limit)
            except psutil.TimeoutExpired:
                for process in [*worker.children(recursive=True), worker]:
                    with suppress(psutil.NoSuchProcess):
                        process.kill()
                return {"score": 0, "note": f"stopped after {time_limit:g} s"}
        if not (own / "result.json").exists():
            return {"score": 0, "note": "the notebook crashed its marking"}
        return json.loads((own / "result.json").read_bytes())


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("release").add_argument("folder", type=Path)
    add = commands.add_parser("grade").add_argument
    add("submissions", type=Path)
    add("marks", type=Path)
    add("--time-limit", type=float, default=600, metavar="S", help="a notebook (default 600)")
    add("--cell-limit", type=int, default=60, metavar="S", help="a cell (default 60)")
    args = parser.parse_args(argv)
    try:
        if args.command == "release":
            release(args.folder)
        else:
            grade(args.submissions, args.marks, args.time_limit, args.cell_limit)
    except (CourseError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
