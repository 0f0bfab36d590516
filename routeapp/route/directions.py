"""Turn-by-turn directions for a route."""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import accumulate

from routeapp.route.lift_words import kerbs_in_words
from routeapp.route.narrator import Cue, Kind, Narrator
from routeapp.route.route import Route
from routeapp.streets.positions import Position
from routeapp.words import format_load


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


def directions(route: Route) -> tuple[Direction, ...]:
    """For a fleet, each truck's in turn."""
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
    turns = Narrator(route).cues() if steps else []
    tippings = [
        Cue(
            step=trip.tip_step,
            kind="tip",
            text=f"Empty the truck at the tip{_side(route, trip.tip, trip.tip_step)} "
            f"({format_load(trip.load_kg)})",
        )
        for trip in route.trips
    ]
    arrival = f"Arrive at the depot{_side(route, route.depot, len(steps))}"
    end = Cue(len(steps), "arrive", arrival if steps else "Stay at the depot")
    listed = sorted([*tippings, *turns, end], key=lambda cue: cue.step)

    # A stop belongs to the stretch that reaches it; or, where its trip begins, to the one before.
    firsts, stops = [first for first, _, _ in listed], defaultdict(list)
    trip_starts = [0, *(n + 1 for n, (_, kind, _) in enumerate(listed) if kind == "tip")]
    for number, stop in enumerate(route.stops):
        stops[max(bisect_left(firsts, stop.steps_before) - 1, trip_starts[stop.trip])].append(
            number
        )
    driven_m = [0.0, *accumulate(step.length_m for step in steps)]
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
        )
        for n, ((first, kind, text), last) in enumerate(
            zip(listed, [*firsts[1:], len(steps)], strict=True)
        )
    ]


def _side(route: Route, position: Position, steps_before: int) -> str:
    """Where something lies for the driver who reaches it, if it is beside the road."""
    step = route.steps[steps_before - 1] if steps_before else None
    if position.side is None or step is None or step.street != position.street:
        return ""
    return ", on the right" if (position.side == "right") == step.forward else ", on the left"
