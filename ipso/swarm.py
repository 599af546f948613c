"""The particle swarm: the steps, assembled."""

from typing import NamedTuple

import numpy as np

from .compiled import Floats, Ints, Words, jit
from .cost import total_cost
from .inertia import weights
from .region import Region
from .repair import balance
from .run import Progress, Run, prepare, stretches
from .settings import Settings
from .steps import find_gbest, initial_positions, initial_velocities, move, update_pbest
from .streams import BATCH, fill_words, new_streams
from .system import System


class Swarm(NamedTuple):
    """The state of a swarm, changed in place as it flies. Outputs are shaped (unit, particle)."""

    x: Floats
    v: Floats
    cost: Floats
    pbest: Floats
    pbest_cost: Floats
    streams: Words  # a random generator per particle
    order: Ints  # the order in which the repair last visited the units


def start(system: System, settings: Settings, seed: int) -> Swarm:
    """A swarm of feasible particles, each its own Pbest."""
    streams = new_streams(seed, settings.particles)
    x = initial_positions(system.region, streams)
    v = initial_velocities(x, system.region, settings.epsilon, streams)
    cost = total_cost(x, system.curves, system.first_curve)
    return Swarm(x, v, cost, x.copy(), cost.copy(), streams, np.arange(len(system)))


@jit
def _iterate(
    swarm: Swarm, region: Region, curves: np.ndarray, first_curve: Ints,
    w: Floats, c1: float, c2: float, per_particle: bool, as_printed: bool,
) -> Floats:  # fmt: skip
    x, v, cost, pbest, pbest_cost, streams, order = swarm
    words = np.empty((-(-len(x) // BATCH) * BATCH, len(cost)), np.uint64)  # rows rounded up
    history = np.empty(len(w))
    leader = find_gbest(pbest_cost)
    for k in range(len(w)):
        fill_words(streams, words)
        short = move(x, v, pbest, leader, w[k], c1, c2, words, per_particle, region)  # (6, 8, 11)
        balance(x, short, region, streams, order)  # (3)
        previous, cost = cost, total_cost(x, curves, first_curve)  # (1)
        update_pbest(pbest, pbest_cost, x, cost, previous if as_printed else pbest_cost)  # (13)
        leader = find_gbest(pbest_cost)
        history[k] = pbest_cost[leader]
    for p in range(len(cost)):
        swarm.cost[p] = cost[p]
    return history


def fly(
    swarm: Swarm, system: System, settings: Settings, w: Floats, region: Region | None = None
) -> Floats:
    """Move the swarm once for each inertia weight in `w`. Returns Gbest's cost after each move."""
    model = region or system.region, system.curves, system.first_curve
    reading = settings.draws == "particle", settings.compare == "previous"
    return _iterate(swarm, *model, w, settings.c1, settings.c2, *reading)


def gbest(swarm: Swarm) -> tuple[Floats, float]:
    """The swarm's best dispatch so far, and its cost."""
    leader = find_gbest(swarm.pbest_cost)
    return swarm.pbest[:, leader].copy(), float(swarm.pbest_cost[leader])


def solve(
    system: System,
    settings: Settings | None = None,
    *,
    seed: int | None = None,
    progress: Progress | None = None,
) -> Run:
    """Run the paper's improved particle swarm once.

    Args:
        system: The units and the demand.
        settings: The paper's by default.
        seed: One seed gives the same bits on every machine. Without one, a seed is drawn, and
            the result reports it.
        progress: Called now and then with the number of iterations done since the last call.
    """
    settings, seed = prepare(system, settings, seed)
    w = weights(settings, seed)
    swarm = start(system, settings, seed)
    history = [swarm.cost.min()]
    for stretch in stretches(system, settings, progress):
        history.append(fly(swarm, system, settings, w[stretch]))
    return Run(system, settings, seed, *gbest(swarm), np.hstack(history))
