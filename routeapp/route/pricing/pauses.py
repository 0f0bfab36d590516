"""Where on a round the crew waits for something to open, and where it takes its break."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence, Set
from itertools import accumulate, product
from typing import NamedTuple

from routeapp.project.calendar.hours import Period
from routeapp.route.pricing.opening_hours import TimedStretch
from routeapp.route.route import Pause

_NOTICEABLE_S = 1e-3


class _Progress(NamedTuple):
    """One way to get through a round's first events. Less is better."""

    late_s: float
    time_s: float
    awkwardness: int
    """Of the place of its break."""
    pauses: tuple[Pause, ...]

    def rank(self) -> tuple[int, int, int]:
        late, time = round(self.late_s / _NOTICEABLE_S), round(self.time_s / _NOTICEABLE_S)
        return late, time, self.awkwardness

    def waiting_until(self, moment_s: float, event: int) -> "_Progress":
        if moment_s <= self.time_s:
            return self
        pause = Pause("wait", event, moment_s - self.time_s)
        return self._replace(time_s=moment_s, pauses=(*self.pauses, pause))

    def through(self, event: int, busy_s: float, starts: Sequence[Period] | None) -> "_Progress":
        """Do one more event. Wait for the next of its `starts`, or be late for the last."""
        begun, late_s = self, self.late_s
        if starts:
            still_open = (period for period in starts if period.to_s + _NOTICEABLE_S >= self.time_s)
            if period := next(still_open, None):
                begun = self.waiting_until(period.from_s, event)
            else:
                late_s += self.time_s - starts[-1].to_s
        return _Progress(late_s, begun.time_s + busy_s, begun.awkwardness, begun.pauses)


class PauseRules(NamedTuple):
    """All that decides a round's pauses. Times are in seconds from its departure."""

    busy_s: Sequence[float]
    """How long each event takes."""
    starts: Mapping[int, Sequence[Period]]
    """The periods in which some of them may begin."""
    awkwardness: Sequence[int]
    """How poor a place it is to rest before each."""
    stretches: Sequence[TimedStretch]
    break_s: float
    break_window: Period
    home_by_s: float


class PausePlan(NamedTuple):
    pauses: tuple[Pause, ...]
    in_closed_streets: list[int]
    """The streets in which the truck then stands idle while they are closed. Mostly none."""
    late_s: float
    """In all, for what has hours."""
    duration_s: float
    lacks_break: bool
    """One is due, and no place for it was found within its window."""


def pauses_for(timing: PauseRules) -> PausePlan:
    """Find the pauses with which a round is least late, and then home soonest.

    A truck that would stand in one of the `stretches` while that is closed waits outside instead.
    The search does not reckon with that delay, so it is accepted only if it makes nothing late.
    """
    busy_s, stretches = timing.busy_s, timing.stretches
    best = _quickest(timing, unbroken=frozenset())
    if closed := _stood_in_while_closed(best.pauses, busy_s, stretches):
        inner = {
            event
            for stretch in stretches
            for event in range(stretch.first_event, stretch.last_event)
        }
        starts = _with_time_to_get_through(timing.starts, busy_s, stretches)
        outside = _quickest(timing._replace(starts=starts), {event + 1 for event in inner})
        still_closed = _stood_in_while_closed(outside.pauses, busy_s, stretches)
        is_in_time = outside.late_s <= best.late_s and outside.time_s <= timing.home_by_s
        if is_in_time and len(still_closed) < len(closed):
            best, closed = outside, still_closed
    is_due = bool(timing.break_s) and best.time_s > timing.break_window.to_s
    lacks_break = is_due and all(pause.kind != "break" for pause in best.pauses)
    return PausePlan(best.pauses, closed, best.late_s, best.time_s, lacks_break)


def _stood_in_while_closed(
    pauses: Sequence[Pause], busy_s: Sequence[float], stretches: Sequence[TimedStretch]
) -> list[int]:
    """Return the street of each stretch that has a pause outside its hours."""
    worked_s, idle_s, streets = [0.0, *accumulate(busy_s)], 0.0, []
    for pause in pauses:
        from_s = worked_s[pause.events_before] + idle_s + _NOTICEABLE_S
        to_s = from_s + pause.duration_s - 2 * _NOTICEABLE_S
        idle_s += pause.duration_s
        for stretch in stretches:
            is_inside = stretch.first_event < pause.events_before <= stretch.last_event
            if is_inside and not any(
                p.from_s <= from_s and to_s <= p.to_s for p in stretch.periods
            ):
                streets.append(stretch.street)
    return list(dict.fromkeys(streets))


def _with_time_to_get_through(
    starts: Mapping[int, Sequence[Period]],
    busy_s: Sequence[float],
    stretches: Sequence[TimedStretch],
) -> dict[int, Sequence[Period]]:
    """Narrow `starts`, so that each stretch is entered only if it can be left before it closes."""
    narrowed = dict(starts)
    for first, last, periods, _ in stretches:
        lasts_s = sum(busy_s[first : last + 1])
        shared = (
            Period(max(own.from_s, road.from_s), min(own.to_s, road.to_s - lasts_s))
            for own, road in product(starts[first], periods)
        )
        narrowed[first] = [period for period in shared if period.from_s <= period.to_s] or starts[
            first
        ]
    return narrowed


def _first_place_to_rest(worked_s: Sequence[float], opens_s: float, unbroken: Set[int]) -> int:
    """Return an event such that a break before any earlier one would only mean a longer wait."""
    last = min(bisect_right(worked_s, opens_s), len(worked_s) - 1) - 1
    if unbroken or last < 0:
        return 0
    return bisect_left(worked_s, worked_s[last] - 2 * _NOTICEABLE_S)


def _quickest(timing: PauseRules, unbroken: Set[int]) -> _Progress:
    """Get through all events. The break is not taken just before any of those in `unbroken`."""
    busy_s, starts, awkwardness, _, break_s, window, _ = timing
    rested: _Progress | None = None
    # Before the first event that has hours or could have the break, time only adds up.
    worked_s = [0.0, *accumulate(busy_s)]
    first = min(starts, default=len(busy_s))
    if break_s:
        first = min(first, _first_place_to_rest(worked_s, window.from_s, unbroken))
    unrested = _Progress(late_s=0.0, time_s=worked_s[first], awkwardness=0, pauses=())
    for event, event_s in enumerate(busy_s[first:], first):
        if break_s and unrested.time_s <= window.to_s and event not in unbroken:
            ready = unrested.waiting_until(window.from_s, event)
            here = _Progress(
                late_s=ready.late_s,
                time_s=ready.time_s + break_s,
                awkwardness=awkwardness[event],
                pauses=(*ready.pauses, Pause("break", event, break_s)),
            )
            rested = min(rested or here, here, key=_Progress.rank)
        unrested = unrested.through(event, event_s, starts.get(event))
        rested = rested and rested.through(event, event_s, starts.get(event))
    return rested if rested and unrested.time_s > window.to_s else unrested
