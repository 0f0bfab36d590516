"""A street's facts in words, as plain text, for the hover card and the street panel."""

import math

from routeapp.gui.map.shapes.street_facts import StreetFacts
from routeapp.project.project import Project, Traffic
from routeapp.route.route import Route
from routeapp.streets.geo import WGS84
from routeapp.streets.table import Street
from routeapp.words import Listing, in_words, tr, tr_plural, translatable
from routeapp.words.quantities import compass_point, format_cost, format_length, sentence

TRAFFIC: dict[Traffic, str] = {
    "both-ways": translatable("Two-way"),
    "forward": translatable("One-way, A → B"),
    "backward": translatable("One-way, B → A"),
}
_ROAD_CLASSES = {
    "motorway": translatable("Motorway"),
    "motorway_link": translatable("Motorway link"),
    "trunk": translatable("Trunk"),
    "trunk_link": translatable("Trunk link"),
    "primary": translatable("Primary"),
    "primary_link": translatable("Primary link"),
    "secondary": translatable("Secondary"),
    "secondary_link": translatable("Secondary link"),
    "tertiary": translatable("Tertiary"),
    "tertiary_link": translatable("Tertiary link"),
    "unclassified": translatable("Unclassified"),
    "residential": translatable("Residential"),
    "living_street": translatable("Living street"),
    "service": translatable("Service"),
    "pedestrian": translatable("Pedestrian"),
    "track": translatable("Track"),
    "busway": translatable("Busway"),
    "road": translatable("Road"),
}
"""The captions of the usual `highway` tags."""
_LEAST_GRADE_TOLD = 0.005


def title_of(street: Street) -> str:
    return street.name or tr("Unnamed road")


def outline(project: Project, facts: StreetFacts | None, street: int) -> str:
    """Sum a street up, such as 'Residential · 120 m · one-way · grade 3.2%'."""
    record = project.network.streets[street]
    parts = [_road_class_text(record.road_class), format_length(record.length_m)]
    if not project.legal_directions[street].all():
        parts.append(tr("one-way"))
    if facts and not math.isnan(steepness := facts.survey.steepness[street]):
        parts.append(tr("grade {grade:.1%}", grade=steepness))
    elif facts:
        parts.append(tr("grade unknown"))
    return " · ".join(parts)


def _road_class_text(tag: str) -> str:
    """Name a road's class. A rare one is shown as the map has it."""
    return tr(_ROAD_CLASSES[tag]) if tag in _ROAD_CLASSES else sentence(tag.replace("_", " "))


def cost_lines(project: Project, facts: StreetFacts | None, street: int) -> list[str]:
    """Say what it costs to drive from A to B, and from B to A; nothing if the truck may not."""
    if facts is None or facts.excluded[street]:
        return []
    return [_cost_line(project, facts, street, forward) for forward in (True, False)]


def _cost_line(project: Project, facts: StreetFacts, street: int, forward: bool) -> str:
    survey, heading = facts.survey, _heading(project, street, forward)
    amount = (survey.forward_cost if forward else survey.backward_cost)[street]
    if project.edit_of(street).direction(forward).closed:
        return tr("Going {heading}: closed", heading=heading)
    if math.isnan(amount):
        return tr("Going {heading}: no entry", heading=heading)
    cost = format_cost(amount, facts.project.settings.cost_unit)
    grade = survey.grade[street] if forward else -survey.grade[street]
    if grade >= _LEAST_GRADE_TOLD:
        template = translatable("Going {heading}: costs {cost}, {grade:.1%} uphill")
    elif grade <= -_LEAST_GRADE_TOLD:
        template = translatable("Going {heading}: costs {cost}, {grade:.1%} downhill")
    else:
        return tr("Going {heading}: costs {cost}", heading=heading, cost=cost)
    return tr(template, heading=heading, cost=cost, grade=abs(grade))


def access_warning(facts: StreetFacts | None, street: int) -> str:
    """Say why the truck may not drive the street, or why it pays a penalty there."""
    if facts is None:
        return ""
    if not (reason := facts.survey.obstacles[street]):
        return sentence(in_words(facts.survey.notes[street]))
    if facts.excluded[street]:
        return tr("Not open to the truck: {reason}", reason=reason)
    return tr("Not fully open to the truck: {reason}", reason=reason)


def outcome(route: Route | None, street: int) -> str:
    """Say how a route collects the street's waste, or why it does not."""
    if route is None:
        return ""
    if street in route.left_out.streets:
        return tr("Left out: {reason}", reason=route.left_out.streets[street])
    if street in route.unreachable:
        return tr("Out of reach: {reason}", reason=route.unreachable[street])
    if stops := route.stops_of.get(street):
        return tr_plural(
            "Collected at stop {stops}",
            "Collected at stops {stops}",
            count=len(stops),
            stops=Listing(tuple(route.first_stop + number for number in stops), "and"),
        )
    if street in route.covered:
        return tr("Collected at the kerb")
    if len(route.project.points):  # They say for themselves whether they are collected.
        return tr("Driven") if street in route.driven else tr("Not driven")
    return tr("Driven through, not collected") if street in route.driven else tr("Not collected")


def _heading(project: Project, street: int, forward: bool) -> str:
    """Name the compass point towards which the street runs in one direction."""
    network = project.network
    nodes = network.streets[street].nodes[:: 1 if forward else -1]
    # A loop ends where it starts, so it is known by the way it sets out.
    start, end = (
        network.location(nodes[0]),
        network.location(nodes[-1 if nodes[0] != nodes[-1] else 1]),
    )
    azimuth = WGS84.inv(start.lon, start.lat, end.lon, end.lat)[0]
    return compass_point(azimuth)
