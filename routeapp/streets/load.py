"""The one path from a map file, saved or just downloaded, to a street network."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from routeapp.runtime.garbage_collection import collector_paused
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.geo import BoundingBox
from routeapp.streets.map_cache.cache import cached_or_built
from routeapp.streets.network import StreetNetwork
from routeapp.streets.origins import FromFile
from routeapp.streets.reading.map_file import read_map, window_to_keep
from routeapp.streets.reading.unpacking import MAP_SUFFIXES, PACKED_SUFFIXES
from routeapp.words import Message


def load_map(
    path: Path | str, watcher: Watcher = UNWATCHED, window: BoundingBox | None = None
) -> StreetNetwork:
    """Read OSM XML, PBF, Overpass JSON or osmnx GraphML, packed or not.

    Of a large file only `window` is kept, if given. The network is named after the file.
    A map that was built before comes from the user's cache.
    """
    path = Path(path)
    watcher.report(Message("reading-map"))
    kept = window_to_keep(path, window)
    with collector_paused():
        network = cached_or_built(path, kept, watcher, partial(_built, path, kept, watcher))
    origin = FromFile.at(path, window)
    while path.suffix.lower() in MAP_SUFFIXES + PACKED_SUFFIXES:
        path = path.with_suffix("")
    return replace(network, name=path.name, origin=origin)


def _built(path: Path, window: BoundingBox | None, watcher: Watcher) -> StreetNetwork:
    data = read_map(path, watcher, window)
    watcher.report(Message("finding-junctions"))
    from routeapp.streets.build import build_network  # osmnx is slow to import.

    return build_network(data, path.name, watcher)
