"""From a single tour to a fleet's tasks, and from the fleet's plan to each truck's itinerary."""

import math
from collections import defaultdict

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.driving.truck_model import REFERENCE_KMH
from routeapp.errors import InputError
from routeapp.fleet.cutting import alone, cut, in_tour_order
from routeapp.fleet.paths import Paths
from routeapp.fleet.problem import UNLIMITED, Plan, Schedule, Task, Work
from routeapp.planning.assembly import Halt, Itinerary
from routeapp.planning.duties import Duty
from routeapp.planning.fleet_graph import fleet_graph, milliseconds
from routeapp.planning.formulation import Formulation
from routeapp.planning.serving import serve
from routeapp.words import format_duration, format_load, sentence

_FULL_EVENNESS = 10
"""At an evenness of 1, a second over the average shift costs as much as so many of driving."""
_LONG_ROAD_M = 2000.0
"""The waste of a longer street is no single pile: it may take a load for each such length."""


def _grams(load_kg: float) -> int:
    return math.ceil(1000 * load_kg - 1e-6)


class Dispatcher:
    """What is the same for every tour of a project. Refuses one that no fleet can serve."""

    def __init__(self, formulation: Formulation, kerbside_s: Floats) -> None:
        self.formulation, self.kerbside_s = formulation, kerbside_s
        self.fleet = fleet = formulation.roads.project.settings.fleet
        self.capacity = (
            math.floor(1000 * fleet.capacity_kg + 1e-6) if fleet.capacity_kg else UNLIMITED
        )
        self.shift = math.floor(3.6e6 * fleet.shift_h + 1e-6) if fleet.shift_h else UNLIMITED
        self._require_light_enough()
        self.roadmap, self.drives, self.node = fleet_graph(formulation)
        self.paths = Paths(self.roadmap)

    def label(self, street: int) -> str:
        found = self.formulation.roads.project.network.streets[street]
        return f"{found.label} ({found.id})"

    def in_loads(self, duty: Duty) -> list[Duty]:
        """The duty; in equal parts if it is on a long road and fills several trucks."""
        street = self.formulation.roads.project.network.streets[duty.street]
        loads = math.ceil(_grams(duty.load_kg) / self.capacity)
        if not 1 < loads <= math.ceil(street.length_m / _LONG_ROAD_M):
            return [duty]
        return [duty._replace(load_kg=duty.load_kg / loads)] * loads

    def _require_light_enough(self) -> None:
        parts = (self.in_loads(duty)[0] for duty in self.formulation.duties)
        heavy = [duty for duty in parts if _grams(duty.load_kg) > self.capacity]
        if heavy:
            worst = max(heavy, key=lambda duty: duty.load_kg)
            raise InputError(
                f"{self.label(worst.street)} has {format_load(worst.load_kg)} to pick up at once, "
                f"more than a truck's {format_load(self.capacity / 1000)} (streets too heavy: "
                f"{len({duty.street for duty in heavy}):,}). A capacity of "
                f"{math.ceil(worst.load_kg):,} kg would be enough; or set less waste there."
            )


class Assignment:
    """The stops and kerbs of one tour as the fleet's work, and that tour cut into trips."""

    def __init__(self, dispatcher: Dispatcher, edges: Ints) -> None:
        self._dispatcher, formulation = dispatcher, dispatcher.formulation
        self.paths = dispatcher.paths
        single = serve(formulation, formulation.arcs_of(edges))
        self._tips_at = defaultdict(list)
        for tip in dispatcher.roadmap.tips:
            self._tips_at[int(dispatcher.node[tip])].append(tip)
        self._errands: list[Halt | Duty] = [
            *(part for halt in single.halts for part in self._manageable(halt)),
            *(part for duty in single.passes.values() for part in dispatcher.in_loads(duty)),
        ]
        tariff = formulation.roads.tariff
        per_ms = tariff.per_metre * tariff.scale * REFERENCE_KMH / 3600
        price = _FULL_EVENNESS * dispatcher.fleet.evenness**2 * per_ms
        tasks = tuple(map(self._task, self._errands))
        self.work = Work(tasks, dispatcher.capacity, dispatcher.shift, price)
        self._require_in_range()
        tour = [formulation.problem.root, *formulation.graph.digraph.heads[edges].tolist()]
        self.start = cut(self.paths, self.work, in_tour_order(self.work, tour), self.work.shift)

    def _manageable(self, halt: Halt) -> list[Halt]:
        """A stop that is too heavy for a truck, or too long for a shift, is one for each pile."""
        task, dispatcher = self._task(halt), self._dispatcher
        if task.load <= dispatcher.capacity and alone(self.paths, task)[0] <= dispatcher.shift:
            return [halt]
        piles = (part for duty in halt.duties for part in dispatcher.in_loads(duty))
        pinned = [halt._replace(duties=())] * halt.pinned
        return [*(halt._replace(duties=(pile,), pinned=False) for pile in piles), *pinned]

    def _task(self, errand: Halt | Duty) -> Task:
        formulation = self._dispatcher.formulation
        if isinstance(errand, Duty):
            options, load_kg = formulation.members.of(errand), errand.load_kg
            duration_s = self._dispatcher.kerbside_s[errand.arcs[0]]
        else:
            options = formulation.members.of(Duty(-1, (errand.node,))) + self._tips_at[errand.node]
            load_kg = sum(duty.load_kg for duty in errand.duties)
            duration_s = errand.piles * formulation.roads.project.settings.truck.stop_s
        duration = int(milliseconds(np.array(duration_s)))
        return Task(tuple(dict.fromkeys(options)), _grams(load_kg), duration)

    def _require_in_range(self) -> None:
        needed = [alone(self.paths, task)[0] for task in self.work.tasks]
        late = sum(duration >= min(self.work.shift + 1, UNLIMITED) for duration in needed)
        if not late:
            return
        errand = self._errands[int(np.argmax(needed))]
        duties = (errand,) if isinstance(errand, Duty) else errand.duties
        where = self._dispatcher.label(duties[0].street) if duties else "a pinned stop"
        if max(needed) >= UNLIMITED:
            raise InputError(
                f"Turn rules leave no way from {where} by a tip to the depot. Move the tip."
            )
        raise InputError(
            f"{sentence(where)} is beyond a shift's range: to serve it alone, tip and "
            f"come home takes {format_duration(max(needed) / 1000)} (places too far: {late:,}). A "
            f"shift of {math.ceil(max(needed) / 36_000) / 100:g} h would be enough."
        )

    def itineraries(self, plan: Plan) -> list[Itinerary]:
        return [self._itinerary(shift) for shift in plan]

    def _itinerary(self, shift: Schedule) -> Itinerary:
        dispatcher, at = self._dispatcher, self._dispatcher.roadmap.start
        arcs: list[int] = []
        halts, passes, tippings = [], {}, []

        def drive_to(vertex: int) -> None:
            nonlocal at
            driven = dispatcher.drives[self.paths.arcs(at, vertex)].tolist()
            arcs.extend(arc for arc in driven if arc >= 0)
            at = vertex

        for number, trip in enumerate(shift):
            for task, vertex in trip.visits:
                drive_to(vertex)
                if isinstance(errand := self._errands[task], Duty):
                    passes[len(arcs) - 1] = errand
                else:
                    halts.append(errand._replace(steps_before=len(arcs), trip=number))
            drive_to(trip.tip)
            tippings.append((len(arcs), int(dispatcher.node[trip.tip])))
        drive_to(dispatcher.roadmap.end)
        return Itinerary(np.array(arcs, dtype=np.int64), halts, passes, tippings)
