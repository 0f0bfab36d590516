"""Where a project's truck may drive, and what it has to collect."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import shapely

from routeapp.arrays import Bools, Ints
from routeapp.project.project import Project
from routeapp.project.settings import Collect, Settings
from routeapp.streets.access import Access, Vehicle, node_access, way_access
from routeapp.streets.links import BACKWARD, FORWARD, Links, links_of, once_per_network
from routeapp.streets.network import Street, StreetNetwork

CLOSED_BY_PLANNER = "closed by you"


@dataclass(frozen=True, eq=False)
class Rules:
    """Arrays have a row for each link, and a column for each direction."""

    links: Links
    drivable: Bools
    destination: Bools
    """Open to destination traffic only."""
    closed: Mapping[int, str]
    """Why, for each link that has a legal direction which the truck may not take."""
    blocked: Bools
    """A barrier stands where the link is entered in that direction, and cannot be passed."""
    gated: Bools
    barriers: Mapping[int, Access]
    """By node."""
    collect: tuple[Collect, ...]
    """For each street."""

    def obstacles(self, street: int) -> list[str]:
        """All that keeps the truck from driving a street from end to end."""
        found = []
        for link in self.links.of(street):
            if link in self.closed:
                found.append(self.closed[link])
            barred = self.links.nodes[link][self.blocked[link]]
            found += [self.barriers[node].closed for node in barred.tolist()]
        return list(dict.fromkeys(found))


def vehicle_of(settings: Settings) -> Vehicle:
    truck = settings.truck
    return Vehicle(
        weight_t=truck.weight_t,
        height_m=truck.height_m,
        width_m=truck.width_m,
        length_m=truck.length_m,
        axle_load_t=min(truck.axle_load_t, truck.weight_t),
        alleys=settings.alleys,
        service_roads=settings.service_roads,
    )


def rules_of(project: Project) -> Rules:
    network, links = project.network, links_of(project.network)
    vehicle = vehicle_of(project.settings)
    verdicts = [
        way_access(tags, vehicle, as_drawn) for tags in links.tags for as_drawn in (False, True)
    ]
    verdict = 2 * links.kind[:, None] + np.column_stack([links.aligned, 1 - links.aligned])
    legal = np.ones(verdict.shape, dtype=bool)
    legal[:, BACKWARD] = ~np.array([street.one_way for street in network.streets])[links.street]

    opened, shut = np.zeros_like(legal), np.zeros_like(legal)
    for street_id, edit in project.edits.items():
        rows = links.of(network.index_of[street_id])
        opened[rows] = edit.opened
        shut[rows] = edit.forward.closed, edit.backward.closed
    admitted = legal & (opened | np.array([not access.closed for access in verdicts])[verdict])
    drivable = admitted & ~shut
    refused_links, refused_sides = np.nonzero(legal & ~drivable)
    closed = {
        link: CLOSED_BY_PLANNER if admitted[link, side] else verdicts[verdict[link, side]].closed
        for link, side in zip(refused_links.tolist(), refused_sides.tolist(), strict=True)
    }

    barriers = {node: node_access(tags, vehicle) for node, tags in network.barriers.items()}
    blocked, gated = (np.zeros(len(network.node_ids), dtype=bool) for _ in range(2))
    for node, access in barriers.items():
        blocked[node], gated[node] = bool(access.closed), access.restricted
    # At a dead end a barrier is in nobody's way, and where an opened street meets one it is lifted.
    in_the_way = np.bincount(links.nodes[admitted.any(axis=1)].ravel(), minlength=len(blocked)) > 1
    in_the_way[links.nodes[opened[:, FORWARD]]] = False
    return Rules(
        links=links,
        drivable=drivable,
        destination=np.array([access.restricted for access in verdicts])[verdict] & ~opened,
        closed=closed,
        blocked=(blocked & in_the_way)[links.nodes],
        gated=(gated & in_the_way)[links.nodes],
        barriers=barriers,
        collect=_collection_rules(project, links.street[admitted.any(axis=1)]),
    )


def _collection_rules(project: Project, admitted: Ints) -> tuple[Collect, ...]:
    """A public street has waste even if the truck is barred; a minor one once it is let in."""
    network = project.network
    wanted = np.array([not street.minor for street in network.streets])
    wanted[admitted] = True
    wanted &= np.array([street.has_waste for street in network.streets])
    if project.district is not None:
        inside = _middles(network).query(project.district, predicate="contains")
        wanted &= np.bincount(inside, minlength=len(wanted)) > 0
    rules: list[Collect] = [project.settings.collect if yes else "none" for yes in wanted.tolist()]
    for street_id, edit in project.edits.items():
        if edit.collect is not None:
            rules[network.index_of[street_id]] = edit.collect
    return tuple(rules)


@once_per_network
def _middles(network: StreetNetwork) -> shapely.STRtree:
    def middle(street: Street) -> list[float]:
        half_m = street.length_m / 2
        return [np.interp(half_m, street.offsets_m, xy) for xy in network.xy[street.nodes].T]

    lat, lon = network.plane.lat_lon(np.array([middle(street) for street in network.streets]))
    return shapely.STRtree(shapely.points(lon, lat))
