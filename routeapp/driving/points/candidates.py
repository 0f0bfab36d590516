"""The positions at which a truck might stop for carried points, and who can walk to each."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, hstack

from routeapp.arrays import Bools, Floats, Ints, runs
from routeapp.demand.point_walks import Walks, walks_of
from routeapp.demand.project_demand import ProjectDemand
from routeapp.demand.stopping import may_stop_at, stoppable_links
from routeapp.project.project import Project
from routeapp.project.road_rules import road_rules_of
from routeapp.streets.links import Links
from routeapp.streets.positions import Position, as_arrays
from routeapp.streets.shapes import NO_NODE

SPACING_M = 50.0
"""Between candidates along a street; half the walking limit, if that is less."""
_LEAST_SPACING_M = 10.0


@dataclass(frozen=True, eq=False)
class Candidates:
    """The positions at which a truck might stop, with the walks from points to them."""

    street: Ints
    offset_m: Floats
    walks_m: csr_array
    """A row for each point, and a column for each candidate. Only walks within the limit."""
    paths: Walks


def candidates_of(demand: ProjectDemand, pins: list[Position]) -> Candidates | None:
    """Choose those of the pinned stops, junctions and evenly spaced positions that a point needs.

    Return None if no point is carried.
    """
    project, points = demand.project, demand.points
    if points is None or not points.carried.any():
        return None
    links, limit_m = project.network.streets.links, project.settings.walk_limit_m
    stoppable = stoppable_links(project, links, road_rules_of(project, links).drivable)
    carried = np.flatnonzero(points.carried)
    paths = walks_of(project.network, project.points.places, project.surroundings, carried, limit_m)
    spacing_m = max(min(SPACING_M, limit_m / 2), _LEAST_SPACING_M)
    groups = (
        as_arrays(pins),
        _junctions(project, links, stoppable),
        _spaced(links, stoppable, spacing_m),
    )
    street = np.concatenate([streets for streets, _ in groups])
    offset_m = np.concatenate([offsets_m for _, offsets_m in groups])
    walks_m = paths.within(street, offset_m, limit_m)

    # A house far back from the road may be in range only of the very nearest point of it.
    stranded = carried[np.diff(walks_m.indptr)[carried] == 0]
    if len(stranded := stranded[points.distance_m[stranded] <= limit_m]):
        nearest = points.street[stranded], points.offset_m[stranded]
        walks_m = hstack([walks_m, paths.within(*nearest, limit_m)], format="csr")
        street, offset_m = np.append(street, nearest[0]), np.append(offset_m, nearest[1])

    kept = _worth_keeping(links, street, offset_m, walks_m)
    kept[: len(pins)] = True
    return Candidates(street[kept], offset_m[kept], walks_m[:, np.flatnonzero(kept)], paths)


def _junctions(project: Project, links: Links, stoppable: Bools) -> tuple[Ints, Floats]:
    """Return the junctions, dead ends and other ends of streets at which a truck may stop."""
    is_junction = links.degrees(stoppable) > 2
    is_junction[links.shapes.ends[links.street[stoppable]]] = True
    wanted = (is_junction & may_stop_at(project, links))[links.nodes] & stoppable[:, None]
    ends = np.flatnonzero(wanted)
    ends = ends[np.unique(links.nodes.ravel()[ends], return_index=True)[1]]
    return links.directed.street[ends], links.directed.from_m[ends]


def _spaced(links: Links, stoppable: Bools, spacing_m: float) -> tuple[Ints, Floats]:
    """Return evenly spaced positions along the streets, between nodes, where a truck may stop."""
    length_m = links.shapes.length_m
    parts = np.maximum(np.ceil(length_m / spacing_m).astype(np.int64), 1)
    street, number = runs(parts - 1)
    offset_m = (number + 1) * length_m[street] / parts[street]
    kept = stoppable[links.holding(street, offset_m)] & (
        links.nodes_at(street, offset_m) == NO_NODE
    )
    return street[kept], offset_m[kept]


def _worth_keeping(links: Links, street: Ints, offset_m: Floats, walks_m: csr_array) -> Bools:
    """Mark the candidates that serve some point, unless another on their link does as well.

    A truck that enters a link passes all of it, so one candidate there can stand for another.
    """
    by_column = walks_m.tocsc()
    kept: Bools = np.diff(by_column.indptr) > 0
    inner = np.flatnonzero(kept & (links.nodes_at(street, offset_m) == NO_NODE))
    on_link = defaultdict(list)
    for candidate, link in zip(
        inner.tolist(), links.holding(street, offset_m)[inner].tolist(), strict=True
    ):
        on_link[link].append(candidate)
    for together in (group for group in on_link.values() if len(group) > 1):
        serves = {
            candidate: set(
                by_column.indices[slice(*by_column.indptr[candidate : candidate + 2])].tolist()
            )
            for candidate in together
        }
        better: list[int] = []
        for candidate in sorted(together, key=lambda other: -len(serves[other])):
            if any(serves[candidate] <= serves[other] for other in better):
                kept[candidate] = False
            else:
                better.append(candidate)
    return kept
