"""Opens whatever the user names: a project or a map."""

from pathlib import Path

from routeapp.formats.project_file import load_project
from routeapp.planning.project import Project
from routeapp.planning.route import Route
from routeapp.progress import UNWATCHED, Watcher
from routeapp.streets.geo import Window
from routeapp.streets.load import load_map


def open_file(
    path: Path, watcher: Watcher = UNWATCHED, window: Window | None = None
) -> tuple[Project, Route | None]:
    if path.suffix.lower() == ".routeapp":
        watcher.report("Opening the project")
        return load_project(path)
    return Project(load_map(path, watcher, window)), None
