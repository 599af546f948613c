"""The package's shape, and how it fails."""

import ast
import graphlib
import hashlib
import shutil
import subprocess

import numpy as np
import pytest
from numba.core.caching import IndexDataCacheFile

from ipso import cli, compiled, load_case
from ipso.proof.segments import respond, segments_of

from .systems import ROOT

FILES = sorted((ROOT / "ipso").rglob("*.py"))


def test_no_imports_run_in_a_circle():
    graph = {}
    for path in FILES:
        graph[path] = set()
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
                named = [base, *(base / alias.name for alias in node.names)]
                graph[path] |= {own.with_suffix(".py") for own in named} & set(FILES)
    assert ROOT / "ipso" / "checks.py" in graph[ROOT / "ipso" / "system.py"]
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(FILES)


def test_respond_gives_each_units_best_output_at_a_price():
    system, reply = load_case("units3").replace(e=None, f=None), np.empty((2, 3))
    total = respond(*segments_of(system), system.region.limits, np.ones(3), 9.0, reply)
    assert reply[0] == pytest.approx((9 - system.b) / (2 * system.c))
    assert total == pytest.approx(reply[0].sum())
    assert reply[1] == pytest.approx(system.unit_costs(reply[0]))


def test_the_caches_digest_covers_every_file():
    source = b"".join(path.read_bytes() for path in FILES)
    assert hashlib.sha256(source).hexdigest().startswith(compiled._DIGEST)


def test_a_cache_that_cannot_be_written_costs_only_time(monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    def twice(x):
        return 2 * x

    monkeypatch.setattr(IndexDataCacheFile, "_open_for_write", full)
    assert compiled.jit(twice)(21) == 42


def test_an_unexpected_error_is_not_taken_for_an_audits_finding(monkeypatch, capsys):
    monkeypatch.setattr(cli, "certify", lambda *_, **__: 1 / 0)
    assert cli.main(["certify", "units3"]) == 3
    assert "ZeroDivisionError" in capsys.readouterr().err


@pytest.mark.skipif(not (shutil.which("make") and shutil.which("sh")), reason="needs make and sh")
def test_make_recovers_from_a_failed_venv(tmp_path):
    shutil.copy(ROOT / "Makefile", tmp_path)
    python = tmp_path / "python"
    half = 'mkdir -p .venv/bin; touch .venv/bin/python; [ "$1" = -c ] || [ -e mended ]'
    python.write_text(f"#!/bin/sh\n{half}\n")
    python.chmod(0o755)
    command = ["make", ".venv/made", f"PYTHON={python}"]
    for _ in range(2):
        failed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert failed.returncode and "python3-venv" in failed.stderr
    (tmp_path / "mended").touch()
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 0
