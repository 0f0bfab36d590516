"""Which of a fleet's limits a plan breaks, and in which rounds."""

from collections import defaultdict

import numpy as np

from routeapp.gui.map.shapes.visits import VisitIndex
from routeapp.project.notices import Notice
from routeapp.project.week import RoundKey
from routeapp.route.route import Route

LIMITS = frozenset({"shift", "capacity", "opening-hours", "break", "given", "day", "trucks"})
"""The kinds of violation that the planner's own choices can force on a plan."""


def breaks_only_limits(route: Route) -> bool:
    """Tell whether a route has violations, and only of kinds that a fresh plan can have."""
    kinds = {violation.kind for violation in route.violations}
    return bool(kinds) and kinds <= LIMITS


def violations_by_round(schedule: VisitIndex) -> list[list[Notice]]:
    """Return the violations of each round: those that name it, or else lie where it collects."""
    route = schedule.route
    if len(route.shifts) == 1:
        return [list(route.violations)]
    by_round: list[list[Notice]] = [[] for _ in route.shifts]
    indices_of: dict[RoundKey, list[int]] = defaultdict(list)
    for index, shift in enumerate(route.shifts):
        indices_of[shift.round_key].append(index)
    for violation in route.violations:
        named = {index for round_key in violation.rounds for index in indices_of[round_key]}
        for index in named or _rounds_at(schedule, violation):
            by_round[index].append(violation)
    return by_round


def _rounds_at(schedule: VisitIndex, notice: Notice) -> set[int]:
    """Return the indices of the rounds that collect at a notice's point, or on its streets."""
    if notice.location is None:
        return set(schedule.streets.to(np.array(notice.streets, np.int64)).round.tolist())
    points = schedule.route.project.points
    there = (points.lat == notice.location.lat) & (points.lon == notice.location.lon)
    return set(schedule.points.to(np.flatnonzero(there)).round.tolist())
