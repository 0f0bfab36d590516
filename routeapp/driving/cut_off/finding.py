"""Sorts the streets that are out of reach into groups, by the obstacle that each lies behind."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.driving.cut_off.causes import group_behind, identity
from routeapp.driving.cut_off.detours import Detours, Obstacle
from routeapp.driving.cut_off.gaps import islands
from routeapp.driving.cut_off.group import CutOff
from routeapp.driving.cut_off.reasons import groups_by_reason
from routeapp.driving.model import DrivingModel
from routeapp.streets.positions import reverse


def cut_off_groups(model: DrivingModel) -> tuple[CutOff, ...]:
    """Group all streets of `model.reach.unreachable` by cause. The largest group comes first."""
    if not model.reach.unreachable:
        return ()
    roads, detours = model.roads, Detours(model)
    behind: dict[Hashable, list[tuple[int, int, Obstacle]]] = defaultdict(list)
    stranded, unexplained = [], []
    for street, vertex in _targets(model, detours):
        if vertex is not None and np.isinf(detours.price_m[vertex]):
            stranded.append(street)
        elif vertex is not None and (obstacle := detours.first_obstacle(vertex)):
            behind[identity(roads, obstacle)].append((street, vertex, obstacle))
        else:
            unexplained.append(street)

    groups = list(groups_by_reason(model, unexplained))
    if stranded:
        groups += islands(model, np.array(stranded))
    for members in behind.values():
        _, vertex, obstacle = min(members, key=lambda member: detours.price_m[member[1]])
        streets = tuple(street for street, _, _ in members)
        groups.append(group_behind(roads, obstacle, list(detours.obstacles(vertex)), streets))
    return tuple(sorted(groups, key=lambda group: (-len(group.streets), group.streets)))


def _targets(model: DrivingModel, detours: Detours) -> Iterator[tuple[int, int | None]]:
    """Yield each street out of reach, with the cheapest vertex of an unmet requirement."""
    roads, price_m = model.roads, detours.price_m
    on_arc = _cheapest(detours.arc, price_m)
    at_node = _cheapest(roads.endpoint_node[roads.head[detours.arc]], price_m)
    closed_arcs = defaultdict(list)
    lined = np.repeat(roads.kerbs[0], 2)
    closed = ~(roads.drivable | roads.drivable[reverse(np.arange(len(lined)))])
    for arc in np.flatnonzero(closed & (lined >= 0)).tolist():
        closed_arcs[int(lined[arc])].append(arc)

    streets = list(model.reach.unreachable)
    for street, demand in zip(streets, np.searchsorted(roads.demand.street, streets), strict=True):
        vertices = []
        for requirement in model.layout.requirements[demand]:
            if not model.members.can_meet(requirement):
                arcs = (
                    requirement.arcs
                    if requirement.arcs or requirement.nodes
                    else closed_arcs[requirement.demand]
                )
                vertices += [
                    *at_node[list(requirement.nodes)].tolist(),
                    *on_arc[list(arcs)].tolist(),
                ]
        known = (vertex for vertex in vertices if vertex >= 0)
        yield street, min(known, key=price_m.__getitem__, default=None)


def _cheapest(owner: Ints, price_m: Floats) -> Ints:
    """Return, for each arc or node, the cheapest of the vertices that it owns, or -1."""
    least_m = np.full(int(owner.max()) + 1, np.inf)
    np.minimum.at(least_m, owner, price_m)
    best, cheapest = np.flatnonzero(price_m == least_m[owner]), np.full(len(least_m), -1)
    cheapest[owner[best]] = best
    return cheapest
