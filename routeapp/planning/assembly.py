"""Makes a `Route` of what the trucks drive: its steps, its stops and its totals."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.driving import truck_model
from routeapp.driving.truck_model import Effort
from routeapp.planning.duties import Duty
from routeapp.planning.formulation import Formulation
from routeapp.planning.warnings import warnings_for
from routeapp.route.check import RouteChecker
from routeapp.route.route import Route, Shift, Step, Stop, Trip


class Halt(NamedTuple):
    node: int
    steps_before: int
    duties: tuple[Duty, ...]
    pinned: bool
    trip: int = 0

    @property
    def piles(self) -> int:
        """Each takes the truck's loading time."""
        return len(self.duties) + self.pinned


class Itinerary(NamedTuple):
    """One truck's round. Steps and trips are counted from its own start."""

    arcs: Ints
    halts: Sequence[Halt]
    passes: Mapping[int, Duty]
    """The steps that collect at the kerb."""
    tippings: Sequence[tuple[int, int]] = ()
    """The steps driven by the end of each trip, and the node of its tip."""


class Assembled(NamedTuple):
    route: Route
    """With no bound."""
    driving_cost: int
    """In solver units: all of the cost that the solver knows of."""
    extra_tipping: float
    """What every tipping but one costs."""
    scale: int

    def bounded(self, driving_bound: float) -> Route:
        """Loading and one tipping cost the same on every route, so they join the bound."""
        slack = max(self.driving_cost - driving_bound, 0) / self.scale + self.extra_tipping
        if slack and not driving_bound:
            return self.route
        return replace(self.route, lower_bound=self.route.cost - slack, optimal=not slack)


class Assembler:
    def __init__(self, formulation: Formulation) -> None:
        self._formulation, roads = formulation, formulation.roads
        settings = roads.project.settings
        self._per_pile = truck_model.halting(
            settings.truck, *np.array([[settings.truck.stop_s], [1]])
        )
        self._per_tipping = truck_model.halting(
            settings.truck, *np.array([[settings.fleet.tipping_s], [1]])
        )
        quickest_s = np.full(len(roads.section_arcs), np.inf)
        np.minimum.at(quickest_s, roads.section, roads.duration_s)
        self.kerbside = truck_model.kerbside(
            settings.truck, roads.length_m, quickest_s[roads.section]
        )
        """What collecting along each arc adds to driving it."""
        self._covered = frozenset(duty.street for duty in formulation.duties).difference(
            formulation.unreachable
        )
        self._warnings = warnings_for(formulation)
        self._checker = RouteChecker(roads.project)

    def assemble(self, itineraries: Sequence[Itinerary]) -> Assembled:
        """Raises `CheckError` rather than give out a route that fails its check."""
        formulation, tariff = self._formulation, self._formulation.roads.tariff
        steps: list[Step] = []
        stops: list[Stop] = []
        shifts: list[Shift] = []
        driving_cost = 0
        for itinerary in itineraries:
            drive = _Drive(formulation, itinerary, self._per_pile, self._per_tipping, self.kerbside)
            first_trip = sum(len(shift.trips) for shift in shifts)
            stops += [_stop(halt, len(steps), first_trip) for halt in itinerary.halts]
            shifts.append(drive.shift(len(steps)))
            steps += drive.steps()
            driving_cost += int(drive.whole_cost.sum())
        route = Route(
            project=formulation.roads.project,
            depot=formulation.depot,
            steps=tuple(steps),
            stops=tuple(stops),
            covered=self._covered,
            unreachable=formulation.unreachable,
            cost=sum(shift.cost for shift in shifts),
            lower_bound=None,
            optimal=False,
            duration_s=sum(shift.duration_s for shift in shifts),
            fuel_l=sum(shift.fuel_l for shift in shifts),
            warnings=self._warnings,
            shifts=tuple(shift for shift in shifts if shift.trips),
        )
        self._checker.check(route)
        extra_tipping = max(len(route.trips) - 1, 0) * float(tariff.of(self._per_tipping)[0])
        return Assembled(route, driving_cost, extra_tipping, tariff.scale)


