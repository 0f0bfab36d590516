"""Checks a week's postings, and that everything is collected on its days and by its truck."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from routeapp.driving.model import DrivingModel
from routeapp.driving.notices import Notice
from routeapp.driving.schedules import Schedule
from routeapp.project.fractions import fraction_index, fractions_of, street_fraction_of_truck
from routeapp.project.truck_types import limits_of
from routeapp.project.week import Posting
from routeapp.route.check.naming import about_points, about_streets
from routeapp.route.round_words import round_name
from routeapp.route.route import Route


def posting_violations(route: Route) -> Iterator[Notice]:
    project, fleet = route.project, route.project.settings.fleet
    postings, fractions = [shift.posting for shift in route.shifts], fractions_of(project)
    if max((each.truck for each in postings), default=0) > (fleet.truck_count or np.inf):
        yield Notice("trucks", f"The route takes too many trucks: {route.truck_count:,}.")
    for first, second in combinations(postings, 2):
        if first.clashes_with(second):
            yield Notice("trucks", f"{round_name(project, first)} has two rounds at once.")
    for posting in postings:
        name, fraction = posting.in_words(fleet.days), fraction_index(project, posting.fraction)
        if posting.day > fleet.days:
            yield Notice("day", f"The round of {name} is not on a working day.")
        if posting.fraction != fractions[fraction].name:
            yield Notice("not-wanted", f"The round of {name} is for no fraction of the project's.")
        elif bool(posting.week) != fractions[fraction].fortnightly:
            yield Notice("day", f"The round of {name} is not made as often as its fraction needs.")
        if not limits_of(fleet, posting.truck).truck_type.takes(posting.fraction):
            yield Notice("trucks", f"The type of {name} does not take that fraction.")


def schedule_violations(model: DrivingModel, route: Route) -> Iterator[Notice]:
    of_streets: dict[int, set[Posting]] = defaultdict(set)
    of_points: dict[int, list[Posting]] = defaultdict(list)
    for part in route.by_truck if route.shifts else ():
        streets = {step.street for step in part.steps if step.kerbside and not step.lifts}
        for street in streets.union(*(stop.streets for stop in part.stops)):
            of_streets[street].add(part.posting)
        for lift in part.lifts:
            of_points[lift.point].append(part.posting)
    yield from _street_violations(model, of_streets)
    if of_points:
        yield from _point_violations(model, of_points)


def _street_violations(model: DrivingModel, made: dict[int, set[Posting]]) -> Iterator[Notice]:
    project, days = model.project, model.project.settings.fleet.days
    off_day, astray = set(), set()
    for street, postings in made.items():
        terms = model.schedules.of_street(0)[street]
        if not all(_is_on_its_days(terms, [each], days) for each in postings):
            off_day.add(street)
        if terms.truck and _is_within_reach(model, terms.truck, street):
            fraction = street_fraction_of_truck(project, terms.truck)
            if any(each.truck != terms.truck for each in postings if each.fraction == fraction):
                astray.add(street)
    yield from about_streets(project, off_day, "day", "Streets that are not collected on their day")
    text = "Streets that are not collected by the truck that they were given to"
    yield from about_streets(project, astray, "given", text)


def _point_violations(model: DrivingModel, made: dict[int, list[Posting]]) -> Iterator[Notice]:
    project, fleet, demand = model.project, model.project.settings.fleet, model.layout.points
    assert demand is not None
    names = [each.name for each in fractions_of(project)]
    off_day, mixed, astray = [], [], []
    for row, postings in made.items():
        terms, fraction = model.schedules.of_point[row], names[demand.fraction[row]]
        if not _is_on_its_days(terms, postings, fleet.days):
            off_day.append(row)
        if any(each.fraction != fraction for each in postings):
            mixed.append(row)
        if terms.truck and any(each.truck != terms.truck for each in postings):
            takes_it = limits_of(fleet, terms.truck).truck_type.takes(fraction)
            if takes_it and _is_within_reach(model, terms.truck, demand.street.item(row)):
                astray.append(row)
    yield from about_points(project, off_day, "day", "Points that are not collected on their days")
    yield from about_points(project, mixed, "load", "Points that go into another fraction's truck")
    text = "Points that are not collected by the truck that they were given to"
    yield from about_points(project, astray, "given", text)


def _is_on_its_days(terms: Schedule, postings: Sequence[Posting], days: int) -> bool:
    weeks = {each.week for each in postings}
    in_its_week = len(weeks) == 1 and (not terms.week or weeks <= {"", terms.week})
    return in_its_week and frozenset(each.day for each in postings) in terms.patterns(
        tuple(range(1, days + 1))
    )


def _is_within_reach(model: DrivingModel, truck: int, street: int) -> bool:
    """Whether a truck can drive all that any can of a street. If not, another may step in."""
    arcs = model.roads.arcs_of(street)
    own = model.of_truck(truck).members.usable_arcs[arcs]
    return bool((own >= model.members.usable_arcs[arcs]).all())
