"""What a planner should know about a route, whichever tour is found."""

import numpy as np

from routeapp.driving.snapping import NOTABLE_SNAP_M
from routeapp.planning.formulation import Posed
from routeapp.planning.tip_site import tip_spots
from routeapp.words import format_length

_SMALL_SHARE = 0.5


def warnings_for(posed: Posed) -> tuple[str, ...]:
    network = posed.roads.project.network
    found = (*_reach(posed), *_snapping(posed), *_heights(posed), *_fleet(posed), *network.warnings)
    if network.malformed_restrictions and posed.lap:
        count = network.malformed_restrictions
        return (*found, f"Turn restrictions skipped as malformed or incomplete: {count:,}.")
    return found


def _reach(posed: Posed) -> list[str]:
    wanted = sum(rule != "none" for rule in posed.roads.rules.collect)
    missed = len(posed.unreachable)
    if not wanted:
        in_district = posed.roads.project.district is not None
        return [f"No street {'in the district ' if in_district else ''}is to be collected."]
    if wanted - missed < _SMALL_SHARE * wanted:
        return [
            f"The depot reaches only a small part of the map: {wanted - missed:,} of {wanted:,} "
            "streets can be served. Move the depot, or see why the others are out of reach."
        ]
    return [f"Streets out of reach, and not collected: {missed:,} of {wanted:,}."] if missed else []


def _snapping(posed: Posed) -> list[str]:
    project = posed.roads.project
    asked = [("The depot", project.depot, posed.depot)]
    for position, node in zip(project.pinned_stops, posed.pinned, strict=True):
        asked.append((f"The stop pinned at {position}", position, node))
    if project.settings.fleet.in_use:
        for position, spot in zip(project.tips, tip_spots(posed), strict=True):
            asked.append((f"The tip at {position}", position, int(posed.roads.spot_node[spot])))
    moved_m = (
        (what, position.distance_m(project.network.position(node)))
        for what, position, node in asked
        if position is not None
    )
    return [
        f"{what} was moved {format_length(distance_m)}, to the nearest junction that can be used."
        for what, distance_m in moved_m
        if distance_m > NOTABLE_SNAP_M
    ]


def _heights(posed: Posed) -> list[str]:
    roads, links = posed.roads, posed.roads.rules.links
    if roads.project.network.heights is None:
        counted = roads.project.settings.objective != "distance"
        return ["This map has no heights, so every street counts as flat."] if counted else []
    unknown = links.street[links.slices.link[np.isnan(links.slices.rise_m)]]
    count = len(np.intersect1d(unknown, roads.street))
    return [f"Streets that lack heights, and count as flat there: {count:,}."] if count else []


def _fleet(posed: Posed) -> list[str]:
    project = posed.roads.project
    if project.settings.fleet.in_use:
        return []
    if project.tips:
        return ["The tips are not visited until a capacity or a shift is set."]
    if (project.settings.fleet.trucks or 1) > 1:
        return ["One truck takes everything until a capacity or a shift is set."]
    return []
