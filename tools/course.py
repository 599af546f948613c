"""Set and mark the coursework: `python -m tools.course COMMAND`.

release FOLDER            write the student versions of the assignments
grade SUBMISSIONS MARKS   mark a folder of submissions, or a platform's zip, into a new folder
finish MARKS              add your marks in MARKS/written.csv: write the totals and final feedback
"""

import argparse
import json
import re
import shutil
import sys
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TextIO

import ipso
from ipso.course import ASSIGNMENTS, PLACEHOLDER, personal_system
from ipso.handin import Work, read_work
from ipso.study import cores

from . import feedback, marking, sheets
from .feedback import Result
from .kernel import use_this_environment
from .submissions import File, by_student

SOURCES = [marking.FOLDER / f"{name}.ipynb" for name in ASSIGNMENTS]
FIELDS = ["student", "assignment", "score", "out_of", "written_out_of", "typed_id", "note"]
WRITTEN = ["student", "assignment", "written", "written_out_of", "comment"]
TOTALS = ["student", "assignment", "score", "written", "total", "total_out_of", "comment", "note"]


class CourseError(Exception):
    """The command cannot do what was asked."""


def release(folder: Path) -> None:
    """Have nbgrader write the notebooks with their solutions and hidden tests taken out."""
    from nbgrader.apps import NbGraderAPI  # slow to import, and marking does not need it
    from traitlets.config import Config

    if any((folder / source.name).resolve() == source.resolve() for source in SOURCES):
        raise CourseError(f"{folder} holds the solutions; choose another folder")
    use_this_environment()
    with tempfile.TemporaryDirectory() as course:
        api = NbGraderAPI(config=Config(CourseDirectory={"root": course, "course_id": "ipso"}))
        for source in SOURCES:
            (own := Path(course, "source", source.stem)).mkdir(parents=True)
            shutil.copy(source, own)
            if not (result := api.generate_assignment(source.stem))["success"]:
                raise RuntimeError(f"nbgrader cannot release {source.name}:\n{result['log']}")
        released = [Path(course, "release", source.stem, source.name) for source in SOURCES]
        for path in released:
            if (old := folder / path.name).exists() and old.read_bytes() != path.read_bytes():
                raise CourseError(f"{old} exists and differs; move it, or choose another folder")
        folder.mkdir(parents=True, exist_ok=True)
        for path in released:
            shutil.copy(path, folder)


def grade(submissions: Path, marks: Path, time_limit: float, cell_limit: int) -> None:
    """Mark every notebook, each in a process of its own."""
    if not submissions.exists():
        raise CourseError(f"there is no folder or zip {submissions}")
    for sheet in marks / "marks.csv", marks / "written.csv":
        if sheet.exists():
            raise CourseError(f"{sheet} exists and may hold your own marks; move it")
    students, stray = by_student(submissions)
    for file in stray:
        _say(
            f"skipped {'/'.join(file.parts)}: it {file.fault or 'is in no student folder'}",
            sys.stderr,
        )
    work = {student: _handed_in(files) for student, files in students.items()}
    assigned = [name for name in ASSIGNMENTS if any(name in own for own, _ in work.values())]
    if not assigned:
        raise CourseError(f"found no assignment in {submissions}")
    marks.mkdir(parents=True, exist_ok=True)
    system = personal_system("compiled here, and not against a student's time limit")
    ipso.certify(system), ipso.solve(system, ipso.Settings(iterations=1))

    def result(job: tuple[str, str]) -> Result:
        student, name = job
        own = marking.assignment(name)
        row = {"student": student, "assignment": name, "written_out_of": own.written_points}
        row["out_of"] = sum(test.points for test in own.tests)
        found, faults = work[student]
        return row | _mark(found.get(name, {}), faults, time_limit, cell_limit)

    jobs, results = [(student, name) for student in work for name in assigned], []
    with ThreadPoolExecutor(cores()) as pool:
        for number, own in enumerate(pool.map(result, jobs), 1):
            outcome = ", ".join(filter(None, [str(own["score"]), own["note"]]))
            _say(f"[{number}/{len(jobs)}] {own['student']} {own['assignment']}: {outcome}")
            results.append(own)

    (marks / "written.html").write_text(feedback.written_page(results), "utf-8", "replace")
    kept = [{k: v for k, v in own.items() if k != "below"} for own in results]
    (marks / "results.json").write_text(json.dumps({"format_version": 1, "results": kept}))
    blank = [own | {"written": 0 if own["note"] == "not handed in" else ""} for own in results]
    (marks / "written.csv").write_bytes(sheets.as_csv(WRITTEN, blank))
    (marks / "marks.csv").write_bytes(sheets.as_csv(FIELDS, results))
    _write_feedback(marks)
    _say(f"The marks are in {marks / 'marks.csv'}. Next, read {marks / 'written.html'}.")


