"""Place or move the depot."""

from dataclasses import replace

from routeapp.gui.commands.command import Command
from routeapp.streets.geo import LatLon


def place_depot(location: LatLon) -> Command:
    return Command("Place the depot", lambda project: replace(project, depot=location))
