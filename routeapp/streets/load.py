"""The one path from a map file, saved or just downloaded, to a street network."""

from dataclasses import replace
from pathlib import Path

from routeapp.cycles import collector_paused
from routeapp.progress import UNWATCHED, Watcher
from routeapp.streets.geo import Window
from routeapp.streets.network import StreetNetwork
from routeapp.streets.origins import FromFile
from routeapp.streets.reading.map_file import read_map
from routeapp.streets.reading.unpacking import MAP_SUFFIXES, PACKED_SUFFIXES


def load_map(
    path: Path | str, watcher: Watcher = UNWATCHED, window: Window | None = None
) -> StreetNetwork:
    """Read OSM XML, PBF, Overpass JSON or osmnx GraphML, packed or not.

    Of a large file only `window` is kept, if given. The network is named after the file.
    """
    path = Path(path)
    with collector_paused():
        watcher.report("Reading the map")
        data = read_map(path, watcher, window)
        watcher.report("Finding streets and junctions")
        from routeapp.streets.build import build_network  # osmnx is slow to import.

        network = build_network(data, path.name, watcher)
    origin = FromFile.at(path, window)
    while path.suffix.lower() in MAP_SUFFIXES + PACKED_SUFFIXES:
        path = path.with_suffix("")
    return replace(network, name=path.name, origin=origin)
