"""Islands, which no road of any kind joins to the rest, and the gap that each has to cross."""

from collections.abc import Iterator

import numpy as np
import shapely
from scipy.sparse.csgraph import connected_components

from routeapp.arrays import Ints
from routeapp.driving.cut_off.group import CutOff
from routeapp.driving.model import DrivingModel
from routeapp.graphs import adjacency
from routeapp.project.mends import Mend
from routeapp.streets.drawn_roads import DrawnRoad
from routeapp.streets.geo import LatLon
from routeapp.streets.matching import street_lines
from routeapp.streets.tags import is_motorway, is_off_ground
from routeapp.words import format_length

WIDEST_MENDED_M = 150.0
"""Across a wider gap, a straight line is unlikely to be where the road runs."""


def islands(model: DrivingModel, streets: Ints) -> Iterator[CutOff]:
    """A group for each island that has some of these streets."""
    network = model.project.network
    links, ids = network.streets.links, network.streets.ids
    _, part = connected_components(adjacency(links.node_count, *links.nodes.T), directed=False)
    island = part[links.shapes.ends[streets, 0]]
    lines, shore = street_lines(network, network.xy), _shore(model)
    (_, nearest), gaps_m = shapely.STRtree(lines[shore]).query_nearest(
        lines[streets], return_distance=True, all_matches=False
    )
    for label in np.unique(island):
        members = np.flatnonzero(island == label)
        closest = members[np.argmin(gaps_m[members])]
        here, there = int(streets[closest]), int(shore[nearest[closest]])
        across = shapely.get_coordinates(shapely.shortest_line(lines[here], lines[there]))
        lat, lon = network.plane.lat_lon(across)
        points = tuple(map(LatLon, lat.round(7).tolist(), lon.round(7).tolist()))
        gap_m = points[0].distance_m(points[1])
        width = "under 1 m" if gap_m < 1 else format_length(gap_m)
        names = (network.streets[each].name or "an unnamed road" for each in (here, there))
        road = DrawnRoad(points, joins=(ids[here], ids[there]))
        yield CutOff(
            kind="gap",
            cause=f"a gap of {width} in the map, between {' and '.join(names)}",
            location=points[0],
            streets=tuple(streets[members].tolist()),
            mend=Mend("Draw the missing road", road=road) if gap_m <= WIDEST_MENDED_M else None,
        )


def _shore(model: DrivingModel) -> Ints:
    """The reached streets that a road could join: in reach all along, and on the ground."""
    roads, links = model.roads, model.roads.rules.links
    in_reach = np.isin(roads.link_section, model.sections_in_reach())
    apart = links.where(lambda tags: is_motorway(tags) or is_off_ground(tags))
    for chosen in (~links.streets_with(~in_reach | apart), links.streets_with(in_reach)):
        if chosen.any():
            return np.flatnonzero(chosen)
    return np.array([model.depot.street])
