"""Estimates how long a stream's jobs take, and how much of that fits into a round."""

from collections.abc import Sequence

import numpy as np

from routeapp.arrays import Floats, Ints, sums
from routeapp.fleet.problem import UNLIMITED
from routeapp.fleet.state.rounds import MeasuredRound
from routeapp.fleet.state.streams import Stream, StreamWays

_SAMPLES = 32
_LONG_LEG = 0.98
"""A leg beyond this quantile is a jump of the order, which a round need not make."""
_LEAST_ROOM = 0.05
"""Of a shift: what is left for work however long the ways to and from it are."""


class Workload:
    def __init__(self, stream: Stream) -> None:
        self._stream = stream
        self.times: Floats = _times_in_order(stream)
        """For a visit to each job, with the drive from a neighbour."""
        self._overheads = [_overheads(ways) for ways in stream.ways]
        self.fill = 1.0
        """The factor by which a round is taken to hold more than its `room` would."""

    def room(self, vehicle_type: int, jobs: Ints) -> float:
        """Return the sum of `times` that a round holds, of work like these jobs."""
        problem, vehicle = self._stream.problem, self._stream.ways[vehicle_type].vehicle
        shift = min(vehicle.shift, max(problem.shifts))
        rest = problem.rest.duration if problem.rest and problem.rest.latest < shift else 0
        free = max(shift - self._overheads[vehicle_type][0] - rest, _LEAST_ROOM * shift)
        by_load = float(np.divide(vehicle.daily_limit, self._load_rates(jobs)).min())
        everything = 2 * float(self.times @ self._stream.visits)
        return self.fill * max(
            min(free / self._slowness(vehicle_type, jobs), by_load, everything), 1
        )

    def learn(self, rounds: Sequence[MeasuredRound]) -> None:
        """Scale the times in each of the stream's rounds to what it really takes."""
        learnt = np.zeros(len(self.times))
        for planned in rounds:
            vehicle_type, jobs = planned.slot.vehicle_type, planned.jobs
            net = max(
                planned.busy - self._overheads[vehicle_type][0], _LEAST_ROOM * planned.busy, 1
            )
            net /= self._slowness(vehicle_type, jobs)
            learnt += sums(jobs, self.times[jobs] * net / self.times[jobs].sum(), len(learnt))
        self.times = learnt / self._stream.visits

    def _load_rates(self, jobs: Ints) -> Floats:
        """Return the loads for each unit of time."""
        return np.asarray((self._stream.loads[jobs].sum(axis=0) + 1e-9) / self.times[jobs].sum())

    def _slowness(self, vehicle_type: int, jobs: Ints) -> float:
        """Return the factor by which the trips to tips lengthen the work."""
        capacity = np.maximum(self._stream.ways[vehicle_type].vehicle.capacity, 1)
        trips = (self._load_rates(jobs) / capacity).max()
        return float(1 + trips * self._overheads[vehicle_type][1])


def _times_in_order(stream: Stream) -> Floats:
    """Reach each job from the last one that the same types of truck can do."""
    times = np.zeros(stream.count)
    for types in {eligibility.vehicle_types for eligibility in stream.eligibilities}:
        is_alike = np.array(
            [eligibility.vehicle_types == types for eligibility in stream.eligibilities]
        )
        jobs, ways = np.flatnonzero(is_alike[stream.eligibility]), stream.ways[types[0]]
        vertices = ways.vertices_at(jobs, np.zeros_like(jobs))
        previous = np.append(vertices[0], vertices[:-1])
        drives = ways.legs.between(previous, vertices)[1]
        drives[drives >= UNLIMITED] = 0
        drives = np.minimum(drives, np.quantile(drives, _LONG_LEG, method="higher"))
        setups = ways.setups_in_order(jobs, previous == vertices)
        times[jobs] = drives + setups + ways.durations[jobs]
    return times + 1e-3 * (float(times.mean()) + 1)


def _overheads(ways: StreamWays) -> tuple[float, float]:
    """Return what a round takes besides its work and its loads, and what each full load takes."""
    if not len(ways.vertices):
        return 0, 0
    samples = ways.vertices[np.linspace(0, len(ways.vertices) - 1, _SAMPLES).astype(int)]

    def drives(sources: Ints | int, targets: Ints | int) -> Ints:
        return np.asarray(ways.legs.between(*np.broadcast_arrays(sources, targets, samples)[:2])[1])

    to_tips = np.array([drives(samples, tip.vertex) + tip.duration for tip in ways.tips])
    home = (to_tips + [drives(tip.vertex, ways.vehicle.end) for tip in ways.tips]).min(axis=0)
    back = (to_tips + [drives(tip.vertex, samples) for tip in ways.tips]).min(axis=0)
    out_and_home = drives(ways.vehicle.start, samples) + home
    if not (exists := out_and_home < UNLIMITED).any():
        return 0, 0
    trip = float(np.where(back < UNLIMITED, back, home)[exists].mean())
    # The last load is half a load on average, and its way to the tip is part of the way home.
    return max(float(out_and_home[exists].mean()) - trip / 2, 0), trip
