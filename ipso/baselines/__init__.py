"""The paper's rivals, and one modern one.

The rivals' own papers were not available: each is re-implemented from an outline, and a result
here says nothing certain about the original program. All start from IPSO's initial positions, use
its cost and repair, take the arguments of `solve`, and price `settings.evaluations` dispatches.
Their own defaults come from `benchmarks/pilot.py`.
"""

from .differential import de
from .evolutionary import ep, fast_ep
from .genetic import ga
from .swarms import mpso, pso_sqp

__all__ = ["de", "ep", "fast_ep", "ga", "mpso", "pso_sqp"]
