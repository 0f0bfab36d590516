"""Which points a truck can serve from the depot, and why it cannot serve the others."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from routeapp.demand.point_statuses import Unserved
from routeapp.driving.layout import Layout
from routeapp.driving.reach import Members
from routeapp.driving.requirements import Requirement
from routeapp.words import Message, Quantity


class PointReach(NamedTuple):
    passes: tuple[Requirement, ...] = ()
    stops: tuple[Requirement, ...] = ()
    """Each with only those of its nodes that are in reach."""
    unserved: Mapping[int, Unserved] = {}


def point_reach_of(layout: Layout, members: Members) -> PointReach:
    """Sort the points' requirements into those that a truck can meet, and reasons for the rest."""
    demand, requirements = layout.points, layout.point_requirements
    if demand is None or requirements is None:
        return PointReach()
    limit = Quantity(layout.roads.project.settings.walk_limit_m, "m")
    too_far = Unserved("too far to walk", Message("point-without-stop-in-range", distance=limit))
    not_passed = Unserved("out of reach", Message("point-cannot-be-passed"))
    no_stop = Unserved("out of reach", Message("point-stops-out-of-reach"))
    stranded = np.flatnonzero(demand.carried & (np.diff(requirements.walks_m.indptr) == 0))
    unserved = demand.left_out | dict.fromkeys(stranded.tolist(), too_far)

    passes, stops, usable = [], [], members.usable_nodes.tolist()
    for requirement in requirements.passes:
        if members.can_meet(requirement):
            passes.append(requirement)
        else:
            unserved |= dict.fromkeys(requirement.points, not_passed)
    for requirement in requirements.stops:
        if nodes := tuple(filter(usable.__getitem__, requirement.nodes)):
            stops.append(requirement._replace(nodes=nodes))
        else:
            unserved |= dict.fromkeys(requirement.points, no_stop)
    return PointReach(tuple(passes), tuple(stops), unserved)
