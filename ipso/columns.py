"""Find the columns of a table of units."""

from typing import Any

import pandas as pd

from .errors import InvalidSystem


def unit_columns(frame: pd.DataFrame) -> dict[str, Any]:
    """The arguments of `System` that a table holds."""
    if frame.index.name == "unit":
        frame = frame.reset_index()
    for name in "a", "b", "c", "pmin", "pmax":
        if name not in frame:
            raise InvalidSystem(f"the table has no column {name}")
    return {name: frame[name] for name in frame}
