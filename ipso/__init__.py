"""Economic dispatch with valve points: a particle swarm, a proof of the optimum and an audit.

Six modules are the paper. Read them in this order:

    cost      (1), (2), (5)         what a dispatch costs
    inertia   (7), (9), (10)        the chaotic weight
    repair    (3), (11)             keeping a particle feasible
    steps     (6), (8), (12), (13)  one move
    swarm                           the loop, and `solve`
    study                           many runs

The rest surrounds them. `system` and `settings` hold the input. `proof`, `auditing` and
`baselines` judge the result. `files`, `tables`, `plots` and `cli` face the user. The manual's
Development page has a diagram.
"""

from importlib import import_module
from types import ModuleType

from .auditing import Audit, Violation, audit
from .cases import list_cases, load_case, printed_table
from .cost import Losses
from .errors import (
    InfeasibleDemand,
    InvalidFile,
    InvalidSettings,
    InvalidSystem,
    IpsoError,
    IpsoNote,
)
from .files.read import read_dispatch, read_system
from .files.write import save
from .proof.certify import Proof, certify
from .run import Run
from .settings import Settings
from .study import Study, run_study
from .swarm import solve
from .system import System

__version__ = "0.1.0"

__all__ = [
    "Audit",
    "InfeasibleDemand",
    "InvalidFile",
    "InvalidSettings",
    "InvalidSystem",
    "IpsoError",
    "IpsoNote",
    "Losses",
    "Proof",
    "Run",
    "Settings",
    "Study",
    "System",
    "Violation",
    "audit",
    "certify",
    "list_cases",
    "load_case",
    "printed_table",
    "read_dispatch",
    "read_system",
    "run_study",
    "save",
    "solve",
]


def __getattr__(name: str) -> ModuleType:
    """These modules load on first use, since Matplotlib and SciPy are slow to."""
    if name in ("plots", "baselines", "archive", "estimates"):
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module 'ipso' has no attribute {name!r}")
