"""Turn-by-turn directions for a route."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from operator import attrgetter
from typing import NamedTuple

from routeapp.route.directions import phrases
from routeapp.route.directions.lift_words import kerbs_in_words
from routeapp.route.directions.manoeuvres import Manoeuvre, ManoeuvreKind, NextRoad
from routeapp.route.directions.narrator import Narrator
from routeapp.route.route import Route
from routeapp.route.timetable import Events, Timetable, timetable
from routeapp.streets.positions import Position, Side
from routeapp.words import Message, in_words


@dataclass(frozen=True, slots=True)
class Direction:
    """One manoeuvre, and the stretch that follows it."""

    kind: ManoeuvreKind
    message: Message
    """The manoeuvre."""
    lifts: str
    """A message about the points to lift at the kerbs of this stretch; '' if there are none."""
    first_step: int
    last_step: int
    """Exclusive."""
    start_m: float
    length_m: float
    stops: tuple[int, ...]
    """Those made on this stretch, its end included, as indices in `route.stops`."""
    kerbside: bool
    """Waste is collected all along this stretch."""
    time_s: float = 0.0
    """When it applies, or its first stop if that is earlier: in seconds from its round's start."""
    onto: NextRoad | None = None
    """None where the truck does not drive on."""

    @property
    def text(self) -> str:
        """Word the manoeuvre and then the lifts, in the current language."""
        if self.lifts:
            return Message("direction-with-lifts", direction=self.message, lifts=self.lifts)
        return in_words(self.message)


class _TimedManoeuvre(NamedTuple):
    manoeuvre: Manoeuvre
    time_s: float
    event: int
    """Its number among the round's `Events`. A pause has that of the event that follows it."""


def directions(route: Route) -> tuple[Direction, ...]:
    """Return a route's directions in driving order: for a fleet, each round's in turn."""
    found: list[Direction] = []
    steps, driven_m = 0, 0.0
    for part in route.by_truck:
        stops = part.first_stop - route.first_stop
        found += _round_directions(part, steps_before=steps, stops_before=stops, start_m=driven_m)
        steps, driven_m = steps + len(part.steps), driven_m + part.length_m
    return tuple(found)


def _round_directions(
    route: Route, steps_before: int, stops_before: int, start_m: float
) -> Iterator[Direction]:
    """Yield one round's directions, counting on from the steps, stops and metres before it."""
    steps, events, times = route.steps, Events.of_round(route), timetable(route)
    timed = _timed_manoeuvres(route, events, times)
    stops_of = _stops_by_manoeuvre(timed, events)
    driven_m = [0.0, *accumulate(step.length_m for step in steps)]
    lasts = [*(following.manoeuvre.step for following in timed[1:]), len(steps)]
    for index, ((manoeuvre, time_s, _), last) in enumerate(zip(timed, lasts, strict=True)):
        first, stops = manoeuvre.step, stops_of[index]
        stretch = steps[first:last]
        yield Direction(
            kind=manoeuvre.kind,
            message=manoeuvre.message,
            lifts=kerbs_in_words(route, stretch),
            first_step=steps_before + first,
            last_step=steps_before + last,
            start_m=start_m + driven_m[first],
            length_m=driven_m[last] - driven_m[first],
            stops=tuple(stops_before + stop for stop in stops),
            kerbside=any(step.kerbside for step in stretch),
            time_s=float(min([time_s, *(times.stop_s[stop] for stop in stops)])),
            onto=manoeuvre.onto,
        )


def _timed_manoeuvres(route: Route, events: Events, times: Timetable) -> list[_TimedManoeuvre]:
    """List the pauses, tippings and turns, and the arrival, in the order in which they happen."""
    pause_steps, start_s, timed = times.pause_steps.tolist(), route.start_s, []
    for pause, step, time_s in zip(route.pauses, pause_steps, times.pause_s, strict=True):
        message = phrases.break_or_wait(pause, start_s + time_s)
        manoeuvre = Manoeuvre(step, pause.kind, message)
        timed.append(_TimedManoeuvre(manoeuvre, time_s, pause.events_before))
    for trip, time_s, event in zip(route.trips, times.tipping_s, events.tipping, strict=True):
        message = phrases.tipping(_side(route, trip.tip, trip.tip_step), trip.load_kg)
        timed.append(_TimedManoeuvre(Manoeuvre(trip.tip_step, "tip", message), time_s, event))
    for turn in Narrator(route, pause_steps).manoeuvres() if route.steps else ():
        timed.append(_TimedManoeuvre(turn, times.step_s[turn.step], events.step[turn.step]))
    end = len(route.steps)
    message = phrases.arrival(_side(route, route.depot, end)) if end else Message("stay-at-depot")
    timed.append(_TimedManoeuvre(Manoeuvre(end, "arrive", message), route.duration_s, events.size))
    return sorted(timed, key=attrgetter("event"))


def _stops_by_manoeuvre(timed: list[_TimedManoeuvre], events: Events) -> dict[int, list[int]]:
    """Give each stop to the stretch that reaches it, or to the pause after which it is made.

    A stop where its trip begins belongs to the stretch that leaves from there.
    """
    moments = [event for _, _, event in timed]
    kinds = [manoeuvre.kind for manoeuvre, _, _ in timed]
    stops = defaultdict(list)
    for number, event in enumerate(events.stop.tolist()):
        place = max(bisect_right(moments, event) - 1, 0)
        leaves_a_tip = kinds[place] == "tip" and kinds[place + 1] not in ("break", "wait")
        stops[place + leaves_a_tip].append(number)
    return stops


def _side(route: Route, position: Position, steps_before: int) -> Side | None:
    """Return the side on which the driver who reaches a place has it, if it is beside the road."""
    step = route.steps[steps_before - 1] if steps_before else None
    if position.side is None or step is None or step.street != position.street:
        return None
    return "right" if (position.side == "right") == step.forward else "left"
