"""Economic dispatch with valve points: a particle swarm, a proof of the optimum and an audit."""

from .auditing import Audit, Violation, audit
from .cases import list_cases, load_case, printed_table
from .cost import Losses
from .errors import InfeasibleDemand, InvalidFile, InvalidSettings, InvalidSystem, IpsoError
from .proof.certify import Proof, certify
from .run import Run
from .settings import Settings
from .study import Study, run_study
from .swarm import solve
from .system import System

__version__ = "0.1.0"

__all__ = [
    "InfeasibleDemand",
    "InvalidFile",
    "InvalidSettings",
    "InvalidSystem",
    "IpsoError",
    "Losses",
    "Run",
    "Settings",
    "Study",
    "System",
    "list_cases",
    "load_case",
    "printed_table",
    "run_study",
    "solve",
]
