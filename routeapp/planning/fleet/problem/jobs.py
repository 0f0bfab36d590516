"""Turns pickups into the search's jobs, and finds those that no truck could do even alone."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from routeapp.demand.fractions import fractions_of
from routeapp.driving import truck_model
from routeapp.driving.model import DrivingModel
from routeapp.fleet.construction.building import RoundBuilder
from routeapp.fleet.problem import (
    ALL,
    ANY_TRUCK,
    UNLIMITED,
    FleetProblem,
    Job,
    Load,
    Slot,
    VehicleType,
    Way,
    bits_of,
)
from routeapp.planning.fleet.problem.calendar import Calendar
from routeapp.planning.fleet.problem.pickups import Pickup, PickupMaker
from routeapp.planning.fleet.problem.roads import AccessHours, TypeRoads
from routeapp.planning.fleet.problem.vehicles import is_taken_at
from routeapp.planning.fleet.refusing.obstacles import MOST_LOADS, Cause, UnplannablePickup
from routeapp.project.calendar.hours import ALWAYS, Hours
from routeapp.project.truck_types import type_limits
from routeapp.route.pricing.opening_hours import tip_hours

_OWN_KEY = -1
"""The `pass_key` of a stop with which no pass may be merged."""


class JobRow(NamedTuple):
    """One of the table of jobs: what it is on the map, and what it is to the search."""

    pickup: Pickup
    job: Job


class _Hours(NamedTuple):
    """When a job's work may be done, and how much of that time it needs around its start."""

    hours: Hours
    before_ms: int
    work_ms: int
    way_out_ms: int


def _rounded_up(amount: float) -> int:
    """Return thousandths, so that a plan in whole numbers also fits on the road."""
    return math.ceil(1000 * amount - 1e-6)


