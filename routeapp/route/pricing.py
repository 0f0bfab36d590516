"""The one way to price a route: every length, time, cost and load of any itinerary."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import fields
from functools import cached_property
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, either_way, sums
from routeapp.driving import truck_model
from routeapp.driving.layout import Layout, Waste, lay_out
from routeapp.driving.model import DrivingModel
from routeapp.driving.roads import Roads
from routeapp.driving.truck_model import Effort
from routeapp.driving.turn_rounds import ONWARD, TURN_ROUNDS
from routeapp.project.demand import longest_walk_m
from routeapp.route.itinerary import Call, Itinerary, Round, Tipping
from routeapp.route.lifting import Lifted, Lifting
from routeapp.route.route import Route, Shift, Step, Stop, Trip
from routeapp.streets.positions import Moves, Position

_NOTHING = Lifted()


class Priced(NamedTuple):
    route: Route
    """It claims nothing yet: no street as covered or out of reach, and no bound."""
    driving_cost: int
    """In solver units: all of the cost that the solver knows of."""


def price(model: DrivingModel, itinerary: Itinerary) -> Priced:
    moves = Moves.of(itinerary.moves())
    layout = _layout_that_fits(model, moves)
    loads, unturned = _Loads(layout.roads, itinerary), layout.must_turn_round.copy()
    steps: list[Step] = []
    stops: list[Stop] = []
    shifts: list[Shift] = []
    driving_cost = 0
    lifting = Lifting(layout, itinerary)
    for each, on_moves, at_calls in zip(
        itinerary.rounds, lifting.on_moves, lifting.at_calls, strict=True
    ):
        if len(itinerary.rounds) > 1 and not each.tippings:  # It is emptied where it ends.
            end = each.moves[-1].end if each.moves else itinerary.depot
            each = each._replace(tippings=[Tipping(end, len(each.moves))])
        priced = _PricedRound(layout, loads, unturned, each, on_moves, at_calls)
        first_trip = sum(len(shift.trips) for shift in shifts)
        stops += [
            loads.stop(call, at_calls.get(index, _NOTHING), len(steps), first_trip)
            for index, call in enumerate(each.calls)
        ]
        shifts.append(priced.shift(len(steps)))
        steps += priced.steps()
        driving_cost += priced.driving_cost
    route = Route(
        project=model.project,
        depot=itinerary.depot,
        steps=tuple(steps),
        stops=tuple(stops),
        cost=sum((shift.cost for shift in shifts), 0.0),
        duration_s=sum((shift.duration_s for shift in shifts), 0.0),
        fuel_l=sum((shift.fuel_l for shift in shifts), 0.0),
        shifts=tuple(shift for shift in shifts if shift.trips),
    )
    return Priced(route, driving_cost)


def loading_s(layout: Layout, call: Call) -> float:
    """How long a call takes. A pinned stop takes as long as a street's waste."""
    demand, truck = layout.roads.demand, layout.roads.project.settings.truck
    known = (demand.index_of[each] for each in call.demands if each in demand.index_of)
    duration_s = call.pinned * truck.stop_s + sum(float(demand.service_s[index]) for index in known)
    if call.points and layout.points:
        duration_s += float(layout.points.service_s[list(call.points)].sum())
        duration_s += truck.halt_s * (not call.pinned)
    return duration_s


def tipping_cost(roads: Roads) -> float:
    settings = roads.project.settings
    effort = truck_model.standing(settings.truck, np.full(1, settings.fleet.tipping_s), np.ones(1))
    return float(roads.tariff.of(effort)[0])


def _layout_that_fits(model: DrivingModel, moves: Moves) -> Layout:
    """The model's; or, if a move ends inside a section, one that is cut there too."""
    roads = model.roads
    street, offset_m = np.tile(moves.street, 2), np.append(moves.from_m, moves.to_m)
    chainage = roads.rules.links.shapes.chainage
    inside = ~np.isin(chainage(street, offset_m), chainage(roads.moves.street, roads.moves.from_m))
    if not inside.any():
        return model.layout
    breaks = list(map(Position, street[inside].tolist(), offset_m[inside].tolist()))
    return lay_out(
        model.project,
        Waste(roads.demand, model.layout.points, model.layout.candidates),
        model.sites,
        breaks,
    )


