"""What a planner should know about a route, whichever tour is found."""

import numpy as np

from routeapp.driving.snapping import NOTABLE_SNAP_M
from routeapp.planning.fleet_graph import tip_spots
from routeapp.planning.formulation import Formulation
from routeapp.words import format_length

_SMALL_SHARE = 0.5


def warnings_for(formulation: Formulation) -> tuple[str, ...]:
    network = formulation.roads.project.network
    found = (
        *_reach(formulation),
        *_snapping(formulation),
        *_heights(formulation),
        *_fleet(formulation),
        *network.warnings,
    )
    if network.malformed_restrictions and formulation.lap:
        count = network.malformed_restrictions
        return (*found, f"Turn restrictions skipped as malformed or incomplete: {count:,}.")
    return found


def _reach(formulation: Formulation) -> list[str]:
    wanted = sum(rule != "none" for rule in formulation.roads.rules.collect)
    missed = len(formulation.unreachable)
    if not wanted:
        in_district = formulation.roads.project.district is not None
        return [f"No street {'in the district ' if in_district else ''}is to be collected."]
    if wanted - missed < _SMALL_SHARE * wanted:
        return [
            f"The depot reaches only a small part of the map: {wanted - missed:,} of {wanted:,} "
            "streets can be served. Move the depot, or see why the others are out of reach."
        ]
    return [f"Streets out of reach, and not collected: {missed:,} of {wanted:,}."] if missed else []


def _snapping(formulation: Formulation) -> list[str]:
    project = formulation.roads.project
    asked = [("The depot", project.depot, formulation.depot)]
    for location, node in zip(project.pinned_stops, formulation.pinned, strict=True):
        asked.append((f"The stop pinned at {location}", location, node))
    if project.settings.fleet.in_use:
        for location, spot in zip(project.tips, tip_spots(formulation), strict=True):
            asked.append(
                (f"The tip at {location}", location, int(formulation.roads.spot_node[spot]))
            )
    moved_m = (
        (what, location.distance_m(project.network.location(node)))
        for what, location, node in asked
        if location is not None
    )
    return [
        f"{what} was moved {format_length(distance_m)}, to the nearest junction that can be used."
        for what, distance_m in moved_m
        if distance_m > NOTABLE_SNAP_M
    ]


def _heights(formulation: Formulation) -> list[str]:
    roads, links = formulation.roads, formulation.roads.rules.links
    if roads.project.network.heights is None:
        counted = roads.project.settings.objective != "distance"
        return ["This map has no heights, so every street counts as flat."] if counted else []
    unknown = links.street[links.slices.link[np.isnan(links.slices.rise_m)]]
    count = len(np.intersect1d(unknown, roads.street))
    return [f"Streets that lack heights, and count as flat there: {count:,}."] if count else []


def _fleet(formulation: Formulation) -> list[str]:
    project = formulation.roads.project
    if project.settings.fleet.in_use:
        return []
    if project.tips:
        return ["The tips are not visited until a capacity or a shift is set."]
    if (project.settings.fleet.trucks or 1) > 1:
        return ["One truck takes everything until a capacity or a shift is set."]
    return []
