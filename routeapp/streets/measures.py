"""Weights, lengths and speeds, in the units and spellings that OSM has them.

Each function gives None for a value that sets no limit: `none`, `default`, `signals` and the like.
"""

import re
from collections.abc import Mapping
from functools import lru_cache

_FOOT_M, _INCH_M, _POUND_T = 0.3048, 0.0254, 0.00045359237


def _units(**spellings: float) -> dict[str, float]:
    """Map each spelling to its unit's size. A keyword lists spellings, parted by underscores."""
    return {word: size for words, size in spellings.items() for word in words.split("_")}


_TONNES = {"": 1.0} | _units(
    t_to_ton_tons_tonne_tonnes_т=1,
    kg_kgs=0.001,
    lb_lbs_pounds=_POUND_T,
    st=2000 * _POUND_T,
    lt=2240 * _POUND_T,
    cwt=112 * _POUND_T,
)
_METRES = (
    {"": 1.0}
    | _units(m_meter_meters_metre_metres_м=1, cm=0.01, mm=0.001)
    | _units(ft_feet_foot=_FOOT_M, in_inch_inches=_INCH_M)
)
_KMH = {"": 1.0, "km/h": 1.0} | _units(kmh_kph=1, mph=1.609344, knots=1.852)
_SPEED_ZONES_KMH = {"walk": 7.0, "living_street": 7.0, "urban": 50.0, "rural": 80.0}

_QUANTITY = re.compile(r"(\d+(?:\.\d+)?|\.\d+)\s*([^\d\s.]*)\.?\s*")
_SPELLINGS = (
    (re.compile(r"''|[\"″”]"), "in"),
    (re.compile(r"['′’]-?"), "ft"),
    (re.compile(r"short tons?"), "st"),
    (re.compile(r"long tons?"), "lt"),
    (re.compile(r"(?<=\d)[, ](?=\d{3}\s*(?:lb|kg|pound))"), ""),
    (re.compile(r","), "."),
    (re.compile(r"^(\d+)m(\d\d)$"), r"\1.\2"),
)


def tonnes(text: str) -> float | None:
    return _least(text, _TONNES)


@lru_cache(maxsize=1024)
def metres(text: str) -> float | None:
    return _least(text, _METRES)


@lru_cache(maxsize=1024)
def count(text: str) -> float | None:
    return _least(text, {"": 1.0})


@lru_cache(maxsize=1024)
def kmh(text: str) -> float | None:
    """Read a speed, which may be an implicit limit such as `DE:urban` or `DE:zone30`."""
    zone = text.strip().lower().rpartition(":")[2].removeprefix("zone")
    return _SPEED_ZONES_KMH.get(zone) or _least(zone, _KMH)


def _least(text: str, units: Mapping[str, float]) -> float | None:
    """Read a value or a list of them, and return the least, which is the strictest."""
    amounts = (_amount(part, units) for part in re.split(r"[;|]", text.lower()))
    return min((amount for amount in amounts if amount), default=None)


def _amount(text: str, units: Mapping[str, float]) -> float | None:
    """Read one value, which may have several parts, as in 12 ft 6 in. None if it is garbled."""
    text = text.strip()
    for spelling, plain in _SPELLINGS:
        text = spelling.sub(plain, text)
    if _QUANTITY.sub("", text):
        return None
    total, last_unit = 0.0, ""
    for number, unit in _QUANTITY.findall(text):
        if unit not in units:
            return None
        # In 12'6 the inch mark is understood.
        inches = not unit and units[last_unit] == _FOOT_M
        total += float(number) * (_INCH_M if inches else units[unit])
        last_unit = unit
    return total
