"""A street's facts in words, as plain text, for the hover card and the street panel."""

import math

from routeapp.gui.map.shapes.street_facts import StreetFacts
from routeapp.project.project import Project, Traffic
from routeapp.project.settings.general import Collect
from routeapp.route.route import Route
from routeapp.streets.geo import WGS84
from routeapp.streets.table import Street
from routeapp.words.quantities import compass_point, format_cost, format_length, sentence

RULES: dict[Collect, str] = {
    "corner": "At a corner",
    "kerbside": "Kerbside, one pass",
    "both-sides": "Kerbside, both sides",
    "none": "Not collected",
}
POINT_RULES: dict[Collect, str] = RULES | {"corner": "Carried to a stop"}
"""In a project with points, whose stops may lie in mid-street."""
TRAFFIC: dict[Traffic, str] = {
    "both-ways": "Two-way",
    "forward": "One-way, A → B",
    "backward": "One-way, B → A",
}


def title_of(street: Street) -> str:
    return street.name or sentence(street.label)


def outline(project: Project, facts: StreetFacts | None, street: int) -> str:
    """Such as "Residential · 120 m · one-way · grade 3.2%"."""
    record = project.network.streets[street]
    parts = [sentence(record.road_class.replace("_", " ")), format_length(record.length_m)]
    if not project.legal_directions[street].all():
        parts.append("one-way")
    if facts and not math.isnan(steepness := facts.survey.steepness[street]):
        parts.append(f"grade {steepness:.1%}")
    elif facts:
        parts.append("grade unknown")
    return " · ".join(parts)


def cost_lines(project: Project, facts: StreetFacts | None, street: int) -> list[str]:
    """The cost from A to B, and from B to A."""
    if facts is None or facts.excluded[street]:
        return []
    survey, edit = facts.survey, project.edit_of(street)
    lines = []
    for forward, cost in ((True, survey.forward_cost), (False, survey.backward_cost)):
        if edit.direction(forward).closed:
            text = "closed"
        elif math.isnan(cost[street]):
            text = "no entry"
        else:
            text = f"costs {format_cost(cost[street], facts.project.settings.cost_unit)}"
            if abs(grade := survey.grade[street] * (1 if forward else -1)) >= 0.005:
                text += f", {abs(grade):.1%} {'uphill' if grade > 0 else 'downhill'}"
        lines.append(f"{_heading(project, street, forward)}: {text}")
    return lines


def hindrance(facts: StreetFacts | None, street: int) -> str:
    """Why the truck may not drive the street, or pays a penalty there."""
    if facts is None:
        return ""
    if reason := facts.survey.obstacles[street]:
        return f"{'Not' if facts.excluded[street] else 'Not fully'} open to the truck: {reason}"
    return sentence(facts.survey.notes[street])


def fate(route: Route | None, street: int) -> str:
    """What becomes of the street's waste."""
    if route is None:
        return ""
    if street in route.left_out.streets:
        return f"Left out: {route.left_out.streets[street]}"
    if street in route.unreachable:
        return f"Out of reach: {route.unreachable[street]}"
    if stops := route.stops_of.get(street):
        numbers = " and ".join(str(route.first_stop + number) for number in stops)
        return f"Collected at stop{'s' if len(stops) > 1 else ''} {numbers}"
    if street in route.covered:
        return "Collected at the kerb"
    if len(route.project.points):  # They say for themselves whether they are collected.
        return "Driven" if street in route.driven else "Not driven"
    return "Driven through, not collected" if street in route.driven else "Not collected"


def _heading(project: Project, street: int, forward: bool) -> str:
    network = project.network
    nodes = network.streets[street].nodes[:: 1 if forward else -1]
    # A loop ends where it starts, so it is known by the way it sets out.
    start, end = (
        network.location(nodes[0]),
        network.location(nodes[-1 if nodes[0] != nodes[-1] else 1]),
    )
    azimuth = WGS84.inv(start.lon, start.lat, end.lon, end.lat)[0]
    return f"Going {compass_point(azimuth)}"
