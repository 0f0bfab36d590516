"""A project's roads with their turns and duties: all that pricing an itinerary needs."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from routeapp.arrays import Bools
from routeapp.driving.duties import Duty, all_duties, corner_duties
from routeapp.driving.own_roads import rules_with_own_roads
from routeapp.driving.roads import Roads, lay_out_roads
from routeapp.driving.sites import Site
from routeapp.driving.turn_rounds import JUNCTION, TURNING_PLACE
from routeapp.driving.turning_places import TurningPlaces, turning_places
from routeapp.driving.turning_round import turning_round
from routeapp.driving.turns import TurnRules
from routeapp.errors import InputError
from routeapp.project.demand import Demand
from routeapp.project.project import Project
from routeapp.streets.positions import Position


@dataclass(frozen=True, eq=False)
class Layout:
    roads: Roads
    sites: list[Site]
    """Those that the planner has put."""
    turning_places: TurningPlaces
    turn_rules: TurnRules
    duties: list[list[Duty]]
    """Those of each demand, like the next."""
    at_corners: list[list[Duty]]
    """None for one that its rule puts at the kerb."""

    @cached_property
    def required(self) -> Bools:
        """For each arc, whether driving it does some duty."""
        required = np.zeros(len(self.roads.tail), dtype=bool)
        required[[arc for each in self.duties for duty in each for arc in duty.arcs]] = True
        return required

    @cached_property
    def must_turn_round(self) -> Bools:
        """For each arc, whether every route has to drive it to its dead end, and turn there."""
        roads, kind = self.roads, self.turn_rules.turning_round.kind
        pins = [site.position for site in self.sites if site.role == "pinned stop"]
        pinned = np.isin(roads.spot_node[roads.head], roads.rules.links.nodes_at_each(pins))
        only_way_in = roads.drivable & (roads.ways_in[roads.head] == 1)
        at_a_dead_end = only_way_in & (kind != JUNCTION) & (kind != TURNING_PLACE)
        must_turn: Bools = at_a_dead_end & (self.required | pinned)
        return must_turn


def lay_out(project: Project, demand: Demand, sites: list[Site], breaks: list[Position]) -> Layout:
    """Sections end at sites, turning places and the ends of kerbs; and at the `breaks` too."""
    known, at_corners = turning_places(project), corner_duties(project, demand)
    breaks = [*(site.position for site in sites), *known.places, *known.barred, *breaks]
    links = project.network.streets.links.cut_at_each(breaks).cut_at_ends(demand.stretches)
    yards = [site.position for site in sites if site.has_a_yard]
    rules = rules_with_own_roads(project, links, yards)
    if not rules.drivable.any():
        raise InputError(
            "No road on this map is open to the truck. Switch on alleys or service roads, open a "
            "street, or check the truck's size."
        )
    at_the_kerb = np.array([not duties for duties in at_corners], dtype=bool)
    kerbs = demand.stretches.take(at_the_kerb[demand.owner])
    ends = (links.nodes_at(kerbs.street, offset_m) for offset_m in (kerbs.from_m, kerbs.to_m))
    roads = lay_out_roads(
        project, demand, rules, np.concatenate([links.nodes_at_each(breaks), *ends])
    )
    turning = turning_round(roads, known, yards)
    return Layout(
        roads=roads,
        sites=sites,
        turning_places=known,
        turn_rules=TurnRules(roads, turning),
        duties=all_duties(roads, at_corners, turning.mouths),
        at_corners=at_corners,
    )
