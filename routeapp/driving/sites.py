"""Stands the depot, the tips and the pinned stops on the roads nearest to where they were put."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from routeapp.arrays import Bools, either_way
from routeapp.driving.own_roads import as_owner_of_all
from routeapp.errors import InputError
from routeapp.project.notices import RefusalError
from routeapp.project.project import Project
from routeapp.project.road_rules import RoadRules, road_rules_of
from routeapp.streets.access.timed_bans import in_one_line
from routeapp.streets.geo import LatLon
from routeapp.streets.nearest import HopDistances
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Position
from routeapp.streets.tags import Tags, is_motorway, is_tunnel
from routeapp.words import Message, Quantity, tr, translatable
from routeapp.words.quantities import format_length

SiteRole: TypeAlias = Literal["depot", "pinned stop", "tip"]
_FAR_FROM_ROADS: dict[SiteRole | None, str] = {
    "depot": translatable("The depot at {location} is {distance} from the nearest road."),
    "pinned stop": translatable(
        "The pinned stop at {location} is {distance} from the nearest road."
    ),
    "tip": translatable("The tip at {location} is {distance} from the nearest road."),
    None: translatable("The place at {location} is {distance} from the nearest road."),
}

FURTHEST_M = 2000.0
"""A location further than this from every road is taken for a mistake."""
NOTABLE_MOVE_M = 150.0
"""The planner is told when a site stands further than this from where it was put."""
JUNCTION_WITHIN_M = 5.0


class Site(NamedTuple):
    """The depot, a tip or a pinned stop."""

    role: SiteRole
    location: LatLon
    """Where the planner put it."""
    position: Position
    """Where it stands."""

    @property
    def is_depot_or_tip(self) -> bool:
        """Tell whether it is one of those, which have room to turn and may have a private road."""
        return self.role != "pinned stop"


def may_stand_on(tags: Tags) -> bool:
    return not (is_motorway(tags) or is_tunnel(tags))


@dataclass(eq=False)
class _Search:
    """The search for one site's position."""

    role: SiteRole
    location: LatLon
    distances: HopDistances
    links: Bools
    """Those on which it may still stand."""
    settled: Position | None = None


