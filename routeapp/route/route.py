"""A route: a tour put back on the map."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import Literal, TypeAlias

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.project.project import Project

Service: TypeAlias = Literal["driven", "corner", "unreachable", "none"]
"""How a street fares: collected and driven along, collected from a corner without being driven,
to be collected but out of reach, or not to be collected."""


@dataclass(frozen=True, slots=True)
class Step:
    """One pass along a street, or along part of it where a side road or a barrier divides it."""

    street: int
    enter: int
    """Where the step starts, as a place in the street's `nodes`."""
    leave: int
    length_m: float
    climb_m: float
    cost: float
    """Like the next two, it includes the turn into the step and the loading done on it."""
    duration_s: float
    fuel_l: float
    u_turn: bool = False
    """The step starts by turning back along the one before."""
    dead_end: bool = False
    """That U-turn is at a dead end, where there is no other way on."""
    kerbside: bool = False
    """Waste is collected along this step."""
    load_kg: float = 0.0
    """How much."""

    @property
    def forward(self) -> bool:
        return self.leave > self.enter


@dataclass(frozen=True, slots=True)
class Stop:
    """A junction where the truck halts."""

    node: int
    steps_before: int
    """How many steps have been driven by then; 0 is the depot before setting out."""
    streets: tuple[int, ...]
    """The streets whose waste is brought here."""
    longest_walk_m: float
    pinned: bool = False
    load_kg: float = 0.0
    trip: int = 0
    """Its place in the route's `trips`, if that has any."""


@dataclass(frozen=True, slots=True)
class Trip:
    """From the depot or a tip to a tip. A truck's last trip includes the drive home from there."""

    first_step: int
    last_step: int
    """Exclusive."""
    tip_step: int
    """How many of the route's steps have been driven on reaching the tip."""
    tip: int
    """Its node."""
    load_kg: float
    length_m: float
    duration_s: float


@dataclass(frozen=True, slots=True)
class Shift:
    """One truck's work, from the depot to the depot."""

    trips: tuple[Trip, ...]
    length_m: float
    cost: float
    duration_s: float
    fuel_l: float

    @property
    def first_step(self) -> int:
        return self.trips[0].first_step

    @property
    def last_step(self) -> int:
        return self.trips[-1].last_step


@dataclass(frozen=True, eq=False)
class Track:
    """Every OSM node that the truck passes, in driving order, from the depot to the depot."""

    nodes: Ints
    distance_m: Floats
    height_m: Floats
    """NaN where it is not known."""
    step_starts: Ints
    """Step i runs from point `step_starts[i]` to point `step_starts[i + 1]`."""


