"""Set or clear the district."""

from dataclasses import replace

from routeapp.gui.commands.command import Command
from routeapp.streets.areas import Area


def set_district(district: Area | None) -> Command:
    text = "Clear the district" if district is None else "Set the district"
    return Command(text, lambda project: replace(project, district=district))
