"""The arcs that the truck can drive, and the spots where they meet.

A street is one section unless an open side road, a barrier, a closure or a turn restriction lies
inside it. An arc is a section in one legal direction.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.driving.costs import Tariff, link_costs
from routeapp.driving.rules import Rules, rules_of
from routeapp.graphs import strong_parts
from routeapp.project.project import Project
from routeapp.streets.links import FORWARD
from routeapp.streets.network import Move


@dataclass(frozen=True, eq=False)
class Roads:
    """A spot is a junction, or one side of a barrier. Most arrays have an entry for each arc."""

    project: Project
    rules: Rules
    tariff: Tariff
    section_starts: Ints
    """Section s has the links from `section_starts[s]` up to `section_starts[s + 1]`."""
    section_arcs: Ints
    """For each section, its forward and its backward arc; -1 where there is none."""
    spot_node: Ints
    is_junction: Bools
    """For each spot: whether a street ends there, so that a truck may stop or turn."""
    section: Ints
    street: Ints
    enter: Ints
    leave: Ints
    tail: Ints
    head: Ints
    length_m: Floats
    climb_m: Floats
    duration_s: Floats
    fuel_l: Floats
    cost: Ints
    """In solver units."""
    entry_cost: Ints
    """The part of that which is due only on coming from an ordinary street."""
    ends_restricted: Bools
    """Whether the arc ends in a destination-only street."""

    @cached_property
    def moves(self) -> list[Move]:
        return list(map(Move, self.street.tolist(), self.enter.tolist(), self.leave.tolist()))

    @cached_property
    def arc_ending(self) -> dict[tuple[int, int, bool], int]:
        """An arc by its street, the place where it ends, and whether it runs forward."""
        return {(move.street, move.leave, move.forward): arc for arc, move in enumerate(self.moves)}

    @cached_property
    def part_of(self) -> Ints:
        """A label for each spot, shared by those that can be driven between both ways."""
        return strong_parts(len(self.spot_node), self.tail, self.head)

    def sections_of(self, street: int) -> range:
        links = self.rules.links.of(street)
        first, end = np.searchsorted(self.section_starts, (links.start, links.stop))
        return range(first, end)


def lay_out_roads(project: Project) -> Roads:
    rules, tariff = rules_of(project), Tariff(project.settings)
    links, costs = rules.links, link_costs(project, rules, tariff)
    junction = _junctions(project, rules)
    starts = _section_starts(project, rules, junction)
    lasts = np.append(starts[1:], len(links.street)) - 1

    def ends(per_link: Ints) -> Ints:
        return np.column_stack([per_link[starts, 0], per_link[lasts, 1]])

    section, side = np.nonzero(rules.drivable[starts])
    section_arcs = np.full((len(starts), 2), -1)
    section_arcs[section, side] = np.arange(len(section))

    # Each link's end at a barrier is a spot of its own, so that nothing leads through.
    own_keys = len(junction) + np.arange(links.nodes.size).reshape(-1, 2)
    keys, nodes = ends(np.where(rules.blocked, own_keys, links.nodes)), ends(links.nodes)
    arc_ends = np.append(section, section), np.append(side, 1 - side)
    _, first_seen, spots = np.unique(keys[arc_ends], return_index=True, return_inverse=True)
    spot_node, places = nodes[arc_ends][first_seen], ends(links.places)

    outer_links = np.column_stack([starts, lasts])

    def summed(per_link: Floats) -> Floats:
        return np.add.reduceat(per_link, starts)[section, side]

    return Roads(
        project=project,
        rules=rules,
        tariff=tariff,
        section_starts=np.append(starts, len(links.street)),
        section_arcs=section_arcs,
        spot_node=spot_node,
        is_junction=junction[spot_node],
        section=section,
        street=links.street[starts][section],
        enter=places[section, side],
        leave=places[section, 1 - side],
        tail=spots[: len(section)],
        head=spots[len(section) :],
        length_m=np.add.reduceat(links.length_m, starts)[section],
        climb_m=summed(costs.climb_m),
        duration_s=summed(costs.duration_s),
        fuel_l=summed(costs.fuel_l),
        cost=tariff.whole(summed(costs.cost)),
        entry_cost=tariff.whole(costs.entry_cost[outer_links[section, side], side]),
        ends_restricted=rules.destination[outer_links[section, 1 - side], side],
    )


def _junctions(project: Project, rules: Rules) -> Bools:
    """For each node: whether a street that is driven or collected ends there."""
    links = rules.links
    in_use = np.array([rule != "none" for rule in rules.collect])
    in_use[links.street[rules.drivable.any(axis=1)]] = True
    junction = np.zeros(len(project.network.node_ids), dtype=bool)
    junction[links.nodes[links.street_starts[:-1][in_use], 0]] = True
    junction[links.nodes[links.street_starts[1:][in_use] - 1, 1]] = True
    return junction


def _section_starts(project: Project, rules: Rules, junction: Bools) -> Ints:
    links, network = rules.links, project.network
    open_ends = links.nodes[rules.drivable.any(axis=1)].ravel()
    cut = junction | (np.bincount(open_ends, minlength=len(junction)) > 2)
    if project.settings.turns == "legal":
        for restriction in network.restrictions:
            for move in restriction.approach:
                cut[network.streets[move.street].nodes[move.leave]] = True
    starts = cut[links.nodes[:, FORWARD]] | rules.blocked[:, FORWARD]
    starts[1:] |= (rules.drivable[1:] != rules.drivable[:-1]).any(axis=1)
    starts[links.street_starts[:-1]] = True
    return np.flatnonzero(starts)
