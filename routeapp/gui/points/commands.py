"""Take in, add, move, edit and delete points, and change their defaults."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from routeapp.arrays import Ints
from routeapp.gui.state.command import Command
from routeapp.project.points import NO_POINTS, Points, add_point, edit_point, move_point
from routeapp.project.project import Project
from routeapp.project.settings.point_defaults import PointDefaults
from routeapp.streets.geo import LatLon
from routeapp.streets.surroundings.model import Surroundings
from routeapp.words import tr, tr_plural


def replace_points(text: str, points: Points, surroundings: Surroundings) -> Command:
    """Make the command that replaces all of a project's points, and their surroundings."""
    return Command(text, lambda project: replace(project, points=points, surroundings=surroundings))


def add(location: LatLon) -> Command:
    return _changing(tr("Add a point"), lambda points: add_point(points, location))


def move(index: int, location: LatLon) -> Command:
    return _changing(tr("Move a point"), lambda points: move_point(points, index, location))


def edit(index: int, values: Mapping[str, str | float], confirm: bool = False) -> Command:
    """Make the command that edits a point. `confirm` accepts its place, which clears any doubt."""

    def change(points: Points) -> Points:
        if confirm and (location := points.location(index)):
            points = move_point(points, index, location)
        return edit_point(points, index, **values)

    return _changing(tr("Edit a point"), change)


def delete(indices: Ints) -> Command:
    def change(points: Points) -> Points:
        return points.subset(np.delete(np.arange(len(points)), indices))

    text = tr_plural("Delete {count:,} point", "Delete {count:,} points", count=len(indices))
    return _changing(text, change)


def remove_all() -> Command:
    return _changing(tr("Remove all points"), lambda _: NO_POINTS)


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
