"""Takes a plan apart into districts that can be planned on their own, and puts it together."""

from collections.abc import Iterator, Mapping, Sequence
from random import Random
from typing import NamedTuple

from routeapp.fleet.measuring import with_best_tips
from routeapp.fleet.paths import Paths
from routeapp.fleet.problem import UNLIMITED, Plan, Shift, Visit, Work

HOME = -1
"""The end of a piece that goes on from its last tip to the depot."""
_SAMPLED_VISITS = 12


class Piece(NamedTuple):
    """What one of PyVRP's vehicles stands for.

    With a shift limit that is a whole truck. Without one it is a single trip, since the trips of a
    truck then do not constrain each other.
    """

    truck: int
    start: int
    end: int
    trips: Shift

    @property
    def visits(self) -> list[Visit]:
        return [visit for trip in self.trips for visit in trip.visits]


def pieces_of(paths: Paths, work: Work, plan: Plan) -> list[Piece]:
    start = paths.site.start
    if work.shift < UNLIMITED:
        return [Piece(truck, start, HOME, shift) for truck, shift in enumerate(plan)]
    return [
        Piece(truck, shift[n - 1].tip if n else start, HOME if last else trip.tip, (trip,))
        for truck, shift in enumerate(plan)
        for n, trip in enumerate(shift)
        for last in [n == len(shift) - 1]
    ]


def joined(paths: Paths, work: Work, pieces: Sequence[Piece], new: Mapping[int, Shift]) -> Plan:
    """The plan in which some pieces, by their place, have new trips."""
    trucks: dict[int, Shift] = {}
    for place, piece in enumerate(pieces):
        trucks[piece.truck] = trucks.get(piece.truck, ()) + new.get(place, piece.trips)
    shifts = filter(None, trucks.values())
    if work.shift < UNLIMITED:
        return tuple(shifts)
    return tuple(with_best_tips(paths, [trip.visits for trip in shift]) for shift in shifts)


def districts(
    paths: Paths, pieces: Sequence[Piece], size: int, chance: Random
) -> Iterator[list[int]]:
    """Share all pieces out, by their places, into groups of `size` that lie near one another."""
    left = chance.sample(range(len(pieces)), len(pieces))
    while len(left) > size + 1:
        centre = chance.choice(pieces[left[0]].visits).vertex
        samples = [chance.choices(pieces[place].visits, k=_SAMPLED_VISITS) for place in left]
        costs = paths.table([centre], [visit.vertex for each in samples for visit in each])[0]
        nearest = costs.reshape(len(left), -1).min(axis=1).argsort(kind="stable")[:size]
        district = [left[n] for n in nearest]
        yield district
        left = [place for place in left if place not in district]
    yield left