class _Loads:
    """Shares each demand's load between the passes and the calls that pick it up."""

    def __init__(self, roads: Roads, itinerary: Itinerary) -> None:
        self._roads, self._demand = roads, roads.demand
        collecting = (each.moves[index] for each in itinerary.rounds for index in each.collecting)
        passes = np.bincount(roads.along(Moves.of(collecting))[0], minlength=len(roads.tail))
        self._passed = either_way(passes.reshape(-1, 2) > 0)
        """For each section."""
        self.per_pass_kg = self._per_pass_kg(passes)
        """For each arc."""
        lined = np.flatnonzero(self._arc_demand >= 0)
        picked_kg = (passes * self.per_pass_kg)[lined]
        at_kerbs_kg = sums(self._arc_demand[lined], picked_kg, len(self._demand))
        self._at_kerbs = sums(self._arc_demand[lined], passes[lined], len(self._demand)) > 0
        self._left_kg = np.maximum(self._demand.load_kg - at_kerbs_kg, 0).tolist()

        calls = [call for each in itinerary.rounds for call in each.calls]
        self._calls = Counter(demand for call in calls for demand in call.demands)
        self._node_of = dict(
            zip(
                (call.position for call in calls),
                roads.rules.links.nodes_at_each([call.position for call in calls]).tolist(),
                strict=True,
            )
        )
        self._nodes: dict[str, set[int]] = defaultdict(set)
        for call in calls:
            for demand in call.demands:
                self._nodes[demand].add(self._node_of[call.position])

    @cached_property
    def _arc_demand(self) -> Ints:
        return np.repeat(self._roads.kerbs[0], 2)

    def _per_pass_kg(self, passes: Ints) -> Floats:
        """A pass that is made several times takes an equal share each time."""
        roads, demand = self._roads, self._arc_demand
        reverse = np.arange(len(passes)) ^ 1
        whole_kg = np.append(self._demand.load_kg, 0)[demand] * np.repeat(roads.kerbs[1], 2)
        by_side = np.append(self._demand.each_way, False)[demand]
        by_side &= roads.drivable & roads.drivable[reverse]
        shares = np.where(by_side, 2 * passes, passes + passes[reverse])
        per_pass_kg: Floats = whole_kg / np.maximum(shares, 1)
        return per_pass_kg

    def call_kg(self, call: Call) -> float:
        index_of = self._demand.index_of
        known = (each for each in call.demands if each in index_of)
        return sum((self._left_kg[index_of[each]] / self._calls[each] for each in known), 0.0)

    def stop(self, call: Call, lifted: Lifted, first_step: int, first_trip: int) -> Stop:
        street_of = self._roads.project.network.index_of
        streets = tuple(street_of[each] for each in call.demands if each in street_of)
        walks_m = *map(self._walk_m, streets), *(lift.walk_m for lift in lifted.lifts)
        return Stop(
            position=call.position,
            steps_before=first_step + call.moves_before,
            demands=call.demands,
            streets=streets,
            longest_walk_m=max(walks_m, default=0.0),
            pinned=call.pinned,
            load_kg=self.call_kg(call) + lifted.load_kg,
            trip=first_trip + call.trip,
            lifts=lifted.lifts,
        )

    def _walk_m(self, street: int) -> float:
        """The longest for the waste that is not collected at the kerb."""
        roads = self._roads
        street_id = roads.project.network.streets.ids[street]
        stops_m = roads.rules.links.offsets_of(street, self._nodes[street_id])
        if not stops_m or (index := self._demand.index_of.get(street_id)) is None:
            return 0.0
        spans_m = self._demand.spans_m[index]
        if self._at_kerbs[index]:
            left = roads.moves.take(2 * np.flatnonzero((roads.kerbs[0] == index) & ~self._passed))
            spans_m = [(move.from_m, move.to_m) for move in left.each()]
        return longest_walk_m(spans_m, stops_m)


