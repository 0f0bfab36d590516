"""A near tip by a slow road must not hide a farther one by a fast road."""

from dataclasses import replace

import pytest

from routeapp.errors import InputError
from routeapp.planning.planner import plan
from routeapp.project.project import StreetEdit
from routeapp.project.settings.fleet import Fleet
from tests.maps import Sketch
from tests.planning.helpers import project_of

pytestmark = pytest.mark.parametrize("turns", ["legal", "free"])


def tipping(tips, shift_min, turns, loads=1, trucks=None):
    """Each truck's tips. There and back, `near` takes 24 minutes and `far` 4; a load about 2."""
    sketch = Sketch(o=(0, 0), a=(0, 100), b=(0, -100), near=(-1000, 0), far=(1500, 0))
    sketch.way("o a").way("o b").way("o near", maxspeed=5).way("o far", highway="primary")
    full = StreetEdit(collect="kerbside", waste_kg=500)
    project = project_of(
        sketch,
        "o",
        edits=dict.fromkeys(["o a", "o b"][:loads], full),
        collect="none",
        turns=turns,
        fleet=Fleet(capacity_kg=500, shift_h=shift_min / 60, trucks=trucks, tipping_s=60),
    )
    route = plan(replace(project, tips=tuple(map(sketch.at, tips.split()))))
    assert all(shift.duration_s <= 60 * shift_min for shift in route.shifts)
    return [
        sorted(sketch.spell_positions(project.network, [trip.tip]) for trip in shift.trips)
        for shift in route.shifts
    ]


@pytest.mark.parametrize("tips", ["far", "near far", "far near"])
def test_one_more_tip_does_not_get_a_plan_refused(tips, turns):
    assert tipping(tips, 15, turns) == [["far"]]


@pytest.mark.parametrize("trucks", [None, 1])
def test_one_more_tip_does_not_call_for_more_trucks(trucks, turns):
    assert tipping("near far", 30, turns, loads=2, trucks=trucks) == [["far", "far"]]


def test_the_near_tip_is_used_as_often_as_there_is_time(turns):
    assert tipping("near far", 45, turns, loads=2) == [["far", "near"]]
    assert tipping("near far", 70, turns, loads=2) == [["near", "near"]]


def test_the_shift_that_would_be_enough_is_that_by_the_quick_tip(turns):
    with pytest.raises(InputError, match=r"shift of 0\.1\d? h would be enough"):
        tipping("near far", 5, turns)
