"""A round as the search holds it: arrays with an entry for each visit, and its exact figures."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.fleet.problem import UNLIMITED, FleetTrip, Load, Slot, Visit
from routeapp.fleet.state.streams import Stream
from routeapp.fleet.state.timing import Elapsed, ReturnTime

NO_TIP = -1
ANY_TIP = -2
"""Asks for the cheapest."""


@dataclass(frozen=True, eq=False)
class MeasuredRound:
    stream: Stream
    slot: Slot
    jobs: Ints
    options: Ints
    tips: Ints
    """The index of the tip that follows each visit, or `NO_TIP`."""
    ends: tuple[int, int]
    """The vertices from which and to which it goes: the depot's, unless it is part of a round."""
    approaches: Ints
    """The cost of the leg to each visit."""
    cost: int
    """With its tippings, and without the legs that cannot be driven."""
    busy: int
    """The time of driving and working."""
    duration: int
    lateness: int
    overload: float
    """In loads of an average job."""
    faults: int
    """The number of legs that cannot be driven."""

    @property
    def is_within_limits(self) -> bool:
        return not (self.lateness or self.overload or self.faults)

    @property
    def repeats(self) -> float:
        """Return how often a week it is driven."""
        return self.slot.days.bit_count() / self.stream.problem.weeks

    @cached_property
    def stops(self) -> int:
        """Count the visits that are not at the vertex of the one before."""
        return int(np.count_nonzero(self.approaches)) or 1

    @cached_property
    def changes(self) -> Ints:
        """Return what each visit counts as against the `ChangeLimit`."""
        return self.stream.changes(self.jobs, self.slot)

    @cached_property
    def trips(self) -> tuple[FleetTrip, ...]:
        """Return its trips in the problem's terms."""
        ways = self.stream.ways[self.slot.vehicle_type]
        vertices = ways.vertices_at(self.jobs, self.options)
        visits = list(map(Visit, self.stream.ids[self.jobs].tolist(), vertices.tolist()))
        ends = (np.flatnonzero(self.tips != NO_TIP) + 1).tolist()
        return tuple(
            FleetTrip(tuple(visits[first:end]), ways.tips[self.tips[end - 1]].vertex)
            for first, end in pairwise([0, *ends])
        )


Rounds = tuple[MeasuredRound, ...]


def are_within_limits(rounds: Iterable[MeasuredRound]) -> bool:
    return all(planned.is_within_limits for planned in rounds)


def stops_in(rounds: Iterable[MeasuredRound]) -> int:
    return sum(planned.stops for planned in rounds)


def by_stream(rounds: Iterable[MeasuredRound]) -> dict[Stream, Rounds]:
    groups: dict[Stream, Rounds] = {}
    for planned in rounds:
        groups[planned.stream] = (*groups.get(planned.stream, ()), planned)
    return groups


def with_streams_of(plan: Rounds, new: Iterable[MeasuredRound]) -> Rounds:
    """Return a plan in which the streams that have new rounds have only those."""
    return tuple(
        planned for rounds in (by_stream(plan) | by_stream(new)).values() for planned in rounds
    )


def visits_of(rounds: Iterable[MeasuredRound]) -> tuple[Ints, Ints]:
    """Return the job of each visit of some rounds, and the index of its round."""
    parts = [planned.jobs for planned in rounds]
    return np.concatenate(parts), np.repeat(np.arange(len(parts)), [len(part) for part in parts])


