"""The hours that hold for each step, stop and tipping of a round."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.driving.model import DrivingModel
from routeapp.driving.open_hours import hours_on_arcs, tip_terms_at
from routeapp.driving.roads import Roads
from routeapp.project.calendar.hours import ALWAYS, Hours, Period, parse_hours
from routeapp.project.settings.fraction import is_among
from routeapp.route.itinerary import Round
from routeapp.route.pricing.lifts import Lifted
from routeapp.route.timetable import Events
from routeapp.streets.positions import Move, Moves, Position


class TimedStretch(NamedTuple):
    """Two or more steps in a row on roads with the same hours, and the stops between them."""

    first_event: int
    last_event: int
    periods: tuple[Period, ...]
    """In which its roads are open, in seconds from the round's start."""
    street: int
    """That of its first step."""


def hours_of_moves(roads: Roads, moves: Sequence[Move]) -> list[Hours]:
    """Return when the roads of each move are open. `roads` are those of the round's truck."""
    found, on_arcs = [ALWAYS] * len(moves), hours_on_arcs(roads)
    driven, move = roads.along(Moves.of(moves))
    timed = np.isin(driven, list(on_arcs))
    for arc, index in zip(driven[timed].tolist(), move[timed].tolist(), strict=True):
        found[index] = found[index].intersection(on_arcs[arc])
    return found


def timed_stretches(
    moves: Sequence[Move], of_moves: Sequence[Hours], events: Events, day: int, start_s: float
) -> list[TimedStretch]:
    """Find the runs of moves on roads with the same hours, given the hours `of_moves`."""
    stretches = []
    for hours, alike in groupby(range(len(moves)), key=of_moves.__getitem__):
        first, *others = alike
        if others and hours != ALWAYS:
            stretches.append(
                TimedStretch(
                    first_event=events.step.item(first),
                    last_event=events.step.item(others[-1]),
                    periods=hours.for_a_round(day, start_s),
                    street=moves[first].street,
                )
            )
    return stretches


def hours_of_events(
    model: DrivingModel,
    truck_round: Round,
    events: Events,
    of_moves: Sequence[Hours],
    on_moves: Mapping[int, Lifted],
) -> dict[int, Hours]:
    """Return the hours of the events that have any, by event.

    `of_moves` are the hours of the roads, and `on_moves` the points lifted there.
    """
    found: dict[int, Hours] = defaultdict(lambda: ALWAYS)

    def add(event: Ints, index: int, all_hours: Iterable[Hours]) -> None:
        for hours in set(all_hours) - {ALWAYS}:
            found[int(event[index])] = found[int(event[index])].intersection(hours)

    schedules = model.schedules
    for index, hours in enumerate(of_moves):
        if hours != ALWAYS:
            add(events.step, index, [hours])
    for index, lifted in on_moves.items():
        add(events.step, index, (schedules.of_point[lift.point].hours for lift in lifted.lifts))
    street_of = model.project.network.index_of
    for index, stop in enumerate(truck_round.stops):
        streets = (street_of[key] for key in stop.demands if key in street_of)
        add(events.stop, index, (schedules.of_street(0)[street].hours for street in streets))
        add(events.stop, index, (schedules.of_point[row].hours for row in stop.points))
    fraction = truck_round.round_key.fraction if truck_round.round_key else ""
    for index, tipping in enumerate(truck_round.tippings):
        add(events.tipping, index, [tip_hours(model, tipping.position, fraction)])
    return found


def tip_hours(model: DrivingModel, position: Position, fraction: str) -> Hours:
    """Return when some tip at a position takes a fraction; `ALWAYS` if none there ever does."""
    closed = ALWAYS
    tips = tip_terms_at(model.project, model.sites, position)
    taking = [terms for terms in tips if is_among(fraction, terms.fractions)]
    for terms in taking:
        closed = closed.intersection(parse_hours(terms.hours).opposite())
    return closed.opposite() if taking else ALWAYS


def starting_periods(
    hours: Mapping[int, Hours], events: Events, busy_s: Floats, day: int, start_s: float
) -> dict[int, list[Period]]:
    """Return when each event may begin. A step must also end within its hours."""
    lasts_s = np.zeros(events.size)
    lasts_s[events.step] = busy_s[events.step]
    return {
        event: [
            Period(from_s, to_s - lasts_s.item(event))
            for from_s, to_s in of_event.for_a_round(day, start_s)
            if to_s - lasts_s.item(event) >= from_s
        ]
        for event, of_event in hours.items()
    }
