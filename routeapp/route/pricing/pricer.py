"""The one way to price a route: every length, time, cost and load of any itinerary."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, sums
from routeapp.arrays.ragged import marked
from routeapp.demand.fractions import fraction_index, fractions_of, street_share
from routeapp.driving import truck_model
from routeapp.driving.layout import Layout
from routeapp.driving.model import DrivingModel, layouts_cut_at
from routeapp.driving.roads import Roads
from routeapp.driving.truck_model import TimeAndFuel
from routeapp.driving.turning.kinds import ONWARD, TURN_ROUNDS
from routeapp.project.calendar.clock import has_a_clock
from routeapp.project.notices import Notice
from routeapp.project.truck_types import longest_round_s
from routeapp.project.week import RoundKey
from routeapp.route.itinerary import Itinerary, Round, Tipping, UnpricedStop
from routeapp.route.pricing.departure import departure_of
from routeapp.route.pricing.lifts import Lifted, Lifting
from routeapp.route.pricing.loads import Loads
from routeapp.route.pricing.opening_hours import (
    hours_of_events,
    hours_of_moves,
    starting_periods,
    timed_stretches,
)
from routeapp.route.pricing.pauses import PauseRules
from routeapp.route.route import Pause, Route, Shift, Step, Stop, Trip
from routeapp.route.timetable import Events
from routeapp.streets.positions import Moves, Position
from routeapp.words import Message

_NOTHING = Lifted()
_AT_THE_TIP, _AFTER_LOADING, _ON_THE_WAY = range(3)
"""Places for a break, the least awkward first."""


class Priced(NamedTuple):
    route: Route
    """It claims nothing yet: no street as covered or out of reach, and no bound."""
    driving_cost: int
    """In solver units: all of the cost that the solver knows of."""


def price(model: DrivingModel, itinerary: Itinerary) -> Priced:
    """Price an itinerary: each round for its own truck type, and its own fraction."""
    layout, of_types = _layouts_that_fit(model, Moves.of(itinerary.moves()))
    fleet, rounds = model.project.settings.fleet, list(_complete_rounds(model, itinerary))
    itinerary = itinerary._replace(rounds=rounds)
    lifting, has_clock = Lifting(layout, itinerary), has_a_clock(model.project)
    steps: list[Step] = []
    stops: list[Stop] = []
    shifts: list[Shift] = []
    notices: list[Notice] = []
    driving_cost = first_trip = 0
    for truck_round, share, on_moves, at_stops in zip(
        rounds, _shares(model, layout, itinerary), lifting.on_moves, lifting.at_stops, strict=True
    ):
        round_key = truck_round.round_key or RoundKey()
        own = of_types[fleet.type_index(round_key.truck)] if of_types else layout
        priced = _PricedRound(own, share, truck_round, on_moves, at_stops)
        if has_clock and truck_round.tippings:
            notices += (_stands_in(model, round_key, street) for street in priced.add_pauses(model))
        stops += priced.stops(len(steps), first_trip)
        shifts.append(priced.shift(len(steps), round_key))
        steps += priced.steps()
        driving_cost += priced.driving_cost
        first_trip += len(truck_round.tippings)
    route = Route(
        project=model.project,
        depot=itinerary.depot,
        steps=tuple(steps),
        stops=tuple(stops),
        cost=sum((shift.cost for shift in shifts), 0.0),
        duration_s=sum((shift.duration_s for shift in shifts), 0.0),
        fuel_l=sum((shift.fuel_l for shift in shifts), 0.0),
        shifts=tuple(shift for shift in shifts if shift.trips),
        notices=tuple(notices),
        left_out=itinerary.left_out,
    )
    return Priced(route, driving_cost)


def loading_s(layout: Layout, stop: UnpricedStop, lifted: Lifted | None = None) -> float:
    """Return how long a stop takes: for what is `lifted` there, or else for all of its points."""
    points_s: Floats | tuple[()] = ()
    if lifted and layout.points:
        whole_s = layout.points.service_s
        points_s = np.array([whole_s.item(lift.point) * lift.share for lift in lifted.lifts])
    elif stop.points and layout.points:
        points_s = layout.points.service_s[list(stop.points)]
    truck = layout.roads.project.settings.truck
    return truck_model.stop_duration_s(truck, len(stop.demands), stop.pinned, points_s)


def tipping_cost(roads: Roads) -> float:
    """Return what emptying the truck once costs, in the objective's unit."""
    settings = roads.project.settings
    effort = truck_model.standing(settings.truck, np.full(1, settings.fleet.tipping_s), np.ones(1))
    return float(roads.cost_model.of(effort)[0])


