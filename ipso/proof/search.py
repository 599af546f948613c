"""Branch and bound: split the box with the lowest bound until the bound meets the best cost."""

import heapq
import time
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..compiled import Floats
from .bound import Problem, relax

# A box is stored as the cuts that made it, (earlier cuts, unit, side, output), to save memory.
Cuts = tuple[Any, int, int, float] | None


class Found(NamedTuple):
    """The end of a search. `trace` has a row (boxes, bound, cost) as it went."""

    power: Floats
    cost: float
    bound: float
    trace: list[tuple[int, float, float]]


def _box(limits: Floats, cuts: Cuts, twins: Sequence[list[int]]) -> Floats:
    """The box that `cuts` describe. Twins are kept in falling order of output."""
    box = limits.copy()
    while cuts is not None:
        cuts, unit, side, output = cuts
        for twin in twins[unit]:
            if side == 0 and twin <= unit:
                box[twin, 0] = max(box[twin, 0], output)
            elif side == 1 and twin >= unit:
                box[twin, 1] = min(box[twin, 1], output)
    return box


def search(
    problem: Problem, limits: Floats, twins: Sequence[list[int]],
    power: Floats, cost: float, tolerance: float, deadline: float,
) -> Found:  # fmt: skip
    """Improve on the dispatch `power` until the bound is within `tolerance`, or time is up."""
    waiting: list[tuple[float, int, Cuts, int, float]] = []  # a heap, lowest bound first
    settled = np.inf  # the lowest bound of the boxes that need no more work
    bound, boxes = -np.inf, 0
    trace: list[tuple[int, float, float]] = []
    fresh: list[Cuts] = [None]
    while True:
        for cuts in fresh:
            boxes += 1
            relaxed = relax(problem, _box(limits, cuts, twins))
            if relaxed is None:
                continue
            if relaxed.cost < cost:
                power, cost = relaxed.power, relaxed.cost
            own = max(relaxed.bound, bound)  # a part is bounded by its whole, too
            if relaxed.unit < 0 or cost - own <= tolerance:
                settled = min(settled, own)
            else:
                heapq.heappush(waiting, (own, boxes, cuts, relaxed.unit, relaxed.split))
        bound = waiting[0][0] if waiting else np.inf
        done = cost - bound <= tolerance or time.monotonic() >= deadline
        row = boxes, min(bound, settled, cost), cost
        if done or not trace or boxes > 1.01 * trace[-1][0]:  # thinned out as the search grows
            trace.append(row)
        if done:
            return Found(power, cost, row[1], trace)
        _, _, cuts, unit, split = heapq.heappop(waiting)
        fresh = [(cuts, unit, 0, split), (cuts, unit, 1, split)]
