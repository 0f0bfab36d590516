"""Which round comes to each street and point, and when. Built once for each route, on a worker."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.project.calendar.clock import has_a_clock
from routeapp.route.reports.round_words import RoundTimes, round_times
from routeapp.route.route import Route
from routeapp.route.timetable import Timetable, timetable


class Visits(NamedTuple):
    """One entry for each street or point, and each round that collects there."""

    job: Ints
    """The index of the street or the point."""
    round: Ints
    """An index in the route's `shifts`."""
    time_s: Floats
    """When it first collects there, from the midnight of its working day."""

    @classmethod
    def of(cls, by_round: list[tuple[Ints, Floats]]) -> "Visits":
        """Keep each round's first visit to each street or point, from their indices and times."""
        jobs, times_s = [], []
        for job, time_s in by_round:
            in_order = np.argsort(time_s)
            first = in_order[np.unique(job[in_order], return_index=True)[1]]
            jobs.append(job[first])
            times_s.append(time_s[first])
        rounds = np.repeat(np.arange(len(jobs)), [len(own) for own in jobs])
        return cls(np.concatenate(jobs), rounds, np.concatenate(times_s))

    def to(self, jobs: Ints) -> "Visits":
        """Return the visits to some of the streets or points."""
        own = np.isin(self.job, jobs)
        return Visits(self.job[own], self.round[own], self.time_s[own])

    def least(self, of_round: list[int], count: int) -> Floats:
        """Return the least figure of the rounds that visit each street or point, or NaN.

        `of_round` has each round's figure, and `count` is the number of streets or points.
        """
        least = np.full(count, np.nan)
        np.fmin.at(least, self.job, np.array(of_round)[self.round])
        return least


@dataclass(frozen=True, eq=False)
class VisitIndex:
    route: Route
    has_a_clock: bool
    timetables: tuple[Timetable, ...]
    times: tuple[RoundTimes | None, ...]
    """Each round's start, end and break; None without a clock."""
    streets: Visits
    points: Visits

    @classmethod
    def of(cls, route: Route) -> "VisitIndex":
        timetables = tuple(map(timetable, route.by_truck))
        rounds = list(zip(route.by_truck, timetables, strict=True))
        return cls(
            route=route,
            has_a_clock=has_a_clock(route.project),
            timetables=timetables,
            times=tuple(map(round_times, route.by_truck)),
            streets=Visits.of([_streets(round_route, times) for round_route, times in rounds]),
            points=Visits.of(
                [
                    (_points(round_route), round_route.start_s + times.lift_s)
                    for round_route, times in rounds
                ]
            ),
        )

    def time_s(self, index: int, driven_m: float) -> float:
        """Return when one round has come so far, from the midnight of its working day."""
        round_route, times = self.route.by_truck[index], self.timetables[index]
        if not len(times.step_s):
            return round_route.start_s
        ends_m = round_route.track.distance_m[round_route.track.step_starts]
        step = int(np.clip(np.searchsorted(ends_m, driven_m, "right"), 1, len(ends_m) - 1)) - 1
        span_s = times.step_s[step], times.step_end_s[step]
        return round_route.start_s + float(np.interp(driven_m, ends_m[step : step + 2], span_s))


def _points(round_route: Route) -> Ints:
    return np.array([lift.point for lift in round_route.lifts], np.int64)


def _streets(round_route: Route, times: Timetable) -> tuple[Ints, Floats]:
    """Return the streets at which one round collects, and when.

    A street counts for its own waste, and for the points that are lifted in it.
    """
    passes = np.array([step.kerbside for step in round_route.steps], bool)
    served = [
        (*stop.streets, stop.position.street) if stop.lifts else stop.streets
        for stop in round_route.stops
    ]
    at_stops = np.array([street for streets in served for street in streets], np.int64)
    stops_s = np.repeat(times.stop_s, np.array([len(streets) for streets in served], np.int64))
    elapsed_s = np.append(times.step_s[passes], stops_s)
    return np.append(round_route.moves.street[passes], at_stops), round_route.start_s + elapsed_s
