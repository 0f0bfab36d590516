"""Take in, add, move, edit and delete points, and change their defaults."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from routeapp.arrays import Ints
from routeapp.gui.state.command import Command
from routeapp.project.new_list import with_new_list
from routeapp.project.points import NO_POINTS, Points, add_point, edit_point, move_point
from routeapp.project.project import Project
from routeapp.project.settings.point_defaults import PointDefaults
from routeapp.streets.geo import LatLon
from routeapp.streets.surroundings.model import Surroundings
from routeapp.words import tr, tr_plural


def replace_points(text: str, points: Points, surroundings: Surroundings) -> Command:
    """Make the command that sets the points and their surroundings. No point may change its id."""
    return Command(text, lambda project: replace(project, points=points, surroundings=surroundings))


def add(location: LatLon) -> Command:
    return _changing(tr("Add a point"), lambda points: add_point(points, location))


def move(index: int, location: LatLon) -> Command:
    return _changing(tr("Move a point"), lambda points: move_point(points, index, location))


def edit(index: int, values: Mapping[str, str | float], confirm: bool = False) -> Command:
    """Make the command that edits a point. `confirm` accepts its place, which clears any doubt."""

    def apply(project: Project) -> Project:
        if "id" in values:
            # The id comes first and alone, so that the point is known by all else that it has.
            project = _with_other_ids(project, edit_point(project.points, index, id=values["id"]))
        points = project.points
        if confirm and (location := points.location(index)):
            points = move_point(points, index, location)
        return replace(project, points=edit_point(points, index, **values))

    return Command(tr("Edit a point"), apply)


def delete(indices: Ints) -> Command:
    def apply(project: Project) -> Project:
        others = np.delete(np.arange(len(project.points)), indices)
        return _with_other_ids(project, project.points.subset(others))

    text = tr_plural("Delete {count:,} point", "Delete {count:,} points", count=len(indices))
    return Command(text, apply)


def remove_all() -> Command:
    return Command(tr("Remove all points"), lambda project: _with_other_ids(project, NO_POINTS))


def change_default(name: str, value: float) -> Command:
    def apply(project: Project) -> Project:
        return replace(project, point_defaults=replace(project.point_defaults, **{name: value}))

    return Command(tr("Change a default for points"), apply, subject=("point_default", name))


def restore_point_defaults() -> Command:
    return Command(
        tr("Restore the defaults for points"),
        lambda project: replace(project, point_defaults=PointDefaults()),
    )


def _changing(text: str, change: Callable[[Points], Points]) -> Command:
    return Command(text, lambda project: replace(project, points=change(project.points)))


def _with_other_ids(project: Project, points: Points) -> Project:
    """Take points of which some are gone or renamed, and keep the locks and the baseline true."""
    if project.locks or project.today:
        project = with_new_list(project, points).project
    return replace(project, points=points)
