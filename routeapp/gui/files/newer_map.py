"""Giving the open project a newer map of its area, from a file or by download."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import shapely

from routeapp.gui.state.command import Command
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.ask import Ask, file_kinds
from routeapp.project.map_edits.newer_map import use_newer_map
from routeapp.project.project import Project
from routeapp.runtime.progress import Watcher
from routeapp.streets.areas import Area
from routeapp.streets.network import StreetNetwork
from routeapp.streets.online.services import Services
from routeapp.streets.reading.unpacking import MAP_SUFFIXES, PACKED_SUFFIXES
from routeapp.words import tr, tr_plural

_MARGIN_DEG = 0.001


class Updating:
    def __init__(self, workspace: Workspace, ask: Ask) -> None:
        self._workspace, self._ask = workspace, ask

    def choose_file(self) -> None:
        kinds = file_kinds(tr("Maps"), (*MAP_SUFFIXES, *PACKED_SUFFIXES))
        if path := self._ask.file_to_open(tr("Load a newer map of this area"), kinds):
            self._start(tr("Reading {name}", name=path.name), partial(_read, path))

    def download(self) -> None:
        services = self._workspace.preferences.services
        self._start(tr("Downloading a newer map"), partial(_download, services))

    def _start(self, title: str, load: Callable[[Project, Watcher], StreetNetwork]) -> None:
        if project := self._workspace.document.project:
            self._workspace.operation.start(title, partial(load, project), self._carry_over)

    def _carry_over(self, network: StreetNetwork) -> None:
        command = Command(tr("Load a newer map"), partial(use_newer_map, network=network))
        self._workspace.rebuilder.do(command, self._report)

    def _report(self, project: Project) -> None:
        messages = self._workspace.messages
        if project.misfits:
            messages.warn(
                tr_plural(
                    "The newer map is in use. Notices lists {count:,} thing that did not fit.",
                    "The newer map is in use. Notices lists {count:,} things that did not fit.",
                    count=len(project.misfits),
                )
            )
        else:
            messages.tell(tr("The newer map is in use, with all of your work."))


def _read(path: Path, project: Project, watcher: Watcher) -> StreetNetwork:
    from routeapp.gui.app import backend

    return backend.read_newer_map(project, path, watcher)


def _download(services: Services, project: Project, watcher: Watcher) -> StreetNetwork:
    """Download the map, with heights only if the project has none: its own may be better."""
    from routeapp.gui.app import backend

    network = project.network
    heights = network.heights is None
    return backend.download_map(_area_of(project), network.name, services, watcher, heights)


def _area_of(project: Project) -> Area:
    """Return the district, or else the whole map, widened to the depot, tips and pinned stops."""
    network = project.network
    whole = shapely.multipoints(np.column_stack([network.lon, network.lat]))
    sites = filter(None, (project.depot, *project.tips, *project.pinned_stops))
    parts = [shapely.Point(site.lon, site.lat) for site in sites]
    hull = shapely.GeometryCollection([project.district or whole, *parts]).convex_hull
    return hull.buffer(_MARGIN_DEG, quad_segs=1)
