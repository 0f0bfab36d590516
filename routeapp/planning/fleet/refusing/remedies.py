"""Changes to the fleet that might lift a refusal. One is offered only if it gives a plan."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from routeapp.demand.fractions import fractions_of
from routeapp.errors import InputError
from routeapp.planning.fleet.refusing.obstacles import Cause, UnplannablePickup, times_of_day
from routeapp.project.calendar.hours import DAY_S, parse_hours
from routeapp.project.calendar.weekdays import WEEK_DAYS, day_as_data
from routeapp.project.project import Project
from routeapp.project.settings.fleet import MOST_SHIFTS, Fleet
from routeapp.project.truck_types import type_limits
from routeapp.words import Message, Quantity
from routeapp.words.quantities import format_time

_LONGEST_SHIFT_H = 13.0
"""No longer one is offered: the EU's directive 2003/88 keeps 11 hours of a day for rest."""
_QUARTER_S = 900


class Remedy(NamedTuple):
    name: Message
    """Such as 'a shift of 9 h'."""
    changes: dict[str, Any]
    """To the fleet."""


Alternatives = list[Remedy]
"""Remedies of one kind, the mildest first. At most one of them is offered."""


def those_that_work(
    fleet: Fleet, candidates: Iterable[Alternatives], works: Callable[[Fleet], bool]
) -> Iterator[Message]:
    """Yield the name of the mildest remedy of each kind with which a plan is found."""
    for alternatives in candidates:
        for name, changes in alternatives:
            with suppress(InputError):
                if works(replace(fleet, **changes)):
                    yield name
                    break


def for_obstacles(project: Project, obstacles: Sequence[UnplannablePickup]) -> list[Alternatives]:
    """List what to try for some obstacles that have one cause."""
    fleet, worst = project.settings.fleet, max(obstacles, key=lambda obstacle: obstacle.size)
    match worst.cause:
        case Cause.NO_TYPE | Cause.OUT_OF_REACH:
            name = fractions_of(project)[worst.pickup.fraction].name
            types = tuple(
                replace(t, fractions=(*t.fractions, name)) if t.fractions else t
                for t in fleet.types
            )
            return [[Remedy(Message("remedy-all-types-take", fraction=name), {"types": types})]]
        case Cause.DAYS:
            return _other_days(fleet, obstacles)
        case Cause.NO_SUCH_TRUCK if not fleet.types:
            trucks = max(obstacle.pickup.schedule.truck or 1 for obstacle in obstacles)
            return [[Remedy(Message("remedy-trucks", count=trucks), {"trucks": trucks})]]
        case Cause.TOO_FAR:
            needs_s = dict.fromkeys((worst.size, worst.size + fleet.break_s))
            return [_longer_shifts(fleet, (math.ceil(need_s / 36) / 100 for need_s in needs_s))]
        case Cause.CLOSED:
            openings_s = [
                obstacle.hours.periods[0].from_s - obstacle.size
                for obstacle in obstacles
                if obstacle.hours.periods
            ]
            return _other_starts(fleet, openings_s)
        case Cause.TIP_CLOSED | Cause.NO_TIP_OPEN:
            hours = (parse_hours(terms.hours) for terms in project.tip_terms if terms.hours)
            return _other_starts(
                fleet, [opening.periods[0].from_s for opening in hours if opening.periods]
            )
    return []


def for_too_few_trucks(fleet: Fleet, workload: float) -> list[Alternatives]:
    """List what to try when the rounds take `workload` times the shifts that the trucks have."""
    shift_h = min(limits.shift_s for limits in type_limits(fleet)) / 3600
    candidates = []
    if workload > 1 and math.isfinite(shift_h):
        lengths_h = (math.ceil(10 * shift_h * workload * margin) / 10 for margin in (1, 1.1))
        candidates.append(_longer_shifts(fleet, lengths_h))
    days = max(math.ceil(fleet.days * workload), fleet.days + 1)
    if days <= WEEK_DAYS and not fleet.work_days:
        candidates.append([Remedy(Message("remedy-days", count=days), {"days": days})])
    if len(fleet.starts_s) < MOST_SHIFTS and math.isfinite(shift_h):
        candidates.append([_with_a_shift_at(fleet, fleet.starts_s[-1] + 3600 * shift_h)])
    return candidates


def _longer_shifts(fleet: Fleet, lengths_h: Iterable[float]) -> Alternatives:
    def changes(shift_h: float) -> dict[str, Any]:
        types = tuple(
            replace(t, shift_h=t.shift_h and max(t.shift_h, shift_h)) for t in fleet.types
        )
        return {"shift_h": fleet.shift_h and max(fleet.shift_h, shift_h), "types": types}

    bearable = (length_h for length_h in dict.fromkeys(lengths_h) if length_h <= _LONGEST_SHIFT_H)
    return [
        Remedy(Message("remedy-shift", hours=shift_h), changes(shift_h)) for shift_h in bearable
    ]


def _other_days(fleet: Fleet, obstacles: Sequence[UnplannablePickup]) -> list[Alternatives]:
    schedules = {obstacle.pickup.schedule for obstacle in obstacles}
    named = set[int]().union(*(schedule.weekdays for schedule in schedules))
    days = max(*named, *(schedule.times for schedule in schedules), fleet.days)
    weeks = (
        [(first + step - 1) % WEEK_DAYS + 1 for step in range(fleet.days)]
        for first in range(WEEK_DAYS, 0, -1)
    )
    fitting = [week for week in weeks if named and named <= set(week)]
    return [
        [Remedy(Message("remedy-days", count=days), {"days": days, "work_days": None})],
        [_working(week[0], week[-1]) for week in fitting[:2]],
    ]


def _working(first: int, last: int) -> Remedy:
    name = Message(
        "remedy-work-days", first=Quantity(first, "weekday"), last=Quantity(last, "weekday")
    )
    return Remedy(name, {"work_days": f"{day_as_data(first)}-{day_as_data(last)}"})


def _other_starts(fleet: Fleet, openings_s: list[float]) -> list[Alternatives]:
    """Move the one start to where the work opens, or add a shift that reaches it."""
    if not openings_s:
        return []
    starts_s = [opening_s % DAY_S // _QUARTER_S * _QUARTER_S for opening_s in openings_s]
    starts_s = list(dict.fromkeys((min(starts_s), max(starts_s))))
    moved = [
        Remedy(
            Message("remedy-start", start=Quantity(start_s, "time")),
            {"start": format_time(start_s)},
        )
        for start_s in starts_s
    ]
    shift_s = max(limits.shift_s for limits in type_limits(fleet))
    if math.isfinite(shift_s):
        starts_s.insert(0, fleet.starts_s[-1] + shift_s)
    return [
        [] if fleet.shift_starts else moved,
        [_with_a_shift_at(fleet, start_s) for start_s in starts_s],
    ]


def _with_a_shift_at(fleet: Fleet, start_s: float) -> Remedy:
    starts_s = sorted(
        (*fleet.starts_s, start_s), key=lambda time_s: (time_s - fleet.start_s) % DAY_S
    )
    name = Message("remedy-shift-starts", starts=times_of_day(starts_s))
    return Remedy(name, {"shift_starts": tuple(map(format_time, starts_s))})
