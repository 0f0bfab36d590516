from dataclasses import replace
from itertools import combinations

import pytest
import shapely

from routeapp.project.points import Points
from routeapp.project.project import Project
from routeapp.project.week import RoundKey
from routeapp.route.reports.territories import territories, territories_of
from routeapp.route.route import Lift, Route, Shift, Step, Trip
from routeapp.streets.areas import area_km2
from routeapp.streets.positions import Position
from tests.maps import grid

SKETCH = grid(6, 4)


@pytest.fixture(scope="module")
def project():
    return Project(SKETCH.network())


def round_of(project, streets, points=(), fraction=""):
    """A round that collects these streets or, along the first of them, these points."""
    lengths_m = project.network.streets.shapes.length_m
    lifts = tuple(Lift(point, 0, 0, None, 1) for point in points)
    steps = tuple(
        Step(street, 0, lengths_m[street], 1, 0, 1, 1, 0, kerbside=True, lifts=lifts)
        for street in streets
    )
    depot = Position(0, 0)
    trip = Trip(0, len(steps), len(steps), depot, 0, 0, 0)
    shift = Shift((trip,), 0, 0, 0, 0, RoundKey(fraction=fraction))
    return Route(project, depot, steps, (), 0, 0, 0, shifts=(shift,))


def middle(project, street):
    length_m = project.network.streets.shapes.length_m[street]
    location = project.network.locate(Position(street, length_m / 2))
    return shapely.Point(location.lon, location.lat)


def test_neighbours_tile_the_built_up_land_and_each_holds_its_own_streets(project):
    streets = sorted(range(len(project.network.streets)), key=lambda s: middle(project, s).x)
    shares = [streets[:10], streets[10:24], streets[24:]]
    areas = territories_of([round_of(project, share) for share in shares])
    for share, area in zip(shares, areas, strict=True):
        assert area.is_valid
        assert all(area.contains(middle(project, street)) for street in share)
    assert all(area_km2(one & other) < 1e-5 for one, other in combinations(areas, 2))
    # The streets span 500 by 300 m, and the margin is at most 50 m.
    assert 0.5 * 0.3 < sum(map(area_km2, areas)) < 0.6 * 0.4


def test_each_fraction_has_all_of_its_ground(project):
    streets = range(len(project.network.streets))
    glass, paper = territories_of([round_of(project, streets, fraction=f) for f in ("g", "p")])
    assert glass.equals(paper)
    assert area_km2(glass) > 0.15


def test_a_point_that_is_emptied_twice_lies_in_both_territories(project):
    places = [SKETCH.at(name) for name in ("a1", "c2", "f4")]
    lat, lon = [place.lat for place in places], [place.lon for place in places]
    project = replace(project, points=Points.of(id=["a", "b", "c"], lat=lat, lon=lon))
    first, second = territories_of([round_of(project, [0], points) for points in ([0, 1], [1, 2])])
    assert shapely.contains_xy(first, lon, lat).tolist() == [True, True, False]
    assert shapely.contains_xy(second, lon, lat).tolist() == [False, True, True]


def test_a_street_that_is_collected_twice_lies_in_both_territories(project):
    streets = sorted(range(len(project.network.streets)), key=lambda s: middle(project, s).x)
    collected = [streets[:24], streets[10:], streets[10:24]]
    areas = territories_of([round_of(project, own) for own in collected])
    for own, area in zip(collected, areas, strict=True):
        assert area.is_valid
        assert len(shapely.get_parts(area)) == 1
        assert [street for street in streets if area.contains(middle(project, street))] == own


def test_a_round_that_collects_nothing_has_no_ground(project):
    idle = round_of(project, [])
    assert [area.is_empty for area in territories(idle)] == [True]
    assert [a.is_empty for a in territories_of([idle, round_of(project, [3])])] == [True, False]
