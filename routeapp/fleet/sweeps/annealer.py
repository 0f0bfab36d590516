"""Anneals a plan: sweep after sweep over its clusters, each cooler than the one before."""

import math
from collections.abc import Collection, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

import numpy as np

from routeapp.errors import StoppedError
from routeapp.fleet.budget import Clock
from routeapp.fleet.construction.dropping import with_even_shifts
from routeapp.fleet.construction.placing import Unsettled
from routeapp.fleet.problem import FleetProblem, VehicleType
from routeapp.fleet.state.objective import Objective
from routeapp.fleet.state.rounds import (
    MeasuredRound,
    Rounds,
    are_within_limits,
    by_stream,
    stops_in,
    with_streams_of,
)
from routeapp.fleet.state.streams import Stream
from routeapp.fleet.sweeps.clusters import Cluster, Reserve, clusters_of
from routeapp.fleet.sweeps.cooling import STEP_S, AnnealingSettings, Cooling, cool
from routeapp.fleet.sweeps.items import items_of
from routeapp.fleet.sweeps.pieces import Pieces
from routeapp.fleet.sweeps.record import ClusterRecord
from routeapp.runtime.garbage_collection import collector_paused

_COLDEST = 0.03
_MOST_SWEEPS = 50
_SHORTEST_SWEEP_S = 0.2
_SWEEP_S_PER_STOP = 2e-4
_SWEEP_PER_SETTING_UP = 4
"""Floors under a sweep's time, so that most of it goes into annealing."""
_STRETCH = 0.025
"""Of a shift, for each unit of temperature beyond the next."""
_SET = 0.15
_STEPS_PER_HEAT = 20
"""For each stop. A plan that is melted with fewer has no time to set again."""


class Pace(NamedTuple):
    """How one annealing goes. It ends at a moment on the clock, or after its steps."""

    heat: float
    """The first temperature, in costs of an average visit."""
    end: float
    steps: float
    most_penalty: float
    reserve: Reserve = Reserve.NONE
    is_mending: bool = False
    """If so, a stream is left alone once it keeps its limits."""
    tight: Collection[Stream] = ()
    """The streams that would have no room to melt, unless their shifts stretch with the heat."""
    repair: Mapping[Stream, Unsettled] | None = None
    """If given, only its new visits change their rounds, in a single sweep."""


class _Sweep(NamedTuple):
    objective: Objective
    plan: Rounds
    pace: Pace
    cooling: Cooling
    seconds: float
    steps: float
    """Both are for each lane."""

    def stretch(self, stream: Stream) -> float:
        """Return the share by which a stream's shifts count as longer in this sweep."""
        return _STRETCH * max(self.cooling.last - _SET, 0) if stream in self.pace.tight else 0.0


class _Outcome(NamedTuple):
    standing: tuple[float, float]
    rounds: list[tuple[MeasuredRound | None, MeasuredRound]]
    """As `ClusterRecord.rounds` gives them."""
    setting_up_s: float
    steps: int


