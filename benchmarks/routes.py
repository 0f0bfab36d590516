"""Whole routes on real maps: loading, the first legal route, legality, and a fleet.

    python -m benchmarks.routes DATA [load] [country] [first] [legal] [fleet] [--seconds 30]

Each run is a process of its own, so that its imports are timed and its peak memory is its own.
"""

import argparse
import multiprocessing
import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from unittest.mock import patch

COUNTRY_BYTES = 150_000_000
DISTRICT = 8.67, 49.40, 8.71, 49.42
"""The middle of Heidelberg."""


def apart(function, *arguments, **options):
    """The function's row of figures, and the peak memory that it took."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(with_peak, function, *arguments, **options).result()


def with_peak(function, *arguments, **options):
    row = function(*arguments, **options)
    return [*row, f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:,.0f} MB"]


def show(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def load(path):
    began = time.monotonic()
    from routeapp.streets.load import load_map

    return [f"{len(load_map(path).streets):,} streets", f"{time.monotonic() - began:.1f} s"]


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
    began = time.monotonic()
    import osmnx

    osmnx.settings.doh_url_template = None
    edges = osmnx.graph_from_xml(xml, retain_all=True).number_of_edges()
    return [f"{edges:,} edges", f"{time.monotonic() - began:.1f} s"]


def write_country(town, filler, path):
    """A stand-in for a country's extract: one town's blocks, then another's over and over."""
    from routeapp.streets.reading.pbf import blocks_of

    rest = b"".join(list(blocks_of([filler.read_bytes()]))[1:])
    path.write_bytes(town.read_bytes() + rest * (COUNTRY_BYTES // len(rest) + 1))
    return [f"{path.stat().st_size / 1e6:.0f} MB"]


def load_district(path):
    began = time.monotonic()
    from shapely import box

    from routeapp.formats.opening import open_file, window_around

    project, _ = open_file(path, window=window_around(box(*DISTRICT)))
    return [f"{len(project.network.streets):,} streets", f"{time.monotonic() - began:.1f} s"]


def roads_by_osmium(path):
    """The peer only counts the roads that enter the district, with osmium's store of places."""
    began = time.monotonic()
    import osmium

    west, south, east, north = DISTRICT
    roads = osmium.FileProcessor(str(path)).with_locations()
    roads = roads.with_filter(osmium.filter.EntityFilter(osmium.osm.WAY))
    count = sum(
        any(n.location.valid() and south < n.lat < north and west < n.lon < east for n in way.nodes)
        for way in roads.with_filter(osmium.filter.KeyFilter("highway"))
    )
    return [f"{count:,} ways", f"{time.monotonic() - began:.1f} s"]


def first_route(path, collect):
    began = time.monotonic()
    from routeapp.api import Project, Settings, load_map, plan

    project, seen = Project(load_map(path), settings=Settings(collect=collect)), []
    loaded = time.monotonic()
    plan(project, lambda p: p.route and seen.append(time.monotonic()), lambda: bool(seen))
    return [f"{seen[0] - loaded:.1f} s", f"{seen[0] - began:.1f} s"]


def planned(path, gpx, fleet=None, **settings):
    from routeapp.api import Fleet, Project, Settings, export_route, load_map, plan

    project = Project(load_map(path), settings=Settings(fleet=Fleet(*fleet or ()), **settings))
    began = time.monotonic()
    route = plan(project, lambda _progress: None)  # Drafts are made, as for the window.
    took = f"{time.monotonic() - began:.1f} s"
    export_route(route, gpx)
    row = [f"{route.length_m / 1000:,.1f} km", f"cost {route.cost / 1000:,.1f} km"]
    if not fleet:
        gap = "no bound" if route.gap is None else f"{route.gap:.1%}"
        return [*row, gap, f"{route.u_turns} U-turns, {route.dead_end_turns} at dead ends", took]
    hours = [shift.duration_s / 3600 for shift in route.shifts]
    row.append(
        f"{len(hours)} trucks, {len(route.trips)} trips, {min(hours):.2f} to {max(hours):.2f} h"
    )
    return [*row, took]


def merely_cut(*arguments, **settings):
    """The peer: the same tour cut into trips and shifts, with no search after that."""
    from routeapp.planning import several_trucks

    with patch.object(several_trucks, "improve", lambda _paths, _work, start, _budget: start):
        return planned(*arguments, **settings)


def main():
    from benchmarks.audit import Audit
    from routeapp.cover import warm_up

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument(
        "sections", nargs="*", default=["load", "country", "first", "legal", "fleet"]
    )
    parser.add_argument("--seconds", type=float, default=30)
    options = parser.parse_args()
    warm_up()

    def path(name):
        return options.data / "maps" / f"{name}.osm.pbf"

    with tempfile.TemporaryDirectory() as folder:
        gpx = Path(folder) / "route.gpx"
        for name in ("heidelberg", "porto") * ("load" in options.sections):
            show(name, "routeapp", *apart(load, path(name)))
            apart(write_roads, path(name), xml := Path(folder) / f"{name}.osm")
            show(name, "osmnx alone", *apart(load_by_osmnx, xml))
        if "country" in options.sections:
            country = Path(folder) / "country.osm.pbf"
            size, _ = apart(write_country, path("heidelberg"), path("monaco-wide"), country)
            show(size, "routeapp", *apart(load_district, country))
            show(size, "pyosmium alone", *apart(roads_by_osmium, country))
        for collect in ("corner", "kerbside", "both-sides") * ("first" in options.sections):
            show("heidelberg", collect, *apart(first_route, path("heidelberg"), collect))
        for name in ("monaco-wide", "portland-central", "heidelberg") * (
            "legal" in options.sections
        ):
            audit = Audit(path(name))
            for turns, collect in (("free", "corner"), ("legal", "corner"), ("legal", "kerbside")):
                row = apart(
                    planned,
                    path(name),
                    gpx,
                    turns=turns,
                    collect=collect,
                    time_limit_s=options.seconds,
                )
                show(name, turns, collect, *row, dict(audit.faults(gpx)))
        fleets = (merely_cut, 0), (planned, 0), (planned, 1)
        for run, evenness in fleets * ("fleet" in options.sections):
            fleet = 9000, 8, None, 400, 900, evenness
            row = apart(run, path("heidelberg"), gpx, fleet, time_limit_s=50)
            faults = dict(Audit(path("heidelberg")).faults(gpx))
            show("heidelberg", run.__name__, f"evenness {evenness}", *row, faults)


if __name__ == "__main__":
    main()
