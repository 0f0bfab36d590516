"""A day's drives on the arcs of a project, which is where its requirements are."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, starts_of
from routeapp.driving.roads import Roads
from routeapp.review.drive import Drive
from routeapp.review.pace import dwells_of
from routeapp.streets.positions import Moves
from routeapp.streets.shapes import NO_NODE

SHORT_OF_M = 20.0
"""A truck that sets out, turns or ends this near to a junction, a dead end or a site was there."""
_DWELLS_AT_M = 25.0


@dataclass(frozen=True, eq=False)
class Passes:
    """An entry for each time that a truck drove an arc or a part of one, drive after drive."""

    roads: Roads
    drives: tuple[Drive, ...]
    """With the ends of their moves snapped to the ends of arcs. Each has some length."""
    drive: Ints
    arc: Ints
    moves: Moves
    begins_a_segment: Bools
    start_m: Floats
    """How far its drive had come."""

    @classmethod
    def of(cls, roads: Roads, drives: Sequence[Drive]) -> "Passes":
        """Cut drives into the arcs that they pass. Those with no length are left out."""
        ends_m = _section_ends_m(roads)
        snapped = (_snapped(roads, ends_m, drive) for drive in drives if drive.length_m)
        kept = tuple(drive for drive in snapped if drive.length_m)
        whole = Moves.of(move for drive in kept for move in drive.moves.each())
        arc, move = roads.along(whole)
        low_m, high_m = np.sort([whole.from_m, whole.to_m], axis=0)[:, move]
        moves = Moves(
            street=whole.street[move],
            from_m=np.clip(roads.moves.from_m[arc], low_m, high_m),
            to_m=np.clip(roads.moves.to_m[arc], low_m, high_m),
        )
        drive_of_move = np.repeat(np.arange(len(kept)), [len(drive.segment) for drive in kept])
        begins = np.concatenate([np.zeros(0, bool), *(drive.begins_a_segment for drive in kept)])
        start_m = np.concatenate([np.zeros(0), *(drive.start_m[:-1] for drive in kept)])
        return cls(
            roads=roads,
            drives=kept,
            drive=drive_of_move[move],
            arc=arc,
            moves=moves,
            begins_a_segment=begins[move] & (np.diff(move, prepend=-1) != 0),
            start_m=start_m[move] + np.abs(moves.from_m - whole.from_m[move]),
        )

    def __len__(self) -> int:
        return len(self.arc)

    @cached_property
    def drive_starts(self) -> Ints:
        """Return the index of each drive's first entry, and after those the number of entries."""
        return starts_of(np.bincount(self.drive, minlength=len(self.drives)))

    def of_drive(self, number: int) -> slice:
        return slice(*self.drive_starts[number : number + 2].tolist())

    @cached_property
    def end_m(self) -> Floats:
        return self.start_m + self.moves.length_m

    @cached_property
    def goes_on(self) -> Bools:
        """Tell for each entry whether the next follows from it, with no gap between."""
        return np.append(~self.begins_a_segment[1:], False)[: len(self)]

    @cached_property
    def turns_round(self) -> Bools:
        """Tell for each entry whether the truck turns round at its end."""
        return self.goes_on & self.roads.reverses(self.arc, np.roll(self.arc, -1))

    @cached_property
    def start_node(self) -> Ints:
        """Return each entry's first node, or `NO_NODE` in mid-arc. `end_node` is alike."""
        roads, arc = self.roads, self.arc
        at_the_tail = self.moves.from_m == roads.moves.from_m[arc]
        return np.where(at_the_tail, roads.endpoint_node[roads.tail[arc]], NO_NODE)

    @cached_property
    def end_node(self) -> Ints:
        roads, arc = self.roads, self.arc
        at_the_head = self.moves.to_m == roads.moves.to_m[arc]
        return np.where(at_the_head, roads.endpoint_node[roads.head[arc]], NO_NODE)

    @cached_property
    def is_whole(self) -> Bools:
        whole: Bools = (self.start_node != NO_NODE) & (self.end_node != NO_NODE)
        return whole

    @cached_property
    def end_xy(self) -> Floats:
        return self.roads.project.network.xy_at(self.moves.street, self.moves.to_m)

    def times_s(self, driven_m: Floats) -> Floats:
        """Return when each entry's truck had come so far, or NaN for a trace without times."""
        times_s = np.empty(len(self))
        for number, drive in enumerate(self.drives):
            times_s[self.of_drive(number)] = drive.time_s(driven_m[self.of_drive(number)])
        return times_s

    @cached_property
    def dwell_s(self) -> Floats:
        """Return for how long the truck stood at the end of each entry."""
        dwell_s = np.zeros(len(self))
        for number, drive in enumerate(self.drives):
            own, dwells = self.of_drive(number), dwells_of(drive)
            end_m = self.end_m[own]
            nearest = np.searchsorted((end_m[:-1] + end_m[1:]) / 2, dwells.driven_m)
            near = np.abs(end_m[nearest] - dwells.driven_m) <= _DWELLS_AT_M
            np.add.at(dwell_s, own.start + nearest[near], dwells.duration_s[near])
        return dwell_s


def _section_ends_m(roads: Roads) -> Floats:
    """Return the global offset m at the start of each arc. These never fall."""
    return roads.rules.links.shapes.global_offset_m(roads.moves.street, roads.moves.from_m)


def _snapped(roads: Roads, ends_m: Floats, drive: Drive) -> Drive:
    """Snap the ends of a drive's moves to the ends of arcs that are near.

    Noise makes a truck seem to stop short, so an end goes further on more readily than back.
    """
    moves, shapes = drive.moves, roads.rules.links.shapes

    def snapped_m(offset_m: Floats, further_is_up: Bools) -> Floats:
        above = np.searchsorted(ends_m, shapes.global_offset_m(moves.street, offset_m))
        above_m = roads.moves.from_m[np.minimum(above, len(ends_m) - 1)]
        below_m = np.where(above_m == offset_m, offset_m, roads.moves.from_m[above - 1])
        further_m = np.where(further_is_up, above_m, below_m)
        back_m = np.where(further_is_up, below_m, above_m)
        to_further_m, to_back_m = np.abs(further_m - offset_m), 2 * np.abs(back_m - offset_m)
        return np.select(
            [to_further_m <= np.minimum(SHORT_OF_M, to_back_m), to_back_m <= SHORT_OF_M],
            [further_m, back_m],
            offset_m,
        )

    from_m, to_m = snapped_m(moves.from_m, ~moves.forward), snapped_m(moves.to_m, moves.forward)
    return drive.with_moves(Moves(moves.street, from_m, to_m))
