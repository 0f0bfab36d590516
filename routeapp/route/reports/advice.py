"""Notices of what a planner should know about a project, and about its route."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from routeapp.arrays import either_way
from routeapp.arrays.ragged import marked
from routeapp.demand.assignments import has_given_trucks
from routeapp.demand.fractions import fractions_of, unnamed_fraction
from routeapp.demand.point_statuses import status_in_words
from routeapp.demand.streets import is_residential, street_demand_of
from routeapp.demand.week_cycles import has_weeks
from routeapp.driving.model import DrivingModel
from routeapp.driving.sites import NOTABLE_MOVE_M
from routeapp.project.calendar.clock import has_hours
from routeapp.project.district import streets_in_district
from routeapp.project.map_readings import streets_of_class
from routeapp.project.notices import LONG_WALK_M, Notice
from routeapp.project.settings.fraction import fraction_key
from routeapp.route.reports.figures import points_and_streets
from routeapp.route.route import Route, Step
from routeapp.streets.grades import grade_segments
from routeapp.words import Listing, Message, Quantity, fact_of, listing

_SMALL_SHARE = 0.5
"""Of the streets to collect. If the depot reaches fewer, it is probably in the wrong place."""
_NAMES_LISTED = 3


def advice_for(model: DrivingModel) -> tuple[Notice, ...]:
    """Return the notices that hold for a project whichever route is found."""
    sources = (
        _reach,
        _moved_sites,
        _own_roads,
        _points,
        _unnamed_fraction,
        _empty_streets,
        _narrow_dead_ends,
        _boundary,
        _skipped_classes,
        _heights,
        _unused_settings,
        _map,
    )
    return tuple(notice for source in sources for notice in source(model))


def advice_on(model: DrivingModel, route: Route) -> Iterator[Notice]:
    """Yield the notices that depend on the way that this route takes."""
    yield from _left_out(route)
    yield from _timed_streets(model, route)
    yield from _turns_at_the_edge(route)
    yield from _long_walks(route)


def _left_out(route: Route) -> Iterator[Notice]:
    project, (points, streets) = route.project, route.left_out
    if points:
        row = min(points)
        first, reason, location = project.points.id[row], points[row], project.points.location(row)
    elif streets:
        street = min(streets)
        first, reason, location = project.network.streets[street].label, streets[street], None
    else:
        return
    work = points_and_streets(len(points), len(streets))
    message = Message("work-left-out", work=work, first=first, reason=reason)
    yield Notice("left-out", message, tuple(sorted(streets)), location)


def _timed_streets(model: DrivingModel, route: Route) -> Iterator[Notice]:
    """Yield a notice for each set of hours to which streets of the route are limited."""
    by_hours: dict[Hashable, list[Step]] = defaultdict(list)
    for step in route.steps:
        if step.hours:
            by_hours[fact_of(step.hours)].append(step)
    for steps in by_hours.values():
        streets = tuple(dict.fromkeys(step.street for step in steps))
        names = _first_names(model, streets)
        message = Message("route-drives-timed-streets", names=names, hours=steps[0].hours)
        yield Notice("hours", message, streets)


def _turns_at_the_edge(route: Route) -> Iterator[Notice]:
    if streets := tuple(step.street for step in route.steps if step.turn_round == "map-edge"):
        yield Notice("map-edge", Message("route-turns-at-map-edge", turns=len(streets)), streets)


def _long_walks(route: Route) -> Iterator[Notice]:
    far = [stop for stop in route.stops if round(stop.longest_walk_m) > LONG_WALK_M]
    if not far:
        return
    worst = max(far, key=lambda stop: stop.longest_walk_m)
    has_a_limit = route.project.settings.max_walk_m is not None
    message = Message(
        "long-walk-with-limit" if has_a_limit else "long-walk-without-limit",
        longest=Quantity(worst.longest_walk_m, "m"),
        usual=Quantity(LONG_WALK_M, "m"),
        stops=len(far),
    )
    yield Notice("long-walk", message, worst.streets, route.project.network.locate(worst.position))


def _first_names(model: DrivingModel, indices: Sequence[int]) -> Listing:
    """List the first few names among some streets, and count the other names."""
    streets = (model.project.network.streets[index] for index in indices)
    labels = list({street.name: street.label for street in streets}.values())
    return listing(labels[:_NAMES_LISTED], len(labels))


def _points(model: DrivingModel) -> Iterator[Notice]:
    points, by_status = model.project.points, defaultdict(list)
    for row, why in sorted(model.point_reach.unserved.items()):
        by_status[why.status].append(row)
    for status, rows in by_status.items():
        if status == "too far to walk":
            message = Message("points-too-far-to-walk", points=len(rows), total=len(points))
        else:
            why_not = status_in_words(status)
            message = Message(
                "points-not-served", status=why_not, points=len(rows), total=len(points)
            )
        yield Notice("points", message, location=points.location(rows[0]))
    if len(doubtful := np.flatnonzero(points.doubtful != "")):
        message = Message("points-with-doubtful-address", points=len(doubtful))
        yield Notice("points", message, location=points.location(int(doubtful[0])))


def _unnamed_fraction(model: DrivingModel) -> Iterator[Notice]:
    project, points = model.project, model.project.points
    blank = [name for name in points.fraction_names if not name.strip()]
    if not (blank and len(fractions_of(project)) > 1):
        return
    rows = [row for row, name in enumerate(points.fraction) if name in blank]
    which = {"points": len(rows), "first": points.id[rows[0]], "origin": points.origin(rows[0])}
    if fraction := unnamed_fraction(project):
        message = Message("points-collected-as-fraction", fraction=fraction, **which)
    else:
        message = Message("points-collected-as-one-fraction", **which)
    yield Notice("points", message, location=points.location(rows[0]))


def _empty_streets(model: DrivingModel) -> Iterator[Notice]:
    """Tell of residential streets without points, which a thin list or map would leave out."""
    project = model.project
    if model.layout.points is None or project.settings.collect == "none":
        return
    usual = street_demand_of(project).street
    empty = np.setdiff1d(usual[is_residential(project)[usual]], model.demand.streets_with_waste)
    if len(empty):
        message = Message("streets-without-points", streets=len(empty))
        yield Notice("empty-streets", message, tuple(empty.tolist()))


def _narrow_dead_ends(model: DrivingModel) -> Iterator[Notice]:
    demand = model.roads.demand
    at_corners = model.layout.at_corners
    carried = (
        requirement
        for requirement in model.reach.requirements
        if requirement.nodes and not at_corners[requirement.demand]
    )
    found = [int(demand.street[requirement.demand]) for requirement in carried]
    if points := model.layout.points:
        rows = [row for requirement in model.point_reach.stops for row in requirement.points]
        found += points.street[rows][points.at_the_kerb[rows]].tolist()
    streets = tuple(dict.fromkeys(found))
    if streets:
        message = Message(
            "dead-ends-served-from-mouth",
            limit=Quantity(model.project.settings.max_reverse_m, "m"),
            streets=len(streets),
            names=_first_names(model, streets),
        )
        yield Notice("narrow", message, streets)


def _boundary(model: DrivingModel) -> Iterator[Notice]:
    project = model.project
    if project.district is None:
        return
    inside = streets_in_district(project.network, project.district)
    for streets, code in (
        (inside.on_the_boundary, "streets-along-boundary"),
        (inside.crossing, "streets-across-boundary"),
    ):
        if collected := tuple(np.intersect1d(streets, model.roads.demand.street).tolist()):
            yield Notice("boundary", Message(code, streets=len(collected)), collected)


def _skipped_classes(model: DrivingModel) -> Iterator[Notice]:
    project, streets = model.project, model.project.network.streets
    if project.settings.collect == "none" or model.layout.points:
        return
    considered = streets.has_waste & ~streets.minor
    considered[model.roads.demand.street] = False
    if project.district is not None:
        inside = streets_in_district(project.network, project.district).parts.street
        considered &= marked(len(streets), inside)
    for road_class in project.settings.skipped_classes:
        skipped = np.flatnonzero(considered & streets_of_class(project.network, (road_class,)))
        if len(skipped):
            length = Quantity(float(streets.shapes.length_m[skipped].sum()), "m")
            message = Message("road-class-switched-off", road_class=road_class, length=length)
            yield Notice("no-waste", message, tuple(skipped.tolist()))


def _reach(model: DrivingModel) -> Iterator[Notice]:
    missed, wanted = tuple(model.reach.unreachable), len(model.roads.demand)
    if not wanted and model.layout.points:
        return
    if not wanted:
        is_whole_map = model.project.district is None
        code = "no-street-to-collect" if is_whole_map else "no-street-to-collect-in-district"
        yield Notice("nothing-to-collect", Message(code))
    elif (served := wanted - len(missed)) < _SMALL_SHARE * wanted:
        message = Message("depot-reaches-little", served=served, count=wanted)
        yield Notice("out-of-reach", message, missed)
    elif missed:
        message = Message("streets-out-of-reach", missed=len(missed), wanted=wanted)
        yield Notice("out-of-reach", message, missed)


def _moved_sites(model: DrivingModel) -> Iterator[Notice]:
    for site in model.sites:
        placed = model.project.network.locate(site.position)
        distance = Quantity(site.location.distance_m(placed), "m")
        if distance.value <= NOTABLE_MOVE_M:
            continue
        if site.role == "depot":
            message = Message("depot-moved", distance=distance)
        else:
            message = Message(
                "tip-moved" if site.role == "tip" else "pinned-stop-moved",
                location=str(site.location),
                distance=distance,
            )
        yield Notice("moved", message, location=placed)


def _own_roads(model: DrivingModel) -> Iterator[Notice]:
    """Tell of the private roads and gates that are used because the depot or a tip lies there."""
    rules, has_tips = model.roads.rules, bool(model.positions("tip"))
    own, links = either_way(rules.own.directed), rules.links
    if own.any():
        message = Message(
            "own-road-to-depot-or-tip" if has_tips else "own-road-to-depot",
            length=Quantity(float(links.length_m[own].sum()), "m"),
        )
        yield Notice("own-road", message, tuple(np.unique(links.street[own]).tolist()))
    for node in sorted(rules.own.gates):
        if rules.barriers[node].closed:
            message = Message("own-gate-to-depot-or-tip" if has_tips else "own-gate-to-depot")
            yield Notice("own-road", message, location=model.project.network.location(node))


def _heights(model: DrivingModel) -> Iterator[Notice]:
    network, rules = model.project.network, model.roads.rules
    if network.heights is None:
        if model.project.settings.objective != "distance":
            yield Notice("heights", Message("map-counts-as-flat"))
        return
    segments = grade_segments(network, rules.links)
    unknown = rules.links.street[segments.link[np.isnan(segments.rise_m)]]
    streets = np.intersect1d(unknown, rules.links.street[either_way(rules.drivable)])
    if len(streets):
        message = Message("streets-count-as-flat", streets=len(streets))
        yield Notice("heights", message, tuple(streets.tolist()))


def _unused_settings(model: DrivingModel) -> Iterator[Notice]:
    """Tell of what the planner has set, but which has no effect until something else is."""
    project, fleet = model.project, model.project.settings.fleet
    edits, points = project.edits.values(), project.points
    has_days = any(edit.day or edit.per_week for edit in edits) or bool(project.day_zones)
    has_days |= not points.filled.isdisjoint({"day", "per_week", "week"})
    times_a_week = [fleet.per_week, *(fraction.per_week for fraction in fleet.fractions)]
    is_repeated = any((times or 1) > 1 for times in times_a_week)
    if (has_days or is_repeated) and not fleet.has_days:
        message = Message("unused-weekdays" if has_weeks(project) else "unused-days")
        yield Notice("unused-setting", message)
    if fleet.in_use:
        yield from model.schedules.notices() if len(points) else ()
        return
    if has_hours(project):
        yield Notice("unused-setting", Message("unused-hours"))
    if len({fraction_key(name) for name in points.fraction_names}) > 1:
        yield Notice("unused-setting", Message("unused-fractions"))
    if has_given_trucks(project):
        yield Notice("unused-setting", Message("unused-assignments"))
    if project.tips:
        yield Notice("unused-setting", Message("unused-tips"), location=project.tips[0])
    elif (fleet.trucks or 1) > 1:
        yield Notice("unused-setting", Message("unused-trucks"))


def _map(model: DrivingModel) -> Iterator[Notice]:
    network = model.project.network
    yield from (Notice("map", warning) for warning in network.warnings)
    if (skipped := network.malformed_restrictions) and model.project.settings.turns == "legal":
        yield Notice("map", Message("turn-restrictions-skipped", restrictions=skipped))
