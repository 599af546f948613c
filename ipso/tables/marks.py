"""Marks: text which says that the numbers near it are not plain MW, $/h and radians."""

import re
import unicodedata


def _word(pattern: str) -> str:
    return rf"(?<![a-z])(?:{pattern})(?![a-z])"


_FACTOR = (
    r"10\s*(?:\^|\*\*)|(?<![a-z*])[x×*]\s*(?:10|0?\.0)|(?<![\w.])10?e[-+]?\d|(?<![\w.-])10−\d|"
    r"(?:multipl\w+|divided?|scaled?) (?:\w+ )?by|" + _word("thousands|millions|'?000s")
)
_OTHER_UNIT = _word(r"[kg]wh?|[km][$€£]|cents?|kilowatts?")
_HEAT = _word(r"m{0,2}btu|[kmg]j|[kmg]?cal|heat[ -]?rates?")
_PER_UNIT = _word(r"p\.\s?u\.?|pu|per-unit|(?<=in )per unit|(?<=\()per unit|per unit (?:on|val\w+)")

HEAT, PER_UNIT = re.compile(_HEAT), re.compile(_PER_UNIT)
# In a sentence, "a 10 GW system" is a quantity and no mark. In a header's note, far less will do.
_IN_PROSE = re.compile(rf"{_FACTOR}|{_PER_UNIT}|(?<!\d)(?<!\d )(?:{_OTHER_UNIT}|{_HEAT})")
_IN_NOTE = re.compile(
    rf"{_FACTOR}|{_PER_UNIT}|{_OTHER_UNIT}|{_HEAT}|10|\de[-+]?\d|%|°|"
    + _word(r"w|deg\w*|min|day|yr|year|thousand|million")
)


def folded(text: str) -> str:
    """Text as the patterns expect it: in lower case, with superscripts brought down."""
    return unicodedata.normalize("NFKC", text).casefold()


def marks(text: str, *, prose: bool) -> list[str]:
    """The marks in a sentence, or in the note of a header or label."""
    return (_IN_PROSE if prose else _IN_NOTE).findall(folded(text))
