"""The particle swarm: the steps, assembled."""

from typing import NamedTuple

import numpy as np

from .compiled import Floats, Ints, jit
from .cost import total_cost
from .inertia import weights
from .region import Region
from .repair import balance, share_out
from .run import Progress, Run, prepare, stretches
from .settings import Settings
from .steps import (
    Rules,
    Swarm,
    find_gbest,
    initial_positions,
    initial_velocities,
    move,
    update_pbest,
)
from .streams import BATCH, fill_words, new_streams
from .system import System

VECTOR = 8  # particles that the widest processors work on at once
_PER_PARTICLE = "x", "v", "pbest", "streams"
LONG = 20  # iterations, from which padding the swarm saves more than it costs
SMALL = 50_000  # particles times units, up to which it does; a larger copy outgrows the cache


class Model(NamedTuple):
    """A system, as compiled code reads it."""

    region: Region
    curves: np.ndarray
    first_curve: Ints


def start(system: System, settings: Settings, seed: int) -> Swarm:
    """A swarm of feasible particles, each its own Pbest."""
    streams = new_streams(seed, settings.particles)
    x = initial_positions(system.region, streams)
    v = initial_velocities(x, system.region, settings.epsilon, streams)
    cost = total_cost(x, system.curves, system.first_curve)
    return Swarm(x, v, cost, x.copy(), cost.copy(), streams, np.arange(len(system)))


@jit
def _iterate(
    swarm: Swarm,
    particles: int,
    model: Model,
    zones_or_losses: Region | None,
    rules: Rules,
    w: Floats,
    until: float,
) -> Floats:
    """The loop. Columns past `particles` are padding: they move, and count for nothing."""
    x, pbest, pbest_cost, streams = swarm.x, swarm.pbest, swarm.pbest_cost, swarm.streams
    words = np.empty((-(-len(x) // BATCH) * BATCH, x.shape[1]), np.uint64)  # rows rounded up
    to_beat = swarm.cost if rules.as_printed else pbest_cost
    history = np.empty(len(w))
    leader = find_gbest(pbest_cost)
    for k in range(len(w)):
        fill_words(streams, words)
        short = move(swarm, leader, w[k], rules, words, model.region)  # (6), (8), (11)
        if zones_or_losses is None:
            share_out(x, short[:particles], model.region.limits, None, streams, swarm.order)  # (3)
        else:
            balance(x, short, zones_or_losses, streams, swarm.order)
        cost = total_cost(x, model.curves, model.first_curve)  # (1)
        update_pbest(pbest, pbest_cost, x, cost[:particles], to_beat)  # (13)
        for p in range(particles):
            swarm.cost[p] = cost[p]
        leader = find_gbest(pbest_cost)
        history[k] = pbest_cost[leader]
        if history[k] < until:
            return history[: k + 1]
    return history


def fly(
    swarm: Swarm,
    system: System,
    settings: Settings,
    w: Floats,
    region: Region | None = None,
    *,
    until: float = -np.inf,
) -> Floats:
    """Move the swarm once for each inertia weight in `w`. Returns Gbest's cost after each move.

    It stops early if that cost falls below `until`.
    """
    region, particles = region or system.region, len(swarm.cost)
    model = Model(region, system.curves, system.first_curve)
    reading = settings.draws == "particle", settings.compare == "previous"
    rules = Rules(settings.c1, settings.c2, *reading)
    worth_padding = region.plain and len(w) >= LONG and swarm.x.size <= SMALL
    flown = _padded(swarm) if worth_padding else swarm
    history = _iterate(flown, particles, model, None if region.plain else region, rules, w, until)
    for name in _PER_PARTICLE if flown is not swarm else ():
        getattr(swarm, name)[...] = getattr(flown, name)[..., :particles]
    return history


def _padded(swarm: Swarm) -> Swarm:
    """A copy that fills whole vectors. Two particles left over cost as much as sixteen in them."""
    columns = np.arange(-(-len(swarm.cost) // VECTOR) * VECTOR)
    wider = {name: getattr(swarm, name).take(columns, -1, mode="clip") for name in _PER_PARTICLE}
    return swarm._replace(**wider)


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
    history = [np.full(1, swarm.cost.min())]
    for stretch in stretches(system, settings, progress):
        history.append(fly(swarm, system, settings, w[stretch]))
    return Run(system, settings, seed, *gbest(swarm), np.hstack(history))
