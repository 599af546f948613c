"""What a build adds when it knows the repository's address."""

import shutil
import subprocess
import sys
import types

import nbformat
import pytest

from tools import site

from .systems import ROOT

ADDRESS = "https://github.com/OWNER/NAME"


def test_the_address_is_checked(monkeypatch):
    monkeypatch.delenv("IPSO_REPOSITORY", raising=False)
    assert site.repository() == ""
    monkeypatch.setenv("IPSO_REPOSITORY", f"{ADDRESS}.git")
    assert site.repository() == ADDRESS
    monkeypatch.setenv("IPSO_REPOSITORY", "OWNER/NAME")
    with pytest.raises(SystemExit, match="must be https"):
        site.repository()


def test_buttons_the_url_and_the_cell_for_colab(tmp_path, monkeypatch):
    for name in (
        "_config.yml",
        "book/guide.md",
        "book/references.bib",
        "notebooks/03_chaotic_weight.ipynb",
    ):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / name)
    (tmp_path / "_toc.yml").write_text("root: notebooks/03_chaotic_weight")
    site.add_address(tmp_path, ADDRESS)
    assert f"pip install git+{ADDRESS}\n" in (tmp_path / "book" / "guide.md").read_text("utf-8")

    command = "from jupyter_book.cli.main import main; main()"
    subprocess.run([sys.executable, "-c", command, "build", tmp_path, "-q"], cwd=ROOT, check=True)
    page = (tmp_path / "_build/html/notebooks/03_chaotic_weight.html").read_text("utf-8")
    path = "notebooks/03_chaotic_weight.ipynb"
    assert f'"https://colab.research.google.com/github/OWNER/NAME/blob/launch/{path}"' in page
    assert f'"https://mybinder.org/v2/gh/OWNER/NAME/launch?urlpath=lab/tree/{path}"' in page
    assert f'href="{ADDRESS}"' in page and "google.colab" not in page

    first = next(c for c in nbformat.read(tmp_path / path, 4).cells if c.cell_type == "code")
    calls = []
    monkeypatch.setattr(subprocess, "run", lambda command, check: calls.append(command[-1]))
    exec(first.source)
    monkeypatch.setitem(sys.modules, "google.colab", types.ModuleType("colab"))
    exec(first.source)
    assert calls == [f"git+{ADDRESS}"]
