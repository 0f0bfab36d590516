"""What each demand's collection rule asks of the route."""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools
from routeapp.driving.roads import Roads
from routeapp.project.demand import Demand, longest_walk_m
from routeapp.project.project import Project

NO_DEMAND = -1


class Duty(NamedTuple):
    """To stop at any one of `nodes`, or else to drive any one of `arcs`.

    A duty with neither is one that the rules make impossible.
    """

    demand: int
    load_kg: float
    nodes: tuple[int, ...] = ()
    arcs: tuple[int, ...] = ()
    points: tuple[int, ...] = ()
    """Their indices, if it is for points and so has `NO_DEMAND`."""


class _Kerb(NamedTuple):
    section: int
    arcs: tuple[int, ...]
    """Those that can be driven."""
    load_kg: float


def corner_duties(project: Project, demand: Demand) -> list[list[Duty]]:
    """Those of each demand; none for one that is collected at the kerb.

    One stop will do at any end that is near enough for all. Failing that it takes both ends, and
    failing that the street is driven.
    """
    shapes, limit_m = project.network.streets.shapes, project.settings.max_walk_m
    rows = zip(
        demand.rule,
        demand.load_kg.tolist(),
        demand.corners.tolist(),
        shapes.ends[demand.street].tolist(),
        shapes.length_m[demand.street].tolist(),
        strict=True,
    )

    def near_enough(index: int, stops_m: list[float]) -> bool:
        return limit_m is None or longest_walk_m(demand.spans_m[index], stops_m) <= limit_m

    duties: list[list[Duty]] = []
    for index, (rule, load_kg, corners, ends, length_m) in enumerate(rows):
        offsets_m: dict[int, list[float]] = defaultdict(list)  # A loop has two at one node.
        for may_stop, end, offset_m in zip(corners, ends, (0.0, length_m), strict=True):
            if may_stop and rule == "corner":
                offsets_m[end].append(offset_m)
        if alone := tuple(end for end, each in offsets_m.items() if near_enough(index, each)):
            duties.append([Duty(index, load_kg, nodes=alone)])
        elif len(offsets_m) == 2 and near_enough(index, [0.0, length_m]):
            duties.append([Duty(index, load_kg / 2, nodes=(end,)) for end in ends])
        else:
            duties.append([])
    return duties


def all_duties(
    roads: Roads, at_corners: list[list[Duty]], mouths: Mapping[int, int]
) -> list[list[Duty]]:
    """Those of each demand. `mouths` has the node behind each section that no truck can enter."""
    demand, kerbs = roads.demand, _kerbs_by_demand(roads, np.array([not d for d in at_corners]))
    duties = []
    for index, each_way in enumerate(demand.each_way.tolist()):
        carried = [kerb for kerb in kerbs[index] if kerb.section in mouths]
        driven = [kerb for kerb in kerbs[index] if kerb.section not in mouths]
        if not (carried and _may_be_carried(roads, index, carried, driven, mouths)):
            carried, driven = [], kerbs[index]
        nodes = list(dict.fromkeys(mouths[kerb.section] for kerb in carried))
        carried_kg = sum(kerb.load_kg for kerb in carried)
        duties.append(
            [
                *at_corners[index],
                *(duty for kerb in driven for duty in _passes(index, kerb, each_way)),
                *(Duty(index, carried_kg / len(nodes), nodes=(node,)) for node in nodes),
            ]
        )
    return duties


def _kerbs_by_demand(roads: Roads, at_the_kerb: Bools) -> dict[int, list[_Kerb]]:
    demand, share = roads.kerbs
    lined = np.flatnonzero(np.append(at_the_kerb, False).astype(bool)[demand])
    load_kg = share[lined] * roads.demand.load_kg[demand[lined]]
    drivable, kerbs = roads.drivable.tolist(), defaultdict(list)
    for section, index, kg in zip(
        *(each.tolist() for each in (lined, demand[lined], load_kg)), strict=True
    ):
        arcs = tuple(arc for arc in (2 * section, 2 * section + 1) if drivable[arc])
        kerbs[index].append(_Kerb(section, arcs, kg))
    return kerbs


def _may_be_carried(
    roads: Roads, index: int, carried: list[_Kerb], driven: list[_Kerb], mouths: Mapping[int, int]
) -> bool:
    """To the mouth of a dead end: unless that breaks a walking limit, or leaves some behind."""
    if not all(kerb.arcs for kerb in driven):
        return False
    settings, moves = roads.project.settings, roads.moves
    limit_m = settings.max_walk_m if roads.demand.rule[index] == "corner" else None
    spans_m = [(moves.from_m[2 * kerb.section], moves.to_m[2 * kerb.section]) for kerb in carried]
    street, links = int(roads.demand.street[index]), roads.rules.links
    nodes = {mouths[kerb.section] for kerb in carried}
    walk_m = longest_walk_m(spans_m, links.offsets_of(street, nodes))
    return walk_m <= (math.inf if limit_m is None else limit_m)


def _passes(demand: int, kerb: _Kerb, each_way: bool) -> list[Duty]:
    """Where only one direction is open, one pass has to serve both sides."""
    if each_way and kerb.arcs:
        return [Duty(demand, kerb.load_kg / len(kerb.arcs), arcs=(arc,)) for arc in kerb.arcs]
    return [Duty(demand, kerb.load_kg, arcs=kerb.arcs)]
