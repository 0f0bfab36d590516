"""What each demand's collection rule asks of the route."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, either_way
from routeapp.arrays.ragged import Entries, as_rows, marked
from routeapp.demand.street_walks import Spans, longest_walks_m
from routeapp.demand.streets import StreetDemand
from routeapp.driving.roads import Roads
from routeapp.project.project import Project

NO_DEMAND = -1


class Requirement(NamedTuple):
    """To stop at any one of `nodes`, or else to drive any one of `arcs`.

    A requirement with neither is one that the rules make impossible.
    """

    demand: int
    load_kg: float
    nodes: tuple[int, ...] = ()
    arcs: tuple[int, ...] = ()
    points: tuple[int, ...] = ()
    """Their indices, if it is for points and so has `NO_DEMAND`."""


class RequirementTable:
    """The nodes and the arcs of some requirements as arrays, with a row for each requirement."""

    def __init__(self, requirements: Sequence[Requirement]) -> None:
        self.requirements = requirements
        self.nodes = Entries.of([requirement.nodes for requirement in requirements])
        self.arcs = Entries.of([requirement.arcs for requirement in requirements])

    def __len__(self) -> int:
        return len(self.requirements)

    def met_by(self, nodes: Bools, arcs: Bools) -> Bools:
        """Mark the requirements that have one of the marked nodes or arcs."""
        at_a_node = marked(len(self), self.nodes.row[nodes[self.nodes.value]])
        return at_a_node | marked(len(self), self.arcs.row[arcs[self.arcs.value]])


class _Kerb(NamedTuple):
    """A section along which a demand lies."""

    section: int
    arcs: tuple[int, ...]
    """Those that can be driven."""
    load_kg: float


def corner_requirements(project: Project, demand: StreetDemand) -> list[list[Requirement]]:
    """Return each demand's stops at corners; none for one that is collected at the kerb.

    One stop will do at any end that is near enough for all. Failing that it takes both ends, and
    failing that the street is driven.
    """
    shapes, limit_m = project.network.streets.shapes, project.settings.max_walk_m
    ends, length_m = shapes.ends[demand.street], shapes.length_m[demand.street]
    corners, is_loop = demand.open_corners, ends[:, 0] == ends[:, 1]

    def near_enough(start: bool, end: bool) -> Bools:
        return demand.in_walking_range(corners & np.array([start, end]), length_m, limit_m)

    together = near_enough(start=True, end=True)
    # One stop is at both ends of a loop.
    alone = np.column_stack(
        [
            np.where(is_loop, together, near_enough(start=True, end=False)),
            ~is_loop & near_enough(start=False, end=True),
        ]
    )
    choices = as_rows(np.nonzero(alone)[0], ends[alone].tolist(), len(demand))
    load_kg = demand.load_kg.tolist()
    requirements = [
        [Requirement(index, load_kg[index], nodes)] if nodes else []
        for index, nodes in enumerate(choices)
    ]
    for index in np.flatnonzero(together & ~either_way(alone)).tolist():
        requirements[index] = [
            Requirement(index, load_kg[index] / 2, (end,)) for end in ends[index].tolist()
        ]
    return requirements


def all_requirements(
    roads: Roads, at_corners: list[list[Requirement]], entrances: Mapping[int, int]
) -> list[list[Requirement]]:
    """Return each demand's requirements: its stops at corners, or else its passes.

    `entrances` has the node at which the truck stays for each section of a dead end that it cannot
    enter. Waste is carried from such a section to that node.
    """
    at_the_kerb = np.array([not requirements for requirements in at_corners], dtype=bool)
    requirements, each_way = list(at_corners), roads.demand.each_way.tolist()
    for index, driven in _kerbs_by_demand(roads, at_the_kerb).items():
        at_entrances = []
        if carried := [kerb for kerb in driven if kerb.section in entrances]:
            others = [kerb for kerb in driven if kerb.section not in entrances]
            if _may_be_carried(roads, index, carried, others, entrances):
                driven, at_entrances = others, _stops_at_entrances(index, carried, entrances)
        passes = [
            requirement for kerb in driven for requirement in _passes(index, kerb, each_way[index])
        ]
        requirements[index] = passes + at_entrances
    return requirements


def _stops_at_entrances(
    demand: int, carried: list[_Kerb], entrances: Mapping[int, int]
) -> list[Requirement]:
    nodes = dict.fromkeys(entrances[kerb.section] for kerb in carried)
    carried_kg = sum(kerb.load_kg for kerb in carried)
    return [Requirement(demand, carried_kg / len(nodes), nodes=(node,)) for node in nodes]


def _kerbs_by_demand(roads: Roads, at_the_kerb: Bools) -> dict[int, list[_Kerb]]:
    """Return the sections of each marked demand, with the share of its load that lies there."""
    demand, share = roads.kerbs
    lined = np.flatnonzero(np.append(at_the_kerb, False)[demand])
    load_kg = share[lined] * roads.demand.load_kg[demand[lined]]
    row, direction = np.nonzero(roads.drivable.reshape(-1, 2)[lined])
    arcs = as_rows(row, (2 * lined[row] + direction).tolist(), len(lined))
    kerbs = defaultdict(list)
    of_sections = map(_Kerb, lined.tolist(), arcs, load_kg.tolist())
    for index, kerb in zip(demand[lined].tolist(), of_sections, strict=True):
        kerbs[index].append(kerb)
    return kerbs


def _may_be_carried(
    roads: Roads,
    index: int,
    carried: list[_Kerb],
    driven: list[_Kerb],
    entrances: Mapping[int, int],
) -> bool:
    """Tell whether waste may be carried out of a dead end, to its entrance.

    It may not if that breaks a walking limit, or if another part of the street cannot be driven.
    """
    if not all(kerb.arcs for kerb in driven):
        return False
    limit_m = roads.project.settings.max_walk_m
    if limit_m is None or roads.demand.rule[index] != "corner":
        return True
    moves = roads.moves.take(np.array([2 * kerb.section for kerb in carried]))
    spans = Spans(np.zeros_like(moves.street), moves.from_m, moves.to_m)
    nodes = {entrances[kerb.section] for kerb in carried}
    stop_m = np.array(roads.rules.links.offsets_of(int(roads.demand.street[index]), nodes))
    return bool(longest_walks_m(spans, np.zeros(len(stop_m), np.int64), stop_m, 1)[0] <= limit_m)


def _passes(demand: int, kerb: _Kerb, each_way: bool) -> list[Requirement]:
    """Return the passes that a section needs. If only one way is open, one serves both sides."""
    if each_way and kerb.arcs:
        return [
            Requirement(demand, kerb.load_kg / len(kerb.arcs), arcs=(arc,)) for arc in kerb.arcs
        ]
    return [Requirement(demand, kerb.load_kg, arcs=kerb.arcs)]
