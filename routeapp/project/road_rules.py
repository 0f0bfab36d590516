"""Where a project's truck may drive."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, Ints, either_way
from routeapp.arrays.graphs import strong_parts
from routeapp.project.map_readings import barrier_verdicts, way_verdicts
from routeapp.project.project import Project
from routeapp.streets.access import Access
from routeapp.streets.access.timed_bans import TimedBans, bans_in_words
from routeapp.streets.links import Links
from routeapp.streets.positions import BACKWARD, FORWARD
from routeapp.words import Message, fact_of

CLOSED_BY_PLANNER = "closed-by-planner"
"""The code of the reason for a closure of the planner's own."""


class OwnRoads(NamedTuple):
    """The private roads and gates that lead to the project's own depot and tips."""

    directed: Bools
    """A row for each link, and a column for each direction."""
    gates: frozenset[int]
    """Their nodes."""


@dataclass(frozen=True, eq=False)
class RoadRules:
    """Where the truck may drive, by the map's tags and the planner's edits.

    Arrays have a row for each link, and a column for each direction.
    """

    links: Links
    verdicts: tuple[Access, ...]
    verdict: Ints
    """The index in `verdicts` of what the map says."""
    legal: Bools
    """Not against a one-way."""
    admitted: Bools
    """Legal, and open to the truck unless the planner has closed it."""
    drivable: Bools
    destination: Bools
    """Open to destination traffic only."""
    timed_bans: tuple[TimedBans, ...]
    """The different sets of them on the map. The first is empty."""
    ban_index: Ints
    """The index in `timed_bans` of those that hold."""
    own: OwnRoads
    blocked: Bools
    """A barrier stands where the link is entered in that direction, and cannot be passed."""
    gated: Bools
    barriers: Mapping[int, Access]
    """By node."""

    @cached_property
    def endpoints(self) -> Ints:
        """Number the place at which each directed link is entered.

        That is its node. But a barrier parts its node, so there each link's end has its own number.
        """
        nodes = self.links.nodes
        own_numbers = self.links.node_count + np.arange(nodes.size).reshape(-1, 2)
        return np.where(self.blocked, own_numbers, nodes)

    @cached_property
    def parts(self) -> Ints:
        """Label each of `endpoints` with its strongly connected component, turn rules aside."""
        tails, heads = self.endpoints[self.drivable], self.endpoints[:, ::-1][self.drivable]
        return strong_parts(int(self.endpoints.max()) + 1, tails, heads)[self.endpoints]

    @cached_property
    def on_a_cycle(self) -> Bools:
        """Mark the links that a truck can drive and come back to, turn rules aside."""
        returns: Bools = self.parts[:, FORWARD] == self.parts[:, BACKWARD]
        return returns & either_way(self.drivable)

    @cached_property
    def ban_messages(self) -> tuple[str, ...]:
        """Word each of `timed_bans` for the driver."""
        return tuple(map(bans_in_words, self.timed_bans))

    def why_closed(self, link: int, direction: int) -> str:
        """Return a message that says why the truck may not drive a link in a direction.

        It is empty if the truck may, or if that would be against a one-way.
        """
        if self.drivable[link, direction] or not self.legal[link, direction]:
            return ""
        if self.admitted[link, direction]:
            return Message(CLOSED_BY_PLANNER)
        return self.verdicts[int(self.verdict[link, direction])].closed

    def obstacles(self, street: int) -> list[str]:
        """Return the reasons, each once, that keep the truck from driving all of a street."""
        found = []
        for link in self.links.of(street):
            found.append(self.why_closed(link, BACKWARD) or self.why_closed(link, FORWARD))
            for end in (FORWARD, BACKWARD):
                if self.blocked[link, end]:
                    found.append(self.barriers[int(self.links.nodes[link, end])].closed)
        return list({fact_of(reason): reason for reason in found if reason}.values())


def road_rules_of(project: Project, links: Links, own: OwnRoads | None = None) -> RoadRules:
    """Work out where a project's truck may drive, with the `own` private roads open to it.

    `links` are the network's, perhaps cut further.
    """
    network, vehicle = project.network, project.settings.vehicle
    own = own or OwnRoads(np.zeros((len(links), 2), dtype=bool), frozenset())
    verdicts, verdict = way_verdicts(links, vehicle)
    legal = project.legal_directions[links.street]

    opened, closed = np.zeros_like(legal), np.zeros_like(legal)
    for street_id, edit in project.edits.items():
        rows = links.of(network.index_of[street_id])
        opened[rows] = edit.opened
        closed[rows] = edit.forward.closed, edit.backward.closed
    let_in = opened | own.directed
    admitted = legal & (let_in | np.array([not access.closed for access in verdicts])[verdict])

    barriers = barrier_verdicts(network, vehicle)
    blocked = np.zeros(links.node_count, dtype=bool)
    gated = np.zeros(links.node_count, dtype=bool)
    for node, access in barriers.items():
        blocked[node], gated[node] = bool(access.closed), access.restricted
    # At a dead end a barrier is in nobody's way, and where an opened street meets one it is lifted.
    in_the_way = links.degrees(either_way(admitted)) > 1
    in_the_way[links.nodes[opened[:, FORWARD]]] = False
    in_the_way[list(own.gates)] = False
    indices: dict[TimedBans, int] = {(): 0}
    on_ways = np.array([indices.setdefault(access.timed_bans, len(indices)) for access in verdicts])
    at_nodes = np.zeros(links.node_count, dtype=np.int64)
    for node, access in barriers.items():
        at_nodes[node] = indices.setdefault(access.timed_bans, len(indices))
    ban_index = np.maximum(on_ways[verdict] * ~opened, (at_nodes * in_the_way)[links.nodes])
    return RoadRules(
        links=links,
        verdicts=verdicts,
        verdict=verdict,
        legal=legal,
        admitted=admitted,
        drivable=admitted & ~closed,
        destination=np.array([access.restricted for access in verdicts])[verdict] & ~let_in,
        timed_bans=tuple(indices),
        ban_index=ban_index,
        own=own,
        blocked=(blocked & in_the_way)[links.nodes],
        gated=(gated & in_the_way)[links.nodes],
        barriers=barriers,
    )
