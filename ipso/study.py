"""Many independent runs, on every core or on any executor."""

import os
import sys
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import dataclass, replace
from threading import Event, Lock
from typing import TypeVar

import numpy as np
import pandas as pd
from tqdm import tqdm

from .compiled import Floats
from .display import Shown
from .errors import InvalidSettings, whole_number
from .limits import MAX_HISTORY, MAX_RUNS
from .run import Run, prepare
from .settings import Settings
from .streams import run_seed
from .swarm import solve
from .system import System

Single = TypeVar("Single")


@dataclass(frozen=True, eq=False, repr=False)
class Study(Shown):
    """The result of several runs.

    Attributes:
        runs: Every run, in order. Each has its own seed, and the first has the study's.
        seed: The seed that gives this study again.
    """

    system: System
    settings: Settings
    seed: int
    runs: tuple[Run, ...]

    @property
    def costs(self) -> Floats:
        """The final cost of each run, $/h."""
        return np.array([run.cost for run in self.runs])

    @property
    def histories(self) -> Floats:
        """Each run's history, shaped (run, iteration)."""
        return np.array([run.history for run in self.runs])

    @property
    def best(self) -> Run:
        """The cheapest run."""
        return self.runs[int(self.costs.argmin())]

    def summary(self) -> pd.Series:
        """The `best`, `mean` and `worst` cost and the sample standard deviation, `std`."""
        costs = pd.Series(self.costs)
        values = {"best": costs.min(), "mean": costs.mean(), "worst": costs.max()}
        return pd.Series({**values, "std": costs.std()}, name=self.runs[0].method)

    def to_frame(self) -> pd.DataFrame:
        """Each run's seed and cost."""
        columns = {"seed": [run.seed for run in self.runs], "cost": self.costs}
        return pd.DataFrame(columns).rename_axis("run")

    def _table(self) -> pd.DataFrame:
        return self.summary().dropna().round(3).to_frame().T  # one run has no `std`

    def describe(self) -> str:
        return f"{len(self.runs):,} runs on {self.system.name}, seed {self.seed}"


def best_of(result: Study | Single) -> Run | Single:
    """The one dispatch that stands for a result: a study's best run, or the result itself."""
    return result.best if isinstance(result, Study) else result


class _Stopped(Exception):
    """Ends a run whose study has been interrupted."""


def cores() -> int:
    """How many cores this program may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _bar(total: int) -> tqdm:
    layout = "{percentage:3.0f}% |{bar}| {elapsed}, {remaining} to go"
    pause = 0.1 if sys.stderr.isatty() else 1  # a log or a notebook keeps every update
    return tqdm(total=total, delay=1, mininterval=pause, leave=False, bar_format=layout)


def run_study(
    system: System,
    settings: Settings | None = None,
    *,
    runs: int = 100,
    seed: int | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    method: Callable[..., Run] = solve,
    progress: bool = False,
) -> Study:
    """Solve a system `runs` times. Run i is the same whatever `runs`, `workers` or `executor`.

    Args:
        system: The units and the demand.
        settings: The paper's by default.
        runs: How many independent runs.
        seed: Without one, a seed is drawn, and the result reports it.
        workers: How many threads. The default is one per core.
        executor: Any `concurrent.futures` executor, in place of the threads. It is left open.
        method: `solve`, or one of `ipso.baselines`.
        progress: Show a bar on standard error once the study has taken a second.
    """
    settings, seed = prepare(system, settings, seed)
    runs = whole_number("runs", runs, 1, MAX_RUNS)
    if runs * settings.iterations > MAX_HISTORY:
        raise InvalidSettings(f"runs times iterations is above the limit of {MAX_HISTORY:,}")
    if executor is not None and workers is not None:
        raise InvalidSettings("give workers or executor, not both")
    if executor is not None and not hasattr(executor, "submit"):
        raise InvalidSettings(f"executor must be a concurrent.futures executor, not {executor!r}")
    workers = cores() if workers is None else whole_number("workers", workers, 1)

    stopped, lock = Event(), Lock()
    futures: list[Future[Run]] = []
    results = []
    with ExitStack() as stack:
        # Made only on request: even a disabled bar starts a thread and a process lock.
        bar = stack.enter_context(_bar(runs * settings.iterations)) if progress else None

        def report(iterations: int) -> None:
            if stopped.is_set():
                raise _Stopped
            if bar is not None:
                with lock:
                    bar.update(iterations)

        own_threads = executor is None
        if executor is None:
            executor = stack.enter_context(ThreadPoolExecutor(workers))
        hook = {"progress": report} if own_threads else {}  # another process could not call it
        try:
            for index in range(runs):
                own_seed = run_seed(seed, index)
                futures.append(executor.submit(method, system, settings, seed=own_seed, **hook))
            for future in futures:
                while not wait([future], timeout=0.1).done:  # Windows hears Ctrl-C only between
                    pass
                results.append(replace(future.result(), system=system, settings=settings))
                if not own_threads:
                    report(settings.iterations)
        finally:
            stopped.set()
            for future in futures:
                future.cancel()
    return Study(system, settings, seed, tuple(results))
