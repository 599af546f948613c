"""The package's own sine, random numbers and weights, against NumPy's."""

import numpy as np
import pytest

import ipso
from ipso import inertia, streams
from ipso.cost import abs_sin_pi

from .systems import plain_cost, random_system


def test_sine():
    turns = np.append(np.random.default_rng(0).uniform(-4, 4, 20_000), [0, 0.5, 1, -1e-20, -3])
    ours = np.array([abs_sin_pi(t) for t in turns])
    assert np.abs(ours - np.abs(np.sin(np.pi * turns))).max() < 1e-14
    assert abs_sin_pi(7.0) == 0


def test_every_lane_is_numpys_sfc64():
    state = streams.new_streams(5, 11)
    expected = []
    for lane in state.T:
        generator = np.random.SFC64()
        generator.state = generator.state | {"state": {"state": lane.copy()}}
        expected.append(generator.random_raw(9))
    words = np.empty((8, 11), np.uint64)
    streams.fill_words(state, words)
    assert (np.array(expected)[:, :8] == words.T).all()
    assert streams.next_word(state, 3) == expected[3][8]


@pytest.mark.parametrize("seed", range(10))
def test_cost_is_equation_5(seed):
    system = random_system(seed, 6, fuels=True)
    power = np.random.default_rng(seed).uniform(system.lower, system.upper, (4, 5, 6))
    assert np.allclose(system.cost(power), plain_cost(system, power), rtol=0, atol=1e-9)
    assert np.allclose(system.unit_costs(power).sum(axis=-1), system.cost(power))
    assert system.cost(power[1, 2]) == system.cost(power)[1, 2]


def test_where_two_fuels_meet_the_cheaper_is_burnt():
    system = ipso.System(
        unit=[1, 1], fuel=["gas", "oil"], a=[0, 0], b=[3, 2], c=[0, 0], pmin=[0, 10], pmax=[10, 20],
        demand=10,
    )  # fmt: skip
    assert system.cost([[-1], [9], [10], [25]]).tolist() == [-3, 27, 20, 50]


def test_weights():
    def weights(name):
        return inertia.weights(ipso.Settings(iterations=5, f0=0.1, inertia=name), seed=1)

    linear = np.array([0.8, 0.7, 0.6, 0.5, 0.4])
    assert np.allclose(weights("linear"), linear)
    assert np.allclose(weights("half"), linear / 2)
    assert np.allclose(weights("chaotic")[:2], [0.8 * 0.36, 0.7 * 0.9216])
    assert np.allclose(np.sort(weights("shuffled") / linear), np.sort(weights("chaotic") / linear))
    assert not np.allclose(weights("shuffled"), weights("chaotic"))
    assert ((weights("noise") > 0) & (weights("noise") < linear)).all()
    assert weights(0.7).tolist() == [0.7] * 5
    assert weights(lambda k, last: k / last).tolist() == [0.2, 0.4, 0.6, 0.8, 1]
    assert weights(linear).tolist() == linear.tolist()


def test_the_logistic_map_never_sticks():
    weights = inertia.weights(ipso.Settings(f0=0.5 + 1e-9), seed=1)
    assert weights.min() > 0 and 0.3 < weights.mean() < 0.35
