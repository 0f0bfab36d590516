from dataclasses import replace

import numpy as np
import pytest

from routeapp.errors import InputError, StoppedError
from routeapp.project.project import Project
from routeapp.review.matching.traces import match_traces
from routeapp.route.track import track_of
from routeapp.runtime.progress import Watcher
from tests.maps import Sketch
from tests.review.driving import ALL_OF_TOWN, driving, length_m, only_fixes, silent, town

TOWN = town()


@pytest.fixture(scope="module")
def project():
    return Project(TOWN.network())


def matched(project, trace):
    (drive,) = match_traces(project, [trace])
    return drive


def junctions(sketch, project, drive):
    """Those that it passes, without the two ends."""
    track = track_of(project.network, drive.moves.each()[0].start, drive.moves)
    return sketch.spell(project.network, track.nodes[1:-1])


def inner(way):
    return " ".join(word.partition(":")[0] for word in way.split()[1:-1])


@pytest.mark.parametrize(("every_s", "noise_m"), [(1, 3), (5, 5), (15, 8)])
def test_every_junction_is_passed_in_order(project, every_s, noise_m):
    way = " ".join(f"{name}:20" if len(name) == 1 else name for name in ALL_OF_TOWN.split())
    way = way.replace("a1 a2 a1", "a1 a2:20 a1")
    drive = matched(project, driving(TOWN, way, every_s, noise_m))
    assert junctions(TOWN, project, drive) == inner(way)
    assert drive.matched == len(drive.trace)
    assert drive.gaps == ()


def test_a_trace_without_times_is_matched_too(project):
    trace = driving(TOWN, ALL_OF_TOWN)
    drive = matched(project, replace(trace, time_s=np.full(len(trace), np.nan)))
    assert junctions(TOWN, project, drive) == inner(ALL_OF_TOWN)


def test_times_in_whole_minutes_lose_no_fix(project):
    trace = driving(TOWN, ALL_OF_TOWN, every_s=10)
    drive = matched(project, replace(trace, time_s=trace.time_s // 60 * 60))
    assert junctions(TOWN, project, drive) == inner(ALL_OF_TOWN)
    assert (drive.jumps, drive.gaps) == (0, ())


def test_a_long_day_joins_up_across_the_windows(project):
    way = "w a1 " + "b1 b2 a2 a1 " * 60 + "w"
    drive = matched(project, driving(TOWN, way, every_s=3))
    assert junctions(TOWN, project, drive) == inner(way)


def test_standing_still_at_a_junction_drives_nowhere(project):
    way = "w a1 b1 b2:900 c2 d2 d3 e"
    drive = matched(project, driving(TOWN, way, every_s=1, noise_m=6))
    assert junctions(TOWN, project, drive) == inner(way)


@pytest.mark.parametrize(
    ("fixes", "north_deg"), [([20], 0.02), ([20, 21, 22], 0.02), ([0], 0.02), ([20], 0.00135)]
)
def test_jumps_are_left_out_even_if_they_land_on_a_street(project, fixes, north_deg):
    trace = driving(TOWN, "w a1 b1 c1 d1 s")
    trace.lat[fixes] += north_deg
    drive = matched(project, trace)
    assert junctions(TOWN, project, drive) == "a1 b1 c1 d1"
    assert (drive.jumps, drive.matched, drive.gaps) == (len(fixes), len(trace) - len(fixes), ())


def test_a_gap_is_not_filled_in(project):
    way = "w a1 b1 c1 d1 d2 d3 e"
    drive = matched(project, silent(driving(TOWN, way, noise_m=0), 60, 140))
    (gap,) = drive.gaps
    assert (gap.cause, gap.until_s - gap.from_s) == ("no fixes", 80)
    assert drive.length_m == pytest.approx(length_m(TOWN, way) - 80 * 20 / 3.6, abs=15)


def test_a_parked_truck_may_fall_silent(project):
    drive = matched(project, silent(driving(TOWN, "w a1 b1:3000 c1 d1"), 60, 3040))
    assert drive.gaps == ()
    assert junctions(TOWN, project, drive) == "a1 b1 c1"


def test_a_drive_to_a_tip_beyond_the_map_is_a_gap_with_its_cause(project):
    further = Sketch(**TOWN.points, tip=(1500, 300))
    (gap,) = matched(project, driving(further, "c3 d3 e tip e d3 d2")).gaps
    assert gap.cause == "off the map"
    assert gap.unobserved_s < 30 < 300 < gap.until_s - gap.from_s


def test_a_truck_may_reverse_in_mid_street(project):
    further = Sketch(**TOWN.points, half=(240, 0))
    drive = matched(project, driving(further, "w a1 b1 half:20 b1 b2"))
    assert junctions(TOWN, project, drive) == "a1 b1 · b1"
    assert drive.length_m == pytest.approx(length_m(further, "w a1 b1 half b1 b2"), abs=25)


def test_of_two_carriageways_the_legal_one_is_taken():
    road = Sketch(w=(-100, 4), a=(0, 4), n=(20, 8), m=(480, 8), s=(20, 0), t=(480, 0), b=(500, 4))
    road.points["e"], road.ids["e"] = (600, 4), 99
    road.way("w a").way("a s t b", oneway="yes").way("b m n a", oneway="yes").way("b e")
    project = Project(road.network())
    assert junctions(road, project, matched(project, driving(road, "w e"))) == "a s t b"


def test_a_line_with_one_step_for_a_straight_road_has_no_gap():
    road = Sketch(a=(0, 0), b=(30, 0), c=(60, 0), d=(2000, 0), e=(2030, 0)).way("a b c d e")
    trace = driving(road, "a e", every_s=1, kmh=36, noise_m=0)
    trace = only_fixes(trace, [0, 3, 6, 200, 203])
    drive = matched(Project(road.network()), replace(trace, time_s=np.full(5, np.nan)))
    assert drive.gaps == ()
    assert drive.length_m == pytest.approx(2030, abs=10)


@pytest.mark.parametrize(
    ("way", "every_s", "north_deg", "cause"),
    [
        ("w a1 b1", 5, 1, r"lie around 46\.0.*, 111\.\d km north of the middle of"),
        ("a1:600", 5, 0, "never moves"),
        (ALL_OF_TOWN, 200, 0, "3 min apart"),
        ("p q", 5, 0, "100% of its fixes are on no way within 50 m"),
    ],
)
def test_a_trace_that_misses_the_map_is_told_why(project, way, every_s, north_deg, cause):
    trace = driving(Sketch(**TOWN.points, p=(100, -110), q=(350, -110)), way, every_s, noise_m=0)
    with pytest.raises(InputError, match=f"trace.csv cannot be put on the streets.*{cause}"):
        matched(project, replace(trace, lat=trace.lat + north_deg))


def test_matching_can_be_stopped(project):
    with pytest.raises(StoppedError):
        match_traces(project, [driving(TOWN, "w a1")], Watcher(should_stop=lambda: True))
