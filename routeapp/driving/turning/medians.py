"""Finds the U-turns that no single turn shows: from one carriageway of a road into the other.

One goes through a gap in the median, by two turns and a few metres of road between them. Another
goes round the median's end, where the carriageways join. A mere sharp bend differs from that in
that no road of its class goes straight on.
"""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from routeapp.arrays import Bools, Ints, either_way
from routeapp.arrays.ragged import Groups
from routeapp.driving.roads import TURN_DEG, Roads
from routeapp.streets.positions import reverse
from routeapp.streets.tags import is_roundabout

MedianTurn: TypeAlias = tuple[int, ...]
"""The arc along one carriageway, those across the gap if there is one, and that along the other."""

_REVERSAL_DEG = 150.0
_GAP_TRUCK_LENGTHS = 2.5
"""Carriageways further apart than this leave room for two ordinary turns."""
_MOST_ARCS_ACROSS = 3


def median_turns(roads: Roads, has_room: Bools) -> list[MedianTurn]:
    """Find every U-turn round a median.

    `has_room` marks the arcs that end at a turning place, where no turn is awkward.
    """
    return sorted(_Finder(roads, has_room).turns())


class _Finder:
    def __init__(self, roads: Roads, has_room: Bools) -> None:
        project, links = roads.project, roads.rules.links
        self._roads, self._gap_m = roads, _GAP_TRUCK_LENGTHS * project.settings.truck.length_m
        plain = ~links.where(is_roundabout)[roads.last_link] & roads.drivable
        self._carriageway = plain & either_way(~project.legal_directions)[roads.moves.street]
        self._may_cross = plain & ~has_room

        before, after = roads.open_turns
        onward = ~roads.reverses(before, after)
        self._before, self._after = before[onward], after[onward]
        self._ways_from = Groups(self._before, len(roads.tail))

    def turns(self) -> Iterator[MedianTurn]:
        roads = self._roads
        has_a_choice = np.bincount(self._before, minlength=len(roads.tail)) > 1
        starts = np.flatnonzero(has_a_choice & self._carriageway & self._may_cross)
        start, way = self._ways_from.of_each(starts)
        before, after = self._before[way], self._after[way]
        turn_deg = np.abs(roads.leftward_deg(before, after))
        firsts = np.searchsorted(start, np.arange(len(starts)))
        straightest = np.lexsort((turn_deg, start))[firsts][start]
        can_go_straight = turn_deg[straightest] <= TURN_DEG
        turns_off = ~(can_go_straight & (after == after[straightest]))
        doubles_back = self._carriageway[after] & (turn_deg > _REVERSAL_DEG)
        for index in np.flatnonzero(doubles_back & can_go_straight).tolist():
            if self._is_same_class(before[index], after[straightest[index]]):
                yield int(before[index]), int(after[index])
        yield from self._across(np.column_stack([before, after])[turns_off & ~doubles_back])

    def _is_same_class(self, arc: int, other: int) -> bool:
        classes, street = self._roads.project.network.streets.road_classes, self._roads.moves.street
        ours, theirs = (classes[street[of_arc]] for of_arc in (arc, other))
        return bool(ours.removesuffix("_link") == theirs.removesuffix("_link"))

    def _across(self, paths: Ints) -> Iterator[MedianTurn]:
        """Yield the U-turns through gaps, by growing some paths an arc at a time.

        `paths` has a row of arcs for each way off a carriageway.
        """
        length_m = self._roads.moves.length_m
        for _ in range(_MOST_ARCS_ACROSS):
            # A gap may be curved, so its length may be up to twice its width.
            short = length_m[paths[:, 1:]].sum(axis=1) <= 2 * self._gap_m
            paths = paths[short & self._may_cross[paths[:, -1]]]
            path, way = self._ways_from.of_each(paths[:, -1])
            paths = np.column_stack([paths[path], self._after[way]])
            first, last = paths[:, 0], paths[:, -1]
            is_across = self._carriageway[last] & self._runs_back_beside(first, last)
            yield from map(tuple, paths[is_across].tolist())
            paths = paths[~is_across]

    def _runs_back_beside(self, first: Ints, last: Ints) -> Bools:
        """Mark the pairs of arcs of which the last runs back close beside the first."""
        roads = self._roads
        reverses = np.abs(roads.leftward_deg(first, last)) > _REVERSAL_DEG
        apart_m = np.hypot(*(roads.start_xy[reverse(first)] - roads.start_xy[last]).T)
        beside: Bools = reverses & (apart_m <= self._gap_m)
        return beside
