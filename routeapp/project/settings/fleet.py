"""What a planner can set about the trucks and their week. Each class checks its own values."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from routeapp.errors import InputError
from routeapp.intake.plain_text import without_accents
from routeapp.project.calendar.frequencies import DAILY
from routeapp.project.calendar.hours import DAY_S, Period, parse_period, parse_time
from routeapp.project.calendar.weekdays import WEEK_DAYS, parse_work_days
from routeapp.project.settings.checks import require_range, require_whole

USUAL_COMPACTNESS = 0.5
"""Of a project that is begun in the window or on the command line."""
USUAL_START = "07:00"
"""Where hours or a break call for a clock, and no start is set."""
MOST_TRUCKS = 10_000
MOST_SHIFTS = 3
_USUAL_BREAK_WINDOW = Period(3 * 3600, 5 * 3600)
_SHORTEST_BREAK_WINDOW_S = 900
_LATEST_BREAK_S = 16 * 3600
_TRUCK = re.compile(r"(?:truck|no\.?|#)?\s*(\d{1,5})(?:[.,]0+)?")


def fraction_key(name: str) -> str:
    """What two spellings of one fraction's name have in common."""
    return " ".join(without_accents(name).replace("_", " ").split()).removesuffix(".")


def parse_truck(text: str) -> int:
    """The number in such as '2' or 'Truck 2'. Raises `InputError` for anything else."""
    _, first, last = FLEET_RANGES["trucks"]
    found = _TRUCK.fullmatch(text.strip().lower())
    if not (found and first <= int(found[1]) <= last):
        raise InputError(f"'{text}' is not a truck's number. They count from 1.")
    return int(found[1])


@dataclass(frozen=True)
class TruckType:
    """Some trucks that are alike. A figure that is None is that of the project's own truck."""

    name: str
    count: int = 1
    capacity_kg: float | None = None
    capacity_m3: float | None = None
    """Of waste as it is in the bins: the body's volume times its compaction."""
    weight_t: float | None = None
    height_m: float | None = None
    width_m: float | None = None
    length_m: float | None = None
    axle_load_t: float | None = None
    shift_h: float | None = None
    day_cost: float | None = None
    """In any currency, like the next: for each day on which one of them goes out."""
    km_cost: float | None = None
    fractions: tuple[str, ...] = ()
    """The names of those that it may collect; none for all."""
    one_side: bool = False
    """It lifts only on its kerb side."""

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("A truck type has no name; give it one.")
        require_whole(f"The number of '{self.name}' trucks", self.count)
        for name, (label, low, high) in TYPE_RANGES.items():
            if (value := getattr(self, name)) is not None:
                require_range(f"For '{self.name}', the {label}", value, low, high)
        object.__setattr__(self, "fractions", as_names(self.fractions))

    def takes(self, fraction: str) -> bool:
        return is_among(fraction, self.fractions)


def as_names(names: Iterable[str]) -> tuple[str, ...]:
    """A single text is one name, and not its letters."""
    return tuple(filter(None, [names] if isinstance(names, str) else names))


def is_among(fraction: str, names: tuple[str, ...]) -> bool:
    """No names at all stand for every fraction, and anything takes waste that has no name."""
    return not (names and fraction) or fraction_key(fraction) in map(fraction_key, names)


TYPE_RANGES: dict[str, tuple[str, float, float]] = {
    "count": ("number of trucks", 1, 1000),
    "capacity_kg": ("capacity (kg)", 0.001, 1e7),
    "capacity_m3": ("capacity (m³)", 0.001, 1e5),
    "weight_t": ("laden weight (t)", 0.1, 100),
    "height_m": ("height (m)", 0.5, 6),
    "width_m": ("width (m)", 0.5, 4),
    "length_m": ("length (m)", 1, 30),
    "axle_load_t": ("axle load (t)", 0.1, 30),
    "shift_h": ("shift (h)", 0.001, 1000),
    "day_cost": ("cost for a day", 0, 1e9),
    "km_cost": ("cost for a kilometre", 0, 1e7),
}
"""For each figure of `TruckType`: its name in words, and its least and greatest value."""
SIZES = ("weight_t", "height_m", "width_m", "length_m", "axle_load_t")
"""The figures that decide where a truck may go."""


def require_per_week(what: str, times: int | None) -> None:
    """Raise `InputError` unless it is None, or a number of collections that a week can hold."""
    if times is not None:
        require_whole(what, times)
        require_range(what, times, 1, DAILY)