def _stands_in(model: DrivingModel, round_key: RoundKey, street: int) -> Notice:
    """Return the notice that a round has to pause in a street while that is closed."""
    message = Message(
        "round-stands-in-closed-street",
        round=round_key.title_in(model.project.settings.fleet),
        street=model.project.network.streets[street].label,
    )
    return Notice("hours", message, (street,), rounds=(round_key,))


def _complete_rounds(model: DrivingModel, itinerary: Itinerary) -> Iterator[Round]:
    """Yield each round with a key. One of several that never tips is emptied where it ends."""
    first_day = model.project.settings.fleet.weekdays[0]
    for truck, truck_round in enumerate(itinerary.rounds, 1):
        if len(itinerary.rounds) > 1 and not truck_round.tippings:
            end = truck_round.moves[-1].end if truck_round.moves else itinerary.depot
            truck_round = truck_round._replace(tippings=[Tipping(end, len(truck_round.moves))])
        yield truck_round._replace(round_key=truck_round.round_key or RoundKey(truck, first_day))


class _Share(NamedTuple):
    """A round's part in the collection of its fraction."""

    loads: Loads
    per_pass_kg: Floats
    first_stop: int
    """The number of stops in that fraction's rounds before it."""
    unturned: Bools
    """The arcs at whose dead end some truck has yet to turn. Each round updates it."""


def _shares(model: DrivingModel, layout: Layout, itinerary: Itinerary) -> list[_Share]:
    """Return each round's part in the collection of its fraction."""
    project, shares = model.project, {}
    names = [(truck_round.round_key or RoundKey()).fraction for truck_round in itinerary.rounds]
    index_of = {name: fraction_index(project, name) for name in set(names)}
    for index, fraction in enumerate(fractions_of(project)):
        numbers = [number for number, name in enumerate(names) if index_of[name] == index]
        rounds = [itinerary.rounds[number] for number in numbers]
        of_streets = street_share(project, fraction) or 0
        collections = model.schedules.street_collections(index)
        loads = Loads(layout, itinerary._replace(rounds=rounds), of_streets, collections)
        unturned = layout.must_turn_round.copy()
        firsts = accumulate((len(truck_round.stops) for truck_round in rounds), initial=0)
        for number, per_pass_kg, first_stop in zip(
            numbers, loads.per_pass_kg, firsts, strict=False
        ):
            shares[number] = _Share(loads, per_pass_kg, first_stop, unturned)
    return [shares[number] for number in range(len(names))]


def _layouts_that_fit(model: DrivingModel, moves: Moves) -> tuple[Layout, list[Layout]]:
    """Return the model's layout and its types', cut further wherever a move ends in a section."""
    roads = model.roads
    street, offset_m = np.tile(moves.street, 2), np.append(moves.from_m, moves.to_m)
    global_offset_m = roads.rules.links.shapes.global_offset_m
    ends_m = global_offset_m(roads.moves.street, roads.moves.from_m)  # They never fall.
    wanted_m = global_offset_m(street, offset_m)
    inside = ends_m.take(np.searchsorted(ends_m, wanted_m), mode="clip") != wanted_m
    if not inside.any():
        return model.layout, [of_type.layout for of_type in model.types]
    breaks = list(map(Position, street[inside].tolist(), offset_m[inside].tolist()))
    return layouts_cut_at(model, breaks)


