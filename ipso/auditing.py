"""`audit`: check a published dispatch, and the cost claimed for it."""

from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from .checks import by_name, numbers
from .compiled import Floats
from .display import Shown
from .errors import IpsoError, whole_number
from .proof.certify import Proof, certify
from .run import check_system
from .system import System

LEAST_IMBALANCE = 0.01  # MW: always allowed, since solvers stop at a tolerance of their own


@dataclass(frozen=True)
class Violation:
    """A broken limit. `kind` is pmin, pmax, ramp_down, ramp_up, zone or fuel_gap."""

    unit: str
    kind: str
    power: float
    limit: float
    message: str


@dataclass(frozen=True, eq=False, repr=False)
class Audit(Shown):
    """What an audit found.

    Attributes:
        cost: The cost of the outputs as given, $/h.
        imbalance: Generation less demand and loss, MW.
        violations: Every broken limit.
        claim_matches: Whether the outputs give the claimed cost. None with no claim.
        claim_below_optimum: Whether the claim is impossible. None where that is unknown.
        decimals: The decimals to which the outputs were taken to be rounded.
        allowed_imbalance: The imbalance that was allowed, MW.
        allowed_cost: The difference between cost and claim that was allowed, $/h.
        proof: The optimum of the system, as `certify` gives it.
    """

    system: System
    power: Floats
    cost: float
    imbalance: float
    violations: list[Violation]
    claimed: float | None
    claim_matches: bool | None
    claim_below_optimum: bool | None
    decimals: int
    allowed_imbalance: float
    allowed_cost: float
    proof: Proof

    @property
    def feasible(self) -> bool:
        """Whether the dispatch is balanced and breaks no limit, rounding allowed for."""
        return abs(self.imbalance) <= self.allowed_imbalance and not self.violations

    @property
    def sound(self) -> bool:
        """Whether the audit found no fault."""
        return self.feasible and self.claim_matches is not False and not self.claim_below_optimum

    @property
    def gap(self) -> float:
        """How far the cost is above the best known, which `proof` may have proven, $/h."""
        return self.cost - self.proof.cost

    @property
    def verdict(self) -> str:
        """The finding, in plain words."""
        faults = [f"{violation.message}." for violation in self.violations]
        if abs(self.imbalance) > self.allowed_imbalance:
            side = "short of" if self.imbalance < 0 else "above"
            need = "the demand" if self.system.losses is None else "demand plus losses"
            faults.append(f"Generation is {abs(self.imbalance):,.4f} MW {side} {need}.")
        if self.claimed is not None and not self.claim_matches:
            more = "more" if self.cost > self.claimed else "less"
            by = abs(self.cost - self.claimed)
            faults.append(f"The outputs cost {by:,.4f} $/h {more} than is claimed.")
        if self.claim_below_optimum:
            faults.append(
                f"The claim is impossible on this data: no feasible dispatch costs less than "
                f"{self.proof.lower_bound:,.4f} $/h."
            )
        if faults:
            return " ".join(["Not sound.", *faults])
        claim = "" if self.claimed is None else " and gives the claimed cost"
        return f"Sound. The dispatch is feasible{claim}."

    def to_frame(self) -> pd.DataFrame:
        """The figures behind the verdict, as text."""
        rows = {"cost": f"{self.cost:,.4f} $/h"}
        if self.claimed is not None:
            rows["claimed"] = f"{self.claimed:,.4f} $/h (allowed: {self.allowed_cost:,.4f} off)"
        rows["imbalance"] = f"{self.imbalance:z,.4f} MW (allowed: {self.allowed_imbalance:,.4f})"
        rows["rounding"] = f"each output may be {0.5 * 10.0**-self.decimals:.1g} MW off"
        if self.proof.proven:
            rows["optimum"] = f"{self.proof.cost:,.4f} $/h, proven"
            rows["gap"] = f"{self.gap:z,.4f} $/h"
        else:
            rows["optimum"] = f"{self.proof.lower_bound:,.4f} to {self.proof.cost:,.4f} $/h"
            rows["gap"] = f"{self.gap:z,.4f} to {self.gap + self.proof.gap:z,.4f} $/h"
        return pd.DataFrame({self.system.name: rows})

    def describe(self) -> str:
        return self.verdict


