"""What there is to collect, as arrays. Here its source is the waste per kilometre.

Points are the other source. Where they belong depends on the truck: see `driving/points`.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, either_way, sums
from routeapp.project.district import inside_of
from routeapp.project.project import Project
from routeapp.project.settings import Collect
from routeapp.streets import frontage
from routeapp.streets.access import way_access
from routeapp.streets.links import Links
from routeapp.streets.positions import Moves
from routeapp.streets.tags import is_off_ground, value


@dataclass(frozen=True, eq=False)
class Demand:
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

    @cached_property
    def spans_m(self) -> list[list[tuple[float, float]]]:
        """The offsets of each demand's stretches."""
        spans: list[list[tuple[float, float]]] = [[] for _ in self.ids]
        for owner, stretch in zip(self.owner.tolist(), self.stretches.each(), strict=True):
            spans[owner].append((stretch.from_m, stretch.to_m))
        return spans

    def on_links(self, links: Links) -> Ints:
        """For each link, the demand that lies along it, or -1."""
        directed, stretch = links.along(self.stretches)
        demand = np.full(len(links), -1)
        demand[directed // 2] = self.owner[stretch]
        return demand

    def street_rules(self, street_count: int) -> tuple[Collect, ...]:
        """The rule in force for each street of the network."""
        rules: list[Collect] = ["none"] * street_count
        for street, rule, each_way in zip(self.street, self.rule, self.each_way, strict=True):
            rules[street] = "both-sides" if rule == "kerbside" and each_way else rule
        return tuple(rules)


def longest_walk_m(spans_m: list[tuple[float, float]], stops_m: list[float]) -> float:
    """Along one street: from the furthest point of some spans to the nearest of some stops."""
    stops_m = sorted(stops_m)
    midways_m = [(first + second) / 2 for first, second in pairwise(stops_m)]
    furthest_m = (
        at_m
        for from_m, to_m in spans_m
        for at_m in (from_m, to_m, *(each for each in midways_m if from_m < each < to_m))
    )
    return max((min(abs(at_m - each) for each in stops_m) for at_m in furthest_m), default=0.0)


def demand_of(project: Project, with_points: Bools | None = None) -> Demand:
    """In a project with points, `with_points` marks the streets that have some.

    Those get no waste per kilometre. The others get it only if the planner asks, street by street
    or for all that are residential.
    """
    streets, settings = project.network.streets, project.settings
    edited = {streets.index_of[street_id]: edit for street_id, edit in project.edits.items()}
    own_rules = {street: edit.collect for street, edit in edited.items() if edit.collect}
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
    street = np.unique(stretches.street)
    owner = np.searchsorted(street, stretches.street)
    length_m = sums(owner, stretches.length_m, len(street))

    load_kg = settings.fleet.waste_kg_per_km * length_m / 1000
    for index, each in enumerate(street.tolist()):
        if each in edited and (own_kg := edited[each].waste_kg) is not None:
            load_kg[index] = own_kg
    rule = tuple(own_rules.get(each, settings.collect) for each in street.tolist())
    wide_m = links.per_street(links.length_m * (lined & links.where(frontage.is_wide_or_fast)))
    by_sides = (wide_m[street] > length_m / 2) & ~has_own_rule[street]
    return Demand(
        ids=tuple(streets.ids[each] for each in street.tolist()),
        street=street,
        rule=rule,
        each_way=by_sides | np.array([each == "both-sides" for each in rule], dtype=bool),
        corners=_corners(project, links, inside)[street],
        load_kg=load_kg,
        service_s=np.full(len(street), settings.truck.stop_s),
        stretches=stretches,
        owner=owner,
    )


def collected_unless_edited(project: Project) -> Bools:
    """A public street has waste even if the truck is barred; a minor one if its class is let in.

    Opening a single road is for driving through, and gives it no waste.
    """
    streets, settings = project.network.streets, project.settings
    links, vehicle = streets.links, settings.vehicle
    admits = links.where_each_way(lambda tags, drawn: not way_access(tags, vehicle, drawn).closed)
    let_in = links.streets_with(either_way(admits & project.legal_directions[links.street]))
    skipped = np.isin(streets.road_classes, settings.skipped_classes)
    return streets.has_waste & ~skipped & (~streets.minor | let_in)


def is_residential(project: Project) -> Bools:
    return np.isin(project.network.streets.road_classes, ("residential", "living_street"))


def may_stop_at(project: Project, links: Links) -> Bools:
    """For each node: whether a truck may stand there to load."""
    skipped = project.settings.skipped_classes
    forbidden = links.degrees(
        links.where(partial(frontage.forbids_stopping, skipped_classes=skipped))
    )
    may_stop: Bools = (forbidden == 0) & (links.degrees(~links.where(is_off_ground)) > 0)
    return may_stop


def _links_in_district(project: Project, exempt: Bools) -> tuple[Links, Bools]:
    """Links that end at the boundary, and which of them count as inside."""
    links = project.network.streets.links
    if project.district is None:
        return links, np.ones(len(links), dtype=bool)
    parts = inside_of(project.network, project.district).parts
    links = links.cut_at_ends(parts)
    inside = exempt[links.street]
    inside[links.along(parts)[0] // 2] = True
    return links, inside


def _lived_along(project: Project, links: Links, has_own_rule: Bools) -> Bools:
    """A street with a rule of its own has waste all along if no part would have any."""
    skipped = links.where(lambda tags: value(tags, "highway") in project.settings.skipped_classes)
    lived_along = links.where(frontage.has_waste) & (has_own_rule[links.street] | ~skipped)
    return lived_along | (has_own_rule & ~links.streets_with(lived_along))[links.street]


def _joined(links: Links, chosen: Bools) -> Moves:
    """Each run of chosen links along a street, as one move."""
    continues = np.append(False, chosen[:-1] & chosen[1:] & (np.diff(links.street) == 0))
    firsts = np.flatnonzero(chosen & ~continues)
    lasts = np.flatnonzero(chosen & ~np.append(continues[1:], False))
    return Moves(links.street[firsts], links.span_m[firsts, 0], links.span_m[lasts, 1])


def _corners(project: Project, links: Links, inside: Bools) -> Bools:
    """For each street: whether each end is in the district, and a place to stop."""
    end_links = np.column_stack([links.street_starts[:-1], links.street_starts[1:] - 1])
    corners: Bools = inside[end_links] & may_stop_at(project, links)[links.shapes.ends]
    return corners
