"""A point is known by its id or else by its place, never by its row."""

from dataclasses import replace

import numpy as np
import pytest

from routeapp.demand.assignments import give
from routeapp.project.new_list import with_new_list
from routeapp.project.points import Points, add_point, edit_point
from routeapp.project.same_points import GONE, same_points
from routeapp.project.week import KeptActivity, KeptRound, RoundKey
from tests.planning.helpers import points_at
from tests.planning.weeks import bins

PLACES = [(20 * number, 6) for number in range(1, 9)]


def listed(places, ids=None, **columns):
    """As read from a file: without `ids`, each row goes by its number."""
    rows = np.arange(len(places)) + 2
    ids = np.array(ids or [str(row) for row in rows], object)
    source = ["bins.csv"] * len(rows)
    return replace(points_at(*places, source=source, source_row=rows, **columns), id=ids)


def test_rows_without_ids_go_by_their_places():
    newer = listed([*reversed(PLACES[1:]), (500, 6)])
    assert same_points(listed(PLACES), newer).tolist() == [GONE, 6, 5, 4, 3, 2, 1, 0]


def test_a_point_with_an_id_may_move_and_one_without_may_be_surveyed_again():
    ids = list("abcdefgh")
    moved = [(300, 106), *((east + 4, north) for east, north in PLACES[1:])]
    assert same_points(listed(PLACES, ids), listed(moved, ids)).tolist() == list(range(8))
    assert same_points(listed(PLACES), listed(moved)).tolist() == [GONE, *range(1, 8)]


def test_a_list_that_was_geocoded_again_goes_by_its_ids():
    ids, shifted = list("abcdefgh"), [(east, 40) for east, _ in PLACES]
    assert same_points(listed(PLACES, ids), listed(shifted, ids)).tolist() == list(range(8))


@pytest.mark.parametrize("new_ids", [list("abcdefgh"), list("stuvwxyz")])
def test_ids_that_were_numbered_anew_give_way_to_places(new_ids):
    newer = listed(PLACES[::-1], new_ids)
    assert same_points(listed(PLACES, list("abcdefgh")), newer).tolist() == list(range(7, -1, -1))


def test_bins_at_one_place_are_told_apart_by_fraction_and_size():
    older = listed([PLACES[0]] * 3, fraction=["glass", "paper", "paper"], volume_l=[240, 240, 660])
    newer = listed([PLACES[0]] * 3, fraction=["Paper", "paper", "bio"], volume_l=[660, 240, 240])
    assert same_points(older, newer).tolist() == [GONE, 1, 0]


def test_a_block_of_flats_is_matched_one_to_one():
    older, newer = listed([PLACES[0]] * 50), listed([PLACES[0]] * 45)
    assert sorted(same_points(older, newer)) == [*[GONE] * 5, *range(45)]


def test_no_points_and_points_without_a_place():
    nowhere = Points.of(id=["a"], problem=["no position"])
    assert same_points(nowhere, listed(PLACES)).tolist() == [GONE]
    assert same_points(listed(PLACES), Points.of()).tolist() == [GONE] * 8


def test_choices_by_hand_follow_their_points_into_a_new_list():
    project = replace(bins(PLACES, days=5), points=listed(PLACES, waste_kg=[10] * 8))
    project = give(project, points=[0, 1], day="Fri")
    points = add_point(edit_point(project.points, 2, waste_kg=99), project.depot)
    newer = listed(PLACES[:0:-1], waste_kg=[20] * 7, day=["Mon"] * 7)
    project, kept, lost = with_new_list(replace(project, points=points), newer)
    assert project.points.day.tolist() == [*["Mon"] * 6, "Fri"]
    assert project.points.waste_kg.tolist() == [*[20] * 5, 99, 20]
    assert [(it.code, it.arguments["points"]) for it in kept] == [("choices-carried-over", 2)]
    assert [(it.code, it.arguments["ids"].items) for it in lost] == [
        ("choices-lost", ("2", "new 9"))
    ]
    assert with_new_list(project, newer).project.points == project.points


def test_locks_follow_their_points_or_are_named():
    def lock(truck, *ids):
        return KeptRound(RoundKey(truck), (KeptActivity("pass", "street", 0, 9, points=ids),))

    locks = lock(1, "2"), lock(2, "3", "4"), lock(3, "8", "9")
    project = replace(bins(PLACES), points=listed(PLACES), locks=locks)
    project, _kept, lost = with_new_list(project, listed(PLACES[:1:-1]))
    assert project.locks == (lock(2, "7"), lock(3, "3", "2"))
    assert [it.code for it in lost] == ["lock-lost-with-list", "lock-shortened-by-list"]


def test_a_point_that_is_set_free_takes_the_next_lists_day():
    project = replace(bins(PLACES, days=5), points=listed(PLACES))
    project = give(give(project, points=[0, 1], day="Fri"), points=[0])
    newer = with_new_list(project, listed(PLACES, day=["Mon"] * 8)).project
    assert newer.points.day[:3].tolist() == ["Mon", "Fri", "Mon"]
