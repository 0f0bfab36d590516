"""What a planner should know about a route, whichever tour is found."""

from collections.abc import Iterator

import numpy as np

from routeapp.arrays import either_way
from routeapp.driving.model import DrivingModel
from routeapp.driving.notices import LONG_WALK_M, Notice
from routeapp.driving.sites import NOTABLE_MOVE_M
from routeapp.route.route import Route
from routeapp.streets.slices import slices_of
from routeapp.words import format_length

_SMALL_SHARE = 0.5


def advice_for(model: DrivingModel) -> tuple[Notice, ...]:
    sources = (_reach, _moved_sites, _own_roads, _heights, _unused_settings, _map)
    return tuple(notice for source in sources for notice in source(model))


def advice_on(model: DrivingModel, route: Route) -> Iterator[Notice]:
    """What depends on the way that this route takes."""
    if route.longest_walk_m > LONG_WALK_M:
        far = [stop for stop in route.stops if stop.longest_walk_m > LONG_WALK_M]
        worst = max(far, key=lambda stop: stop.longest_walk_m)
        yield Notice(
            kind="long-walk",
            text=f"The longest walk to a stop is {format_length(worst.longest_walk_m)} (stops with "
            f"a walk of over {format_length(LONG_WALK_M)}: {len(far):,}). A walking limit would "
            "shorten it.",
            streets=worst.streets,
            location=model.project.network.locate(worst.position),
        )


def _reach(model: DrivingModel) -> Iterator[Notice]:
    project, missed = model.project, tuple(model.reach.unreachable)
    wanted = len(set(model.roads.demand.street.tolist()))
    if not wanted:
        where = "" if project.district is None else "in the district "
        yield Notice("nothing-to-collect", f"No street {where}is to be collected.")
    elif wanted - len(missed) < _SMALL_SHARE * wanted:
        yield Notice(
            kind="out-of-reach",
            text=f"The depot reaches only a small part of the map: {wanted - len(missed):,} of "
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
    project = model.project
    if project.settings.fleet.in_use:
        return
    if project.tips:
        text = "The tips are not visited until a capacity or a shift is set."
        yield Notice("unused-setting", text, location=project.tips[0])
    elif (project.settings.fleet.trucks or 1) > 1:
        text = "One truck takes everything until a capacity or a shift is set."
        yield Notice("unused-setting", text)


def _map(model: DrivingModel) -> Iterator[Notice]:
    network = model.project.network
    yield from (Notice("map", text) for text in network.warnings)
    if network.malformed_restrictions and model.project.settings.turns == "legal":
        count = network.malformed_restrictions
        yield Notice("map", f"Turn restrictions skipped as malformed or incomplete: {count:,}.")
