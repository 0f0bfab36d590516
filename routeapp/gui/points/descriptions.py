"""A point's facts in words, as plain text, for the hover card and the dialogs."""

import numpy as np

from routeapp.gui.map.scene import Scene
from routeapp.gui.map.shapes.points import AT_THE_KERB
from routeapp.gui.week.descriptions import visit_lines
from routeapp.project.points import Points
from routeapp.project.settings.point_defaults import loads_kg, service_times_s
from routeapp.words.quantities import format_duration, format_length, format_load, sentence

COLUMN_LABELS = {
    "id": "Id",
    "lat": "Latitude",
    "lon": "Longitude",
    "x": "X, or easting",
    "y": "Y, or northing",
    "location": "Location in one cell",
    "street": "Street",
    "number": "House number",
    "address": "Address in one cell",
    "count": "Count",
    "volume_l": "Volume of each",
    "waste_kg": "Waste",
    "service_s": "Service time",
    "fraction": "Fraction",
    "per_week": "How often",
    "day": "Day",
    "earliest": "Earliest",
    "latest": "Latest",
    "truck": "Truck",
    "week": "Week",
    "hours": "Hours",
}
"""For all that a list's column can hold."""


def origin_of(points: Points, index: int) -> str:
    return f"From {points.origin(index)}" if points.source[index] else "Added by hand"


def point_title(points: Points, index: int) -> str:
    street, number = points.street[index], points.number[index]
    if street or number:
        return f"{street or 'No.'} {number}".strip()
    return f"Point {points.id[index]}"


def point_lines(scene: Scene, index: int) -> list[str]:
    points, defaults = scene.project.points, scene.project.point_defaults
    alone = points.subset(np.array([index]))
    amounts = (
        format_load(loads_kg(alone, defaults)[0]),
        format_duration(service_times_s(alone, defaults)[0]),
        points.fraction[index],
    )
    doubt = points.doubtful[index]
    schedule = scene.route.schedule if scene.route and not scene.outdated else None
    lines = [
        point_title(points, index),
        " · ".join(filter(None, amounts)),
        _fate(scene, index),
        *visit_lines(schedule, index, of_a_point=True),
        f"Doubtful: {doubt}" if doubt else "",
        sentence(points.note[index]),
        origin_of(points, index),
    ]
    return [line for line in lines if line]


def _fate(scene: Scene, index: int) -> str:
    if scene.route is None or scene.outdated:
        return sentence(scene.project.points.problem[index])
    shapes = scene.route.whole or scene.route
    route, lifts = shapes.route, shapes.lifts
    if index in route.unserved:
        return f"Not served: {route.unserved[index].reason}"
    if not len(own := np.flatnonzero(lifts.point == index)):
        return ""
    if lifts.stop[own[0]] == AT_THE_KERB:
        text = "Lifted at the kerb"
    else:
        number = route.first_stop + lifts.stop[own[0]]
        text = f"Carried {format_length(lifts.walk_m[own[0]])} to stop {number}"
    parts = round(1 / route.lifts[own[0]].share)
    return f"{text}, in {parts} loads" if parts > 1 else text
