"""Conditional tags, such as `hgv:conditional=no @ (Mo-Fr 07:00-19:00 AND weight>7.5)`."""

import operator
import re
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from routeapp.streets.access.table import LIMITS, PURPOSES, SEASONS
from routeapp.streets.access.timed_bans import Seasons, Times
from routeapp.streets.access.vehicle import Vehicle
from routeapp.streets.tags import Tags

# A semicolon ends a clause only if another value follows it: mappers leave out the brackets.
_CLAUSE = re.compile(r"([^@]+)@((?:\([^()@]*\)|[^;@]|;(?![^;@]*@))*+);?")
_AND = re.compile(r"\s+and\s+", re.IGNORECASE)
_COMPARISON = re.compile(r"([a-z_:]+)\s*([<>]=?|=)\s*(.+)")
_OPERATORS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_TIME = re.compile(rf"\d|\b(?:mo|tu|we|th|fr|sa|su|ph|sh|{_MONTH})\b|\bsun|day\b|dawn|dusk")
_ALWAYS = re.compile(r"24/7|(?:mo-su\s*)?0?0:00\s*-\s*24:00|mo-su")
_YEAR = re.compile(rf"\b20\d\d(?= {_MONTH}|-\d\d-\d\d)|(?<=[a-z]{{3}} )20\d\d\b")


class Clause(NamedTuple):
    """A value that applies to this truck, at least at some times."""

    value: str
    times: Times = ()
    """When it applies; empty for always."""
    for_deliveries: bool = False
    """It applies only to a truck that has business there."""


def clauses(tags: Tags, key: str, vehicle: Vehicle) -> Iterator[Clause]:
    """Yield the values of `key:conditional` that apply to the truck, from the last, which wins."""
    if (text := tags.get(f"{key}:conditional")) and "@" in text:
        for said, condition in reversed(_CLAUSE.findall(text)):
            if clause := _clause(said.strip().lower(), condition, vehicle):
                yield clause


def _clause(said: str, condition: str, vehicle: Vehicle) -> Clause | None:
    """Read one value and its condition.

    Return None if the condition is about other vehicles, other people or a year that is over.
    """
    times: list[str | Seasons] = []
    for_deliveries = False
    for written in _AND.split(condition.replace("(", " ").replace(")", " ")):
        written = " ".join(written.split()).strip("; ")
        term = written.lower()
        words = [word.strip() for word in re.split("[;,]", term)]
        if comparison := _COMPARISON.fullmatch(term):
            if not _holds(comparison[1], comparison[2], comparison[3], vehicle):
                return None
        elif not PURPOSES.isdisjoint(words):
            for_deliveries = True
        elif all(word in SEASONS for word in words):
            times.append(Seasons(tuple(SEASONS[word] for word in words)))
        elif not _TIME.search(term) or _is_over(term):
            return None
        elif not _ALWAYS.fullmatch(term):
            times.append(written)
    return Clause(said, tuple(times), for_deliveries)


def _holds(name: str, sign: str, amount: str, vehicle: Vehicle) -> bool:
    """Tell whether a comparison such as `weight>7.5` is true of the truck."""
    for limit in LIMITS:
        if name in limit.properties and (threshold := limit.parse(amount)):
            return bool(_OPERATORS[sign](getattr(vehicle, limit.size), threshold))
    return False


def _is_over(term: str) -> bool:
    """Tell whether a condition's last year has passed. A `+` leaves its end open.

    Closures for roadworks stay in the map long after their last day.
    """
    years = [int(year) for year in _YEAR.findall(term)]
    return bool(years) and "+" not in term and max(years) < date.today().year
