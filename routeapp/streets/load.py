"""The one path from an OSM file, saved or just downloaded, to a street network."""

from dataclasses import replace
from pathlib import Path

from routeapp.progress import UNWATCHED, Watcher
from routeapp.streets.build import build_network
from routeapp.streets.network import StreetNetwork
from routeapp.streets.osm_file import read_osm

_SUFFIXES = (".osm", ".pbf", ".gz", ".bz2", ".xml")


def load_map(path: Path, watcher: Watcher = UNWATCHED) -> StreetNetwork:
    """Read .osm, .osm.gz, .osm.bz2 or .osm.pbf. The network is named after the file."""
    watcher.report("Reading the map")
    data = read_osm(path, watcher)
    watcher.report("Finding streets and junctions")
    network = build_network(data, path.name, watcher)
    while path.suffix.lower() in _SUFFIXES:
        path = path.with_suffix("")
    return replace(network, name=path.name)
