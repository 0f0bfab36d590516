"""Takes a round that has no limit of time apart at its tips, so that clusters can share it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from routeapp.fleet.problem import NO_LIMIT, UNLIMITED
from routeapp.fleet.state.rounds import ANY_TIP, NO_TIP, MeasuredRound, Rounds, measure

_LONG_ROUND = 150
"""Stops. A shorter round stays whole, so that the annealer can move its tips too."""


class Pieces:
    """Each piece is a trip, from the tip before it to its own. Other rounds are one piece."""

    def __init__(self, rounds: Rounds) -> None:
        self._whole: dict[MeasuredRound, MeasuredRound] = {}
        self.all: list[MeasuredRound] = []
        for planned in rounds:
            pieces = list(_trips_of(planned)) if _is_divisible(planned) else [planned]
            self.all += pieces
            if len(pieces) > 1:
                self._whole |= dict.fromkeys(pieces, planned)

    def is_part(self, piece: MeasuredRound) -> bool:
        return piece in self._whole

    def joined(self, new: Iterable[tuple[MeasuredRound | None, MeasuredRound]]) -> Rounds:
        """Put the rounds together. Each new piece comes with the old one that it stands for."""
        rounds, parts = [], defaultdict(list)
        position = {piece: index for index, piece in enumerate(self.all)}
        for old, piece in new:
            if old is not None and self.is_part(old):
                parts[self._whole[old]].append((position[old], piece))
            else:
                rounds.append(piece)
        for whole, own in parts.items():
            pieces = [piece for _, piece in sorted(own, key=lambda piece: piece[0])]
            tips = np.concatenate([piece.tips for piece in pieces])
            joined = measure(
                whole.stream,
                whole.slot,
                jobs=np.concatenate([piece.jobs for piece in pieces]),
                options=np.concatenate([piece.options for piece in pieces]),
                tips=np.where(tips == NO_TIP, NO_TIP, ANY_TIP),
            )
            rounds.append(joined)
        return tuple(rounds)


def _is_divisible(planned: MeasuredRound) -> bool:
    stream, slot = planned.stream, planned.slot
    return (
        planned.stops > _LONG_ROUND
        and stream.problem.time_limit(slot) == UNLIMITED
        and len(stream.window_lists) == 1
        and stream.ways[slot.vehicle_type].vehicle.daily_limit == NO_LIMIT
    )


def _trips_of(planned: MeasuredRound) -> Iterator[MeasuredRound]:
    stream, (start, end) = planned.stream, planned.ends
    bounds = np.flatnonzero(planned.tips != NO_TIP) + 1
    tips = [
        stream.ways[planned.slot.vehicle_type].tips[tip].vertex for tip in planned.tips[bounds - 1]
    ]
    for (first, last), ends in zip(
        pairwise([0, *bounds.tolist()]), pairwise([start, *tips[:-1], end]), strict=True
    ):
        columns = (column[first:last] for column in (planned.jobs, planned.options, planned.tips))
        jobs, options, own_tips = columns
        yield measure(stream, planned.slot, jobs, options, own_tips, ends)
