"""Economic dispatch with valve points: a particle swarm, a proof of the optimum and an audit."""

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
    """`ipso.plots` and `ipso.baselines` load on first use: Matplotlib and SciPy are slow to."""
    if name in ("plots", "baselines"):
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module 'ipso' has no attribute {name!r}")
