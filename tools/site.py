"""What the site offers beyond its pages: the playground's data, a download, and launch buttons."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import yaml

import ipso
from ipso.settings import SCHEDULES

ROOT = Path(__file__).parents[1]
BRANCH = "launch"  # the workflow copies the download there, for Colab and Binder to open

START = """\
The ipso book: its chapters are in notebooks/, and its assignments in assignments/.

You need Python 3.11 or later. In this folder, run:

python -m pip install -r requirements.txt
python -m jupyterlab
"""

INSTALL = """\
# Google Colab does not have the package, so this installs it there.
import subprocess
import sys

if "google.colab" in sys.modules:
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", "git+{}"], check=True)"""


def repository() -> str:
    """The repository's address from IPSO_REPOSITORY, or "" if the build does not know it."""
    address = os.environ.get("IPSO_REPOSITORY", "").strip().rstrip("/").removesuffix(".git")
    if address and not re.fullmatch(r"https://github\.com/[\w.-]+/[\w.-]+", address):
        raise SystemExit(f"IPSO_REPOSITORY must be https://github.com/OWNER/NAME, not {address!r}")
    return address


def write_playground_data(source: Path) -> None:
    """A script and not JSON, since a page opened from file:// may fetch nothing."""
    systems = {}
    for name in "units3", "units40_park":
        system = ipso.load_case(name)
        units = system.to_frame().to_dict("records")
        systems[name] = {
            "units": units,
            "demand": system.demand,
            "optimum": ipso.certify(system).cost,
        }
    data = {
        "systems": systems,
        "settings": ipso.Settings().to_dict(),
        "schedules": SCHEDULES,
        "runs": 100,
        "printed": ipso.printed_table("III").loc["IPSO"].to_dict(),
    }
    path = source / "book" / "_static" / "playground" / "data.js"
    path.write_text(f"const PLAYGROUND = {json.dumps(data)};\n", "utf-8")


def add_address(source: Path, address: str) -> None:
    """Give the staged sources their buttons, their real URL and their cell for Colab."""
    config = yaml.safe_load((source / "_config.yml").read_text("utf-8"))
    config["sphinx"]["config"]["html_theme_options"] |= {
        "repository_url": address,
        "repository_branch": BRANCH,
        "use_repository_button": True,
        "launch_buttons": {
            "notebook_interface": "jupyterlab",
            "binderhub_url": "https://mybinder.org",
            "colab_url": "https://colab.research.google.com",
        },
    }
    (source / "_config.yml").write_text(yaml.safe_dump(config), "utf-8")

    guide = source / "book" / "guide.md"
    words = f"""**From the repository**, with no clone:

```sh
python -m pip install git+{address}
```

**In the cloud.** The rocket at the top of each chapter opens it in Colab or Binder. We have checked
the form of those links, but not tried the services."""
    guide.write_text(guide.read_text("utf-8").replace("<!-- address -->", words), "utf-8")

    for path in [*source.glob("notebooks/*.ipynb"), *source.glob("book/assignments/*.ipynb")]:
        notebook = nbformat.read(path, 4)
        cell = nbformat.v4.new_code_cell(
            INSTALL.format(address), metadata={"tags": ["remove-cell"]}
        )
        notebook.cells.insert(1, cell)
        nbformat.write(notebook, path)


def write_download(source: Path, folder: Path) -> None:
    """Fill `folder` with all that a reader needs to run the notebooks, and zip it for the site."""
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(source / "book" / "assignments", folder / "assignments")
    linked = "notebooks/*.ipynb", "notebooks/results/*", "book/*.md", "data/*.md", "data/examples/*"
    for path in (path for pattern in linked for path in source.glob(pattern)):
        (copy := folder / path.relative_to(source)).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, copy)
    build = sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder
    if (done := subprocess.run(build, cwd=ROOT, capture_output=True, text=True)).returncode:
        raise SystemExit(f"The wheel could not be built:\n{done.stderr}")
    (wheel,) = folder.glob("*.whl")
    (folder / "requirements.txt").write_text(f"./{wheel.name}[lab]\n")
    (folder / "runtime.txt").write_text("python-3.11\n")  # for Binder
    (folder / "README.txt").write_text(START)
    shutil.make_archive(str(source / "book" / "ipso-book"), "zip", folder.parent, folder.name)
