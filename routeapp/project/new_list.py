"""Puts a new list of points in place of a project's own, and keeps what the planner has settled."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Ints
from routeapp.project.points import Points
from routeapp.project.project import Project
from routeapp.project.same_points import GONE, same_points, with_new_ids
from routeapp.project.week import KeptRound
from routeapp.words import Message, listing

_NAMED = 3


class NewList(NamedTuple):
    project: Project
    kept: tuple[Message, ...]
    """What was carried over."""
    lost: tuple[Message, ...]
    """What the planner had settled and the new list has no place for. Show it before replacing."""


def with_new_list(project: Project, points: Points) -> NewList:
    """Replace a project's points. Choices by hand, locks and the baseline follow each point."""
    older = project.points
    rows = same_points(older, points)
    has_a_choice = older.by_hand != ""
    kept: list[Message] = []
    if carried := int(np.count_nonzero(has_a_choice & (rows != GONE))):
        kept.append(Message("choices-carried-over", points=carried))
    lost: list[Message] = []
    if len(gone := older.id[(has_a_choice | (older.source == "")) & (rows == GONE)]):
        lost.append(
            Message("choices-lost", points=len(gone), ids=listing(gone[:_NAMED], len(gone)))
        )

    locks = []
    for before, after in zip(
        project.locks, with_new_ids(project.locks, older, points), strict=True
    ):
        name = before.round_key.title_in(project.settings.fleet)
        missing = len(_points_of(before)) - len(_points_of(after))
        if missing and not _collects(after):
            lost.append(Message("lock-lost-with-list", round=name))
            continue
        if missing:
            lost.append(Message("lock-shortened-by-list", round=name, count=missing))
        locks.append(after)

    today = project.today
    if today:
        today = replace(today, rounds=with_new_ids(today.rounds, older, points))
    points = _with_choices(older, points, rows)
    project = replace(project, points=points, locks=tuple(locks), today=today)
    return NewList(project, tuple(kept), tuple(lost))


def _with_choices(older: Points, newer: Points, rows: Ints) -> Points:
    """Copy the cells that were set by hand. The id stays the new list's."""
    chosen = np.flatnonzero((older.by_hand != "") & (rows != GONE)).tolist()
    if not chosen:
        return newer
    columns = {name: column.copy() for name, column in newer.columns().items()}
    for row in chosen:
        for name in {*older.by_hand[row].split(), "by_hand"} - {"id"}:
            columns[name][rows[row]] = getattr(older, name)[row]
    return Points(**columns)


def _points_of(kept: KeptRound) -> set[str]:
    return {point for activity in kept.activities for point in activity.points}


def _collects(kept: KeptRound) -> bool:
    return any(
        activity.points or activity.demands or activity.kind == "pass"
        for activity in kept.activities
    )
