"""Give the map heights."""

from dataclasses import replace

from routeapp.gui.commands.command import Command
from routeapp.streets.network import StreetNetwork


def set_heights(with_heights: StreetNetwork) -> Command:
    return Command("Add heights", lambda project: replace(project, network=with_heights))