def _handed_in(files: list[File]) -> tuple[dict[str, dict[str, Work]], list[str]]:
    """A student's work by assignment and then by file, and what is wrong with any other file."""
    found: dict[str, dict[str, Work]] = defaultdict(dict)
    faults = [f"{file.parts[-1]} {file.fault}. Ask for it again" for file in files if file.fault]
    for file in (file for file in files if file.data is not None):
        try:
            if work := read_work(file.data or b"", file.parts[-1]):
                found[work.assignment]["/".join(file.parts)] = work
            else:
                _say(f"skipped {'/'.join(file.parts)}: it is none of the assignments", sys.stderr)
        except ipso.InvalidFile as error:
            faults.append(str(error))
    return found, faults


def _mark(files: dict[str, Work], faults: list[str], time_limit: float, cell_limit: int) -> Result:
    # Copies of one notebook are one, and a blank one beside it is no second draft.
    distinct = {(*(cell.source for cell in w.cells), w.written): w for w in files.values()}.values()
    begun = [
        w for w in distinct if any(c.defines(n) for c in w.cells for n in ASSIGNMENTS[w.assignment])
    ]
    if len(begun) > 1:  # no mark is better than that of the wrong draft
        cause = f"there are several notebooks for it ({', '.join(files)}). Keep one"
        return {"score": "", "note": f"not marked: {cause}"}
    if faults and not begun:
        return {"score": "", "note": f"not marked: {faults[0]}"}
    if not files:
        return {"score": 0, "note": "not handed in"}

    work = (begun or list(distinct))[0]
    tests, note = marking.mark(work, time_limit, cell_limit)
    score: int | str = sum(test["points"] for test in tests if not test["fault"])
    notes = [note]
    if missing := work.missing():
        notes.append(
            f"not marked: the cell that defines {' and '.join(missing)} is missing. Ask for the "
            f"notebook again, or enter the {score} that the rest earns as its score"
        )
        score = ""
    if work.student_id in ("", PLACEHOLDER):
        notes.append("no student ID was typed")
    if any(test["fault"].startswith("The task is to write") for test in tests):
        notes.append("the package did some of the work")
    note = "; ".join(filter(None, notes))
    held = {"typed_id": work.student_id, "written": work.written, "below": work.below}
    return held | {"score": score, "note": note, "tests": tests}


def _write_feedback(marks: Path) -> list[Result]:
    """Write every student's page from the two sheets as they now stand. Returns the totals."""
    results = json.loads((marks / "results.json").read_bytes())["results"]
    known = set(map(sheets.key, results))
    scores = sheets.read(marks / "marks.csv", FIELDS[:3], known)
    entered = sheets.read(marks / "written.csv", [*WRITTEN[:3], "comment"], known)
    totals = []
    for result in results:
        first, second = (sheet.get(sheets.key(result), {}) for sheet in (scores, entered))
        score = sheets.mark_in(first, "score", result["out_of"])
        written = sheets.mark_in(second, "written", result["written_out_of"])
        total = score and written and f"{float(score) + float(written):g}"
        note = re.sub(r"not marked: [^;]*(; )?", "", result["note"]) if score else result["note"]
        own = {"score": score, "written": written, "total": total, "note": note}
        own["total_out_of"] = result["out_of"] + result["written_out_of"]
        totals.append(
            own | {"comment": second.get("comment", "")} | {k: result[k] for k in FIELDS[:2]}
        )
    for result, own in zip(results, totals, strict=True):  # only once every mark has been checked
        page = marks / "feedback" / result["student"] / f"{result['assignment']}.html"
        page.parent.mkdir(parents=True, exist_ok=True)
        given = (own[field] for field in ("score", "written", "comment", "total"))
        html = feedback.student_page(result | {"note": own["note"]}, *given)
        page.write_text(html, "utf-8", "replace")
    return totals


def finish(marks: Path) -> None:
    """Add the teacher's marks. It may be run again and again, and changes neither sheet."""
    if not (marks / "results.json").exists():
        raise CourseError(f"{marks} has no results.json: grade the submissions into it first")
    sheet, last = marks / "totals.csv", marks / ".totals"
    if sheet.exists() and not (last.exists() and last.read_bytes() == sheet.read_bytes()):
        raise CourseError(f"{sheet} has been edited; move it, and enter marks in written.csv")
    totals = _write_feedback(marks)
    for path in sheet, last:
        path.write_bytes(sheets.as_csv(TOTALS, totals))
    waiting = sum(not own["total"] for own in totals)
    _say(f"The totals are in {sheet}. {waiting} of {len(totals)} are not yet marked.")


def _say(words: str, stream: TextIO | None = None) -> None:
    """Print, even a name that the console has no letters for."""
    stream = stream or sys.stdout
    encoding = stream.encoding or "utf-8"
    print(words.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)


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
    commands.add_parser("finish").add_argument("marks", type=Path)
    args = parser.parse_args(argv)
    try:
        if args.command == "release":
            release(args.folder)
        elif args.command == "grade":
            grade(args.submissions, args.marks, args.time_limit, args.cell_limit)
        else:
            finish(args.marks)
    except (CourseError, ipso.InvalidFile, OSError) as error:
        _say(f"error: {error}", sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
