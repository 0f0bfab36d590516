"""What a planner can set about the trucks and their week."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from routeapp.errors import BadValueError, InputError
from routeapp.project.calendar.hours import DAY_S, Period, parse_period, parse_time
from routeapp.project.calendar.weekdays import WEEK_DAYS, parse_work_days
from routeapp.project.settings.description import (
    NumberSetting,
    Option,
    Setting,
    SwitchSetting,
    check_fields,
)
from routeapp.project.settings.fraction import (
    PER_WEEK_BOUNDS,
    WASTE_BOUNDS_KG_PER_KM,
    Fraction,
    as_names,
    fraction_key,
)
from routeapp.project.settings.truck_type import (
    CAPACITY_BOUNDS_KG,
    SHIFT_BOUNDS_H,
    TruckType,
)
from routeapp.words import Listing, Message, tr, tr_plural, translatable

USUAL_COMPACTNESS = 0.5
"""The compactness of a project that is begun in the window or on the command line."""
USUAL_START = "07:00"
"""When the trucks leave if no start is set, but hours or a break call for a clock."""
MOST_TRUCKS = 10_000
MOST_SHIFTS = 3
_USUAL_BREAK_WINDOW = Period(3 * 3600, 5 * 3600)
_SHORTEST_BREAK_WINDOW_S = 900
_LATEST_BREAK_S = 16 * 3600
_TRUCK = re.compile(r"(?:truck|no\.?|#)?\s*(\d{1,5})(?:[.,]0+)?")


def parse_truck(text: str) -> int:
    """Read a truck's number from such as '2' or 'Truck 2', or raise `BadValueError`."""
    found = _TRUCK.fullmatch(text.strip().lower())
    if not (found and 1 <= int(found[1]) <= MOST_TRUCKS):
        raise BadValueError(Message("not-a-truck-number", text=text))
    return int(found[1])


