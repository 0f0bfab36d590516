"""The facts about each street that a planner looks up: its grade, costs and rules."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from routeapp.arrays import Bools, Floats
from routeapp.arrays.ragged import marked
from routeapp.demand.project_demand import project_demand
from routeapp.driving.costs import CostModel, link_costs
from routeapp.driving.own_roads import rules_with_own_roads
from routeapp.driving.sites import SitePlacer
from routeapp.errors import InputError
from routeapp.project.project import Project
from routeapp.project.road_rules import CLOSED_BY_PLANNER, RoadRules
from routeapp.project.settings.general import Collect
from routeapp.project.truck_types import with_smallest_truck
from routeapp.streets.access.timed_bans import in_one_line
from routeapp.streets.grades import grade_segments
from routeapp.words import (
    Message,
    code_of,
)


@dataclass(frozen=True, eq=False)
class Survey:
    """One entry for each street of the network."""

    length_m: Floats
    grade: Floats
    """Rise over length, forward; NaN where no height is known."""
    steepness: Floats
    """Climb and descent together over length; NaN where no height is known."""
    forward_cost: Floats
    """In the objective's unit, with edits and penalties; NaN if it cannot be driven that way."""
    backward_cost: Floats
    collect: tuple[Collect, ...]
    """The rule in force."""
    excluded: tuple[str, ...]
    """A message that says why the truck may not drive it, or a part or one direction; or empty."""
    obstacles: tuple[str, ...]
    """The same, without the planner's own closures."""
    notes: tuple[str, ...]
    """What carries a penalty; or empty."""
    for_stops: Bools
    """Whether a pinned stop may stand on some part of it."""
    for_depot_or_tip: Bools
    """Likewise a depot or a tip, which may have a private road."""


def survey(project: Project) -> Survey:
    """Work out the facts of every street. With truck types, they are those for the smallest."""
    project = with_smallest_truck(project)
    try:
        placer = SitePlacer(project)
    except InputError:  # Planning tells of a site that is off the map.
        placer = SitePlacer(replace(project, depot=None, pinned_stops=(), tips=()))
    depot_and_tips = [site.position for site in placer.sites() if site.is_depot_or_tip]
    whole, count = project.network.streets.links, len(project.network.streets)
    rules = rules_with_own_roads(project, whole.cut_at_each(depot_and_tips), depot_and_tips)
    links, segments = rules.links, grade_segments(project.network, rules.links)
    cost = link_costs(project, rules, CostModel(project.settings)).cost
    forward_cost, backward_cost = links.per_street(np.where(rules.drivable, cost, np.nan)).T

    def per_street(per_segment: Floats) -> Floats:
        return links.per_street(segments.per_link(per_segment))

    known_m = per_street(segments.length_m * ~np.isnan(segments.rise_m))
    known_m[known_m == 0] = np.nan
    rise_m = np.nan_to_num(segments.rise_m)

    excluded, obstacles = _closures(rules, count)
    return Survey(
        length_m=links.shapes.length_m,
        grade=per_street(rise_m) / known_m,
        steepness=per_street(np.abs(rise_m)) / known_m,
        forward_cost=forward_cost,
        backward_cost=backward_cost,
        collect=project_demand(project).street_rules(),
        excluded=excluded,
        obstacles=obstacles,
        notes=_penalty_notes(rules, count),
        for_stops=marked(count, whole.street[placer.links_for("pinned stop")]),
        for_depot_or_tip=marked(count, whole.street[placer.links_for("depot")]),
    )


def _closures(rules: RoadRules, street_count: int) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Return why each street is closed: by all causes, and without the planner's own closures."""
    excluded, obstacles = [""] * street_count, [""] * street_count
    hindered = ((rules.legal & ~rules.drivable) | rules.blocked).any(axis=1)
    for street in set(rules.links.street[hindered].tolist()):
        reasons = rules.obstacles(street)
        excluded[street] = in_one_line(reasons)
        obstacles[street] = in_one_line(
            [reason for reason in reasons if code_of(reason) != CLOSED_BY_PLANNER]
        )
    return tuple(excluded), tuple(obstacles)


def _penalty_notes(rules: RoadRules, street_count: int) -> tuple[str, ...]:
    """Return what carries a penalty on each street, or ''."""
    found = defaultdict(list)
    for where, note in (
        (rules.destination & (rules.ban_index == 0), Message("road-for-destination-traffic")),
        (rules.gated, Message("road-with-gate")),
        *((rules.ban_index == n, bans) for n, bans in enumerate(rules.ban_messages) if bans),
        (rules.own.directed, Message("road-to-own-site")),
    ):
        for street in set(rules.links.street[(where & rules.drivable).any(axis=1)].tolist()):
            found[street].append(note)
    notes = [""] * street_count
    for street, of_street in found.items():
        notes[street] = in_one_line(of_street)
    return tuple(notes)
