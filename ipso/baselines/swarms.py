"""The two rival swarms. Both fly IPSO's engine with the linear weight (7)."""

from contextlib import suppress

import numpy as np
from scipy.optimize import Bounds, minimize

from ..compiled import Floats
from ..errors import number_between, whole_number
from ..inertia import linear_weights
from ..repair import repair
from ..run import Progress, Run, prepare, stretches
from ..settings import Settings
from ..steps import find_gbest
from ..swarm import Swarm, fly, gbest, start
from ..system import System

GAIN = 0.001  # $/h: a smaller fall in Gbest's cost is no progress
STEP = 1e-6  # MW, for finite differences


def mpso(
    system: System, settings: Settings | None = None, *, seed: int | None = None,
    progress: Progress | None = None, shrink: float = 0.01, patience: int = 100,
) -> Run:  # fmt: skip
    """MPSO, after Park et al. (2005).

    Whenever Gbest stalls for `patience` iterations, the limits move the share `shrink` of the way
    towards it.
    """
    settings, seed = prepare(system, settings, seed)
    shrink, patience = number_between("shrink", shrink, 0, 1), whole_number("patience", patience, 1)
    swarm, w, region = start(system, settings, seed), linear_weights(settings), system.region
    history, stalled = [swarm.cost.min()], 0
    for stretch in stretches(system, settings, progress, longest=patience):
        before = swarm.pbest_cost.min()
        history.append(fly(swarm, system, settings, w[stretch], region))
        power, cost = gbest(swarm)
        stalled = 0 if cost < before - GAIN else stalled + len(history[-1])
        if stalled >= patience:
            limits = region.limits + shrink * (power[:, None] - region.limits)
            limits = limits.clip(system.lower[:, None], system.upper[:, None])
            limits.flags.writeable = False  # or Numba compiles the engine a second time
            region, stalled = region._replace(limits=limits), 0
    return Run(system, settings, seed, *gbest(swarm), np.hstack(history), "MPSO")


class _Spent(Exception):
    """SQP has used all the evaluations that it was given."""


def _refine(swarm: Swarm, system: System, budget: int) -> int:
    """Improve Gbest by SQP, if it can. Returns how many dispatches that priced."""
    used, (power, cost) = 1, gbest(swarm)  # the one is for the result, once repaired
    B, B0, _ = system.region.losses

    def priced(x: Floats) -> Floats:
        nonlocal used
        if used + x.size // len(system) > budget:
            raise _Spent
        used += x.size // len(system)
        return system.cost(x)

    def gradient(x: Floats) -> Floats:
        costs = priced(x + STEP * np.eye(len(x) + 1, len(x)))  # the last row is x itself
        return (costs[:-1] - costs[-1]) / STEP

    def slopes(x: Floats) -> Floats:
        return 1 - 2 * B @ x - B0 if B.size else np.ones(len(x))

    with suppress(_Spent):
        minimize(
            priced, power.copy(), jac=gradient, method="SLSQP",
            bounds=Bounds(system.lower, system.upper),
            constraints={"type": "eq", "fun": system.imbalance, "jac": slopes},
            callback=lambda x: np.copyto(power, x), options={"maxiter": 100, "ftol": GAIN},
        )  # fmt: skip
    repair(power.reshape(-1, 1), system.region, swarm.streams, swarm.order)
    if (refined := system.cost(power)) < cost:
        leader = find_gbest(swarm.pbest_cost)
        swarm.pbest[:, leader], swarm.pbest_cost[leader] = power, refined
    return used


def pso_sqp(
    system: System, settings: Settings | None = None, *, seed: int | None = None,
    progress: Progress | None = None, every: int = 1,
) -> Run:  # fmt: skip
    """PSO-SQP, after Victoire and Jeyakumar.

    Gbest is looked at `every` so many iterations and, if it has improved, refined by SciPy's
    SLSQP. What SQP prices, gradients included, is paid for in iterations of the swarm. SLSQP calls
    BLAS, so this is the one method whose bits can differ between machines. On a pool of
    processes, set OPENBLAS_NUM_THREADS=1 first, or their BLAS threads fight over the cores.
    """
    settings, seed = prepare(system, settings, seed)
    swarm, w = start(system, settings, seed), linear_weights(settings)
    history, refined, owed = [swarm.cost.min()], np.inf, 0
    for stretch in stretches(system, settings, progress, whole_number("every", every, 1)):
        skipped = min(owed, len(w[stretch]))
        owed -= skipped
        history.append(np.full(skipped, swarm.pbest_cost.min()))
        if skipped < len(w[stretch]):
            history.append(fly(swarm, system, settings, w[stretch][skipped:]))
        left = (settings.iterations - stretch.stop - owed) * settings.particles
        if left > 0 and swarm.pbest_cost.min() < refined - GAIN:
            used = _refine(swarm, system, left)
            owed += -(-used // settings.particles)  # in whole iterations
            refined = swarm.pbest_cost.min()
    return Run(system, settings, seed, *gbest(swarm), np.hstack(history), "PSO-SQP")
