"""When a round leaves the depot: later than its shift starts, if it would only go out to wait."""

from bisect import bisect_left
from collections.abc import Iterable
from typing import NamedTuple

from routeapp.project.fleet import Fleet
from routeapp.project.hours import Period
from routeapp.route.pausing import Pausing, Timing, pauses_for

MINUTE_S = 60
_SLACK_S = 1e-4


class Departure(NamedTuple):
    delay_s: float
    """After the shift's start."""
    pausing: Pausing


def departure_of(fleet: Fleet, timing: Timing, first_work: int, given_s: float | None) -> Departure:
    """Choose a round's departure, unless its delay is given, and find its pauses from then on.

    `timing` counts from the shift's start, and `first_work` is the first event that loads.
    """

    def leaving(delay_s: float) -> Departure:
        return Departure(delay_s, _pauses_after(fleet, timing, delay_s))

    if given_s is not None:
        return leaving(given_s)
    prompt = leaving(0.0)
    for delay_s in _delays_s(timing, first_work):
        if _is_as_good(fleet, timing, later := leaving(delay_s), prompt.pausing):
            return later
    return prompt


def _pauses_after(fleet: Fleet, timing: Timing, delay_s: float) -> Pausing:
    """Find the pauses, with the break in the first of its windows that keeps everything in time."""
    delayed = _delayed(timing, delay_s)
    windows = fleet.break_windows_after_s(delay_s)

    def faults(pausing: Pausing) -> tuple[bool, float, bool]:
        is_home_late = pausing.duration_s > delayed.home_by_s + _SLACK_S
        return pausing.lacks_break, round(pausing.late_s, 3), is_home_late

    return min((pauses_for(delayed._replace(break_window=each)) for each in windows), key=faults)


def _delays_s(timing: Timing, first_work: int) -> list[float]:
    """List the delays that are worth trying, the longest first. The others leave a break room."""
    if not any(event <= first_work for event in timing.starts):
        return []
    unbroken = timing._replace(break_s=0.0, stretches=())
    prompt = pauses_for(unbroken)
    first_s = sum(wait.duration_s for wait in prompt.pauses if wait.events_before <= first_work)
    if first_s < MINUTE_S:
        return []

    def is_too_long(minutes: int) -> bool:
        later = pauses_for(_delayed(unbroken, MINUTE_S * minutes))
        is_late = later.late_s > prompt.late_s + _SLACK_S
        return is_late or MINUTE_S * minutes + later.duration_s > prompt.duration_s + _SLACK_S

    idle_minutes = int(sum(wait.duration_s for wait in prompt.pauses) // MINUTE_S)
    longest_s = MINUTE_S * (bisect_left(range(idle_minutes + 1), True, key=is_too_long) - 1)
    rested_s = first_s - timing.break_s
    tried_s = (longest_s, first_s, rested_s, min(rested_s, timing.break_window.to_s))
    minutes = {delay_s // MINUTE_S for delay_s in tried_s if delay_s >= MINUTE_S}
    return [float(MINUTE_S * count) for count in sorted(minutes, reverse=True)]


def _is_as_good(fleet: Fleet, timing: Timing, later: Departure, prompt: Pausing) -> bool:
    """Say whether a later departure keeps all that a prompt one does.

    The usual break moves with it from the wait into the work, and so may bring the truck home
    later. That is accepted within the shift.
    """
    delay_s, pausing = later
    home_by_s = prompt.duration_s
    if fleet.break_s and not fleet.break_window:
        home_by_s = max(home_by_s, min(home_by_s + fleet.break_s, timing.home_by_s))
    return (
        pausing.late_s <= prompt.late_s + _SLACK_S
        and delay_s + pausing.duration_s <= home_by_s + _SLACK_S
        and len(pausing.in_closed_streets) <= len(prompt.in_closed_streets)
        and not pausing.lacks_break
    )


def _delayed(timing: Timing, delay_s: float) -> Timing:
    """Count a timing's hours from a later departure."""

    def moved(periods: Iterable[Period]) -> tuple[Period, ...]:
        return tuple(Period(from_s - delay_s, to_s - delay_s) for from_s, to_s in periods)

    return timing._replace(
        starts={event: moved(periods) for event, periods in timing.starts.items()},
        stretches=[each._replace(periods=moved(each.periods)) for each in timing.stretches],
        home_by_s=timing.home_by_s - delay_s,
    )
