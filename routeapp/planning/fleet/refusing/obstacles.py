"""What keeps a pickup from being planned, and the words for it."""

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

from routeapp.demand.fractions import fractions_of
from routeapp.driving.model import DrivingModel
from routeapp.planning.fleet.problem.pickups import Pickup
from routeapp.project.calendar.descriptions import hours_in_words
from routeapp.project.calendar.hours import ALWAYS, DAY_S, Hours
from routeapp.project.settings.fleet import Fleet
from routeapp.project.truck_types import type_limits
from routeapp.streets.geo import LatLon
from routeapp.words import Listing, Message, Quantity
from routeapp.words.message import Argument

MOST_LOADS = 50
"""More at one place is taken for a mistake."""


class Cause(Enum):
    """Why a pickup cannot be planned. Each value is the code of the message that counts them."""

    NO_TYPE = "places-with-no-type"
    NO_TIP = "places-with-no-tip"
    NO_TIP_OPEN = "places-with-closed-tips"
    OUT_OF_REACH = "places-out-of-reach"
    NO_WAY_TO_A_TIP = "places-with-no-way-to-tip"
    DAYS = "places-needing-other-days"
    NO_SUCH_TRUCK = "places-with-no-such-truck"
    TOO_MUCH = "places-with-too-much"
    TOO_FAR = "places-too-far"
    TIP_CLOSED = "places-missing-tip-hours"
    SHORT_HOURS = "places-with-short-hours"
    CLOSED = "places-outside-hours"
    NO_TRUCK_LEFT = "places-with-no-truck-left"


class UnplannablePickup(NamedTuple):
    pickup: Pickup
    cause: Cause
    size: float = 0.0
    """By which the worst is chosen: its loads; or the seconds to get there, to load, or for all."""
    hours: Hours = ALWAYS
    """With those of the streets that lead to it."""


class PickupPlace(NamedTuple):
    """What a pickup is called, and where a notice about it points."""

    name: Message
    streets: tuple[int, ...] = ()
    location: LatLon | None = None


def place_of(model: DrivingModel, pickup: Pickup) -> PickupPlace:
    """Name a pickup by its first point, or else by its street."""
    network, points = model.project.network, model.project.points
    if rows := pickup.points:
        name = Message("place-point", id=points.id[rows[0]], origin=points.origin(rows[0]))
        if len(rows) > 1:
            name = Message("place-with-neighbours", place=name, count=len(rows) - 1)
        return PickupPlace(name, location=points.location(rows[0]))
    if not pickup.requirements:
        location = network.locate(model.pinned[pickup.node])
        return PickupPlace(Message("place-pinned-stop"), location=location)
    street = network.streets[pickup.streets(model)[0]]
    return PickupPlace(Message("place-street", name=street.label, id=street.id), (street.index,))


def reason_for(model: DrivingModel, obstacle: UnplannablePickup) -> Message:
    """Say why a pickup is left out, in a sentence that stands beside its name."""
    return Message("left-out-because", trouble=trouble(model, obstacle, Message("place-it")))


def trouble(model: DrivingModel, obstacle: UnplannablePickup, place: Message) -> Message:
    """Say which rule stands in a pickup's way, in a clause whose subject is `place`."""
    pickup, cause, size, hours = obstacle
    fleet = model.project.settings.fleet
    fraction = fractions_of(model.project)[pickup.fraction].name
    match cause:
        case Cause.NO_TYPE:
            is_blank = any(not model.project.points.fraction[row].strip() for row in pickup.points)
            return Message(
                "no-type-for-blank-fraction" if is_blank else "no-type-for-fraction",
                place=place,
                fraction=fraction,
            )
        case Cause.NO_TIP:
            return Message("no-tip-for-fraction", place=place, fraction=fraction)
        case Cause.NO_TIP_OPEN:
            return Message(
                "no-tip-open", place=place, starts=_starts(fleet), count=len(fleet.starts_s)
            )
        case Cause.OUT_OF_REACH:
            return Message("no-type-reaches", place=place, fraction=fraction)
        case Cause.NO_WAY_TO_A_TIP:
            return Message("no-way-on-to-tip", place=place)
        case Cause.DAYS:
            return _why_no_days(fleet, pickup, place)
        case Cause.NO_SUCH_TRUCK:
            return Message(
                "assigned-to-missing-truck",
                place=place,
                truck=pickup.schedule.truck or 0,
                count=fleet.truck_count or 0,
            )
        case Cause.TOO_MUCH:
            return Message(
                "too-many-loads",
                place=place,
                load=Quantity(pickup.load_kg, "kg"),
                count=round(size),
            )
        case Cause.TOO_FAR:
            return Message("beyond-shift-range", place=place, time=Quantity(size, "s"))
        case Cause.TIP_CLOSED:
            return Message(
                "tip-closed-on-arrival",
                place=place,
                starts=_starts(fleet),
                count=len(fleet.starts_s),
            )
        case Cause.SHORT_HOURS:
            return Message(
                "loading-outlasts-hours",
                place=place,
                time=Quantity(size, "s"),
                hours=hours_in_words(hours),
            )
        case Cause.CLOSED:
            return _why_not_in_time(fleet, obstacle, place)
        case Cause.NO_TRUCK_LEFT:
            if hours == ALWAYS:
                return Message("no-truck-has-time", place=place)
            return Message("no-truck-has-time-in-hours", place=place, hours=hours_in_words(hours))


def times_of_day(times_s: Iterable[float]) -> Listing:
    return Listing(tuple(Quantity(time_s, "time") for time_s in times_s), "and")


def _starts(fleet: Fleet) -> Listing:
    return times_of_day(fleet.starts_s)


def _why_not_in_time(fleet: Fleet, obstacle: UnplannablePickup, place: Message) -> Message:
    facts: dict[str, Argument] = {
        "place": place,
        "hours": hours_in_words(obstacle.hours),
        "starts": _starts(fleet),
        "drive": Quantity(obstacle.size, "s"),
    }
    shift_s = max(limits.shift_s for limits in type_limits(fleet))
    lengths_s = [min(shift_s, limit_s) for limit_s in fleet.shift_limits_s]
    if max(lengths_s) >= DAY_S:
        return Message("closed-on-arrival", **facts)
    ends_s = map(sum, zip(fleet.starts_s, lengths_s, strict=True))
    return Message("closed-during-shift", **facts, ends=times_of_day(ends_s))


def _why_no_days(fleet: Fleet, pickup: Pickup, place: Message) -> Message:
    schedule = pickup.schedule
    if missing := schedule.weekdays - set(fleet.weekdays):
        return Message(
            "day-not-worked",
            place=place,
            day=Quantity(max(missing), "weekday"),
            count=fleet.days,
            first=Quantity(fleet.weekdays[0], "weekday"),
            last=Quantity(fleet.weekdays[-1], "weekday"),
        )
    return Message("more-visits-than-days", place=place, times=schedule.times, count=fleet.days)
