"""A city's week, territories, even days, and a week of addresses that is then planned again.

    python -m benchmarks.week DATA [city | shifts | today | territories | days | addresses ...]
        [--maps NAME ...] [--seeds 0 1 2] [--seconds 60] [--collect corner] [--shares 0 0.1]

Each run is a process of its own. The city has the automatic time limit. The peer of territories is
the same project with a compactness of 0, and that of keeping rounds is planning afresh. Patches and
shared junctions are counted here, from the routes' steps.
"""

import argparse
import statistics
import tempfile
import time
from collections import Counter, defaultdict
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np

from benchmarks.routes import apart, show

MAPS = ("baltimore", "reisterstown", "heidelberg")
THREE_SHIFTS = ("06:00", "14:00", "22:00")
BRIDGING_M = 200
"""An uncollected street that is shorter than this does not part a patch."""


def collected_by(route, group_of):
    """The streets of each group of rounds. `group_of` takes a round's round key."""
    groups = defaultdict(set)
    for part in route.by_truck:
        collected = groups[group_of(part.shifts[0].round_key)]
        collected.update(step.street for step in part.steps if step.kerbside)
        collected.update(street for stop in part.stops for street in stop.streets)
    return list(groups.values())


def shape_of(route, group_of=lambda round_key: round_key):
    """The mean number of patches of a round, and the share of junctions that rounds share."""
    streets = route.project.network.streets
    ends, length_m = streets.shapes.ends.tolist(), streets.shapes.length_m
    own = collected_by(route, group_of)
    by_anyone = set().union(*own)
    bridges = [ends[s] for s in range(len(ends)) if s not in by_anyone and length_m[s] < BRIDGING_M]
    patches, rounds_at = [], Counter()
    for collected in own:
        junctions = {end for street in collected for end in ends[street]}
        rounds_at.update(junctions)
        graph = nx.Graph([*bridges, *(ends[street] for street in collected)])
        patches.append(sum(bool(part & junctions) for part in nx.connected_components(graph)))
    return statistics.mean(patches), sum(n > 1 for n in rounds_at.values()) / len(rounds_at)


def busiest_day(route):
    """Its hours over the mean day's."""
    hours = defaultdict(float)
    for shift in route.shifts:
        hours[shift.round_key.day] += shift.duration_s
    return max(hours.values()) * route.project.settings.fleet.days / sum(hours.values()) - 1


def timed_plan(project, previous=None):
    """The route, the seconds to the first that is shown, and those to the last."""
    from routeapp.api import plan

    began, shown = time.monotonic(), []

    def on_progress(progress):
        if progress.route and not shown:
            shown.append(time.monotonic() - began)

    route = plan(project, on_progress, previous=previous)
    took_s = time.monotonic() - began
    assert not route.violations, route.violations
    return route, min([*shown, took_s]), took_s


def share_with_one_truck(route):
    """Of the points that are served, those that have the same truck on all their days."""
    trucks = defaultdict(set)
    for part in route.by_truck:
        for lift in part.lifts:
            trucks[lift.point].add(part.round_key.truck)
    return statistics.mean(len(each) == 1 for each in trucks.values())


def city_project(folder, file, seed, **fleet):
    from routeapp import api
    from routeapp.project.settings.general import NEW_SETTINGS

    fleet = replace(NEW_SETTINGS.fleet, days=7, capacity_kg=10_000, shift_h=8, **fleet)
    settings = replace(NEW_SETTINGS, collect="kerbside", fleet=fleet, seed=seed)
    area, depot = api.load_map(folder / "streets.osm.pbf"), api.LatLon(-34.8347, -56.0967)
    project = api.Project(area, depot=depot, settings=settings)
    return api.add_points(project, folder / file)


def city_week(folder, seed, **fleet):
    project = city_project(folder, "containers.csv", seed, **fleet)
    route, first_s, took_s = timed_plan(project)
    return [
        f"{route.points_served:,} of {len(project.points):,} served",
        f"{route.truck_count} trucks (at least {route.least_trucks}), {len(route.shifts)} rounds",
        f"{route.length_m / 1000:,.0f} km",
        f"{share_with_one_truck(route):.1%} keep their truck",
        f"shortest round {min(shift.duration_s for shift in route.shifts) / 3600:.1f} h",
        f"first {first_s:.1f} s, last {took_s:.1f} s",
    ]


