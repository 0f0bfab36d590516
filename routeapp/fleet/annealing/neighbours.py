"""Finds the consignments that lie nearest to each one."""

import math

import numpy as np
from numpy.typing import NDArray

from routeapp.cover.compiled import inner, kernel
from routeapp.fleet.annealing.state import Record, Searches


@kernel
def find_neighbours(searches: Searches, apart: NDArray[np.float32]) -> None:
    """`apart` is working space, with a row and a column for each consignment.

    A leg to a street's kerb includes that street, so a long one would seem far from all others.
    Nearness is therefore what a leg costs beyond the cheapest one to the same consignment.
    """
    cluster, nearness = searches[0].cluster, searches[0].keys
    _cheapest_legs(cluster, apart)
    for item in range(cluster.consignments):
        near, count = cluster.near[item], 1
        near[0], nearness[0] = item, -math.inf
        for other in range(cluster.consignments):
            there = apart[item, other] - cluster.approach[other]
            between = min(there, apart[other, item] - cluster.approach[item])
            if other == item or (count == cluster.neighbours and between >= nearness[count - 1]):
                continue
            count = min(count + 1, cluster.neighbours)
            rank = count - 1
            while nearness[rank - 1] > between:
                near[rank], nearness[rank] = near[rank - 1], nearness[rank - 1]
                rank -= 1
            near[rank], nearness[rank] = other, between


@inner
def _cheapest_legs(cluster: Record, apart: NDArray[np.float32]) -> None:
    first_client = cluster.first_client
    for item in range(cluster.consignments):
        cluster.approach[item] = math.inf
    for item in range(cluster.consignments):
        for other in range(cluster.consignments):
            least = math.inf
            for source in range(first_client[item], first_client[item + 1]):
                for target in range(first_client[other], first_client[other + 1]):
                    least = min(least, cluster.cost[source, target])
            apart[item, other] = least
            if other != item:
                cluster.approach[other] = min(cluster.approach[other], least)
