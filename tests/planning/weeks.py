"""What the tests of a week share: small towns, and readings of a route that use only its steps."""

from collections import defaultdict
from dataclasses import replace

from routeapp.planning.planner import plan
from routeapp.project.calendar.hours import parse_time
from routeapp.project.settings.fleet import Fleet
from routeapp.route.check import RouteChecker
from routeapp.route.timetable import timetable
from tests.limits import counted
from tests.maps import grid
from tests.planning.helpers import points_at, project_of, with_points

TOWN = grid(5, 4)
QUICK = counted(15)


def town(sketch=TOWN, depot="a1", collect="kerbside", edits=None, **fleet):
    fleet = Fleet(**{"tipping_s": 60, **fleet})
    return project_of(sketch, depot, edits=edits, collect=collect, fleet=fleet, **QUICK)


def bins(places, columns=None, sketch=TOWN, collect="kerbside", edits=None, **fleet):
    fleet, points = Fleet(**{"tipping_s": 60, **fleet}), points_at(*places, **columns or {})
    return with_points(sketch, "a1", points, edits=edits, collect=collect, fleet=fleet, **QUICK)


def with_fleet(project, **changes):
    fleet = replace(project.settings.fleet, **changes)
    return replace(project, settings=replace(project.settings, fleet=fleet))


def checked(project, previous=None):
    route = plan(project, previous=previous)
    assert route.violations == ()
    assert RouteChecker(project).violations(route) == ()
    return route


def street_round_keys(route):
    found = defaultdict(set)
    for part in route.by_truck:
        streets = [step.street for step in part.steps if step.kerbside]
        for street in (*streets, *(each for stop in part.stops for each in stop.streets)):
            found[street].add(part.shifts[0].round_key)
    return found


def point_round_keys(route):
    found = defaultdict(list)
    for part in route.by_truck:
        for lift in part.lifts:
            found[route.project.points.id[lift.point]].append(part.shifts[0].round_key)
    return found


def lift_times_s(route):
    """By the point's id, in seconds from midnight."""
    ids = route.project.points.id
    return {
        ids[lift.point]: part.start_s + time_s
        for part in route.by_truck
        for lift, time_s in zip(part.lifts, timetable(part).lift_s, strict=True)
    }


def within(time_s, earliest, latest):
    return parse_time(earliest) - 0.01 <= time_s <= parse_time(latest) + 0.01
