"""The checks that a `System` passes when it is made. Each refusal names its cause."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from ..core.compiled import Floats
from ..core.errors import InvalidSystem, IpsoError, finite_number
from ..core.limits import MAX_CAPACITY, MAX_UNITS, MAX_VALVE_POINTS
from ..cost import Losses
from .names import in_order, label

COLUMNS = ("a", "b", "c", "e", "f", "pmin", "pmax")
RAMPS = ("p0", "ramp_up", "ramp_down")


def numbers(name: str, given: Any, error: type[IpsoError] = InvalidSystem) -> Floats:
    """A fresh array of floats."""
    try:
        if np.asarray(given).dtype.kind in "cmM":  # NumPy would convert these without a word
            raise TypeError("complex numbers and dates are not accepted")
        return np.array(given, dtype=float, order="C")
    except (TypeError, ValueError, OverflowError) as cause:
        raise error(f"{name} must hold plain numbers: {cause}") from None


def columns(given: Mapping[str, Any]) -> dict[str, Any]:
    """The table of units as arrays of one length, with the defaults filled in."""
    out: dict[str, Any] = {
        name: numbers(name, given[name])
        for name in (*COLUMNS, *RAMPS)
        if given[name] is not None or name not in ("e", "f", *RAMPS)
    }
    for name in "unit", "fuel":
        if given[name] is not None:
            out[name] = np.array(given[name], dtype=object)
    for name, column in out.items():
        if column.ndim != 1:
            raise InvalidSystem(f"{name} must be a list with one value per unit")
        if len(column) != len(out["a"]):
            raise InvalidSystem(
                f"mismatched lengths: {name} has {len(column)} values, a has {len(out['a'])}"
            )
    size = len(out["a"])
    if size == 0:
        raise InvalidSystem("the system has no units")
    if ("e" in out) != ("f" in out):
        raise InvalidSystem("a ripple needs both e and f: give both, or neither")
    if ("p0" in out) != ("ramp_up" in out or "ramp_down" in out):
        raise InvalidSystem("ramp limits need p0, the present output, and ramp_up or ramp_down")
    for name in "e", "f":
        out.setdefault(name, np.zeros(size))
    for name in RAMPS if "p0" in out else ():
        out.setdefault(name, np.full(size, np.inf))
    out["unit"] = tuple(map(label, out.get("unit", range(1, size + 1))))
    if "fuel" in out:
        out["fuel"] = tuple(map(label, out["fuel"]))
    return out


def rows_by_unit(
    unit: tuple[str, ...], fuel: tuple[str, ...] | None, pmin: Floats, pmax: Floats
) -> dict[str, tuple[int, ...]]:
    """Each unit's rows, by rising output."""
    rows: dict[str, list[int]] = {}
    for row, name in enumerate(unit):
        if not name:
            raise InvalidSystem(f"the unit in row {row + 1} has no name")
        if any(letter < " " for letter in name):
            raise InvalidSystem(f"the unit name {name!r} holds a control character")
        if name in rows and fuel is None:
            raise InvalidSystem(
                f"unit {name} appears twice. Rename one, or add a fuel column if the rows are "
                "output ranges of one unit"
            )
        rows.setdefault(name, []).append(row)
    if len(rows) > MAX_UNITS:
        raise InvalidSystem(f"{len(rows):,} units are above the limit of {MAX_UNITS:,}")
    return {
        name: tuple(sorted(own, key=lambda row: (pmin[row], pmax[row])))
        for name, own in rows.items()
    }


