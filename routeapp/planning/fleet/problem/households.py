"""Finds the jobs that residents put out together: all fractions of a house, all loads of a site."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import pairwise

import numpy as np
from scipy.sparse.csgraph import connected_components

from routeapp.arrays.graphs import adjacency
from routeapp.driving.model import DrivingModel
from routeapp.fleet.problem import NO_HOUSEHOLD
from routeapp.planning.fleet.problem.pickups import Pickup

_SAME_PLACE_DIGITS = 5
"""Of a degree: about a metre."""


def households_of(model: DrivingModel, pickups: Sequence[Pickup]) -> list[int]:
    """Return a number for each pickup, or `NO_HOUSEHOLD` if it shares no house with another."""
    has_fractions = len({pickup.fraction for pickup in pickups}) > 1
    is_a_part = [pickup.loads > 1 or _is_one_of_two_kerbs(model, pickup) for pickup in pickups]
    of_house = defaultdict(list)
    for index, pickup in enumerate(pickups):
        if has_fractions or is_a_part[index]:
            for house in _houses(model, pickup):
                of_house[house].append(index)
    links = [
        link
        for members in of_house.values()
        if len({pickups[member].fraction for member in members}) > 1 or is_a_part[members[0]]
        for link in pairwise(members)
    ]
    if not links:
        return [NO_HOUSEHOLD] * len(pickups)
    tails, heads = np.array(links).T
    _, part = connected_components(adjacency(len(pickups), tails, heads), directed=False)
    return list(np.where(np.bincount(part)[part] > 1, part, NO_HOUSEHOLD).tolist())


def _is_one_of_two_kerbs(model: DrivingModel, pickup: Pickup) -> bool:
    """Tell whether it is a side of a street that is collected repeatedly, by a mixed fleet.

    A rear loader's pass does not show which side it takes, so both need the same days.
    """
    if pickup.points or not model.project.settings.fleet.has_side_and_rear_loaders:
        return False
    is_repeated = pickup.schedule.times > 1 or model.schedules.cycle_weeks(pickup.fraction) > 1
    return (
        is_repeated
        and pickup.is_a_pass
        and len(pickup.kerb_arcs) < len(pickup.requirements[0].arcs)
    )


def _houses(model: DrivingModel, pickup: Pickup) -> Iterator[Hashable]:
    """Yield a key for each. A point is known by its place, and by its address if it has one."""
    points = model.project.points
    yield from (
        (requirement.demand, pickup.place)
        for requirement in pickup.requirements
        if not requirement.points
    )
    for row in pickup.points:
        yield tuple(
            round(degrees.item(row), _SAME_PLACE_DIGITS) for degrees in (points.lat, points.lon)
        )
        if points.street[row] and points.number[row]:
            yield points.street[row].casefold(), points.number[row].casefold(), pickup.place
