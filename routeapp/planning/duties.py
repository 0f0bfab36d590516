"""What each street's collection rule asks of the route."""

from typing import NamedTuple

import numpy as np

from routeapp.driving.roads import Roads
from routeapp.project.settings import Collect
from routeapp.streets.network import Street
from routeapp.streets.tags import has_waste


class Duty(NamedTuple):
    """To stop at any one of `nodes`, or else to drive any one of `arcs`.

    A duty with neither is one that the rules make impossible.
    """

    street: int
    nodes: tuple[int, ...] = ()
    arcs: tuple[int, ...] = ()
    walk_m: float = 0.0
    """The furthest that a resident carries waste to such a stop."""
    load_kg: float = 0.0


def list_duties(roads: Roads) -> dict[int, list[Duty]]:
    """By street, for every street that is to be collected."""
    project, links = roads.project, roads.rules.links
    lived_along = np.array([has_waste(tags) for tags in links.tags])[links.kind]
    section_has_waste = np.logical_or.reduceat(lived_along, roads.section_starts[:-1]).tolist()
    section_m = np.add.reduceat(links.length_m, roads.section_starts[:-1]).tolist()
    section_arcs = roads.section_arcs.tolist()
    limit_m = project.settings.max_walk_m
    duties = {}
    for index, rule in enumerate(roads.rules.collect):
        if rule == "none":
            continue
        street, waste_kg = project.network.streets[index], project.waste_kg(index)
        if rule == "corner" and (limit_m is None or street.length_m <= 2 * limit_m):
            duties[index] = _at_corners(index, street, limit_m, waste_kg)
            continue
        sections = roads.sections_of(index)
        needed = [section for section in sections if section_has_waste[section]] or sections
        weights_m = [max(section_m[section], 1e-9) for section in needed]
        duties[index] = [
            duty
            for section, weight_m in zip(needed, weights_m, strict=True)
            for duty in _along(
                index, section_arcs[section], rule, waste_kg * weight_m / sum(weights_m)
            )
        ]
    return duties


def _at_corners(index: int, street: Street, limit_m: float | None, waste_kg: float) -> list[Duty]:
    ends = tuple(dict.fromkeys((street.start, street.end)))
    if len(ends) == 2 and (limit_m is None or street.length_m <= limit_m):
        return [Duty(index, ends, (), street.length_m, waste_kg)]
    return [Duty(index, (end,), (), street.length_m / 2, waste_kg / len(ends)) for end in ends]


def _along(index: int, both: list[int], rule: Collect, waste_kg: float) -> list[Duty]:
    """Where only one direction is open, one pass has to serve both sides."""
    arcs = tuple(arc for arc in both if arc >= 0)
    if rule == "both-sides" and arcs:
        return [Duty(index, arcs=(arc,), load_kg=waste_kg / len(arcs)) for arc in arcs]
    return [Duty(index, arcs=arcs, load_kg=waste_kg)]
