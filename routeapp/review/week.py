"""Which of a plan's rounds some drives are held against, and the project of one day."""

import datetime
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from routeapp.demand.fractions import fraction_index, fractions_of
from routeapp.demand.schedules import ScheduleTable
from routeapp.demand.week_cycles import has_weeks
from routeapp.errors import InputError
from routeapp.project.calendar.weekdays import day_name, parse_days
from routeapp.project.project import Project
from routeapp.project.week import RoundKey
from routeapp.review.drive import Drive
from routeapp.review.work import Work
from routeapp.route.route import Route

_NEARLY_AS_LIKE = 0.75


@dataclass(frozen=True)
class Against:
    """The planner's choice of rounds. With none, a trace has all those of its own weekday."""

    day: str = ""
    """As `parse_days` reads it. It may name only the week."""
    truck: int | None = None

    def __post_init__(self) -> None:
        if len(parse_days(self.day).weekdays) > 1:
            raise InputError(f"'{self.day}' is several days; hold the traces against one.")


class Due(NamedTuple):
    """Some of a plan's rounds: those of one day and one fraction, or one truck's among them."""

    name: str
    """Such as "Tuesday, glass, truck 2". Empty for the whole plan."""
    rounds: tuple[Route, ...]
    work: Work
    """All that they do, but for the streets that they share with other rounds."""
    fraction: str = ""
    every_weeks: int = 1

    @property
    def length_m(self) -> float:
        return sum((each.length_m for each in self.rounds), 0.0)


class Posted(NamedTuple):
    """Drives that are judged together."""

    drives: dict[Drive, int]
    """Each with the number of the truck whose round it is most like."""
    due: Due | None
    """None if there is no plan."""


def has_a_week(project: Project) -> bool:
    """Whether the rounds of one day and one fraction may leave some of its work undone."""
    return project.settings.fleet.days > 1 or len(fractions_of(project)) > 1 or has_weeks(project)


def needs_a_plan(project: Project, against: Against) -> bool:
    """Whether only the plan can tell what was due, or of which type a truck is."""
    return has_a_week(project) or len(project.settings.fleet.types) > 1 or against.truck is not None


def posted(
    date: datetime.date | None, drives: Sequence[Drive], plan: Route | None, against: Against
) -> Iterator[Posted]:
    """One date's drives, by fraction.

    A trace does not say its fraction, its truck's type or its week of the cycle, and may not say
    its day. Each takes those of the planned round that it is most like.
    """
    round_keys = [shift.round_key for shift in plan.shifts] if plan else []
    if against.truck not in (trucks := {each.truck for each in round_keys} or {1}) | {None}:
        numbers = ", ".join(map(str, sorted(trucks)))
        raise InputError(f"The plan has no truck {against.truck}. Choose from {numbers}.")
    if plan is None or not round_keys:
        whole = None if plan is None else Due("", (plan,), Work.done_by(plan))
        yield Posted(dict.fromkeys(drives, 1), whole)
        return
    named, project = parse_days(against.day), plan.project
    day = min(named.weekdays, default=date.isoweekday() if date else None)
    day = day if project.settings.fleet.days > 1 else None
    rounds = dict(zip(round_keys, plan.by_truck, strict=True))
    chosen = [
        each
        for each in round_keys
        if day in (None, each.day)
        and against.truck in (None, each.truck)
        and each.is_made_in(named.week)
    ]
    if not chosen:
        name = _name(project, RoundKey(day=day or 1, week=named.week), against)
        yield Posted(dict.fromkeys(drives, 1), Due(name, (), Work()))
        return
    groups: dict[RoundKey, dict[Drive, int]] = defaultdict(dict)
    likest = _likest(drives, [rounds[each] for each in chosen])
    for drive, index in zip(drives, likest, strict=True):
        groups[_of_any_truck(chosen[index])][drive] = chosen[index].truck
    for key, group in groups.items():
        own = [each for each in chosen if _of_any_truck(each) == key]
        shared = Work(_shared_streets(project, rounds, own))
        due = Due(
            name=_name(project, key, against),
            rounds=tuple(rounds[each] for each in own),
            work=Work.union(Work.done_by(rounds[each]) for each in own) - shared,
            fraction=key.fraction,
            every_weeks=key.every_weeks,
        )
        yield Posted(group, due)


