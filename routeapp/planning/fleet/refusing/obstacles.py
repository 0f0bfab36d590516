"""What keeps a pickup from being planned, and the words for it."""

from enum import Enum
from typing import NamedTuple

from routeapp.demand.fractions import fractions_of
from routeapp.driving.model import DrivingModel
from routeapp.planning.fleet.problem.pickups import Pickup
from routeapp.project.calendar.hours import ALWAYS, DAY_S, Hours
from routeapp.project.calendar.weekdays import day_name
from routeapp.project.notices import Notice
from routeapp.project.settings.fleet import Fleet
from routeapp.project.truck_types import type_limits
from routeapp.words import listing
from routeapp.words.quantities import counted, format_duration, format_load, format_time

MOST_LOADS = 50
"""More at one place is taken for a mistake."""
_HOURS_SHOWN = 3


class Cause(Enum):
    """Each value is what the places that have it are called, where they are counted."""

    NO_TYPE = "with no truck type"
    NO_TIP = "with no tip"
    NO_TIP_OPEN = "whose tips are closed"
    OUT_OF_REACH = "out of reach"
    NO_WAY_TO_A_TIP = "with no way to a tip"
    DAYS = "that need other days"
    NO_SUCH_TRUCK = "with no such truck"
    TOO_MUCH = "with too much"
    TOO_FAR = "too far"
    TIP_CLOSED = "that miss the tips' hours"
    SHORT_HOURS = "with hours too short"
    CLOSED = "outside their hours"
    NO_TRUCK_LEFT = "with no truck left"


class UnplannablePickup(NamedTuple):
    pickup: Pickup
    cause: Cause
    size: float = 0.0
    """By which the worst is chosen: its loads; or the seconds to get there, to load, or for all."""
    hours: Hours = ALWAYS
    """With those of the streets that lead to it."""


def place_of(model: DrivingModel, pickup: Pickup) -> Notice:
    """Return a pickup's name, as the text of a notice that has its place."""
    network, points = model.project.network, model.project.points
    if rows := pickup.points:
        name = f"the point {points.id[rows[0]]} ({points.origin(rows[0])})"
        if len(rows) > 1:
            name += f" with {len(rows) - 1:,} beside it"
        return Notice("refusal", name, location=points.location(rows[0]))
    if not pickup.requirements:
        return Notice(
            "refusal", "a pinned stop", location=network.locate(model.pinned[pickup.node])
        )
    street = network.streets[pickup.streets(model)[0]]
    return Notice("refusal", f"{street.label} ({street.id})", (street.index,))


def trouble(model: DrivingModel, obstacle: UnplannablePickup) -> str:
    """Say which rule stands in the way, in words that follow the pickup's name."""
    pickup, cause, size, hours = obstacle
    fleet = model.project.settings.fleet
    fraction = fractions_of(model.project)[pickup.fraction].name
    match cause:
        case Cause.NO_TYPE:
            is_blank = any(not model.project.points.fraction[row].strip() for row in pickup.points)
            because = (
                f"has no fraction, and so is {fraction} waste"
                if is_blank
                else "cannot be collected"
            )
            return f"{because}. No truck type takes '{fraction}'"
        case Cause.NO_TIP:
            return f"cannot be tipped. No tip takes '{fraction}'"
        case Cause.NO_TIP_OPEN:
            return f"cannot be tipped. No tip is open during {_shifts_in_words(fleet)}"
        case Cause.OUT_OF_REACH:
            return f"cannot be reached by any truck type that takes '{fraction}' to a tip"
        case Cause.NO_WAY_TO_A_TIP:
            return "has no way on to a tip and back to the depot: the tip cannot be reached from it"
        case Cause.DAYS:
            return _why_no_days(fleet, pickup)
        case Cause.NO_SUCH_TRUCK:
            return (
                f"is given to truck {pickup.schedule.truck}, but there are only {fleet.truck_count}"
            )
        case Cause.TOO_MUCH:
            load = format_load(pickup.load_kg)
            return f"has {load} to pick up, or {size:,.0f} truckloads, which is likely a mistake"
        case Cause.TOO_FAR:
            time = format_duration(size)
            return f"is beyond a shift's range: to serve it alone, tip and come home takes {time}"
        case Cause.TIP_CLOSED:
            return f"cannot be taken to a tip while that is open, in {_shifts_in_words(fleet)}"
        case Cause.SHORT_HOURS:
            time, window = format_duration(size), hours_in_words(hours)
            return f"takes {time} to load, which is longer than its hours, {window}, allow"
        case Cause.CLOSED:
            return (
                f"cannot be collected within its hours on its days: it is open "
                f"{hours_in_words(hours)}, but trucks leave at {_starts(fleet)}, take "
                f"{format_duration(size)} to get there{_return_times(fleet)}"
            )
        case Cause.NO_TRUCK_LEFT:
            within = "" if hours == ALWAYS else f" within its hours, {hours_in_words(hours)}"
            return f"finds no truck with time for it{within}"


def hours_in_words(hours: Hours) -> str:
    """Return the times of day, with a weekday for each unless every day has them."""
    times = [f"{format_time(from_s)}–{format_time(to_s)}" for from_s, to_s in hours.periods]
    if any(times.count(each) < 6 for each in times):
        days = (day_name(int(period.from_s // DAY_S) + 1)[:3] for period in hours.periods)
        times = [f"{day} {time}" for day, time in zip(days, times, strict=True)]
    distinct = list(dict.fromkeys(times))
    return str(listing(distinct[:_HOURS_SHOWN], len(distinct))) or "at no time"


def _shifts_in_words(fleet: Fleet) -> str:
    if len(fleet.starts_s) == 1:
        return f"a shift that starts at {_starts(fleet)}"
    return f"shifts that start at {_starts(fleet)}"


def _starts(fleet: Fleet) -> str:
    return " and ".join(map(format_time, fleet.starts_s))


def _return_times(fleet: Fleet) -> str:
    shift_s = max(each.shift_s for each in type_limits(fleet))
    lengths_s = [min(shift_s, limit_s) for limit_s in fleet.shift_limits_s]
    if max(lengths_s) >= DAY_S:
        return ""
    ends_s = (
        start_s + length_s for start_s, length_s in zip(fleet.starts_s, lengths_s, strict=True)
    )
    return f" and must be home by {' and '.join(map(format_time, ends_s))}"


def _why_no_days(fleet: Fleet, pickup: Pickup) -> str:
    schedule, has = pickup.schedule, f"the week has {counted(fleet.days, 'day')}"
    if missing := sorted(schedule.weekdays - set(fleet.weekdays)):
        first, last = day_name(fleet.weekdays[0]), day_name(fleet.weekdays[-1])
        return f"is to be collected on {day_name(missing[-1])}, but {has}, {first} to {last}"
    return f"is to be collected {schedule.times} times a week, but {has}"
