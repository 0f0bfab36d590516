"""The check's own reading of where a truck may turn round."""

from functools import cached_property

import numpy as np

from routeapp.arrays import Bools
from routeapp.project.map_readings import map_edge
from routeapp.route.check.checked_roads import CheckedRoads
from routeapp.streets.positions import Position
from routeapp.streets.roadside import is_too_narrow_to_turn
from routeapp.streets.tags import is_main_road


class CheckedTurning:
    """Arrays have an entry for each directed link, and speak of turning round at its end."""

    def __init__(self, roads: CheckedRoads) -> None:
        self._roads, self._links = roads, roads.links
        self._settings, layout = roads.project.settings, roads.model.layout
        self._barred = self._ends_at(layout.turning_places.barred)
        at_depot_or_tip = self._ends_at(
            [site.position for site in layout.sites if site.is_depot_or_tip]
        )
        self._at_a_junction = roads.is_junction[roads.head_node]
        at_depot_or_tip &= (roads.is_dead_end | ~self._at_a_junction) & ~self._barred
        self._has_room = self._ends_at(layout.turning_places.places) | at_depot_or_tip

    @cached_property
    def objections(self) -> list[tuple[Bools, str]]:
        """Return masks of where turning round is not allowed, each with its violation's code."""
        roads, settings = self._roads, self._settings
        if settings.turns == "free":
            return []
        on_the_way, at_an_end = (
            ~self._has_room & where for where in (~roads.is_dead_end, roads.is_dead_end)
        )
        is_main = np.repeat(self._links.where(is_main_road), 2)
        return [
            (on_the_way & (settings.forbid_u_turns | ~self._at_a_junction), "turns-at-no-dead-end"),
            (on_the_way & self._barred, "turns-where-marked-impossible"),
            (
                at_an_end & self._at_the_edge & (is_main | settings.forbid_u_turns),
                "turns-at-map-edge",
            ),
            (
                np.isin(np.arange(len(at_an_end)), list(self.narrow_dead_ends)),
                "turns-in-narrow-dead-end",
            ),
            (
                at_an_end & roads.on_arcs(roads.model.avoided.turning_round),
                "turns-in-needless-dead-end",
            ),
        ]

    @cached_property
    def allowed(self) -> Bools:
        allowed = np.ones(len(self._has_room), dtype=bool)
        for where, _ in self.objections:
            allowed &= ~where
        return allowed

    @cached_property
    def narrow_dead_ends(self) -> dict[int, list[int]]:
        """Return each dead end that no truck can turn in or reverse out of, by its last link.

        Its links run from that end back to its entrance.
        """
        roads, links, length_m = self._roads, self._links, self._settings.truck.length_m
        narrow = np.repeat(links.where(is_too_narrow_to_turn, truck_length_m=length_m), 2)
        no_room = roads.is_dead_end & roads.may_drive & ~self._has_room & ~self._at_the_edge
        dead_ends = {}
        for last in np.flatnonzero(no_room & (narrow | self._barred)).tolist():
            street = links.of(int(links.street[last // 2]))
            behind = (
                range(last // 2 + 1, street.stop)
                if last % 2
                else range(last // 2 - 1, street.start - 1, -1)
            )
            dead_end = [last]
            for before in (2 * link + last % 2 for link in behind):
                if (
                    self._at_a_junction[before]
                    or self._has_room[before]
                    or roads.barred[roads.head_node[before]]
                ):
                    break
                dead_end.append(before)
            if links.length_m[np.array(dead_end) // 2].sum() > self._settings.max_reverse_m:
                dead_ends[last] = dead_end
        return dead_ends if self._settings.turns == "legal" else {}

    @cached_property
    def _at_the_edge(self) -> Bools:
        """Mark the links that end at the map's edge, or where only one-ways off the map lead on."""
        roads = self._roads
        leads_off = np.zeros(self._links.node_count, dtype=bool)
        leads_off[map_edge(roads.project.network)] = True
        away = np.flatnonzero(roads.may_drive & ~roads.leads_back & ~roads.barred[roads.tail_node])
        while len(
            more := away[leads_off[roads.head_node[away]] & ~leads_off[roads.tail_node[away]]]
        ):
            leads_off[roads.tail_node[more]] = True
        at_the_edge: Bools = leads_off[roads.head_node] & ~self._barred
        return at_the_edge

    def _ends_at(self, positions: list[Position]) -> Bools:
        return np.isin(self._roads.head_node, self._links.nodes_at_each(positions))
