"""What surrounds the search: how well a limit is kept, an edit, a stop, and Python's lock.

    python -m benchmarks.pipeline DATA [SECTION ...] [--against CHECKOUT]

Only the public API is used, so that another checkout can be measured in the same run.
"""

import argparse
import threading
import time
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from benchmarks.routes import apart, show

SECTIONS = ("limit", "edit", "stop", "lock")
LIMITS_S = {"heidelberg": (3, 10), "porto-alegre": (3, 10), "malta": (3, 10), "porto": (30,)}
STOPS_AFTER_S = (0.05, 0.2, 0.4, 0.6, 0.8, 1.0, 1.5, 3.0)


def opened(path, points=None, **settings):
    """With the solver loaded."""
    from routeapp import api

    api.plan(api.Project(api.load_sample("hill-town"), settings=api.Settings(time_limit_s=0.1)))
    project = api.Project(api.load_map(path), settings=api.Settings(**settings))
    return api.add_points(project, points) if points else project


def until_a_route(project, previous=None):
    """The first route, and the seconds until it was shown."""
    from routeapp.api import plan

    began, seen = time.monotonic(), []

    def note(progress):
        if progress.route and not seen:
            seen.append(time.monotonic() - began)

    return plan(project, note, lambda: bool(seen), previous), seen[0]


def limit(path, points, limit_s):
    from routeapp.api import plan

    project = opened(path, points, time_limit_s=limit_s)
    began = time.monotonic()
    plan(project, lambda _: None)
    return [f"{time.monotonic() - began:.2f} s"]


def edit(path):
    from routeapp.api import DirectionEdit, LatLon, StreetEdit

    project = opened(path)
    route, first_s = until_a_route(project)
    network = project.network
    street = network.streets[sorted(route.covered)[len(route.covered) // 2]]
    closed, dear = DirectionEdit(closed=True), DirectionEdit(factor=5)
    node = street.nodes[0]
    edited = (
        project.with_edits({street.id: StreetEdit(forward=closed, backward=closed)}),
        project.with_edits({street.id: StreetEdit(forward=dear, backward=dear)}),
        replace(project, depot=LatLon(float(network.lat[node]), float(network.lon[node]))),
    )
    return [f"{first_s:.2f} s", *(f"{until_a_route(each, route)[1]:.2f} s" for each in edited)]


def stop(path):
    from routeapp.api import StoppedError, plan

    project, waits_s = opened(path), []
    for after_s in STOPS_AFTER_S:
        asked = time.monotonic() + after_s
        with suppress(StoppedError):
            plan(project, lambda _: None, lambda asked=asked: time.monotonic() > asked)
        waits_s.append(time.monotonic() - asked)
    return [f"{wait_s:.2f} s" for wait_s in waits_s]


def lock(path):
    """The longest that another thread, which wakes every millisecond, has to wait."""
    from routeapp.api import plan

    project, wakes = opened(path, time_limit_s=5), []
    worker = threading.Thread(target=plan, args=(project, lambda _: None))
    worker.start()
    while worker.is_alive():
        wakes.append(time.monotonic())
        time.sleep(0.001)
    waits_s = sorted((later - earlier for earlier, later in pairwise(wakes)), reverse=True)
    return [f"{1000 * wait_s:.0f} ms" for wait_s in waits_s[:3]]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("sections", nargs="*", default=SECTIONS, help=", ".join(SECTIONS))
    parser.add_argument("--against", metavar="CHECKOUT")
    arguments = parser.parse_args()
    maps, checkouts = arguments.data / "maps", dict.fromkeys([None, arguments.against])
    if "limit" in arguments.sections:
        show("code", "map", "limit", "took", "memory")
        for name, limits_s in LIMITS_S.items():
            for limit_s in limits_s:
                for checkout in checkouts:
                    row = apart(limit, maps / f"{name}.osm.pbf", None, limit_s, checkout=checkout)
                    show(checkout or "this", name, f"{limit_s} s", *row)
        addresses = arguments.data / "points" / "porto-alegre-addresses.geojson"
        for limit_s in LIMITS_S["porto-alegre"]:
            row = apart(limit, maps / "porto-alegre.osm.pbf", addresses, limit_s)
            show("this", "porto-alegre's addresses", f"{limit_s} s", *row)
    for function, headings in (
        (edit, ("first route", "a closed street", "a new cost", "a moved depot")),
        (stop, [f"Stop after {after_s} s" for after_s in STOPS_AFTER_S]),
        (lock, ("longest wait", "second", "third")),
    ):
        if function.__name__ in arguments.sections:
            show("heidelberg", *headings, "memory")
            for checkout in checkouts:
                row = apart(function, maps / "heidelberg.osm.pbf", checkout=checkout)
                show(checkout or "this", *row)


if __name__ == "__main__":
    main()
