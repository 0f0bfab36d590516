"""Chooses a fleet's stops: those of earlier rounds or of a tour, and few more for the rest."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from routeapp.arrays.ragged import Entries
from routeapp.driving.duties import Duty
from routeapp.driving.model import DrivingModel
from routeapp.planning.fleet.kept.marks import Found
from routeapp.planning.tour.few_stops import few_stops
from routeapp.planning.tour.point_stops import duty_for
from routeapp.planning.tour.serving import Service, StopPlan


def stops_for(model: DrivingModel, tour: Service | None, marks: Iterable[Found]) -> list[StopPlan]:
    """Every duty that is done standing, at one node. A later mark overrules an earlier one."""
    of_point: dict[int, int] = {}
    of_demand: dict[int, list[int]] = defaultdict(list)
    for timed in tour.stops if tour else ():
        for duty in timed.stop.duties:
            of_point |= dict.fromkeys(duty.points, timed.stop.node)
            of_demand[duty.demand].append(timed.stop.node)
    for mark in marks:
        if mark.kind == "stop":
            of_point |= dict.fromkeys(mark.points, mark.node)
            for demand in mark.demands:
                of_demand[demand].append(mark.node)

    choice = _Choice(model)
    for duty in model.reach.duties:
        if duty.nodes:
            known = (node for node in reversed(of_demand[duty.demand]) if node in duty.nodes)
            choice.add(duty, next(known, None))
    for duty in model.point_reach.stops:
        by_node = defaultdict(list)
        for row in duty.points:
            by_node[node if (node := of_point.get(row)) in duty.nodes else None].append(row)
        for node, rows in by_node.items():
            choice.add(duty._replace(points=tuple(rows)), node)
    return choice.stops()


class _Choice:
    def __init__(self, model: DrivingModel) -> None:
        self._model = model
        self._streets: dict[int, list[Duty]] = defaultdict(list)
        self._points: dict[int, list[int]] = defaultdict(list)
        self._open: list[Duty] = []

    def add(self, duty: Duty, node: int | None) -> None:
        if node is None:
            self._open.append(duty)
        elif duty.points:
            self._points[node] += duty.points
        else:
            self._streets[node].append(duty)

    def stops(self) -> list[StopPlan]:
        self._close()
        model = self._model
        return [
            StopPlan(
                node=node,
                duties=(
                    *self._streets.get(node, ()),
                    *([duty_for(model, node, self._points[node])] if node in self._points else ()),
                ),
                pinned=node in model.pinned,
            )
            for node in self._nodes()
        ]

    def _nodes(self) -> list[int]:
        return sorted({*self._streets, *self._points, *self._model.pinned})

    def _close(self) -> None:
        """Gives the open duties stops. Each point then walks to the nearest."""
        duties, usable = self._open, self._model.members.usable_nodes
        choices = Entries.of([duty.nodes for duty in duties])
        in_use = np.array(self._nodes(), dtype=np.int64)
        chosen = few_stops(choices.take(usable[choices.value]), len(duties), in_use).tolist()
        at_hand = {*in_use.tolist(), *chosen}
        for duty, node in zip(duties, chosen, strict=True):
            if not duty.points:
                self.add(duty, node)
                continue
            assert self._model.layout.point_duties is not None
            nodes = [each for each in duty.nodes if each in at_hand]
            walks_m = self._model.layout.point_duties.walks_m[list(duty.points)][:, nodes].toarray()
            for row, nearest in zip(duty.points, walks_m.argmin(axis=1).tolist(), strict=True):
                self._points[nodes[nearest]].append(row)
