"""Where the map or the planner says that a truck can turn round, or cannot."""

from typing import NamedTuple

import numpy as np

from routeapp.project.project import Project
from routeapp.runtime.memo import remembered
from routeapp.streets.geo import LatLon
from routeapp.streets.nearest import HopDistances
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Position
from routeapp.streets.tags import is_driveway

DRAWN_WITHIN_M = 10.0
"""A mark this near a junction, a dead end or a turning place is meant for that."""


class TurningPlaces(NamedTuple):
    places: list[Position]
    barred: list[Position]
    """Where the planner says that no truck can turn."""


def turning_places(project: Project) -> TurningPlaces:
    """Return the map's turning places, as the planner's marks add to them or overrule them."""
    network, streets = project.network, project.network.streets
    verdicts = {
        _mark_position(network, mark.location): mark.can_turn for mark in project.turning_marks
    }
    barred = [position for position, can_turn in verdicts.items() if not can_turn]
    unmarked = {streets.node_at(position) for position in barred}
    mapped = [node for node in _mapped(network) if node not in unmarked]
    marked = [position for position, can_turn in verdicts.items() if can_turn]
    return TurningPlaces(streets.positions_of(mapped) + marked, barred)


def _mapped(network: StreetNetwork) -> list[int]:
    kinds = ("turning-place", "mini-roundabout")
    return [node for node, feature in network.features.items() if feature in kinds]


@remembered(latest=1000)
def _mark_position(network: StreetNetwork, location: LatLon) -> Position:
    """Return the position on the roads that a mark at a location is meant for."""
    links = network.streets.links
    roads = ~links.where(is_driveway)
    ends = links.shapes.ends[links.streets_with(roads)]
    nodes = np.union1d(ends, _mapped(network)).astype(np.int64)
    target = network.plane.xy_of(location)
    distances_m = np.hypot(*(network.xy[nodes] - target).T)
    if distances_m.min() <= DRAWN_WITHIN_M:
        return network.streets.positions_of([int(nodes[np.argmin(distances_m)])])[0]
    return HopDistances(network, location).nearest(roads).position._replace(side=None)
