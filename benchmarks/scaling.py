"""How a full run's time and memory grow with the number of units."""

import time
import tracemalloc

import numpy as np

import ipso

from .common import distinct_units


def main() -> None:
    systems = [distinct_units(copies) for copies in (1, 10, 100)]
    ipso.solve(systems[0])
    seconds = np.empty((5, len(systems)))
    for row, column in np.ndindex(seconds.shape):
        started = time.process_time()
        ipso.solve(systems[column], seed=row)
        seconds[row, column] = time.process_time() - started

    print("| units | CPU, s | ms a unit | memory, MB | kB a unit |\n" + "|---" * 5 + "|")
    for system, own in zip(systems, np.median(seconds, axis=0), strict=True):
        tracemalloc.start()  # it sees the arrays of NumPy and of Numba
        ipso.solve(system, seed=1)
        peak, n = tracemalloc.get_traced_memory()[1], len(system)
        tracemalloc.stop()
        print(
            f"| {n:,} | {own:.3f} | {1e3 * own / n:.2f} | {peak / 1e6:.2f} | {peak / 1e3 / n:.1f} |"
        )


if __name__ == "__main__":
    main()
