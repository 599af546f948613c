"""Execute the notebooks and render the book: `python -m tools.book COMMAND`.

    build     execute every notebook in a copy of the sources, and render _build/html
    check     have nbval compare fresh outputs with the committed ones
    refresh   execute the notebooks, or those whose names start as given, and keep the outputs

Only `refresh` changes a committed file.
"""

import argparse
import shutil
import subprocess
import sys
import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import nbformat
import papermill
from traitlets.config import Config

from .course import release
from .kernel import use_this_environment

ROOT = Path(__file__).parents[1]
BUILD = ROOT / "_build"
SOURCES = ("book", "data", "notebooks", "_config.yml", "_toc.yml")
NBVAL = ("--nbval", "--nbval-current-env", "--nbval-sanitize-with", str(ROOT / "tools/nbval.cfg"))


def chapters(root: Path) -> list[Path]:
    """The notebooks, in order."""
    folder = root / "notebooks"
    return sorted(folder.glob("*.ipynb")) + sorted(folder.glob("coursework/*.ipynb"))


def batches(paths: list[Path]) -> list[list[Path]]:
    """Notebooks that can run side by side. The report is last: it reads what the others save."""
    report = [path for path in paths if path.stem.endswith("report")]
    return [batch for batch in ([path for path in paths if path not in report], report) if batch]


def stage(name: str, *left_out: str) -> Path:
    """A fresh copy of the book's sources, without old results."""
    copy = BUILD / name
    shutil.rmtree(copy, ignore_errors=True)
    copy.mkdir(parents=True)
    for source in SOURCES:
        if (ROOT / source).is_dir():
            skip = shutil.ignore_patterns(".*", "results", *left_out)
            shutil.copytree(ROOT / source, copy / source, ignore=skip)
        else:
            shutil.copy(ROOT / source, copy)
    return copy


def execute(path: Path) -> None:
    """Run a notebook with papermill, in place, and drop what varies from one run to the next."""
    started = time.monotonic()
    config = Config({"KernelManager": {"transport_encryption": "auto"}})
    quiet = ["--IPKernelApp.log_level=CRITICAL"]  # a kernel logs its own shutdown as an error
    notebook = papermill.execute_notebook(
        path, None, cwd=path.parent, progress_bar=False, config=config, extra_arguments=quiet
    )
    del notebook.metadata["papermill"]
    notebook.metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}
    for cell in notebook.cells:
        for key in "papermill", "execution":
            cell.metadata.pop(key, None)
        if not cell.metadata.get("tags"):
            cell.metadata.pop("tags", None)
        if "outputs" in cell:
            cell.outputs = _joined(cell.outputs)
    nbformat.write(notebook, path)
    print(f"{path.name}: {time.monotonic() - started:.0f} s", flush=True)


def execute_all(paths: list[Path]) -> None:
    """Two at a time, so that one's plotting overlaps the other's study."""
    with ProcessPoolExecutor(2) as pool:
        for batch in batches(paths):
            list(pool.map(execute, batch))


def check(paths: list[Path]) -> int:
    """Have nbval run the notebooks, and compare their outputs with the stored ones."""
    command = sys.executable, "-m", "pytest", "-q", "-n", "2", "--dist", "loadfile", *NBVAL
    return max(subprocess.run([*command, *batch]).returncode for batch in batches(paths))


def _joined(outputs: list[nbformat.NotebookNode]) -> list[nbformat.NotebookNode]:
    """Printed text arrives in pieces whose breaks depend on timing."""
    joined: list[nbformat.NotebookNode] = []
    for output in outputs:
        if joined and output.output_type == "stream" and joined[-1].get("name") == output.name:
            joined[-1].text += output.text
        else:
            joined.append(output)
    return joined


def render(source: Path) -> int:
    """Render executed sources. A warning is an error."""
    release(source / "book" / "assignments")
    command = "from jupyter_book.cli.main import main; main()"
    options = "--all", "--warningiserror", "--keep-going", "--quiet"
    done = subprocess.run(
        [sys.executable, "-c", command, "build", str(source), *options], stdout=subprocess.DEVNULL
    )
    if done.returncode == 0:
        shutil.rmtree(BUILD / "html", ignore_errors=True)
        shutil.move(source / "_build" / "html", BUILD / "html")
        print(f"The book is at {BUILD / 'html' / 'index.html'}")
    return done.returncode


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("command", choices=("build", "check", "refresh"))
    parser.add_argument("names", nargs="*", help="for refresh: the notebooks, such as 07")
    args = parser.parse_args(argv)
    use_this_environment()

    if args.command == "check":
        return check(chapters(stage("check")))
    if args.command == "refresh":
        chosen = [path for path in chapters(ROOT) if path.name.startswith(tuple(args.names) or "")]
        if not chosen:
            parser.error(f"no notebook's name starts with {' or '.join(args.names)}")
        execute_all(chosen)
        return 0
    source = stage("source", "coursework")  # those notebooks hold the solutions
    execute_all(chapters(source))
    return render(source)


if __name__ == "__main__":
    sys.exit(main())