@dataclass(frozen=True)
class Route:
    """Streets and nodes are places in the arrays of `project.network`."""

    project: Project
    """What it was planned for. It is current only while this equals the open project."""
    depot: int
    steps: tuple[Step, ...]
    stops: tuple[Stop, ...]
    covered: frozenset[int]
    """The streets whose waste is all collected."""
    unreachable: Mapping[int, str]
    """The streets to collect that cannot be served, or only in part, each with the reason."""
    cost: float
    """In `project.settings.cost_unit`, penalties included."""
    lower_bound: float | None
    """No route under the same rules costs less."""
    optimal: bool
    duration_s: float
    fuel_l: float
    warnings: tuple[str, ...] = ()
    stopped: bool = False
    """The user ended the search early."""
    paper: "Route | None" = None
    """The route of the paper's method, where it was found on the way."""
    shifts: tuple[Shift, ...] = ()
    """One for each truck, if a capacity or a shift is set. Their steps follow one another."""
    first_stop: int = 1
    """The number by which people know `stops[0]`. A truck's own route keeps the fleet's numbers."""

    @property
    def gap(self) -> float | None:
        """How far the cost can be above the best possible, as a share of the bound."""
        if self.optimal:
            return 0.0
        return (self.cost - self.lower_bound) / self.lower_bound if self.lower_bound else None

    @cached_property
    def length_m(self) -> float:
        return sum((step.length_m for step in self.steps), 0.0)

    @cached_property
    def climb_m(self) -> float:
        return sum((step.climb_m for step in self.steps), 0.0)

    @property
    def streets_to_collect(self) -> int:
        return len(self.covered) + len(self.unreachable)

    @cached_property
    def u_turns(self) -> int:
        """All of them, those at dead ends too."""
        return sum(step.u_turn for step in self.steps)

    @cached_property
    def dead_end_turns(self) -> int:
        return sum(step.dead_end for step in self.steps)

    @cached_property
    def longest_walk_m(self) -> float:
        return max((stop.longest_walk_m for stop in self.stops), default=0.0)

    @cached_property
    def driven(self) -> frozenset[int]:
        return frozenset(step.street for step in self.steps)

    @cached_property
    def stops_of(self) -> Mapping[int, tuple[int, ...]]:
        """For each street collected at a corner, its places in `stops`: mostly one."""
        serving: dict[int, tuple[int, ...]] = {}
        for number, stop in enumerate(self.stops):
            for street in stop.streets:
                serving[street] = (*serving.get(street, ()), number)
        return serving

    @cached_property
    def trips(self) -> tuple[Trip, ...]:
        return tuple(trip for shift in self.shifts for trip in shift.trips)

    @cached_property
    def by_truck(self) -> tuple["Route", ...]:
        """Each truck's part as a route of its own; just this route if there is one truck."""
        if len(self.shifts) < 2:
            return (self,)
        firsts = accumulate((len(shift.trips) for shift in self.shifts), initial=0)
        return tuple(map(self._part, self.shifts, firsts))

    def _part(self, shift: Shift, first_trip: int) -> "Route":
        first, steps = shift.first_step, self.steps[shift.first_step : shift.last_step]
        stops = tuple(
            replace(stop, steps_before=stop.steps_before - first, trip=stop.trip - first_trip)
            for stop in self.stops
            if first_trip <= stop.trip < first_trip + len(shift.trips)
        )
        trips = tuple(
            replace(
                trip,
                first_step=trip.first_step - first,
                last_step=trip.last_step - first,
                tip_step=trip.tip_step - first,
            )
            for trip in shift.trips
        )
        served = {step.street for step in steps if step.kerbside}
        served.update(street for stop in stops for street in stop.streets)
        return Route(
            *(self.project, self.depot, steps, stops, self.covered & served, {}),
            *(shift.cost, None, False, shift.duration_s, shift.fuel_l),
            stopped=self.stopped,
            shifts=(replace(shift, trips=trips),),
            first_stop=self.first_stop + sum(stop.trip < first_trip for stop in self.stops),
        )

    def load_profile(self) -> tuple[Floats, Floats]:
        """Distances in metres, and the kilograms on board there. Join the points by lines."""
        driven_m = [0.0, *accumulate(step.length_m for step in self.steps)]
        waiting, points = deque(self.stops), [(0.0, 0.0)]
        for number, trip in enumerate(self.trips):
            load_kg = 0.0
            for done in range(trip.first_step, trip.tip_step + 1):
                load_kg += self.steps[done - 1].load_kg if done > trip.first_step else 0
                points.append((driven_m[done], load_kg))
                while waiting and (waiting[0].trip, waiting[0].steps_before) == (number, done):
                    load_kg += waiting.popleft().load_kg
                    points.append((driven_m[done], load_kg))
            points += [(driven_m[trip.tip_step], 0.0), (driven_m[trip.last_step], 0.0)]
        distances_m, loads_kg = np.array(points).T
        return distances_m, loads_kg

    def service(self, street: int) -> Service:
        if street in self.covered:
            return "driven" if street in self.driven else "corner"
        return "unreachable" if street in self.unreachable else "none"

    @cached_property
    def track(self) -> Track:
        network = self.project.network
        nodes, gaps_m = [np.array([self.depot])], [np.zeros(1)]
        heights_m = [np.full(1, np.nan)]
        for step in self.steps:
            street, profile = network.streets[step.street], network.profile(step.street)
            stride = 1 if step.forward else -1
            places = np.arange(step.enter, step.leave + stride, stride)
            offsets_m = street.offsets_m[places]
            along_m = profile.at(offsets_m) if profile else np.full(len(places), np.nan)
            if len(nodes) == 1:
                heights_m[0] = along_m[:1]
            nodes.append(street.nodes[places[1:]])
            gaps_m.append(np.abs(offsets_m[1:] - offsets_m[:-1]))
            heights_m.append(along_m[1:])
        return Track(
            np.concatenate(nodes),
            np.cumsum(np.concatenate(gaps_m)),
            np.concatenate(heights_m),
            np.cumsum([len(part) for part in nodes]) - 1,
        )
