"""The package, installed away from the checkout and without the book's dependencies."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from .systems import ROOT

pytestmark = pytest.mark.wheel

LIBRARY = """
import importlib.util, sys, ipso, ipso.baselines, ipso.course, ipso.plots
assert ipso.__file__.startswith(sys.prefix)
assert not any(map(importlib.util.find_spec, ["jupyter_book", "papermill", "distributed"]))
assert len(ipso.printed_table("V")) == 41
assert all(ipso.load_case(name).demand > 0 for name in ipso.list_cases().index)
"""


def run(*command, cwd):
    done = subprocess.run(list(map(str, command)), cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_from_a_wheel_and_from_git(tmp_path):
    source, scripts = (
        tmp_path / "source",
        tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin"),
    )
    for name in run("git", "ls-files", "-co", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).exists():
            (source / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, source / name)
    run("git", "init", cwd=source)
    run("git", "add", ".", cwd=source)
    run("git", "-c", "user.name=test", "-c", "user.email=", "commit", "-m", "test", cwd=source)
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", source, cwd=tmp_path)
    (wheel,) = tmp_path.glob("ipso_dispatch-*.whl")
    with zipfile.ZipFile(wheel) as archive:
        names = archive.namelist()
    assert "ipso/py.typed" in names and not any(name.endswith(".ipynb") for name in names)

    run(sys.executable, "-m", "venv", "env", cwd=tmp_path)
    pip = scripts / "python", "-m", "pip"
    for origin in wheel, f"git+{source.as_uri()}":
        run(*pip, "install", "--no-compile", "-c", ROOT / "constraints.txt", origin, cwd=tmp_path)
        run(scripts / "python", "-c", LIBRARY, cwd=tmp_path)

        def ipso(words):
            return run(scripts / "ipso", *words.split(), cwd=tmp_path)

        assert "units140" in ipso("cases")
        solved = json.loads(ipso("solve units3 --seed 1 --out a.xlsx --plot a.png --json"))
        assert solved["cost"] == pytest.approx(json.loads(ipso("certify units3 --json"))["cost"])
        assert "Sound" in ipso("audit units3 a.xlsx --claimed 8234.07")
        run(*pip, "uninstall", "--yes", "ipso-dispatch", cwd=tmp_path)
