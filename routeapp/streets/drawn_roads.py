"""Roads that the map lacks, drawn by the planner and added to the network as streets.

A drawn road comes after all other streets. Where it joins one in mid-street, that street gains a
node and a link ends there; its id, its index and all its offsets stay as they were.
"""

import hashlib
from dataclasses import dataclass, replace

import numpy as np

from routeapp.arrays import Ints, starts_of
from routeapp.errors import InputError
from routeapp.streets.geo import LatLon
from routeapp.streets.links import TagSets
from routeapp.streets.nearest import HopDistances
from routeapp.streets.network import Heights, Profile, StreetNetwork
from routeapp.streets.positions import Position, as_arrays
from routeapp.streets.shapes import NO_NODE, Shapes, hop_lengths_m
from routeapp.streets.table import Streets
from routeapp.words import tr

JOINS_WITHIN_M = 15.0
"""An end that is further than this from a road is a dead end."""
LONGEST_M = 20_000.0
_AT_A_NODE_M = 1.0
_ID_PREFIX = "drawn_"
_FIRST_NODE_ID = -(10**15)
"""Drawn nodes count down from here, far below the negative ids that map editors give."""
_NO_WAY = 0
_TAGS = {"highway": "tertiary_link", "maxspeed": "30"}
"""A slow connecting road: open to every truck, and with no waste of its own."""


@dataclass(frozen=True, slots=True)
class DrawnRoad:
    """A two-way road. Only its ends join other roads."""

    points: tuple[LatLon, ...]
    name: str = ""
    """If empty, the street gets a stock name, in the language in which it is drawn."""
    joins: tuple[str | None, str | None] | None = None
    """The id of the street that each end joins, or None for a dead end. If this is not given,
    each end joins the nearest road within `JOINS_WITHIN_M`."""

    def __post_init__(self) -> None:
        if len(self.points) < 2:
            raise InputError(tr("A road needs two or more points."))


def is_drawn(street_id: str) -> bool:
    return street_id.startswith(_ID_PREFIX)


def add_road(network: StreetNetwork, road: DrawnRoad, street_id: str = "") -> StreetNetwork:
    """Return the network with the road as its last street. By default its points give its id."""
    street_id = street_id or _id_of(road)
    if street_id in network.index_of:
        raise InputError(
            tr("The road at {location} has been drawn already.", location=road.points[0])
        )
    connections = _connection(network, road, end=0), _connection(network, road, end=-1)
    if not any(connections):
        raise InputError(
            tr(
                "The road drawn at {location} joins no other. Start or end it on a road.",
                location=road.points[0],
            )
        )
    nodes = []
    for location, connection in zip(
        road.points, (connections[0], *[None] * (len(road.points) - 2), connections[1]), strict=True
    ):
        network, node = (
            _with_junction(network, connection) if connection else _with_node(network, location)
        )
        nodes.append(node)
    if nodes[0] == nodes[-1] and len(nodes) < 4:
        raise InputError(
            tr("The road drawn at {location} ends where it starts.", location=road.points[0])
        )
    for node, connection in zip((nodes[0], nodes[-1]), connections, strict=True):
        if connection is None:  # A true dead end, however near the edge of the map it lies.
            network = replace(network, features={**network.features, node: "no-exit"})
    network = _with_street(network, street_id, road.name or tr("Drawn road"), np.array(nodes))
    return _with_heights_between(network, [connection for connection in connections if connection])


def remove_road(network: StreetNetwork, street_id: str) -> StreetNetwork:
    """Return the network without a drawn road. Those drawn after it move up by one index."""
    if not is_drawn(street_id) or street_id not in network.index_of:
        raise InputError(tr("'{id}' is not a road that was drawn on this map.", id=street_id))
    streets, gone = network.streets, network.index_of[street_id]
    shapes, links = streets.shapes, streets.links
    entries, kept = shapes.street != gone, links.street != gone
    # Drawn nodes come last, so that none of the map's own changes its index.
    used = network.node_ids > _FIRST_NODE_ID
    used[shapes.nodes[entries]] = True
    new_index = np.cumsum(used) - 1
    links = replace(
        links,
        shapes=Shapes(
            starts=starts_of(np.delete(np.diff(shapes.starts), gone)),
            nodes=new_index[shapes.nodes[entries]],
            offsets_m=shapes.offsets_m[entries],
        ),
        node_count=int(used.sum()),
        street=(links.street - (links.street > gone))[kept],
        span_m=links.span_m[kept],
        nodes=new_index[links.nodes[kept]],
        way=links.way[kept],
        tag_set=links.tag_set[kept],
        aligned=links.aligned[kept],
    )

    def without(words: tuple[str, ...]) -> tuple[str, ...]:
        return words[:gone] + words[gone + 1 :]

    heights = network.heights
    if heights:
        profiles = heights.profiles
        heights = Heights.of(profiles[:gone] + profiles[gone + 1 :], heights.source)
    return replace(
        network,
        node_ids=network.node_ids[used],
        lat=network.lat[used],
        lon=network.lon[used],
        streets=Streets(
            ids=without(streets.ids),
            names=without(streets.names),
            road_classes=without(streets.road_classes),
            one_way=np.delete(streets.one_way, gone),
            minor=np.delete(streets.minor, gone),
            links=links,
        ),
        heights=heights,
        features={int(new_index[n]): kind for n, kind in network.features.items() if used[n]},
    )


