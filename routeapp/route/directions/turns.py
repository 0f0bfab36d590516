"""Turn-by-turn directions for a route."""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import NamedTuple

from routeapp.route.directions.lift_words import kerbs_in_words
from routeapp.route.directions.narrator import Cue, CueTurn, Kind, Narrator
from routeapp.route.route import Pause, Route
from routeapp.route.timetable import Events, Timetable, timetable
from routeapp.streets.positions import Position
from routeapp.words.quantities import format_duration, format_load


@dataclass(frozen=True, slots=True)
class Direction:
    """One instruction, and the stretch that follows it."""

    kind: Kind
    text: str
    """The turn, and then the points to lift at the kerbs of this stretch."""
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
    onto: CueTurn | None = None
    """None where the truck does not drive on."""


class _Timed(NamedTuple):
    cue: Cue
    time_s: float
    event: int
    """The number of its own among the round's `Events`; for a pause, of the one that follows."""

    @property
    def is_a_pause(self) -> bool:
        return self.cue.kind in ("break", "wait")


def directions(route: Route) -> tuple[Direction, ...]:
    """For a fleet, each round's in turn."""
    found: list[Direction] = []
    steps, driven_m = 0, 0.0
    for part in route.by_truck:
        found += [
            replace(
                each,
                first_step=each.first_step + steps,
                last_step=each.last_step + steps,
                start_m=each.start_m + driven_m,
                stops=tuple(stop + part.first_stop - route.first_stop for stop in each.stops),
            )
            for each in _for_one_truck(part)
        ]
        steps, driven_m = steps + len(part.steps), driven_m + part.length_m
    return tuple(found)


def _for_one_truck(route: Route) -> list[Direction]:
    steps = route.steps
    events = Events.of_round(route)
    times = timetable(route)
    listed = _cues(route, events, times)
    stops = _stops_by_cue(route, listed, events)
    driven_m = [0.0, *accumulate(step.length_m for step in steps)]
    lasts = [*(each.cue.step for each in listed[1:]), len(steps)]
    return [
        Direction(
            kind=kind,
            text=". ".join(filter(None, (text, kerbs_in_words(route, steps[first:last])))),
            first_step=first,
            last_step=last,
            start_m=driven_m[first],
            length_m=driven_m[last] - driven_m[first],
            stops=tuple(stops[n]),
            kerbside=any(step.kerbside for step in steps[first:last]),
            time_s=float(min([time_s, *times.stop_s[stops[n]]])),
            onto=onto,
        )
        for n, (((first, kind, text, onto), time_s, _), last) in enumerate(
            zip(listed, lasts, strict=True)
        )
    ]


def _cues(route: Route, events: Events, times: Timetable) -> list[_Timed]:
    """The pauses, tippings and turns, and the arrival, in the order in which they happen."""
    pause_steps = times.pause_steps.tolist()
    listed = [
        _Timed(
            Cue(step, pause.kind, _pause_text(route, pause, time_s)), time_s, pause.events_before
        )
        for pause, step, time_s in zip(route.pauses, pause_steps, times.pause_s, strict=True)
    ]
    for trip, time_s, event in zip(route.trips, times.tipping_s, events.tipping, strict=True):
        side = _side(route, trip.tip, trip.tip_step)
        text = f"Empty the truck at the tip{side} ({format_load(trip.load_kg)})"
        listed.append(_Timed(Cue(trip.tip_step, "tip", text), time_s, event))
    for cue in Narrator(route, pause_steps).cues() if route.steps else ():
        listed.append(_Timed(cue, times.step_s[cue.step], events.step[cue.step]))
    arrival = f"Arrive at the depot{_side(route, route.depot, len(route.steps))}"
    end = Cue(len(route.steps), "arrive", arrival if route.steps else "Stay at the depot")
    return sorted(
        [*listed, _Timed(end, route.duration_s, events.size)], key=lambda each: each.event
    )


def _pause_text(route: Route, pause: Pause, begins_s: float) -> str:
    begins = route.clock_time(begins_s)
    ends = route.clock_time(begins_s + pause.duration_s)
    if pause.kind == "break":
        return f"Take your break from {begins} to {ends}"
    if begins == ends:
        return f"Wait here for {format_duration(pause.duration_s)}"
    return f"Wait here from {begins} to {ends}"


def _stops_by_cue(route: Route, listed: list[_Timed], events: Events) -> dict[int, list[int]]:
    """A stop belongs to the stretch that reaches it, or to the pause after which it is made.

    Where its trip begins, it belongs to the stretch that leaves from there.
    """
    moments, stops = [each.event for each in listed], defaultdict(list)
    for number, event in enumerate(events.stop.tolist()):
        place = max(bisect_right(moments, event) - 1, 0)
        leaves_a_tip = listed[place].cue.kind == "tip" and not listed[place + 1].is_a_pause
        stops[place + leaves_a_tip].append(number)
    return stops


def _side(route: Route, position: Position, steps_before: int) -> str:
    """Where something lies for the driver who reaches it, if it is beside the road."""
    step = route.steps[steps_before - 1] if steps_before else None
    if position.side is None or step is None or step.street != position.street:
        return ""
    return ", on the right" if (position.side == "right") == step.forward else ", on the left"
