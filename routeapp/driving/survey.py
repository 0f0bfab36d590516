"""The facts about each street that a planner looks up: its grade, costs and rules."""

from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Floats
from routeapp.driving.costs import Tariff, link_costs
from routeapp.driving.rules import rules_of
from routeapp.project.project import Project
from routeapp.project.settings import Collect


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
    """Why the truck may not drive it, or a part or one direction of it; or empty."""
    notes: tuple[str, ...]
    """What carries a penalty; or empty."""


def survey(project: Project) -> Survey:
    rules = rules_of(project)
    links, slices = rules.links, rules.links.slices
    cost = link_costs(project, rules, Tariff(project.settings)).cost
    forward_cost, backward_cost = links.per_street(np.where(rules.drivable, cost, np.nan)).T
    known_m = links.per_street(links.total(slices.length_m * ~np.isnan(slices.rise_m)))
    known_m[known_m == 0] = np.nan
    rise_m = np.nan_to_num(slices.rise_m)

    count = len(project.network.streets)
    excluded, notes = [""] * count, [""] * count
    hindered = [*rules.closed, *np.flatnonzero(rules.blocked.any(axis=1))]
    for street in set(links.street[hindered].tolist()):
        excluded[street] = "; ".join(rules.obstacles(street))
    for marked, note in ((rules.destination, "destination traffic only"), (rules.gated, "gate")):
        for street in set(links.street[(marked & rules.drivable).any(axis=1)].tolist()):
            notes[street] += f"; {note}" if notes[street] else note
    return Survey(
        length_m=links.per_street(links.length_m),
        grade=links.per_street(links.total(rise_m)) / known_m,
        steepness=links.per_street(links.total(np.abs(rise_m))) / known_m,
        forward_cost=forward_cost,
        backward_cost=backward_cost,
        collect=rules.collect,
        excluded=tuple(excluded),
        notes=tuple(notes),
    )
