"""Sends each carried point to its nearest stop."""

from collections import defaultdict
from collections.abc import Iterable, Set

import numpy as np

from routeapp.driving.model import DrivingModel
from routeapp.driving.requirements import NO_DEMAND, Requirement


def requirements_at_stops(model: DrivingModel, halts: Set[int]) -> dict[int, Requirement]:
    """Map each stop's node to the points carried there. Halts that nobody needs are left out."""
    demand, requirements = model.layout.points, model.layout.point_requirements
    if demand is None or requirements is None or not model.point_reach.stops:
        return {}
    nodes = np.array(sorted(_needed(model, halts) | model.pinned.keys()))
    walks = requirements.walks_m[:, nodes].tocoo()
    nearest_first = np.lexsort((walks.data, walks.row))
    rows, first = np.unique(walks.row[nearest_first], return_index=True)
    points = defaultdict(list)
    for row, node in zip(
        rows.tolist(), nodes[walks.col[nearest_first[first]]].tolist(), strict=True
    ):
        points[node].append(row)
    return {node: requirement_for(model, node, carried) for node, carried in points.items()}


def requirement_for(model: DrivingModel, node: int, rows: Iterable[int]) -> Requirement:
    """Make the requirement to lift some points at one node."""
    assert model.layout.points is not None
    points = tuple(rows)
    load_kg = float(model.layout.points.load_kg[list(points)].sum())
    return Requirement(NO_DEMAND, load_kg, nodes=(node,), points=points)


def _needed(model: DrivingModel, halts: Set[int]) -> set[int]:
    """Keep the halts that are needed, dropping the least busy first. A first tour has many."""
    at_hand = {*halts, *model.pinned}
    in_range = [
        list(filter(at_hand.__contains__, requirement.nodes))
        for requirement in model.point_reach.stops
    ]
    serves = defaultdict(list)
    for index, nodes in enumerate(in_range):
        for node in nodes:
            serves[node].append(index)
    choices, needed = [len(nodes) for nodes in in_range], set(serves)
    for node in sorted(serves.keys() - model.pinned.keys(), key=lambda node: len(serves[node])):
        if all(choices[index] > 1 for index in serves[node]):
            needed.remove(node)
            for index in serves[node]:
                choices[index] -= 1
    return needed
