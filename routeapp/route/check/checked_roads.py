"""The check's own reading of the map: which links may be driven, and which turns may be made.

Arrays have an entry for each directed link, unless they say otherwise.
"""

from functools import cached_property

import numpy as np

from routeapp.arrays import Bools, Ints, sums
from routeapp.arrays.graphs import meeting_pairs, strong_parts
from routeapp.arrays.ragged import marked
from routeapp.driving.model import DrivingModel
from routeapp.project.map_readings import barrier_verdicts
from routeapp.project.road_rules import OwnRoads, road_rules_of
from routeapp.streets.access import TimedBans, Vehicle, way_access
from routeapp.streets.links import Links
from routeapp.streets.positions import Moves, reverse
from routeapp.streets.private_roads import admits_its_owner, opens_for_its_owner
from routeapp.streets.tags import Tags
from routeapp.streets.turn_restrictions import RestrictionPath, TurnRestriction, restriction_paths


def _is_open(tags: Tags, vehicle: Vehicle, as_drawn: bool) -> bool:
    return not way_access(tags, vehicle, as_drawn).closed


def _has_hours(tags: Tags, vehicle: Vehicle, as_drawn: bool) -> bool:
    return bool(way_access(tags, vehicle, as_drawn).timed_bans)


class CheckedRoads:
    """The roads as the map's own tags and the planner's edits leave them to one truck."""

    def __init__(self, model: DrivingModel, links: Links) -> None:
        """Read some links: the model's, perhaps cut further.

        Of the model it takes the demand, the sites and the private roads to them, where turning
        places and medians are, and which of the avoided roads and turn-rounds are needed.
        """
        self.model, self.links = model, links
        self.project, self.demand = model.roads.project, model.roads.demand
        self.tail_node, self.head_node = links.nodes.ravel(), links.nodes[:, ::-1].ravel()

    @cached_property
    def may_drive(self) -> Bools:
        links, vehicle = self.links, self.project.settings.vehicle
        streets = self.project.network.streets
        admitted = links.each_way(_is_open, vehicle=vehicle).ravel()
        rules = self.model.roads.rules
        for directed in links.along(rules.links.directed.take(rules.own.directed.ravel()))[0]:
            as_drawn = bool(links.aligned[directed // 2] != directed % 2)
            admitted[directed] |= admits_its_owner(links.tags(directed // 2), vehicle, as_drawn)
        for street_id, edit in self.project.edits.items():
            for link in links.of(streets.index_of[street_id]):
                for directed, change in enumerate((edit.forward, edit.backward), 2 * link):
                    admitted[directed] = (admitted[directed] or edit.opened) and not change.closed
        may_drive: Bools = admitted & self.project.legal_directions[links.street].ravel()
        return may_drive

    @cached_property
    def only_if_needed(self) -> Bools:
        """Mark the links that have hours, and that neither waste along them nor reach calls for."""
        links, vehicle = self.links, self.project.settings.vehicle
        timed = links.each_way(_has_hours, vehicle=vehicle)
        barriers = barrier_verdicts(self.project.network, vehicle)
        gates = [node for node, access in barriers.items() if access.timed_bans]
        timed = timed.ravel() | np.isin(self.tail_node, gates)
        only_if_needed: Bools = timed & self.on_arcs(self.model.avoided.driving)
        return only_if_needed

    def timed_bans_along(self, moves: Moves) -> list[TimedBans]:
        """Return the timed bans that hold for each of some moves, which end where links do."""
        rules = self.model.roads.rules
        if len(rules.timed_bans) == 1:
            return [()] * len(moves.street)
        directed, move = self.links.along(moves)
        ban_index = np.zeros(len(moves.street), dtype=np.int64)
        np.maximum.at(ban_index, move, self._ban_index[directed])
        return [rules.timed_bans[index] for index in ban_index.tolist()]

    @cached_property
    def _ban_index(self) -> Ints:
        """Return each directed link's index in the `timed_bans` of the model's rules."""
        rules = self.model.roads.rules
        if self.links is not rules.links:
            own = self.links_along(rules.links.directed.take(rules.own.directed.ravel()))
            rules = road_rules_of(
                self.project, self.links, OwnRoads(own.reshape(-1, 2), rules.own.gates)
            )
        return rules.ban_index.ravel()

    def on_arcs(self, chosen: Bools) -> Bools:
        """Mark the directed links along the chosen arcs of the model."""
        return self.links_along(self.model.roads.moves.take(chosen))

    def links_along(self, moves: Moves) -> Bools:
        """Mark the directed links that some moves drive."""
        return marked(len(self.tail_node), self.links.along(moves)[0])

    @cached_property
    def barred(self) -> Bools:
        """Mark the nodes at which a barrier stops the truck."""
        network, vehicle = self.project.network, self.project.settings.vehicle
        own_gates = self.model.roads.rules.own.gates
        barred = np.zeros(self.links.node_count, dtype=bool)
        for node, access in barrier_verdicts(network, vehicle).items():
            has_the_key = node in own_gates and opens_for_its_owner(network.barriers[node], vehicle)
            barred[node] = bool(access.closed) and not has_the_key
        for street_id, edit in self.project.edits.items():
            if edit.opened:
                barred[network.streets[network.index_of[street_id]].nodes] = False
        return barred

    @cached_property
    def restrictions(self) -> list[RestrictionPath]:
        if self.project.settings.turns == "free":
            return []
        return list(restriction_paths(self.project.restrictions, self.links.along))

    @cached_property
    def median_turns(self) -> list[RestrictionPath]:
        """Return the U-turns round a median that are forbidden, each as a restriction."""
        if self.project.settings.turns == "free" or not self.project.settings.forbid_u_turns:
            return []
        found = []
        for arcs in self.model.layout.turn_rules.median_turns:
            *approach, way_out = self.model.roads.moves.take(np.array(arcs)).each()
            found.append(TurnRestriction(0, False, tuple(approach), (way_out,)))
        return list(restriction_paths(found, self.links.along))

    def passes_a_barrier(self, before: Ints, after: Ints) -> Bools:
        passes: Bools = self.barred[self.head_node[before]] & (after != reverse(before))
        return passes

    def turns_round(self, before: Ints, after: Ints) -> Bools:
        reverses: Bools = self._node_ahead[reverse(before)] == self._node_ahead[after]
        return reverses

    @cached_property
    def open_turns(self) -> tuple[Ints, Ints]:
        """Return every two links that may be driven and that meet, with no barrier between them."""
        before, after = self._turns_into_open_links
        return before[self.may_drive[before]], after[self.may_drive[before]]

    @cached_property
    def _turns_into_open_links(self) -> tuple[Ints, Ints]:
        driven = np.flatnonzero(self.may_drive)
        before, after = meeting_pairs(self.tail_node[driven], self.head_node)
        clear = ~self.passes_a_barrier(before, driven[after])
        return before[clear], driven[after][clear]

    @cached_property
    def _node_ahead(self) -> Ints:
        return self.links.shapes.nodes_ahead(*self.links.directed)

    @cached_property
    def is_junction(self) -> Bools:
        """Mark the nodes at which a street ends that is driven or collected."""
        in_use = np.append(self.links.directed.street[self.may_drive], self.demand.street)
        return marked(self.links.node_count, self.links.shapes.ends[in_use].ravel())

    @cached_property
    def is_dead_end(self) -> Bools:
        """Mark the links from whose end no other road leads on and back."""
        before, after = self._turns_into_open_links
        leads_on = self.leads_back[after] & ~self.turns_round(before, after)
        dead_end: Bools = sums(before, leads_on, len(self.may_drive)) == 0
        return dead_end

    @cached_property
    def leads_back(self) -> Bools:
        """Mark the links that have a way from their end to their start, turn rules aside."""
        count = len(self.may_drive)
        tail = np.where(
            self.barred[self.tail_node], self.links.node_count + np.arange(count), self.tail_node
        )
        head = tail[reverse(np.arange(count))]
        part = strong_parts(int(tail.max()) + 1, tail[self.may_drive], head[self.may_drive])
        returns: Bools = part[tail] == part[head]
        return returns
