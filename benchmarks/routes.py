"""Whole routes on real maps: their legality, and a fleet.

    python -m benchmarks.routes DATA [SECTION ...] [--seconds 30] [--against CHECKOUT]

Each run is a process of its own, so that its imports are timed and its peak memory is its own.
"""

import argparse
import multiprocessing
import re
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from unittest.mock import patch

SECTIONS = ("legal", "fleet")


def apart(function, *arguments, checkout=None, **options):
    """The function's row of figures, and the peak memory that it took."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(with_peak, checkout, function, *arguments, **options).result()


def with_peak(checkout, function, *arguments, **options):
    if checkout:
        sys.path.insert(0, checkout)
    row = function(*arguments, **options)
    # Not `ru_maxrss`, which starts from the size of the parent process.
    peak_kb = int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])
    return [*row, f"{peak_kb / 1024:,.0f} MB"]


def show(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def planned(path, gpx, fleet=None, **settings):
    from routeapp.api import Fleet, Project, Settings, export_route, load_map, plan

    project = Project(load_map(path), settings=Settings(fleet=Fleet(**fleet or {}), **settings))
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
    from routeapp.planning.fleet import planner

    with patch.object(planner, "plan_fleet", lambda problem, *_: planner.first_plan(problem)):
        return planned(*arguments, **settings)


def compiled():
    from routeapp.api import Fleet, Project, Settings, load_sample, plan

    plan(Project(load_sample(), settings=Settings(fleet=Fleet(9000), time_limit_s=1)))
    return []


class Bench:
    """Each section prints its rows: for this checkout, and then for the other, if there is one."""

    def __init__(self, options, folder):
        self._data, self._seconds, self._folder = options.data, options.seconds, folder
        self._checkouts = {"routeapp": None}
        if options.against:
            self._checkouts["the other checkout"] = str(options.against)
        self._gpx = folder / "route.gpx"
        for checkout in self._checkouts.values():
            apart(compiled, checkout=checkout)

    def _map(self, name):
        return next((self._data / "maps").glob(f"{name}.osm*"))

    def _audit(self, name):
        from benchmarks.audit import Audit  # Not at the top, where every timed process would pay.

        return Audit(self._map(name))

    def _each(self, labels, function, *arguments, audit=None, **options):
        for who, checkout in self._checkouts.items():
            row = apart(function, *arguments, checkout=checkout, **options)
            show(*labels, who, *row, *([dict(audit.faults(self._gpx))] if audit else []))

    def legal(self):
        for name in ("monaco-wide", "portland-central", "heidelberg"):
            audit = self._audit(name)
            for turns, collect in (("free", "corner"), ("legal", "corner"), ("legal", "kerbside")):
                settings = {"turns": turns, "collect": collect, "time_limit_s": self._seconds}
                labels = name, turns, collect
                self._each(labels, planned, self._map(name), self._gpx, audit=audit, **settings)

    def fleet(self):
        path, audit = self._map("heidelberg"), self._audit("heidelberg")
        for run, evenness in (merely_cut, 0), (planned, 0), (planned, 1):
            fleet = {"capacity_kg": 9000, "shift_h": 8, "evenness": evenness}
            labels = "heidelberg", run.__name__, f"evenness {evenness}"
            self._each(labels, run, path, self._gpx, fleet, audit=audit, time_limit_s=50)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("sections", nargs="*", default=SECTIONS)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--against", type=Path, help="a checkout of another commit, to run beside")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(options, Path(folder))
        for section in options.sections:
            getattr(bench, section)()


if __name__ == "__main__":
    main()
