"""Builds a round job by job, and keeps it within every limit at each step."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from routeapp.fleet.problem import FleetProblem, Job, Leg, Load, Slot, Way
from routeapp.fleet.state.rounds import NO_TIP, MeasuredRound, measure
from routeapp.fleet.state.streams import Stream
from routeapp.fleet.state.timing import Elapsed, Timing

_NOT_A_JOB = -1


class Partial(NamedTuple):
    """A round up to one of its visits. It never changes, so trying a job costs nothing."""

    previous: "Partial | None"
    job: int
    option: int
    tip_before: int
    """The one that the truck went to since the visit before, or `NO_TIP`."""
    vertex: int
    pass_key: int
    is_set_up: bool
    elapsed: Elapsed
    load: Load
    round_load: Load

    def visits(self) -> "list[Partial]":
        """List the round's visits in their order."""
        visits, visit = [], self
        while visit.previous:
            visits.append(visit)
            visit = visit.previous
        return visits[::-1]


class RoundBuilder:
    """For the rounds of one fraction in one kind of slot."""

    def __init__(
        self,
        problem: FleetProblem,
        slot: Slot,
        fraction: int,
        leg: Callable[[int, int], Leg] | None = None,
    ) -> None:
        """Prepare to build a slot's round. `leg` may be a quicker stand-in for its distances."""
        self.slot, self._vehicle = slot, problem.vehicle_types[slot.vehicle_type]
        self._tips, self._leg = self._vehicle.tips_for(fraction), leg or self._vehicle.distances.leg
        self._timing = Timing(problem.period_of(slot), problem.time_limit(slot), problem.rest)
        self.empty = Partial(
            previous=None,
            job=_NOT_A_JOB,
            option=0,
            tip_before=NO_TIP,
            vertex=self._vehicle.start,
            pass_key=0,
            is_set_up=False,
            elapsed=Elapsed(),
            load=(0, 0),
            round_load=(0, 0),
        )

    @classmethod
    def of(cls, stream: Stream, slot: Slot) -> "RoundBuilder":
        return cls(stream.problem, slot, stream.fraction, stream.ways[slot.vehicle_type].legs.one)

    def extended(self, partial: Partial, index: int, job: Job, option: int = 0) -> Partial | None:
        """Add a job, at `option` if it can. Return None if the truck would then break a limit."""
        way, vehicle = job.ways[self.slot.vehicle_type], self._vehicle
        if not (way and _fits(job.load, vehicle.capacity)):
            return None
        if not _fits(_added(partial.round_load, job.load), vehicle.daily_limit):
            return None
        for step in range(len(way.vertices)):
            for longer in self._arrivals(
                partial, index, job, way, (option + step) % len(way.vertices)
            ):
                if any(self._gets_home(longer, tip) for tip in range(len(self._tips))):
                    return longer
        return None

    def finished(self, stream: Stream, partial: Partial) -> MeasuredRound:
        """Send the truck home, by way of the cheapest tip that keeps it in time."""
        visits, tips = partial.visits(), self._tips_between(partial.vertex, self._vehicle.end)
        last_tip = next(tip for tip in tips if self._gets_home(partial, tip))
        return measure(
            stream,
            self.slot,
            jobs=np.array([visit.job for visit in visits]),
            options=np.array([visit.option for visit in visits]),
            tips=np.array([*(visit.tip_before for visit in visits[1:]), last_tip]),
        )

    def _arrivals(
        self, partial: Partial, index: int, job: Job, way: Way, option: int
    ) -> Iterator[Partial]:
        """Yield the direct way to the job; or, if its load does not fit, one by each tip."""
        vertex, load = way.vertices[option], _added(partial.load, job.load)
        is_full = not _fits(load, self._vehicle.capacity)
        for tip in self._tips_between(partial.vertex, vertex) if is_full else [NO_TIP]:
            elapsed, source, stay = partial.elapsed, partial.vertex, way.setup + way.duration
            if is_full:
                elapsed, source = self._after_tipping(partial, tip), self._tips[tip].vertex
            leg = self._leg(source, vertex)
            if source == vertex and partial.previous and not is_full:
                if job.passing and job.pass_key != partial.pass_key:
                    leg = self._vehicle.distances.loop(vertex)
                elif partial.is_set_up:
                    stay = way.duration
            if leg.exists:
                yield Partial(
                    previous=partial,
                    job=index,
                    option=option,
                    tip_before=tip,
                    vertex=vertex,
                    pass_key=job.pass_key,
                    is_set_up=way.setup > 0,
                    elapsed=self._timing.advance(elapsed, leg.duration, stay, job.windows),
                    load=job.load if is_full else load,
                    round_load=_added(partial.round_load, job.load),
                )

    def _tips_between(self, source: int, target: int) -> list[int]:
        """List those that can be driven to and from, the cheapest first."""
        legs = [
            (self._leg(source, tip.vertex), self._leg(tip.vertex, target)) for tip in self._tips
        ]
        usable = (tip for tip, (there, on) in enumerate(legs) if there.exists and on.exists)
        return sorted(usable, key=lambda tip: legs[tip][0].cost + legs[tip][1].cost)

    def _after_tipping(self, partial: Partial, index: int) -> Elapsed:
        tip = self._tips[index]
        drive = self._leg(partial.vertex, tip.vertex).duration
        return self._timing.advance(partial.elapsed, drive, tip.duration, tip.windows)

    def _gets_home(self, partial: Partial, tip: int) -> bool:
        vertex = self._tips[tip].vertex
        home = self._leg(vertex, self._vehicle.end)
        if not (home.exists and self._leg(partial.vertex, vertex).exists):
            return False
        at_home = self._timing.advance(self._after_tipping(partial, tip), home.duration, stay=0)
        return not self._timing.return_time(at_home).lateness


def _added(load: Load, more: Load) -> Load:
    return load[0] + more[0], load[1] + more[1]


def _fits(load: Load, limit: Load) -> bool:
    return load[0] <= limit[0] and load[1] <= limit[1]