def _id_of(road: DrawnRoad) -> str:
    text = " ".join(f"{point.lat:.7f},{point.lon:.7f}" for point in road.points)
    return _ID_PREFIX + hashlib.sha256(f"{text} {road.joins}".encode()).hexdigest()[:10]


def _connection(network: StreetNetwork, road: DrawnRoad, end: int) -> Position | None:
    """Return the position at which one end of the road joins the network; None for a dead end."""
    location, chosen = road.points[end], None
    if road.joins is not None:
        if (street_id := road.joins[end]) is None:
            return None
        if street_id not in network.index_of:
            raise InputError(
                tr("A drawn road joins '{id}', which is not on this map.", id=street_id)
            )
        chosen = network.streets.links.street == network.index_of[street_id]
    (street, offset_m, _), distance_m = HopDistances(network, location).nearest(chosen)
    if distance_m > JOINS_WITHIN_M:
        if chosen is None:
            return None
        raise InputError(
            tr(
                "The end at {location} is not on {street}.",
                location=location,
                street=network.streets[street].label,
            )
        )
    offsets_m = network.streets[street].offsets_m
    node_m = float(offsets_m[np.argmin(np.abs(offsets_m - offset_m))])
    return Position(street, node_m if abs(node_m - offset_m) < _AT_A_NODE_M else offset_m)


def _with_node(network: StreetNetwork, location: LatLon) -> tuple[StreetNetwork, int]:
    """Return the network with a new node that is on no street yet, and that node."""
    node = len(network.node_ids)
    links = replace(network.streets.links, node_count=node + 1)
    grown = replace(
        network,
        node_ids=np.append(network.node_ids, min(_FIRST_NODE_ID, network.node_ids.min() - 1)),
        lat=np.append(network.lat, location.lat),
        lon=np.append(network.lon, location.lon),
        streets=replace(network.streets, links=links),
    )
    return grown, node


def _with_junction(network: StreetNetwork, connection: Position) -> tuple[StreetNetwork, int]:
    """Return the network with a node and the end of a link at a position, and that node."""
    shapes, node = network.streets.shapes, network.streets.node_at(connection)
    if node == NO_NODE:
        network, node = _with_node(network, network.locate(connection))
        entry = np.searchsorted(
            shapes.global_offsets_m, shapes.global_offset_m(*as_arrays([connection]))
        )
        shapes = Shapes(
            starts=shapes.starts + (np.arange(len(shapes.starts)) > connection.street),
            nodes=np.insert(shapes.nodes, entry, node),
            offsets_m=np.insert(shapes.offsets_m, entry, connection.offset_m),
        )
    links = replace(network.streets.links, shapes=shapes).cut_at_each([connection])
    return replace(network, streets=replace(network.streets, links=links)), node


def _with_street(network: StreetNetwork, street_id: str, name: str, nodes: Ints) -> StreetNetwork:
    """Return the network with a new street of one link through these nodes."""
    streets, shapes, links = network.streets, network.streets.shapes, network.streets.links
    hops_m = hop_lengths_m(network.lat[nodes], network.lon[nodes])
    offsets_m = np.append(0.0, np.cumsum(hops_m))
    if offsets_m[-1] > LONGEST_M:
        raise InputError(
            tr(
                "The drawn road is {length:,.0f} km long; draw one of at most {longest:g} km, or "
                "load a larger map.",
                length=offsets_m[-1] / 1000,
                longest=LONGEST_M / 1000,
            )
        )
    links = replace(
        links,
        shapes=Shapes(
            starts=np.append(shapes.starts, len(shapes.nodes) + len(nodes)),
            nodes=np.append(shapes.nodes, nodes),
            offsets_m=np.append(shapes.offsets_m, offsets_m),
        ),
        tag_sets=TagSets((*links.tag_sets.sets, {**_TAGS, "name": name})),
        street=np.append(links.street, len(streets)),
        span_m=np.vstack([links.span_m, offsets_m[[0, -1]]]),
        nodes=np.vstack([links.nodes, nodes[[0, -1]]]),
        way=np.append(links.way, _NO_WAY),
        tag_set=np.append(links.tag_set, len(links.tag_sets.sets)),
        aligned=np.append(links.aligned, True),
    )
    streets = Streets(
        ids=(*streets.ids, street_id),
        names=(*streets.names, name),
        road_classes=(*streets.road_classes, "road"),
        one_way=np.append(streets.one_way, False),
        minor=np.append(streets.minor, False),
        links=links,
    )
    # A copy, because it is by this array that a route knows the streets it was planned on.
    return replace(network, node_ids=network.node_ids.copy(), streets=streets)


def _with_heights_between(network: StreetNetwork, connections: list[Position]) -> StreetNetwork:
    """Give the last street an even grade between its connections. With only one, it is level."""
    if network.heights is None:
        return network
    profiles, source = network.heights.profiles, network.heights.source
    unknown = replace(network, heights=Heights.of((*profiles, None), source))
    ends_m = unknown.heights_at(*as_arrays(connections))
    ends_m = ends_m[~np.isnan(ends_m)]
    if not len(ends_m):
        return unknown
    profile = Profile(np.array([0.0, network.streets[-1].length_m]), ends_m[[0, -1]])
    return replace(network, heights=Heights.of((*profiles, profile), source))
