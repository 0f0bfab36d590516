import json
import math

import numpy as np
import pytest

from routeapp.errors import InputError
from routeapp.project.points import (
    FROM_THE_MAP,
    NO_POINTS,
    Points,
    add_point,
    edit_point,
    join_points,
    move_point,
)
from routeapp.project.settings.point_defaults import PointDefaults, loads_kg, service_times_s
from routeapp.streets.geo import LatLon

NAN = math.nan
BINS = Points.of(
    id=["a", "a (2)", "c"],
    lat=[45, 45.1, NAN],
    lon=[9, 9.1, NAN],
    count=[2, NAN, NAN],
    street=["Süd", "", "Süd"],
    problem=["", "", "it has no location"],
)


def test_equal_points_are_equal_whatever_is_missing():
    copy = BINS.subset(np.arange(3))
    assert (copy, hash(copy)) == (BINS, hash(BINS))
    assert BINS not in (edit_point(BINS, 1, count=1), edit_point(BINS, 1, day="Mon"), NO_POINTS)
    with pytest.raises(ValueError, match="read-only"):
        BINS.lat[0] = 0


def test_joined_lists_keep_their_ids_apart():
    joined = join_points([BINS, BINS])
    assert joined.id.tolist() == ["a", "a (2)", "c", "a (3)", "a (2) (2)", "c (2)"]
    assert join_points([]) == NO_POINTS


def test_one_point_is_added_moved_and_edited():
    added = add_point(BINS, LatLon(44, 8), volume_l=240)
    assert (added.location(3), added.volume_l[3]) == (LatLon(44, 8), 240)
    assert added.origin(3).code == "point-origin-by-hand"
    moved = move_point(BINS, BINS.index_of("c"), LatLon(1, 2))
    assert (moved.usable.tolist(), BINS.usable.tolist()) == ([True] * 3, [True, True, False])
    assert math.isnan(edit_point(BINS, 0, count=NAN).count[0])


def test_a_point_s_origin_is_worded_from_its_stored_source():
    sources = {"source": ["bins.csv", FROM_THE_MAP], "source_row": [1400, 0]}
    points = Points.of(id=["a", "b"], lat=[45, 45], lon=[9, 9], **sources)
    assert [points.origin(0), points.origin(1)] == ["bins.csv, row 1400", "the map"]
    assert points.origin(1).code == "point-origin-map"


@pytest.mark.parametrize("values", [{"count": -1}, {"count": "2"}, {"id": "c"}, {"lat": 3.0}])
def test_a_bad_edit_is_refused(values):
    with pytest.raises(InputError):
        edit_point(BINS, 0, **values)


@pytest.mark.parametrize("points", [BINS, NO_POINTS])
def test_points_come_back_from_storage(points, tmp_path):
    arrays, texts = points.to_arrays("points_")
    np.savez(tmp_path / "points.npz", **arrays)
    with np.load(tmp_path / "points.npz") as stored:
        assert Points.from_arrays(stored, json.loads(json.dumps(texts)), "points_") == points


@pytest.mark.parametrize(
    "damage",
    [
        {"lat": np.array([91.0, 45, NAN])},
        {"lat": np.array([NAN, 45, NAN])},
        {"lon": np.array([9.0])},
        {"count": np.array([np.inf, 1, 1])},
        {"count": np.array(["1", "2", "3"])},
        {"id": np.array([0, 0, 1])},
        {"street": np.array([0, -1, 0])},
        {"problem": np.array([0, 0, 0])},
    ],
)
def test_damaged_points_are_refused(damage):
    arrays, texts = BINS.to_arrays()
    with pytest.raises(InputError, match="stored points are damaged"):
        Points.from_arrays(arrays | damage, texts)


@pytest.mark.parametrize(
    ("values", "load_kg", "service_s"),
    [
        ({}, 10.4, 10.5),
        ({"count": 10}, 104, 105),
        ({"count": 0, "volume_l": 3000}, 0, 0),
        ({"fraction": "Papel e Cartão"}, 4.8, 10.5),
        ({"count": 2, "volume_l": 240}, 64, 21),
        ({"volume_l": 180, "fraction": "non-recyclable"}, 26, 10.5),
        ({"count": 2, "volume_l": 2200}, 560, 240),
        ({"volume_l": 100, "fraction": "VIDRO"}, 33, 10.5),
        ({"count": 2, "volume_l": 240, "waste_kg": 5, "service_s": 0}, 5, 0),
    ],
)
def test_the_row_comes_before_count_and_volume_and_those_before_defaults(
    values, load_kg, service_s
):
    point = add_point(NO_POINTS, LatLon(45, 9), **values)
    assert loads_kg(point, PointDefaults()) == pytest.approx([load_kg])
    assert service_times_s(point, PointDefaults()) == pytest.approx([service_s])


def test_defaults_are_editable_and_check_themselves():
    assert loads_kg(BINS, PointDefaults(household_kg=3)).tolist() == [6, 3, 3]
    assert not len(loads_kg(NO_POINTS, PointDefaults()))
    with pytest.raises(InputError, match="A full bin of 240 l is -1"):
        PointDefaults(bin_240_kg=-1)
