"""Add and remove the stops that the route must pass."""

from dataclasses import replace

from routeapp.gui.commands.command import Command
from routeapp.planning.project import Project
from routeapp.streets.geo import LatLon


def pin_stop(position: LatLon) -> Command:
    def apply(project: Project) -> Project:
        return replace(project, pinned_stops=(*project.pinned_stops, position))

    return Command("Pin a stop", apply)


def unpin_stop(position: LatLon) -> Command:
    def apply(project: Project) -> Project:
        kept = tuple(each for each in project.pinned_stops if each != position)
        return replace(project, pinned_stops=kept)

    return Command("Unpin a stop", apply)


def unpin_stops() -> Command:
    return Command("Unpin all stops", lambda project: replace(project, pinned_stops=()))
