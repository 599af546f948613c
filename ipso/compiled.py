"""How the kernel is compiled: Numba, no GIL, and no `fastmath`, so the bits never vary."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Words = NDArray[np.uint64]

# Numba notices an edit only in a function's own file, but these files are compiled into their
# callers. Their digest goes into every cache name, so that an edited equation takes effect.
_SHARED = ["compiled", "cost", "streams", "steps", "repair", "baselines/common"]
_SHARED += ["proof/segments", "proof/prices"]
_SOURCE = b"".join((Path(__file__).parent / f"{name}.py").read_bytes() for name in _SHARED)
_DIGEST = hashlib.sha256(_SOURCE).hexdigest()[:8]


def jit(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile `function` on its first call, and keep the machine code for later programs."""
    function.__qualname__ += f"_{_DIGEST}"
    try:
        return numba.njit(function, cache=True, nogil=True, error_model="numpy")
    except RuntimeError:  # no folder can hold the cache: compile in every program
        return numba.njit(function, nogil=True, error_model="numpy")
