"""`certify`: the best dispatch, with a lower bound that shows how good it is."""

import time
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..compiled import Floats
from ..display import Shown
from ..errors import InvalidSettings, finite_number
from ..inertia import weights
from ..region import SLACK
from ..repair import repair
from ..run import check_system, stretches
from ..settings import Settings
from ..streams import new_streams
from ..swarm import fly, gbest, start
from ..system import System
from .bound import Problem
from .search import search
from .segments import segments_of


@dataclass(frozen=True, eq=False, repr=False)
class Proof(Shown):
    """A feasible dispatch, and a cost that no dispatch can beat.

    Attributes:
        power: The best dispatch found, MW per unit.
        cost: Its cost, $/h.
        lower_bound: No dispatch that meets the demand costs less, $/h.
        proven: Whether the two are within `tolerance`.
        note: Why not, if they are not.
        trace: The `lower_bound` and `cost` as the search went, by `boxes` examined.
    """

    system: System
    power: Floats
    cost: float
    lower_bound: float
    proven: bool
    tolerance: float
    note: str
    trace: pd.DataFrame

    @property
    def gap(self) -> float:
        """The most by which `cost` can exceed the optimum, $/h."""
        return self.cost - self.lower_bound

    def to_frame(self) -> pd.DataFrame:
        """Each unit's `power` in MW and `cost` in $/h."""
        return self.system.dispatch_frame(self.power)

    def _table(self) -> pd.DataFrame:
        return self.to_frame().round(4)

    def describe(self) -> str:
        status = "proven" if self.proven else f"not proven: {self.note}"
        return (
            f"{self.system.name}: {self.cost:,.4f} $/h, lower bound {self.lower_bound:,.4f}, "
            + status
        )


def certify(system: System, *, tolerance: float = 0.001, time_limit: float = 60.0) -> Proof:
    """Find the optimum, and prove it to within `tolerance` $/h.

    The bound is computed in floating point and then lowered by a margin for rounding, 1e-13 of
    the size of its terms. With losses it is valid, but may stay short of the cost.

    Args:
        system: The units and the demand.
        tolerance: The gap between cost and bound that counts as proven, $/h.
        time_limit: Seconds, after which the best pair so far is returned with `proven` false.
    """
    check_system(system)
    if finite_number("tolerance", tolerance) <= 0:
        raise InvalidSettings(f"tolerance must be above 0 $/h, not {tolerance:g}")
    if time_limit != np.inf and finite_number("time_limit", time_limit) < 0:
        raise InvalidSettings(f"time_limit must not be negative, but is {time_limit:g}")
    deadline = time.monotonic() + time_limit

    lossy = system.losses is not None
    power = _fly_briefly(system, deadline) if lossy else _feasible(system, system.lower)
    problem = _problem(system, power)
    twins = [[i] for i in range(len(system))] if lossy else _twins(system)
    # A little is held back from the tolerance for the last repair of the dispatch.
    aim = 0.99 * tolerance
    found = search(problem, system.region.limits, twins, power, system.cost(power), aim, deadline)
    power = min(power, _feasible(system, found.power), key=system.cost)
    cost = system.cost(power)
    bound = float(min(found.bound, cost))

    if proven := cost - bound <= float(tolerance):
        note = ""
    elif time.monotonic() >= deadline:
        note = f"the time limit of {time_limit:g} s ran out"
    elif lossy:
        note = "with these losses the bound is valid, but cannot be raised to the cost"
    else:
        note = "the tolerance is finer than the rounding of the arithmetic"
    trace = pd.DataFrame(found.trace, columns=["boxes", "lower_bound", "cost"]).set_index("boxes")
    return Proof(system, power, cost, bound, proven, float(tolerance), note, trace)


def _feasible(system: System, power: Floats) -> Floats:
    """`power` if it is balanced already, or else repaired."""
    x = power.reshape(-1, 1).copy()
    if abs(system.imbalance(power)) > SLACK:
        repair(x, system.region, new_streams(0, 1), np.arange(len(system)))
    return x[:, 0]


def _fly_briefly(system: System, deadline: float) -> Floats:
    """A good dispatch from the swarm, in at most half of the time that is left."""
    stop = (time.monotonic() + deadline) / 2
    settings = Settings(iterations=3000)
    swarm, w = start(system, settings, 0), weights(settings, 0)
    for stretch in stretches(system, settings, None):
        if time.monotonic() >= stop:
            break
        fly(swarm, system, settings, w[stretch])
    return gbest(swarm)[0]


def _problem(system: System, near: Floats) -> Problem:
    """The system with one linear constraint. Losses give way to their tangent plane at `near`.

    The loss is never below that plane if B is positive semidefinite, as a real network's is. So
    every true dispatch delivers at least the demand by the plane's account.
    """
    weight, demand = np.ones(len(system)), system.demand
    if system.losses is not None:
        B, B0, _ = system.region.losses
        incremental = 2 * (B * near).sum(axis=1) + B0
        weight -= incremental
        demand += system.loss(near) - (incremental * near).sum()
        # Otherwise, lower the plane by the most that the loss can dip under it.
        reach = np.maximum(near - system.lower, system.upper - near)
        demand += min(np.linalg.eigvalsh(B)[0], 0) * (reach * reach).sum()
    r = {name: np.abs(system.ranges[name]) for name in system.ranges.dtype.names or ()}
    most = np.maximum(r["low"], r["high"])
    terms = r["a"] + most * (r["b"] + r["c"] * most) + r["e"] * (1 + r["f"] * (most + r["pmin"]))
    cost_size = np.maximum.reduceat(terms, system.first_range[:-1]).sum()
    power_size = (weight * np.abs(system.region.limits).max(axis=1)).sum()
    lossy = system.losses is not None
    return Problem(*segments_of(system), weight, float(demand), lossy, cost_size, power_size)


def _twins(system: System) -> list[list[int]]:
    """For each unit, those that can swap outputs with it at no cost, itself included."""
    groups: dict[bytes, list[int]] = {}
    twins = []
    for i in range(len(system)):
        own = system.unit_ranges(i).copy()
        own["a"] -= own["a"][0]  # a constant makes no difference to the swap
        twins.append(groups.setdefault(own.tobytes(), []))
        twins[-1].append(i)
    return twins
