"""The waste that lies along streets, by the kilometre. `points.py` has the other source."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, either_way, sums
from routeapp.arrays.ragged import marked
from routeapp.demand.stopping import may_stop_at
from routeapp.demand.street_walks import Spans, longest_walks_m
from routeapp.project.district import streets_in_district
from routeapp.project.map_readings import streets_of_class, way_verdicts
from routeapp.project.project import Project
from routeapp.project.settings.general import Collect
from routeapp.streets import roadside
from routeapp.streets.links import Links
from routeapp.streets.positions import Moves
from routeapp.streets.tags import Tags, value


@dataclass(frozen=True, eq=False)
class StreetDemand:
    """One entry for each demand: waste that lies along stretches of one street."""

    ids: tuple[str, ...]
    """What stored routes know a demand by. That of a street's waste is the street's id."""
    street: Ints
    rule: tuple[Collect, ...]
    each_way: Bools
    """Whether each side needs its own pass, if it is collected at the kerb."""
    corners: Bools
    """Two columns: whether it may be put out at the street's start, and at its end."""
    load_kg: Floats
    stretches: Moves
    """Where the waste lies, spread evenly. Each is forward, and they are in order."""
    owner: Ints
    """The demand of each stretch."""

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def index_of(self) -> Mapping[str, int]:
        return {demand_id: index for index, demand_id in enumerate(self.ids)}

    @property
    def spans(self) -> Spans:
        return Spans(self.owner, self.stretches.from_m, self.stretches.to_m)

    @cached_property
    def open_corners(self) -> Bools:
        """Return `corners`, with none for a demand that is not collected by the corner rule."""
        by_rule = np.array([rule == "corner" for rule in self.rule], dtype=bool)
        open_corners: Bools = self.corners & by_rule[:, None]
        return open_corners

    def in_walking_range(self, stops: Bools, length_m: Floats, limit_m: float | None) -> Bools:
        """Mark the demands that have a stop, and no walk to it over the limit.

        `stops` has a column for each end of the demand's street, and `length_m` is that street's.
        """
        if limit_m is None:
            return either_way(stops)
        demand, end = np.nonzero(stops)
        walks_m = longest_walks_m(self.spans, demand, end * length_m[demand], len(self))
        return either_way(stops) & (walks_m <= limit_m)

    def on_links(self, links: Links) -> Ints:
        """Return the demand that lies along each link, or -1."""
        directed, stretch = links.along(self.stretches)
        demand = np.full(len(links), -1)
        demand[directed // 2] = self.owner[stretch]
        return demand


def street_demand_of(project: Project, with_points: Bools | None = None) -> StreetDemand:
    """Work out the waste by the kilometre. `project_demand` does so with the points in mind.

    In a project with points, `with_points` marks the streets that have some. Those get no waste per
    kilometre. The others get it only if the planner asks, street by street or for all that are
    residential.
    """
    streets, settings = project.network.streets, project.settings
    edited = {streets.index_of[street_id]: edit for street_id, edit in project.edits.items()}
    own_rules = own_rules_of(project)
    has_own_rule = np.isin(np.arange(len(streets)), list(own_rules))
    wanted = collected_unless_edited(project) & (settings.collect != "none")
    if with_points is not None:
        guessed = is_residential(project) & settings.guess_empty_streets
        guessed[[street for street, edit in edited.items() if edit.waste_kg is not None]] = True
        wanted &= guessed
    wanted[list(own_rules)] = [rule != "none" for rule in own_rules.values()]
    if with_points is not None:
        wanted &= ~with_points

    links, inside = _links_in_district(project, exempt=has_own_rule)
    lined = _lived_along(project, links, has_own_rule) & inside & wanted[links.street]
    stretches = _joined(links, lined)
    street = np.flatnonzero(marked(len(streets), stretches.street))
    owner = np.searchsorted(street, stretches.street)
    length_m = sums(owner, stretches.length_m, len(street))

    load_kg = settings.fleet.waste_kg_per_km * length_m / 1000
    for index in np.flatnonzero(np.isin(street, list(edited))).tolist():
        if (own_kg := edited[int(street[index])].waste_kg) is not None:
            load_kg[index] = own_kg
    rule = tuple(own_rules.get(index, settings.collect) for index in street.tolist())
    wide_m = links.per_street(links.length_m * (lined & links.where(roadside.is_wide_or_fast)))
    by_sides = (wide_m[street] > length_m / 2) & ~has_own_rule[street]
    return StreetDemand(
        ids=tuple(streets.ids[index] for index in street.tolist()),
        street=street,
        rule=rule,
        each_way=by_sides | np.array([of_street == "both-sides" for of_street in rule], dtype=bool),
        corners=_corners(project, links, inside)[street],
        load_kg=load_kg,
        stretches=stretches,
        owner=owner,
    )


def collected_unless_edited(project: Project) -> Bools:
    """Mark the streets that have waste if the planner says nothing about them.

    A public street has waste even if the truck is barred; a minor one if its class is let in.
    Opening a single road is for driving through, and gives it no waste.
    """
    streets, settings = project.network.streets, project.settings
    links, vehicle = streets.links, settings.vehicle
    verdicts, verdict = way_verdicts(links, vehicle)
    admits = np.array([not access.closed for access in verdicts])[verdict]
    let_in = links.streets_with(either_way(admits & project.legal_directions[links.street]))
    skipped = streets_of_class(project.network, settings.skipped_classes)
    return streets.has_waste & ~skipped & (~streets.minor | let_in)


def is_residential(project: Project) -> Bools:
    return streets_of_class(project.network, ("residential", "living_street"))


def own_rules_of(project: Project) -> dict[int, Collect]:
    """Return the collection rules that the planner has given to single streets, by index."""
    index_of = project.network.index_of
    return {index_of[key]: edit.collect for key, edit in project.edits.items() if edit.collect}


def _links_in_district(project: Project, exempt: Bools) -> tuple[Links, Bools]:
    """Return links that end at the district's boundary, and which of them count as inside."""
    links = project.network.streets.links
    if project.district is None:
        return links, np.ones(len(links), dtype=bool)
    parts = streets_in_district(project.network, project.district).parts
    links = links.cut_at_ends(parts)
    inside = exempt[links.street]
    inside[links.along(parts)[0] // 2] = True
    return links, inside


def _lived_along(project: Project, links: Links, has_own_rule: Bools) -> Bools:
    """Mark the links that have waste along them.

    A street with a rule of its own has waste all along if no part would have any.
    """
    skipped = links.where(_is_of_class, road_classes=project.settings.skipped_classes)
    lived_along = links.where(roadside.has_waste) & (has_own_rule[links.street] | ~skipped)
    return lived_along | (has_own_rule & ~links.streets_with(lived_along))[links.street]


def _is_of_class(tags: Tags, road_classes: tuple[str, ...]) -> bool:
    return value(tags, "highway") in road_classes


def _joined(links: Links, chosen: Bools) -> Moves:
    """Join each run of chosen links along a street into one move."""
    continues = np.append(False, chosen[:-1] & chosen[1:] & (np.diff(links.street) == 0))
    firsts = np.flatnonzero(chosen & ~continues)
    lasts = np.flatnonzero(chosen & ~np.append(continues[1:], False))
    return Moves(links.street[firsts], links.span_m[firsts, 0], links.span_m[lasts, 1])


def _corners(project: Project, links: Links, inside: Bools) -> Bools:
    """Mark the two ends of each street, where they are in the district and a place to stop."""
    end_links = np.column_stack([links.street_starts[:-1], links.street_starts[1:] - 1])
    corners: Bools = inside[end_links] & may_stop_at(project, links)[links.shapes.ends]
    return corners
