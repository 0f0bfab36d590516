"""Decides where along a single tour each requirement is done."""

from collections.abc import Mapping, Sequence, Set
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, Ints
from routeapp.arrays.ragged import as_rows
from routeapp.driving.model import DrivingModel
from routeapp.driving.requirements import Requirement
from routeapp.planning.tour.few_stops import NO_STOP, few_stops
from routeapp.planning.tour.point_stops import requirements_at_stops
from routeapp.route.itinerary import Round, Tipping, UnpricedStop
from routeapp.streets.positions import Move


class StopPlan(NamedTuple):
    """The requirements that are done at one node, before it is known when or by which truck."""

    node: int
    requirements: tuple[Requirement, ...]
    pinned: bool


class PlacedStop(NamedTuple):
    stop: StopPlan
    arcs_before: int
    trip: int = 0


class ArcRound(NamedTuple):
    """One truck's round, in the terms of the driving model."""

    arcs: Ints
    stops: Sequence[PlacedStop]
    passes: Mapping[int, Requirement]
    """By the index in `arcs` of the one that collects at the kerb."""
    tippings: Sequence[Tipping] = ()

    def as_round(self, model: DrivingModel) -> Round:
        moves = model.roads.moves.take(self.arcs).each()
        return Round(
            moves=moves,
            collecting=self.passes.keys(),
            stops=[call_for(model, timed, moves) for timed in self.stops],
            tippings=self.tippings,
        )


def call_for(model: DrivingModel, timed: PlacedStop, moves: Sequence[Move] = ()) -> UnpricedStop:
    stop, done, _ = timed
    ids = model.roads.demand.ids
    demands: tuple[str, ...] = ()
    points: tuple[int, ...] = ()
    for requirement in stop.requirements:
        if requirement.points:
            points += requirement.points
        else:
            demands += (ids[requirement.demand],)
    reached = moves[done - 1].end if done else model.depot
    return UnpricedStop(
        model.pinned.get(stop.node, reached), done, demands, stop.pinned, timed.trip, points
    )


def serve(model: DrivingModel, arcs: Ints, halts: Set[int]) -> ArcRound:
    """Make each stop, and empty each kerb, the first time that the truck passes.

    `halts` are the nodes at which the tour stops for carried points.
    """
    roads, pinned = model.roads, model.pinned
    nodes = np.append(model.node_at(model.depot), roads.endpoint_node[roads.head[arcs]])
    first_visit = _first_index_of_each(nodes, roads.rules.links.node_count)
    visited = first_visit < len(nodes)
    served = dict.fromkeys(pinned, ()) | _at_corners(model, visited)
    for node, requirement in requirements_at_stops(model, _passed(halts, visited)).items():
        served[node] = (*served.get(node, ()), requirement)
    arcs_before = np.sort(first_visit[list(served)])
    stops = [
        PlacedStop(StopPlan(node, served[node], node in pinned), count)
        for node, count in zip(nodes[arcs_before].tolist(), arcs_before.tolist(), strict=True)
    ]
    return ArcRound(arcs, stops, _first_passes(model, arcs))


def _first_index_of_each(values: Ints, value_count: int) -> Ints:
    """Find where each value first occurs, or the index after the last if it does not."""
    first = np.full(value_count, len(values))
    np.minimum.at(first, values, np.arange(len(values)))
    return first


def _first_passes(model: DrivingModel, arcs: Ints) -> dict[int, Requirement]:
    table = model.requirement_table
    driven, starts = np.unique(table.arcs.row, return_index=True)
    first_pass = _first_index_of_each(arcs, len(model.roads.tail))
    firsts = np.minimum.reduceat(first_pass[table.arcs.value], starts)
    return dict(
        zip(firsts.tolist(), map(table.requirements.__getitem__, driven.tolist()), strict=True)
    )


def _passed(halts: Set[int], visited: Bools) -> Set[int]:
    """Return the tour's halts; or any node that it passes, if mending it has lost a halt."""
    return halts if visited[list(halts)].all() else set(np.flatnonzero(visited).tolist())


def _at_corners(model: DrivingModel, visited: Bools) -> dict[int, tuple[Requirement, ...]]:
    """Choose corner stops, and map each one's node to its requirements.

    A stop must be made where it is pinned, or is a requirement's only choice.
    """
    table = model.requirement_table
    choices = table.nodes.take(visited[table.nodes.value])
    is_only_choice = np.bincount(choices.row)[choices.row] == 1
    forced = np.append(choices.value[is_only_choice], np.fromiter(model.pinned, np.int64))
    stop = few_stops(choices, len(table), forced)
    by_stop = np.argsort(stop, kind="stable")
    by_stop = by_stop[stop[by_stop] != NO_STOP]
    nodes, row = np.unique(stop[by_stop], return_inverse=True)
    requirements = as_rows(
        row, [table.requirements[index] for index in by_stop.tolist()], len(nodes)
    )
    return dict(zip(nodes.tolist(), requirements, strict=True))
