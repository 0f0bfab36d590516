"""Puts the depot and the pinned stops on junctions."""

import numpy as np

from routeapp.arrays import Ints
from routeapp.driving.roads import Roads
from routeapp.errors import InputError
from routeapp.streets.geo import LatLon
from routeapp.streets.network import StreetNetwork
from routeapp.words import format_length

FURTHEST_M = 2000.0
"""A position further than this from every road is taken for a mistake."""
NOTABLE_SNAP_M = 150.0
"""The planner is told when a location is moved further than this."""


def require_on_map(network: StreetNetwork, location: LatLon, what: str) -> None:
    def off_map_m(point: LatLon) -> float:
        return point.distance_m(network.location(network.nearest(point, everywhere)))

    everywhere = np.arange(len(network.node_ids))
    if (distance_m := off_map_m(location)) <= FURTHEST_M:
        return
    problem = f"{what} at {location} is {format_length(distance_m)} from the nearest road."
    if abs(location.lon) <= 90:
        swapped = LatLon(location.lon, location.lat)
        if off_map_m(swapped) <= FURTHEST_M:
            raise InputError(f"{problem} Latitude and longitude look swapped: use {swapped}.")
    raise InputError(
        f"{problem} Choose a place on the map, which lies round {network.plane.centre}."
    )


def nearest_first(roads: Roads, location: LatLon, spots: Ints) -> Ints:
    """The junctions among `spots`, or all of them if none is a junction, by distance."""
    network = roads.project.network
    if roads.is_junction[spots].any():
        spots = spots[roads.is_junction[spots]]
    target = network.plane.xy(np.array([location.lat]), np.array([location.lon]))
    offsets_m = network.xy[roads.spot_node[spots]] - target
    # The sides of a barrier are equally near: the one that leads to most comes first.
    part_size = np.bincount(roads.part_of)[roads.part_of[spots]]
    return spots[np.lexsort((-part_size, np.hypot(*offsets_m.T)))]


def depot_candidates(roads: Roads) -> Ints:
    """Spots that a truck can leave and return to, the best first.

    Without a chosen depot: those central to the collected streets of the largest connected part.
    """
    project, network = roads.project, roads.project.network
    if project.depot is not None:
        require_on_map(network, project.depot, "The depot")
    if not len(roads.tail):
        raise InputError(
            "No road on this map is open to the truck. Switch on alleys or service roads, open a "
            "street, or check the truck's size."
        )
    arcs = np.flatnonzero(roads.part_of[roads.tail] == roads.part_of[roads.head])
    spots = np.unique(roads.head[arcs]) if len(arcs) else np.arange(len(roads.spot_node))
    if project.depot is not None:
        return nearest_first(roads, project.depot, spots)
    if len(arcs):
        collected = np.array([rule != "none" for rule in roads.rules.collect])[roads.street[arcs]]
        parts = roads.part_of[roads.head[arcs]]
        largest = np.argmax(np.bincount(parts, collected + 1e-6))
        spots = spots[roads.part_of[spots] == largest]
        if (collected := collected & (parts == largest)).any():
            return nearest_first(roads, _centre(roads, roads.head[arcs[collected]]), spots)
    return nearest_first(roads, _centre(roads, spots), spots)


def _centre(roads: Roads, spots: Ints) -> LatLon:
    network = roads.project.network
    middle = np.median(network.xy[roads.spot_node[spots]], axis=0, keepdims=True)
    lat, lon = network.plane.lat_lon(middle)
    return LatLon(float(lat[0]), float(lon[0]))
