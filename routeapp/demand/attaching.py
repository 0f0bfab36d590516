"""Joins points to the nearest roads or paths, by straight lines that cross no motorway or river."""

from typing import Any, NamedTuple

import numpy as np
import shapely

from routeapp.arrays import Bools, Floats, Ints
from routeapp.arrays.columns import Texts, distinct
from routeapp.project.project import Project
from routeapp.runtime.memo import remembered
from routeapp.streets.nearest import nearest_on_hops
from routeapp.streets.network import StreetNetwork
from routeapp.streets.roadside import is_expressway
from routeapp.streets.surroundings.names import street_key
from routeapp.streets.tags import is_off_ground

NO_HOP = -1
NAMED_WITHIN_M = 75.0
"""The street that a point names is taken if it is this near, though another is nearer."""


class Hops(NamedTuple):
    """Straight pieces of road or path, on the network's plane."""

    start_xy: Floats
    end_xy: Floats
    street: Ints
    """-1 for a footpath."""

    def lines(self) -> Any:
        return shapely.linestrings(np.stack([self.start_xy, self.end_xy], axis=1))


class Attachments(NamedTuple):
    """For each point, where it meets a hop."""

    hop: Ints
    """`NO_HOP` if none is near enough."""
    share: Floats
    """Of the way along the hop."""
    distance_m: Floats
    leftward_m: Floats
    """How far the point lies to the left of the hop's line; below zero on its right."""


def street_hops(network: StreetNetwork, links: Bools) -> tuple[Ints, Hops]:
    """Return the hops of the chosen links, after the entry of `Shapes` at which each starts."""
    shapes = network.streets.shapes
    entry = shapes.hop_starts
    entry = entry[
        links[network.streets.links.holding(shapes.street[entry], shapes.offsets_m[entry])]
    ]
    xy = network.xy[shapes.nodes]
    return entry, Hops(xy[entry], xy[entry + 1], shapes.street[entry])


def attach(project: Project, rows: Ints, hops: Hops, furthest_m: float) -> Attachments:
    """Find where some of the project's points, all of which have a location, meet the hops."""
    points, network = project.points, project.network
    xy = network.plane.xy(points.lat[rows], points.lon[rows])
    tree, targets = shapely.STRtree(hops.lines()), shapely.points(xy)
    hop = np.full(len(rows), NO_HOP)
    found, nearest = tree.query_nearest(targets, max_distance=furthest_m, all_matches=False)
    hop[found] = nearest
    uncrossable = _uncrossable_lines(project)

    def choose_again(again: Ints, within_m: float, named: tuple[Ints, Ints] | None) -> Ints:
        """Take the nearest hop that can be walked to, and has the name if one is asked for."""
        point, other = tree.query(targets[again], predicate="dwithin", distance=within_m)
        point = again[point]
        if named:
            same_name = named[0][point] == named[1][other]
            point, other = point[same_name], other[same_name]
        attached = _attachments(xy[point], hops, other)
        order = np.lexsort((attached.distance_m, point))
        order = order[~_crosses(uncrossable, xy[point], hops, attached)[order]]
        chosen, first = np.unique(point[order], return_index=True)
        hop[chosen] = other[order[first]]
        return chosen

    cut_off = found[_crosses(uncrossable, xy[found], hops, _attachments(xy[found], hops, nearest))]
    hop[cut_off] = NO_HOP
    choose_again(cut_off, furthest_m, named=None)
    asked, offered = _name_numbers(points.street[rows], network, hops)
    elsewhere = np.flatnonzero(
        (asked >= 0) & (hop != NO_HOP) & (asked != np.append(offered, -1)[hop])
    )
    choose_again(elsewhere, NAMED_WITHIN_M, named=(asked, offered))
    return _attachments(xy, hops, hop)


def _attachments(xy: Floats, hops: Hops, hop: Ints) -> Attachments:
    """Return the nearest place to each of some points on the hop that is given for it."""
    if not len(hops.street):
        return Attachments(hop, np.zeros(len(hop)), np.full(len(hop), np.inf), np.zeros(len(hop)))
    share, distance_m, leftward_m = nearest_on_hops(xy, hops.start_xy[hop], hops.end_xy[hop])
    return Attachments(hop, share, np.where(hop == NO_HOP, np.inf, distance_m), leftward_m)


def _uncrossable_lines(project: Project) -> shapely.STRtree:
    """Index what nobody walks straight across: expressways on the ground, and rivers."""
    network = project.network
    links = network.streets.links
    _, expressways = street_hops(network, links.where(is_expressway) & ~links.where(is_off_ground))
    rivers = project.surroundings.rivers
    xy, (first, second) = network.plane.xy(rivers.lat, rivers.lon), rivers.segments()
    banks = Hops(xy[first], xy[second], np.full(len(first), -1))
    return shapely.STRtree(np.append(expressways.lines(), banks.lines()))


def _crosses(uncrossable: shapely.STRtree, xy: Floats, hops: Hops, attached: Attachments) -> Bools:
    """Mark the points whose line to their hop crosses an uncrossable one."""
    crosses = np.zeros(len(xy), dtype=bool)
    if len(uncrossable) and len(xy):
        start, end = hops.start_xy[attached.hop], hops.end_xy[attached.hop]
        # The line stops just short, since a path may end on the very road that is uncrossable.
        end_xy = xy + 0.999 * (start + attached.share[:, None] * (end - start) - xy)
        crosses[
            uncrossable.query(Hops(xy, end_xy, attached.hop).lines(), predicate="crosses")[0]
        ] = True
    return crosses


def _name_numbers(asked: Texts, network: StreetNetwork, hops: Hops) -> tuple[Ints, Ints]:
    """Return a number for the street that each point names, and one for that of each hop.

    A point that names none on the map gets -1, and a hop with no name -2.
    """
    numbers, of_streets = _street_numbers(network)
    names, name_of_point = distinct(asked)
    wanted = [numbers.get(street_key(name), -1) if name else -1 for name in names]
    return np.array(wanted, dtype=np.int64)[name_of_point], of_streets[hops.street]


@remembered(latest=1)
def _street_numbers(network: StreetNetwork) -> tuple[dict[str, int], Ints]:
    """Return the number of each name's key; and that of each street, then one for footpaths."""
    names, name_of_street = distinct(network.streets.names)
    numbers: dict[str, int] = {}
    offered = [numbers.setdefault(street_key(name), len(numbers)) if name else -2 for name in names]
    return numbers, np.append(np.array(offered)[name_of_street], -2)
