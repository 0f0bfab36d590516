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
from routeapp.words.quantities import counted


def take_in(text: str, points: Points, surroundings: Surroundings) -> Command:
    """`points` are all that the project is to have."""
    return Command(text, lambda project: replace(project, points=points, surroundings=surroundings))


def add(location: LatLon) -> Command:
    return _changing("Add a point", lambda points: add_point(points, location))


def move(index: int, location: LatLon) -> Command:
    return _changing("Move a point", lambda points: move_point(points, index, location))


def edit(index: int, values: Mapping[str, str | float], confirm: bool = False) -> Command:
    """To `confirm` a point is to say that it lies where it should, so that no doubt is left."""

    def change(points: Points) -> Points:
        if confirm and (location := points.location(index)):
            points = move_point(points, index, location)
        return edit_point(points, index, **values)

    return _changing("Edit a point", change)


def delete(indices: Ints) -> Command:
    def change(points: Points) -> Points:
        return points.subset(np.delete(np.arange(len(points)), indices))

    return _changing(f"Delete {counted(len(indices), 'point')}", change)


def remove_all() -> Command:
    return _changing("Remove all points", lambda _: NO_POINTS)


def change_default(name: str, value: float) -> Command:
    def apply(project: Project) -> Project:
        return replace(project, point_defaults=replace(project.point_defaults, **{name: value}))

    return Command("Change a default for points", apply, subject=("point default", name))


def restore_point_defaults() -> Command:
    return Command(
        "Restore the defaults for points",
        lambda project: replace(project, point_defaults=PointDefaults()),
    )


def _changing(text: str, change: Callable[[Points], Points]) -> Command:
    return Command(text, lambda project: replace(project, points=change(project.points)))
