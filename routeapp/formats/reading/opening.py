"""Opens whatever the user names: a project or a map."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from shapely import get_coordinates

from routeapp.errors import InputError
from routeapp.formats.suffixes import is_project_file
from routeapp.project.project import Project
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.areas import Area
from routeapp.streets.geo import BoundingBox, LatLon
from routeapp.streets.load import load_map
from routeapp.streets.network import StreetNetwork
from routeapp.words import Message, tr

if TYPE_CHECKING:
    from routeapp.route.route import Route

_MARGIN_M = 2000.0


def open_file(
    path: Path,
    watcher: Watcher = UNWATCHED,
    window: BoundingBox | None = None,
    tell: Callable[[str], None] | None = None,
) -> tuple[Project, "Route | None"]:
    """Open a project with its route, or a map as a new project. `window` limits a large map.

    `tell` is given a sentence for each damaged part of a project that is left out.
    """
    if is_project_file(path):
        watcher.report(Message("opening-project"))
        # Checking a stored route takes libraries that a map is opened without.
        from routeapp.formats.project_file import load_project

        return load_project(path, tell)
    return Project(load_map(path, watcher, window)), None


def read_newer_map(project: Project, path: Path, watcher: Watcher = UNWATCHED) -> StreetNetwork:
    """Read a newer map for a project. Of a large file, keep the extent of the project's map."""
    if is_project_file(path):
        raise InputError(
            tr("{name} is a project. Choose a map file as the newer map.", name=path.name)
        )
    window = BoundingBox.around(project.network.lat, project.network.lon, _MARGIN_M)
    return load_map(path, watcher, window)


def window_around(district: Area, places: Iterable[LatLon] = ()) -> BoundingBox:
    """Return what to keep of a large map: the district and some places, with a margin."""
    lon, lat = np.vstack([get_coordinates(district), *([at.lon, at.lat] for at in places)]).T
    return BoundingBox.around(lat, lon, _MARGIN_M)