class JobMaker:
    def __init__(
        self,
        model: DrivingModel,
        roads: Sequence[TypeRoads],
        calendar: Calendar,
        frame: FleetProblem,
        makers: Sequence[PickupMaker],
    ) -> None:
        """Prepare to make jobs. `frame` is the problem without them; `makers` go by fraction."""
        self._model, self._roads, self._calendar = model, roads, calendar
        self._frame, self._makers = frame, makers
        self._types = [limits.truck_type for limits in type_limits(model.project.settings.fleet)]
        self._takes = [
            [
                bool(vehicle.tips_for(index)) and truck_type.takes(fraction.name)
                for truck_type, vehicle in zip(self._types, frame.vehicle_types, strict=True)
            ]
            for index, fraction in enumerate(fractions_of(model.project))
        ]
        self._builder = cache(lambda slot, fraction: RoundBuilder(frame, slot, fraction))
        self._tips_have_hours = any(
            tip.windows for vehicle in frame.vehicle_types for tip in vehicle.tips
        )
        self.obstacles: list[UnplannablePickup] = []
        self.lifted_offside: list[Pickup] = []
        """Those that only trucks that lift on one side can do, and not from that side."""
        self.stepped_in: list[Pickup] = []
        """Those that the truck that they were given to cannot do."""

    def rows(self, pickups: Iterable[Pickup]) -> list[JobRow]:
        """Make a job of each. One that is too much for a truck gives several."""
        rows = [row for pickup in pickups for row in self._manageable(pickup)]
        return [row._replace(job=self._given(row)) for row in self._with_pass_keys(rows)]

    def _manageable(self, pickup: Pickup) -> Iterator[JobRow]:
        maker = self._makers[pickup.fraction]
        load = _rounded_up(pickup.load_kg), _rounded_up(maker.volume_l(pickup))
        patterns = self._calendar.patterns(pickup.schedule)
        job = Job(self._ways(pickup), load, patterns, pickup.fraction, passing=pickup.is_a_pass)
        vehicles = zip(self._frame.vehicle_types, job.ways, strict=True)
        loads = min((_loads(load, vehicle) for vehicle, way in vehicles if way), default=None)
        vehicle = self._calendar.vehicle(pickup.schedule.truck or 1)
        if loads is None:
            self.obstacles.append(UnplannablePickup(pickup, self._why_no_way(pickup.fraction)))
        elif not patterns:
            self.obstacles.append(UnplannablePickup(pickup, Cause.DAYS))
        elif vehicle[1] >= self._frame.vehicle_types[vehicle[0]].count:
            self.obstacles.append(UnplannablePickup(pickup, Cause.NO_SUCH_TRUCK))
        elif loads <= 1 and (able := self._narrowed(job, self._hours(pickup, job))):
            yield JobRow(pickup, able)
        elif parts := maker.parts(pickup):
            yield from (row for part in parts for row in self._manageable(part))
        elif loads > MOST_LOADS:
            self.obstacles.append(UnplannablePickup(pickup, Cause.TOO_MUCH, size=loads))
        elif loads > 1:
            yield from loads * list(self._manageable(pickup._replace(loads=loads * pickup.loads)))
        else:
            self.obstacles.append(self._lack_of_time(pickup, job))

    def _why_no_way(self, fraction: int) -> Cause:
        model, name = self._model, fractions_of(self._model.project)[fraction].name
        tips = [place for place in model.tipping_places if is_taken_at(model, place, name)]
        if not any(truck_type.takes(name) for truck_type in self._types):
            return Cause.NO_TYPE
        if not tips:
            return Cause.NO_TIP
        if any(self._takes[fraction]):
            return Cause.OUT_OF_REACH
        are_closed = all(
            self._calendar.windows(tip_hours(model, at, name), 0, 0) is None for at in tips
        )
        return Cause.NO_TIP_OPEN if are_closed else Cause.NO_WAY_TO_A_TIP

    def _ways(self, pickup: Pickup) -> tuple[Way | None, ...]:
        """Let a truck that lifts on one side pass on the wrong one only if no other can help."""
        types = range(len(self._types))
        ways = [self._way(index, pickup, self._types[index].one_side) for index in types]
        if not any(ways) and any(ways := [self._way(index, pickup, False) for index in types]):
            self.lifted_offside.append(pickup)
        return tuple(ways)

    def _way(self, index: int, pickup: Pickup, on_the_kerb_side: bool) -> Way | None:
        if not self._takes[pickup.fraction][index]:
            return None
        roads, truck = self._roads[index], self._model.project.settings.truck
        points, rows = self._model.layout.points, list(pickup.points)
        points_s = points.service_s[rows] / pickup.loads if points and rows else ()
        if not pickup.is_a_pass:
            streets = sum(not requirement.points for requirement in pickup.requirements)
            stop_s = truck_model.stop_duration_s(truck, streets, pickup.pinned, points_s)
            vertices = roads.at_node(pickup.node)
            return Way(tuple(vertices), _rounded_up(stop_s)) if vertices else None
        requirement = pickup.requirements[0]
        if not (
            vertices := roads.on_arcs(pickup.kerb_arcs if on_the_kerb_side else requirement.arcs)
        ):
            return None
        slower_ms = _rounded_up(roads.model.roads.kerbside.duration_s.item(requirement.arcs[0]))
        if points and rows:
            lifting_s = sum(points_s) + points.halts[rows].sum() * truck.halt_s
            return Way(tuple(vertices), slower_ms + _rounded_up(lifting_s))
        if len(pickup.kerb_arcs) == 1 and len(requirement.arcs) == 2:
            # One pass that takes both sides is slowed down only once.
            return Way(tuple(vertices), duration=0, setup=slower_ms)
        return Way(tuple(vertices), slower_ms)

    def _hours(self, pickup: Pickup, job: Job) -> _Hours:
        """Combine its own with those of the streets that lead to it. All of a pass lies within."""
        access, entry_ms, work_ms = AccessHours(), 0, 0
        ways = [(roads, way) for roads, way in zip(self._roads, job.ways, strict=True) if way]
        for roads, way in ways:
            access = access.intersection(roads.access(way.vertices))
        hours = pickup.schedule.hours.intersection(access.hours)
        for roads, way in ways if hours != ALWAYS else ():
            if pickup.is_a_pass:
                entry_ms = max(entry_ms, *map(roads.longest_entry_ms.item, way.vertices))
            if pickup.is_a_pass or access.hours != ALWAYS:
                work_ms = max(work_ms, way.setup + way.duration)
        return _Hours(hours, max(entry_ms, access.way_in_ms), work_ms, access.way_out_ms)

    def _narrowed(self, job: Job, hours: _Hours) -> Job | None:
        """Give a job its windows, and keep the types, shifts and days on which it can be done."""
        frame = self._frame
        if hours.hours != ALWAYS:
            after_ms = hours.work_ms + hours.way_out_ms
            if (windows := self._calendar.windows(hours.hours, hours.before_ms, after_ms)) is None:
                return None
            job = job._replace(windows=windows)
        of_types = [self._periods(job, index) if way else 0 for index, way in enumerate(job.ways)]
        periods, every_period = 0, (1 << frame.weekdays * len(frame.shifts)) - 1
        for mask in of_types:
            periods |= mask
        ways = tuple(way if mask else None for way, mask in zip(job.ways, of_types, strict=True))
        if periods == every_period:
            return job._replace(ways=ways, periods=ALL)

        def has_a_shift(day: int) -> bool:
            return any(
                periods >> frame.period(day, shift) & 1 for shift in range(len(frame.shifts))
            )

        patterns = tuple(
            pattern for pattern in job.patterns if all(map(has_a_shift, bits_of(pattern)))
        )
        return job._replace(ways=ways, patterns=patterns, periods=periods) if patterns else None

    def _periods(self, job: Job, vehicle_type: int) -> int:
        """Return those in which a truck of one type could do a job alone."""
        frame, periods = self._frame, 0
        days_differ = bool(job.windows) or self._tips_have_hours
        for shift in range(len(frame.shifts)):
            for day in range(frame.weekdays):
                if days_differ or day == 0:
                    slot = Slot(vehicle_type, ANY_TRUCK, 1 << day, shift)
                    builder = self._builder(slot, job.fraction)
                    is_possible = builder.extended(builder.empty, 0, job) is not None
                periods |= is_possible << frame.period(day, shift)
        return periods

    def _lack_of_time(self, pickup: Pickup, job: Job) -> UnplannablePickup:
        """Say why a job that a truck can get to, and hold, cannot be done within a shift."""
        there_ms, alone_ms = UNLIMITED, UNLIMITED
        for vehicle, way in zip(self._frame.vehicle_types, job.ways, strict=True):
            if way and _loads(job.load, vehicle) <= 1:
                there_ms = min(
                    there_ms,
                    *(vehicle.distances.leg(vehicle.start, v).duration for v in way.vertices),
                )
                alone_ms = min(alone_ms, _time_alone(vehicle, way, job.fraction))
        if alone_ms >= UNLIMITED:
            return UnplannablePickup(pickup, Cause.NO_WAY_TO_A_TIP)
        hours = self._hours(pickup, job)
        if self._narrowed(job, hours._replace(hours=ALWAYS)):
            longest_s = max((to_s - from_s for from_s, to_s in hours.hours.periods), default=0)
            if 0 < 1000 * longest_s < hours.work_ms + hours.before_ms:
                return UnplannablePickup(
                    pickup, Cause.SHORT_HOURS, hours.work_ms / 1000, hours.hours
                )
            return UnplannablePickup(pickup, Cause.CLOSED, there_ms / 1000, hours.hours)
        tips_always_open = tuple(
            replace(vehicle, tips=tuple(tip._replace(windows=()) for tip in vehicle.tips))
            for vehicle in self._frame.vehicle_types
        )
        frame = replace(self._frame, vehicle_types=tips_always_open)
        builders = (
            RoundBuilder(frame, Slot(index, shift=shift), job.fraction)
            for index in range(len(job.ways))
            for shift in range(len(frame.shifts))
        )
        fits_a_shift = any(builder.extended(builder.empty, 0, job) for builder in builders)
        return UnplannablePickup(
            pickup, Cause.TIP_CLOSED if fits_a_shift else Cause.TOO_FAR, alone_ms / 1000
        )

    def _with_pass_keys(self, rows: list[JobRow]) -> list[JobRow]:
        """Let the jobs along one kerb that have the same hours share a pass, if all fit into them.

        They then get the same windows, which leave time for all. Else each has a pass of its own.
        """
        alike = defaultdict(list)
        for index, (pickup, job) in enumerate(rows):
            if job.passing and job.windows:
                hours = self._hours(pickup, job)
                alike[pickup.fraction, pickup.place, hours.hours].append((index, hours))
        jobs, keys = [row.job for row in rows], dict[Hashable, int]()
        for kerb, members in alike.items():
            work_ms = sum(hours.work_ms for _, hours in members)
            shared = [
                self._narrowed(jobs[n], hours._replace(work_ms=work_ms)) for n, hours in members
            ]
            for (index, _), sharing in zip(members, shared, strict=True):
                own, name = (sharing, kerb) if sharing and all(shared) else (jobs[index], index)
                jobs[index] = own._replace(pass_key=keys.setdefault(name, len(keys) + 1))
        for index, job in enumerate(jobs):
            if not job.passing and (keys or job.windows):
                jobs[index] = job._replace(pass_key=_OWN_KEY)
        return [row._replace(job=job) for row, job in zip(rows, jobs, strict=True)]

    def _given(self, row: JobRow) -> Job:
        """Tie a job to the truck that it is given to, unless that one cannot do it."""
        if (truck := row.pickup.schedule.truck) is None:
            return row.job
        vehicle = self._calendar.vehicle(truck)
        if row.job.ways[vehicle[0]] is None:
            self.stepped_in.append(row.pickup)
            return row.job
        return row.job._replace(vehicle=vehicle)


def _loads(load: Load, vehicle: VehicleType) -> int:
    """Return how many trips a load fills."""
    return max(
        -(-amount // max(most, 1)) for amount, most in zip(load, vehicle.capacity, strict=True)
    )


def _time_alone(vehicle: VehicleType, way: Way, fraction: int) -> int:
    """Return the least time that a truck is out for one job, without waiting or resting."""
    leg = vehicle.distances.leg
    return (way.setup + way.duration) + min(
        leg(vehicle.start, vertex).duration
        + leg(vertex, tip.vertex).duration
        + tip.duration
        + leg(tip.vertex, vehicle.end).duration
        for vertex in way.vertices
        for tip in vehicle.tips_for(fraction)
    )
