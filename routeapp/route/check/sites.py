"""Checks that a route's depot, pinned stops and tips are the project's, and that it is at them."""

from collections.abc import Iterator

import numpy as np

from routeapp.driving.model import DrivingModel
from routeapp.project.notices import Notice, ViolationKind
from routeapp.route.check.naming import with_their_rounds
from routeapp.route.route import Route, Stop
from routeapp.streets.positions import Position, as_arrays
from routeapp.words import Message


def site_violations(model: DrivingModel, route: Route) -> Iterator[Notice]:
    network = model.project.network

    def among(position: Position, others: list[Position]) -> bool:
        return any(network.streets.coincide(position, other) for other in others)

    def at(position: Position, kind: ViolationKind, code: str) -> Notice:
        return Notice(kind, Message(code), location=network.locate(position))

    if not among(route.depot, [model.depot]):
        yield at(route.depot, "depot", "starts-from-another-depot")

    pins, made = model.positions("pinned stop"), [s.position for s in route.stops if s.pinned]
    for pin in pins:
        if not among(pin, made):
            yield at(pin, "pinned-stop", "pinned-stop-not-made")
    for position in made:
        if not among(position, pins):
            yield at(position, "pinned-stop", "pinned-stop-without-pin")

    for stop in _elsewhere_than_the_step_before(route):
        if not among(stop.position, [route.position_after(stop.steps_before)]):
            yield at(stop.position, "stop", "stop-off-the-route")

    tips, committed = model.tipping_places, []
    for shift in route.shifts:
        for trip in shift.trips:
            if not among(trip.tip, tips):
                committed.append((shift.round_key, at(trip.tip, "tip", "tips-where-no-tip-is")))
            if not among(trip.tip, [route.position_after(trip.tip_step)]):
                committed.append((shift.round_key, at(trip.tip, "tip", "trip-ends-away-from-tip")))
    yield from with_their_rounds(committed)


def _elsewhere_than_the_step_before(route: Route) -> list[Stop]:
    """Return the few stops that are not given by the street and offset at which their step ends."""
    street, offset_m = as_arrays([stop.position for stop in route.stops])
    steps_before = np.array([stop.steps_before for stop in route.stops], dtype=np.int64)
    same = np.append(route.depot.street, route.moves.street)[steps_before] == street
    same &= np.append(route.depot.offset_m, route.moves.to_m)[steps_before] == offset_m
    return [route.stops[index] for index in np.flatnonzero(~same).tolist()]
