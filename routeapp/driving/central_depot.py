"""Chooses a depot for a project that has none."""

import numpy as np

from routeapp.arrays import Ints, either_way
from routeapp.arrays.ragged import marked
from routeapp.driving.roads import Roads
from routeapp.driving.sites import may_stand_on


def central_endpoints(roads: Roads, streets_with_waste: Ints) -> Ints:
    """Return the junctions of the connected part with the most to collect, the middle first."""
    arcs = np.flatnonzero(roads.leads_back)
    if len(arcs):
        collected = np.isin(roads.moves.street[arcs], streets_with_waste)
        parts = roads.part_of[roads.head[arcs]]
        in_largest = parts == np.argmax(np.bincount(parts, collected + 1e-6))
        endpoints = np.flatnonzero(marked(len(roads.endpoint_node), roads.head[arcs[in_largest]]))
        weighed = roads.head[arcs[collected & in_largest]]
    else:
        endpoints = np.union1d(roads.tail[roads.drivable], roads.head[roads.drivable])
        weighed = endpoints

    links = roads.rules.links
    on_the_surface = links.degrees(links.where(may_stand_on) & either_way(roads.rules.drivable)) > 0
    for preferred in (roads.is_junction, on_the_surface[roads.endpoint_node]):
        if preferred[endpoints].any():
            endpoints = endpoints[preferred[endpoints]]

    xy = np.zeros((len(roads.endpoint_node), 2))
    xy[roads.tail] = roads.start_xy
    middle = np.median(xy[weighed if len(weighed) else endpoints], axis=0)
    return endpoints[np.argsort(np.hypot(*(xy[endpoints] - middle).T), kind="stable")]