class SitePlacer:
    """Proposes positions by the roads alone. Turn rules may refuse one, and it proposes again."""

    def __init__(self, project: Project) -> None:
        self._project, self._network = project, project.network
        self._links = project.network.streets.links
        asked: list[tuple[SiteRole, LatLon]] = [("depot", project.depot)] if project.depot else []
        asked += [("pinned stop", location) for location in project.pinned_stops]
        if project.settings.fleet.in_use:
            asked += [("tip", location) for location in project.tips]
        self._searches = [
            _Search(
                role=role,
                location=location,
                distances=_distances_on_map(project.network, location, role),
                links=self.links_for("pinned stop" if location in project.at_junctions else role),
            )
            for role, location in asked
        ]

    def sites(self) -> list[Site]:
        """Return the depot, if one was put; the pinned stops; and the tips, if they are visited."""
        return [
            Site(search.role, search.location, self._position(search)) for search in self._searches
        ]

    def refuse(self, site: int, links: Bools) -> bool:
        """Keep a site, by its index in `sites`, off some links. False if it has no others."""
        left = self._searches[site].links & ~links
        if left.any():
            self._searches[site].links = left
        return bool(left.any())

    def settle(self, site: int, position: Position) -> None:
        """Fix a site, by its index in `sites`, at a position."""
        self._searches[site].settled = position

    def require_tips_in_reach(self, sites: list[Site]) -> None:
        """Raise `RefusalError` for a tip that had to stand far from the road that it lies on.

        A tip may lie far from any road, but not on one road while it stands on another.
        """
        for search, site in zip(self._searches, sites, strict=True):
            if site.role != "tip" or site.location in self._project.at_junctions:
                continue
            instead = self._network.locate(site.position)
            moved_m = site.location.distance_m(instead)
            beside = search.distances.nearest(self._standable)
            if moved_m - beside.distance_m > NOTABLE_MOVE_M:
                obstacles = in_one_line(self._owner.obstacles(beside.position.street))
                message = _tip_out_of_reach(site.location, instead, obstacles)
                raise RefusalError(message, location=site.location)

    def _position(self, search: _Search) -> Position:
        if search.settled:
            return search.settled
        if search.location in self._project.at_junctions:
            return self._nearest_junction(search.location, search.links)
        return self._drawn_to_a_junction(search.distances.nearest(search.links).position)

    def links_for(self, role: SiteRole) -> Bools:
        """Mark the links on which a site may stand. A condition that none meets is passed over."""
        public, on_a_cycle = self._public, self._public.on_a_cycle
        drivable = either_way(public.drivable)
        if role != "pinned stop":
            owner = self._owner
            joined = np.isin(owner.parts[:, 0], owner.parts[on_a_cycle, 0]) & owner.on_a_cycle
            private = joined & ~drivable
            drivable, on_a_cycle = drivable | private, on_a_cycle | private
        chosen = np.ones(len(self._links), dtype=bool)
        for preferred in (drivable, self._standable, on_a_cycle):
            if (chosen & preferred).any():
                chosen &= preferred
        return chosen

    def _drawn_to_a_junction(self, position: Position) -> Position:
        """Move a position to a junction of its street, if one is very near."""
        links = self._links.of(position.street)
        ends_m = self._links.span_m[links][self._is_junction[self._links.nodes[links]]]
        near_m = [end_m for end_m in ends_m.tolist() if _near(end_m, position.offset_m)]
        if not near_m:
            return position
        return Position(position.street, min(near_m, key=lambda m: abs(m - position.offset_m)))

    def _nearest_junction(self, location: LatLon, chosen: Bools) -> Position:
        links, network = self._links, self._network
        ends = np.flatnonzero(np.repeat(chosen, 2))
        at_a_junction = self._is_junction[links.nodes.ravel()[ends]]
        ends = ends[at_a_junction] if at_a_junction.any() else ends
        target = network.plane.xy_of(location)
        end = ends[np.argmin(np.hypot(*(network.xy[links.nodes.ravel()[ends]] - target).T))]
        return Position(int(links.directed.street[end]), float(links.directed.from_m[end]))

    @cached_property
    def _public(self) -> RoadRules:
        return road_rules_of(self._project, self._links)

    @cached_property
    def _owner(self) -> RoadRules:
        return as_owner_of_all(self._project, self._public)

    @cached_property
    def _standable(self) -> Bools:
        return self._links.where(may_stand_on)

    @cached_property
    def _is_junction(self) -> Bools:
        """Mark the nodes at which a public or an open street ends."""
        streets = self._network.streets
        counts = ~streets.minor
        counts[self._links.street[either_way(self._public.drivable)]] = True
        junction = np.zeros(self._links.node_count, dtype=bool)
        junction[streets.shapes.ends[counts]] = True
        return junction


def require_near_a_road(project: Project, location: LatLon) -> LatLon:
    """Return a location, or raise `InputError` if it is so far off the map as to be a mistake."""
    _distances_on_map(project.network, location, role=None)
    return location


def _near(first_m: float, second_m: float) -> bool:
    return abs(first_m - second_m) <= JUNCTION_WITHIN_M


def _tip_out_of_reach(location: LatLon, instead: LatLon, obstacles: str) -> Message:
    facts: dict[str, str | Quantity] = {
        "location": str(location),
        "instead": str(instead),
        "distance": Quantity(location.distance_m(instead), "m"),
    }
    if obstacles:
        return Message("tip-behind-closed-road", obstacles=obstacles, **facts)
    return Message("tip-out-of-reach", **facts)


def _distances_on_map(
    network: StreetNetwork, location: LatLon, role: SiteRole | None
) -> HopDistances:
    """Measure from a location to the roads. Raise `InputError` if it is far from all of them."""
    distances = HopDistances(network, location)
    if (distance_m := distances.nearest().distance_m) <= FURTHEST_M:
        return distances
    problem = tr(_FAR_FROM_ROADS[role], location=location, distance=format_length(distance_m))
    advice = tr(
        "Choose a place on the map, which lies round {centre}.", centre=network.plane.centre
    )
    if abs(location.lon) <= 90:
        swapped = LatLon(location.lon, location.lat)
        if HopDistances(network, swapped).nearest().distance_m <= FURTHEST_M:
            advice = tr("Latitude and longitude look swapped: use {swapped}.", swapped=swapped)
    raise InputError(f"{problem} {advice}")
