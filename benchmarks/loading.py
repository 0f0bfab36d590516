"""Loading real maps: the first time, again from the cache, and a district of a country.

    python -m benchmarks.loading DATA [SECTION ...] [--against CHECKOUT]

Each run is a process of its own, so that its imports are timed and its peak memory is its own.
Times are by the clock, with the processor's in brackets.
"""

import argparse
import os
import tempfile
import threading
import time
from itertools import pairwise
from pathlib import Path

from benchmarks.routes import apart, show

SECTIONS = ("load", "country", "scattered", "lock")
COUNTRY_BYTES = 150_000_000
DISTRICT = 8.67, 49.40, 8.71, 49.42
"""The middle of Heidelberg."""


def stopwatch():
    began, began_cpu = time.monotonic(), time.process_time()
    return lambda: f"{time.monotonic() - began:.2f} s ({time.process_time() - began_cpu:.2f})"


def load(path, district=None):
    elapsed = stopwatch()
    from shapely import box

    from routeapp.formats.reading.opening import open_file, window_around

    project, _ = open_file(path, window=district and window_around(box(*district)))
    return [f"{len(project.network.streets):,} streets", elapsed()]


def write_roads(path, xml):
    """The peer reads no PBF and has no filter, so it is given the same roads, ready in XML."""
    import osmium

    from routeapp.streets.tags import is_road

    with osmium.BackReferenceWriter(str(xml), str(path)) as writer:
        for way in osmium.FileProcessor(str(path), osmium.osm.WAY):
            if is_road(way.tags):
                writer.add(way)
    return []


def load_by_osmnx(xml):
    elapsed = stopwatch()
    import osmnx

    osmnx.settings.doh_url_template = None
    edges = osmnx.graph_from_xml(xml, retain_all=True).number_of_edges()
    return [f"{edges:,} edges", elapsed()]


def write_country(town, filler, path):
    """A stand-in for a country's extract: one town's blocks, then another's over and over."""
    from routeapp.streets.reading.pbf import blocks_of

    rest = b"".join(list(blocks_of([filler.read_bytes()]))[1:])
    path.write_bytes(town.read_bytes() + rest * (COUNTRY_BYTES // len(rest) + 1))
    return [f"{path.stat().st_size / 1e6:.0f} MB"]


def write_merged(towns, path):
    """Sorted by id like a real extract, so that a district's objects lie scattered in it."""
    import osmium

    merger = osmium.MergeInputReader()
    for town in towns:
        merger.add_file(str(town))
    with osmium.SimpleWriter(str(path)) as writer:
        merger.apply(writer)
    return [f"{path.stat().st_size / 1e6:.0f} MB, sorted"]


def read_district(path):
    """Only the pass over the file, which is the part that grows with its size."""
    from shapely import box

    from routeapp.formats.reading.opening import window_around
    from routeapp.runtime.progress import UNWATCHED
    from routeapp.streets.reading.map_file import read_map

    elapsed = stopwatch()
    roads = read_map(path, UNWATCHED, window_around(box(*DISTRICT))).roads
    return [f"{len(roads):,} ways", elapsed()]


def roads_by_osmium(path):
    """The peer only counts the roads that enter the district, with osmium's store of places."""
    elapsed = stopwatch()
    import osmium

    west, south, east, north = DISTRICT
    roads = osmium.FileProcessor(str(path)).with_locations()
    roads = roads.with_filter(osmium.filter.EntityFilter(osmium.osm.WAY))
    count = sum(
        any(n.location.valid() and south < n.lat < north and west < n.lon < east for n in way.nodes)
        for way in roads.with_filter(osmium.filter.KeyFilter("highway"))
    )
    return [f"{count:,} ways", elapsed()]


def longest_waits(path, district=None):
    """How long another thread waits for Python's lock, and a request to stop for its answer."""
    from shapely import box

    import routeapp.streets.build  # noqa: F401  Imports are not what is measured.
    from routeapp.formats.reading.opening import open_file, window_around
    from routeapp.runtime.progress import Watcher

    ticks, asked = [], []
    watcher = Watcher(should_stop=lambda: asked.append(time.process_time()))
    window = district and window_around(box(*district))
    loader = threading.Thread(target=open_file, args=(path, watcher, window))
    loader.start()
    while loader.is_alive():
        ticks.append(time.process_time())
        time.sleep(0.002)
    asked.append(time.process_time())
    lock_s, stop_s = (max(b - a for a, b in pairwise(times)) for times in (ticks, asked))
    return [f"lock {lock_s * 1000:.0f} ms", f"stop {stop_s * 1000:.0f} ms"]


class Loading:
    """Each section prints its rows: for this checkout, for the other if any, and for the peer."""

    def __init__(self, options, folder):
        self._maps, self._folder, self._other = options.data / "maps", folder, options.against

    def _map(self, name):
        return self._maps / f"{name}.osm.pbf"

    def _first_and_again(self, label, function, *arguments):
        os.environ["ROUTEAPP_HOME"] = tempfile.mkdtemp(dir=self._folder)
        show(label, "routeapp", *apart(function, *arguments))
        show(label, "routeapp, again", *apart(function, *arguments))
        self._the_other(label, function, *arguments)

    def _the_other(self, label, function, *arguments):
        if self._other:
            os.environ["ROUTEAPP_HOME"] = tempfile.mkdtemp(dir=self._folder)
            row = apart(function, *arguments, checkout=str(self._other))
            show(label, "the other checkout", *row)

    def _country(self):
        path = self._folder / "country.osm.pbf"
        size, _ = apart(write_country, self._map("heidelberg"), self._map("monaco-wide"), path)
        return size, path

    def load(self):
        for name in ("heidelberg", "porto"):
            self._first_and_again(name, load, self._map(name))
            apart(write_roads, self._map(name), xml := self._folder / f"{name}.osm")
            show(name, "osmnx alone", *apart(load_by_osmnx, xml))

    def country(self):
        size, path = self._country()
        self._first_and_again(size, load, path, DISTRICT)
        show(size, "pyosmium alone", *apart(roads_by_osmium, path))

    def scattered(self):
        path = self._folder / "merged.osm.pbf"
        size, _ = apart(write_merged, sorted(self._maps.glob("*.osm.pbf")), path)
        show(size, "routeapp", *apart(read_district, path))
        self._the_other(size, read_district, path)
        show(size, "pyosmium alone", *apart(roads_by_osmium, path))

    def lock(self):
        self._first_and_again("porto", longest_waits, self._map("porto"))
        size, path = self._country()
        self._first_and_again(size, longest_waits, path, DISTRICT)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("sections", nargs="*", default=SECTIONS)
    parser.add_argument("--against", type=Path, help="a checkout of another commit, to run beside")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for section in options.sections:
            getattr(Loading(options, Path(folder)), section)()


if __name__ == "__main__":
    main()
