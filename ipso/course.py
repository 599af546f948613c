"""Personal systems for the coursework."""

import random

from .errors import IpsoError, whole_number
from .system import System


def personal_system(student_id: str | int, units: int = 6) -> System:
    """A system and demand that depend only on the ID. Case and outer spaces are ignored."""
    key = str(student_id).strip().casefold()
    if not key:
        raise IpsoError("the student ID is empty")
    rng = random.Random(key)  # Python promises this sequence for all its future versions

    def draw(low: float, high: float, decimals: int) -> list[float]:
        return [round(low + (high - low) * rng.random(), decimals) for _ in range(units)]

    whole_number("units", units, 1)
    pmin = draw(40, 150, 0)
    pmax = [low + span for low, span in zip(pmin, draw(120, 400, 0), strict=True)]
    demand = round(sum(pmin) + (0.35 + 0.4 * rng.random()) * (sum(pmax) - sum(pmin)))
    return System(
        a=draw(80, 600, 0), b=draw(7, 9.5, 2), c=draw(0.001, 0.006, 5), e=draw(100, 300, 0),
        f=draw(0.03, 0.08, 4), pmin=pmin, pmax=pmax, demand=demand, name=key,
    )  # fmt: skip