def city_as_today(folder, seed, saved):
    from routeapp import api
    from routeapp.demand.todays_rounds import named_rounds
    from routeapp.planning.today import route_today

    project = city_project(folder, "today.csv", seed, start="06:00", break_min=30)
    began = time.monotonic()
    route = route_today(project, named_rounds(project))
    took_s = time.monotonic() - began
    api.save_project(route.project, None, saved)
    return against_today(route, took_s)


def city_improved(saved, share):
    from routeapp import api
    from routeapp.planning.today import improve_on_today

    project, _ = api.load_project(saved)
    began = time.monotonic()
    route = improve_on_today(project, share)
    return against_today(route, time.monotonic() - began)


def against_today(route, took_s):
    """Moved containers and changed days are counted here, from the lifts."""
    project, shift_s = route.project, 3600 * route.project.settings.fleet.shift_h
    before, after = defaultdict(set), defaultdict(set)
    for kept in project.today.rounds:
        for point in (point for activity in kept.activities for point in activity.points):
            before[point].add(kept.round_key[:5])
    for part in route.by_truck:
        for lift in part.lifts:
            after[project.points.id[lift.point]].add(part.round_key[:5])
    moved = [point for point in before if before[point] != after[point]]
    days = [{key[1] for key in before[it]} != {key[1] for key in after[it]} for it in moved]
    late = [shift for shift in route.shifts if shift.duration_s > shift_s]
    return [
        f"{route.truck_count} trucks, {len(route.shifts)} rounds, {len(route.trips)} trips",
        f"{route.length_m / 1000:,.0f} km ({route.length_m / project.today.length_m - 1:+.1%})",
        f"{len(moved) / len(before):.1%} moved, {sum(days)} to other days",
        f"{len(late)} rounds of {len({shift.round_key.name for shift in late})} circuits overrun",
        f"broken: {sorted({violation.kind for violation in route.violations})}",
        f"{took_s:.1f} s",
    ]


def streets_week(path, seconds, seed, **fleet):
    from routeapp.api import Fleet, Project, Settings, load_map

    fleet = Fleet(capacity_kg=9000, shift_h=8, **fleet)
    settings = Settings(collect="kerbside", fleet=fleet, time_limit_s=seconds, seed=seed)
    route, _, took_s = timed_plan(Project(load_map(path), settings=settings))
    patches, shared = shape_of(route)
    shown = route.cost_without_territories
    return [
        route.cost,
        f"{route.truck_count} trucks (at least {route.least_trucks}), {len(route.shifts)} rounds",
        f"{route.cost / 1000:,.1f} km",
        f"{patches:.1f} patches",
        f"{shared:.1%} shared",
        f"busiest day {busiest_day(route):+.1%}",
        f"{shape_of(route, lambda round_key: round_key.day)[0]:.1f} patches a day",
        f"price shown {route.cost / shown - 1:+.1%}" if shown else "",
        f"{took_s:.1f} s",
    ]


def address_week(data, seconds, collect, saved):
    from routeapp import api
    from routeapp.project.settings.fleet import USUAL_COMPACTNESS
    from routeapp.project.settings.truck_type import TruckType

    types = (
        TruckType("large", count=4, capacity_kg=9000),
        TruckType("small", count=2, capacity_kg=3000, weight_t=7.5, width_m=2.1, length_m=6.5),
    )
    fleet = api.Fleet(
        shift_h=8, days=5, types=types, start="06:30", break_min=30, compactness=USUAL_COMPACTNESS
    )
    settings = api.Settings(collect=collect, fleet=fleet, time_limit_s=seconds)
    project = api.Project(api.load_map(data / "maps" / "porto-alegre.osm.pbf"), settings=settings)
    project = api.add_points(project, data / "points" / "porto-alegre-addresses.geojson")
    route, first_s, took_s = timed_plan(project)
    api.save_project(project, route, saved)
    return [
        f"{route.points_served:,} of {len(project.points):,} served",
        f"{route.truck_count} trucks (at least {route.least_trucks}), {len(route.shifts)} rounds",
        f"{route.cost / 1000:,.1f} km",
        f"busiest day {busiest_day(route):+.1%}",
        f"first {first_s:.1f} s, last {took_s:.1f} s",
    ]


def more_points(points, where):
    """With 2% more, each within 15 m of one of them: all over the town, or in one estate."""
    from routeapp.project.points import Points, join_points

    rng, count = np.random.default_rng(0), round(0.02 * len(points))
    beside = rng.choice(len(points), count, replace=False)
    if where == "in one estate":
        apart_deg = np.hypot(points.lat - points.lat[beside[0]], points.lon - points.lon[beside[0]])
        beside = np.argsort(apart_deg)[:count]
    lat, lon = (each[beside] + rng.uniform(-1e-4, 1e-4, count) for each in (points.lat, points.lon))
    return join_points([points, Points.of(id=[f"new {n}" for n in range(count)], lat=lat, lon=lon)])


