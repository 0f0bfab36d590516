"""A project's points and surroundings as they are stored: a file for each column."""

from collections.abc import Mapping
from dataclasses import replace

from routeapp.columns import Stored
from routeapp.formats.project_file.network import Arrays
from routeapp.project.points import Points
from routeapp.project.project import Project
from routeapp.streets.surroundings.model import Surroundings


def stored_tables(project: Project) -> Stored | None:
    """None for a project that has neither."""
    if not len(project.points) and project.surroundings == Surroundings():
        return None
    points, surroundings = project.points.to_arrays("points_"), project.surroundings.to_arrays()
    return Stored(points.arrays | surroundings.arrays, points.texts | surroundings.texts)


def with_tables(project: Project, arrays: Arrays, texts: Mapping[str, object]) -> Project:
    return replace(
        project,
        points=Points.from_arrays(arrays, texts, "points_"),
        surroundings=Surroundings.from_arrays(arrays, texts),
    )
