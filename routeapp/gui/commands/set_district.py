"""Set or clear the district."""

from dataclasses import replace

from shapely import MultiPolygon, Polygon

from routeapp.gui.commands.command import Command


def set_district(district: Polygon | MultiPolygon | None) -> Command:
    text = "Clear the district" if district is None else "Set the district"
    return Command(text, lambda project: replace(project, district=district))
