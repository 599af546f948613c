"""Choose each rival's own setting: the lowest mean cost of a few full runs on 40 units.

The pilot's seed is one that the book does not use.
"""

from collections.abc import Callable
from functools import partial

import ipso
from ipso import baselines

SEED, RUNS = 999, 10
GRIDS: list[tuple[Callable[..., ipso.Run], str, list[float]]] = [
    (baselines.ga, "mutation", [0.002, 0.005, 0.01, 0.02, 0.05, 0.1]),
    (baselines.ep, "scale", [0.005, 0.01, 0.02, 0.05, 0.1, 0.2]),
    (baselines.fast_ep, "scale", [0.0002, 0.0005, 0.001, 0.002, 0.005, 0.01]),
    (baselines.mpso, "shrink", [0.002, 0.005, 0.01, 0.02, 0.05, 0.1]),
    (baselines.pso_sqp, "every", [1, 10, 100]),
]


def main() -> None:
    system = ipso.load_case("units40")
    for method, name, values in GRIDS:
        means = {}
        for value in values:
            chosen = partial(method, **{name: value})
            means[value] = ipso.run_study(system, runs=RUNS, seed=SEED, method=chosen).costs.mean()
        tried = ", ".join(f"{value}: {mean:,.0f}" for value, mean in means.items())
        print(f"{method.__name__}: {name} = {min(means, key=means.__getitem__)}  ({tried})")


if __name__ == "__main__":
    main()
