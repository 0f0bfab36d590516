"""What a planner has fixed about the week: days by zone, tips' hours, and locked rounds."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, TypeAlias

from routeapp.project.calendar.hours import parse_hours
from routeapp.project.calendar.weekdays import (
    WEEK_DAYS,
    WEEK_NAMES,
    Days,
    WeekName,
    day_as_data,
    days_as_data,
    parse_days,
)
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.fraction import Fraction, as_names
from routeapp.streets.areas import Area
from routeapp.streets.geo import LatLon
from routeapp.words import Message, Quantity
from routeapp.words.message import Argument

ActivityKind: TypeAlias = Literal["pass", "stop", "tipping"]
Occasion: TypeAlias = tuple[WeekName, int]
"""One day of a cycle of weeks: the week, and the weekday."""

_Codes: TypeAlias = dict[tuple[str, ...], str]
"""The code of the message that names a round, by the placeholders that the name needs."""
_NAME_CODES: _Codes = {
    ("truck",): "round-name",
    ("truck", "day"): "round-name-with-day",
    ("truck", "shift"): "round-name-with-shift",
    ("truck", "day", "shift"): "round-name-with-day-and-shift",
}
_OWN_NAME_CODES: _Codes = {
    ("truck",): "round-own-name",
    ("truck", "day"): "round-own-name-with-day",
    ("truck", "shift"): "round-own-name-with-shift",
    ("truck", "day", "shift"): "round-own-name-with-day-and-shift",
}
_TITLE_CODES: _Codes = {
    ("truck",): "round-title",
    ("truck", "day"): "round-title-with-day",
    ("truck", "shift"): "round-title-with-shift",
    ("truck", "day", "shift"): "round-title-with-day-and-shift",
}


class RoundKey(NamedTuple):
    """Which truck makes a round, when, and for which waste."""

    truck: int = 1
    day: int = 1
    week: WeekName = ""
    """'' for every week. 'A' is also week C, and 'B' week D, unless it is `four_weekly`."""
    fraction: str = ""
    shift: int = 1
    """Which of the truck's shifts of that day, from 1."""
    four_weekly: bool = False
    name: str = ""
    """What the town calls it, if it is one of the town's own rounds."""

    @property
    def every_weeks(self) -> int:
        """Return after how many weeks it is made again: 1, 2 or 4."""
        return 1 if not self.week else 4 if self.four_weekly else 2

    @property
    def weeks(self) -> frozenset[int]:
        """Return the indices of the weeks, in a cycle of four, in which it is made."""
        first = WEEK_NAMES.index(self.week) % self.every_weeks if self.week else 0
        return frozenset(range(first, len(WEEK_NAMES), self.every_weeks))

    @property
    def occasion(self) -> Occasion:
        """Return its week and day. The rounds of one occasion share a load that is split."""
        return self.week, self.day

    @property
    def day_as_data(self) -> str:
        """Return such as 'Tuesday, week C of four', always in English, for a coded cell."""
        name = day_as_data(self.day, self.week)
        return f"{name} of four" if self.every_weeks == 4 else name

    @property
    def day_in_words(self) -> Message:
        """Name its day for a reader, such as 'Tuesday' or 'Tuesday, week C of four'."""
        return self._in_its_week(Quantity(self.day, "weekday"))

    def is_made_in(self, week: WeekName) -> bool:
        """Tell whether it is made in a week of the four. '' stands for any."""
        return not week or WEEK_NAMES.index(week) in self.weeks

    def clashes_with(self, other: "RoundKey") -> bool:
        """Tell whether the two would need one truck in one shift."""
        same_slot = (self.truck, self.day, self.shift) == (other.truck, other.day, other.shift)
        return same_slot and not self.weeks.isdisjoint(other.weeks)

    def in_words(self, days: int, shifts: int = 1) -> Message:
        """Name it, such as 'truck 2 on Tuesday, week A, shift 2 (glass)'.

        The day and the shift are named where there are several `days` and `shifts` to tell apart.
        The town's own name leads: 'Mill Lane (truck 2) on Tuesday', or 'round 7 (truck 2)'.
        """
        return self._named(days, shifts)

    def name_in(self, fleet: Fleet, on: "Argument | None" = None) -> Message:
        """Name it inside a sentence, with as much as tells it from the fleet's other rounds.

        `on` takes the place of its weekday, to name rounds that differ in nothing else.
        """
        return self._named(fleet.days, len(fleet.starts_s), on)

    def title_in(self, fleet: Fleet, on: "Argument | None" = None) -> Message:
        """Name it as `name_in` does, but as a title or the start of a sentence: 'Truck 2'."""
        return self._named(fleet.days, len(fleet.starts_s), on, is_title=True)

    def _named(
        self, days: int, shifts: int, on: "Argument | None" = None, is_title: bool = False
    ) -> Message:
        arguments: dict[str, Argument] = {"truck": self.truck}
        if days > 1 or self.day > 1 or self.week:
            arguments["day"] = self._in_its_week(on or Quantity(self.day, "weekday"))
        if shifts > 1 or self.shift > 1:
            arguments["shift"] = self.shift
        if self.name:
            code = _OWN_NAME_CODES[tuple(arguments)]
            name = Message(code, name=self._own_name(is_title), **arguments)
        else:
            codes = _TITLE_CODES if is_title else _NAME_CODES
            name = Message(codes[tuple(arguments)], **arguments)
        if self.fraction:
            return Message("round-with-fraction", round=name, fraction=self.fraction)
        return name

    def _own_name(self, is_title: bool) -> str:
        """Return the town's name. One without a letter would read as a count, so it gets a noun."""
        if any(map(str.isalpha, self.name)):
            return self.name
        return Message("round-number-title" if is_title else "round-number", number=self.name)

    def _in_its_week(self, day: Argument) -> Message:
        """Name a day with this round's week, if the round is not made every week."""
        if not self.week:
            return Message("weekday", day=day)
        code = "weekday-in-week-of-four" if self.four_weekly else "weekday-in-week"
        return Message(code, day=day, week=self.week)


