"""Chooses a fleet's stops: those of earlier rounds or of a tour, and few more for the rest."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from routeapp.arrays.ragged import Entries
from routeapp.driving.model import DrivingModel
from routeapp.driving.requirements import Requirement
from routeapp.planning.fleet.kept.activities import FoundActivity
from routeapp.planning.tour.few_stops import few_stops
from routeapp.planning.tour.point_stops import requirement_for
from routeapp.planning.tour.serving import ArcRound, StopPlan
from routeapp.streets.shapes import NO_NODE


def stops_for(
    model: DrivingModel, tour: ArcRound | None, activities: Iterable[FoundActivity]
) -> list[StopPlan]:
    """Give a node to each requirement that is met standing. The last activity wins."""
    of_point: dict[int, int] = {}
    of_demand: dict[int, list[int]] = defaultdict(list)
    for timed in tour.stops if tour else ():
        for requirement in timed.stop.requirements:
            of_point |= dict.fromkeys(requirement.points, timed.stop.node)
            of_demand[requirement.demand].append(timed.stop.node)
    for activity in activities:
        if activity.kind == "stop" and activity.node != NO_NODE:
            of_point |= dict.fromkeys(activity.points, activity.node)
            for demand in activity.demands:
                of_demand[demand].append(activity.node)

    choice = _Choice(model)
    for requirement in model.reach.requirements:
        if requirement.nodes:
            known = (
                node
                for node in reversed(of_demand[requirement.demand])
                if node in requirement.nodes
            )
            choice.add(requirement, next(known, None))
    for requirement in model.point_reach.stops:
        by_node = defaultdict(list)
        for row in requirement.points:
            by_node[node if (node := of_point.get(row)) in requirement.nodes else None].append(row)
        for node, rows in by_node.items():
            choice.add(requirement._replace(points=tuple(rows)), node)
    return choice.stops()


class _Choice:
    def __init__(self, model: DrivingModel) -> None:
        self._model = model
        self._streets: dict[int, list[Requirement]] = defaultdict(list)
        self._points: dict[int, list[int]] = defaultdict(list)
        self._open: list[Requirement] = []

    def add(self, requirement: Requirement, node: int | None) -> None:
        if node is None:
            self._open.append(requirement)
        elif requirement.points:
            self._points[node] += requirement.points
        else:
            self._streets[node].append(requirement)

    def stops(self) -> list[StopPlan]:
        self._close()
        model = self._model
        return [
            StopPlan(
                node=node,
                requirements=(
                    *self._streets.get(node, ()),
                    *(
                        [requirement_for(model, node, self._points[node])]
                        if node in self._points
                        else ()
                    ),
                ),
                pinned=node in model.pinned,
            )
            for node in self._nodes()
        ]

    def _nodes(self) -> list[int]:
        return sorted({*self._streets, *self._points, *self._model.pinned})

    def _close(self) -> None:
        """Give stops to the requirements that have none. Each point then walks to the nearest."""
        requirements, usable = self._open, self._model.members.usable_nodes
        choices = Entries.of([requirement.nodes for requirement in requirements])
        in_use = np.array(self._nodes(), dtype=np.int64)
        chosen = few_stops(choices.take(usable[choices.value]), len(requirements), in_use).tolist()
        at_hand = {*in_use.tolist(), *chosen}
        for requirement, node in zip(requirements, chosen, strict=True):
            if not requirement.points:
                self.add(requirement, node)
                continue
            assert self._model.layout.point_requirements is not None
            nodes = [choice for choice in requirement.nodes if choice in at_hand]
            walks_m = self._model.layout.point_requirements.walks_m[list(requirement.points)][
                :, nodes
            ].toarray()
            for row, nearest in zip(
                requirement.points, walks_m.argmin(axis=1).tolist(), strict=True
            ):
                self._points[nodes[nearest]].append(row)
