"""Which of a plan's rounds some drives are held against."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csgraph, csr_array

from routeapp.demand.fractions import fraction_index, fractions_of
from routeapp.demand.schedules import ScheduleTable
from routeapp.demand.week_cycles import has_weeks
from routeapp.errors import InputError
from routeapp.project.calendar.descriptions import day_in_words
from routeapp.project.calendar.weekdays import parse_days
from routeapp.project.project import Project
from routeapp.project.week import RoundKey
from routeapp.review.drive import Drive
from routeapp.review.round_choice import RoundChoice
from routeapp.review.work import Work
from routeapp.route.route import Route
from routeapp.words import Listing, Message, tr

_NEARLY_AS_SIMILAR = 0.75
"""A drive keeps the round that is assigned to it if that has this share of its best similarity."""


class PlannedRounds(NamedTuple):
    """Some of a plan's rounds: those of one day and one fraction, or one truck's among them."""

    name: str
    """A message such as "Tuesday, glass, truck 2"; or '' for the whole plan."""
    rounds: tuple[Route, ...]
    work: Work
    """All that they do, but for the streets that they share with other rounds."""
    fraction: str = ""
    every_weeks: int = 1

    @property
    def is_whole_plan(self) -> bool:
        return not self.name

    @property
    def length_m(self) -> float:
        return sum((part.length_m for part in self.rounds), 0.0)


class DriveGroup(NamedTuple):
    """Drives that are judged together."""

    drives: dict[Drive, int]
    """Each with the number of the truck whose round it is most like."""
    planned: PlannedRounds | None
    """None if there is no plan."""


def has_a_week(project: Project) -> bool:
    """Tell whether the rounds of one day and one fraction may leave some of the work undone."""
    return project.settings.fleet.days > 1 or len(fractions_of(project)) > 1 or has_weeks(project)


def needs_a_plan(project: Project, choice: RoundChoice) -> bool:
    """Tell whether only the plan can tell what was due, or of which type a truck is."""
    return has_a_week(project) or len(project.settings.fleet.types) > 1 or choice.truck is not None


def group_drives(
    date: datetime.date | None, drives: Sequence[Drive], plan: Route | None, choice: RoundChoice
) -> Iterator[DriveGroup]:
    """Group one date's drives by the planned rounds that they are held against.

    A trace does not say its fraction, its truck's type or its week of the cycle, and may not say
    its day. Each takes those of the planned round that it is most like.
    """
    round_keys = [shift.round_key for shift in plan.shifts] if plan else []
    trucks = {key.truck for key in round_keys} or {1}
    if choice.truck is not None and choice.truck not in trucks:
        raise InputError(
            tr(
                "The plan has no truck {truck}. Choose from {trucks}.",
                truck=choice.truck,
                trucks=Listing(tuple(sorted(trucks))),
            )
        )
    if plan is None or not round_keys:
        whole = None if plan is None else PlannedRounds("", (plan,), Work.done_by(plan))
        yield DriveGroup(dict.fromkeys(drives, 1), whole)
        return
    chosen_days, project = parse_days(choice.day), plan.project
    day = min(chosen_days.weekdays, default=date.isoweekday() if date else None)
    day = day if project.settings.fleet.days > 1 else None
    rounds = dict(zip(round_keys, plan.by_truck, strict=True))
    chosen = [
        key
        for key in round_keys
        if day in (None, key.day)
        and choice.truck in (None, key.truck)
        and key.is_made_in(chosen_days.week)
    ]
    if not chosen:
        name = _name(project, RoundKey(day=day or 1, week=chosen_days.week), choice)
        yield DriveGroup(dict.fromkeys(drives, 1), PlannedRounds(name, (), Work()))
        return
    groups: dict[RoundKey, dict[Drive, int]] = defaultdict(dict)
    best = _most_similar_rounds(drives, [rounds[key] for key in chosen])
    for drive, index in zip(drives, best, strict=True):
        groups[_of_any_truck(chosen[index])][drive] = chosen[index].truck
    for common, group in groups.items():
        own = [key for key in chosen if _of_any_truck(key) == common]
        shared = Work(_shared_streets(project, rounds, own))
        planned = PlannedRounds(
            name=_name(project, common, choice),
            rounds=tuple(rounds[key] for key in own),
            work=Work.union(Work.done_by(rounds[key]) for key in own) - shared,
            fraction=common.fraction,
            every_weeks=common.every_weeks,
        )
        yield DriveGroup(group, planned)


def _of_any_truck(round_key: RoundKey) -> RoundKey:
    return round_key._replace(truck=0, shift=1, name="")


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


def _name(project: Project, round_key: RoundKey, choice: RoundChoice) -> str:
    """Name some planned rounds by all that tells them from the plan's others; '' if nothing."""
    parts: list[str] = []
    if project.settings.fleet.days > 1:
        parts.append(day_in_words(round_key.day, round_key.week))
    elif round_key.week:
        parts.append(Message("week-of-cycle", week=round_key.week))
    if round_key.fraction and len(fractions_of(project)) > 1:
        parts.append(round_key.fraction)
    if choice.truck is not None:
        parts.append(Message("round-name", truck=choice.truck))
    return Message("review-planned-rounds", parts=Listing(tuple(parts))) if parts else ""


def _most_similar_rounds(drives: Sequence[Drive], rounds: Sequence[Route]) -> list[int]:
    """Return the index of each drive's round. Each gets its own, as far as there are enough."""
    driven = [set(drive.moves.street.tolist()) for drive in drives]
    similarity = np.column_stack([_similarity(driven, part) for part in rounds])
    best = similarity.argmax(axis=1)
    weights = csr_array(similarity + 1)  # A weight of 0 would forbid its pair.
    # scipy.optimize, which has the usual solver, is not in the desktop bundle.
    drive, index = csgraph.min_weight_full_bipartite_matching(weights, maximize=True)
    # A truck's day may come as several traces, and none of them is then forced on another round.
    fits = similarity[drive, index] >= _NEARLY_AS_SIMILAR * similarity.max(axis=1)[drive]
    best[drive[fits]] = index[fits]
    return [int(index) for index in best]


def _similarity(driven: list[set[int]], planned: Route) -> list[float]:
    """Score each drive's streets against a round.

    The score adds two shares: that of the streets which they have in common, and that of the
    streets where the round loads which the drive passed.
    """
    loading = {step.street for step in planned.steps if step.kerbside}
    loading.update(stop.position.street for stop in planned.stops)
    return [
        len(own & planned.driven) / len(own | planned.driven)
        + len(own & loading) / max(len(loading), 1)
        for own in driven
    ]
