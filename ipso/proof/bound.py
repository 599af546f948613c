"""The lower bound of one box of outputs, and a dispatch close to it.

For any price L, `L*demand + sum of min(F_i(P) - L*P)` is at most the cost of every dispatch that
meets the demand. The best price is where the units' replies cross the demand.
"""

import math
from typing import NamedTuple

import numpy as np

from ..compiled import Floats, Ints, jit
from ..region import SLACK
from .segments import respond, unit_cost

ROUNDING = 1e-13  # of the size of the terms summed: some 450 units in the last place


class Problem(NamedTuple):
    """Minimise the cost subject to `weight . P = demand`, or `>=` if `surplus` is allowed."""

    segments: np.ndarray
    first: Ints
    weight: Floats
    demand: float
    surplus: bool
    cost_size: float  # the most that the terms of the cost add up to, ignoring their signs
    power_size: float  # likewise for the weighted outputs


class Relaxed(NamedTuple):
    """What one box yields."""

    bound: float
    power: Floats  # a dispatch to try
    cost: float  # its cost, or infinity if it is not allowed
    unit: int  # the unit to branch on, or -1 if branching cannot raise the bound
    split: float  # the output at which to branch


@jit
def _can_meet(problem: Problem, box: Floats) -> bool:
    """Whether the demand lies between the least and the most that the box allows."""
    segments, first, weight, demand, surplus = problem[:5]
    least = most = 0.0
    for i in range(len(weight)):
        low, high = np.inf, -np.inf
        for k in range(first[i], first[i + 1]):
            own = max(segments[k].low, box[i, 0]), min(segments[k].high, box[i, 1])
            if own[0] <= own[1]:
                low, high = min(low, own[0]), max(high, own[1])
        least, most = least + weight[i] * low, most + weight[i] * high
    return most >= demand - 2 * SLACK and (surplus or least <= demand + 2 * SLACK)


@jit
def _best_price(problem: Problem, box: Floats, under: Floats, over: Floats) -> float:
    """Bisect on the price. `under` and `over` receive the replies just below and above it."""
    segments, first, weight, demand, surplus = problem[:5]
    low, high = 0.0 if surplus else -1.0, 1.0
    while respond(segments, first, box, weight, low, under) > demand + 3 * SLACK:
        if surplus or low < -1e200:  # with a surplus allowed, only prices from zero up are valid
            respond(segments, first, box, weight, low, over)
            return low
        low *= 4
    while respond(segments, first, box, weight, high, over) < demand - 3 * SLACK and high < 1e200:
        high *= 4
    for _ in range(100):
        if high - low <= 1e-13 * max(-low, high):
            break
        middle = (low + high) / 2
        if respond(segments, first, box, weight, middle, under) < demand:
            low = middle
        else:
            high = middle
    respond(segments, first, box, weight, low, under)
    respond(segments, first, box, weight, high, over)
    return low


@jit
def _dispatch(problem: Problem, under: Floats, over: Floats) -> tuple[Floats, float, int, float]:
    """Raise units from `under` to `over` in turn. The one left between is the one to branch on."""
    segments, first, weight, short, surplus = problem[:5]
    power, cost = under[0].copy(), under[1].copy()
    for i in range(len(power)):
        short -= weight[i] * power[i]
    unit, split = -1, 0.0
    for i in range(len(power)):
        rise = weight[i] * (over[0, i] - power[i])
        if 0 < short < rise:
            unit, split = i, power[i] + short / weight[i]
            break
        if 0 < rise <= short:
            power[i], cost[i], short = over[0, i], over[1, i], short - rise
    if unit >= 0 and not under[0, unit] < split < over[0, unit]:
        unit = -1

    # Whichever unit does it most cheaply takes the rest, with the branching unit low or high.
    best, least = power.copy(), np.inf
    for _ in range(2 if unit >= 0 else 1):
        total = cost.sum()
        if total < least and (abs(short) <= SLACK or (surplus and short < 0)):
            best, least = power.copy(), total
        taker = -1
        for i in range(len(power)):
            tried = total - cost[i] + unit_cost(segments, first, i, power[i] + short / weight[i])
            if tried < least:
                taker, least = i, tried
        if taker >= 0:
            best = power.copy()
            best[taker] += short / weight[taker]
        short -= weight[unit] * (over[0, unit] - power[unit])
        power[unit], cost[unit] = over[0, unit], over[1, unit]
    return best, least, unit, split


def relax(problem: Problem, box: Floats) -> Relaxed | None:
    """Bound the cost of the dispatches within `box`, shaped (unit, 2). None if it holds none."""
    if not _can_meet(problem, box):
        return None
    under, over = np.empty((2, 2, len(box)))
    price = _best_price(problem, box, under, over)
    net = under[1] - price * problem.weight * under[0]
    bound = math.fsum([price * problem.demand, *net.tolist()])
    margin = ROUNDING * (problem.cost_size + abs(price) * problem.power_size)
    power, cost, unit, split = _dispatch(problem, under, over)
    return Relaxed(bound - margin, power, cost, unit if cost > bound + margin else -1, split)
