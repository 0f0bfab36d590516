"""Islands, which no road of any kind joins to the rest, and the gap that each has to cross."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse.csgraph import connected_components

from routeapp.arrays import Floats, Ints
from routeapp.driving.cut_off.group import CutOff
from routeapp.driving.model import DrivingModel
from routeapp.graphs import adjacency
from routeapp.project.mends import Mend
from routeapp.streets.drawn_roads import DrawnRoad
from routeapp.streets.geo import LatLon
from routeapp.streets.network import StreetNetwork
from routeapp.streets.tags import is_motorway, is_off_ground
from routeapp.words import format_length

WIDEST_MENDED_M = 150.0
"""Across a wider gap, a straight line is unlikely to be where the road runs."""
_ROUNDING_M = 0.001


class _Boxes(NamedTuple):
    """The corners of a box round each street."""

    low: Floats
    high: Floats

    def distances_m(self, streets: Ints, others: Ints) -> Floats:
        """From one box round all of `others` to that of each street: no road is nearer."""
        low, high = self.low[others].min(axis=0), self.high[others].max(axis=0)
        apart_m = np.maximum(self.low[streets] - high, low - self.high[streets]).clip(min=0)
        distances_m: Floats = np.hypot(*apart_m.T)
        return distances_m


def islands(model: DrivingModel, streets: Ints) -> Iterator[CutOff]:
    """A group for each island that has some of these streets."""
    network = model.project.network
    links, ids = network.streets.links, network.streets.ids
    _, part = connected_components(adjacency(links.node_count, *links.nodes.T), directed=False)
    island = part[links.shapes.ends[streets, 0]]
    shore, xy = _shore(model), network.xy[links.shapes.nodes]
    firsts = links.shapes.starts[:-1]
    boxes = _Boxes(np.minimum.reduceat(xy, firsts), np.maximum.reduceat(xy, firsts))
    for label in np.unique(island):
        members = streets[island == label]
        here, there = _nearest_pair(network, boxes, members, shore)
        across = shapely.shortest_line(_line(network, here), _line(network, there))
        lat, lon = network.plane.lat_lon(shapely.get_coordinates(across))
        points = tuple(map(LatLon, lat.round(7).tolist(), lon.round(7).tolist()))
        gap_m = points[0].distance_m(points[1])
        width = "under 1 m" if gap_m < 1 else format_length(gap_m)
        first, second = (network.streets[each].name or "an unnamed road" for each in (here, there))
        where = f"in {first}" if first == second else f"between {first} and {second}"
        road = DrawnRoad(points, joins=(ids[here], ids[there]))
        yield CutOff(
            kind="gap",
            cause=f"a gap of {width} in the map, {where}",
            location=points[0],
            streets=tuple(members.tolist()),
            mend=Mend("Draw the missing road", road=road) if gap_m <= WIDEST_MENDED_M else None,
        )


def _nearest_pair(
    network: StreetNetwork, boxes: _Boxes, island: Ints, shore: Ints
) -> tuple[int, int]:
    """A street of each. Lines are slow to make, so boxes rule most streets out first."""
    from_island_m = boxes.distances_m(shore, island)
    likely = shore[[np.argmin(from_island_m)]]
    facing = island[np.argmin(boxes.distances_m(island, likely))]
    at_most_m = _line(network, facing).distance(_line(network, likely[0])) + _ROUNDING_M
    shore = shore[from_island_m <= at_most_m]
    island = island[boxes.distances_m(island, shore) <= at_most_m]
    tree = shapely.STRtree([_line(network, street) for street in shore])
    pairs, gaps_m = tree.query_nearest(
        np.array([_line(network, street) for street in island]), return_distance=True
    )
    here, there = pairs[:, np.argmin(gaps_m)]
    return int(island[here]), int(shore[there])


def _line(network: StreetNetwork, street: int) -> shapely.LineString:
    return shapely.LineString(network.xy[network.streets[int(street)].nodes])


def _shore(model: DrivingModel) -> Ints:
    """The reached streets that a road could join: in reach all along, and on the ground."""
    roads, links = model.roads, model.roads.rules.links
    in_reach = np.isin(roads.link_section, model.sections_in_reach())
    apart = links.where(lambda tags: is_motorway(tags) or is_off_ground(tags))
    for chosen in (~links.streets_with(~in_reach | apart), links.streets_with(in_reach)):
        if chosen.any():
            return np.flatnonzero(chosen)
    return np.array([model.depot.street])
