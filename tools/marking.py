"""The calls to nbgrader. As a program, this marks one notebook for `tools.course`."""

import json
import re
import secrets
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import nbformat
from nbgrader.api import Gradebook
from nbgrader.apps import NbGraderAPI
from traitlets.config import Config

from .kernel import use_this_environment

STUDENT = "student"  # each marking has a course folder to itself


def _api(course: Path, cell_limit: int = 60) -> NbGraderAPI:
    use_this_environment()
    config = Config()
    config.CourseDirectory.root = str(course)
    config.CourseDirectory.course_id = "ipso"
    config.Execute.timeout = cell_limit
    # By default nbgrader gives full marks to a test that was skipped by a tag, and none to a
    # right answer that warns.
    config.Execute.skip_cells_with_tag = secrets.token_hex(8)
    config.IgnorePattern.enabled = True
    config.IgnorePattern.pattern = "(?s).*"
    config.OverwriteCells.add_missing_cells = True
    return NbGraderAPI(config=config)


def generate(course: Path, sources: Sequence[Path]) -> list[Path]:
    """Set up an nbgrader course in an empty folder. Returns the student versions."""
    api = _api(course)
    for source in sources:
        (course / "source" / source.stem).mkdir(parents=True)
        shutil.copy(source, course / "source" / source.stem)
        result = api.generate_assignment(source.stem)
        if not result["success"]:
            raise RuntimeError(f"nbgrader cannot release {source.name}:\n{result['log']}")
    return [course / "release" / source.stem / source.name for source in sources]


def mark(course: Path, assignment: str, path: Path, page: Path, cell_limit: int) -> dict[str, Any]:
    """Run one notebook against the hidden tests, and write its feedback page."""
    try:
        cells = nbformat.read(path, as_version=4).cells
        code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    except Exception:  # whatever is wrong with the file, it is this student's problem alone
        return {"score": 0, "note": "the file is not a notebook"}
    typed = re.search(r"""^STUDENT_ID\s*=\s*["']?([^"'#\n]*)""", code, re.MULTILINE)
    result: dict[str, Any] = {"typed_id": typed[1].strip() if typed else ""}

    folder = Path(STUDENT) / assignment
    (course / "submitted" / folder).mkdir(parents=True)
    shutil.copy(path, course / "submitted" / folder / f"{assignment}.ipynb")
    api = _api(course, cell_limit)
    if not api.autograde(assignment, STUDENT)["success"]:
        return result | {"score": 0, "note": "the notebook crashed, or its cells are damaged"}
    with Gradebook(api.coursedir.db_url, "ipso") as gradebook:
        result["score"] = f"{gradebook.find_submission(assignment, STUDENT).code_score:g}"
    if not api.generate_feedback(assignment, STUDENT)["success"]:
        return result | {"note": f"scored {result['score']}, but no feedback could be made"}
    shutil.copy(course / "feedback" / folder / f"{assignment}.html", page)
    return result


if __name__ == "__main__":
    root, name, notebook, feedback, limit = sys.argv[1:]
    outcome = mark(Path(root), name, Path(notebook), Path(feedback), int(limit))
    (Path(root) / "result.json").write_text(json.dumps(outcome))
