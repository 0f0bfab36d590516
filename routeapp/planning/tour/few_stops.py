"""Chooses few stops for many requirements, greedily."""

import heapq

import numpy as np

from routeapp.arrays import Ints
from routeapp.arrays.ragged import Entries, as_rows

NO_STOP = -1


def few_stops(choices: Entries, requirement_count: int, forced: Ints | None = None) -> Ints:
    """Choose the node at which each requirement is met, or `NO_STOP` if it has no choice at all.

    `choices` has a row of nodes for each requirement. Requirements go first to the `forced` nodes,
    where the truck stops anyway; and then again and again to the node that can take the most.
    """
    stop = np.full(requirement_count, NO_STOP)
    if forced is not None:
        requirement, node = choices.take(np.isin(choices.value, forced))
        busiest_first = np.lexsort((node, -np.bincount(node)[node]))
        served, first = np.unique(requirement[busiest_first], return_index=True)
        stop[served] = node[busiest_first[first]]
    return _to_the_busiest(choices.take(stop[choices.row] == NO_STOP), stop.tolist())


def _to_the_busiest(choices: Entries, stop: list[int]) -> Ints:
    requirement, node = choices.take(np.argsort(choices.value, kind="stable"))
    nodes, row = np.unique(node, return_inverse=True)
    waiting = dict(zip(nodes.tolist(), as_rows(row, requirement.tolist(), len(nodes)), strict=True))
    busiest = [(-len(requirements), node) for node, requirements in waiting.items()]
    heapq.heapify(busiest)
    while busiest:
        count, chosen = heapq.heappop(busiest)
        left = [requirement for requirement in waiting[chosen] if stop[requirement] == NO_STOP]
        if len(left) == -count:
            for index in left:
                stop[index] = chosen
        elif left:
            heapq.heappush(busiest, (-len(left), chosen))
    return np.array(stop, dtype=np.int64)
