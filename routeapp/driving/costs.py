"""What each link costs in each direction, under the project's objective and edits."""

from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.driving import truck_model
from routeapp.driving.truck_model import TimeAndFuel
from routeapp.project.project import Project
from routeapp.project.road_rules import RoadRules
from routeapp.project.settings.general import Settings
from routeapp.streets.grades import grade_segments
from routeapp.streets.positions import BACKWARD, FORWARD


class CostModel:
    """Converts into the objective's unit, and between that unit and the solver's integers."""

    def __init__(self, settings: Settings) -> None:
        self._objective = settings.objective
        speed_kmh = np.full(1, truck_model.REFERENCE_KMH)
        level_metre = truck_model.driving(settings.truck, np.ones(1), np.zeros(1), speed_kmh)
        self.per_metre = float(self.of(level_metre, np.ones(1))[0])
        """The cost of one metre of level driving."""
        self.scale = {"m": 100, "s": 1000, "L": 1_000_000}[settings.cost_unit]
        """Solver units in one unit of cost: centimetres, milliseconds or microlitres."""

    def of(self, effort: TimeAndFuel, metres: Floats | None = None) -> Floats:
        """Return the part of some time, fuel and distance that the objective counts."""
        if self._objective in ("time", "fuel"):
            return effort.duration_s if self._objective == "time" else effort.fuel_l
        return np.zeros_like(effort.duration_s) if metres is None else metres

    def whole(self, cost: Floats) -> Ints:
        """Round costs to the solver's integers."""
        return np.rint(cost * self.scale).astype(np.int64)


@dataclass(frozen=True, eq=False)
class LinkCosts:
    """What each link takes to drive: a row for each link, and a column for each direction."""

    climb_m: Floats
    duration_s: Floats
    fuel_l: Floats
    cost: Floats
    entry_cost: Floats
    """The part of `cost` that is the penalty for entering destination-only streets."""


def link_costs(project: Project, rules: RoadRules, cost_model: CostModel) -> LinkCosts:
    """Price every link in both directions, with its penalties and the planner's edits."""
    links, settings = rules.links, project.settings
    segments, truck = grade_segments(project.network, links), settings.truck
    level_kmh = links.each_way(truck_model.level_speed_kmh, truck=truck)
    rise_m = np.nan_to_num(segments.rise_m)[:, None] * (1, -1)
    effort = truck_model.driving(
        truck, segments.length_m[:, None], rise_m, level_kmh[segments.link]
    )

    def per_link(per_segment: Floats) -> Floats:
        return np.column_stack([segments.per_link(column) for column in per_segment.T])

    climb_m = per_link(np.maximum(rise_m, 0))
    duration_s, fuel_l = per_link(effort.duration_s), per_link(effort.fuel_l)

    climb_weight = settings.climb_weight if settings.objective == "slope" else 0
    cost = cost_model.of(
        TimeAndFuel(duration_s, fuel_l), links.length_m[:, None] + climb_weight * climb_m
    )
    entry = np.where(_entrances(rules), cost_model.per_metre * settings.destination_penalty_m, 0)
    gates = rules.gated.sum(axis=1, keepdims=True) / 2  # A gate charges half on either side.
    penalty = entry + cost_model.per_metre * settings.gate_penalty_m * gates
    edited = cost + penalty
    for street_id, edit in project.edits.items():
        rows = links.of(project.network.index_of[street_id])
        weights = np.maximum(links.length_m[rows], 1e-9)
        for direction, change in ((FORWARD, edit.forward), (BACKWARD, edit.backward)):
            if change.fixed_cost_m is None:
                edited[rows, direction] = (
                    change.factor * cost[rows, direction] + penalty[rows, direction]
                )
            else:
                edited[rows, direction] = (
                    cost_model.per_metre * change.fixed_cost_m * weights / weights.sum()
                )
                entry[rows, direction] = 0
    return LinkCosts(climb_m, duration_s, fuel_l, edited, entry)


def _entrances(rules: RoadRules) -> Bools:
    """Mark the directed destination-only links that can be entered from an ordinary one."""
    nodes = rules.links.nodes
    reached_freely = np.zeros(rules.links.node_count, dtype=bool)
    reached_freely[nodes[:, ::-1][rules.drivable & ~rules.destination]] = True
    entrances: Bools = rules.destination & reached_freely[nodes]
    return entrances
