"""Makes a whole plan of part of one: what may stay stays, and the rest joins its neighbours."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.fleet.construction.days import are_in_step
from routeapp.fleet.problem import ANY_TRUCK, NO_HOUSEHOLD, FleetProblem, FleetRound, Slot
from routeapp.fleet.state.roster import Roster
from routeapp.fleet.state.rounds import (
    ANY_TIP,
    NO_TIP,
    MeasuredRound,
    Rounds,
    filled_in_order,
    measure,
)
from routeapp.fleet.state.streams import Stream, count_changes

_UNWANTED, _NEW, _HIRED = 1e6, 1e8, 1e10
"""How far a round counts as, if it has a price for the job, is new, or is one too many."""


class Unsettled(NamedTuple):
    """Sets of days, for each job of a stream."""

    new: Ints
    """Those of the visits that have been put in."""
    changed: Ints
    """Those, and the days of visits whose vertex or neighbour has changed."""


class Placed(NamedTuple):
    plan: Rounds
    unsettled: Mapping[Stream, Unsettled]


class _Stay(NamedTuple):
    """A visit that is in its round."""

    job: int
    option: int
    trip: int


@dataclass(eq=False)
class _Draft:
    slot: Slot
    stays: list[_Stay] = field(default_factory=list)
    tips: list[int] = field(default_factory=list)
    """Of each trip."""
    added: list[int] = field(default_factory=list)
    nearest: tuple[Floats, Ints] | None = None
    """For every job of the stream, how far it is from the round, and from which of its jobs."""


def placed(
    problem: FleetProblem,
    streams: Sequence[Stream],
    start: Sequence[FleetRound],
    others: Rounds = (),
) -> Placed:
    """Plan some streams from rounds that may lack visits, and hold some that are not allowed.

    `others` are the rounds of the other streams.
    """
    roster = Roster(problem, (planned.slot for planned in others))
    household_days: dict[int, list[tuple[Stream, int]]] = defaultdict(list)
    for planned in others:
        for household in set(planned.stream.households[planned.jobs].tolist()) - {NO_HOUSEHOLD}:
            household_days[household].append((planned.stream, planned.slot.days))
    placers = [_Placer(stream, roster, household_days) for stream in streams]
    for placer in placers:
        placer.keep(start)
    for placer in placers:
        placer.add_the_rest()
    plan = tuple(planned for placer in placers for planned in placer.rounds())
    return Placed(plan, {placer.stream: placer.unsettled for placer in placers})


class _Placer:
    def __init__(
        self, stream: Stream, roster: Roster, household_days: dict[int, list[tuple[Stream, int]]]
    ) -> None:
        self.stream, self._problem, self._roster = stream, stream.problem, roster
        self._household_days = household_days
        self.unsettled = Unsettled(*np.zeros((2, stream.count), dtype=np.int64))
        self._index_of = {job: index for index, job in enumerate(stream.ids.tolist())}
        self._days = [0] * stream.count
        self._drafts: dict[int, list[_Draft]] = defaultdict(list)

    def keep(self, start: Sequence[FleetRound]) -> None:
        """Keep the visits of each job's fullest pattern, of those allowed where they are."""
        stream, offered = self.stream, [0] * self.stream.count
        own = [(planned, self._allowed(planned.slot)) for planned in self._own(start)]
        for (slot, trips), allowed in own:
            for job in (self._index_of[visit.job] for trip in trips for visit in trip.visits):
                offered[job] |= slot.days * allowed[job]
        wanted = [
            max(
                (pattern & days for pattern in stream.eligibility_of(job).patterns),
                key=int.bit_count,
            )
            for job, days in enumerate(offered)
        ]
        for planned, allowed in own:
            draft = self._kept(planned, allowed, wanted)
            if draft.stays:
                self._roster.add(draft.slot)
                self._drafts[draft.slot.days].append(draft)

    def _own(self, start: Sequence[FleetRound]) -> Iterator[FleetRound]:
        """Yield the stream's rounds, each once for each of its groups of days."""
        seen = set()
        for slot, trips in start:
            if trips[0].visits[0].job in self._index_of:
                for days in self.stream.days_in(slot.days):
                    # A group of days has the same jobs on each, though maybe in another order.
                    jobs = frozenset(visit.job for trip in trips for visit in trip.visits)
                    if (days, jobs) not in seen:
                        seen.add((days, jobs))
                        yield FleetRound(slot._replace(days=days), trips)

    def _allowed(self, slot: Slot) -> list[bool]:
        """Tell for each job whether it may stay in a slot."""
        if self._roster.is_booked(slot):
            return [False] * self.stream.count
        return list(self.stream.allowed(np.arange(self.stream.count), slot).tolist())

    def _kept(self, planned: FleetRound, allowed: list[bool], wanted: list[int]) -> _Draft:
        slot, stream = planned.slot, self.stream
        draft, tips = _Draft(slot), [tip.vertex for tip in stream.ways[slot.vehicle_type].tips]
        for number, (visits, tip) in enumerate(planned.trips):
            draft.tips.append(tips.index(tip) if tip in tips else ANY_TIP)
            is_after_gap = False
            for visit in visits:
                job = self._index_of[visit.job]
                way = stream.jobs[job].ways[slot.vehicle_type]
                if not (way and allowed[job] and wanted[job] & ~self._days[job] & slot.days):
                    is_after_gap = True
                    continue
                is_known = visit.vertex in way.vertices
                draft.stays.append(
                    _Stay(job, way.vertices.index(visit.vertex) if is_known else 0, number)
                )
                self._note(job, slot.days)
                if is_after_gap or not is_known:
                    self.unsettled.changed[job] |= slot.days
                is_after_gap = False
        return draft

    def _note(self, job: int, days: int) -> None:
        self._days[job] |= days
        if (household := self.stream.households.item(job)) != NO_HOUSEHOLD:
            self._household_days[household].append((self.stream, days))

    def add_the_rest(self) -> None:
        for job, kept in enumerate(self._days):
            if kept.bit_count() < self.stream.jobs[job].patterns[0].bit_count():
                self._add(job, kept)

    def _add(self, job: int, kept: int) -> None:
        stream = self.stream
        patterns = [
            pattern for pattern in stream.eligibility_of(job).patterns if pattern & kept == kept
        ]
        choices = [
            stream.days_in(pattern & ~kept) for pattern in self._with_its_household(job, patterns)
        ]
        best = {days: self._best_round(job, days) for choice in choices for days in choice}
        for days in min(choices, key=lambda choice: sum(best[days][0] for days in choice)):
            draft = best[days][1]
            if not (draft.stays or draft.added):
                self._roster.add(draft.slot)
                self._drafts[days].append(draft)
            draft.added.append(job)
            self._note(job, days)
            self.unsettled.new[job] |= days
            self.unsettled.changed[job] |= days

    def _with_its_household(self, job: int, patterns: list[int]) -> list[int]:
        """Keep the patterns that agree with the household's other jobs, if any do."""
        settled: dict[Stream, int] = defaultdict(int)
        for stream, days in self._household_days.get(self.stream.households.item(job), ()):
            settled[stream] |= days
        for stream, days in settled.items():
            same = [pattern for pattern in patterns if pattern == days and stream is self.stream]
            in_step = [pattern for pattern in patterns if are_in_step(self._problem, pattern, days)]
            patterns = same or in_step or patterns
        return patterns

    def _best_round(self, job: int, days: int) -> tuple[float, _Draft]:
        """Return the nearest that suits a job, or a new one; with how far away it counts as."""
        problem, roster = self._problem, self._roster
        eligibility, earlier = self.stream.eligibility_of(job), self.stream.jobs[job].earlier
        drafts = [draft for draft in self._drafts[days] if eligibility.suits(problem, draft.slot)]
        if not drafts:
            slots = eligibility.slots(problem, days)
            slots = [slot for slot in slots if not roster.is_booked(slot)] or [
                slots[0]._replace(number=ANY_TRUCK)
            ]
            stand_ins = [draft for draft in self._drafts[days] if draft.slot in slots]
            drafts = stand_ins or list(map(_Draft, slots))

        def remoteness(draft: _Draft) -> float:
            far = _NEW + _HIRED * roster.is_full(draft.slot)
            if draft.stays or draft.added:
                far = self._nearest_in(draft)[0][job]
            return far + _UNWANTED * count_changes(earlier, draft.slot)

        return min(((remoteness(draft), draft) for draft in drafts), key=lambda choice: choice[0])

    def _nearest_in(self, draft: _Draft) -> tuple[Floats, Ints]:
        if draft.nearest is None:
            members = [stay.job for stay in draft.stays] or draft.added
            draft.nearest = self.stream.neighbourhood.nearest(np.array(members))
        return draft.nearest

    def rounds(self) -> Iterator[MeasuredRound]:
        return (self._measured(draft) for drafts in self._drafts.values() for draft in drafts)

    def _measured(self, draft: _Draft) -> MeasuredRound:
        stream, slot, added = self.stream, draft.slot, draft.added
        if not draft.stays:
            return filled_in_order(stream, slot, np.array(added), np.zeros(len(added), dtype=int))
        followers = defaultdict(list)
        for job in added:
            followers[self._nearest_in(draft)[1][job]].append(job)
        order = []
        for stay in draft.stays:
            order += [stay, *(_Stay(job, 0, stay.trip) for job in followers.get(stay.job, ()))]
        jobs, options, trips = np.array(order).T
        tips = np.where(np.diff(trips, append=math.inf), np.array(draft.tips)[trips], NO_TIP)
        measured = measure(stream, slot, jobs, options, tips)
        if measured.overload:
            measured = filled_in_order(stream, slot, jobs, options)
        if not measured.is_within_limits or ANY_TIP in tips:
            self.unsettled.changed[jobs[tips != NO_TIP]] |= slot.days
        return measured
