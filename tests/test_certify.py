import numpy as np
import pandas as pd
import pytest

import ipso
from benchmarks.scip import scip_solve

from .systems import assert_feasible, plain_cost, plain_unit_cost, random_system


def proven(system, **options):
    proof = ipso.certify(system, **options)
    assert proof.proven and 0 <= proof.gap <= proof.tolerance
    assert_feasible(system, proof.power)
    assert proof.cost == pytest.approx(plain_cost(system, proof.power), abs=1e-8)
    return proof


@pytest.mark.parametrize(
    ("name", "demand", "optimum"),
    [
        ("units3", None, 8234.0717),
        ("units13", None, 17963.8292),
        ("units13", 2520, 24169.9177),
        ("units13_e150", None, 17960.3661),
        ("units13_e150", 2520, 24164.0508),
        ("units40", None, 121412.5355),
        ("units40_park", None, 121403.5355),
        ("units6", None, 15449.8995),
        ("units15", None, 32704.4501),
        ("units10_multifuel", None, 623.8266),
    ],
)
def test_reference_optima(name, demand, optimum):
    assert round(proven(ipso.load_case(name, demand)).cost, 4) == optimum


def test_the_largest_cases(units40):
    assert round(proven(ipso.load_case("units140")).cost, 2) == 1658002.73
    doubled = pd.concat([units40.to_frame()] * 2, ignore_index=True)
    assert round(proven(ipso.System.from_frame(doubled, demand=21_000)).cost, 4) == 242794.7295


def grid_minimum(system):
    """The cheapest point of a dense grid, over all units but the last."""
    points = {2: 100_001, 3: 401}[len(system)]
    axes = np.meshgrid(*np.linspace(system.lower, system.upper, points).T[:-1])
    power = np.stack([*axes, np.zeros_like(axes[0])], axis=-1)
    for _ in range(1 if system.losses is None else 12):
        power[..., -1] -= system.imbalance(power)
    return plain_cost(system, power).min()


@pytest.mark.parametrize("seed", range(120))
def test_against_a_dense_grid(seed):
    extras = {name: seed >> k & 1 for k, name in enumerate(["zones", "ramps", "fuels"], 1)}
    system = random_system(seed, 2 + seed % 2, **extras)
    assert proven(system).lower_bound <= grid_minimum(system) + 1e-9


@pytest.mark.parametrize("seed", range(15))
def test_against_scip(seed):
    system = random_system(1000 + seed, 4 + seed % 3)
    cost, bound = scip_solve(system, time_limit=60)
    assert cost - bound < 0.01
    assert proven(system).cost == pytest.approx(cost, abs=0.02)  # SCIP's feasibility tolerance


@pytest.mark.parametrize("seed", range(40))
def test_the_swarm_never_beats_the_bound(seed):
    extras = dict.fromkeys(["zones", "ramps", "fuels"], seed % 2)
    system = random_system(2000 + seed, 1 + seed % 10, **extras)
    best = ipso.run_study(system, ipso.Settings(iterations=300), runs=6, seed=seed).best
    assert proven(system).lower_bound <= best.cost + 1e-6


@pytest.mark.parametrize("at", ["low", "high"])
@pytest.mark.parametrize("seed", range(8))
def test_demand_at_an_extreme(seed, at):
    system = random_system(seed, 1 + seed, at=at, fuels=seed % 2, zones=seed % 3 == 0)
    edge = system.lower if at == "low" else system.upper
    only = sum(plain_unit_cost(system, name, p) for name, p in zip(system.names, edge, strict=True))
    assert proven(system).cost == pytest.approx(only, abs=1e-4)


@pytest.mark.parametrize("seed", range(24))
def test_with_losses_the_bound_is_valid(seed):
    system = random_system(seed, 2, losses=True, zones=seed % 2)
    if seed % 3 == 0:  # a loss that is not convex
        B = np.array([[0, 1e-4], [1e-4, 0]])
        middle = ipso.certify(system).power
        system = system.replace(losses=(B, [0, 0], 0), demand=middle.sum() - middle @ B @ middle)
    proof = ipso.certify(system)
    assert_feasible(system, proof.power)
    assert proof.lower_bound <= grid_minimum(system) + 1e-6
    assert proof.proven == (proof.gap <= 0.001) and (proof.proven or "losses" in proof.note)


def test_at_the_time_limit_the_pair_is_still_valid(units40):
    proof = ipso.certify(units40, time_limit=0)
    assert not proof.proven and "time limit" in proof.note
    assert proof.lower_bound < 121412.5355 < proof.cost
    assert_feasible(units40, proof.power)


def test_a_tolerance_below_the_rounding_is_not_proven(units3):
    proof = ipso.certify(units3, tolerance=1e-14)
    assert not proof.proven and "rounding" in proof.note and proof.gap < 1e-6


@pytest.mark.parametrize("bad", [{"tolerance": 0}, {"tolerance": np.nan}, {"time_limit": -1}])
def test_bad_arguments(units3, bad):
    with pytest.raises(ipso.InvalidSettings, match=next(iter(bad))):
        ipso.certify(units3, **bad)
