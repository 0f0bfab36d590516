"""Format version 1, and its migration to version 2.

Version 1 knew a position as a node, or as an index in a street's nodes. It stood the depot, tips
and pinned stops at the nearest junction, and it collected every street that was opened.
"""

from dataclasses import replace

import numpy as np

from routeapp.arrays import Floats, starts_of
from routeapp.demand.streets import collected_unless_edited
from routeapp.formats.project_file import schema
from routeapp.formats.project_file.network import Arrays
from routeapp.formats.project_file.schema import Stored
from routeapp.project.district import streets_in_district
from routeapp.project.project import Project
from routeapp.streets.shapes import SHORTEST_HOP_M


class Step(Stored):
    street: int
    enter: int
    leave: int
    length_m: float
    climb_m: float
    cost: float
    duration_s: float
    fuel_l: float
    u_turn: bool
    dead_end: bool
    kerbside: bool
    load_kg: float


class Stop(Stored):
    node: int
    steps_before: int
    streets: tuple[int, ...]
    longest_walk_m: float
    pinned: bool
    load_kg: float
    trip: int


class Trip(Stored):
    first_step: int
    last_step: int
    tip_step: int
    tip: int
    load_kg: float
    length_m: float
    duration_s: float


class Shift(Stored):
    trips: tuple[Trip, ...]
    length_m: float
    cost: float
    duration_s: float
    fuel_l: float


class Route(Stored):
    depot: int
    steps: tuple[Step, ...]
    stops: tuple[Stop, ...]
    covered: frozenset[int]
    unreachable: dict[int, str]
    cost: float
    lower_bound: float | None
    optimal: bool
    duration_s: float
    fuel_l: float
    warnings: tuple[str, ...]
    stopped: bool
    paper: "Route | None"
    shifts: tuple[Shift, ...]


class Contents(Stored):
    """Version 2 has only added to the settings and edits, so its classes read them."""

    depot: schema.Location | None
    settings: schema.Settings
    edits: dict[str, schema.StreetEdit]
    district: str | None
    pinned_stops: tuple[schema.Location, ...]
    tips: tuple[schema.Location, ...]
    route: Route | None


class Restriction(Stored):
    id: int
    only: bool
    approach: tuple[tuple[int, int, int], ...]
    exits: tuple[tuple[int, int, int], ...]


class Network(Stored):
    name: str
    credit: str
    warnings: tuple[str, ...]
    heights_source: str | None
    streets: list[tuple[str, str, str, bool, bool, bool]]
    """The last says whether it has waste, which follows from its tags."""
    tags: list[dict[str, str]]
    barriers: dict[int, dict[str, str]]
    restrictions: tuple[Restriction, ...]
    malformed_restrictions: int


class Migration:
    def __init__(self, network: Network, arrays: Arrays) -> None:
        self._old, self._nodes = network, arrays["nodes"]
        self._starts = starts_of(arrays["node_counts"])
        self._offsets_m = self._rising(arrays["offsets_m"])
        self.arrays: Arrays = {**arrays, "offsets_m": self._offsets_m}
        self._first_entry = np.unique(self._nodes, return_index=True)[1]

    def network(self) -> schema.Network:
        restrictions = tuple(
            schema.Restriction(
                id=restriction.id,
                only=restriction.only,
                approach=tuple(self._move(*move) for move in restriction.approach),
                exits=tuple(self._move(*move) for move in restriction.exits),
            )
            for restriction in self._old.restrictions
        )
        streets = [street[:-1] for street in self._old.streets]
        return schema.Network(
            **vars(self._old) | {"streets": streets, "restrictions": restrictions}
        )

    def contents(self, old: Contents) -> schema.Contents:
        changes = {
            "at_junctions": (*filter(None, [old.depot]), *old.pinned_stops, *old.tips),
            "route": old.route and self._route(old.route, old.settings),
        }
        return schema.Contents(**vars(old) | changes)

    def _rising(self, offsets_m: Floats) -> Floats:
        """Make a street's offsets rise. In version 1, two nodes at one location had one offset."""
        rising_m = offsets_m.copy()
        inner = np.setdiff1d(np.arange(len(offsets_m)), self._starts)
        for entry in inner[offsets_m[inner] - offsets_m[inner - 1] < SHORTEST_HOP_M / 2]:
            rising_m[entry] = rising_m[entry - 1] + SHORTEST_HOP_M
        return rising_m

    def _move(self, street: int, enter: int, leave: int) -> tuple[int, float, float]:
        offsets_m = self._offsets_m[self._starts[street] : self._starts[street + 1]]
        return street, float(offsets_m[enter]), float(offsets_m[leave])

    def _position(self, node: int) -> schema.Position:
        entry = self._first_entry[node]
        street = int(np.searchsorted(self._starts, entry, side="right")) - 1
        return schema.Position(street=street, offset_m=float(self._offsets_m[entry]))

    def _route(self, old: Route, settings: schema.Settings) -> schema.Route:
        for_one_truck = old.shifts and settings.turns == "legal" and settings.fleet.trucks != 1
        changes = {
            "depot": self._position(old.depot),
            "steps": tuple(map(self._step, old.steps)),
            "stops": tuple(map(self._stop, old.stops)),
            "bound_trucks": 1 if for_one_truck and old.lower_bound is not None else None,
            "notices": tuple(schema.Notice(kind="map", text=text) for text in old.warnings),
            "paper": old.paper and self._route(old.paper, settings),
            "shifts": tuple(map(self._shift, old.shifts)),
        }
        return schema.Route.model_validate(old.model_dump(exclude={"warnings", *changes}) | changes)

    def _step(self, old: Step) -> schema.Step:
        _, from_m, to_m = self._move(old.street, old.enter, old.leave)
        return schema.Step(
            **old.model_dump(exclude={"enter", "leave", "u_turn", "dead_end"}),
            from_m=from_m,
            to_m=to_m,
            turn_round="dead-end" if old.dead_end else "junction" if old.u_turn else None,
        )

    def _stop(self, old: Stop) -> schema.Stop:
        return schema.Stop(
            **old.model_dump(exclude={"node"}),
            position=self._position(old.node),
            demands=tuple(self._old.streets[street][0] for street in old.streets),
        )

    def _shift(self, old: Shift) -> schema.Shift:
        trips = tuple(
            schema.Trip(**trip.model_dump(exclude={"tip"}), tip=self._position(trip.tip))
            for trip in old.trips
        )
        return schema.Shift(**old.model_dump(exclude={"trips"}), trips=trips)


def still_collecting_opened_streets(project: Project) -> Project:
    """Give a rule of its own to each minor street that was collected only for being opened."""
    streets, rule = project.network.streets, project.settings.collect
    opened = {key: edit for key, edit in project.edits.items() if edit.opened and not edit.collect}
    if not opened or rule == "none":
        return project
    was_collected = streets.minor & streets.has_waste & ~collected_unless_edited(project)
    if project.district is not None:
        inside = streets_in_district(project.network, project.district).parts.street
        was_collected &= np.isin(np.arange(len(streets)), inside)
    return project.with_edits(
        {
            street_id: replace(edit, collect=rule)
            for street_id, edit in opened.items()
            if was_collected[streets.index_of[street_id]]
        }
    )
