"""What each kind of table calls its columns."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from .marks import folded, marks


class Layout(NamedTuple):
    """A kind of table. `names` maps each column to its headers, the most telling first."""

    what: str
    names: dict[str, str]
    expected: str
    least: int  # how many known columns mark a row as the header
    example: str  # of `columns`
    ragged: bool = False  # whether rows may differ in length


_UNIT = (
    "unit generator gen unitname generatorname name unitid genid generatorid unitno unitnumber "
    "genno generatorno units generators plant id no i"
)


def _limit(short: str, long: str) -> str:
    forms = "p{0} pg{0} pi{0} p{0}i {0} {0}p {0}mw {0}output {0}power {0}generation {0}capacity"
    return f"{forms.format(short)} {forms.format(long)}"


UNITS = Layout(
    "units",
    {
        "unit": _UNIT,
        "fuel": "fuel fueltype",
        **{name: f"{name} {name}i" for name in "abcdef"},
        "c0": "c0 c0i",
        "c1": "c1 c1i",
        "c2": "c2 c2i",
        "c3": "c3 c3i",
        "fixed": "fixedcost noloadcost",
        "linear": "linearcost marginalcost variablecost",
        "quadratic": "quadraticcost",
        "price": "",  # of the fuel. Only `columns` names it, since it multiplies the whole cost.
        "zones": "zones zone prohibitedzones prohibitedzone prohibitedoperatingzones poz pozs",
        "pmin": _limit("min", "minimum") + " lowerlimit",
        "pmax": _limit("max", "maximum") + " upperlimit",
        "p0": "p0 pi0 p0i pinitial initialoutput",
        "ramp_up": "rampup ur uri ru upramp rampuplimit rampuprate",
        "ramp_down": "rampdown dr dri rd downramp rampdownlimit rampdownrate",
    },
    "one row per unit under a header such as: unit, a, b, c, e, f, pmin, pmax",
    3,
    "a,b,c,pmin,pmax",
)
DISPATCH = Layout(
    "outputs",
    {"unit": _UNIT, "power": "power output generation dispatch p pg pi pgi poweroutput mw"},
    "one row per unit under the header: unit, power",
    1,
    "unit,power",
)
ZONES = Layout(
    "zones",
    {
        "unit": _UNIT,
        "lower": "lower low from start lowerbound lowerlimit min",
        "upper": "upper high to end upperbound upperlimit max",
        "zones": UNITS.names["zones"],
    },
    "one row per zone under the header: unit, lower, upper",
    2,
    "unit,lower,upper",
    ragged=True,
)
LOSSES = Layout(
    "losses",
    {"term": "term"},
    "a bare square matrix B, or rows labelled B (one a unit), B0 and B00",
    1,
    "",
    ragged=True,
)

_MEASURE = r"[$€£]|(?<![a-z])(?:[kmg]wh?|p\.u\.?|pu|usd|eur|rad|deg)(?![a-z])"
_NOTE = re.compile(rf"[(\[]|(?<=[\s_,/])(?:in\s+)?(?:{_MEASURE})")


def split(header: object) -> tuple[str, str]:
    """A header's bare name and its note: "P min (MW)" gives "pmin" and "(mw)"."""
    text = folded(str(header)).strip()
    text = re.sub(r"^\$(.+)\$$", r"\1", text).replace("(i)", "i")  # typeset, as in $a_i$
    note = _NOTE.search(text, 1)
    cut = note.start() if note else len(text)
    return re.sub(r"[\W_]", "", text[:cut]), text[cut:]


def is_measure(cell: str) -> bool:
    """Whether a cell is a unit of measure, such as "MW" or "($/h)", and not a number."""
    cell = cell.casefold()
    return bool(re.search(_MEASURE, cell)) and not re.match(r"[-+$€£\s]*[\d.,]+(?![\d/])", cell)


def is_rescaled(note: str) -> bool:
    """Whether a header's note says that its numbers are not in plain MW, $/h and radians."""
    return bool(marks(note, prose=False))


def known_columns(cells: Sequence[Any], layout: Layout) -> dict[str, list[int]]:
    """The columns of `layout` that a row names, each with its places, the most telling first."""
    bare = [split(cell)[0] for cell in cells]
    found = {
        name: [k for header in headers.split() for k, own in enumerate(bare) if own == header]
        for name, headers in layout.names.items()
    }
    return {name: list(dict.fromkeys(places)) for name, places in found.items() if places}