@dataclass(frozen=True)
class Fraction:
    """A kind of waste that has rounds of its own."""

    name: str
    waste_kg_per_km: float | None = None
    """At each collection. None for the fleet's figure. A street's own is scaled likewise."""
    fortnightly: bool = False
    four_weekly: bool = False
    per_week: int | None = None
    """Like the fleet's, which it overrules."""

    @property
    def every_weeks(self) -> int:
        """1, 2 or 4."""
        return 4 if self.four_weekly else 2 if self.fortnightly else 1

    def __post_init__(self) -> None:
        if self.fortnightly and self.four_weekly:
            raise InputError(f"'{self.name}' is both fortnightly and four-weekly; choose one.")
        require_per_week(f"For '{self.name}', the number of collections a week", self.per_week)
        if self.waste_kg_per_km is not None:
            require_range(f"The waste of '{self.name}' (kg per km)", self.waste_kg_per_km, 0, 1e6)


@dataclass(frozen=True)
class Fleet:
    """Unless it is `in_use`, one truck takes all, and none of this matters."""

    capacity_kg: float | None = None
    shift_h: float | None = None
    trucks: int | None = None
    """The most that there are, unless there are `types`. As few as will do are used."""
    waste_kg_per_km: float = 400.0
    """For streets that have no figure of their own."""
    tipping_s: float = 900.0
    evenness: float = 0.0
    """From 0, the cheapest plan, to 1, which gives much for shifts of equal length."""
    compactness: float = 0.0
    """From 0, the cheapest plan, to 1, which gives much for territories with short borders."""
    days: int = 1
    """How many working days there are: from Monday on, or else the count of `work_days`."""
    start: str | None = None
    """When the trucks leave the depot, as HH:MM."""
    break_min: float | None = None
    break_window: str | None = None
    """When the break may begin, as HH:MM-HH:MM. None for 3 to 5 hours after the start."""
    types: tuple[TruckType, ...] = ()
    """Their trucks are numbered from 1, type after type."""
    fractions: tuple[Fraction, ...] = ()
    """Those that the points name need be listed only to make them fortnightly."""
    keep_rounds: bool = True
    """Whether planning again changes the truck and the day of as little as it can."""
    work_days: str | None = None
    """Such as 'Su-Th' or 'Mon, Wed, Fri'. They overrule `days`."""
    shift_starts: tuple[str, ...] = ()
    """When each of a truck's shifts starts, as HH:MM. The first overrules `start`."""
    per_week: int | None = None
    """How often streets, and points that do not say, are collected. `DAILY`, which is 7, means
    each working day. None is once, or on each of the days that are named for them."""
    plan_the_rest: bool = False
    """Whether what cannot be done is left out and listed, where it would be refused."""

    def __post_init__(self) -> None:
        if self.work_days:
            object.__setattr__(self, "days", len(parse_work_days(self.work_days)))
        object.__setattr__(self, "shift_starts", as_names(self.shift_starts))
        self._require_shifts_in_order()
        require_per_week("The number of collections a week", self.per_week)
        require_whole("The number of trucks", self.trucks or 0)
        require_whole("The number of days", self.days)
        for name, (label, low, high) in FLEET_RANGES.items():
            if (value := getattr(self, name)) is not None:
                require_range(f"The {label}", value, low, high)
        object.__setattr__(self, "types", tuple(self.types))
        object.__setattr__(self, "fractions", tuple(self.fractions))
        _require_distinct("truck types", (each.name for each in self.types))
        _require_distinct("fractions", (each.name for each in self.fractions))
        window = self.break_window_s
        if self.break_s and window.to_s - window.from_s < _SHORTEST_BREAK_WINDOW_S:
            raise InputError(
                f"The break's window, {self.break_window}, leaves under 15 minutes after the start "
                f"at {self._first_start} in which to begin it. Widen it."
            )
        if self.break_s and window.from_s > _LATEST_BREAK_S:
            raise InputError(
                f"The break's window, {self.break_window}, is over before the start at "
                f"{self._first_start}. Move one of them."
            )
        if not self.waste_kg_per_km and any(each.waste_kg_per_km for each in self.fractions):
            raise InputError(
                "A fraction has waste per km, but the fleet's own figure is 0. Raise that: the "
                "fractions' figures are taken as shares of it."
            )

    def _require_shifts_in_order(self) -> None:
        if len(self.shift_starts) > MOST_SHIFTS:
            raise InputError(
                f"There are {len(self.shift_starts)} shift starts; a truck works up to "
                f"{MOST_SHIFTS} shifts a day."
            )
        if min(self.shift_limits_s) <= 0:
            raise InputError(
                f"The shifts start at {', '.join(self.shift_starts)}. Give different times, in "
                "the order in which they follow one another within 24 hours."
            )

    @property
    def in_use(self) -> bool:
        """Whether there are trips and shifts."""
        limits = self.capacity_kg, self.shift_h, self.start, self.break_min or None
        has_a_limit = any(limit is not None for limit in limits)
        return (
            has_a_limit or self.days > 1 or bool(self.types or self.fractions or self.shift_starts)
        )

    @property
    def has_a_fortnight(self) -> bool:
        """Whether a listed fraction is not collected every week. Points may have weeks too."""
        return any(fraction.every_weeks > 1 for fraction in self.fractions)

    @property
    def weekdays(self) -> tuple[int, ...]:
        """The working days, in the order in which they are worked. Monday is 1."""
        return parse_work_days(self.work_days) if self.work_days else (*range(1, self.days + 1),)

    @property
    def has_days(self) -> bool:
        """Whether a round can be on another day than the first."""
        return self.days > 1 or self.has_a_fortnight

    @property
    def _first_start(self) -> str:
        return self.shift_starts[0] if self.shift_starts else self.start or USUAL_START

    @property
    def start_s(self) -> int:
        """Of the first shift, in seconds from midnight."""
        return self.starts_s[0]

    @cached_property
    def starts_s(self) -> tuple[int, ...]:
        """Of each shift, from the working day's midnight: beyond 86,400 after the next midnight."""
        starts_s = [parse_time(self._first_start) % DAY_S]
        for text in self.shift_starts[1:]:
            starts_s.append(starts_s[-1] + (parse_time(text) - starts_s[-1]) % DAY_S)
        return tuple(starts_s)

    def start_of_s(self, shift: int) -> int:
        """Return when a shift starts, by its number from 1. One too many starts with the last."""
        return self.starts_s[min(shift, len(self.starts_s)) - 1]

    @property
    def shift_limits_s(self) -> tuple[float, ...]:
        """For each shift, the time until the truck's next one starts. Infinite with one shift."""
        if len(self.starts_s) == 1:
            return (math.inf,)
        return tuple(b - a for a, b in pairwise((*self.starts_s, self.start_s + DAY_S)))

    @property
    def break_s(self) -> float:
        return 60 * (self.break_min or 0)

    @property
    def break_window_s(self) -> Period:
        """In seconds from the start of a shift. It is given for the first, and moves with each."""
        start_s = self.start_s
        if not self.break_window:
            return _USUAL_BREAK_WINDOW
        from_s, to_s = parse_period(self.break_window)
        ends_s = (to_s - start_s) % DAY_S
        return Period(max(ends_s - (to_s - from_s), 0), ends_s)

    def break_windows_after_s(self, delay_s: float) -> tuple[Period, ...]:
        """Return the break's windows, from a departure so long after its shift's start.

        One that is set stays where it is on the clock. The usual one counts from the departure,
        or failing that from the shift's start.
        """
        from_s, to_s = window = self.break_window_s
        by_the_clock = Period(from_s - delay_s, to_s - delay_s)
        return (by_the_clock,) if self.break_window or not delay_s else (window, by_the_clock)

    @property
    def truck_count(self) -> int | None:
        """None for as many as it takes."""
        return sum(each.count for each in self.types) if self.types else self.trucks

    @property
    def has_side_and_rear_loaders(self) -> bool:
        """Whether some of its types lift on one side only, and others on both."""
        return {each.one_side for each in self.types} == {True, False}

    def type_index(self, truck: int) -> int:
        """Of a truck's type, by the truck's number. One too many is of the last type."""
        for index, each in enumerate(self.types):
            if (truck := truck - each.count) <= 0:
                return index
        return max(len(self.types) - 1, 0)

    def type_of(self, truck: int) -> TruckType | None:
        return self.types[self.type_index(truck)] if self.types else None


def _require_distinct(what: str, names: Iterable[str]) -> None:
    seen = set()
    for name in names:
        if fraction_key(name) in seen:
            raise InputError(f"Two {what} are called '{name}'; give each its own name.")
        seen.add(fraction_key(name))


FLEET_RANGES: dict[str, tuple[str, float, float]] = {
    "capacity_kg": ("capacity (kg)", 0.001, 1e7),
    "shift_h": ("shift (h)", 0.001, 1000),
    "trucks": ("number of trucks", 1, MOST_TRUCKS),
    "waste_kg_per_km": ("waste (kg per km)", 0, 1e6),
    "tipping_s": ("time for tipping (s)", 0, 86_400),
    "evenness": ("evenness of shifts", 0, 1),
    "compactness": ("compactness", 0, 1),
    "days": ("number of days", 1, WEEK_DAYS),
    "break_min": ("break (minutes)", 0, 240),
}
"""Like `TYPE_RANGES`."""
