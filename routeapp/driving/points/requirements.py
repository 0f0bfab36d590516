"""What points ask of the route: passes along their kerbs, and stops within their walk."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csr_array

from routeapp.arrays import Floats, Ints
from routeapp.demand.points import EITHER_WAY, PointDemand
from routeapp.driving.points.candidates import Candidates
from routeapp.driving.requirements import NO_DEMAND, Requirement
from routeapp.driving.roads import Roads

_KERBS_TO_A_LOAD = 3
"""A kerb with more waste than this share of a truck is divided, so that trips can be filled."""


@dataclass(frozen=True, eq=False)
class PointRequirements:
    section: Ints
    """Of each point."""
    passes: list[Requirement]
    stops: list[Requirement]
    """One for each set of points that have the same stops in range."""
    walks_m: csr_array
    """A row for each point that is served from a stop, and a column for each node."""


def point_requirements(
    roads: Roads, demand: PointDemand, candidates: Candidates | None, entrances: Mapping[int, int]
) -> PointRequirements:
    """Pool the points into passes and stops.

    `entrances` has the node at which the truck stays for each section that it cannot enter.
    """
    links = roads.rules.links
    section = roads.link_section[links.holding(demand.street, demand.offset_m)]
    in_a_dead_end = demand.at_the_kerb & np.isin(section, list(entrances))
    walks = [_to_entrances(roads, demand, np.flatnonzero(in_a_dead_end), section, entrances)]
    if candidates:
        walks.append(_to_candidates(roads, candidates))
    rows, nodes, walks_m = map(np.concatenate, zip(*walks, strict=True))
    by_node = coo_array((walks_m, (rows, nodes)), shape=(len(demand), links.node_count)).tocsr()
    return PointRequirements(
        section=section,
        passes=list(
            _passes(roads, demand, np.flatnonzero(demand.at_the_kerb & ~in_a_dead_end), section)
        ),
        stops=list(_stops(demand, by_node)),
        walks_m=by_node,
    )


def kerb_breaks(demand: PointDemand, capacity_kg: float) -> tuple[Ints, Floats]:
    """Return positions between points that cut long kerbs, so that none is too much for a truck."""
    rows = np.flatnonzero(demand.at_the_kerb & math.isfinite(capacity_kg))
    rows = rows[np.lexsort((demand.offset_m[rows], demand.street[rows]))]
    street, offset_m = demand.street[rows], demand.offset_m[rows]
    apart = (np.diff(offset_m, prepend=0) > 0.01).tolist()
    begins_a_street = (np.diff(street, prepend=-1) != 0).tolist()
    breaks, load_kg, most_kg = [], 0.0, capacity_kg / _KERBS_TO_A_LOAD
    for index, point_kg in enumerate(demand.load_kg[rows].tolist()):
        if begins_a_street[index]:
            load_kg = 0.0
        elif apart[index] and load_kg + point_kg > most_kg:
            breaks.append(index)
            load_kg = 0.0
        load_kg += point_kg
    after = np.array(breaks, dtype=np.int64)
    return street[after], (offset_m[after - 1] + offset_m[after]) / 2


def _passes(roads: Roads, demand: PointDemand, rows: Ints, section: Ints) -> Iterator[Requirement]:
    """Yield one requirement for the points of each section and side."""
    pools = defaultdict(list)
    keys = zip(section[rows].tolist(), demand.direction[rows].tolist(), strict=True)
    for row, key in zip(rows.tolist(), keys, strict=True):
        pools[key].append(row)
    for (number, direction), pool in pools.items():
        ways = (0, 1) if direction == EITHER_WAY else (direction,)
        arcs = tuple(2 * number + way for way in ways if roads.drivable[2 * number + way])
        yield Requirement(
            NO_DEMAND, float(demand.load_kg[pool].sum()), arcs=arcs, points=tuple(pool)
        )


def _stops(demand: PointDemand, walks_m: csr_array) -> Iterator[Requirement]:
    """Yield one requirement for each set of points that have the same nodes within their walk."""
    walks_m.sort_indices()
    alike, starts, nodes = defaultdict(list), walks_m.indptr.tolist(), walks_m.indices.tolist()
    for row in np.flatnonzero(np.diff(walks_m.indptr)).tolist():
        alike[tuple(nodes[starts[row] : starts[row + 1]])].append(row)
    for in_range, rows in alike.items():
        yield Requirement(
            NO_DEMAND, float(demand.load_kg[rows].sum()), in_range, points=tuple(rows)
        )


def _to_candidates(roads: Roads, candidates: Candidates) -> tuple[Ints, Ints, Floats]:
    """Return the walks to the candidates, as each one's point, node and length."""
    nodes = roads.rules.links.nodes_at(candidates.street, candidates.offset_m)
    distinct = np.unique(nodes, return_index=True)[1]  # A pinned stop may be at a junction.
    walks = candidates.walks_m[:, distinct].tocoo()
    return walks.row, nodes[distinct][walks.col], walks.data


def _to_entrances(
    roads: Roads, demand: PointDemand, rows: Ints, section: Ints, entrances: Mapping[int, int]
) -> tuple[Ints, Ints, Floats]:
    """Return the walks of some points out of their dead ends, as point, node and length."""
    nodes = [entrances[number] for number in section[rows].tolist()]
    along_m = [
        min(
            abs(demand.offset_m[row] - at_m)
            for at_m in roads.rules.links.offsets_of(demand.street[row], {node})
        )
        for row, node in zip(rows.tolist(), nodes, strict=True)
    ]
    return rows, np.array(nodes, dtype=np.int64), demand.distance_m[rows] + along_m
