"""What a planner should know about a route, whichever tour is found."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from routeapp.arrays import either_way
from routeapp.arrays.ragged import marked
from routeapp.demand.assignments import has_given_trucks
from routeapp.demand.fractions import fractions_of, unnamed_fraction
from routeapp.demand.streets import demand_of, is_residential
from routeapp.demand.week_cycles import has_weeks
from routeapp.driving.model import DrivingModel
from routeapp.driving.sites import NOTABLE_MOVE_M
from routeapp.project.calendar.clock import has_hours
from routeapp.project.district import inside_of
from routeapp.project.map_readings import streets_of_class
from routeapp.project.notices import LONG_WALK_M, Notice
from routeapp.project.settings.fleet import fraction_key
from routeapp.route.route import Route, Step
from routeapp.streets.slices import slices_of
from routeapp.words import listing
from routeapp.words.quantities import counted, format_length, sentence

_SMALL_SHARE = 0.5
_NAMES_LISTED = 3


def advice_for(model: DrivingModel) -> tuple[Notice, ...]:
    sources = (
        _reach,
        _moved_sites,
        _own_roads,
        _points,
        _unnamed_fraction,
        _empty_streets,
        _narrow,
        _boundary,
        _skipped_classes,
        _heights,
        _unused_settings,
        _map,
    )
    return tuple(notice for source in sources for notice in source(model))


def advice_on(model: DrivingModel, route: Route) -> Iterator[Notice]:
    """What depends on the way that this route takes."""
    yield from _left_out(route)
    timed: dict[str, list[Step]] = defaultdict(list)
    for step in route.steps:
        if step.hours:
            timed[step.hours].append(step)
    for hours, steps in timed.items():
        streets = tuple(dict.fromkeys(step.street for step in steps))
        names = _names(model, streets)
        yield Notice("hours", f"The route has to drive {names}: {hours}.", streets)
    at_the_edge = [at for kind, at in route.turn_rounds if kind == "map-edge"]
    if at_the_edge:
        text = (
            "Streets that leave the map, on which the truck must find its own place to turn: "
            f"{len(at_the_edge):,}. A larger map would show the way."
        )
        streets = tuple(step.street for step in route.steps if step.turn_round == "map-edge")
        yield Notice("map-edge", text, streets)
    if far := [stop for stop in route.stops if round(stop.longest_walk_m) > LONG_WALK_M]:
        worst = max(far, key=lambda stop: stop.longest_walk_m)
        has_a_limit = model.project.settings.max_walk_m is not None
        yield Notice(
            kind="long-walk",
            message=f"The longest walk to a stop is {format_length(worst.longest_walk_m)} (stops "
            f"with a walk of over {format_length(LONG_WALK_M)}: {len(far):,}). "
            f"A {'lower ' * has_a_limit}walking limit would shorten it.",
            streets=worst.streets,
            location=model.project.network.locate(worst.position),
        )


def _left_out(route: Route) -> Iterator[Notice]:
    points, streets = route.left_out
    if not (points or streets):
        return
    project, counts = route.project, ((len(points), "point"), (len(streets), "street"))
    what = " and ".join(counted(count, noun) for count, noun in counts if count)
    if points:
        row = min(points)
        first, why, location = project.points.id[row], points[row], project.points.location(row)
    else:
        first, why, location = (
            project.network.streets[min(streets)].label,
            streets[min(streets)],
            None,
        )
    text = f"Left out, so that the rest could be planned: {what}. The first is {first}. "
    yield Notice(
        "left-out", f"{text}{sentence(why).rstrip('.')}.", tuple(sorted(streets)), location
    )


def _names(model: DrivingModel, streets: Sequence[int]) -> str:
    names = list(dict.fromkeys(model.project.network.streets[street].label for street in streets))
    return str(listing(names[:_NAMES_LISTED], len(names)))


def _points(model: DrivingModel) -> Iterator[Notice]:
    points, by_status = model.project.points, defaultdict(list)
    for row, why in sorted(model.point_reach.unserved.items()):
        by_status[why.status].append(row)
    for status, rows in by_status.items():
        text = f"Points not served, {status}: {len(rows):,} of {len(points):,}."
        if status == "too far to walk":
            text += " A longer walking limit would serve more."
        yield Notice("points", text, location=points.location(rows[0]))
    if len(doubtful := np.flatnonzero(points.doubtful != "")):
        text = f"Points whose address is a doubtful match: {len(doubtful):,}."
        yield Notice("points", text, location=points.location(int(doubtful[0])))


def _unnamed_fraction(model: DrivingModel) -> Iterator[Notice]:
    project, points = model.project, model.project.points
    blank = [name for name in points.fraction_names if not name.strip()]
    if not (blank and len(fractions_of(project)) > 1):
        return
    rows = [row for row, name in enumerate(points.fraction) if name in blank]
    text = (
        f"Points that name no fraction, and are collected as {unnamed_fraction(project) or 'one'}: "
        f"{len(rows):,} (first {points.id[rows[0]]}, {points.origin(rows[0])})."
    )
    yield Notice("points", text, location=points.location(rows[0]))


def _empty_streets(model: DrivingModel) -> Iterator[Notice]:
    """The list or the map may be thin, and those streets would then be missed."""
    project = model.project
    if model.layout.points is None or project.settings.collect == "none":
        return
    usual = demand_of(project).street
    empty = np.setdiff1d(usual[is_residential(project)[usual]], model.layout.streets_with_waste)
    if len(empty):
        yield Notice(
            kind="empty-streets",
            message=f"Residential streets that have no points, and are not collected: "
            f"{len(empty):,}. If the points are not all there, those streets can get the guess "
            "per kilometre.",
            streets=tuple(empty.tolist()),
        )


def _narrow(model: DrivingModel) -> Iterator[Notice]:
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
        limit = format_length(model.project.settings.max_reverse_m)
        yield Notice(
            kind="narrow",
            message=f"Dead ends that are served from their mouth, as they are too narrow to turn "
            f"in and over {limit} to reverse along: {len(streets):,} ({_names(model, streets)}).",
            streets=streets,
        )


def _boundary(model: DrivingModel) -> Iterator[Notice]:
    project = model.project
    if project.district is None:
        return
    inside = inside_of(project.network, project.district)
    for streets, words in (
        (
            inside.on_the_boundary,
            "Streets along the district's boundary, all of which are collected",
        ),
        (
            inside.crossing,
            "Streets across the district's boundary, of which the inside is collected",
        ),
    ):
        if len(collected := np.intersect1d(streets, model.roads.demand.street)):
            yield Notice("boundary", f"{words}: {len(collected):,}.", tuple(collected.tolist()))


def _skipped_classes(model: DrivingModel) -> Iterator[Notice]:
    project, streets = model.project, model.project.network.streets
    if project.settings.collect == "none" or model.layout.points:
        return
    considered = streets.has_waste & ~streets.minor
    considered[model.roads.demand.street] = False
    if project.district is not None:
        inside = inside_of(project.network, project.district).parts.street
        considered &= marked(len(streets), inside)
    for road_class in project.settings.skipped_classes:
        skipped = np.flatnonzero(considered & streets_of_class(project.network, (road_class,)))
        if len(skipped):
            length = format_length(float(streets.shapes.length_m[skipped].sum()))
            text = f"Roads of the class {road_class} are switched off, and not collected: {length}."
            yield Notice("no-waste", text, tuple(skipped.tolist()))


def _reach(model: DrivingModel) -> Iterator[Notice]:
    project, missed = model.project, tuple(model.reach.unreachable)
    wanted = len(model.roads.demand)
    if not wanted and model.layout.points:
        return
    if not wanted:
        where = "" if project.district is None else "in the district "
        yield Notice("nothing-to-collect", f"No street {where}is to be collected.")
    elif wanted - len(missed) < _SMALL_SHARE * wanted:
        yield Notice(
            kind="out-of-reach",
            message=f"The depot reaches only a small part of the map: {wanted - len(missed):,} of "
            f"{wanted:,} streets can be served. Move the depot, or see why the others are out of "
            "reach.",
            streets=missed,
        )
    elif missed:
        text = f"Streets out of reach, and not collected: {len(missed):,} of {wanted:,}."
        yield Notice("out-of-reach", text, missed)


def _moved_sites(model: DrivingModel) -> Iterator[Notice]:
    for site in model.sites:
        stands = model.project.network.locate(site.position)
        if (moved_m := site.location.distance_m(stands)) > NOTABLE_MOVE_M:
            what = "The depot" if site.role == "depot" else f"The {site.role} at {site.location}"
            text = (
                f"{what} was moved {format_length(moved_m)}, to the nearest road that can be used."
            )
            yield Notice("moved", text, location=stands)


def _own_roads(model: DrivingModel) -> Iterator[Notice]:
    rules = model.roads.rules
    own, links = either_way(rules.own.directed), rules.links
    gates = [node for node in sorted(rules.own.gates) if rules.barriers[node].closed]
    whose = "your own depot or tip" if model.positions("tip") else "your own depot"
    if own.any():
        length = format_length(float(links.length_m[own].sum()))
        text = f"Private or service road that is driven to reach {whose}: {length}."
        yield Notice("own-road", text, tuple(np.unique(links.street[own]).tolist()))
    for node in gates:
        text = f"A private or locked gate is passed to reach {whose}."
        yield Notice("own-road", text, location=model.project.network.location(node))


def _heights(model: DrivingModel) -> Iterator[Notice]:
    network, rules = model.project.network, model.roads.rules
    if network.heights is None:
        if model.project.settings.objective != "distance":
            yield Notice("heights", "This map has no heights, so every street counts as flat.")
        return
    slices = slices_of(network, rules.links)
    unknown = rules.links.street[slices.link[np.isnan(slices.rise_m)]]
    streets = np.intersect1d(unknown, rules.links.street[either_way(rules.drivable)])
    if len(streets):
        text = f"Streets that lack heights, and count as flat there: {len(streets):,}."
        yield Notice("heights", text, tuple(streets.tolist()))


def _unused_settings(model: DrivingModel) -> Iterator[Notice]:
    project, fleet = model.project, model.project.settings.fleet
    edits, points = project.edits.values(), project.points
    has_days = any(edit.day or edit.per_week for edit in edits) or bool(project.day_zones)
    has_days |= not points.filled.isdisjoint({"day", "per_week", "week"})
    is_repeated = (
        any((each.per_week or 1) > 1 for each in fleet.fractions) or (fleet.per_week or 1) > 1
    )
    if (has_days or is_repeated) and not fleet.has_days:
        text = "Days are passed over, and all is collected once, until a number of days is set."
        if has_weeks(project):
            text = "Weekdays and times a week are passed over until a number of days is set."
        yield Notice("unused-setting", text)
    if fleet.in_use:
        yield from model.schedules.notices() if len(points) else ()
        return
    if has_hours(project):
        yield Notice("unused-setting", "Hours are not kept until a start time is set.")
    if len({fraction_key(name) for name in points.fraction_names}) > 1:
        text = "All fractions go into one truck until a capacity or a shift is set."
        yield Notice("unused-setting", text)
    if has_given_trucks(project):
        text = "What is given to a truck goes with the rest until a capacity or a shift is set."
        yield Notice("unused-setting", text)
    if project.tips:
        text = "The tips are not visited until a capacity or a shift is set."
        yield Notice("unused-setting", text, location=project.tips[0])
    elif (fleet.trucks or 1) > 1:
        text = "One truck takes everything until a capacity or a shift is set."
        yield Notice("unused-setting", text)


def _map(model: DrivingModel) -> Iterator[Notice]:
    network = model.project.network
    yield from (Notice("map", text) for text in network.warnings)
    if network.malformed_restrictions and model.project.settings.turns == "legal":
        count = network.malformed_restrictions
        yield Notice("map", f"Turn restrictions skipped as malformed or incomplete: {count:,}.")
