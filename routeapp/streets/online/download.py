"""Downloads an area as a street network with heights."""

from dataclasses import replace

from routeapp.errors import ServiceError
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.areas import Area
from routeapp.streets.heights.warnings import heights_warning
from routeapp.streets.network import StreetNetwork
from routeapp.streets.online.overpass import download_streets
from routeapp.streets.online.services import Services
from routeapp.streets.online.terrain import download_heights
from routeapp.words import Message


def download_map(
    area: Area, name: str, services: Services, watcher: Watcher = UNWATCHED, heights: bool = True
) -> StreetNetwork:
    """Download the streets of an area and its margin. If only the heights fail, the map is flat."""
    network = download_streets(area, name, services, watcher)
    if not heights:
        return network
    try:
        return download_heights(network, services, watcher)
    except ServiceError as error:
        warning = heights_warning(Message("heights-download-failed", reason=str(error)))
        return replace(network, warnings=(*network.warnings, warning))