@dataclass
class FleetAnnealer:
    clock: Clock
    pool: Executor
    rng: Random
    _setting_up_s_per_stop: float = 0.0
    """Of the last sweep, the time that went into tables and lists. Nothing, on a counted clock."""

    def prepare(self, problem: FleetProblem) -> None:
        """Make the first table of each map, which takes too long to count as a sweep's time."""

        def first_table(vehicle: VehicleType) -> None:
            table = np.empty((1, 1), dtype=np.float32)
            vehicle.distances.fill([table], [vehicle.start], [vehicle.end], self.clock.watcher)

        list(self.pool.map(first_table, problem.vehicle_types))

    def sweeps(self, objective: Objective, plan: Rounds, pace: Pace) -> Iterator[Rounds]:
        """Yield the plan after each sweep. It may cost more than the one before.

        A stream that keeps its limits goes on keeping them, unless it is one of the `tight` ones.
        """
        clock, steps = self.clock, pace.steps
        total_s = min(pace.end - clock.now(), steps * STEP_S)
        heat, sweeps_left, first_count = pace.heat, math.inf, len(plan)
        while sweeps_left > 1 and not clock.is_past(pace.end):
            if not (streams := _streams_to_anneal(plan, pace)):
                return
            stops = stops_in(planned for planned in plan if planned.stream in streams)
            heat = max(
                min(heat, total_s * clock.width / STEP_S / stops / _STEPS_PER_HEAT), _COLDEST
            )
            usual_s = max(
                total_s / _MOST_SWEEPS,
                _SHORTEST_SWEEP_S,
                _SWEEP_S_PER_STOP * stops / clock.width,
                _SWEEP_PER_SETTING_UP * self._setting_up_s_per_stop * stops,
            )
            left_s = pace.end - clock.now()
            sweeps_left = 1 if pace.repair else max(round(min(left_s, steps * STEP_S) / usual_s), 1)
            cooling = Cooling(heat, Cooling(heat, _COLDEST).at(1 / sweeps_left))
            sweep = _Sweep(
                objective, plan, pace, cooling, left_s / sweeps_left, steps / sweeps_left
            )
            plan = self._sweep(sweep, streams)
            heat, steps = cooling.last, steps - steps / sweeps_left
            if are_within_limits(plan) or len(plan) > first_count:
                pace = pace._replace(reserve=Reserve.NONE)
            yield plan

    @collector_paused()
    def _sweep(self, sweep: _Sweep, streams: Collection[Stream]) -> Rounds:
        objective, pace, before = sweep.objective, sweep.pace, by_stream(sweep.plan)
        pieces = {stream: Pieces(before[stream]) for stream in streams}
        clusters = clusters_of(
            objective, sweep.plan, pieces, pace.reserve, self.clock.width, self.rng
        )
        outcomes = self._anneal_all(sweep, clusters)
        changed: list[MeasuredRound] = []
        for stream in streams:
            is_strict = not sweep.stretch(stream)
            rounds = pieces[stream].joined(
                pair
                for index, cluster in enumerate(clusters)
                if cluster.stream is stream
                for pair in _accepted(cluster, outcomes.get(index), is_strict)
            )
            if are_within_limits(rounds) or not (is_strict and are_within_limits(before[stream])):
                changed += rounds
        return with_even_shifts(objective.problem, with_streams_of(sweep.plan, changed))

    def _anneal_all(self, sweep: _Sweep, clusters: list[Cluster]) -> dict[int, _Outcome]:
        """Deal the clusters out to lanes, one for each core. Spare lanes search copies."""
        width, repair = self.clock.width, sweep.pace.repair
        sizes = [stops_in(cluster.rounds) for cluster in clusters]
        wanted = [
            n for n, cluster in enumerate(clusters) if not repair or _is_unsettled(cluster, repair)
        ]
        wanted.sort(key=lambda index: -sizes[index])
        lanes: list[list[int]] = [[] for _ in range(width)]
        for index in wanted * max(width // max(len(wanted), 1), 1):
            min(lanes, key=lambda lane: sum(sizes[index] for index in lane)).append(index)
        runs = [
            self.pool.submit(
                self._run, sweep, [clusters[index] for index in lane], Random(self.rng.random())
            )
            for lane in lanes
        ]
        results = [run.result() for run in runs]
        best: dict[int, _Outcome] = {}
        for lane, outcomes in zip(lanes, results, strict=True):
            for index, outcome in zip(lane, outcomes, strict=True):
                if outcome and (index not in best or outcome.standing < best[index].standing):
                    best[index] = outcome
        done = [[outcome for outcome in outcomes if outcome] for outcomes in results]
        setting_up_s = max(sum(effort.setting_up_s for effort in lane) for lane in done)
        self._setting_up_s_per_stop = setting_up_s / sum(sizes)
        self.clock.count(STEP_S * max(sum(effort.steps for effort in lane) or 1 for lane in done))
        return best

    def _run(self, sweep: _Sweep, lane: list[Cluster], rng: Random) -> list[_Outcome | None]:
        sizes = [stops_in(cluster.rounds) for cluster in lane]
        return [
            self._anneal(sweep, cluster, size / sum(sizes), rng)
            for cluster, size in zip(lane, sizes, strict=True)
        ]

    def _anneal(
        self, sweep: _Sweep, cluster: Cluster, share: float, rng: Random
    ) -> _Outcome | None:
        """Use a share of the lane's time. Return None if it is stopped before it has begun."""
        clock, objective, pace, used_s = (
            self.clock,
            sweep.objective,
            sweep.pace,
            self.clock.stopwatch(),
        )
        repair = pace.repair[cluster.stream] if pace.repair else None
        if clock.must_end() or not (items := items_of(cluster.stream, cluster, repair, rng)):
            return None
        try:
            record = ClusterRecord(
                objective, sweep.plan, cluster, items, sweep.stretch(cluster.stream), clock.watcher
            )
        except StoppedError:
            return None
        setting_up_s, allowed_s = used_s(0), share * sweep.seconds
        cooling_s = max(allowed_s - setting_up_s, allowed_s / 2, STEP_S)

        def progress(steps: int) -> float:
            by_time = (used_s(steps * STEP_S) - setting_up_s) / cooling_s
            return 1 if clock.must_end() else max(by_time, steps / (share * sweep.steps))

        steps = cool(
            record, objective, AnnealingSettings(sweep.cooling, pace.most_penalty, progress), rng
        )
        standing = record.search["best_breach"], record.search["best_price"]
        return _Outcome(standing, list(record.rounds()), setting_up_s, steps)


def _streams_to_anneal(plan: Rounds, pace: Pace) -> list[Stream]:
    rounds = (planned for planned in plan if not (pace.is_mending and planned.is_within_limits))
    return list(dict.fromkeys(planned.stream for planned in rounds))


def _accepted(
    cluster: Cluster, outcome: _Outcome | None, is_strict: bool
) -> list[tuple[MeasuredRound | None, MeasuredRound]]:
    """Return the outcome's rounds; or the cluster's own, if only those keep the limits."""
    if outcome and (
        are_within_limits(new for _, new in outcome.rounds)
        or not (is_strict and are_within_limits(cluster.rounds))
    ):
        return outcome.rounds
    return [(planned, planned) for planned in cluster.rounds]


def _is_unsettled(cluster: Cluster, repair: Mapping[Stream, Unsettled]) -> bool:
    changed = repair[cluster.stream].changed
    return any((changed[planned.jobs] & planned.slot.days).any() for planned in cluster.rounds)
