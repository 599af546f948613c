import subprocess
import sys

import nbformat
import papermill
import pytest

from tools.book import NBVAL, chapters
from tools.kernel import use_this_environment

from .systems import ROOT

NOTEBOOKS = {path.stem: nbformat.read(path, 4) for path in chapters(ROOT)}
EXPERIMENTS = [name for name in NOTEBOOKS if name[:2] in "06 07 08 09 10 11 13 14"]


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_committed_notebooks_were_run_from_top_to_bottom(name):
    """nbval passes a notebook that was never run."""
    code = [cell for cell in NOTEBOOKS[name].cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    outputs = [output for cell in code for output in cell.outputs]
    assert outputs and not any(
        o.output_type == "error" or o.get("name") == "stderr" for o in outputs
    )


def test_only_pso_sqp_is_exempt_from_nbval():
    for notebook in NOTEBOOKS.values():
        for cell in notebook.cells:
            if "nbval" in (cell.source + str(cell.metadata.get("tags"))).lower():
                assert "PSO-SQP" in cell.source and "assert abs(" in cell.source


@pytest.mark.parametrize("name", [n for n in NOTEBOOKS if n[:2] <= "11" or n[:2] == "13"])
def test_teaching_chapters_have_aims_and_exercises(name):
    assert "After this chapter you can" in NOTEBOOKS[name].cells[0].source
    assert 2 <= len(tagged(NOTEBOOKS[name], "solution")) <= 4


def test_nbval_fails_on_a_changed_result(tmp_path):
    text = (ROOT / "notebooks" / "01_formulation.ipynb").read_text("utf-8")
    assert text.count("cost = 8,194.36") == 1
    path = tmp_path / "changed.ipynb"
    path.write_text(text.replace("cost = 8,194.36", "cost = 8,194.37"), "utf-8")
    command = [sys.executable, "-m", "pytest", "-q", *NBVAL, path.name]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1 and "1 failed" in done.stdout and "8,194.37" in done.stdout


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_a_rerun_with_other_values(name, tmp_path):
    use_this_environment()
    demand = {"06": 700, "13": 1000, "14": 600}.get(name[:2], 9000)
    values = {"seed": 2, "runs": 4, "iterations": 40, "demand": demand}
    (cell,) = tagged(NOTEBOOKS[name], "parameters")
    assert all(f"\n{parameter} = " in f"\n{cell.source}" for parameter in values)
    path = ROOT / "notebooks" / f"{name}.ipynb"
    papermill.execute_notebook(path, None, values, cwd=tmp_path, progress_bar=False)
    ours = {p.name: p.read_bytes() for p in (tmp_path / "results").glob("*.csv")}
    assert any((ROOT / "notebooks" / "results" / n).read_bytes() != own for n, own in ours.items())
