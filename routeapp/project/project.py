"""A project: a map and everything that the planner has decided about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from routeapp.arrays import Bools
from routeapp.errors import InputError
from routeapp.project.calendar.hours import parse_hours
from routeapp.project.calendar.weekdays import parse_days
from routeapp.project.map_edits.mends import Misfit, TurnEdit, TurningMark
from routeapp.project.map_edits.turn_edits import require_turn, restrictions_with
from routeapp.project.points import NO_POINTS, Points
from routeapp.project.settings.checks import require_choice, require_range, require_whole
from routeapp.project.settings.fleet import MOST_TRUCKS
from routeapp.project.settings.fraction import require_per_week
from routeapp.project.settings.general import LARGEST_COST_M, Collect, Settings
from routeapp.project.settings.point_defaults import PointDefaults
from routeapp.project.today import Baseline
from routeapp.project.traces import NO_FIXES, Fixes
from routeapp.project.week import DayZone, KeptRound, TipTerms
from routeapp.streets.areas import Area
from routeapp.streets.geo import LatLon
from routeapp.streets.network import StreetNetwork
from routeapp.streets.surroundings.model import Surroundings
from routeapp.streets.turn_restrictions import TurnRestriction
from routeapp.words import tr

Traffic: TypeAlias = Literal["forward", "backward", "both-ways"]

LARGEST_FACTOR = 1000.0
LARGEST_WASTE_KG = 1e7


@dataclass(frozen=True, slots=True)
class DirectionEdit:
    """A change to one direction of a street."""

    factor: float = 1.0
    fixed_cost_m: float | None = None
    """Replaces the computed cost and the factor. In metres of level driving."""
    closed: bool = False

    def __post_init__(self) -> None:
        if not 0 < self.factor <= LARGEST_FACTOR:
            raise InputError(
                tr(
                    "The factor is {factor:g}; use a number above 0, up to {most:g}.",
                    factor=self.factor,
                    most=LARGEST_FACTOR,
                )
            )
        if self.fixed_cost_m is not None:
            require_range(tr("The fixed cost"), self.fixed_cost_m, 0, LARGEST_COST_M)


@dataclass(frozen=True, slots=True)
class StreetEdit:
    """What the planner has changed about one street. The default changes nothing."""

    forward: DirectionEdit = DirectionEdit()
    backward: DirectionEdit = DirectionEdit()
    opened: bool = False
    """Let the truck in, whatever the road's class, access tags, limits and barriers say."""
    collect: Collect | None = None
    """This street's own rule, in place of the project's."""
    waste_kg: float | None = None
    """All of this street's waste, in place of the project's figure per kilometre."""
    traffic: Traffic | None = None
    """Which way it may be driven, in place of what the map says of one-ways."""
    day: str = ""
    """When it and the points along it are collected, as `parse_days` reads it."""
    truck: int | None = None
    """The number of the truck that collects them."""
    hours: str = ""
    """When a truck may be in it, as `parse_hours` reads them."""
    per_week: int | None = None
    """How often it and the points along it are collected, in place of `Fleet.per_week`."""
    round: str = ""
    """The name of the town's own round that collects them today."""

    def __post_init__(self) -> None:
        require_per_week(tr("The street's number of collections a week"), self.per_week)
        if self.waste_kg is not None:
            require_range(tr("The waste"), self.waste_kg, 0, LARGEST_WASTE_KG)
        if self.collect is not None:
            require_choice(tr("The collection rule"), self.collect, Collect)
        if self.traffic is not None:
            require_choice(tr("The direction of traffic"), self.traffic, Traffic)
        if self.truck is not None:
            require_whole(tr("The street's truck"), self.truck)
            require_range(tr("The street's truck"), self.truck, 1, MOST_TRUCKS)
        parse_days(self.day)
        parse_hours(self.hours)

    def direction(self, forward: bool) -> DirectionEdit:
        return self.forward if forward else self.backward


UNEDITED = StreetEdit()


@dataclass(frozen=True)
class Project:
    """A map and the planner's decisions. It is frozen: change it with `replace` or `with_edits`."""

    network: StreetNetwork
    depot: LatLon | None = None
    """It stands on the nearest point of a road; None picks a central junction."""
    settings: Settings = field(default_factory=Settings)
    edits: Mapping[str, StreetEdit] = field(default_factory=dict)
    """By street id."""
    district: Area | None = None
    """In longitude and latitude. Only what lies inside it, or along its boundary, is collected."""
    pinned_stops: tuple[LatLon, ...] = ()
    """Places that the route must pass. Each stands on the nearest point of a road."""
    tips: tuple[LatLon, ...] = ()
    """Where a fleet's trucks may empty; the depot if there are none."""
    at_junctions: frozenset[LatLon] = frozenset()
    """The depot, stops and tips that stand at the nearest junction, as in format version 1."""
    turning_marks: tuple[TurningMark, ...] = ()
    turn_edits: tuple[TurnEdit, ...] = ()
    misfits: tuple[Misfit, ...] = ()
    """What did not carry over to a newer map. They are listed until the planner dismisses them."""
    points: Points = NO_POINTS
    """The bins and addresses. With any, they are what is collected."""
    point_defaults: PointDefaults = field(default_factory=PointDefaults)
    surroundings: Surroundings = field(default_factory=Surroundings)
    """The map's addresses, footpaths and rivers, once points have called for them."""
    day_zones: tuple[DayZone, ...] = ()
    """Where several overlap, a later one overrules what it names."""
    tip_terms: tuple[TipTerms, ...] = ()
    locks: tuple[KeptRound, ...] = ()
    """Rounds that planning leaves as they are."""
    today: Baseline | None = field(default=None, compare=False)
    """The town's own rounds, once they are routed. Like `traces`, it is no part of equality."""
    traces: Fixes = field(default=NO_FIXES, compare=False)
    """The GPS traces that the planner keeps. No route depends on them, so equality does not."""

    def __post_init__(self) -> None:
        for street_id in self.edits:
            if street_id not in self.network.index_of:
                raise InputError(
                    tr(
                        "There is an edit for '{street}', which is not on this map.",
                        street=street_id,
                    )
                )
        for edit in self.turn_edits:
            require_turn(self.network, edit)

    @cached_property
    def legal_directions(self) -> Bools:
        """Return a row for each street: whether one-ways let it be driven forward, and backward."""
        one_way = self.network.streets.one_way
        legal = np.column_stack([np.ones_like(one_way), ~one_way])
        for street_id, edit in self.edits.items():
            if edit.traffic is not None:
                street = self.network.index_of[street_id]
                legal[street] = edit.traffic != "backward", edit.traffic != "forward"
        return legal

    @cached_property
    def restrictions(self) -> tuple[TurnRestriction, ...]:
        """Return the turn restrictions in force: the map's, with the planner's turn edits."""
        if not self.turn_edits:
            return self.network.restrictions
        return restrictions_with(self.network, self.turn_edits)

    @property
    def names_rounds(self) -> bool:
        """Tell whether the list or the streets' edits name any of the town's own rounds."""
        return "round" in self.points.filled or any(edit.round for edit in self.edits.values())

    def edit_of(self, street: int) -> StreetEdit:
        return self.edits.get(self.network.streets.ids[street], UNEDITED)

    def with_edits(self, edits: Mapping[str, StreetEdit]) -> "Project":
        """Return the project with these streets' edits replaced. `UNEDITED` resets a street."""
        merged = {**self.edits, **edits}
        return replace(self, edits={key: edit for key, edit in merged.items() if edit != UNEDITED})
