"""Some of a project's streets and points, and the project that asks for just those on one day."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from routeapp.project.project import Project
from routeapp.route.route import Route

if TYPE_CHECKING:
    from routeapp.driving.layout import Layout
    from routeapp.driving.model import DrivingModel


@dataclass(frozen=True)
class Work:
    """Streets and points by their indices. The streets are those with waste by the kilometre."""

    streets: frozenset[int] = frozenset()
    points: frozenset[int] = frozenset()

    @classmethod
    def done_by(cls, route: Route) -> "Work":
        return cls(route.covered, frozenset(lift.point for lift in route.lifts))

    @classmethod
    def union(cls, parts: Iterable["Work"]) -> "Work":
        listed = list(parts)
        return cls(
            streets=frozenset().union(*(part.streets for part in listed)),
            points=frozenset().union(*(part.points for part in listed)),
        )

    def __len__(self) -> int:
        return len(self.streets) + len(self.points)

    def __and__(self, other: "Work") -> "Work":
        return Work(self.streets & other.streets, self.points & other.points)

    def __sub__(self, other: "Work") -> "Work":
        return Work(self.streets - other.streets, self.points - other.points)


def streets_of(work: Work, layout: "Layout") -> frozenset[int]:
    """Return some work's streets, and those along which its points lie."""
    if layout.points is None:
        return work.streets
    return work.streets.union(layout.points.street[list(work.points)].tolist())


def project_with_only(work: Work, model: "DrivingModel") -> Project:
    """Return the model's project with only this work to collect. Its points get other indices."""
    project, layout = model.project, model.layout
    ids, others = project.network.streets.ids, set(model.demand.streets_with_waste.tolist())
    others -= streets_of(work, layout)
    points = project.points.subset(np.array(sorted(work.points), dtype=np.int64))
    if not len(points):
        # With no points left, every street would get waste by the kilometre.
        others = others if layout.points is None else set(range(len(ids))) - work.streets
    edits = {ids[street]: replace(project.edit_of(street), collect="none") for street in others}
    return replace(project, points=points).with_edits(edits)


def as_one_day(project: Project) -> Project:
    """Return the project with every street and point due once, on any truck. Indices stay."""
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
    """Give a project of one day the named fractions of the whole project, each due on that day."""
    listed = (fraction for fraction in whole.settings.fleet.fractions if fraction.name in names)
    fractions = tuple(
        replace(fraction, fortnightly=False, four_weekly=False, per_week=None)
        for fraction in listed
    )
    fleet = replace(one_day.settings.fleet, fractions=fractions)
    return replace(one_day, settings=replace(one_day.settings, fleet=fleet))
