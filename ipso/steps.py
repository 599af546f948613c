"""The steps of the swarm: equations (6), (8), (12) and (13). Arrays are (unit, particle)."""

import numpy as np

from .compiled import Floats, Words, jit
from .region import Region
from .repair import clamp, repair
from .streams import two_uniforms, uniforms


def initial_positions(region: Region, streams: Words) -> Floats:
    """Outputs drawn uniformly within their limits, then balanced."""
    low, high = region.limits[:, :1], region.limits[:, 1:]
    x = low + (high - low) * uniforms(streams, len(low))
    repair(x, region, streams, np.arange(len(x)))
    return x


def initial_velocities(x: Floats, region: Region, epsilon: float, streams: Words) -> Floats:
    """Eq. (12): a first step that lands anywhere within the limits, widened by epsilon."""
    low, high = region.limits[:, :1] - epsilon, region.limits[:, 1:] + epsilon
    return low - x + (high - low) * uniforms(streams, len(x))


@jit
def velocity(
    v: float, x: float, pbest: float, gbest: float, w: float, c1r1: float, c2r2: float
) -> float:
    """Eq. (6): inertia, the pull of the particle's own best, and the pull of the swarm's."""
    return w * v + c1r1 * (pbest - x) + c2r2 * (gbest - x)


@jit
def position(x: float, v: float) -> float:
    """Eq. (8), reconstructed: one step at the new velocity."""
    return x + v


@jit
def move(
    x: Floats, v: Floats, pbest: Floats, leader: int, w: float, c1: float, c2: float,
    words: Words, per_particle: bool, region: Region,
) -> Floats:  # fmt: skip
    """Apply (6), (8) and (11) to every coordinate. Returns demand less generation.

    Gbest is the Pbest of particle `leader`. `words` holds the random bits of r1 and r2; with
    `per_particle`, its first row serves every unit.
    """
    short = np.full(x.shape[1], region.demand)
    for i in range(x.shape[0]):
        gbest, low, high = pbest[i, leader], region.limits[i, 0], region.limits[i, 1]
        row = 0 if per_particle else i
        for p in range(x.shape[1]):
            c1r1, c2r2 = two_uniforms(words[row, p], c1, c2)
            speed = velocity(v[i, p], x[i, p], pbest[i, p], gbest, w, c1r1, c2r2)
            power = clamp(position(x[i, p], speed), low, high)
            v[i, p], x[i, p] = speed, power
            short[p] -= power
    return short


@jit
def update_pbest(
    pbest: Floats, pbest_cost: Floats, x: Floats, cost: Floats, to_beat: Floats
) -> None:
    """Eq. (13): a particle that costs less than `to_beat` takes its position as its Pbest."""
    for p in range(x.shape[1]):
        if cost[p] < to_beat[p]:
            pbest_cost[p] = cost[p]
            for i in range(x.shape[0]):
                pbest[i, p] = x[i, p]


@jit
def find_gbest(pbest_cost: Floats) -> int:
    """The particle whose Pbest is Gbest: the cheapest, and the first of equals."""
    leader, least = 0, pbest_cost[0]
    for p in range(1, len(pbest_cost)):
        if pbest_cost[p] < least:
            leader, least = p, pbest_cost[p]
    return leader
