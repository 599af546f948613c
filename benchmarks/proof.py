"""`certify` beside two models on SCIP, all asked for a gap of 0.001 $/h; then on 1,000 units."""

import ipso

from .common import distinct_units, lossy_13_units, measure
from .scip import GAP, milp_solve, scip_solve

LIMIT = 60.0  # seconds


def certify(system: ipso.System, tolerance: float) -> tuple[float, float]:
    proof = ipso.certify(system, tolerance=tolerance, time_limit=LIMIT)
    return proof.cost, proof.lower_bound


def main() -> None:
    small = ipso.load_case("units3")
    certify(small, 0.001)
    systems = {name: ipso.load_case(name) for name in ("units3", "units13", "units40", "units5")}
    systems["13 units with losses"] = lossy_13_units()
    print("| system | certify, s | piecewise-linear, s | ratio | sines, s | ratio |")
    print("|---" * 6 + "|")
    for name, system in systems.items():
        rounds = [measure(certify, (system, GAP), (system, GAP)) for _ in range(5)]
        ours = sorted(rounds)[2]
        assert ours.result[0] - ours.result[1] <= GAP
        row = [name, f"{ours.seconds:.4f}"]
        for peer in milp_solve, scip_solve:
            theirs = measure(peer, (small, LIMIT), (system, LIMIT))
            cost, bound = theirs.result
            assert bound <= ours.result[0] + 0.01 and ours.result[1] <= cost + 0.01
            left = f", gap {cost - bound:.3g}" if cost - bound > 1.01 * GAP else ""
            row += [f"{theirs.seconds:.2f}{left}", f"{theirs.seconds / ours.seconds:,.0f}"]
        print(f"| {' | '.join(row)} |", flush=True)

    print("\n| 1,000 units, to a gap of | CPU, s | peak memory, MB |\n|---|---|---|")
    system = distinct_units(25)
    for words, tolerance in ("0.001 %", 1e-5 * certify(system, 1e9)[1]), ("0.001 $/h", 0.001):
        ours = measure(certify, (small, 0.001), (system, tolerance))
        assert ours.result[0] - ours.result[1] <= tolerance
        print(f"| {words} | {ours.seconds:.2f} | {ours.peak:.0f} |")


if __name__ == "__main__":
    main()
