"""What the book's notebooks share: their look, and their tables and figures as files."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from cycler import cycler
from matplotlib.animation import Animation
from matplotlib.figure import Figure

from .errors import InvalidFile
from .plots import COLOURS

STYLE: dict[Any, Any] = {
    "figure.figsize": (7, 3.8),
    "figure.dpi": 110,
    "figure.constrained_layout.use": True,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 8),
    "axes.titlesize": "medium",
    "legend.frameon": False,
}


class Chapter:
    """Sets a notebook's style, and shows and saves its results in `folder`."""

    def __init__(self, folder: str = "results") -> None:
        self.folder = Path(folder)
        self.folder.mkdir(parents=True, exist_ok=True)
        plt.rcParams.update(STYLE)
        # Nothing is cut short, since nbval cannot see a change in a row that is not shown.
        for option in "max_rows", "max_columns", "max_colwidth":
            pd.set_option(f"display.{option}", None)
        pd.set_option("display.width", 200)

    def save(self, frame: pd.DataFrame, name: str) -> None:
        """Save a table as CSV."""
        frame.to_csv(self.folder / f"{name}.csv", float_format="%.10g", lineterminator="\n")

    def load(self, name: str) -> pd.DataFrame:
        """A table that an earlier chapter saved."""
        path = self.folder / f"{name}.csv"
        if not path.exists():
            raise InvalidFile(f"{path} is missing: run the earlier chapters into this folder first")
        return pd.read_csv(path, index_col=0)

    def table(
        self, frame: pd.DataFrame, name: str, formats: str | Mapping[str, str] = ",.2f"
    ) -> pd.DataFrame:
        """Save a table, and return it to be shown, with one number format or one per column."""
        self.save(frame, name)

        def text(value: Any, column: str) -> str:
            own = formats if isinstance(formats, str) else formats.get(column, ",.0f")
            return "" if pd.isna(value) else value if isinstance(value, str) else f"{value:z{own}}"

        shown = {column: [text(value, column) for value in frame[column]] for column in frame}
        return pd.DataFrame(shown, index=frame.index)

    def figure(self, figure: Figure, name: str) -> None:
        """Save a figure as PNG, and show it."""
        figure.savefig(self.folder / f"{name}.png", dpi=200)
        plt.show()


def player(animation: Animation, name: str) -> str:
    """An animation as HTML that asks nothing of the network and is the same in every build."""
    html = animation.to_jshtml(fps=3, default_mode="once")
    html = re.sub(r"<link[^>]*>", "", html)  # the buttons' icon font; they have titles instead
    html = re.sub(r'(<button title="([^"]*)"[^>]*>)\s*<i[^>]*>\s*</i>', r"\1\2", html)
    html = html.replace("<img ", f'<img alt="{name}" style="max-width: 100%" ')
    html = html.replace("width: 375px", "max-width: 375px; width: 100%")
    html = html.replace("width: 36px", "margin: 2px")
    return re.sub(r"(?<=[a-z_])[0-9a-f]{32}\b", "0", html)
