"""Poses a project as the fleet's problem: one table of jobs for streets, points and fractions."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from operator import or_

from routeapp.demand.fractions import fractions_of
from routeapp.driving.model import DrivingModel
from routeapp.fleet.construction.days import are_in_step
from routeapp.fleet.problem import (
    NO_HOUSEHOLD,
    ChangeLimit,
    FleetProblem,
    FleetRound,
    FleetTrip,
    Job,
    Slot,
    Visit,
)
from routeapp.planning.fleet.kept.activities import FoundRound, found_rounds
from routeapp.planning.fleet.kept.reference import NO_REFERENCE, ReferencePlan
from routeapp.planning.fleet.kept.resuming import NO_VERTEX, Resumer
from routeapp.planning.fleet.problem.borders import borders_of
from routeapp.planning.fleet.problem.calendar import Calendar
from routeapp.planning.fleet.problem.households import households_of
from routeapp.planning.fleet.problem.jobs import JobMaker, JobRow
from routeapp.planning.fleet.problem.pickups import Pickup, PickupMaker
from routeapp.planning.fleet.problem.roads import TypeRoads
from routeapp.planning.fleet.problem.stops import stops_for
from routeapp.planning.fleet.problem.vehicles import break_of, vehicle_types
from routeapp.planning.previous_route import unevenness_price
from routeapp.planning.tour.serving import ArcRound
from routeapp.project.notices import RefusalError
from routeapp.project.truck_types import limits_of
from routeapp.project.week import RoundKey
from routeapp.runtime.garbage_collection import collector_paused
from routeapp.streets.positions import reverse
from routeapp.words import Message

_OVERTIME_MS = 48 * 3_600_000
_SHORTEST_ROUND_MS = 1_800_000
_SHORTEST_SHARE = 8
"""No truck should go out for less than half an hour, or an eighth of a short shift."""


class FleetFormulation:
    """The problem holds the `rows` that the locked rounds leave something to do for."""

    @collector_paused()
    def __init__(
        self,
        model: DrivingModel,
        roads: Sequence[TypeRoads],
        tour: ArcRound | None,
        reference: ReferencePlan = NO_REFERENCE,
    ) -> None:
        """Build the fleet's problem from a tour's stops.

        The search sets out from the rounds of the `reference`, and keeps to them if they are kept.
        """
        self.model, self.roads, self.calendar = model, roads, Calendar(model)
        found = found_rounds(model, reference.rounds)
        self._reference = reference
        names = [fraction.name for fraction in fractions_of(model.project)]
        self._found = [
            [kept for kept in found if kept.round_key.fraction == name] for name in names
        ]
        stops = stops_for(model, tour, (activity for kept in found for activity in kept.activities))
        makers = [
            PickupMaker(model, self.calendar, index, own) for index, own in enumerate(self._found)
        ]
        pickups = [pickup for maker in makers for pickup in maker.pickups(stops)]
        self._frame = self._without_jobs(pickups)
        self.maker = JobMaker(model, roads, self.calendar, self._frame, makers)
        self.rows = self.maker.rows(_in_driving_order(model, pickups, tour, found))
        households = households_of(model, [row.pickup for row in self.rows])
        self._jobs = [
            _facing(row, roads, arcs)._replace(household=household, size=_size(row.pickup))
            for row, arcs, household in zip(
                self.rows, _arcs_of(self.rows, tour), households, strict=True
            )
        ]
        self._names: dict[RoundKey, str] = {}
        """The town's own, by the keys that have none."""
        self.locked: list[FleetRound] = []
        """Like `rounds`, they know jobs by their rows."""
        start = self._resume()
        self.free = [index for index, job in enumerate(self._jobs) if job.patterns]
        """The row of each of the problem's jobs."""
        self.is_displaced = any(_is_displaced(self._jobs[index]) for index in self.free)
        """Whether something has been given to another truck or day than it had."""
        self.problem = self._problem()
        self.start = _renumbered(start, {row: job for job, row in enumerate(self.free)})

    def rounds(self, planned: Iterable[FleetRound]) -> list[FleetRound]:
        """Return the locked rounds and those of a plan, with jobs known by their rows."""
        return [*self.locked, *_renumbered(planned, dict(enumerate(self.free)))]

    def named(self, round_key: RoundKey) -> RoundKey:
        """Give a round the name that its truck, day and shift have in the reference plan."""
        return round_key._replace(name=self._names.get(round_key, ""))

    def _without_jobs(self, pickups: list[Pickup]) -> FleetProblem:
        model, fleet = self.model, self.model.project.settings.fleet
        vehicles = vehicle_types(model, self.roads, self.calendar)
        passed = {
            arc for pickup in pickups if pickup.is_a_pass for arc in pickup.requirements[0].arcs
        }
        entries_ms = (
            roads.longest_entry_ms[roads.on_arcs(passed)].max(initial=0)
            for roads in (set(self.roads) if fleet.break_s else ())
        )
        shift_ms = min(min(vehicle.shift for vehicle in vehicles), *self.calendar.shifts)
        has_shifts = fleet.shift_h or any(truck_type.shift_h for truck_type in fleet.types)
        return FleetProblem(
            jobs=(),
            vehicle_types=vehicles,
            weekdays=fleet.days,
            weeks=self.calendar.weeks,
            shifts=self.calendar.shifts,
            rest=break_of(fleet, int(max(entries_ms, default=0))),
            compactness=fleet.compactness,
            even_days=True,
            shortest_round=min(_SHORTEST_ROUND_MS, shift_ms // _SHORTEST_SHARE)
            if has_shifts
            else 0,
            unevenness_price=unevenness_price(model) * model.roads.cost_model.scale / 1000,
        )

    def _problem(self) -> FleetProblem:
        locked_days = defaultdict(list)
        for slot, trips in self.locked:
            for visit in _visits(trips):
                locked_days[self._jobs[visit.job].household].append(slot.days)
        locked_days.pop(NO_HOUSEHOLD, None)
        jobs = (self._jobs[index] for index in self.free)
        return replace(
            _with_overtime(self._frame) if self._reference.is_fixed else self._frame,
            changes=ChangeLimit(
                allowed=(self._reference.max_changes or 0) * sum(job.size for job in self._jobs),
                is_forbidden=self._reference.is_fixed,
            ),
            jobs=tuple(self._beside_the_locks(job, locked_days[job.household]) for job in jobs),
            borders=borders_of(self.model.roads, [self.rows[index].pickup for index in self.free]),
            taken=tuple((locked.slot, self.duration_ms(locked)) for locked in self.locked),
        )

    def _beside_the_locks(self, job: Job, household_days: list[int]) -> Job:
        """Keep a job on its household's locked weekdays, and off the days when its truck is locked.

        What is given to another truck keeps its days, which the residents know.
        """
        frame, known = self._frame, sum({slot.days for slot in job.earlier})
        if household_days and not known:
            days = sum(set(household_days))
            in_step = tuple(
                pattern for pattern in job.patterns if are_in_step(frame, pattern, days)
            )
            job = job._replace(patterns=in_step or job.patterns)
        if job.vehicle is None:
            return job
        busy = -1
        for shift in range(len(frame.shifts)):
            own = (
                slot for slot, _ in self.locked if (slot[:2], slot.shift) == (job.vehicle, shift)
            )
            busy &= sum(slot.days for slot in own)
        if not (free := tuple(pattern for pattern in job.patterns if not pattern & busy)):
            return job._replace(vehicle=None)
        return job._replace(patterns=(known,) if known in free else free)

    def duration_ms(self, planned: FleetRound) -> int:
        """Return how long a round takes, without its pauses."""
        vehicle_type = planned.slot.vehicle_type
        vehicle, paths = self._frame.vehicle_types[vehicle_type], self.roads[vehicle_type].paths
        ways = (self._jobs[visit.job].ways[vehicle_type] for visit in _visits(planned.trips))
        standing_ms = sum(way.setup + way.duration for way in ways if way)
        vertices = [vehicle.start, *vertices_of(planned.trips), vehicle.end]
        driving_ms = int(paths.legs(vertices[:-1], vertices[1:])[1].sum())
        return driving_ms + standing_ms + vehicle.tips[0].duration * len(planned.trips)

    def _resume(self) -> list[FleetRound]:
        """Note the locked rounds, and where each job was before. Return the other rounds."""
        start, slots = [], defaultdict(list)
        for fraction, found in enumerate(self._found):
            resumer = Resumer(self.model, self.rows, fraction, found)
            for kept in sorted(found, key=self._reading_order):
                if (slot := self.calendar.slot(kept.round_key, fraction)) is None:
                    continue
                planned = self._resumed(resumer, kept, slot)
                if kept.round_key.name and (kept.is_locked or self._reference.is_kept):
                    keys = self.calendar.round_keys(slot, fraction)
                    self._names |= dict.fromkeys(keys, kept.round_key.name)
                if kept.is_locked:
                    self._lock(planned, kept.round_key)
                    continue
                start.append(planned)
                for visit in _visits(planned.trips) if self._reference.is_kept else ():
                    slots[visit.job].append(slot)
        for index, before in slots.items():
            job = self._jobs[index]._replace(earlier=tuple(before))
            self._jobs[index] = job if self._reference.max_changes is None else _on_its_days(job)
        return start

    def _reading_order(self, kept: FoundRound) -> tuple[bool, bool]:
        """Put locked rounds first, and then side loaders: only their passes tell the kerb."""
        return not kept.is_locked, not self._lifts_on_one_side(kept)

    def _lifts_on_one_side(self, kept: FoundRound) -> bool:
        return limits_of(
            self.model.project.settings.fleet, kept.round_key.truck
        ).truck_type.one_side

    def _resumed(self, resumer: Resumer, kept: FoundRound, slot: Slot) -> FleetRound:
        vehicle = self._frame.vehicle_types[slot.vehicle_type]
        roads = self.roads[slot.vehicle_type]
        if not (self._reference.is_routed or kept.is_locked):
            return self._in_one_trip(resumer.unrouted(kept, slot), slot)
        return resumer.round(kept, slot, roads, vehicle, self._lifts_on_one_side(kept))

    def _in_one_trip(self, jobs: list[int], slot: Slot) -> FleetRound:
        """Visit some jobs as the tour does. The search then gives the round its tippings."""
        ways = (self._jobs[job].ways[slot.vehicle_type] for job in jobs)
        vertices = (way.vertices[0] if way else NO_VERTEX for way in ways)
        return FleetRound(slot, (FleetTrip(tuple(map(Visit, jobs, vertices)), NO_VERTEX),))

    def _lock(self, planned: FleetRound, round_key: RoundKey) -> None:
        """Take a round's visits out of their jobs' patterns."""
        if NO_VERTEX in vertices_of(planned.trips):
            name = round_key.title_in(self.model.project.settings.fleet)
            raise RefusalError(Message("locked-round-impossible", round=name))
        self.locked += [planned] if planned.trips else []
        days = planned.slot.days
        for visit in _visits(planned.trips):
            job = self._jobs[visit.job]
            with_it = [pattern & ~days for pattern in job.patterns if pattern & days]
            left = with_it or [
                p & ~self.calendar.first_round_of(p, job.fraction) for p in job.patterns
            ]
            self._jobs[visit.job] = job._replace(patterns=tuple(dict.fromkeys(filter(None, left))))
        self._keep_loads_together(planned)

    def _keep_loads_together(self, locked: FleetRound) -> None:
        """Hold the other loads of a heavy site to the day on which one of them is locked."""
        pickups = (self.rows[visit.job].pickup for visit in _visits(locked.trips))
        split = [pickup for pickup in pickups if pickup.loads > 1]
        for index, (row, job) in enumerate(zip(self.rows, self._jobs, strict=True)):
            if row.pickup.loads > 1 and row.pickup in split:
                on_that_day = tuple(
                    pattern for pattern in job.patterns if pattern & locked.slot.days
                )
                self._jobs[index] = job._replace(patterns=on_that_day or job.patterns)


def _size(pickup: Pickup) -> int:
    return len(pickup.points) or len(pickup.requirements) or 1


def _with_overtime(problem: FleetProblem) -> FleetProblem:
    """Lift the limits on time. Else a round that must overrun would skip a tipping instead."""
    return replace(
        problem,
        vehicle_types=tuple(
            replace(vehicle, shift=max(vehicle.shift, _OVERTIME_MS))
            for vehicle in problem.vehicle_types
        ),
        shifts=tuple(max(limit, _OVERTIME_MS) for limit in problem.shifts),
    )


def _on_its_days(job: Job) -> Job:
    """Hold a job to the days that it had, if it may still have those."""
    known = reduce(or_, (slot.days for slot in job.earlier), 0)
    return job._replace(patterns=(known,)) if known in job.patterns else job


def vertices_of(trips: Iterable[FleetTrip]) -> list[int]:
    """List those of the visits and the tips, in their order."""
    return [
        vertex for visits, tip in trips for vertex in (*(visit.vertex for visit in visits), tip)
    ]


def _visits(trips: Iterable[FleetTrip]) -> Iterator[Visit]:
    return (visit for trip in trips for visit in trip.visits)


def _is_displaced(job: Job) -> bool:
    return any(
        job.vehicle not in (None, slot[:2])
        or not any(pattern & slot.days for pattern in job.patterns)
        for slot in job.earlier
    )


def _renumbered(rounds: Iterable[FleetRound], numbers: dict[int, int]) -> list[FleetRound]:
    """Give the jobs other numbers. Leave out those that have none, and what is then empty."""
    renumbered = []
    for slot, trips in rounds:
        kept = (
            FleetTrip(tuple(Visit(numbers[job], at) for job, at in visits if job in numbers), tip)
            for visits, tip in trips
        )
        renumbered.append(FleetRound(slot, tuple(trip for trip in kept if trip.visits)))
    return [planned for planned in renumbered if planned.trips]


def _arcs_of(rows: list[JobRow], tour: ArcRound | None) -> Iterator[set[int]]:
    """Yield for each row some arcs, among which is the one by which the tour does it."""
    arrivals = {placed.stop.node: placed.arcs_before - 1 for placed in tour.stops} if tour else {}
    passed = set(tour.arcs[list(tour.passes)].tolist()) if tour else set()
    for pickup, _ in rows:
        step = arrivals.get(pickup.node, -1)
        yield (
            {tour.arcs.item(step)} if tour and step >= 0 else passed if pickup.is_a_pass else set()
        )


def _facing(row: JobRow, roads: Sequence[TypeRoads], arcs: set[int]) -> Job:
    """Put first the job's vertices that are reached by any of some arcs."""

    def preferring(vertices: tuple[int, ...], own: TypeRoads) -> tuple[int, ...]:
        return tuple(sorted(vertices, key=lambda vertex: own.graph.arc.item(vertex) not in arcs))

    ways = zip(roads, row.job.ways, strict=True)
    return row.job._replace(
        ways=tuple(
            way and way._replace(vertices=preferring(way.vertices, own)) for own, way in ways
        )
    )


def _in_driving_order(
    model: DrivingModel, pickups: list[Pickup], tour: ArcRound | None, found: list[FoundRound]
) -> list[Pickup]:
    """Sort pickups by when the tour does them; or, with no tour, the earlier rounds.

    The search measures the legs between jobs that follow one another, so those must lie close.
    Ties go by names, so that no row's place counts.
    """
    at_stops: dict[int, float] = {}
    on_arcs: dict[int, float] = {}
    if tour:
        at_stops = {placed.stop.node: placed.arcs_before for placed in tour.stops}
        on_arcs = {arc: index + 0.5 for index, kerb in tour.passes.items() for arc in kerb.arcs}
    else:
        for index, activity in enumerate(
            activity for kept in found for activity in kept.activities
        ):
            if activity.kind == "stop":
                at_stops.setdefault(activity.node, index)
            for arc in activity.arcs if activity.kind == "pass" else ():
                on_arcs.setdefault(arc, index)
                on_arcs.setdefault(reverse(arc), index)
    names = [fraction.name for fraction in fractions_of(model.project)]
    ids = model.project.points.id

    def order(pickup: Pickup) -> tuple[float, tuple[int, int], str, str]:
        moment = (
            on_arcs.get(pickup.requirements[0].arcs[0], 0)
            if pickup.is_a_pass
            else at_stops.get(pickup.node, 0)
        )
        first_id = min((ids[row] for row in pickup.points), default="")
        return moment, pickup.place, names[pickup.fraction], first_id

    return sorted(pickups, key=order)
