"""The final costs of the book's large studies, stored, and checked each time they are used.

A seed gives the same bits everywhere, so a stored run can be checked exactly. A checksum catches a
changed digit, and a few runs made again catch a changed algorithm or system.
"""

import csv
import hashlib
import json
import random
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from . import baselines
from .cases import DATA, load_case, same_numbers
from .compiled import Floats
from .errors import InvalidFile, whole_number
from .run import Run, prepare
from .settings import Settings
from .streams import run_seed
from .study import run_study
from .swarm import solve
from .system import System

Method = Callable[..., Run]

FOLDER = DATA / "archive"
RECHECKS = 2  # runs made again at each use of a study
METHODS = {"solve": solve} | {name: getattr(baselines, name) for name in baselines.__all__}


class Entry(NamedTuple):
    """A row of the index, as text. `settings` is JSON, and holds what differs from the paper's."""

    name: str
    case: str
    method: str
    settings: str
    seed: str
    runs: str
    checksum: str

    @property
    def key(self) -> tuple[str, Method, Settings, int]:
        """What was run: the case, the method, the settings and the seed."""
        settings = Settings(**json.loads(self.settings))
        return self.case, METHODS[self.method], settings, int(self.seed)


def entries() -> list[Entry]:
    """Every archived study."""
    with (FOLDER / "index.csv").open(encoding="utf-8", newline="") as file:
        return [Entry(**row) for row in csv.DictReader(file)]


def checksum(costs: Floats) -> str:
    """Of the values and not the text, so that line endings do not matter."""
    return hashlib.sha256(costs.astype("<f8").tobytes()).hexdigest()[:16]


def final_costs(
    system: System,
    settings: Settings | None = None,
    *,
    runs: int,
    seed: int,
    method: Method = solve,
) -> Floats:
    """The costs that `run_study` would give: from the archive if it has them, or else by running.

    Raises `InvalidFile` if an archived study is not what the code gives today.
    """
    settings, seed = prepare(system, settings, seed)
    runs = whole_number("runs", runs, 1)
    for entry in entries():
        same = entry.key == (system.name, method, settings, seed) and runs <= int(entry.runs)
        if same and same_numbers(system, load_case(entry.case)):  # `replace` keeps a name
            return _checked(entry, system)[:runs]
    return compute(system, settings, runs, seed, method)


def compute(
    system: System,
    settings: Settings,
    runs: int,
    seed: int,
    method: Method,
    executor: Executor | None = None,
) -> Floats:
    """Make every run. Histories are dropped as they come: 10,000 of them would fill 800 MB."""
    brief = partial(_without_history, method)
    options: dict[str, Any] = {"method": brief, "executor": executor, "progress": True}
    return run_study(system, settings, runs=runs, seed=seed, **options).costs


def _without_history(method: Method, *arguments: Any, **options: Any) -> Run:
    return replace(method(*arguments, **options), history=np.empty(0))


def _checked(entry: Entry, system: System) -> Floats:
    path = FOLDER / f"{entry.name}.txt"
    damaged = f"{path} does not match its checksum. Restore it, or run `make archive`"
    try:
        costs = np.array([float(line) for line in path.read_text("ascii").split()])
    except (OSError, ValueError):
        raise InvalidFile(damaged) from None
    if checksum(costs) != entry.checksum or len(costs) != int(entry.runs):
        raise InvalidFile(damaged)

    _, method, settings, seed = entry.key
    picks = random.SystemRandom().sample(range(len(costs)), min(RECHECKS, len(costs)))
    fresh = np.array([method(system, settings, seed=run_seed(seed, k)).cost for k in picks])
    if method is baselines.pso_sqp:  # its bits vary by machine, and then so does the whole run
        agree = abs(fresh.mean() - costs.mean()) <= 5 * costs.std()
    else:
        agree = (fresh == costs[picks]).all()
    if not agree:
        raise InvalidFile(
            f"{path}: runs {picks} cost {costs[picks].tolist()} there, but {fresh.tolist()} now. "
            "The algorithm or the data has changed; if that is meant, run `make archive`"
        )
    return costs
