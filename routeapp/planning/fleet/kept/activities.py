"""Finds the activities of kept rounds on today's map, and among today's points."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routeapp.arrays.ragged import as_rows
from routeapp.driving.model import DrivingModel
from routeapp.project.week import KeptActivity, KeptRound, RoundKey
from routeapp.streets.positions import Moves
from routeapp.streets.shapes import NO_NODE


class FoundActivity(NamedTuple):
    """A activity, with what is still there of it."""

    kind: str
    arcs: tuple[int, ...]
    """Those along its move. None at all for a stop before the truck has set out."""
    node: int
    """At which that ends, or `NO_NODE`."""
    demands: tuple[int, ...]
    points: tuple[int, ...]
    streets: tuple[int, ...]
    """Those whose own waste it collects."""


class FoundRound(NamedTuple):
    round_key: RoundKey
    activities: list[FoundActivity]
    is_locked: bool


def found_rounds(model: DrivingModel, earlier: Sequence[KeptRound]) -> list[FoundRound]:
    """List the earlier rounds that the locks leave room for, and then the locked rounds."""
    locks, finder = model.project.locks, _Finder(model)
    free = (
        kept
        for kept in earlier
        if not any(lock.round_key.clashes_with(kept.round_key) for lock in locks)
    )
    return [
        *(FoundRound(kept.round_key, finder.activities(kept), is_locked=False) for kept in free),
        *(FoundRound(kept.round_key, finder.activities(kept), is_locked=True) for kept in locks),
    ]


class _Finder:
    def __init__(self, model: DrivingModel) -> None:
        self._roads, self._network = model.roads, model.project.network
        self._row_of = {point_id: row for row, point_id in enumerate(model.project.points.id)}

    def activities(self, kept: KeptRound) -> list[FoundActivity]:
        """Find a kept round's activities on today's map. One whose street is gone has no place."""
        index_of, activities = self._network.index_of, kept.activities
        street = np.array(
            [index_of.get(activity.street, 0) for activity in activities], dtype=np.int64
        )
        is_there = np.array([activity.street in index_of for activity in activities], dtype=bool)
        length_m = self._network.streets.shapes.length_m[street] * is_there
        from_m = np.clip([activity.from_m for activity in activities], 0, length_m)
        to_m = np.clip([activity.to_m for activity in activities], 0, length_m)
        moving = np.flatnonzero(from_m != to_m)
        arc, move = self._roads.along(Moves(street, from_m, to_m).take(moving))
        arcs = as_rows(moving[move], arc.tolist(), len(activities))
        nodes = np.where(is_there, self._roads.rules.links.nodes_at(street, to_m), NO_NODE).tolist()
        return list(map(self._found, activities, arcs, nodes))

    def _found(self, activity: KeptActivity, arcs: tuple[int, ...], node: int) -> FoundActivity:
        demand_of, row_of = self._roads.demand.index_of, self._row_of
        index_of, is_a_kerb = (
            self._network.index_of,
            activity.kind == "pass" and not activity.points,
        )
        streets = (activity.street,) if is_a_kerb else activity.demands
        return FoundActivity(
            kind=activity.kind,
            arcs=arcs,
            node=node,
            demands=tuple(
                demand_of[demand_id] for demand_id in activity.demands if demand_id in demand_of
            ),
            points=tuple(row_of[point_id] for point_id in activity.points if point_id in row_of),
            streets=tuple(index_of[street] for street in streets if street in index_of),
        )
