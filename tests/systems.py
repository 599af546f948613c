"""Random systems, and a plain cost and feasibility check that share no code with the package."""

from pathlib import Path

import numpy as np

import ipso

ROOT = Path(__file__).parents[1]
DATA = ROOT / "data"
INPUTS = ROOT / "tests" / "inputs"


def random_system(seed, units, *, zones=False, ramps=False, fuels=False, losses=False, at=None):
    """Awkward units of every kind, with a demand that they can meet. `at` is "low" or "high"."""
    rng = np.random.default_rng(seed)
    rows, forbidden, point = [], [], []
    for unit in range(1, units + 1):
        if rows and not (fuels or zones or ramps) and rng.random() < 0.25:  # a twin
            rows.append(rows[-1] | {"unit": unit, "a": rng.uniform(0, 500)})
            point.append(point[-1])
            continue
        pmin = round(rng.uniform(0, 100), 1)
        pmax = pmin + (0 if rng.random() < 0.12 else round(rng.uniform(20, 200), 1))
        point.append(rng.uniform(pmin, pmax))
        edges = [pmin, *np.sort(rng.uniform(pmin, pmax, rng.integers(3) if fuels else 0)), pmax]
        ramp = {"p0": point[-1], "ramp_up": rng.uniform(0, 150), "ramp_down": rng.uniform(0, 150)}
        for fuel in range(len(edges) - 1):
            row = {
                "unit": unit,
                "a": rng.uniform(0, 500),
                "b": rng.uniform(-2, 12),
                "c": rng.choice([0, -0.004, 0.002, 0.02, 0.5]),
                "e": rng.choice([0, 0.5, 5, -100, 200]),
                "f": rng.choice([0, -0.08, 0.04, 0.1]),
                "pmin": edges[fuel],
                "pmax": edges[fuel + 1],
            }
            rows.append(row | ({"fuel": fuel} if fuels else {}) | (ramp if ramps else {}))
        for lower in rng.uniform(pmin - 20, pmax, 3 if zones else 0):
            upper = lower + rng.uniform(1, 120)
            if not lower < point[-1] < upper:
                forbidden.append((unit, lower, upper))
    point, terms, loss = np.array(point), None, 0
    if losses:
        root = rng.normal(0, 0.005, (units, units))
        terms = root @ root.T / units, rng.uniform(-0.01, 0.01, units), rng.uniform(0, 1)
        loss = point @ terms[0] @ point + terms[1] @ point + terms[2]
    columns = {name: [row[name] for row in rows] for name in rows[0]}
    system = ipso.System(**columns, zones=forbidden, losses=terms, demand=point.sum() - loss)
    if at:
        edge = system.lower if at == "low" else system.upper
        system = system.replace(demand=edge.sum() - system.loss(edge))
    return system


def plain_unit_cost(s, name, power):
    """Equation (5) by NumPy's sine; infinite where the unit may not run."""
    cost = np.full(np.shape(power), np.inf)
    for r in (r for r, unit in enumerate(s.unit) if unit == name):
        own = s.a[r] + s.b[r] * power + s.c[r] * power**2
        own = own + np.abs(s.e[r] * np.sin(s.f[r] * (s.pmin[r] - power)))
        allowed = (s.pmin[r] <= power) & (power <= s.pmax[r])
        if s.p0 is not None:
            allowed &= (s.p0[r] - s.ramp_down[r] <= power) & (power <= s.p0[r] + s.ramp_up[r])
        cost = np.where(allowed, np.minimum(cost, own), cost)
    for unit, lower, upper in s.zones:
        if unit == name:
            cost = np.where((lower < power) & (power < upper), np.inf, cost)
    return cost


def plain_cost(system, power):
    return sum(plain_unit_cost(system, name, power[..., i]) for i, name in enumerate(system.names))


def assert_feasible(system, power):
    assert np.isfinite(plain_cost(system, power)).all(), "an output is not allowed"
    loss = 0
    if system.losses is not None:
        B, B0, B00 = system.losses
        loss = ((power @ B) * power).sum(axis=-1) + power @ B0 + B00
    assert np.abs(power.sum(axis=-1) - loss - system.demand).max() <= 1e-6
