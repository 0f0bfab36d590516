"""When a round leaves the depot: later than its shift starts, if it would otherwise wait."""

from bisect import bisect_left
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from routeapp.project.calendar.hours import Period
from routeapp.project.settings.fleet import Fleet
from routeapp.route.pricing.pauses import PausePlan, PauseRules, pauses_for

MINUTE_S = 60
_SLACK_S = 1e-4


class Departure(NamedTuple):
    delay_s: float
    """After the shift's start."""
    pausing: PausePlan


def departure_of(
    fleet: Fleet, timing: PauseRules, first_work: int, given_s: float | None
) -> Departure:
    """Choose a round's departure, unless its delay is given, and find its pauses from then on.

    `timing` counts from the shift's start, and `first_work` is the first event that loads.
    """
    if given_s is not None:
        return _leaving(fleet, timing, given_s)
    prompt = _leaving(fleet, timing, 0.0)
    if not timing.starts:
        return prompt
    unbroken = timing._replace(break_s=0.0, stretches=())
    unrested = _leaving(fleet, unbroken, 0.0)
    waits = unrested.pausing.pauses
    idle_s = sum(wait.duration_s for wait in waits)
    latest = _latest(fleet, timing, prompt, idle_s)
    first_s = sum(wait.duration_s for wait in waits if wait.events_before <= first_work)
    if first_s < MINUTE_S or not fleet.break_s or fleet.break_window:
        return latest
    # A crew should not have its break before any work. The usual one moves with the departure,
    # out of the wait, and so may bring the truck home later. That is accepted within the shift.
    home_s = prompt.pausing.duration_s
    home_by_s = max(home_s, min(home_s + fleet.break_s, timing.home_by_s))
    longest_s = _latest(fleet, unbroken, unrested, idle_s).delay_s
    for delay_s in (longest_s, first_s - first_s % MINUTE_S):
        if delay_s > latest.delay_s:
            later = _leaving(fleet, timing, delay_s)
            if _is_as_good(later, prompt.pausing, home_by_s):
                return later
    return latest


def _leaving(fleet: Fleet, timing: PauseRules, delay_s: float) -> Departure:
    """Find the pauses, with the break in the first of its windows that is as good as any."""
    delayed = _delayed(timing, delay_s)
    windows = fleet.break_windows_after_s(delay_s)

    def faults(pausing: PausePlan) -> tuple[bool, float, float]:
        return pausing.lacks_break, round(pausing.late_s, 3), round(pausing.duration_s, 3)

    choices = (pauses_for(delayed._replace(break_window=window)) for window in windows)
    return Departure(delay_s, min(choices, key=faults))


def _latest(fleet: Fleet, timing: PauseRules, prompt: Departure, idle_s: float) -> Departure:
    """Find the last whole minute, up to `idle_s`, that adds no lateness and no later return."""

    @cache
    def leaving(minutes: int) -> Departure:
        return _leaving(fleet, timing, float(MINUTE_S * minutes))

    def is_too_long(minutes: int) -> bool:
        return not _is_as_good(leaving(minutes), prompt.pausing, prompt.pausing.duration_s)

    minutes = int(idle_s // MINUTE_S)
    if minutes and is_too_long(minutes):
        minutes = bisect_left(range(1, minutes), True, key=is_too_long)
    return leaving(minutes) if minutes else prompt


def _is_as_good(later: Departure, prompt: PausePlan, home_by_s: float) -> bool:
    """Say whether a later departure keeps all that a prompt one does, and is home in time."""
    delay_s, pausing = later
    return (
        pausing.late_s <= prompt.late_s + _SLACK_S
        and delay_s + pausing.duration_s <= home_by_s + _SLACK_S
        and len(pausing.in_closed_streets) <= len(prompt.in_closed_streets)
        and not pausing.lacks_break
    )


def _delayed(timing: PauseRules, delay_s: float) -> PauseRules:
    """Count the hours of some rules from a later departure."""

    def moved(periods: Iterable[Period]) -> tuple[Period, ...]:
        return tuple(Period(from_s - delay_s, to_s - delay_s) for from_s, to_s in periods)

    return timing._replace(
        starts={event: moved(periods) for event, periods in timing.starts.items()},
        stretches=[
            stretch._replace(periods=moved(stretch.periods)) for stretch in timing.stretches
        ],
        home_by_s=timing.home_by_s - delay_s,
    )
