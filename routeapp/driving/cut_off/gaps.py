"""Islands, which no road of any kind joins to the rest, and the gap that each has to cross."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy.sparse.csgraph import connected_components

from routeapp.arrays import Floats, Ints, runs
from routeapp.arrays.graphs import adjacency
from routeapp.driving.cut_off.causes import name_in_a_cause
from routeapp.driving.cut_off.group import CutOff
from routeapp.driving.model import DrivingModel
from routeapp.project.map_edits.mends import Mend
from routeapp.runtime.memo import remembered
from routeapp.streets.drawn_roads import DrawnRoad
from routeapp.streets.geo import LatLon
from routeapp.streets.network import StreetNetwork
from routeapp.streets.table import Street
from routeapp.streets.tags import is_motorway, is_off_ground
from routeapp.words import Message, Quantity

WIDEST_MENDED_M = 150.0
"""Across a wider gap, a straight line is unlikely to be where the road runs."""
_ROUNDING_M = 0.001


class _Boxes(NamedTuple):
    """The corners of a box round each of some streets. Each has a row for x, and one for y."""

    street: Ints
    low: Floats
    high: Floats

    def take(self, indices: Ints) -> "_Boxes":
        return _Boxes(
            street=self.street[indices],
            low=self.low.take(indices, axis=1),
            high=self.high.take(indices, axis=1),
        )

    def distances_m(self, others: "_Boxes") -> Floats:
        """Measure from one box round all of `others` to each of these. No road is nearer."""
        low, high = others.low.min(axis=1, keepdims=True), others.high.max(axis=1, keepdims=True)
        east_m, north_m = np.maximum(self.low - high, low - self.high).clip(min=0)
        distances_m: Floats = np.sqrt(east_m**2 + north_m**2)
        return distances_m


@remembered(latest=1)
def _boxes(network: StreetNetwork) -> _Boxes:
    shapes = network.streets.shapes
    xy, firsts = network.xy[shapes.nodes], shapes.starts[:-1]
    return _Boxes(
        street=np.arange(len(firsts)),
        low=np.minimum.reduceat(xy, firsts).T.copy(),
        high=np.maximum.reduceat(xy, firsts).T.copy(),
    )


def islands(model: DrivingModel, streets: Ints) -> Iterator[CutOff]:
    """Yield a group for each island that has some of these streets."""
    network = model.project.network
    links, ids = network.streets.links, network.streets.ids
    _, part = connected_components(adjacency(links.node_count, *links.nodes.T), directed=False)
    island = part[links.shapes.ends[streets, 0]]
    boxes = _boxes(network)
    reached = boxes.take(_reached_streets(model))
    for label in np.unique(island):
        members = streets[island == label]
        here, there = _nearest_pair(network, boxes.take(members), reached)
        across = shapely.shortest_line(*_lines(network, np.array([here, there])))
        lat, lon = network.plane.lat_lon(shapely.get_coordinates(across))
        points = tuple(map(LatLon, lat.round(7).tolist(), lon.round(7).tolist()))
        gap_m = points[0].distance_m(points[1])
        road = DrawnRoad(points, joins=(ids[here], ids[there]))
        yield CutOff(
            kind="gap",
            cause=_cause(network.streets[here], network.streets[there], gap_m),
            location=points[0],
            streets=tuple(members.tolist()),
            mend=Mend(Message("mend-draw-road"), road=road) if gap_m <= WIDEST_MENDED_M else None,
        )


def _cause(here: Street, there: Street, gap_m: float) -> Message:
    width = Message("cause-gap-under-a-metre") if gap_m < 1 else Quantity(gap_m, "m")
    first, second = name_in_a_cause(here), name_in_a_cause(there)
    if here.name == there.name:
        return Message("cause-gap-in-street", width=width, street=first)
    return Message("cause-gap-between-streets", width=width, first=first, second=second)


def _nearest_pair(network: StreetNetwork, island: _Boxes, reached: _Boxes) -> tuple[int, int]:
    """Return the street of an island and the reached street that lie nearest to each other.

    Lines are slow to make, so boxes rule most streets out first.
    """
    from_island_m = reached.distances_m(island)
    likely = reached.take(np.argmin(from_island_m, keepdims=True))
    facing = island.street[np.argmin(island.distances_m(likely))]
    at_most_m = shapely.distance(*_lines(network, np.append(facing, likely.street))) + _ROUNDING_M
    reached = reached.take(np.flatnonzero(from_island_m <= at_most_m))
    island = island.take(np.flatnonzero(island.distances_m(reached) <= at_most_m))
    tree = shapely.STRtree(_lines(network, reached.street))
    pairs, gaps_m = tree.query_nearest(_lines(network, island.street), return_distance=True)
    here, there = pairs[:, np.argmin(gaps_m)]
    return int(island.street[here]), int(reached.street[there])


def _lines(network: StreetNetwork, streets: Ints) -> Any:
    shapes = network.streets.shapes
    firsts = shapes.starts[streets]
    line, within = runs(shapes.starts[streets + 1] - firsts)
    return shapely.linestrings(network.xy[shapes.nodes[firsts[line] + within]], indices=line)


def _reached_streets(model: DrivingModel) -> Ints:
    """Return the streets that a new road could join: in reach all along, and on the ground."""
    roads, links = model.roads, model.roads.rules.links
    in_reach = np.isin(roads.link_section, model.sections_in_reach())
    apart = links.where(is_motorway) | links.where(is_off_ground)
    for chosen in (~links.streets_with(~in_reach | apart), links.streets_with(in_reach)):
        if chosen.any():
            return np.flatnonzero(chosen)
    return np.array([model.depot.street])
