"""Matching and reviewing GPS traces, beside Valhalla's matcher.

    python -m benchmarks.traces DATA [SECTION ...] [--work FOLDER] [--peer-python PYTHON]

Valhalla's Python package needs version 3.12 or later; name such a Python if this one is older.
Times are of the processor, on one core. The matcher was tuned on none of these maps.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from benchmarks.routes import show
from benchmarks.simulated_traces import agreement, metres_by_street, recorded
from benchmarks.valhalla_router import Router
from routeapp.api import Project, Settings, StreetEdit, load_map, plan
from routeapp.demand.streets import street_demand_of
from routeapp.formats.reading.traces.options import TraceOptions
from routeapp.formats.reading.traces.reading import read_traces
from routeapp.project.traces import Fixes
from routeapp.review.drive import MATCHED_WITHIN_M
from routeapp.review.matching.traces import match_traces
from routeapp.review.matching.warmup import KERNELS
from routeapp.review.reviewing import review
from routeapp.review.suggestions import suggestions_of
from routeapp.streets.positions import Moves

MAPS = ("andorra", "baltimore", "heidelberg")
RULES = ("corner", "kerbside")
DISTRICT_STREETS = 1000
OMITTED_OVER_M = 100.0
RECORDERS = {"5 s, 5 m": (5, 5), "30 s, 15 m": (30, 15)}
DRIFT_S = 60
GAPS, GAP_S = 8, 180
FIXES_PER_REQUEST = 1000
TURN_PENALTIES = (200, 0)
"""Valhalla's own for cars, and none, which suits a round with many turns. Its better one counts."""
SCALING_CELLS = ("traces", "fixes", "a tenth", "all", "ratio")


class Peer:
    def __init__(self, arguments, map_path):
        self._router = Router(arguments.work.resolve(), map_path, truck={})
        self._python = arguments.peer_python

    def ask(self, shapes, **options):
        """The answer for each list of fixes, and the seconds that all took."""
        requests = [
            {"shape": each, "costing": "auto", "use_timestamps": False, "trace_options": options}
            for each in shapes
        ]
        with tempfile.TemporaryDirectory() as folder:
            asked, answered = Path(folder, "requests.json"), Path(folder, "answers.json")
            asked.write_text(json.dumps(requests))
            script = Path(__file__).with_name("valhalla_matcher.py")
            subprocess.run(
                [self._python, script, self._router.config, asked, answered],
                env=os.environ | {"PYTHONPATH": str(self._router.wheel)},
                check=True,
                stdout=subprocess.DEVNULL,
            )
            result = json.loads(answered.read_text())
        return result["answers"], result["seconds"]


def shape_of(trace):
    fixes = zip(trace.lat.tolist(), trace.lon.tolist(), trace.time_s.tolist(), strict=True)
    return [{"lat": lat, "lon": lon, "time": round(time_s)} for lat, lon, time_s in fixes]


def decoded(polyline):
    """Rows of latitude and longitude, from Google's encoding with six decimals."""
    numbers, number, shift = [], 0, 0
    for code in (ord(letter) - 63 for letter in polyline):
        number, shift = number | (code & 31) << shift, shift + 5
        if code < 32:
            numbers.append(~(number >> 1) if number & 1 else number >> 1)
            number = shift = 0
    return np.reshape(numbers, (-1, 2)).cumsum(axis=0) / 1e6


def moves_of(network, answers):
    """Each hop of Valhalla's ways, as a move along the street that it lies on."""
    starts, ends = [], []
    for answer in filter(None, answers):
        xy = network.plane.xy(*decoded(answer["shape"]).T)
        for edge in answer["edges"]:
            starts.append(xy[edge["begin_shape_index"] : edge["end_shape_index"]])
            ends.append(xy[edge["begin_shape_index"] + 1 : edge["end_shape_index"] + 1])
    start, end, shapes = np.vstack(starts), np.vstack(ends), network.streets.shapes
    entry = np.flatnonzero(np.diff(shapes.street) == 0)
    hops = network.xy[shapes.nodes[np.column_stack([entry, entry + 1])]]
    nearest = shapely.STRtree(shapely.linestrings(hops)).nearest(shapely.points((start + end) / 2))
    forward = ((hops[nearest, 1] - hops[nearest, 0]) * (end - start)).sum(axis=1) > 0
    length_m = np.hypot(*(end - start).T)
    return Moves(shapes.street[entry[nearest]], length_m * ~forward, length_m * forward)


