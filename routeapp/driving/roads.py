"""The arcs that a truck could drive, and the endpoints where they meet.

A section is a run of a street's links with nothing to decide between them. A street is one section
unless an open side road, a barrier, a closure, a turn restriction, a site, a turning place or the
end of a kerb lies inside it.

Section s has two arcs: 2s forward, and 2s + 1 backward. Both exist even where the truck may not
drive them, so that any itinerary can be priced.

An endpoint is a node of the map, but that a barrier has a separate one on each of its sides.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, either_way, sums
from routeapp.arrays.graphs import meeting_pairs, strong_parts
from routeapp.demand.streets import StreetDemand
from routeapp.driving import truck_model
from routeapp.driving.costs import CostModel, link_costs
from routeapp.driving.truck_model import TimeAndFuel
from routeapp.project.project import Project
from routeapp.project.road_rules import RoadRules
from routeapp.streets.positions import FORWARD, Moves, Position, reverse

TURN_DEG = 45.0
"""A smaller change of heading is straight on."""


@dataclass(frozen=True, eq=False)
class Roads:
    """The priced road graph. Arrays have an entry for each arc, unless they say otherwise."""

    project: Project
    demand: StreetDemand
    rules: RoadRules
    cost_model: CostModel
    link_section: Ints
    """For each link of `rules`, its section."""
    endpoint_node: Ints
    """For each endpoint, its node."""
    is_junction: Bools
    """For each endpoint, whether a street ends there, so that a truck may stop or turn."""
    moves: Moves
    drivable: Bools
    ban_index: Ints
    """An index in `rules.timed_bans`; 0 where there are none."""
    last_link: Ints
    tail: Ints
    head: Ints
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
    def part_of(self) -> Ints:
        """Label each endpoint with its strongly connected component."""
        return strong_parts(
            len(self.endpoint_node), self.tail[self.drivable], self.head[self.drivable]
        )

    @cached_property
    def leads_back(self) -> Bools:
        """Mark the arcs that a truck can drive and come back to, turn rules aside."""
        returns: Bools = self.part_of[self.tail] == self.part_of[self.head]
        return self.drivable & returns

    @cached_property
    def open_turns(self) -> tuple[Ints, Ints]:
        """Return every two drivable arcs that meet, ordered by the first."""
        before, after = self._turns_into_drivable_arcs
        return before[self.drivable[before]], after[self.drivable[before]]

    @cached_property
    def ways_on(self) -> Floats:
        """Count the other arcs that lead on from each arc's end, and back to it."""
        before, after = self._turns_into_drivable_arcs
        return sums(before, self.leads_back[after] & ~self.reverses(before, after), len(self.tail))

    @cached_property
    def ways_in(self) -> Ints:
        """Count the drivable arcs that end at each endpoint."""
        return np.bincount(self.head[self.drivable], minlength=len(self.endpoint_node))

    @cached_property
    def heading_deg(self) -> Floats:
        """Return each arc's heading as it sets out."""
        return self.project.network.headings_deg(self.moves)

    @cached_property
    def start_xy(self) -> Floats:
        return self.project.network.xy_at(self.moves.street, self.moves.from_m)

    def leftward_deg(self, before: Ints, after: Ints) -> Floats:
        """Return the angle of each turn between two arcs. To the right it is below zero."""
        return leftward(self.heading_deg[reverse(before)], self.heading_deg[after])

    def reverses(self, before: Ints, after: Ints) -> Bools:
        """Mark the turns that go back the same way, also on a way that is drawn over another."""
        same_node: Bools = self._node_ahead[reverse(before)] == self._node_ahead[after]
        return same_node

    @cached_property
    def _node_ahead(self) -> Ints:
        return self.rules.links.shapes.nodes_ahead(*self.moves)

    @cached_property
    def _turns_into_drivable_arcs(self) -> tuple[Ints, Ints]:
        drivable = np.flatnonzero(self.drivable)
        before, after = meeting_pairs(self.tail[drivable], self.head)
        return before, drivable[after]

    @cached_property
    def kerbs(self) -> tuple[Ints, Floats]:
        """Return the demand along each section, or -1; and its share of that demand's load."""
        links, count = self.rules.links, len(self.tail) // 2
        on_link = self.demand.on_links(links)
        lined = np.flatnonzero(on_link >= 0)
        demand = np.full(count, -1)
        demand[self.link_section[lined]] = on_link[lined]
        whole_m = sums(on_link[lined], links.length_m[lined], len(self.demand))
        shares = links.length_m[lined] / whole_m[on_link[lined]]
        return demand, sums(self.link_section[lined], shares, count)

    @cached_property
    def halt_effort(self) -> TimeAndFuel:
        """Return the time and fuel of braking and pulling away once, for points."""
        truck = self.project.settings.truck
        return truck_model.standing(truck, np.full(1, truck.halt_s), np.ones(1))

    @cached_property
    def halt_cost(self) -> int:
        """Return a halt's cost in solver units.

        An objective in metres counts what could be driven in that time.
        """
        metres = self.halt_effort.duration_s * truck_model.REFERENCE_KMH / 3.6
        return int(self.cost_model.whole(self.cost_model.of(self.halt_effort, metres))[0])

    @cached_property
    def kerbside(self) -> TimeAndFuel:
        """Return what collecting along each arc adds to driving it. It is the same both ways."""
        open_s = np.where(self.drivable, self.duration_s, np.inf).reshape(-1, 2).min(axis=1)
        quickest_s = np.where(np.isinf(open_s), self.duration_s.reshape(-1, 2).min(axis=1), open_s)
        truck = self.project.settings.truck
        # Points have their own times, in place of the collecting speed.
        guessed = np.repeat(self.kerbs[0] >= 0, 2) | (not len(self.project.points))
        return truck_model.kerbside(truck, self.moves.length_m * guessed, np.repeat(quickest_s, 2))

    def along(self, moves: Moves) -> tuple[Ints, Ints]:
        """Return the arcs that some moves touch, in driving order, and the move of each."""
        directed, move = self.rules.links.along(moves)
        arcs = 2 * self.link_section[directed // 2] + directed % 2
        first = (np.diff(arcs, prepend=-1) != 0) | (np.diff(move, prepend=-1) != 0)
        return arcs[first], move[first]

    def arcs_of(self, street: int) -> range:
        return range(*np.searchsorted(self.moves.street, [street, street + 1]))

    def endpoints_at(self, position: Position) -> Ints:
        """Return the endpoint at a position; at a barrier all, the best connected first."""
        endpoints = np.flatnonzero(self.endpoint_node == self.rules.links.node_at(position))
        sizes = np.bincount(self.part_of[self.tail[self.drivable]], minlength=len(self.part_of))
        return endpoints[np.argsort(-sizes[self.part_of[endpoints]], kind="stable")]

    def position_of(self, endpoint: int) -> Position:
        """Return an endpoint's position, on a street that can be driven if one meets there."""
        arcs = np.flatnonzero(self.tail == endpoint)
        arc = arcs[np.argmax(self.drivable[arcs] | self.drivable[reverse(arcs)])]
        return Position(int(self.moves.street[arc]), float(self.moves.from_m[arc]))


def leftward(behind_deg: Floats, outset_deg: Floats) -> Floats:
    """Return the angle of a turn, from the headings out along the roads behind and ahead."""
    return (outset_deg - behind_deg) % 360 - 180


def lay_out_roads(project: Project, demand: StreetDemand, rules: RoadRules, breaks: Ints) -> Roads:
    """Join links into sections, and price their arcs.

    `breaks` are nodes at which sections must end, besides those where they do anyway.
    """
    links, cost_model = rules.links, CostModel(project.settings)
    costs = link_costs(project, rules, cost_model)
    junction = _junctions(demand, rules)
    begins = _section_beginnings(project, rules, junction, breaks)
    firsts = np.flatnonzero(begins)
    lasts = np.append(firsts[1:], len(links)) - 1
    entered = np.column_stack([2 * firsts, 2 * lasts + 1]).ravel()  # Each arc's first link.
    opposite = reverse(np.arange(len(entered)))

    _, first_seen, tail = np.unique(
        rules.endpoints.ravel()[entered], return_index=True, return_inverse=True
    )
    endpoint_node = links.nodes.ravel()[entered[first_seen]]
    from_m = links.directed.from_m[entered]

    def summed(per_link: Floats) -> Floats:
        return np.add.reduceat(per_link, firsts).ravel()

    return Roads(
        project=project,
        demand=demand,
        rules=rules,
        cost_model=cost_model,
        link_section=np.cumsum(begins) - 1,
        endpoint_node=endpoint_node,
        is_junction=junction[endpoint_node],
        moves=Moves(links.directed.street[entered], from_m, from_m[opposite]),
        drivable=rules.drivable.ravel()[entered],
        ban_index=np.maximum.reduceat(rules.ban_index, firsts).ravel(),
        last_link=entered[opposite] // 2,
        tail=tail,
        head=tail[opposite],
        climb_m=summed(costs.climb_m),
        duration_s=summed(costs.duration_s),
        fuel_l=summed(costs.fuel_l),
        cost=cost_model.whole(summed(costs.cost)),
        entry_cost=cost_model.whole(costs.entry_cost.ravel()[entered]),
        ends_restricted=rules.destination.ravel()[reverse(entered[opposite])],
    )


def section_starts(project: Project, demand: StreetDemand, rules: RoadRules) -> Ints:
    """Return the nodes at which sections begin anyway.

    As `breaks`, they give another truck the same sections.
    """
    begins = _section_beginnings(project, rules, _junctions(demand, rules), np.zeros(0, np.int64))
    return np.compress(begins, rules.links.nodes[:, FORWARD])


def _junctions(demand: StreetDemand, rules: RoadRules) -> Bools:
    """Mark the nodes at which a street ends that is driven or collected."""
    links = rules.links
    junction = np.zeros(links.node_count, dtype=bool)
    junction[links.shapes.ends[demand.street]] = True
    junction[links.shapes.ends[links.street[either_way(rules.drivable)]]] = True
    return junction


def _section_beginnings(project: Project, rules: RoadRules, junction: Bools, breaks: Ints) -> Bools:
    """Mark the links that are the first of a section."""
    links = rules.links
    cut = junction | (links.degrees(either_way(rules.drivable)) > 2)
    cut[breaks] = True
    if project.settings.turns == "legal":
        restrictions = project.restrictions
        approaches = Moves.of(move for restriction in restrictions for move in restriction.approach)
        cut[links.nodes_at(approaches.street, approaches.to_m)] = True
    begins: Bools = cut[links.nodes[:, FORWARD]] | rules.blocked[:, FORWARD]
    begins[1:] |= (rules.drivable[1:] != rules.drivable[:-1]).any(axis=1)
    begins[links.street_starts[:-1]] = True
    return begins
