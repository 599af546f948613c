"""The coursework, released and marked as a teacher would."""

import csv
import re

import nbformat
import pytest

import ipso
from ipso.course import personal_system
from tools import course

# For each assignment: text of the reference solution, and a typical mistake in its place.
MISTAKES = {
    "a1_cost_model": ("np.abs(system.e * np.sin(", "(system.e * np.sin("),
    "a2_balance_repair": ("rng.permutation(len(power))", "range(len(power))"),
    "a3_particle_swarm": ("rng.random((2, *x.shape))", "rng.random((2, len(x), 1))"),
    "a4_replication_study": ("p < 0.05 and chance > 0.5", "p < 0.05"),
}
SOLUTION = re.compile(r"( *)### BEGIN SOLUTION\n(.*?)### END SOLUTION", re.DOTALL)
FIRST, SECOND = course.SOURCES[:2]


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    ipso.certify(personal_system("x"))  # compiled here, and not against a cell's time limit
    folder = tmp_path_factory.mktemp("released")
    assert course.main(["release", str(folder)]) == 0
    return folder


def answered(released, source, change=("", "")):
    """The student version, with the reference answers typed in."""
    notebook = nbformat.read(released / source.name, 4)
    for cell, own in zip(notebook.cells, nbformat.read(source, 4).cells, strict=True):
        if cell.metadata.get("nbgrader", {}).get("solution"):
            cell.source = own.source
        cell.source = cell.source.replace("type your ID here", "s123").replace(*change)
    return notebook


def hand_in(folder, student, name, notebook):
    (folder / student).mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, folder / student / name)


def marked(folder, *options):
    assert course.main(["grade", str(folder / "in"), str(folder / "out"), *options]) == 0
    with (folder / "out" / "marks.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        assert (folder / "out" / "feedback" / row["student"] / f"{row['assignment']}.html").exists()
    return {(row["student"], row["assignment"]): row for row in rows}


def test_student_versions_hold_no_solutions_or_hidden_tests(released):
    assert len(course.SOURCES) == 4
    for source in course.SOURCES:
        cells = nbformat.read(released / source.name, 4).cells
        text = "\n".join(cell.source for cell in cells)
        assert 'STUDENT_ID = "type your ID here"' in text
        assert "HIDDEN" not in text and "SOLUTION" not in text
        assert not any(cell.get("outputs") for cell in cells)
        whole = "\n".join(cell.source for cell in nbformat.read(source, 4).cells)
        hidden = re.findall(r"BEGIN HIDDEN TESTS\n(.*?)###", whole, re.DOTALL)
        for secret in hidden + [body for _, body in SOLUTION.findall(whole)]:
            assert secret.strip() not in text


def test_reference_blank_and_mistaken_work(released, tmp_path):
    for source in course.SOURCES:
        hand_in(tmp_path / "in", "right", source.name, answered(released, source))
        hand_in(tmp_path / "in", "blank", source.name, nbformat.read(released / source.name, 4))
        wrong = answered(released, source, MISTAKES[source.stem])
        hand_in(tmp_path / "in", "wrong", f"renamed {source.stem[1]}.ipynb", wrong)
    marks = marked(tmp_path)
    for name in MISTAKES:
        right = marks["right", name]
        assert (right["score"], right["out_of"], right["written_out_of"]) == ("16", "16", "4")
        assert right["typed_id"] == "s123"
        assert marks["blank", name]["score"] == "0" and not marks["blank", name]["note"]
        assert 8 <= float(marks["wrong", name]["score"]) < 16
    assert course.main(["grade", str(tmp_path / "in"), str(tmp_path / "out")]) == 2


def test_bad_work_loses_only_its_own_marks(released, tmp_path):
    line = "return valve_cost(system, lambda_iteration(system)[0]) - ipso.certify(system).cost"
    instead = {
        "pasted": "return 248.07",
        "warns": f"import warnings; warnings.warn('odd'); {line}",
        "loops": "while True: pass",
        "crashes": "import os; os._exit(0)",
    }
    for student, code in instead.items():
        hand_in(tmp_path / "in", student, FIRST.name, answered(released, FIRST, (line, code)))
    skips = nbformat.read(released / FIRST.name, 4)
    for cell in skips.cells:
        cell.metadata["tags"] = ["skip-execution"]
    del skips.cells[-3]  # the last test
    hand_in(tmp_path / "in", "skips", FIRST.name, skips)
    (tmp_path / "in" / "absent").mkdir()
    (tmp_path / "in" / "garbled").mkdir()
    (tmp_path / "in" / "garbled" / FIRST.name).write_text("not a notebook")

    marks = {student: row for (student, _), row in marked(tmp_path, "--cell-limit", "15").items()}
    scores = {student: int(row["score"]) for student, row in marks.items()}
    nothing = dict.fromkeys(["crashes", "skips", "absent", "garbled"], 0)
    assert scores == {"pasted": 14, "warns": 16, "loops": 14} | nothing
    assert "crashed" in marks["crashes"]["note"] and marks["absent"]["note"] == "not handed in"


def test_work_that_cannot_be_interrupted_is_stopped(released, tmp_path):
    deaf = "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN)\nwhile True: pass\n"
    notebook = answered(released, SECOND, ("STUDENT_ID =", deaf + "STUDENT_ID ="))
    hand_in(tmp_path / "in", "deaf", SECOND.name, notebook)
    row = marked(tmp_path, "--time-limit", "8")["deaf", SECOND.stem]
    assert (row["score"], row["note"]) == ("0", "stopped after 8 s")


@pytest.mark.parametrize("source", course.SOURCES, ids=lambda source: source.stem)
@pytest.mark.parametrize("student", ["ab1234", "20260017", "Zoë"])
def test_the_reference_passes_on_any_personal_system(source, student):
    cells = [cell.source for cell in nbformat.read(source, 4).cells if cell.cell_type == "code"]
    names = {}
    exec("\n".join(cells).replace("type your ID here", student), names)
    assert names["system"].name == student.casefold()


def test_a_personal_system_depends_on_the_id_alone():
    assert (personal_system(" AB12 ").ranges == personal_system("ab12").ranges).all()
    assert personal_system("ab12").demand == 1299 != personal_system("ab13").demand