def audit(
    system: System,
    power: Any,
    claimed: float | str | None = None,
    *,
    decimals: int | None = None,
    time_limit: float = 10.0,
) -> Audit:
    """Check a dispatch against the limits and the demand, and a claimed cost against both it and
    the optimum.

    Args:
        system: The units and the demand.
        power: The outputs in MW, as numbers or as text: in the units' order, or a mapping or
            Series by unit name.
        claimed: The published cost, $/h.
        decimals: How many decimals the outputs were rounded to. By default, the most that any of
            them shows. Numbers lose their trailing zeros, so if all are whole, two are assumed.
        time_limit: Seconds for finding the optimum.
    """
    check_system(system)
    given = by_name(system.names, power)
    power = numbers("power", given, IpsoError)
    if power.ndim != 1:
        raise IpsoError(f"power must be one dispatch, not an array of shape {power.shape}")
    cost, imbalance = system.cost(power), system.imbalance(power)
    if decimals is None:
        decimals = max(_decimals("power", value) for value in given)
        if decimals == 0 and not any(isinstance(value, str) for value in given):
            decimals = 2
    rounding = 0.5 * 10.0 ** -whole_number("decimals", decimals, 0, 20)
    allowed_imbalance = max(LEAST_IMBALANCE, len(system) * rounding)
    allowed_cost = float(_cost_swing(system, power, rounding).sum()) + 1e-12 * abs(cost)
    claim_rounding = 0.0 if claimed is None else 0.5 * 10.0 ** -_decimals("claimed", claimed)
    allowed_cost += claim_rounding

    proof = certify(system, time_limit=time_limit)
    matches = below = None
    if claimed is not None:
        claimed = float(claimed)
        matches = abs(claimed - cost) <= allowed_cost
        # A dispatch that is short by the imbalance always allowed can truly cost a little less.
        worth = float(_cost_swing(system, power, LEAST_IMBALANCE).max())
        floor = min(proof.lower_bound, max(cost, proof.lower_bound - worth))
        if claimed + claim_rounding < floor:
            below = True
        elif proof.proven or claimed + claim_rounding >= proof.cost:
            below = False
    return Audit(
        system, power, cost, imbalance, _violations(system, power, rounding + 1e-9), claimed,
        matches, below, decimals, allowed_imbalance, allowed_cost, proof,
    )  # fmt: skip


def _decimals(name: str, value: object) -> int:
    """How many decimals a number shows."""
    try:
        number = Decimal(str(value))
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite() or abs(number) > 1e300:
        raise IpsoError(f"{name} must be a finite number, not {value!r}")
    exponent = (number if isinstance(value, str) else number.normalize()).as_tuple().exponent
    return min(max(0, -int(exponent)), 20)


def _cost_swing(system: System, power: Floats, by: float) -> Floats:
    """How much each unit's cost can change when its output moves by up to `by` MW."""
    nearby = power + np.linspace(-by, by, 101)[:, None]
    return np.abs(system.unit_costs(nearby) - system.unit_costs(power)).max(axis=0)


def _violations(system: System, power: Floats, allowed: float) -> list[Violation]:
    """Each limit that an output breaks by more than `allowed` MW."""
    forbidden: dict[str, list[tuple[str, float, float, str]]] = {}
    for name, rows in zip(system.names, system.rows, strict=True):
        pmin, pmax = system.pmin[rows[0]], system.pmax[rows[-1]]
        floor, ceiling = system.ramp_window(rows[0])
        forbidden[name] = [
            ("pmin", -np.inf, pmin, "below its minimum of {1:.10g} MW"),
            ("pmax", pmax, np.inf, "above its maximum of {0:.10g} MW"),
            ("ramp_down", -np.inf, floor, "below the {1:.10g} MW that its ramp limit allows"),
            ("ramp_up", ceiling, np.inf, "above the {0:.10g} MW that its ramp limit allows"),
        ]
        for before, after in pairwise(rows):
            gap = system.pmax[before], system.pmin[after]
            forbidden[name].append(("fuel_gap", *gap, "between fuels, {0:.10g} to {1:.10g} MW"))
    for name, *zone in system.zones:
        words = "inside its prohibited zone of {0:.10g} to {1:.10g} MW"
        forbidden[name].append(("zone", zone[0], zone[1], words))

    found = []
    for name, output in zip(system.names, power.tolist(), strict=True):
        for kind, lower, upper, words in forbidden[name]:
            if lower + allowed < output < upper - allowed:
                nearest = float(lower if output - lower < upper - output else upper)
                message = f"Unit {name} is at {output:.10g} MW, {words.format(lower, upper)}"
                found.append(Violation(name, kind, output, nearest, message))
    return found
