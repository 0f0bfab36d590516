"""Checks that a route's depot, pinned stops and tips are the project's, and that it is at them."""

from collections.abc import Iterator

import numpy as np

from routeapp.driving.model import DrivingModel
from routeapp.project.notices import Notice, ViolationKind
from routeapp.route.route import Route, Stop
from routeapp.streets.positions import Position, as_arrays


def site_violations(model: DrivingModel, route: Route) -> Iterator[Notice]:
    network = model.project.network

    def among(position: Position, others: list[Position]) -> bool:
        return any(network.streets.coincide(position, other) for other in others)

    def at(position: Position, kind: ViolationKind, text: str) -> Notice:
        return Notice(kind, text, location=network.locate(position))

    if not among(route.depot, [model.depot]):
        yield at(route.depot, "depot", "The route does not start from the project's depot.")

    pins, made = model.positions("pinned stop"), [s.position for s in route.stops if s.pinned]
    for pin in pins:
        if not among(pin, made):
            yield at(pin, "pinned-stop", "A pinned stop is not made.")
    for position in made:
        if not among(position, pins):
            yield at(
                position, "pinned-stop", "The route makes a pinned stop where there is no pin."
            )

    for stop in _elsewhere_than_the_step_before(route):
        if not among(stop.position, [route.position_after(stop.steps_before)]):
            yield at(stop.position, "stop", "A stop is not on the route.")

    tips = model.tipping_places
    for trip in route.trips:
        if not among(trip.tip, tips):
            yield at(trip.tip, "tip", "A truck tips where there is no tip.")
        if not among(trip.tip, [route.position_after(trip.tip_step)]):
            yield at(trip.tip, "tip", "A trip does not end at its tip.")


def _elsewhere_than_the_step_before(route: Route) -> list[Stop]:
    """The few stops that are not given by the street and offset at which their step ends."""
    street, offset_m = as_arrays([stop.position for stop in route.stops])
    steps_before = np.array([stop.steps_before for stop in route.stops], dtype=np.int64)
    same = np.append(route.depot.street, route.moves.street)[steps_before] == street
    same &= np.append(route.depot.offset_m, route.moves.to_m)[steps_before] == offset_m
    return [route.stops[index] for index in np.flatnonzero(~same).tolist()]
