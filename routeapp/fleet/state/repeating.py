"""Finds which rounds can be planned once and repeated, and so divides the jobs into streams.

Each fraction is at least one stream. Jobs that are collected on the same days form one of their
own if they lie together and fill some rounds: the truck that has them on Monday then has the
same round on Wednesday and on Friday, and the search has a third of the work.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from routeapp.arrays import Ints
from routeapp.fleet.problem import NO_HOUSEHOLD, FleetProblem, FleetRound, Job, bits_of
from routeapp.fleet.state.neighbours import Matrix, border_matrix
from routeapp.fleet.state.streams import Stream, grouped, numbered

_LEAST_SHIFTS = 1.5
"""Of standing time alone. A stream's last round is half empty on average."""
_MOST_MINGLED = 0.2
"""The share of a stream's borders that it may have with jobs that could share its rounds."""


def streams_of(
    problem: FleetProblem, start: Sequence[FleetRound], is_thrifty: bool
) -> list[Stream]:
    """Divide the jobs so that no round of `start` has two streams.

    If it `is_thrifty`, each fraction is one stream, and a household's fractions are not linked.
    That can save trucks.
    """
    jobs, borders = problem.jobs, border_matrix(problem.borders, len(problem.jobs))
    _, stream = numbered(job.fraction for job in jobs)
    if not is_thrifty:
        for members in _repeating_groups(problem, borders):
            stream[members] = stream.max() + 1
    for planned in start:
        together = np.unique(stream[_jobs_in(planned)])
        stream[np.isin(stream, together)] = together[0]
    households = _households(jobs, is_thrifty)
    streams = []
    for _, members in sorted(grouped(stream.tolist()).items()):
        ids = np.array(members)
        own = [planned for planned in start if stream[_jobs_in(planned)[0]] == stream[ids[0]]]
        days = _groups_of_days(problem, [jobs[index] for index in members], own)
        streams.append(Stream(problem, ids, days, borders[ids][:, ids], households[ids]))
    return streams


def _jobs_in(planned: FleetRound) -> list[int]:
    return [visit.job for trip in planned.trips for visit in trip.visits]


def _repeating_groups(problem: FleetProblem, borders: Matrix) -> Iterator[list[int]]:
    """Yield the sets of jobs that are better planned apart from the rest of their fraction."""
    jobs = problem.jobs
    shift = min(max(vehicle.shift for vehicle in problem.vehicle_types), max(problem.shifts))
    days = np.bitwise_or.reduceat(
        np.array([pattern for job in jobs for pattern in job.patterns]),
        np.cumsum([0, *(len(job.patterns) for job in jobs[:-1])]),
    )
    for members in grouped((job.fraction, job.patterns) for job in jobs).values():
        work = sum(min(way.duration for way in jobs[member].ways if way) for member in members)
        weights = borders[members].sum(axis=0) * (days & days[members[0]] > 0)
        mingled = weights.sum() - weights[members].sum()
        is_apart = work >= _LEAST_SHIFTS * shift and mingled < _MOST_MINGLED * weights.sum()
        if is_apart or problem.changes.is_forbidden:
            yield members


def _households(jobs: Sequence[Job], by_fraction: bool) -> Ints:
    """Number the households that have several jobs. The other jobs get `NO_HOUSEHOLD`."""
    keys = [(job.household, job.fraction if by_fraction else 0) for job in jobs]
    sizes = Counter(keys)
    is_shared = [key[0] != NO_HOUSEHOLD and sizes[key] > 1 for key in keys]
    return np.where(is_shared, numbered(keys)[1], NO_HOUSEHOLD)


def _groups_of_days(problem: FleetProblem, jobs: list[Job], start: list[FleetRound]) -> list[int]:
    """Group the days that no pattern, window or earlier round tells apart."""
    patterns = sorted({pattern for job in jobs for pattern in job.patterns})
    tips = [tip for vehicle in problem.vehicle_types for tip in vehicle.tips_for(jobs[0].fraction)]
    period_sets = {window.periods for job in jobs for window in job.windows}
    period_sets |= {window.periods for tip in tips for window in tip.windows}
    period_sets |= {job.periods for job in jobs}
    earlier = defaultdict(set)
    for planned in start:
        content = planned.slot._replace(days=0), frozenset(_jobs_in(planned))
        for day in bits_of(planned.slot.days):
            earlier[day].add(content)

    def signature(day: int) -> Hashable:
        periods = [problem.period(day, shift) for shift in range(len(problem.shifts))]
        return (
            tuple(days >> day & 1 for days in patterns),
            tuple(mask >> period & 1 for mask in period_sets for period in periods),
            frozenset(earlier[day]),
        )

    def visits(pattern: int) -> int:
        return sum(bool(days & pattern) for days in groups)

    signatures = [signature(day) for day in range(problem.day_count)]
    groups = _masks(signatures)
    # The annealer needs a job to be in as many rounds, whichever of its patterns it gets.
    if any(len(set(map(visits, choice))) > 1 for choice in {job.patterns for job in jobs}):
        lengths = (weeks * problem.weekdays for weeks in range(1, problem.weeks + 1))
        cycle = next(n for n in lengths if signatures[n:] + signatures[:n] == signatures)
        groups = _masks([day % cycle for day in range(problem.day_count)])
    return [days for days in groups if any(days & pattern for pattern in patterns)]


def _masks(keys: Sequence[Hashable]) -> list[int]:
    """Return a set of days for each distinct key."""
    return [sum(1 << day for day in days) for days in grouped(keys).values()]