@dataclass(frozen=True)
class Fleet:
    """The trucks, their limits and their week. Unless it is `in_use`, one truck takes all."""

    capacity_kg: float | None = NumberSetting(
        default=None,
        bounds=CAPACITY_BOUNDS_KG,
        unit=translatable("kg"),
        step=500,
        suggested=9000,
        caption=translatable("Capacity"),
        subject=translatable("The capacity (kg)"),
        help=translatable("What a truck holds. When it is full, it drives to a tip."),
        option=Option("--capacity", "KG", help=translatable("what a truck holds")),
    ).field()
    shift_h: float | None = NumberSetting(
        default=None,
        bounds=SHIFT_BOUNDS_H,
        unit=translatable("h"),
        step=0.5,
        suggested=8,
        caption=translatable("Shift"),
        subject=translatable("The shift (h)"),
        help=translatable("The longest that a truck may be out."),
        option=Option("--shift", "HOURS", help=translatable("the longest that a truck may be out")),
    ).field()
    trucks: int | None = NumberSetting(
        default=None,
        bounds=(1, MOST_TRUCKS),
        is_whole=True,
        suggested=5,
        caption=translatable("Truck limit"),
        subject=translatable("The number of trucks"),
        help=translatable("How many trucks there are. As few as will do are used in any case."),
        option=Option("--trucks", "N", help=translatable("the most that there are")),
    ).field()
    """It does not count where there are `types`."""
    waste_kg_per_km: float = NumberSetting(
        default=400.0,
        bounds=WASTE_BOUNDS_KG_PER_KM,
        tolerates_none=True,
        unit=translatable("kg per km"),
        step=50,
        caption=translatable("Waste"),
        subject=translatable("The waste (kg per km)"),
        help=translatable("Along every street that has no figure of its own."),
        option=Option(
            "--waste", "KG_PER_KM", help=translatable("of streets with no figure of their own")
        ),
    ).field()
    tipping_s: float = NumberSetting(
        default=900.0,
        bounds=(0, 86_400),
        tolerates_none=True,
        unit=translatable("s"),
        step=60,
        caption=translatable("Time for tipping"),
        subject=translatable("The time for tipping (s)"),
        option=Option("--tipping-time", "S", help=translatable("to empty the truck")),
    ).field()
    evenness: float = NumberSetting(
        default=0.0,
        bounds=(0, 1),
        tolerates_none=True,
        step=0.1,
        slider_high=1,
        caption=translatable("Even shifts"),
        subject=translatable("The evenness of shifts"),
        help=translatable(
            "0 gives the cheapest plan. Towards 1, cost is traded for shifts of equal length."
        ),
        option=Option("--evenness", "0..1", help=translatable("give up cost for evener shifts")),
    ).field()
    compactness: float = NumberSetting(
        default=0.0,
        bounds=(0, 1),
        tolerates_none=True,
        step=0.1,
        slider_high=1,
        caption=translatable("Compactness"),
        subject=translatable("The compactness"),
        help=translatable(
            "0 gives the cheapest plan. Towards 1, cost is traded for territories that hold "
            "together."
        ),
        option=Option(
            "--compactness", "0..1", help=translatable("give up cost for compact territories")
        ),
    ).field()
    """A compact territory is one with a short border."""
    days: int = NumberSetting(
        default=1,
        bounds=(1, WEEK_DAYS),
        is_whole=True,
        caption=translatable("Days"),
        subject=translatable("The number of days"),
        help=translatable(
            "The working days: their number, from Monday on, or their names, such as Su-Th or "
            "'Mon, Wed, Fri'. The work is spread evenly over them."
        ),
        option=Option("--days", "N", help=translatable("the working days, from Monday on")),
    ).field()
    """How many working days there are: from Monday on, or else the count of `work_days`."""
    start: str | None = Setting(
        default=None,
        caption=translatable("Start"),
        help=translatable(
            "When the trucks leave the depot. With it, all times are clock times. With two or "
            "three starts, each truck can work so many shifts a day."
        ),
        option=Option(
            "--start",
            "HH:MM|none",
            help=translatable("when the trucks leave the depot"),
            has_own_syntax=True,
        ),
    ).field()
    """As HH:MM."""
    break_min: float | None = NumberSetting(
        default=None,
        bounds=(0, 240),
        unit=translatable("min"),
        step=5,
        suggested=30,
        caption=translatable("Break"),
        subject=translatable("The break (minutes)"),
        help=translatable("Each crew's, in the course of its round."),
        option=Option("--break", "MINUTES", help=translatable("the crew's; 0 for none")),
    ).field()
    break_window: str | None = Setting(
        default=None,
        caption=translatable("Break begins"),
        help=translatable(
            "When the break may begin, such as 11:00-12:30. In a later shift it is as much later."
        ),
        option=Option(
            "--break-window",
            "HH:MM-HH:MM|none",
            help=translatable("when it may begin"),
            default_help=translatable("3 to 5 hours after the start"),
            has_own_syntax=True,
        ),
    ).field()
    """As HH:MM-HH:MM."""
    types: tuple[TruckType, ...] = Setting(
        default=(),
        caption=translatable("Truck types"),
        option=Option(
            "--fleet",
            "FILE|none",
            help=translatable("truck types: CSV, .xlsx or JSON"),
            has_own_syntax=True,
        ),
    ).field()
    """Their trucks are numbered from 1, type after type."""
    fractions: tuple[Fraction, ...] = Setting(
        default=(),
        caption=translatable("Fractions"),
        option=Option(
            "--fraction",
            "NAME[,KG_PER_KM][,HOW_OFTEN]|none",
            help=translatable(
                "a kind of waste with rounds of its own, as in {example}. HOW_OFTEN is also "
                "{frequencies}, or such as {twice}. May repeat"
            ),
            placeholders={
                "example": "glass,80,fortnightly",
                "frequencies": Listing(("weekly", "four-weekly", "daily")),
                "twice": "2x",
            },
            may_repeat=True,
            has_own_syntax=True,
        ),
    ).field()
    """Those that the points name need be listed only to make them fortnightly."""
    keep_rounds: bool = SwitchSetting(
        default=True,
        caption=translatable("Keep the rounds when planning again"),
        help=translatable(
            "After a change, as few streets and points as possible get another truck or day."
        ),
    ).field()
    """The command line's `--no-keep-rounds` is for one run: see `cli/inputs/previous.py`."""
    work_days: str | None = Setting(
        default=None,
        caption=translatable("Days"),
        option=Option(
            "--work-days",
            "DAYS|none",
            help=translatable("the working days by name, as in {examples}"),
            placeholders={"examples": Listing(("Su-Th", "Mon,Wed,Fri"), "or")},
            has_own_syntax=True,
        ),
    ).field()
    """Such as 'Su-Th' or 'Mon, Wed, Fri'. They overrule `days`, whose input they share."""
    shift_starts: tuple[str, ...] = Setting(
        default=(),
        caption=translatable("Start"),
        option=Option(
            "--shift-starts",
            "HH:MM,...|none",
            help=translatable(
                "when each of a truck's two or three shifts starts, as in 06:00,14:00"
            ),
            has_own_syntax=True,
        ),
    ).field()
    """Each as HH:MM. The first overrules `start`, whose input they share."""
    per_week: int | None = NumberSetting(
        default=None,
        bounds=PER_WEEK_BOUNDS,
        is_whole=True,
        caption=translatable("Collections"),
        subject=translatable("The number of collections a week"),
        help=translatable(
            "For all streets and points that do not say how often. A fraction can have its own."
        ),
        option=Option(
            "--per-week",
            "N|daily|none",
            help=translatable(
                "collections a week, where a street, a point or a fraction does not say (default 1)"
            ),
            has_own_syntax=True,
        ),
    ).field()
    """`DAILY`, which is 7, means each working day. None is once, or on each of the days that are
    named for a street or a point. The window offers None in place of 1."""
    plan_the_rest: bool = SwitchSetting(
        default=False,
        caption=translatable("Plan the rest, and list what cannot be done"),
        help=translatable(
            "Without it, there is no plan unless everything within reach can be collected."
        ),
        option=Option(
            "--plan-the-rest",
            help=translatable(
                "plan all that can be done and list what cannot, in place of refusing"
            ),
        ),
    ).field()

    def __post_init__(self) -> None:
        if self.work_days:
            object.__setattr__(self, "days", len(parse_work_days(self.work_days)))
        object.__setattr__(self, "shift_starts", as_names(self.shift_starts))
        object.__setattr__(self, "types", tuple(self.types))
        object.__setattr__(self, "fractions", tuple(self.fractions))
        self._require_shifts_in_order()
        check_fields(self)
        self._require_distinct_names()
        self._require_room_for_the_break()
        self._require_waste_to_share()

    def _require_shifts_in_order(self) -> None:
        if len(self.shift_starts) > MOST_SHIFTS:
            raise InputError(
                tr_plural(
                    "There is {count} shift start; a truck works up to {most} shifts a day.",
                    "There are {count} shift starts; a truck works up to {most} shifts a day.",
                    count=len(self.shift_starts),
                    most=MOST_SHIFTS,
                )
            )
        if min(self.shift_limits_s) <= 0:
            raise InputError(
                tr(
                    "The shifts start at {starts}. Give different times, in the order in which "
                    "they follow one another within 24 hours.",
                    starts=Listing(self.shift_starts),
                )
            )

    def _require_distinct_names(self) -> None:
        if (name := _repeated(truck_type.name for truck_type in self.types)) is not None:
            raise InputError(
                tr("Two truck types are called '{name}'; give each its own name.", name=name)
            )
        if (name := _repeated(fraction.name for fraction in self.fractions)) is not None:
            raise InputError(
                tr("Two fractions are called '{name}'; give each its own name.", name=name)
            )

    def _require_room_for_the_break(self) -> None:
        window = self.break_window_s  # Even with no break, one that cannot be read is refused.
        if self.break_s and window.to_s - window.from_s < _SHORTEST_BREAK_WINDOW_S:
            raise InputError(
                tr(
                    "The break's window, {window}, leaves under 15 minutes after the start at "
                    "{start} in which to begin it. Widen it.",
                    window=self.break_window,
                    start=self._first_start,
                )
            )
        if self.break_s and window.from_s > _LATEST_BREAK_S:
            raise InputError(
                tr(
                    "The break's window, {window}, is over before the start at {start}. Move one "
                    "of them.",
                    window=self.break_window,
                    start=self._first_start,
                )
            )

    def _require_waste_to_share(self) -> None:
        fractions_have_waste = any(fraction.waste_kg_per_km for fraction in self.fractions)
        if fractions_have_waste and not self.waste_kg_per_km:
            raise InputError(
                tr(
                    "A fraction has waste per km, but the fleet's own figure is 0. Raise that: the "
                    "fractions' figures are taken as shares of it."
                )
            )

    @property
    def in_use(self) -> bool:
        """Tell whether there are trips and shifts, and not one truck that takes everything."""
        limits = self.capacity_kg, self.shift_h, self.start, self.break_min or None
        has_a_limit = any(limit is not None for limit in limits)
        return (
            has_a_limit or self.days > 1 or bool(self.types or self.fractions or self.shift_starts)
        )

    @property
    def has_a_fortnight(self) -> bool:
        """Tell whether a listed fraction skips some weeks. Points may have weeks too."""
        return any(fraction.every_weeks > 1 for fraction in self.fractions)

    @property
    def weekdays(self) -> tuple[int, ...]:
        """Return the working days, in the order in which they are worked. Monday is 1."""
        return parse_work_days(self.work_days) if self.work_days else (*range(1, self.days + 1),)

    @property
    def has_days(self) -> bool:
        """Tell whether a round can be on another day than the first."""
        return self.days > 1 or self.has_a_fortnight

    @property
    def _first_start(self) -> str:
        return self.shift_starts[0] if self.shift_starts else self.start or USUAL_START

    @property
    def start_s(self) -> int:
        """Return when the first shift starts, in seconds from midnight."""
        return self.starts_s[0]

    @cached_property
    def starts_s(self) -> tuple[int, ...]:
        """Return when each shift starts, in seconds from the working day's midnight.

        A start after the next midnight is beyond 86,400.
        """
        starts_s = [parse_time(self._first_start) % DAY_S]
        for text in self.shift_starts[1:]:
            starts_s.append(starts_s[-1] + (parse_time(text) - starts_s[-1]) % DAY_S)
        return tuple(starts_s)

    def start_of_s(self, shift: int) -> int:
        """Return when a shift starts, by its number from 1. Any beyond the last starts with it."""
        return self.starts_s[min(shift, len(self.starts_s)) - 1]

    @property
    def shift_limits_s(self) -> tuple[float, ...]:
        """Return the time from each shift's start to the next one's: infinite with one shift."""
        if len(self.starts_s) == 1:
            return (math.inf,)
        return tuple(
            next_s - start_s for start_s, next_s in pairwise((*self.starts_s, self.start_s + DAY_S))
        )

    @property
    def break_s(self) -> float:
        return 60 * (self.break_min or 0)

    @property
    def break_window_s(self) -> Period:
        """Return when the break may begin, in seconds from the start of a shift.

        The window is given for the first shift, and moves with each.
        """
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
        """Return how many trucks there are, or None for as many as it takes."""
        return sum(truck_type.count for truck_type in self.types) if self.types else self.trucks

    @property
    def has_side_and_rear_loaders(self) -> bool:
        """Tell whether some of its types lift on one side only, and others on both."""
        return {truck_type.one_side for truck_type in self.types} == {True, False}

    def type_index(self, truck: int) -> int:
        """Return the index of a truck's type. A truck beyond the fleet's is of the last type."""
        for index, truck_type in enumerate(self.types):
            if (truck := truck - truck_type.count) <= 0:
                return index
        return max(len(self.types) - 1, 0)

    def type_of(self, truck: int) -> TruckType | None:
        return self.types[self.type_index(truck)] if self.types else None


def _repeated(names: Iterable[str]) -> str | None:
    """Return the first name that repeats an earlier one in any spelling, if there is one."""
    seen = set()
    for name in names:
        if fraction_key(name) in seen:
            return name
        seen.add(fraction_key(name))
    return None
