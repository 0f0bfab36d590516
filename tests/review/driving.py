"""Traces of a truck that drives past the points of a sketch."""

import datetime
from itertools import pairwise

import numpy as np

from routeapp.project.traces import Trace
from routeapp.review.matching.traces import match_traces
from routeapp.review.reviewing import review
from routeapp.review.round_choice import RoundChoice
from tests.maps import M_PER_DEGREE_EAST, M_PER_DEGREE_NORTH, ORIGIN, Sketch, grid

MONDAY = datetime.date(2024, 6, 3)
ALL_OF_TOWN = (
    "w a1 b1 c1 d1 s d1 d2 c2 b2 a2 a3 n a3 b3 c3 d3 e d3 d2 d1 c1 c2 c3 b3 b2 b1 a1 a2 a1 w"
)


def town():
    """Four by three junctions, 150 m apart, with a dead end at each corner."""
    spurs = {"w": (-120, 0), "s": (450, -120), "n": (0, 420), "e": (570, 300)}
    sketch = Sketch(**grid(4, 3, 150).points, **spurs)
    sketch.ways = grid(4, 3, 150).ways
    for spur in ("w a1", "s d1", "n a3", "e d3"):
        sketch.way(spur, name=f"Close {spur[0].upper()}")
    return sketch


def driving(sketch, way, every_s=5, noise_m=3, kmh=20, vehicle="Truck 7", date=MONDAY, seed=0):
    """In `way`, "b1:40" stands at b1 for 40 s, and "b1@6" goes there at 6 km/h. It starts at 7."""
    times_s, places = [], []
    for word in way.split():
        name, _, standing_s = word.partition(":")
        name, _, own_kmh = name.partition("@")
        place = np.array(sketch.points[name], float)
        driven_s = np.hypot(*(place - places[-1])) * 3.6 / float(own_kmh or kmh) if places else 0
        arrival_s = (times_s[-1] if times_s else 0) + driven_s
        times_s += [arrival_s, arrival_s + float(standing_s or 0)]
        places += [place, place]
    time_s = np.append(np.arange(0, times_s[-1], every_s), times_s[-1])
    rng = np.random.default_rng(seed)
    x, y = (np.interp(time_s, times_s, axis) for axis in np.transpose(places))
    start = datetime.datetime.combine(date, datetime.time(7), datetime.UTC)
    return Trace(
        source="trace.csv",
        vehicle=vehicle,
        trip="",
        date=date,
        is_utc=False,
        time_s=start.timestamp() + time_s,
        lat=ORIGIN.lat + (y + rng.normal(0, noise_m, len(y))) / M_PER_DEGREE_NORTH,
        lon=ORIGIN.lon + (x + rng.normal(0, noise_m, len(x))) / M_PER_DEGREE_EAST,
        resumes=np.zeros(len(x), dtype=bool),
    )


def only_fixes(trace, kept):
    columns = ("time_s", "lat", "lon", "resumes")
    return Trace(**vars(trace) | {name: getattr(trace, name)[kept] for name in columns})


def silent(trace, from_s, until_s):
    """With no fixes for a while. The times count from its start."""
    since_s = trace.time_s - trace.time_s[0]
    return only_fixes(trace, (since_s <= from_s) | (since_s >= until_s))


def reviewed(project, *traces, plan=None, **against):
    return review(project, match_traces(project, traces), plan, RoundChoice(**against))


def names(sketch, project, streets):
    """Such as {"a1 b1"}, with each street's points in alphabetical order."""
    network = project.network
    spelled = (sketch.spell(network, network.streets[street].nodes) for street in streets)
    return {" ".join(sorted(points.split())) for points in spelled}


def without(way, part, instead):
    assert part in way
    return way.replace(part, instead, 1)


def length_m(sketch, way):
    points = [sketch.points[word.partition(":")[0].partition("@")[0]] for word in way.split()]
    return sum(np.hypot(*np.subtract(after, before)) for before, after in pairwise(points))


def write_csv(path, *traces, clock="%Y-%m-%d %H:%M:%S"):
    lines = ["vehicle,time,lat,lon"]
    for trace in traces:
        for time_s, lat, lon in zip(trace.time_s, trace.lat, trace.lon, strict=True):
            when = datetime.datetime.fromtimestamp(time_s, datetime.UTC).strftime(clock)
            lines.append(f"{trace.vehicle},{when},{lat:.7f},{lon:.7f}")
    path.write_text("\n".join(lines), encoding="utf-8")
    return path
