"""Chooses the days of every job, for all fractions together.

The work is dealt out to the days in small portions, twice. The first time, portions go where they
need no further round, which gives the fewest trucks. The second time, they go to the lightest day
that those trucks allow. The jobs are then divided in those proportions into connected areas.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from itertools import islice, product
from random import Random
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.fleet.construction.bisection import divide
from routeapp.fleet.construction.workload import Workload
from routeapp.fleet.problem import NO_HOUSEHOLD, FleetProblem
from routeapp.fleet.state.roster import Roster
from routeapp.fleet.state.streams import Eligibility, Stream

_PORTIONS = 400
_MOST_CHOICES = 2_000
_Trucks = frozenset[int] | tuple[int, int]
"""Those of some types, or one by its type and number."""


class ChosenDays(NamedTuple):
    patterns: dict[Stream, Ints]
    """For each job."""
    work: Floats
    """On each day of the cycle, with the other work."""


class _Member(NamedTuple):
    """The jobs of a `_Group` that have one stream and one eligibility."""

    stream: Stream
    eligibility: Eligibility
    jobs: Ints
    homes: Ints
    """For each job, the index of its household within the group."""


class _Group(NamedTuple):
    """Households that have the same choice of days. A job that is in none counts as one."""

    members: list[_Member]
    choices: Ints
    """A row for each choice, with a pattern for each member."""

    @property
    def size(self) -> int:
        return int(self.members[0].homes.max()) + 1


def choose_days(
    problem: FleetProblem, workloads: Mapping[Stream, Workload], rng: Random | None
) -> ChosenDays:
    """Give each job a pattern. Without `rng` an area is a range of jobs, which is quick."""
    groups = list(_groups(problem, workloads))
    groups.sort(key=lambda group: (len(group.choices) > 1, -_work_of(group, workloads).sum()))
    ledger = _Ledger(problem, workloads)
    for group in groups:
        ledger.deal(group, is_spreading=False)
    ledger.forget_the_work()
    patterns = {stream: np.zeros(stream.count, dtype=np.int64) for stream in workloads}
    for group in groups:
        shares = ledger.deal(group, is_spreading=True)
        chosen = _divided(group, _work_of(group, workloads), shares, rng)
        for column, member in enumerate(group.members):
            patterns[member.stream][member.jobs] = group.choices[chosen[member.homes], column]
    return ChosenDays(patterns, ledger.day_work)


def are_in_step(problem: FleetProblem, pattern: int, other: int) -> bool:
    """Tell whether the weekdays of one pattern are among those of the other."""
    weekdays, others = problem.weekdays_of(pattern), problem.weekdays_of(other)
    return weekdays & others in (weekdays, others)


def _groups(problem: FleetProblem, streams: Mapping[Stream, Workload]) -> Iterator[_Group]:
    homes: dict[Hashable, list[tuple[int, int, int]]] = defaultdict(list)
    ordered = list(streams)
    for number, stream in enumerate(ordered):
        rows = zip(stream.households.tolist(), stream.eligibility.tolist(), strict=True)
        for job, (household, eligibility) in enumerate(rows):
            home = (number, job) if household == NO_HOUSEHOLD else household
            homes[home].append((number, eligibility, job))
    alike = defaultdict(list)
    for jobs in homes.values():
        alike[tuple(sorted({job[:2] for job in jobs}))].append(jobs)
    for kinds, households in alike.items():
        members = []
        for kind in kinds:
            own = (
                (job[2], n) for n, jobs in enumerate(households) for job in jobs if job[:2] == kind
            )
            stream = ordered[kind[0]]
            members.append(_Member(stream, stream.eligibilities[kind[1]], *np.array(list(own)).T))
        yield _Group(members, _choices(problem, members))


def _choices(problem: FleetProblem, members: list[_Member]) -> Ints:
    """List the patterns that keep the members in step with the one that has the least choice."""
    lists = [member.eligibility.patterns for member in members]

    def freedom(patterns: tuple[int, ...]) -> tuple[int, int]:
        weekdays = {problem.weekdays_of(pattern) for pattern in patterns}
        return len(weekdays), -max(weekdays).bit_count()

    leading = min(lists, key=freedom)
    by_misfits: dict[int, list[tuple[int, ...]]] = defaultdict(list)
    for pattern in sorted(leading, key=problem.weekdays_of):
        in_step = [
            [other for other in own if are_in_step(problem, pattern, other)] for own in lists
        ]
        in_step[lists.index(leading)] = [pattern]
        rows = product(*(fitting or own for fitting, own in zip(in_step, lists, strict=True)))
        by_misfits[in_step.count([])] += islice(rows, _MOST_CHOICES // len(leading))
    return np.array(by_misfits[min(by_misfits)], dtype=np.int64)


def _work_of(group: _Group, workloads: Mapping[Stream, Workload]) -> Floats:
    """Return that of each household, at one collection."""
    works = (
        np.bincount(member.homes, workloads[member.stream].times[member.jobs])
        for member in group.members
    )
    return np.asarray(np.sum(list(works), axis=0))


def _divided(group: _Group, sizes: Floats, shares: Floats, rng: Random | None) -> Ints:
    """Return the index of each household's choice."""
    used = np.flatnonzero(shares > 0)
    if len(used) == 1:
        return np.full(group.size, used[0])
    stream, _, jobs, homes = group.members[0]
    jobs = jobs[np.unique(homes, return_index=True)[1]]
    order = np.argsort(jobs)
    parts = np.empty(group.size, dtype=np.int64)
    parts[order] = divide(stream.neighbourhood, jobs[order], sizes[order], shares[used], rng)
    return used[parts]


