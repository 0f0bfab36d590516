"""A route: an itinerary with its figures, and what is known of it."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from routeapp.arrays import Floats
from routeapp.demand.point_statuses import Unserved
from routeapp.driving.cut_off.group import CutOff
from routeapp.driving.turning.kinds import TurnRound
from routeapp.project.notices import Notice
from routeapp.project.project import Project
from routeapp.project.settings.fleet import Fleet
from routeapp.project.week import RoundKey
from routeapp.route.changes import Changed, Changes
from routeapp.route.itinerary import Itinerary, LeftOut, Round, Tipping, UnpricedStop
from routeapp.route.track import Track, track_of
from routeapp.streets.geo import LatLon
from routeapp.streets.positions import Move, Moves, Position, Side, as_arrays
from routeapp.words import Message
from routeapp.words.quantities import format_time

Service: TypeAlias = Literal["driven", "corner", "unreachable", "none"]
"""How a street fares: collected and driven along, collected from a corner without being driven,
to be collected but out of reach, or not to be collected."""


class Lift(NamedTuple):
    """The collection of one point."""

    point: int
    """Its index in the project's points."""
    offset_m: float
    """Where the truck is, along the street of the step or the stop."""
    walk_m: float
    """0 at the kerb."""
    side: Side | None
    """As the driver sees it; None for a point straight ahead or on the road."""
    load_kg: float
    share: float = 1.0
    """Of the point's waste and its time. Below 1 where it takes several lifts on one day."""


@dataclass(frozen=True, slots=True)
class Step:
    """One pass along a street, or along a part of it."""

    street: int
    from_m: float
    """The offset along the street at which the step starts."""
    to_m: float
    length_m: float
    climb_m: float
    cost: float
    """Like the next two, it includes the turn into the step and the loading done on it."""
    duration_s: float
    fuel_l: float
    turn_round: TurnRound | None = None
    """Where the step starts by going back the way that the truck came, if it does."""
    kerbside: bool = False
    """Waste is collected along this step."""
    load_kg: float = 0.0
    """How much."""
    hours: str = ""
    """When the truck may not drive here, or only then may, for the driver to read.

    A `Message`, a sentence that an earlier release stored, or empty. Logic reads `TimedBan`s.
    """
    lifts: tuple[Lift, ...] = ()
    """The points along its kerbs, in driving order."""

    @property
    def forward(self) -> bool:
        return self.to_m > self.from_m

    @property
    def move(self) -> Move:
        return Move(self.street, self.from_m, self.to_m)

    @property
    def u_turn(self) -> bool:
        return self.turn_round is not None

    @property
    def dead_end(self) -> bool:
        return self.turn_round == "dead-end"


@dataclass(frozen=True, slots=True)
class Stop:
    """Where the truck stands to load."""

    position: Position
    steps_before: int
    """How many steps have been driven by then; 0 is the depot before setting out."""
    demands: tuple[str, ...]
    """The ids of those whose waste is brought here."""
    streets: tuple[int, ...]
    """Their streets."""
    longest_walk_m: float
    pinned: bool = False
    load_kg: float = 0.0
    trip: int = 0
    """Its index in the route's `trips`, if that has any."""
    lifts: tuple[Lift, ...] = ()
    """The points that are carried here."""


@dataclass(frozen=True, slots=True)
class Trip:
    """From the depot or a tip to a tip. A truck's last trip includes the drive home from there."""

    first_step: int
    last_step: int
    """Exclusive."""
    tip_step: int
    """How many of the route's steps have been driven on reaching the tip."""
    tip: Position
    load_kg: float
    length_m: float
    duration_s: float


class Pause(NamedTuple):
    """Standing idle: the crew's break, or waiting for something to open."""

    kind: Literal["break", "wait"]
    events_before: int
    """How many steps, stops and tippings of its round come before it."""
    duration_s: float


@dataclass(frozen=True, slots=True)
class Shift:
    """One truck's work on one day, from the depot to the depot."""

    trips: tuple[Trip, ...]
    length_m: float
    cost: float
    duration_s: float
    """With its pauses, each of which also counts to the step that arrived there."""
    fuel_l: float
    round_key: RoundKey = field(default_factory=RoundKey)
    pauses: tuple[Pause, ...] = ()
    delay_s: float = 0.0
    """How long after its shift's start it leaves the depot. This is no part of `duration_s`."""

    def start_s(self, fleet: Fleet) -> float:
        """Return when it leaves the depot, in seconds from its working day's midnight.

        Every clock time of a round is this plus the time that has passed, as in its `timetable`.
        `Fleet.start_s` will not do: a round may be in a later shift, or leave late.
        """
        return fleet.start_of_s(self.round_key.shift) + self.delay_s

    @property
    def posting(self) -> RoundKey:
        """Return `round_key`, which programs and stored projects know by this name."""
        return self.round_key

    @property
    def first_step(self) -> int:
        return self.trips[0].first_step

    @property
    def last_step(self) -> int:
        return self.trips[-1].last_step


