"""What each demand's collection rule asks of the route."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from routeapp.driving.roads import Roads


class Duty(NamedTuple):
    """To stop at any one of `nodes`, or else to drive any one of `arcs`.

    A duty with neither is one that the rules make impossible.
    """

    demand: int
    load_kg: float
    nodes: tuple[int, ...] = ()
    arcs: tuple[int, ...] = ()


def list_duties(roads: Roads) -> list[list[Duty]]:
    """Those of each demand."""
    demand, shapes = roads.demand, roads.rules.links.shapes
    limit_m = roads.project.settings.max_walk_m
    kerbs = _kerbs_by_demand(roads)
    rows = zip(
        demand.rule,
        demand.load_kg.tolist(),
        shapes.length_m[demand.street].tolist(),
        shapes.ends[demand.street].tolist(),
        strict=True,
    )
    duties = []
    for index, (rule, load_kg, length_m, ends) in enumerate(rows):
        if rule == "corner" and (limit_m is None or length_m <= 2 * limit_m):
            one_will_do = limit_m is None or length_m <= limit_m
            duties.append(_at_corners(index, load_kg, tuple(dict.fromkeys(ends)), one_will_do))
        else:
            each_way = rule == "both-sides"
            duties.append(
                [
                    duty
                    for arcs, share in kerbs[index]
                    for duty in _at_the_kerb(index, share * load_kg, arcs, each_way)
                ]
            )
    return duties


def _kerbs_by_demand(roads: Roads) -> dict[int, list[tuple[tuple[int, ...], float]]]:
    """For each section along a demand: its drivable arcs, and its share of the load."""
    demand, share = roads.kerbs
    drivable, kerbs = roads.drivable.tolist(), defaultdict(list)
    lined = np.flatnonzero(demand >= 0)
    rows = zip(lined.tolist(), demand[lined].tolist(), share[lined].tolist(), strict=True)
    for section, index, part in rows:
        arcs = tuple(arc for arc in (2 * section, 2 * section + 1) if drivable[arc])
        kerbs[index].append((arcs, part))
    return kerbs


def _at_corners(
    demand: int, load_kg: float, ends: tuple[int, ...], one_will_do: bool
) -> list[Duty]:
    if one_will_do:
        return [Duty(demand, load_kg, nodes=ends)]
    return [Duty(demand, load_kg / len(ends), nodes=(end,)) for end in ends]


def _at_the_kerb(demand: int, load_kg: float, arcs: tuple[int, ...], each_way: bool) -> list[Duty]:
    """Where only one direction is open, one pass has to serve both sides."""
    if each_way and arcs:
        return [Duty(demand, load_kg / len(arcs), arcs=(arc,)) for arc in arcs]
    return [Duty(demand, load_kg, arcs=arcs)]