def values(table: Mapping[str, Any], units: Mapping[str, tuple[int, ...]]) -> None:
    """Refuse numbers that no unit can have. `units` gives each one's rows of the `table`."""
    pmin, pmax = table["pmin"], table["pmax"]

    def refuse(bad: Any, message: str) -> None:
        if np.any(bad):
            row = int(np.argmax(bad))
            own = {name: column[row] for name, column in present.items()}
            raise InvalidSystem(f"unit {table['unit'][row]}: " + message.format(**own))

    present = {name: table[name] for name in (*COLUMNS, *RAMPS) if name in table}
    for name, column in present.items():
        refuse(np.isnan(column), f"{name} is NaN, not a number")
        if name.startswith("ramp"):  # infinity means no limit
            refuse(column < 0, f"{name} is {{{name}:g}} MW, and must not be negative")
        else:
            refuse(np.abs(column) > 1e100, f"{name} is {{{name}:g}}, too large to compute with")
    refuse(pmin > pmax, "reversed limits: pmin {pmin:g} MW is above pmax {pmax:g} MW")

    owner = np.empty(len(pmin), int)
    for i, (unit, rows) in enumerate(units.items()):
        owner[list(rows)] = i
        for before, row in pairwise(rows):
            if pmin[row] < pmax[before]:
                raise InvalidSystem(
                    f"unit {unit}: its fuel ranges overlap. If two units share this name, "
                    "rename one"
                )
            for name in RAMPS:
                if name in present and present[name][row] != present[name][before]:
                    raise InvalidSystem(f"unit {unit}: its rows differ in {name}")
    arches = np.where(table["e"] != 0, np.abs(table["f"]) * (pmax - pmin) / np.pi, 0)
    refuse(
        np.bincount(owner, arches)[owner] > MAX_VALVE_POINTS,
        f"f = {{f:g}} gives more valve points than the limit of {MAX_VALVE_POINTS:,}",
    )
    capacity = sum(max(-pmin[rows[0]], pmax[rows[-1]]) for rows in units.values())
    if capacity > MAX_CAPACITY:
        raise InvalidSystem(
            f"the capacity of {capacity:.3g} MW is above the limit of {MAX_CAPACITY:,.0f} MW; "
            "are pmin and pmax in MW?"
        )


def zones(given: Iterable[Any] | None, names: tuple[str, ...]) -> tuple[Any, ...]:
    """Prohibited zones as triples (unit, lower, upper)."""
    try:
        triples = [(label(u), lower, upper) for u, lower, upper in (() if given is None else given)]
    except (TypeError, ValueError):
        raise InvalidSystem("zones must be a list of triples (unit, lower, upper)") from None
    known, out = set(names), []
    for unit, lower, upper in triples:
        if unit not in known:
            raise InvalidSystem(f"a zone names unit {unit!r}, which the system does not have")
        lower, upper = (
            finite_number(f"a zone edge of unit {unit}", edge, InvalidSystem)
            for edge in (lower, upper)
        )
        if lower >= upper:
            raise InvalidSystem(f"unit {unit}: zone ({lower:g}, {upper:g}) is reversed or empty")
        out.append((unit, lower, upper))
    return tuple(out)


def losses(given: Any, units: int) -> Losses | None:
    """Loss coefficients of the right shapes."""
    if given is None:
        return None
    if not isinstance(given, tuple | list) or len(given) != 3:
        raise InvalidSystem("losses must be the three terms (B, B0, B00)")
    shapes = {"B": (units, units), "B0": (units,), "B00": ()}
    terms = [numbers(name, term) for name, term in zip(shapes, given, strict=True)]
    for (name, shape), term in zip(shapes.items(), terms, strict=True):
        if term.shape != shape:
            raise InvalidSystem(
                f"losses: {name} has shape {term.shape}, but {units} units need {shape}"
            )
        if not np.isfinite(term).all():
            raise InvalidSystem(f"losses: {name} holds NaN or infinity")
    return Losses(terms[0], terms[1], float(terms[2]))


def by_name(names: tuple[str, ...], power: Any) -> Any:
    """Outputs that carry the units' names, put in the units' order. Others are left alone."""
    if isinstance(power, pd.DataFrame):
        if "power" in power:
            power = power.set_index("unit")["power"] if "unit" in power else power["power"]
        elif set(map(label, power)) == set(names):  # a batch, with a column for each unit
            return power.iloc[:, in_order(names, power, "power")]
    if isinstance(power, pd.Series) and list(power.index) == list(range(len(power))):
        return list(power)  # pandas' default index names no unit
    if isinstance(power, Mapping | pd.Series):
        pairs = list(power.items())
        return [pairs[k][1] for k in in_order(names, [name for name, _ in pairs], "power")]
    return power
