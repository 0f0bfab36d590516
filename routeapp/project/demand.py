"""What there is to collect, as arrays. Its source is the project's waste per kilometre."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from routeapp.arrays import Bools, Floats, Ints, either_way
from routeapp.project.project import Project
from routeapp.project.settings import Collect
from routeapp.streets.access import way_access
from routeapp.streets.links import Links
from routeapp.streets.positions import Moves
from routeapp.streets.tags import has_waste


@dataclass(frozen=True, eq=False)
class Demand:
    """One entry for each demand: waste that lies along stretches of one street."""

    ids: tuple[str, ...]
    """What stored routes know a demand by. That of a street's waste is the street's id."""
    street: Ints
    rule: tuple[Collect, ...]
    load_kg: Floats
    service_s: Floats
    """The time to load it at a stop."""
    stretches: Moves
    """Where the waste lies, spread evenly. Each is forward, and they are in order."""
    owner: Ints
    """The demand of each stretch."""

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def index_of(self) -> Mapping[str, int]:
        return {demand_id: index for index, demand_id in enumerate(self.ids)}

    def on_links(self, links: Links) -> Ints:
        """For each link, the demand that lies along it, or -1."""
        directed, stretch = links.along(self.stretches)
        demand = np.full(len(links), -1)
        demand[directed // 2] = self.owner[stretch]
        return demand

    def street_rules(self, street_count: int) -> tuple[Collect, ...]:
        """The rule in force for each street of the network."""
        rule_of = dict(zip(self.street.tolist(), self.rule, strict=True))
        return tuple(rule_of.get(street, "none") for street in range(street_count))


def demand_of(project: Project) -> Demand:
    streets, settings = project.network.streets, project.settings
    rules: dict[int, Collect] = dict.fromkeys(
        np.flatnonzero(_collected_unless_edited(project)).tolist(), settings.collect
    )
    load_kg = settings.fleet.waste_kg_per_km * streets.shapes.length_m / 1000
    for street_id, edit in project.edits.items():
        if edit.collect is not None:
            rules[streets.index_of[street_id]] = edit.collect
        if edit.waste_kg is not None:
            load_kg[streets.index_of[street_id]] = edit.waste_kg
    chosen = sorted(street for street, rule in rules.items() if rule != "none")
    street = np.array(chosen, dtype=np.int64)
    stretches = _stretches(streets.links, street)
    return Demand(
        ids=tuple(streets.ids[index] for index in chosen),
        street=street,
        rule=tuple(rules[index] for index in chosen),
        load_kg=load_kg[street],
        service_s=np.full(len(street), settings.truck.stop_s),
        stretches=stretches,
        owner=np.searchsorted(street, stretches.street),
    )


def _collected_unless_edited(project: Project) -> Bools:
    """A public street has waste even if the truck is barred; a minor one if its class is let in.

    Opening a single road is for driving through, and gives it no waste.
    """
    network, vehicle = project.network, project.settings.vehicle
    streets, links = network.streets, network.streets.links
    admits = links.where_each_way(
        lambda tags, as_drawn: not way_access(tags, vehicle, as_drawn).closed
    )
    admitted = either_way(admits & project.legal_directions[links.street])
    let_in = links.streets_with(admitted)
    return streets.has_waste & (~streets.minor | let_in) & in_district(project)


def in_district(project: Project) -> Bools:
    """For each street, whether its middle lies in the district, if there is one."""
    network, count = project.network, len(project.network.streets)
    if project.district is None:
        return np.ones(count, dtype=bool)
    lat, lon = network.lat_lon_at(np.arange(count), network.streets.shapes.length_m / 2)
    inside: Bools = shapely.contains_xy(project.district, lon, lat)
    return inside


def _stretches(links: Links, streets: Ints) -> Moves:
    """The links that people live along; all of a street's, if it has none."""
    lived_along = links.where(has_waste)
    lived_along |= ~links.streets_with(lived_along)[links.street]
    chosen = np.flatnonzero(lived_along & np.isin(links.street, streets))
    return links.directed.take(2 * chosen)
