"""Which environment runs the notebooks."""

import os
import sysconfig


def use_this_environment() -> None:
    """Act as if this environment were activated.

    The kernel "python3" must be this one's, even if the user has installed another, and nbgrader
    looks for its helper programs on the PATH.
    """
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"
    scripts, path = sysconfig.get_path("scripts"), os.environ.get("PATH", "")
    if not path.startswith(scripts + os.pathsep):
        os.environ["PATH"] = scripts + os.pathsep + path
