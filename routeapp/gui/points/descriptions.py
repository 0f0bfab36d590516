"""A point's facts in words, as plain text, for the hover card and the dialogs."""

import numpy as np

from routeapp.gui.map.scene import Scene
from routeapp.gui.map.shapes.points import AT_THE_KERB
from routeapp.gui.week.descriptions import visit_lines
from routeapp.project.points import Points
from routeapp.project.settings.point_defaults import loads_kg, service_times_s
from routeapp.words import in_words, tr, tr_plural, translatable
from routeapp.words.quantities import format_duration, format_length, format_load, sentence

COLUMN_LABELS = {
    "id": translatable("Id"),
    "lat": translatable("Latitude"),
    "lon": translatable("Longitude"),
    "x": translatable("X, or easting"),
    "y": translatable("Y, or northing"),
    "location": translatable("Location in one cell"),
    "street": translatable("Street"),
    "number": translatable("House number"),
    "address": translatable("Address in one cell"),
    "count": translatable("Count"),
    "volume_l": translatable("Volume of each"),
    "waste_kg": translatable("Waste"),
    "service_s": translatable("Service time"),
    "fraction": translatable("Fraction"),
    "per_week": translatable("How often"),
    "day": translatable("Day"),
    "earliest": translatable("Earliest"),
    "latest": translatable("Latest"),
    "truck": translatable("Truck"),
    "week": translatable("Week"),
    "hours": translatable("Hours"),
    "round": translatable("Today's round"),
    "start": translatable("Round's start"),
}
"""The label of each column that a list of points can have."""


def origin_of(points: Points, index: int) -> str:
    if not points.source[index]:
        return tr("Added by hand")
    return tr("From {origin}", origin=points.origin(index))


def point_title(points: Points, index: int) -> str:
    """Name a point by as much of its address as it has, or else by its id."""
    street, number = points.street[index], points.number[index]
    if street and number:
        return tr("{street} {number}", street=street, number=number).strip()
    if number:
        return tr("No. {number}", number=number).strip()
    return str(street).strip() if street else tr("Point {id}", id=points.id[index])


def doubt_text(doubt: str) -> str:
    """Say why a point's address may have been matched wrongly; '' if there is no doubt."""
    return tr("Doubtful: {doubt}", doubt=doubt) if doubt else ""


def point_lines(scene: Scene, index: int) -> list[str]:
    """Return the lines of a point's card: its title, amounts, collection, remarks and origin."""
    points, defaults = scene.project.points, scene.project.point_defaults
    alone = points.subset(np.array([index]))
    amounts = (
        format_load(loads_kg(alone, defaults)[0]),
        format_duration(service_times_s(alone, defaults)[0]),
        points.fraction[index],
    )
    schedule = scene.route.schedule if scene.route and not scene.outdated else None
    lines = [
        point_title(points, index),
        " · ".join(filter(None, amounts)),
        _outcome(scene, index),
        *visit_lines(schedule, index, of_a_point=True),
        doubt_text(points.doubtful[index]),
        sentence(in_words(points.note[index])),
        origin_of(points, index),
    ]
    return [line for line in lines if line]


def _outcome(scene: Scene, index: int) -> str:
    """Say how the route collects a point, or why it does not."""
    if scene.route is None or scene.outdated:
        return sentence(in_words(scene.project.points.problem[index]))
    shapes = scene.route.whole or scene.route
    route, lifts = shapes.route, shapes.lifts
    if index in route.unserved:
        return tr("Not served: {reason}", reason=route.unserved[index].reason)
    if not len(own := np.flatnonzero(lifts.point == index)):
        return ""
    lift = own[0]
    loads = round(1 / route.lifts[lift].share)
    if lifts.stop[lift] == AT_THE_KERB:
        return _at_the_kerb(loads)
    return _carried(format_length(lifts.walk_m[lift]), route.first_stop + lifts.stop[lift], loads)


def _at_the_kerb(loads: int) -> str:
    if loads <= 1:
        return tr("Lifted at the kerb")
    return tr_plural(
        "Lifted at the kerb, in {count} load", "Lifted at the kerb, in {count} loads", count=loads
    )


def _carried(walk: str, stop: int, loads: int) -> str:
    if loads <= 1:
        return tr("Carried {walk} to stop {stop}", walk=walk, stop=stop)
    return tr_plural(
        "Carried {walk} to stop {stop}, in {count} load",
        "Carried {walk} to stop {stop}, in {count} loads",
        count=loads,
        walk=walk,
        stop=stop,
    )
