"""Which kernel runs a notebook."""

import os
import sys
from pathlib import Path


def use_this_environment() -> None:
    """Make the kernel "python3" this environment's, even if the user has installed another."""
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