def peers_agreement(peer, network, trace, noise_m, true_m):
    fixes = shape_of(trace)
    firsts = range(0, len(fixes) - 1, FIXES_PER_REQUEST)
    shapes = [fixes[first : first + FIXES_PER_REQUEST + 1] for first in firsts]
    results = []
    for penalty in TURN_PENALTIES:
        answers, _ = peer.ask(
            shapes,
            gps_accuracy=noise_m,
            search_radius=max(50, 4 * noise_m),
            turn_penalty_factor=penalty,
        )
        results.append(agreement(true_m, metres_by_street(network, moves_of(network, answers))))
    return max(results, key=lambda each: each[0] - each[1])


def round_with_omissions(network, rule, rng):
    """A project for the middle of a map, and a route of ours that leaves some of it out.

    Single streets are left out at the kerb. At corners it takes a whole neighbourhood.
    """
    streets, count = network.streets, len(network.streets)
    middles = network.xy_at(np.arange(count), streets.shapes.length_m / 2)
    wanted = street_demand_of(Project(network)).street
    away_m = np.hypot(*(middles[wanted] - np.median(middles[wanted], axis=0)).T)
    own = wanted[np.argsort(away_m)[:DISTRICT_STREETS]]
    if rule == "kerbside":
        left_out = rng.choice(own[streets.shapes.length_m[own] > OMITTED_OVER_M], 60, replace=False)
    else:
        centres = middles[rng.choice(own, 6, replace=False)]
        left_out = own[np.linalg.norm(middles[own, None] - centres, axis=2).min(axis=1) < 300]

    def leaving_out(project, chosen):
        return project.with_edits(
            {streets.ids[each]: StreetEdit(collect="none") for each in chosen}
        )

    settings = Settings(collect=rule, iteration_limit=300, time_limit_s=60, cores=1)
    project = leaving_out(Project(network, settings=settings), np.setdiff1d(wanted, own))
    route = plan(leaving_out(project, left_out))
    return replace(project, depot=network.locate(route.depot)), route


def omitted_by(route, result):
    """From the route itself: no metre of the street is driven, or neither end is passed.

    A dead end that the truck cannot enter is collected from its mouth, so passing that serves it.
    """
    shapes, due = route.project.network.streets.shapes, np.array(sorted(result.due.streets))
    passed, demand = set(route.track.nodes.tolist()), result.model.roads.demand
    from_mouths = [
        demand.street[requirement.demand]
        for requirement in result.model.layout.all_requirements.requirements
        if passed.intersection(requirement.nodes)
    ]
    untouched = ~np.isin(due, route.moves.street) & ~np.isin(due, from_mouths)
    if route.project.settings.collect == "corner":
        untouched = ~np.isin(shapes.ends[due], route.track.nodes).any(axis=1)
    return set(due[untouched & (shapes.length_m[due] > OMITTED_OVER_M)].tolist())


def with_gaps(trace, rng):
    starts_s = rng.uniform(trace.time_s[0], trace.time_s[-1] - GAP_S, GAPS)
    since_s = trace.time_s[:, None] - starts_s
    kept = ~((since_s > 0) & (since_s < GAP_S)).any(axis=1)
    return Fixes.of_traces([trace]).subset(kept).traces()[0]


def findings(project, route, trace):
    """The length that is right, and the review's cells from "omitted streets" on."""
    network = project.network
    (drive,) = match_traces(project, [trace])
    result = review(project, [drive])
    omitted = omitted_by(route, result)
    cells = (
        f"{len(omitted & result.missed.streets)} of {len(omitted)}",
        len(omitted & result.unknown.streets),
        len(route.covered & result.missed.streets),
        len(route.covered & result.unknown.streets),
        len(result.breaches),
        "; ".join(f"{each.value:g} for {each.current:g}" for each in suggestions_of(result)) or "–",
    )
    true_m = metres_by_street(network, route.moves)
    return agreement(true_m, metres_by_street(network, drive.moves)), cells


def heading(*cells):
    print()
    show(*cells)
    show(*["---"] * len(cells))


def simulated(arguments):
    accuracy, reviews = [], []
    for name in MAPS:
        path = arguments.data / "maps" / f"{name}.osm.pbf"
        network, peer = load_map(path), Peer(arguments, path)
        for rule in RULES:
            rng = np.random.default_rng(arguments.seed)
            project, route = round_with_omissions(network, rule, rng)
            true_m, about = metres_by_street(network, route.moves), (name, rule)
            for recorder, (every_s, noise_m) in RECORDERS.items():
                trace = recorded(route, every_s, noise_m, rng)
                ours, cells = findings(project, route, trace)
                theirs = peers_agreement(peer, network, trace, noise_m, true_m)
                shares = (f"{share:.2%}" for share in (*ours, *theirs))
                accuracy.append((recorder, *about, f"{route.length_m / 1000:.0f} km", *shares))
                reviews.append((recorder, *about, len(route.covered), *cells))
            drifting = recorded(route, 5, 5, rng, drift_s=DRIFT_S)
            ours, cells = findings(project, route, drifting)
            shares = (f"{share:.2%}" for share in ours)
            accuracy.append(
                ("5 s, drifting", *about, f"{route.length_m / 1000:.0f} km", *shares, "", "")
            )
            reviews.append(("5 s, drifting", *about, len(route.covered), *cells))
            _, cells = findings(project, route, with_gaps(recorded(route, 5, 5, rng), rng))
            reviews.append(("5 s, with gaps", *about, len(route.covered), *cells))
    heading("fixes", "map", "rule", "route", "right", "extra", "Valhalla: right", "extra")
    print_grouped(accuracy)
    heading(
        *("fixes", "map", "rule", "streets served", "omitted: found", "unknown"),
        *("served: called missed", "unknown", "rules called broken", "suggested"),
    )
    print_grouped(reviews)


