"""A project's roads with their turns and requirements: all that pricing an itinerary needs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, repeat

import numpy as np

from routeapp.arrays import Bools
from routeapp.arrays.ragged import marked
from routeapp.demand.points import PointDemand
from routeapp.demand.project_demand import ProjectDemand
from routeapp.driving.cuts import StreetCuts
from routeapp.driving.own_roads import rules_with_own_roads
from routeapp.driving.points.candidates import Candidates
from routeapp.driving.points.requirements import PointRequirements, kerb_breaks, point_requirements
from routeapp.driving.requirements import (
    Requirement,
    RequirementTable,
    all_requirements,
    corner_requirements,
)
from routeapp.driving.roads import Roads, lay_out_roads, section_starts
from routeapp.driving.sites import Site
from routeapp.driving.turning.kinds import JUNCTION, TURNING_PLACE
from routeapp.driving.turning.places import TurningPlaces, turning_places
from routeapp.driving.turning.turning_round import turning_round
from routeapp.driving.turning.turns import TurnRules
from routeapp.errors import InputError
from routeapp.project.project import Project
from routeapp.project.truck_types import least_capacity_kg
from routeapp.streets.positions import Position, as_arrays
from routeapp.words import tr


@dataclass(frozen=True, eq=False)
class Layout:
    """The roads as one truck may drive them, and what the demand requires of a route on them."""

    roads: Roads
    demand: ProjectDemand
    sites: list[Site]
    """Those that the planner has put."""
    turning_places: TurningPlaces
    turn_rules: TurnRules
    requirements: list[list[Requirement]]
    """Those of each of the streets' demands."""
    at_corners: list[list[Requirement]]
    """Each demand's stops at corners. Empty for one that its rule puts at the kerb."""
    candidates: Candidates | None
    """None unless some points are carried."""
    point_requirements: PointRequirements | None

    @property
    def points(self) -> PointDemand | None:
        return self.demand.points

    @cached_property
    def all_requirements(self) -> RequirementTable:
        """Return the requirements of the streets' demands, and after them those of the points."""
        of_points = (
            (*self.point_requirements.passes, *self.point_requirements.stops)
            if self.point_requirements
            else ()
        )
        return RequirementTable([*chain.from_iterable(self.requirements), *of_points])

    @cached_property
    def required(self) -> Bools:
        """Mark the arcs that meet some requirement by being driven."""
        return marked(len(self.roads.tail), self.all_requirements.arcs.value)

    @cached_property
    def must_turn_round(self) -> Bools:
        """Mark the arcs that every route has to drive to their dead end, and turn round on."""
        roads, kind = self.roads, self.turn_rules.turning_round.kind
        pins = [site.position for site in self.sites if site.role == "pinned stop"]
        pinned = np.isin(roads.endpoint_node[roads.head], roads.rules.links.nodes_at_each(pins))
        only_way_in = roads.drivable & (roads.ways_in[roads.head] == 1)
        at_a_dead_end = only_way_in & (kind != JUNCTION) & (kind != TURNING_PLACE)
        must_turn: Bools = at_a_dead_end & (self.required | pinned)
        return must_turn


def lay_out_alike(
    projects: Sequence[Project],
    demand: ProjectDemand,
    candidates: Candidates | None,
    sites: list[Site],
    breaks: list[Position],
) -> list[Layout]:
    """Lay out projects that differ only in their truck, with the same nodes and arcs for all.

    All get the requirements of the first, whose truck should be the smallest. Sections end at
    sites, turning places, candidates and the ends of kerbs, each of which may move by a hair; and
    exactly at `breaks`.
    """
    first, streets, points = projects[0], demand.streets, demand.points
    known, at_corners = turning_places(first), corner_requirements(first, streets)
    whole = first.network.streets.links
    cuts = StreetCuts(whole.cut_at_ends(streets.stretches))
    positions = cuts.add_each([site.position for site in sites])
    sites = [site._replace(position=at) for site, at in zip(sites, positions, strict=True)]
    known = TurningPlaces(places=cuts.add_each(known.places), barred=cuts.add_each(known.barred))
    if candidates:
        candidates = replace(candidates, offset_m=cuts.add(candidates.street, candidates.offset_m))
    if points:
        cuts.add(*kerb_breaks(points, least_capacity_kg(first.settings.fleet)))
    exact_street, exact_m = as_arrays(breaks)
    street, offset_m = np.append(cuts.street, exact_street), np.append(cuts.offset_m, exact_m)
    links = whole.cut_at(street, offset_m).cut_at_ends(streets.stretches)
    depot_and_tips = [site.position for site in sites if site.is_depot_or_tip]
    rules = [rules_with_own_roads(project, links, depot_and_tips) for project in projects]
    if not all(of_truck.drivable.any() for of_truck in rules):
        raise InputError(
            tr(
                "No road on this map is open to the truck. Switch on alleys or service roads, open "
                "a street, or check the truck's size."
            )
        )
    at_the_kerb = np.array([not requirements for requirements in at_corners], dtype=bool)
    kerbs = streets.stretches.take(at_the_kerb[streets.owner])
    ends = [links.nodes_at(street, offset_m)]
    ends += [links.nodes_at(kerbs.street, end_m) for end_m in (kerbs.from_m, kerbs.to_m)]
    if len(projects) > 1:
        ends += map(section_starts, projects, repeat(streets), rules)
    roads = list(map(lay_out_roads, projects, repeat(streets), rules, repeat(np.concatenate(ends))))
    turnings = [turning_round(of_truck, known, depot_and_tips) for of_truck in roads]
    entrances = turnings[0].dead_end_entrances
    requirements = all_requirements(roads[0], at_corners, entrances)
    of_points = point_requirements(roads[0], points, candidates, entrances) if points else None
    return [
        Layout(
            roads=of_truck,
            demand=demand,
            sites=sites,
            turning_places=known,
            turn_rules=TurnRules(of_truck, turning),
            requirements=requirements,
            at_corners=at_corners,
            candidates=candidates,
            point_requirements=of_points,
        )
        for of_truck, turning in zip(roads, turnings, strict=True)
    ]