class _PricedRound:
    """The figures of one round. What is done standing counts to the step that arrived there.

    Each array has an entry for each move; or one, for the depot, if the truck never moves.
    """

    def __init__(
        self,
        layout: Layout,
        loads: _Loads,
        unturned: Bools,
        work: Round,
        on_moves: Mapping[int, Lifted],
        at_calls: Mapping[int, Lifted],
    ) -> None:
        """`unturned` marks the arcs at whose dead end some truck has yet to turn. It is updated."""
        roads, self._layout = layout.roads, layout
        self._on_moves, self._at_calls = on_moves, at_calls
        self._roads, self._loads, self._round = roads, loads, work
        self._moves = Moves.of(work.moves)
        self._size = max(len(work.moves), 1)
        self._arcs, self._move = roads.along(self._moves)
        arcs = self._arcs
        self._turns = layout.turn_rules.along(arcs)
        nodes = roads.spot_node
        self._joins: Bools = nodes[roads.head[arcs[:-1]]] == nodes[roads.tail[arcs[1:]]]
        self._collecting = np.isin(np.arange(self._size), list(work.collecting))

        whole_cost = self._on_arcs(roads.cost) + self._at_turns(self._turns.cost)
        driving = Effort(
            duration_s=self._on_arcs(roads.duration_s) + self._at_turns(self._turns.duration_s),
            fuel_l=self._on_arcs(roads.fuel_l) + self._at_turns(self._turns.fuel_l),
        )
        kerbside = Effort(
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
        halt_cost = roads.halt_cost / roads.tariff.scale - roads.tariff.of(roads.halt_effort)
        self._length_m = self._on_arcs(roads.moves.length_m)
        self._load_kg = self._collecting * self._on_arcs(loads.per_pass_kg)
        self._load_kg += self._of_lifted("load_kg")
        self._moving_s = driving.duration_s + kerbside.duration_s
        whole_cost -= layout.turn_rules.penalty * self._at_turns(self._unavoidable(unturned))
        self._cost = whole_cost / roads.tariff.scale + roads.tariff.of(working)
        self._cost += (kerb_halts + stop_halts) * halt_cost
        self._effort = driving.plus(working)

    def _unavoidable(self, unturned: Bools) -> Bools:
        """The first turn in each dead end that must be served, which carries no penalty.

        The solver charges every turn there, so that no truck comes back merely to turn. What is
        taken off here is the same for every route, and so leaves its bound true.
        """
        turns = self._turns
        made = np.flatnonzero(self._joins & (turns.turn_round != ONWARD) & unturned[turns.before])
        arcs, firsts = np.unique(turns.before[made], return_index=True)
        unturned[arcs] = False
        return np.isin(np.arange(len(turns.before)), made[firsts])

    def _of_lifted(self, figure: str) -> Floats:
        """A field of `Lifted`, for each move."""
        values = np.zeros(self._size)
        values[list(self._on_moves)] = [getattr(each, figure) for each in self._on_moves.values()]
        return values

    def _halts_at_stops(self) -> Floats:
        halts = np.zeros(self._size)
        for index, lifted in self._at_calls.items():
            halts[max(self._round.calls[index].moves_before - 1, 0)] += lifted.halts
        return halts

    def _on_arcs(self, per_arc: Floats | Ints) -> Floats:
        return sums(self._move, per_arc[self._arcs], self._size)

    def _at_turns(self, per_turn: Floats | Ints | Bools) -> Floats:
        return sums(self._move[1:], per_turn * self._joins, self._size)

    def _standing(self) -> Effort:
        settings = self._roads.project.settings
        duration_s, pull_aways = np.zeros(self._size), self._halts_at_stops()
        for call in self._round.calls:
            step = max(call.moves_before - 1, 0)
            duration_s[step] += loading_s(self._layout, call)
            pull_aways[step] += len(call.demands) + call.pinned
        for tipping in self._round.tippings:
            step = max(tipping.moves_before - 1, 0)
            duration_s[step] += settings.fleet.tipping_s
            pull_aways[step] += 1
        return truck_model.standing(settings.truck, duration_s, pull_aways)

    def steps(self) -> list[Step]:
        if not self._round.moves:
            return []
        turn_round = np.full(self._size, ONWARD)
        made = self._joins & (self._turns.turn_round != ONWARD)
        turn_round[self._move[1:][made]] = self._turns.turn_round[made]
        hours = np.zeros(self._size, dtype=np.int64)
        np.maximum.at(hours, self._move, self._roads.hours[self._arcs])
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
            "hours": [self._roads.rules.hour_words[index] for index in hours.tolist()],
            "lifts": [self._on_moves.get(index, _NOTHING).lifts for index in range(self._size)],
        }
        return list(map(Step, *(columns[field.name] for field in fields(Step))))

    def shift(self, first_step: int) -> Shift:
        return Shift(
            trips=tuple(self._trip(n, first_step) for n in range(len(self._round.tippings))),
            length_m=float(self._length_m.sum()),
            cost=float(self._cost.sum()),
            duration_s=float(self._effort.duration_s.sum()),
            fuel_l=float(self._effort.fuel_l.sum()),
        )

    def _trip(self, number: int, first_step: int) -> Trip:
        tippings: Sequence[Tipping] = self._round.tippings
        first = tippings[number - 1].moves_before if number else 0
        tipping, is_last = tippings[number], number == len(tippings) - 1
        last = len(self._round.moves) if is_last else tipping.moves_before
        calls = [call for call in self._round.calls if call.trip == number]
        at_stops_kg = sum(map(self._loads.call_kg, calls))
        at_stops_kg += sum(
            lifted.load_kg
            for index, lifted in self._at_calls.items()
            if self._round.calls[index].trip == number
        )
        standing_s = sum(loading_s(self._layout, call) for call in calls)
        standing_s += self._roads.project.settings.fleet.tipping_s
        return Trip(
            first_step=first_step + first,
            last_step=first_step + last,
            tip_step=first_step + tipping.moves_before,
            tip=tipping.position,
            load_kg=float(self._load_kg[first:last].sum()) + at_stops_kg,
            length_m=float(self._length_m[first:last].sum()),
            duration_s=float(self._moving_s[first:last].sum()) + standing_s,
        )
