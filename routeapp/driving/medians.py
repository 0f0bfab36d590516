"""Finds the U-turns that no single turn shows: from one carriageway of a road into the other.

One goes through a gap in the median, by two turns and a few metres of road between them. Another
goes round the nose, where the carriageways join. A hairpin differs from that in that no road of
its class goes straight on.
"""

import math
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from routeapp.arrays import Bools, either_way
from routeapp.driving.roads import TURN_DEG, Roads, leftward
from routeapp.streets.tags import is_roundabout

MedianTurn: TypeAlias = tuple[int, ...]
"""The arc along one carriageway, those across the gap if there is one, and that along the other."""

_REVERSAL_DEG = 150.0
_GAP_TRUCK_LENGTHS = 2.5
"""Carriageways further apart than this leave room for two ordinary turns."""
_MOST_ARCS_ACROSS = 3


def median_turns(roads: Roads, has_room: Bools) -> list[MedianTurn]:
    """`has_room` marks the arcs that end at a turning place, where no turn is awkward."""
    return list(_Finder(roads, has_room).turns())


class _Finder:
    def __init__(self, roads: Roads, has_room: Bools) -> None:
        project, moves = roads.project, roads.moves
        self._roads, self._gap_m = roads, _GAP_TRUCK_LENGTHS * project.settings.truck.length_m
        self._plain = ~roads.rules.links.where(is_roundabout)[roads.last_link] & roads.drivable
        one_way = either_way(~project.legal_directions)[moves.street]
        self._carriageway = (self._plain & one_way).tolist()
        self._may_cross = (self._plain & ~has_room).tolist()

        before, after = roads.open_turns
        onward = ~roads.reverses(before, after)
        before, after = before[onward], after[onward]
        self._firsts = np.searchsorted(before, np.arange(len(roads.tail) + 1)).tolist()
        self._after = after.tolist()
        self._turn_deg = np.abs(roads.leftward_deg(before, after)).tolist()
        self._length_m = moves.length_m.tolist()
        self._has_a_choice = np.diff(self._firsts) > 1

    def turns(self) -> Iterator[MedianTurn]:
        starts = self._has_a_choice & np.array(self._carriageway) & np.array(self._may_cross)
        for arc in np.flatnonzero(starts).tolist():
            ways = range(self._firsts[arc], self._firsts[arc + 1])
            straightest = min(ways, key=self._turn_deg.__getitem__)
            for way in ways:
                if way == straightest and self._turn_deg[way] <= TURN_DEG:
                    continue
                after = self._after[way]
                if not (self._carriageway[after] and self._turn_deg[way] > _REVERSAL_DEG):
                    yield from self._across((arc, after), self._length_m[after])
                elif self._goes_on(arc, straightest):
                    yield arc, after

    def _goes_on(self, arc: int, way: int) -> bool:
        classes, street = self._roads.project.network.streets.road_classes, self._roads.moves.street
        ours, ahead = (classes[street[each]] for each in (arc, self._after[way]))
        same_class = ours.removesuffix("_link") == ahead.removesuffix("_link")
        return bool(same_class and self._turn_deg[way] <= TURN_DEG)

    def _across(self, arcs: tuple[int, ...], crossed_m: float) -> Iterator[MedianTurn]:
        """A gap may be curved, so its length may be up to twice its width."""
        last = arcs[-1]
        too_far = crossed_m > 2 * self._gap_m or len(arcs) > 1 + _MOST_ARCS_ACROSS
        if too_far or not self._may_cross[last]:
            return
        for after in self._after[self._firsts[last] : self._firsts[last + 1]]:
            if self._carriageway[after] and self._runs_back_beside(arcs[0], after):
                yield *arcs, after
            else:
                yield from self._across((*arcs, after), crossed_m + self._length_m[after])

    def _runs_back_beside(self, first: int, last: int) -> bool:
        roads = self._roads
        if abs(leftward(roads.heading_deg[first ^ 1], roads.heading_deg[last])) <= _REVERSAL_DEG:
            return False
        return math.dist(roads.start_xy[first ^ 1], roads.start_xy[last]) <= self._gap_m
