"""Keeps tables small: in a large cluster, consecutive visits move as one batch."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from random import Random
from typing import NamedTuple, TypeAlias

from routeapp.fleet.measuring import legs_between
from routeapp.fleet.paths import Paths
from routeapp.fleet.problem import Trip, Visit, Work

Batch: TypeAlias = tuple[Visit, ...]
"""Consecutive visits that the search keeps together and in order. PyVRP calls it a client."""


class Consignment(NamedTuple):
    """Work that can be done as any one of some batches. To PyVRP, several are a client group."""

    batches: tuple[Batch, ...]
    """The first is the one in the present plan."""


def client_count(work: Work, trips: Sequence[Trip]) -> int:
    """The number of clients if every visit were free to move to any of its task's vertices."""
    return sum(len(work.tasks[visit.task].options) for trip in trips for visit in trip.visits)


def consignments_of(
    paths: Paths, work: Work, trips: Sequence[Trip], clients: int, rng: Random
) -> list[list[Consignment]]:
    """Each trip as its consignments, in order, with about so many clients in all at the most."""
    if client_count(work, trips) <= clients:
        return [[_consignment(work, (visit,)) for visit in trip.visits] for trip in trips]
    joints = [
        (cost, number, index)
        for number, trip in enumerate(trips)
        for index, cost in enumerate(legs_between(paths, trip.visits)[0].tolist(), 1)
    ]
    # A long drive between two visits is the likeliest place for a better order to differ.
    usual = sum(cost for cost, _, _ in joints) / max(len(joints), 1)
    joints.sort(key=lambda joint: -(joint[0] + usual) * rng.random())

    def parted_at(count: int) -> list[list[Consignment]]:
        cuts = [{0, len(trip.visits)} for trip in trips]
        for _, number, index in joints[:count]:
            cuts[number].add(index)
        return [
            [_consignment(work, trip.visits[first:end]) for first, end in pairwise(sorted(indices))]
            for trip, indices in zip(trips, cuts, strict=True)
        ]

    def size(count: int) -> int:
        return sum(
            len(consignment.batches)
            for consignments in parted_at(count)
            for consignment in consignments
        )

    return parted_at(bisect_right(range(1, min(len(joints), clients) + 1), clients, key=size))


def _consignment(work: Work, batch: Batch) -> Consignment:
    if len(batch) > 1:
        return Consignment((batch,))
    task, vertex = batch[0]
    others = [(Visit(task, option),) for option in work.tasks[task].options if option != vertex]
    return Consignment((batch, *others))
