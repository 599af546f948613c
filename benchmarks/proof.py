"""`certify` beside SCIP, both asked for a gap of 0.001 $/h; then on 1,000 distinct units."""

import ipso

from .common import distinct_units, measure
from .scip import scip_solve

LIMIT = 60.0  # seconds


def certify(system: ipso.System, tolerance: float) -> tuple[float, float]:
    proof = ipso.certify(system, tolerance=tolerance, time_limit=LIMIT)
    return proof.cost, proof.lower_bound


def main() -> None:
    small = ipso.load_case("units3")
    certify(small, 0.001)
    print("| system | certify, s | its gap, $/h | SCIP, s | its gap, $/h | ratio |")
    print("|---" * 6 + "|")
    for name in "units3", "units13", "units40":
        ours = measure(certify, (small, 0.001), (ipso.load_case(name), 0.001))
        scip = measure(scip_solve, (small, LIMIT), (ipso.load_case(name), LIMIT))
        row = [f"{m.seconds:.3f} | {m.result[0] - m.result[1]:.4f}" for m in (ours, scip)]
        print(f"| {name} | {' | '.join(row)} | {scip.seconds / ours.seconds:,.0f} |")

    print("\n| 1,000 units, to a gap of | CPU, s | peak memory, MB |\n|---|---|---|")
    system = distinct_units(25)
    for words, tolerance in ("0.001 %", 1e-5 * certify(system, 1e9)[1]), ("0.001 $/h", 0.001):
        ours = measure(certify, (small, 0.001), (system, tolerance))
        assert ours.result[0] - ours.result[1] <= tolerance
        print(f"| {words} | {ours.seconds:.2f} | {ours.peak:.0f} |")


if __name__ == "__main__":
    main()