def _stop(halt: Halt, first_step: int, first_trip: int) -> Stop:
    return Stop(
        halt.node,
        first_step + halt.steps_before,
        tuple(duty.street for duty in halt.duties),
        max((duty.walk_m for duty in halt.duties), default=0.0),
        halt.pinned,
        sum((duty.load_kg for duty in halt.duties), 0.0),
        first_trip + halt.trip,
    )


class _Drive:
    """The figures of one itinerary. What is done standing counts to the step that arrived there.

    Each array has an entry for each step; or one, for the depot, if the truck never moves.
    """

    def __init__(
        self,
        formulation: Formulation,
        itinerary: Itinerary,
        per_pile: Effort,
        per_tipping: Effort,
        kerbside: Effort,
    ) -> None:
        self._roads, self._turns, self._itinerary = formulation.roads, formulation.turns, itinerary
        roads, turns, arcs = formulation.roads, formulation.turns, itinerary.arcs
        self._taken = np.array([turns.index[p] for p in pairwise(arcs.tolist())], dtype=np.int64)
        self._per_pile_s, self._per_tipping_s = per_pile.duration_s[0], per_tipping.duration_s[0]
        piles, tippings, self._passes, self._load_kg = np.zeros((4, max(len(arcs), 1)))
        for halt in itinerary.halts:
            piles[max(halt.steps_before - 1, 0)] += halt.piles
        for steps_before, _ in itinerary.tippings:
            tippings[max(steps_before - 1, 0)] += 1
        for step, duty in itinerary.passes.items():
            self._passes[step], self._load_kg[step] = 1, duty.load_kg
        along = [self._passes * self._on_arcs(values) for values in kerbside]
        loading = Effort(*(piles * each + more for each, more in zip(per_pile, along, strict=True)))
        standing = Effort(*(a + tippings * b for a, b in zip(loading, per_tipping, strict=True)))
        driving_s = self._on_arcs(roads.duration_s) + self._at_turns(turns.duration_s)
        self._moving_s = driving_s + along[0]
        self.whole_cost = self._on_arcs(roads.cost) + self._at_turns(turns.cost)
        self._length_m = self._on_arcs(roads.length_m)
        self._cost = self.whole_cost / roads.tariff.scale + roads.tariff.of(standing)
        self._duration_s = driving_s + standing.duration_s
        self._fuel_l = self._on_arcs(roads.fuel_l) + self._at_turns(turns.fuel_l) + standing.fuel_l

    def _on_arcs(self, values: Floats | Ints) -> Floats:
        arcs = self._itinerary.arcs
        return values[arcs].astype(np.float64) if len(arcs) else np.zeros(1)

    def _at_turns(self, values: Floats | Ints | Bools) -> Floats:
        return np.append(0.0, values[self._taken])

    def steps(self) -> list[Step]:
        roads, arcs = self._roads, self._itinerary.arcs
        columns = (
            *(each[arcs] for each in (roads.street, roads.enter, roads.leave)),
            *(self._length_m, roads.climb_m[arcs], self._cost, self._duration_s, self._fuel_l),
            *(self._at_turns(each) > 0 for each in (self._turns.u_turn, self._turns.dead_end)),
            *(self._passes > 0, self._load_kg),
        )
        return list(map(Step, *(column.tolist() for column in columns)))

    def shift(self, first_step: int) -> Shift:
        arcs, halts, _, tippings = self._itinerary
        trips, first = [], 0
        for number, (tip_step, tip) in enumerate(tippings):
            last = len(arcs) if number == len(tippings) - 1 else tip_step
            own = [halt for halt in halts if halt.trip == number]
            at_corners_kg = sum(duty.load_kg for halt in own for duty in halt.duties)
            standing_s = sum(halt.piles for halt in own) * self._per_pile_s + self._per_tipping_s
            trips.append(
                Trip(
                    *(first_step + first, first_step + last, first_step + tip_step, tip),
                    load_kg=float(self._load_kg[first:last].sum() + at_corners_kg),
                    length_m=float(self._length_m[first:last].sum()),
                    duration_s=float(self._moving_s[first:last].sum() + standing_s),
                )
            )
            first = last
        totals = (self._length_m, self._cost, self._duration_s, self._fuel_l)
        return Shift(tuple(trips), *(float(values.sum()) for values in totals))