def cycle_of(repeated: Iterable[RoundKey | Fraction]) -> tuple[WeekName, ...]:
    """Return the names of the weeks after which all these repeat; only '' if all are weekly."""
    weeks = max((item.every_weeks for item in repeated), default=1)
    return WEEK_NAMES[:weeks] if weeks > 1 else ("",)


@dataclass(frozen=True)
class DayZone:
    """An area whose streets and points are collected on one day, unless they have their own."""

    name: str
    area: Area
    """In longitude and latitude."""
    day: str
    """As `parse_days` reads it. It may name only the week of a fortnight."""
    takes_turns: bool = True
    """If true, the first fortnightly fraction is collected in the zone's week, and the next in the
    other week. If false, all are collected in the zone's week."""

    def __post_init__(self) -> None:
        parse_days(self.day)


def with_zone_days(zones: Iterable[DayZone], fleet: Fleet) -> Fleet:
    """Return the fleet with the zones' days among its working days.

    A week that runs from Monday is lengthened up to the last of them, unless that is a Sunday.
    """
    days = frozenset(fleet.weekdays).union(*(parse_days(zone.day).weekdays for zone in zones))
    if len(days) == fleet.days:
        return fleet
    if fleet.work_days or WEEK_DAYS in days:
        return replace(fleet, **working_day_fields(days))
    return replace(fleet, days=max(days))


def working_day_fields(weekdays: Collection[int]) -> dict[str, Any]:
    """Return the fields of a fleet that works on these days."""
    is_from_monday = max(weekdays) == len(weekdays)
    named = None if is_from_monday else days_as_data(Days(frozenset(weekdays)))
    return {"days": len(weekdays), "work_days": named}


@dataclass(frozen=True)
class TipTerms:
    """When the tip at one of a project's `tips` is open, and what it takes."""

    location: LatLon
    hours: str = ""
    """As `parse_hours` reads them. Tipping must begin within them."""
    fractions: tuple[str, ...] = ()
    """The names of those that it takes. If there are none, it takes all."""

    def __post_init__(self) -> None:
        parse_hours(self.hours)
        object.__setattr__(self, "fractions", as_names(self.fractions))


class KeptActivity(NamedTuple):
    """A pass, stop or tipping of a kept round, by ids that outlast changes to points and map."""

    kind: ActivityKind
    street: str
    """The id of the street on which the truck collects or arrives, from `from_m` to `to_m`."""
    from_m: float
    to_m: float
    demands: tuple[str, ...] = ()
    """The ids of the streets whose waste it collects."""
    points: tuple[str, ...] = ()
    """The ids of the points that it lifts."""


@dataclass(frozen=True)
class KeptRound:
    """A round as it was once planned."""

    posting: RoundKey
    """The released name of `round_key`."""
    marks: tuple[KeptActivity, ...]
    """The stored name of `activities`."""

    @property
    def round_key(self) -> RoundKey:
        return self.posting

    @property
    def activities(self) -> tuple[KeptActivity, ...]:
        """Return its passes, stops and tippings, in driving order."""
        return self.marks