def _of_any_truck(round_key: RoundKey) -> RoundKey:
    return round_key._replace(truck=0, shift=1)


def _shared_streets(
    project: Project, rounds: Mapping[RoundKey, Route], own: Sequence[RoundKey]
) -> frozenset[int]:
    """Return the streets of which other rounds do a part, and not just another collection."""
    first, shared, occasions = own[0], set[int](), defaultdict(set)
    for round_key, part in rounds.items():
        if round_key.fraction == first.fraction:
            for street in part.covered:
                occasions[street].add(round_key.occasion)
            if round_key.occasion == first.occasion and round_key not in own:
                shared |= part.covered
    schedules = ScheduleTable(project, None).of_street(fraction_index(project, first.fraction))
    for street, made in occasions.items():
        schedule = schedules[street]
        if len(made) > schedule.times * max(first.every_weeks // schedule.every_weeks, 1):
            shared.add(street)
    return frozenset(shared)


def _name(project: Project, round_key: RoundKey, against: Against) -> str:
    week = f"week {round_key.week}" * bool(round_key.week)
    parts = [
        day_name(round_key.day, round_key.week) if project.settings.fleet.days > 1 else week,
        round_key.fraction if len(fractions_of(project)) > 1 else "",
        "" if against.truck is None else f"truck {against.truck}",
    ]
    return ", ".join(filter(None, parts))


def _likest(drives: Sequence[Drive], rounds: Sequence[Route]) -> list[int]:
    """For each drive, the index of a round. Each has its own, as far as there are enough."""
    # The window imports this module at once. scipy.optimize is not in the desktop bundle.
    from scipy.sparse import csgraph, csr_array

    driven = [set(drive.moves.street.tolist()) for drive in drives]
    likeness = np.column_stack([_likeness(driven, each) for each in rounds])
    likest = likeness.argmax(axis=1)
    weights = csr_array(likeness + 1)  # A weight of 0 would forbid its pair.
    drive, index = csgraph.min_weight_full_bipartite_matching(weights, maximize=True)
    # A truck's day may come as several traces, and none of them is then forced on another round.
    fits = likeness[drive, index] >= _NEARLY_AS_LIKE * likeness.max(axis=1)[drive]
    likest[drive[fits]] = index[fits]
    return [int(each) for each in likest]


def _likeness(driven: list[set[int]], planned: Route) -> list[float]:
    """For each drive's streets: how many it has in common with a round, and how many of those on
    which the round loads. Each is a share."""
    loading = {step.street for step in planned.steps if step.kerbside}
    loading.update(stop.position.street for stop in planned.stops)
    return [
        len(own & planned.driven) / len(own | planned.driven)
        + len(own & loading) / max(len(loading), 1)
        for own in driven
    ]


def as_one_day(project: Project) -> Project:
    """With all of its streets and points due once, on any truck. Their indices stay."""
    points = project.points
    if not points.filled.isdisjoint({"day", "per_week", "week", "truck"}):
        blank = np.full(len(points), "", object)
        points = replace(points, day=blank, per_week=blank, week=blank, truck=blank)
    fleet = replace(project.settings.fleet, days=1, work_days=None, per_week=None, fractions=())
    edits = {
        key: replace(edit, day="", truck=None, per_week=None) for key, edit in project.edits.items()
    }
    return replace(
        project,
        settings=replace(project.settings, fleet=fleet),
        points=points,
        day_zones=(),
        locks=(),
    ).with_edits(edits)


def with_fractions(one_day: Project, whole: Project, names: Collection[str]) -> Project:
    """With those of the whole project's listed fractions that are named, each due on the day."""
    listed = (each for each in whole.settings.fleet.fractions if each.name in names)
    fractions = tuple(
        replace(each, fortnightly=False, four_weekly=False, per_week=None) for each in listed
    )
    fleet = replace(one_day.settings.fleet, fractions=fractions)
    return replace(one_day, settings=replace(one_day.settings, fleet=fleet))
