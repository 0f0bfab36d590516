"""Cuts a plan that takes trucks too many down to those that there are."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from routeapp.fleet.construction.building import Partial, RoundBuilder
from routeapp.fleet.problem import ANY_TRUCK, NO_HOUSEHOLD, FleetProblem
from routeapp.fleet.state.roster import Roster
from routeapp.fleet.state.rounds import MeasuredRound, Rounds, by_stream
from routeapp.fleet.state.streams import Stream

_FEW_VISITS = 40
"""In a round with no more, a job with windows is tried at every place, and not only at the end."""


def trimmed(problem: FleetProblem, plan: Rounds) -> tuple[Rounds, list[int]]:
    """Drop the shortest rounds, and let the others take what they can of their jobs.

    Return the rounds, and the jobs that are left out. A job is done on all of its days or on none.
    """
    roster, dropped = Roster(problem, (planned.slot for planned in plan)), []
    for planned in sorted(
        plan, key=lambda planned: (planned.slot.number != ANY_TRUCK, planned.busy)
    ):
        if roster.is_overfull(planned.slot):
            roster.remove(planned.slot)
            dropped.append(planned)
    rounds: list[MeasuredRound] = []
    left_out: list[int] = []
    for stream, own in by_stream(plan).items():
        if not (
            lost := [job for planned in own if planned in dropped for job in planned.jobs.tolist()]
        ):
            rounds += own
            continue
        refiller = _Refiller(stream, [planned for planned in own if planned not in dropped], lost)
        left_out += stream.ids[refiller.refill()].tolist()
        rounds += refiller.rounds()
    return tuple(rounds), left_out


class _Refiller:
    def __init__(self, stream: Stream, rounds: list[MeasuredRound], lost: list[int]) -> None:
        self._stream = stream
        self._lost = dict.fromkeys(map(self._unit, lost))
        self._builders = [RoundBuilder.of(stream, planned.slot) for planned in rounds]
        self._partials = [builder.empty for builder in self._builders]
        # Building a round again may choose slower tips, and so lose a job that others have too.
        lost_before = 0
        while len(self._lost) > lost_before:
            lost_before = len(self._lost)
            for number, planned in enumerate(rounds):
                self._rebuild(number, planned)

    def _unit(self, job: int) -> Hashable:
        """Return what the jobs have in common that are done together or not at all."""
        household = self._stream.households.item(job)
        return job if household == NO_HOUSEHOLD else (household,)

    def _rebuild(self, number: int, planned: MeasuredRound) -> None:
        """Leave out the lost jobs."""
        builder = self._builders[number]
        partial = builder.empty
        for job, option in zip(planned.jobs.tolist(), planned.options.tolist(), strict=True):
            if self._unit(job) not in self._lost:
                longer = builder.extended(partial, job, self._stream.jobs[job], option)
                partial = longer or partial
                if not longer:
                    self._lost[self._unit(job)] = None
        self._partials[number] = partial

    def refill(self) -> list[int]:
        """Put the lost jobs back where they fit. Return those that fit nowhere."""
        jobs_of = defaultdict(list)
        for job in range(self._stream.count):
            jobs_of[self._unit(job)].append(job)
        return [
            job for unit in self._lost if not self._takes(jobs_of[unit]) for job in jobs_of[unit]
        ]

    def _takes(self, jobs: list[int]) -> bool:
        stream = self._stream
        for choice in range(len(stream.jobs[jobs[0]].patterns)):
            partials = list(self._partials)
            patterns = (stream.jobs[job].patterns for job in jobs)
            visits = [
                (job, days)
                for job, own in zip(jobs, patterns, strict=True)
                for days in stream.days_in(own[choice % len(own)])
            ]
            if all(self._adds(partials, job, days) for job, days in visits):
                self._partials = partials
                return True
        return False

    def _adds(self, partials: list[Partial], job: int, days: int) -> bool:
        eligibility = self._stream.eligibility_of(job)
        for number, builder in enumerate(self._builders):
            slot = builder.slot
            is_suited = slot.days == days and eligibility.suits(self._stream.problem, slot)
            if is_suited and (longer := next(self._with_job(builder, partials[number], job), None)):
                partials[number] = longer
                return True
        return False

    def _with_job(self, builder: RoundBuilder, partial: Partial, job: int) -> Iterator[Partial]:
        """Yield the round with a job at each place where it fits, from the end backwards."""
        jobs, following = self._stream.jobs, list[tuple[int, int]]()
        before: Partial | None = partial
        while before and len(following) <= _FEW_VISITS:
            longer: Partial | None = before
            for index, option in ((job, 0), *following):
                longer = longer and builder.extended(longer, index, jobs[index], option)
            if longer:
                yield longer
            following.insert(0, (before.job, before.option))
            before = before.previous if jobs[job].windows else None

    def rounds(self) -> list[MeasuredRound]:
        pairs = zip(self._builders, self._partials, strict=True)
        return [
            builder.finished(self._stream, partial)
            for builder, partial in pairs
            if partial.previous
        ]