def rounds_of_points(route):
    ids = route.project.points.id
    return {ids[lift.point]: p.shifts[0].round_key for p in route.by_truck for lift in p.lifts}


def planned_again(saved, where, keep):
    from routeapp.api import load_project

    project, before = load_project(saved)
    project = replace(project, points=more_points(project.points, where))
    route, first_s, took_s = timed_plan(project, before if keep else None)
    old, new = rounds_of_points(before), rounds_of_points(route)
    changed = sum(new.get(point) != round_key for point, round_key in old.items())
    assert not keep or changed == route.changed.points
    return [
        f"{changed:,} change, {changed / len(old):.2%}",
        f"{len(route.shifts)} rounds, {route.cost / 1000:,.1f} km",
        f"first {first_s:.1f} s, last {took_s:.1f} s",
    ]


def compiled():
    from routeapp.api import Fleet, Project, Settings, load_sample, plan

    for fleet in (Fleet(9000, 1), Fleet(9000, 1, days=2)):
        plan(Project(load_sample(), settings=Settings(fleet=fleet, time_limit_s=1)))
    return []


def city(options):
    for seed in options.seeds:
        row = apart(city_week, options.data / "montevideo", seed, start="06:00", break_min=30)
        show("montevideo", f"seed {seed}", *row)


def today(options):
    for seed in options.seeds:
        with tempfile.TemporaryDirectory() as folder:
            saved = Path(folder) / "today.routeapp"
            row = apart(city_as_today, options.data / "montevideo", seed, saved)
            show("as today", f"seed {seed}", *row)
            for share in options.shares:
                name = "afresh" if share is None else f"at most {share:.0%}"
                show(name, f"seed {seed}", *apart(city_improved, saved, share))


def shifts(options):
    for seed in options.seeds:
        folder = options.data / "montevideo"
        row = apart(city_week, folder, seed, shift_starts=THREE_SHIFTS, break_min=30)
        show("montevideo in three shifts", f"seed {seed}", *row)


def territories(options):
    from routeapp.project.settings.fleet import USUAL_COMPACTNESS

    for (name, path), seed in product(maps(options), options.seeds):
        run = partial(apart, streets_week, path, options.seconds, seed)
        free_cost, *row = run(compactness=0)
        show(name, "compactness 0", *row)
        cost, *row = run(compactness=USUAL_COMPACTNESS)
        show(name, f"compactness {USUAL_COMPACTNESS}", *row, f"costs {cost / free_cost - 1:+.1%}")


def days(options):
    from routeapp.project.settings.fleet import USUAL_COMPACTNESS

    for (name, path), seed in product(maps(options), options.seeds):
        run = partial(apart, streets_week, path, options.seconds, seed)
        _, *row = run(compactness=USUAL_COMPACTNESS, days=5)
        show(name, "five days", *row)


def addresses(options):
    with tempfile.TemporaryDirectory() as folder:
        saved = Path(folder) / "week.routeapp"
        week = apart(address_week, options.data, options.seconds, options.collect, saved)
        show("porto-alegre", options.collect, *week)
        for where, keep in (("all over", True), ("in one estate", True), ("in one estate", False)):
            row = apart(planned_again, saved, where, keep)
            show(f"2% more {where}", "keeping rounds" if keep else "afresh", *row)


def maps(options):
    return [(name, next((options.data / "maps").glob(f"{name}.osm*"))) for name in options.maps]


def main():
    sections = {run.__name__: run for run in (city, shifts, today, territories, days, addresses)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("sections", nargs="*", default=list(sections))
    parser.add_argument("--maps", nargs="+", default=MAPS)
    parser.add_argument("--seeds", type=int, nargs="+", default=[0])
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--collect", default="corner", help="the rule for the addresses")
    parser.add_argument(
        "--shares",
        type=lambda text: None if text == "afresh" else float(text),
        nargs="*",
        default=[0, 0.02, 0.05, 0.1, 0.25, None],
        help="of the containers that may leave today's rounds, or 'afresh'",
    )
    options = parser.parse_args()
    apart(compiled)
    for section in options.sections:
        sections[section](options)


if __name__ == "__main__":
    main()
