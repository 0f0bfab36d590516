"""Opens whatever the user names: a project or a map."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from shapely import get_coordinates

from routeapp.errors import InputError
from routeapp.formats.suffixes import is_project_file
from routeapp.project.project import Project
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.areas import Area
from routeapp.streets.geo import LatLon, Window
from routeapp.streets.load import load_map
from routeapp.streets.network import StreetNetwork

if TYPE_CHECKING:
    from routeapp.route.route import Route

_MARGIN_M = 2000.0


def open_file(
    path: Path, watcher: Watcher = UNWATCHED, window: Window | None = None
) -> tuple[Project, "Route | None"]:
    if is_project_file(path):
        watcher.report("Opening the project")
        # Checking a stored route takes libraries that a map is opened without.
        from routeapp.formats.project_file import load_project

        return load_project(path)
    return Project(load_map(path, watcher, window)), None


def read_newer_map(project: Project, path: Path, watcher: Watcher = UNWATCHED) -> StreetNetwork:
    """Of a large file, the extent of the project's own map is kept."""
    if is_project_file(path):
        raise InputError(f"{path.name} is a project. Choose a map file as the newer map.")
    window = Window.around(project.network.lat, project.network.lon, _MARGIN_M)
    return load_map(path, watcher, window)


def window_around(district: Area, places: Iterable[LatLon] = ()) -> Window:
    """What is kept of a large map: the district, the depot, stops and tips, and a margin."""
    lon, lat = np.vstack([get_coordinates(district), *([at.lon, at.lat] for at in places)]).T
    return Window.around(lat, lon, _MARGIN_M)