def measure(
    stream: Stream,
    slot: Slot,
    jobs: Ints,
    options: Ints,
    tips: Ints,
    ends: tuple[int, int] | None = None,
) -> MeasuredRound:
    """Work out a round's figures. Its last visit has to have a tip."""
    ways = stream.ways[slot.vehicle_type]
    start, end = ends = ends or (ways.vehicle.start, ways.vehicle.end)
    vertices = ways.vertices_at(jobs, options)
    tips = _with_cheapest_tips(stream, slot, np.append(vertices, end), tips)
    trip_ends = np.flatnonzero(tips != NO_TIP)
    used = [ways.tips[tip] for tip in tips[trip_ends]]

    def with_tips(of_visits: Ints, of_tips: Sequence[int] | Ints, of_end: int) -> Ints:
        return np.append(np.insert(of_visits, trip_ends + 1, of_tips), of_end)

    stays_put = np.append(False, (vertices[1:] == vertices[:-1]) & (tips[:-1] == NO_TIP))
    keys = stream.pass_keys[jobs]
    comes_again = stays_put & stream.passing[jobs] & (keys != np.roll(keys, 1))
    targets = with_tips(vertices, [tip.vertex for tip in used], end)
    legs = ways.legs.between(np.append(start, targets[:-1]), targets)
    of_visit = np.arange(len(jobs)) + np.searchsorted(trip_ends, np.arange(len(jobs)))
    legs[:, of_visit[comes_again]] = ways.loops(vertices[comes_again])
    exists = legs[0] < UNLIMITED
    costs, drives = legs * exists

    work = ways.durations[jobs] + ways.setups_in_order(jobs, stays_put & ~comes_again)
    stays = with_tips(work, [tip.duration for tip in used], 0)
    hours = with_tips(stream.hours[jobs], stream.tip_hours[slot.vehicle_type][tips[trip_ends]], 0)
    home = _return_time(stream, slot, drives, stays, hours)
    loads = np.add.reduceat(stream.loads[jobs], np.append(0, trip_ends[:-1] + 1))
    return MeasuredRound(
        stream=stream,
        slot=slot,
        jobs=jobs,
        options=options,
        tips=tips,
        ends=ends,
        approaches=costs[of_visit],
        cost=int(costs.sum()) + sum(tip.cost for tip in used),
        busy=int(drives.sum() + stays.sum()),
        duration=home.duration,
        lateness=home.lateness,
        overload=_overload(loads, ways.vehicle.capacity, stream.per_load)
        + _overload(loads.sum(axis=0), ways.vehicle.daily_limit, stream.per_load),
        faults=int((~exists).sum()),
    )


def filled_in_order(stream: Stream, slot: Slot, jobs: Ints, options: Ints) -> MeasuredRound:
    """Make a round that goes to a tip whenever the next load does not fit."""
    capacity = stream.ways[slot.vehicle_type].vehicle.capacity
    carried = np.vstack([(0, 0), np.cumsum(stream.loads[jobs], axis=0)])
    tips, done = np.full(len(jobs), NO_TIP), 0
    while done < len(jobs):
        full = carried[done] + capacity
        fitting = min(
            np.searchsorted(carried[:, measure], full[measure], "right") for measure in range(2)
        )
        done = max(int(fitting) - 1, done + 1)
        tips[done - 1] = ANY_TIP
    return measure(stream, slot, jobs, options, tips)


def _with_cheapest_tips(stream: Stream, slot: Slot, vertices: Ints, tips: Ints) -> Ints:
    """Choose among those that open in the slot's shift, if any do. `vertices` has the end too."""
    if not len(wanted := np.flatnonzero(tips == ANY_TIP)):
        return tips
    ways, period, costs = stream.ways[slot.vehicle_type], stream.problem.period_of(slot), []
    for tip in ways.tips:
        there = np.full(len(wanted), tip.vertex)
        is_closed = tip.windows and not any(window.periods >> period & 1 for window in tip.windows)
        cost = ways.legs.between(vertices[wanted], there)[0]
        cost += ways.legs.between(there, vertices[wanted + 1])[0]
        costs.append(cost + (UNLIMITED // 2 if is_closed else 0))
    tips = tips.copy()
    tips[wanted] = np.argmin(costs, axis=0)
    return tips


def _return_time(stream: Stream, slot: Slot, drives: Ints, stays: Ints, hours: Ints) -> ReturnTime:
    timing, rest, elapsed = stream.timing(slot), stream.problem.rest, Elapsed()
    if hours.any() or (rest and stays.max() > rest.latest - rest.earliest):
        for drive, stay, index in zip(drives.tolist(), stays.tolist(), hours.tolist(), strict=True):
            elapsed = timing.advance(elapsed, drive, stay, stream.window_lists[index])
    else:
        elapsed = timing.advance(elapsed, drive=int(drives.sum() + stays.sum()), stay=0)
    return timing.return_time(elapsed)


def _overload(loads: Ints, limit: Load, per_load: Floats) -> float:
    return float((np.maximum(loads - limit, 0) * per_load).sum())