def print_grouped(rows):
    order = list(dict.fromkeys(row[0] for row in rows))
    for row in sorted(rows, key=lambda row: order.index(row[0])):
        show(*row)


def timed(work):
    began = time.process_time()
    return work(), time.process_time() - began


def porto(arguments):
    """Every fix of the file counts, also that of a trip with no other."""
    path, file = (
        arguments.data / "maps/porto.osm.pbf",
        arguments.data / "traces/porto-taxi-1000.csv",
    )
    network, fixes = load_map(path), file.read_text().count("],[") + file.read_text().count('"[[')
    heading("matcher", f"of {fixes:,} fixes, within {MATCHED_WITHIN_M:g} m", "driven", "time")
    for name, interval_s in (("ours, with no times", None), ("ours, told of the 15 s", 15)):
        project = Project(replace(network))  # So that nothing is remembered of it.
        options = TraceOptions(interval_s=interval_s)
        (traces, _), reading_s = timed(lambda o=options: read_traces([file], network, o))
        drives, matching_s = timed(lambda p=project, t=traces: match_traces(p, t))
        share, driven_m = sum(d.matched for d in drives) / fixes, sum(d.length_m for d in drives)
        show(name, f"{share:.1%}", f"{driven_m / 1000:,.0f} km", f"{reading_s + matching_s:.1f} s")
    answers, seconds = Peer(arguments, path).ask(list(map(shape_of, traces)), search_radius=50)
    points = [point for answer in filter(None, answers) for point in answer["matched_points"]]
    near = sum(
        point.get("distance_from_trace_point", np.inf) <= MATCHED_WITHIN_M for point in points
    )
    driven_m = moves_of(network, answers).length_m.sum()
    show("Valhalla", f"{near / fixes:.1%}", f"{driven_m / 1000:,.0f} km", f"{seconds:.1f} s")
    result, review_s = timed(lambda: review(project, drives))
    print(f"\nThe review of those drives: {review_s:.1f} s. Gaps: {len(result.gaps):,}.")

    heading(*SCALING_CELLS)
    tenths = [traces[first::10] for first in range(10)]
    show_scaling("Porto's trips, matched", project, tenths, traces, with_review=False)


def scaling(arguments):
    """One long trace, against its tenths."""
    network = load_map(arguments.data / "maps/baltimore.osm.pbf")
    settings = Settings(collect="kerbside", iteration_limit=0, time_limit_s=60, cores=1)
    route = plan(Project(network, settings=settings))
    trace = recorded(route, 2, 5, np.random.default_rng(arguments.seed))
    fixes = Fixes.of_traces([trace])
    tenths = [fixes.subset(rows).traces() for rows in np.array_split(np.arange(len(trace)), 10)]
    heading(*SCALING_CELLS)
    for name, with_review in (("one trace, matched", False), ("matched and reviewed", True)):
        show_scaling(name, route.project, tenths, [trace], with_review)


def show_scaling(name, project, tenths, whole, with_review):
    """Some tenths are harder than others, so their mean counts. Each time is the better of two."""

    def work(traces):
        drives = match_traces(project, traces)
        return with_review and review(project, drives)

    def seconds(traces):
        return min(timed(lambda: work(traces))[1] for _ in range(2))

    tenth_s, whole_s = np.mean(list(map(seconds, tenths))), seconds(whole)
    fixes = f"{sum(map(len, whole)):,}"
    show(name, fixes, f"{tenth_s:.2f} s", f"{whole_s:.2f} s", f"{whole_s / tenth_s:.1f}")


SECTIONS = {"simulated": simulated, "porto": porto, "scaling": scaling}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    work = Path(tempfile.gettempdir(), "routeapp-valhalla")
    parser.add_argument("--work", type=Path, default=work, help="for Valhalla and its tiles")
    parser.add_argument("--peer-python", default=sys.executable)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    KERNELS.wait(should_stop=lambda: False)
    for name in arguments.sections or SECTIONS:
        SECTIONS[name](arguments)


if __name__ == "__main__":
    main()
