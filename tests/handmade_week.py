"""A week for the tests of what is shown and written: a plain fleet's rounds, dated by hand."""

from dataclasses import replace
from functools import cache

import numpy as np

from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.fraction import Fraction
from routeapp.project.settings.truck_type import TruckType
from routeapp.project.week import RoundKey
from routeapp.route.changes import Changed
from routeapp.route.evaluate import evaluate
from routeapp.route.itinerary import Itinerary, Round, Tipping
from routeapp.route.route import Pause
from routeapp.route.timetable import Events
from routeapp.streets.positions import Move
from tests.maps import grid
from tests.planning.helpers import project_of

AWKWARD = '=Big <b>&"é"'
TYPES = (
    TruckType(AWKWARD, day_cost=300, km_cost=2),
    TruckType("Small", count=3, day_cost=100),
)
ROUND_KEYS = (
    RoundKey(1, 1, "", "paper"),
    RoundKey(1, 2, "B", "glass"),
    RoundKey(3, 2, "", "paper"),
)


_ROUNDS = (
    ["b2 b1, b1 c1 c2, c2 c3 b3, b3 b2"],
    ["b2 a2, a2 a1 b1, b1 b2", "b2 c2, c2 c3 b3, b3 b2"],
    ["b2 b3, b3 a3 a2, a2 b2"],
)
"""Each round's trips, street by street. A street is collected when it is first driven."""


@cache
def plain_fleet():
    """Return three rounds from the middle of a small grid, which tip at the depot."""
    town, fleet = grid(3, 3, 200), Fleet(capacity_kg=900, shift_h=2, tipping_s=300)
    project = project_of(town, "b2", collect="kerbside", fleet=fleet)
    network = project.network

    def move(names):
        street = network.streets[town.street(network, names)]
        forward = Move(street.index, 0.0, street.length_m)
        is_forward = town.spell(network, street.nodes) == names
        return forward if is_forward else Move(street.index, street.length_m, 0.0)

    depot, rounds, collected = move("b2 b1").start, [], set()
    for trips in _ROUNDS:
        moves, tippings = [], []
        for trip in trips:
            moves += map(move, trip.split(", "))
            tippings.append(Tipping(depot, len(moves)))
        new = [index for index, move in enumerate(moves) if move.street not in collected]
        collected.update(move.street for move in moves)
        rounds.append(Round(moves, collecting=new, tippings=tippings))
    route, violations, _ = evaluate(project, Itinerary(depot, rounds))
    assert violations == ()
    return route


def paused(route, number, kind, steps_before, duration_s):
    """Add a pause to one of a route's rounds, just before a step."""
    part, shift = route.by_truck[number], route.shifts[number]
    events = Events.of_round(part)
    pause = Pause(kind, int(events.step[steps_before]), duration_s)
    steps, shifts = list(route.steps), list(route.shifts)
    arriving = shift.first_step + max(steps_before - 1, 0)
    steps[arriving] = replace(steps[arriving], duration_s=steps[arriving].duration_s + duration_s)
    pauses = tuple(sorted([*shift.pauses, pause], key=lambda other: other.events_before))
    shifts[number] = replace(shift, pauses=pauses, duration_s=shift.duration_s + duration_s)
    return replace(
        route, steps=tuple(steps), shifts=tuple(shifts), duration_s=route.duration_s + duration_s
    )


def posted(route, round_keys, **fleet):
    settings = route.project.settings
    settings = replace(settings, fleet=replace(settings.fleet, **fleet))
    shifts = (replace(s, round_key=p) for s, p in zip(route.shifts, round_keys, strict=True))
    return replace(route, project=replace(route.project, settings=settings), shifts=tuple(shifts))


@cache
def handmade_week():
    """Return three days from 06:30. The first round has a break, and the second waits."""
    route = posted(
        plain_fleet(),
        ROUND_KEYS,
        days=3,
        start="06:30",
        break_min=30,
        types=TYPES,
        fractions=(Fraction("paper"), Fraction("glass", fortnightly=True)),
    )
    route = paused(paused(route, 0, "break", 3, 1800), 1, "wait", 2, 600)
    return replace(
        route,
        least_trucks=2,
        cost_without_territories=route.cost / 1.04,
        changed=Changed(streets=3, points=0),
    )


def elapsed_s(route, steps):
    """Return when so many steps of a round have been driven, and all that follows them is done."""
    return float(np.sum([step.duration_s for step in route.steps[:steps]]))


def clock(elapsed_s):
    """Return HH:MM, so long after the week's start at 06:30."""
    hours, minutes = divmod(6 * 60 + 30 + round(elapsed_s / 60), 60)
    return f"{hours:02}:{minutes:02}"
