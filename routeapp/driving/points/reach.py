"""Which points a truck can serve from the depot, and why it cannot serve the others."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from routeapp.demand.point_statuses import Unserved
from routeapp.driving.duties import Duty
from routeapp.driving.layout import Layout
from routeapp.driving.reach import Members
from routeapp.words.quantities import format_length


class PointReach(NamedTuple):
    passes: tuple[Duty, ...] = ()
    stops: tuple[Duty, ...] = ()
    """Each with only those of its nodes that are in reach."""
    unserved: Mapping[int, Unserved] = {}


def point_reach_of(layout: Layout, members: Members) -> PointReach:
    demand, duties = layout.points, layout.point_duties
    if demand is None or duties is None:
        return PointReach()
    limit = format_length(layout.roads.project.settings.walk_limit_m)
    too_far = Unserved("too far to walk", f"No place to stop is within a walk of {limit}.")
    stranded = np.flatnonzero(demand.carried & (np.diff(duties.walks_m.indptr) == 0))
    unserved = demand.left_out | dict.fromkeys(stranded.tolist(), too_far)

    passes, stops, usable = [], [], members.usable_nodes.tolist()
    for duty in duties.passes:
        if members.can_meet(duty):
            passes.append(duty)
        else:
            reason = "The truck cannot get past it from the depot and back."
            unserved |= dict.fromkeys(duty.points, Unserved("out of reach", reason))
    for duty in duties.stops:
        if nodes := tuple(filter(usable.__getitem__, duty.nodes)):
            stops.append(duty._replace(nodes=nodes))
        else:
            reason = "The truck cannot get to any stop within its walk from the depot and back."
            unserved |= dict.fromkeys(duty.points, Unserved("out of reach", reason))
    return PointReach(tuple(passes), tuple(stops), unserved)
