"""Change where the work is: the depot, the district, and the map's heights."""

from dataclasses import replace

from routeapp.gui.state.command import Command
from routeapp.streets.areas import Area
from routeapp.streets.geo import LatLon
from routeapp.streets.network import StreetNetwork
from routeapp.words import tr


def place_depot(location: LatLon) -> Command:
    return Command(tr("Place the depot"), lambda project: replace(project, depot=location))


def set_district(district: Area | None) -> Command:
    text = tr("Clear the district") if district is None else tr("Set the district")
    return Command(text, lambda project: replace(project, district=district))


def set_heights(with_heights: StreetNetwork) -> Command:
    return Command(tr("Add heights"), lambda project: replace(project, network=with_heights))
