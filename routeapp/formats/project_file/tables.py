"""A project's points, surroundings and traces as they are stored: a file for each column."""

from collections.abc import Mapping
from dataclasses import replace

from routeapp.arrays.columns import StoredColumns
from routeapp.formats.project_file.network import Arrays
from routeapp.project.points import Points
from routeapp.project.project import Project
from routeapp.project.traces import NO_FIXES, Fixes
from routeapp.streets.surroundings.model import Surroundings


def stored_tables(project: Project) -> StoredColumns | None:
    """Gather a project's points, surroundings and traces, or return None if it has none."""
    if not (len(project.points) or len(project.traces)) and project.surroundings == Surroundings():
        return None
    points, surroundings = project.points.to_arrays("points_"), project.surroundings.to_arrays()
    traces = project.traces.to_arrays("traces_") if len(project.traces) else StoredColumns({}, {})
    return StoredColumns(
        arrays=points.arrays | surroundings.arrays | traces.arrays,
        texts=points.texts | surroundings.texts | traces.texts,
    )


def with_tables(project: Project, arrays: Arrays, texts: Mapping[str, object]) -> Project:
    has_traces = any(name.startswith("traces_") for name in (*arrays, *texts))
    return replace(
        project,
        points=Points.from_arrays(arrays, texts, "points_"),
        surroundings=Surroundings.from_arrays(arrays, texts),
        traces=Fixes.from_arrays(arrays, texts, "traces_") if has_traces else NO_FIXES,
    )