class _PricedRound:
    """The figures of one round. What is done standing counts to the step that arrived there.

    Each array has an entry for each move; or one, for the depot, if the truck never moves.
    """

    def __init__(
        self,
        layout: Layout,
        share: _Share,
        truck_round: Round,
        on_moves: Mapping[int, Lifted],
        at_stops: Mapping[int, Lifted],
    ) -> None:
        loads, per_pass_kg, first_stop, unturned = share
        self._own_stops = slice(first_stop, first_stop + len(truck_round.stops))
        roads = layout.roads
        self._on_moves, self._at_stops = on_moves, at_stops
        self._roads, self._loads, self._round = roads, loads, truck_round
        self._moves = Moves.of(truck_round.moves)
        self._loading_s = [
            loading_s(layout, stop, at_stops.get(index))
            for index, stop in enumerate(truck_round.stops)
        ]
        self._size = max(len(truck_round.moves), 1)
        self._arcs, self._move = roads.along(self._moves)
        arcs = self._arcs
        self._turns = layout.turn_rules.along(arcs)
        nodes = roads.endpoint_node
        self._joins: Bools = nodes[roads.head[arcs[:-1]]] == nodes[roads.tail[arcs[1:]]]
        self._collecting = np.isin(np.arange(self._size), list(truck_round.collecting))

        whole_cost = self._on_arcs(roads.cost) + self._at_turns(self._turns.cost)
        driving = TimeAndFuel(
            duration_s=self._on_arcs(roads.duration_s) + self._at_turns(self._turns.duration_s),
            fuel_l=self._on_arcs(roads.fuel_l) + self._at_turns(self._turns.fuel_l),
        )
        kerbside = TimeAndFuel(
            duration_s=self._collecting * self._on_arcs(roads.kerbside.duration_s),
            fuel_l=self._collecting * self._on_arcs(roads.kerbside.fuel_l),
        )
        kerb_halts = self._of_lifted("halts")
        at_kerbs_s = self._of_lifted("service_s") + kerb_halts * roads.project.settings.truck.halt_s
        kerbside = kerbside.plus(
            truck_model.standing(roads.project.settings.truck, at_kerbs_s, kerb_halts)
        )
        working = kerbside.plus(self._standing())
        # A halt's price stands in for its time or fuel. The solver knows of those at stops only.
        stop_halts = self._halts_at_stops()
        self.driving_cost = int(whole_cost.sum() + stop_halts.sum() * roads.halt_cost)
        halt_cost = roads.halt_cost / roads.cost_model.scale - roads.cost_model.of(
            roads.halt_effort
        )
        self._length_m = self._on_arcs(roads.moves.length_m)
        self._load_kg = self._collecting * self._on_arcs(per_pass_kg)
        self._load_kg += self._of_lifted("load_kg")
        self._moving_s = driving.duration_s + kerbside.duration_s
        whole_cost -= layout.turn_rules.penalty * self._at_turns(self._unavoidable(unturned))
        self._cost = whole_cost / roads.cost_model.scale + roads.cost_model.of(working)
        self._cost += (kerb_halts + stop_halts) * halt_cost
        self._effort = driving.plus(working)
        self._pauses: tuple[Pause, ...] = ()
        self._delay_s = 0.0
        self._paused_s = np.zeros(len(truck_round.tippings))
        """For each trip."""

    def add_pauses(self, model: DrivingModel) -> list[int]:
        """Add the departure, the break, and waiting for what is not yet open, which cost nothing.

        Return the streets in which the truck has to stand while they are closed.
        """
        truck_round, fleet = self._round, model.project.settings.fleet
        events = Events.of(
            steps=len(truck_round.moves),
            stops=[(stop.moves_before, stop.trip) for stop in truck_round.stops],
            tippings=[tipping.moves_before for tipping in truck_round.tippings],
        )
        busy_s = np.zeros(events.size)
        busy_s[events.step] = self._moving_s[: len(truck_round.moves)]
        busy_s[events.stop], busy_s[events.tipping] = self._loading_s, fleet.tipping_s
        after = np.full(events.size, _ON_THE_WAY)
        after[events.step[self._collecting[: len(truck_round.moves)]]] = _AFTER_LOADING
        after[events.stop] = _AFTER_LOADING
        after[events.tipping] = _AT_THE_TIP
        of_moves = hours_of_moves(self._roads, truck_round.moves)
        hours = hours_of_events(model, truck_round, events, of_moves, self._on_moves)
        round_key = truck_round.round_key or RoundKey()
        day, start_s = round_key.day, fleet.start_of_s(round_key.shift)
        timing = PauseRules(
            busy_s=busy_s.tolist(),
            starts=starting_periods(hours, events, busy_s, day, start_s),
            awkwardness=[_ON_THE_WAY, *after.tolist()],
            stretches=timed_stretches(truck_round.moves, of_moves, events, day, start_s),
            break_s=fleet.break_s,
            break_window=fleet.break_window_s,
            home_by_s=longest_round_s(fleet, round_key.truck, round_key.shift),
        )
        first_work = int(np.argmax(after != _ON_THE_WAY))
        self._delay_s, pausing = departure_of(fleet, timing, first_work, truck_round.delay_s)
        self._pauses = pausing.pauses
        before = np.array([pause.events_before for pause in self._pauses], dtype=np.int64)
        paused_s = np.array([pause.duration_s for pause in self._pauses])
        on_steps_s = sums(np.maximum(events.steps_before(before) - 1, 0), paused_s, self._size)
        self._effort = self._effort._replace(duration_s=self._effort.duration_s + on_steps_s)
        trip = np.minimum(np.searchsorted(events.tipping, before), len(truck_round.tippings) - 1)
        self._paused_s = sums(trip, paused_s, len(truck_round.tippings))
        return pausing.in_closed_streets

    def _unavoidable(self, unturned: Bools) -> Bools:
        """Mark the first turn in each dead end that must be served, which carries no penalty.

        The solver charges every turn there, so that no truck comes back merely to turn. What is
        taken off here is the same for every route, and so leaves its bound true.
        """
        turns = self._turns
        made = np.flatnonzero(self._joins & (turns.turn_round != ONWARD) & unturned[turns.before])
        arcs, firsts = np.unique(turns.before[made], return_index=True)
        unturned[arcs] = False
        return marked(len(turns.before), made[firsts])

    def _of_lifted(self, figure: str) -> Floats:
        """Return one field of `Lifted` for each move."""
        values = np.zeros(self._size)
        values[list(self._on_moves)] = [
            getattr(lifted, figure) for lifted in self._on_moves.values()
        ]
        return values

    def _halts_at_stops(self) -> Floats:
        halts = np.zeros(self._size)
        for index, lifted in self._at_stops.items():
            halts[max(self._round.stops[index].moves_before - 1, 0)] += lifted.halts
        return halts

    def _on_arcs(self, per_arc: Floats | Ints) -> Floats:
        """Sum a figure over the arcs of each move."""
        return sums(self._move, per_arc[self._arcs], self._size)

    def _at_turns(self, per_turn: Floats | Ints | Bools) -> Floats:
        """Sum a figure over the turns into and within each move, but not over jumps."""
        return sums(self._move[1:], per_turn * self._joins, self._size)

    def _standing(self) -> TimeAndFuel:
        """Return the time and fuel of the stops and tippings at the end of each move."""
        settings = self._roads.project.settings
        stops, tippings = self._round.stops, self._round.tippings
        moves_before = [stop.moves_before for stop in stops]
        moves_before += [tipping.moves_before for tipping in tippings]
        step = np.maximum(np.array(moves_before, dtype=np.int64) - 1, 0)
        duration_s = np.array(self._loading_s + [settings.fleet.tipping_s] * len(tippings))
        pull_aways = [len(stop.demands) + stop.pinned for stop in stops] + [1] * len(tippings)
        return truck_model.standing(
            settings.truck,
            sums(step, duration_s, self._size),
            sums(step, np.array(pull_aways), self._size) + self._halts_at_stops(),
        )

    def stops(self, first_step: int, first_trip: int) -> list[Stop]:
        stops, loads = self._round.stops, self._loads
        walks_m, loads_kg = loads.longest_walk_m[self._own_stops], loads.stop_kg[self._own_stops]
        lifts = [_NOTHING.lifts] * len(stops)
        for index, lifted in self._at_stops.items():
            walks_m[index] = max(walks_m[index], *(lift.walk_m for lift in lifted.lifts))
            loads_kg[index] += lifted.load_kg
            lifts[index] = lifted.lifts
        columns: dict[str, Sequence[Any]] = {
            "position": [stop.position for stop in stops],
            "steps_before": [first_step + stop.moves_before for stop in stops],
            "demands": [stop.demands for stop in stops],
            "streets": loads.streets[self._own_stops],
            "longest_walk_m": walks_m,
            "pinned": [stop.pinned for stop in stops],
            "load_kg": loads_kg,
            "trip": [first_trip + stop.trip for stop in stops],
            "lifts": lifts,
        }
        return list(map(Stop, *(columns[field.name] for field in fields(Stop))))

    def steps(self) -> list[Step]:
        if not self._round.moves:
            return []
        turn_round = np.full(self._size, ONWARD)
        made = self._joins & (self._turns.turn_round != ONWARD)
        turn_round[self._move[1:][made]] = self._turns.turn_round[made]
        ban_index = np.zeros(self._size, dtype=np.int64)
        np.maximum.at(ban_index, self._move, self._roads.ban_index[self._arcs])
        columns = {
            "street": self._moves.street.tolist(),
            "from_m": self._moves.from_m.tolist(),
            "to_m": self._moves.to_m.tolist(),
            "length_m": self._length_m.tolist(),
            "climb_m": self._on_arcs(self._roads.climb_m).tolist(),
            "cost": self._cost.tolist(),
            "duration_s": self._effort.duration_s.tolist(),
            "fuel_l": self._effort.fuel_l.tolist(),
            "turn_round": [None if n == ONWARD else TURN_ROUNDS[n] for n in turn_round.tolist()],
            "kerbside": self._collecting.tolist(),
            "load_kg": self._load_kg.tolist(),
            "hours": [self._roads.rules.ban_messages[index] for index in ban_index.tolist()],
            "lifts": [self._on_moves.get(index, _NOTHING).lifts for index in range(self._size)],
        }
        return list(map(Step, *(columns[field.name] for field in fields(Step))))

    def shift(self, first_step: int, round_key: RoundKey) -> Shift:
        return Shift(
            trips=tuple(self._trip(n, first_step) for n in range(len(self._round.tippings))),
            length_m=float(self._length_m.sum()),
            cost=float(self._cost.sum()),
            duration_s=float(self._effort.duration_s.sum()),
            fuel_l=float(self._effort.fuel_l.sum()),
            round_key=round_key,
            pauses=self._pauses,
            delay_s=self._delay_s,
        )

    def _trip(self, number: int, first_step: int) -> Trip:
        tippings: Sequence[Tipping] = self._round.tippings
        first = tippings[number - 1].moves_before if number else 0
        tipping, is_last = tippings[number], number == len(tippings) - 1
        last = len(self._round.moves) if is_last else tipping.moves_before
        stops = [index for index, stop in enumerate(self._round.stops) if stop.trip == number]
        at_stops_kg = sum(self._loads.stop_kg[self._own_stops.start + index] for index in stops)
        at_stops_kg += sum(
            lifted.load_kg
            for index, lifted in self._at_stops.items()
            if self._round.stops[index].trip == number
        )
        standing_s = sum(self._loading_s[index] for index in stops)
        standing_s += self._roads.project.settings.fleet.tipping_s + self._paused_s.item(number)
        return Trip(
            first_step=first_step + first,
            last_step=first_step + last,
            tip_step=first_step + tipping.moves_before,
            tip=tipping.position,
            load_kg=float(self._load_kg[first:last].sum()) + at_stops_kg,
            length_m=float(self._length_m[first:last].sum()),
            duration_s=float(self._moving_s[first:last].sum()) + standing_s,
        )