class _Account:
    """Some of a stream's work, and the rounds that are allotted to it, on each day of the cycle."""

    def __init__(self, day_count: int, room: float, most_rounds: float) -> None:
        self.work, self.rounds = np.zeros(day_count), np.zeros(day_count, dtype=np.int64)
        self._room, self.most_rounds = room, most_rounds

    def rounds_added(self, days: Bools, portion: float) -> Ints:
        """Return the new rounds on each day. `days` has a row for each choice."""
        needed = np.maximum(np.ceil((self.work + portion / 2) / self._room), 1).astype(np.int64)
        return np.asarray(days * np.maximum(needed - self.rounds, 0))


class _Demand(NamedTuple):
    """What one portion of a group asks of an account."""

    account: _Account
    trucks: _Trucks
    is_scarce: bool
    """Whether only some of the trucks that work with those can do it."""
    days: Bools
    portion: float


class _Ledger:
    """Counts the rounds of each pool of trucks, and of each part of one that some jobs need."""

    def __init__(self, problem: FleetProblem, workloads: Mapping[Stream, Workload]) -> None:
        self._problem, self._workloads, self._taken = problem, workloads, Roster(problem)
        self._pools = _pools(workloads)
        self._accounts: dict[tuple[Stream, _Trucks], _Account] = {}
        self._out: dict[_Trucks, Ints] = {}
        self.forget_the_work()

    def forget_the_work(self) -> None:
        """Keep only the rounds that are allotted."""
        self.day_work = np.zeros(self._problem.day_count)
        for slot, duration in self._problem.taken:
            self.day_work += duration * self._as_rows(np.array(slot.days))
        for account in self._accounts.values():
            account.work[:] = 0

    def deal(self, group: _Group, is_spreading: bool) -> Floats:
        """Return how many portions of the group each of its choices gets."""
        shares = np.zeros(len(group.choices))
        portions = min(_PORTIONS, 4 * group.size) if len(shares) > 1 else 1
        demands = self._demands(group, portions)
        day_work = sum(demand.days * demand.portion for demand in demands if not demand.is_scarce)
        for _ in range(portions):
            added = [demand.account.rounds_added(demand.days, demand.portion) for demand in demands]
            lightness = ((self.day_work + day_work) ** 2).sum(axis=1)
            best = np.lexsort([lightness, *self._costs(demands, added, is_spreading)[::-1]])[0]
            shares[best] += 1
            self.day_work += np.asarray(day_work)[best]
            for demand, rounds in zip(demands, added, strict=True):
                demand.account.work += demand.portion * demand.days[best]
                demand.account.rounds += rounds[best]
                self._out[demand.trucks] += rounds[best]
        return shares

    def _costs(self, demands: list[_Demand], added: list[Ints], is_spreading: bool) -> list[Ints]:
        """Return the figures by which choices are compared, the weightiest first."""
        lacking, trucks, rounds, crowding = np.zeros((4, len(added[0])), dtype=np.int64)
        out = {demand.trucks: self._out[demand.trucks] for demand in demands}
        for (account, own, is_scarce, _, _), new in zip(demands, added, strict=True):
            out[own] = out[own] + new
            has_work_to_spread = account.rounds.sum() + new.sum(axis=1) <= account.most_rounds
            is_free = has_work_to_spread & (is_spreading and not is_scarce)
            rounds += new.sum(axis=1) * ~is_free
            crowding += new @ self._out[own] * (not is_spreading)
        for own, is_scarce in {(demand.trucks, demand.is_scarce) for demand in demands}:
            if is_scarce:
                lacking += np.maximum(out[own] - self._slots_of(own), 0).sum(axis=1)
            else:
                trucks += out[own].max(axis=1)
        return [lacking, trucks, rounds, crowding]

    def _demands(self, group: _Group, portions: int) -> list[_Demand]:
        """Merge the members that share an account and their patterns into one demand each."""
        demands: dict[Hashable, _Demand] = {}
        for member, patterns in zip(group.members, group.choices.T, strict=True):
            stream, eligibility, jobs, _ = member
            portion = self._workloads[stream].times[jobs].sum() / portions
            pool, own = (
                self._pools[stream],
                eligibility.vehicle or frozenset(eligibility.vehicle_types),
            )
            for trucks in dict.fromkeys((pool, own)):
                key = stream, trucks, patterns.tobytes()
                demands[key] = _Demand(
                    account=self._account(stream, trucks),
                    trucks=trucks,
                    is_scarce=trucks != pool,
                    days=self._as_rows(patterns),
                    portion=portion + (demands[key].portion if key in demands else 0),
                )
        return list(demands.values())

    def _account(self, stream: Stream, trucks: _Trucks) -> _Account:
        if (stream, trucks) not in self._accounts:
            problem, workload = self._problem, self._workloads[stream]
            types = sorted(trucks) if isinstance(trucks, frozenset) else [trucks[0]]
            able = [vehicle for vehicle in types if stream.ways[vehicle].option_counts.any()]
            rooms = [workload.room(vehicle, np.arange(stream.count)) for vehicle in able]
            room = np.average(
                rooms, weights=[problem.vehicle_types[vehicle].count for vehicle in able]
            )
            all_work = workload.times @ [job.patterns[0].bit_count() for job in stream.jobs]
            most_rounds = float(all_work) / max(problem.shortest_round, 1)
            self._accounts[stream, trucks] = _Account(problem.day_count, float(room), most_rounds)
            taken = self._taken.out[types].sum(axis=(0, 1))
            self._out.setdefault(trucks, taken * isinstance(trucks, frozenset))
        return self._accounts[stream, trucks]

    def _slots_of(self, trucks: _Trucks) -> int:
        """Return how many rounds they can make in a day."""
        types = self._problem.vehicle_types
        count = sum(types[index].count for index in trucks) if isinstance(trucks, frozenset) else 1
        return count * len(self._problem.shifts)

    def _as_rows(self, patterns: Ints) -> Bools:
        return np.asarray(patterns[..., None] >> np.arange(self._problem.day_count) & 1 > 0)


def _pools(streams: Mapping[Stream, Workload]) -> dict[Stream, frozenset[int]]:
    """Return the types that each stream shares with others, directly or through a third."""
    pools: dict[Stream, frozenset[int]] = {}
    for stream in streams:
        own = frozenset(
            vehicle_type for kind in stream.eligibilities for vehicle_type in kind.vehicle_types
        )
        joined = own.union(*(pool for pool in pools.values() if pool & own))
        pools = {other: joined if pool & own else pool for other, pool in pools.items()}
        pools[stream] = joined
    return pools
