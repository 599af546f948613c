"""Save results. A file is replaced whole, or not at all."""

import json
import os
import secrets
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pandas as pd

from ..auditing.verdict import Audit
from ..core.errors import InvalidFile, IpsoError
from ..model.run import Run
from ..proof.certify import Proof
from ..study import Study, best_of
from .grids import FilePath

FORMAT_VERSION = 1
RESULT_TYPES = (".csv", ".xlsx", ".json")

_drafts: set[Path] = set()


def to_dict(result: Run | Study | Proof | Audit) -> dict[str, Any]:
    """A result as plain values: what ``--json`` prints and a JSON file holds."""
    if isinstance(result, Run):
        result = Study(result.system, result.settings, result.seed, (result,))
    best = best_of(result)
    out = {
        "format_version": FORMAT_VERSION,
        "system": result.system.name,
        "demand": result.system.demand,
        "cost": best.cost,
        "units": list(result.system.names),
        "power": best.power.tolist(),
    }
    if isinstance(result, Study):
        return out | {
            "method": result.best.method,
            "seed": result.seed,
            "settings": result.settings.to_dict(),
            "costs": result.costs.tolist(),
            "seeds": [run.seed for run in result.runs],
        }
    if isinstance(result, Proof):
        return out | _pick(result, "lower_bound gap proven tolerance note")
    return out | {
        **_pick(result, "imbalance feasible claimed claim_matches claim_below_optimum gap"),
        **_pick(result, "decimals allowed_imbalance allowed_cost sound verdict fits"),
        "violations": [asdict(violation) for violation in result.violations],
        "optimum": _pick(result.proof, "cost lower_bound proven"),
    }


def _pick(result: object, names: str) -> dict[str, Any]:
    return {name: getattr(result, name) for name in names.split()}


def check_target(path: FilePath, types: Sequence[str] = RESULT_TYPES) -> Path:
    """Refuse a path that cannot be written, without touching what is there."""
    target = Path(os.path.realpath(Path(path).expanduser()))
    if Path(path).suffix.lower() not in types:
        raise InvalidFile(f"cannot write {path}: the name must end in {', '.join(types)}")
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise InvalidFile(f"cannot write {path}: it is a folder, or is read-only")
        if not target.parent.is_dir():
            raise InvalidFile(f"cannot write {path}: there is no folder {Path(path).parent}")
        (draft := _draft(target)).touch(exist_ok=False)
        draft.unlink()
    except OSError as cause:
        raise InvalidFile(f"cannot write {path}: {cause.strerror}") from None
    return target


def _draft(target: Path) -> Path:
    return target.with_name(f".ipso-{secrets.token_hex(6)}{target.suffix.lower()}")


@contextmanager
def replacing(path: FilePath, types: Sequence[str] = RESULT_TYPES) -> Iterator[Path]:
    """Give a draft to write, which takes the place of `path` once it is complete."""
    target = check_target(path, types)
    _drafts.add(draft := _draft(target))
    try:
        yield draft
        with draft.open("r+b") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as cause:
        raise InvalidFile(f"cannot write {path}: {cause.strerror}") from None
    finally:
        draft.unlink(missing_ok=True)
        _drafts.discard(draft)


def discard_drafts() -> None:
    """Remove the files still being written, for a program that is about to be cut short."""
    for draft in list(_drafts):
        with suppress(OSError):
            draft.unlink()


def save(result: Run | Study | Proof, path: FilePath) -> None:
    """Write a result as ``.json``, or its best dispatch as ``.csv`` or ``.xlsx``."""
    if not isinstance(result, Run | Study | Proof):
        raise IpsoError(f"save takes a Run, a Study or a Proof, not {type(result).__name__}")
    frame = best_of(result).to_frame()
    kind = Path(path).suffix.lower()
    with replacing(path) as draft:
        if kind == ".json":
            draft.write_text(json.dumps(to_dict(result), indent=2) + "\n", encoding="utf-8")
        elif kind == ".xlsx":
            _write_workbook(frame, draft)
        else:
            # An apostrophe stops a spreadsheet from running a name as a formula, and the
            # byte-order mark tells Excel the encoding of names that need it.
            frame = frame.rename(lambda name: f"'{name}" if name[0] in "=+-@'" else name)
            plain = "".join(frame.index).isascii()
            frame.to_csv(draft, encoding="utf-8" if plain else "utf-8-sig", lineterminator="\n")


def _write_workbook(frame: pd.DataFrame, path: Path) -> None:
    with path.open("wb") as file, pd.ExcelWriter(file, engine="openpyxl") as writer:
        frame.to_excel(writer, sheet_name="dispatch")
        for cell in writer.sheets["dispatch"]["A"]:
            cell.data_type = "s"  # text, even if it starts with "="