@dataclass(frozen=True)
class Route:
    """An itinerary with its figures. Streets are known by their index in the network's streets."""

    project: Project
    """What it was planned for. It is current only while this equals the open project."""
    depot: Position
    steps: tuple[Step, ...]
    stops: tuple[Stop, ...]
    cost: float
    """In `project.settings.cost_unit`, penalties included."""
    duration_s: float
    fuel_l: float
    covered: frozenset[int] = frozenset()
    """The streets whose waste is all collected."""
    unreachable: Mapping[int, str] = field(default_factory=dict)
    """The streets to collect that cannot be served, or only in part, each with the reason."""
    lower_bound: float | None = None
    """No route under the same rules, with at most `bound_trucks` trucks, costs less."""
    optimal: bool = False
    bound_trucks: int | None = None
    """None if the bound holds for as many trucks as the project allows."""
    notices: tuple[Notice, ...] = ()
    violations: tuple[Notice, ...] = ()
    """The rules that it breaks. A planned route has none; a stored or hand-made one may."""
    stopped: bool = False
    """The user ended the search early."""
    paper: "Route | None" = None
    """The route of the paper's method, where it was found on the way."""
    shifts: tuple[Shift, ...] = ()
    """One for each round, if the fleet is in use. Their steps follow one another."""
    first_stop: int = 1
    """The number by which people know `stops[0]`. A round's own route keeps the fleet's numbers."""
    cut_off: tuple[CutOff, ...] = ()
    """The streets of `unreachable`, grouped by what cuts them off. The largest group is first."""
    unserved: Mapping[int, Unserved] = field(default_factory=dict)
    """The points that are not collected, by index, each with the reason."""
    least_trucks: int | None = None
    """No plan for the project has fewer."""
    cost_without_territories: float | None = None
    """Of the best plan that was found with a compactness of 0."""
    changed: Changed | None = None
    """None unless it was planned from an earlier week."""
    changes: Changes | None = None
    """Which those are, and how each has changed. Earlier releases stored only the counts."""
    is_settled: bool = True
    """False for a plan whose first search has not ended: its rounds are not worth keeping."""
    left_out: LeftOut = field(default_factory=LeftOut)
    """What `Fleet.plan_the_rest` gave up. It is among `unserved` and `unreachable` too."""

    @cached_property
    def truck_count(self) -> int:
        """Count the vehicles that it uses. Each may work several shifts."""
        return len({shift.round_key.truck for shift in self.shifts})

    @property
    def warnings(self) -> tuple[str, ...]:
        """Return the messages of the first violation of each kind, and then of the notices."""
        firsts = {notice.kind: notice.message for notice in reversed(self.violations)}
        broken = (
            Message("route-breaks-a-rule", violation=first) for first in reversed(firsts.values())
        )
        return (*broken, *(notice.message for notice in self.notices))

    @property
    def gap(self) -> float | None:
        """Return how far the cost can be above the best possible, as a share of the bound."""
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
    def lifts(self) -> tuple[Lift, ...]:
        """Return the lifts at the kerb, and then those at stops."""
        at_kerbs = (lift for step in self.steps for lift in step.lifts)
        return (*at_kerbs, *(lift for stop in self.stops for lift in stop.lifts))

    @cached_property
    def points_served(self) -> int:
        return len({lift.point for lift in self.lifts})

    @cached_property
    def u_turns(self) -> int:
        """Count the turn-rounds of every kind."""
        return sum(step.u_turn for step in self.steps)

    @cached_property
    def dead_end_turns(self) -> int:
        return sum(step.dead_end for step in self.steps)

    @cached_property
    def turn_rounds(self) -> tuple[tuple[TurnRound, LatLon], ...]:
        """Return the kind and the location of each turn-round, in driving order."""
        turning = [step for step in self.steps if step.turn_round]
        starts = as_arrays([step.move.start for step in turning])
        lat, lon = (degrees.tolist() for degrees in self.project.network.lat_lon_at(*starts))
        kinds = (step.turn_round for step in turning if step.turn_round)
        return tuple(zip(kinds, map(LatLon, lat, lon), strict=True))

    @cached_property
    def longest_walk_m(self) -> float:
        return max((stop.longest_walk_m for stop in self.stops), default=0.0)

    @cached_property
    def driven(self) -> frozenset[int]:
        return frozenset(step.street for step in self.steps)

    @cached_property
    def stops_of(self) -> Mapping[int, tuple[int, ...]]:
        """Return the indices in `stops`, mostly one, of each street collected at a corner."""
        serving: dict[int, tuple[int, ...]] = {}
        for number, stop in enumerate(self.stops):
            for street in stop.streets:
                serving[street] = (*serving.get(street, ()), number)
        return serving

    @cached_property
    def trips(self) -> tuple[Trip, ...]:
        return tuple(trip for shift in self.shifts for trip in shift.trips)

    @property
    def round_key(self) -> RoundKey:
        """Return the key of a route with one round, such as each of `by_truck`."""
        return self.shifts[0].round_key if self.shifts else RoundKey()

    @property
    def posting(self) -> RoundKey:
        """Return `round_key`, which programs and stored projects know by this name."""
        return self.round_key

    @property
    def pauses(self) -> tuple[Pause, ...]:
        """Return the break and the waits of a route with one round."""
        return self.shifts[0].pauses if self.shifts else ()

    @property
    def start_s(self) -> float:
        """Return `Shift.start_s` of a route with one round. Add its `timetable`'s times to it."""
        fleet = self.project.settings.fleet
        return self.shifts[0].start_s(fleet) if self.shifts else fleet.start_s

    def clock_time(self, elapsed_s: float) -> str:
        """Return HH:MM, so long after a route with one round has left the depot."""
        return format_time(self.start_s + elapsed_s)

    @cached_property
    def by_truck(self) -> tuple["Route", ...]:
        """Return each round as a route of its own; just this route if there is one round."""
        if len(self.shifts) < 2:
            return (self,)
        firsts = accumulate((len(shift.trips) for shift in self.shifts), initial=0)
        shift_of_trip = [number for number, shift in enumerate(self.shifts) for _ in shift.trips]
        stops: list[list[Stop]] = [[] for _ in self.shifts]
        for stop in self.stops:
            stops[shift_of_trip[stop.trip]].append(stop)
        first_stops = accumulate(map(len, stops), initial=self.first_stop)
        return tuple(map(self._part, self.shifts, firsts, stops, first_stops))

    def _part(self, shift: Shift, first_trip: int, own: list[Stop], first_stop: int) -> "Route":
        """Return one round as a route, with its steps, trips and `own` stops counted from 0."""
        first, steps = shift.first_step, self.steps[shift.first_step : shift.last_step]
        stops = tuple(
            replace(stop, steps_before=stop.steps_before - first, trip=stop.trip - first_trip)
            for stop in own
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
            project=self.project,
            depot=self.depot,
            steps=steps,
            stops=stops,
            cost=shift.cost,
            duration_s=shift.duration_s,
            fuel_l=shift.fuel_l,
            covered=self.covered & served,
            stopped=self.stopped,
            shifts=(replace(shift, trips=trips),),
            first_stop=first_stop,
        )

    def load_profile(self) -> tuple[Floats, Floats]:
        """Return distances in metres, and the kilograms on board there, to be joined by lines."""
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
    def moves(self) -> Moves:
        return Moves(
            street=np.array([step.street for step in self.steps], dtype=np.int64),
            from_m=np.array([step.from_m for step in self.steps], dtype=np.float64),
            to_m=np.array([step.to_m for step in self.steps], dtype=np.float64),
        )

    @cached_property
    def track(self) -> Track:
        return track_of(self.project.network, self.depot, self.moves)

    @property
    def truck_spans(self) -> list[tuple[int, int]]:
        """Return each round's first step, and the one after its last."""
        spans = [(shift.first_step, shift.last_step) for shift in self.shifts]
        return spans or [(0, len(self.steps))]

    def position_after(self, steps: int) -> Position:
        """Return where a truck is when so many of the route's steps have been driven."""
        return self.steps[steps - 1].move.end if steps else self.depot

    @property
    def itinerary(self) -> Itinerary:
        """Return what the trucks do, without the figures."""
        return Itinerary(self.depot, [part._round() for part in self.by_truck], self.left_out)

    def _round(self) -> Round:
        lifting = {
            index: [lift.point for lift in step.lifts]
            for index, step in enumerate(self.steps)
            if step.lifts
        }
        return Round(
            moves=[step.move for step in self.steps],
            collecting=[index for index, step in enumerate(self.steps) if step.kerbside],
            stops=[
                UnpricedStop(
                    position=stop.position,
                    moves_before=stop.steps_before,
                    demands=stop.demands,
                    pinned=stop.pinned,
                    trip=stop.trip,
                    points=tuple(lift.point for lift in stop.lifts),
                )
                for stop in self.stops
            ],
            tippings=[Tipping(trip.tip, trip.tip_step) for trip in self.trips],
            round_key=self.round_key if self.shifts else None,
            lifting=lifting if self.project.settings.fleet.in_use else None,
            delay_s=self.shifts[0].delay_s if self.shifts else None,
        )
