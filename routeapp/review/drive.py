"""A drive: a GPS trace that has been matched to the streets."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.project.traces import Trace
from routeapp.streets.geo import LatLon
from routeapp.streets.positions import Moves
from routeapp.streets.shapes import SHORTEST_HOP_M

MATCHED_WITHIN_M = 50.0
GapCause: TypeAlias = Literal["no fixes", "no way", "off the map"]


class Gap(NamedTuple):
    """A part of a trace in which the way is not known. It is never filled in."""

    cause: GapCause
    """"No way" is for fixes near roads that no way could have joined in the time."""
    start: LatLon
    end: LatLon
    from_s: float
    """NaN without times, like the next two."""
    until_s: float
    unobserved_s: float
    """For how long the truck could have been anywhere: fixes off the map do not count."""
    moves_before: int

    @property
    def straight_m(self) -> float:
        return self.start.distance_m(self.end)


class Timeline(NamedTuple):
    """An entry for each observation that was matched."""

    move: Ints
    offset_m: Floats
    from_s: Floats
    """NaN without times, like the next."""
    until_s: Floats


@dataclass(frozen=True, eq=False)
class Drive:
    trace: Trace
    moves: Moves
    segment: Ints
    """For each move, the number of its segment: the moves between two gaps, which join up."""
    timeline: Timeline
    gaps: tuple[Gap, ...]
    distance_m: Floats
    """For each fix, how far it is from the path that was matched. Infinite if it is on none."""
    jumps: int
    """How many fixes were left out as impossible."""
    noise_m: float
    """The standard deviation of the fixes along each axis, as it was estimated."""

    @property
    def matched(self) -> int:
        """Count the fixes that lie on the matched path."""
        return int(np.count_nonzero(self.distance_m <= MATCHED_WITHIN_M))

    @cached_property
    def start_m(self) -> Floats:
        """Return the distance driven at the start of each move, and at the end of the last."""
        return np.append(0.0, np.cumsum(self.moves.length_m))

    @property
    def length_m(self) -> float:
        return float(self.start_m[-1])

    @cached_property
    def begins_a_segment(self) -> Bools:
        """Tell for each move whether it is the first of its segment."""
        begins: Bools = np.diff(self.segment, prepend=-1) != 0
        return begins

    @cached_property
    def observed_m(self) -> Floats:
        """Return how far the truck has driven at each entry of the timeline."""
        moves = self.moves.take(self.timeline.move)
        ahead_m = (self.timeline.offset_m - moves.from_m) * np.where(moves.forward, 1, -1)
        observed_m: Floats = self.start_m[self.timeline.move] + np.clip(ahead_m, 0, moves.length_m)
        return np.maximum.accumulate(observed_m)

    def time_s(self, driven_m: Floats) -> Floats:
        """Return when the truck had driven so far, or NaN for a trace without times."""
        times_s = np.column_stack([self.timeline.from_s, self.timeline.until_s]).ravel()
        return np.interp(driven_m, np.repeat(self.observed_m, 2), times_s)

    def with_moves(self, moves: Moves) -> "Drive":
        """Return the drive with other ends to its moves, less any move that then has no length."""
        kept = (moves.length_m >= SHORTEST_HOP_M) & (moves.forward == self.moves.forward)
        before = np.append(0, np.cumsum(kept))
        move = self.timeline.move
        # An observation on a move that goes is at the start of the next, or at the end of the last.
        new_move = np.minimum(before[move], before[-1] - 1)
        moves = moves.take(kept)
        if not kept.any():
            timeline = Timeline._make(column[:0] for column in self.timeline)
        else:
            end_m = np.where(new_move < before[move], moves.to_m[new_move], moves.from_m[new_move])
            offset_m = np.where(kept[move], self.timeline.offset_m, end_m)
            timeline = self.timeline._replace(move=new_move, offset_m=offset_m)
        return replace(
            self,
            moves=moves,
            segment=self.segment[kept],
            timeline=timeline,
            gaps=tuple(
                gap._replace(moves_before=int(before[gap.moves_before])) for gap in self.gaps
            ),
        )
