"""Each truck's number among its stops, since colours repeat in a large fleet."""

import numpy as np
from PySide6.QtGui import QPainter

from routeapp.gui.map.paint import tag
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport

MOST_NAMED = 8
"""Beyond this many, the word "Truck" on every tag would hide the map."""


def paint_truck_numbers(painter: QPainter, scene: Scene, view: Viewport) -> None:
    route = scene.route
    if route is None or route.trucks < 2 or scene.colouring != "service":
        return
    named, lines = route.trucks <= MOST_NAMED, scene.streets.lines
    room = np.array([75 if named else 30, 30]) / view.scale
    taken = [route.lines.xy[0] - np.array([0, 14 / view.scale])]  # The depot's pin.
    for truck in np.unique(route.street_truck[route.street_truck >= 0]).tolist():
        places = lines.at(lines.middles(np.flatnonzero(route.street_truck == truck)))
        off_centre = np.abs(places - np.median(places, axis=0)).sum(axis=1)
        free = (np.abs(places[:, None] - np.array(taken)) > room).any(axis=2).all(axis=1)
        if free.any():
            taken.append(places[free][np.argmin(off_centre[free])])
            text = f"Truck {truck + 1}" if named else str(truck + 1)
            colour = scene.ink(scene.truck_colour(truck))
            tag(painter, view.pixel(taken[-1]), text, colour, scene.theme.panel)
