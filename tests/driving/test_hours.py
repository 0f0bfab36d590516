"""A road with hours is no short cut; if it must be driven, the hours are told."""

from dataclasses import replace

import pytest

from routeapp.planning.planner import plan
from routeapp.project.project import StreetEdit
from routeapp.route.check import RouteChecker
from routeapp.route.directions.instructions import instructions
from tests.maps import Sketch
from tests.planning.helpers import drive, project_of

DAYTIME_BAN = {"hgv:conditional": "no @ (Mo-Fr 07:00-19:00)"}
HOURS = "no trucks Mo-Fr 07:00-19:00"


def far_round(tags=None):
    """From s to t by m, or by n, which is 20 km further."""
    sketch = Sketch(s=(-50, 0), a=(0, 0), m=(50, 0), b=(100, 0), t=(150, 0), n=(50, 10_000))
    return sketch.way("s a n b t").way("a m b", tags, name="Market Street")


@pytest.mark.parametrize("turns", ["legal", "free"])
@pytest.mark.parametrize(
    "sketch",
    [
        far_round(DAYTIME_BAN),
        far_round({"maxweight:conditional": "7.5 @ (22:00-06:00)"}),
        far_round().node("m", DAYTIME_BAN, barrier="gate"),
    ],
)
def test_it_is_no_short_cut_however_long_the_way_round(sketch, turns):
    route, walk = drive(sketch, "s", collect="none", pinned="t", turns=turns)
    assert (walk, [step for step in route.steps if step.hours]) == ("s a n b t b n a s", [])


def test_a_one_way_with_hours_is_driven_the_way_that_is_always_open():
    sketch = far_round({"oneway:conditional": "yes @ (07:00-09:00)"})
    assert drive(sketch, "s", collect="none", pinned="t")[1] == "s a m b t b n a s"


@pytest.mark.parametrize("why", ["collected", "the only way"])
def test_if_it_must_be_driven_the_notices_and_the_sheet_give_the_hours(why):
    sketch, edits = far_round(DAYTIME_BAN), {"a m b": StreetEdit(collect="kerbside")}
    if why == "the only way":
        sketch.ways["s a"] = sketch.ways["b t"] = sketch.ways.pop("s a n b t")
        edits = {}
    route, walk = drive(sketch, "s", collect="none", pinned="t", edits=edits)
    assert "a m b" in walk
    assert [each.text for each in route.notices if each.kind == "hours"] == [
        f"The route has to drive Market Street: {HOURS}."
    ]
    assert any(row.text.endswith(f"Market Street ({HOURS})") for row in instructions(route))


def test_the_check_refuses_the_short_cut_unless_the_planner_has_opened_it():
    route, _ = drive(far_round(), "s", collect="none", pinned="t")
    project = project_of(far_round(DAYTIME_BAN), "s", collect="none", pinned="t")
    assert any("short cut" in each.text for each in RouteChecker(project).violations(route))
    street = project.network.streets[far_round().street(project.network, "a m b")]
    opened = replace(project, edits={street.id: StreetEdit(opened=True)})
    assert RouteChecker(opened).violations(route) == ()


@pytest.mark.parametrize("turns", ["legal", "free"])
def test_a_plan_starts_from_a_route_along_one_that_is_no_longer_needed(turns):
    sketch, edits = far_round(DAYTIME_BAN), {"a m b": StreetEdit(collect="kerbside")}
    earlier, _ = drive(sketch, "s", edits=edits, collect="none", pinned="t", turns=turns)
    route = plan(replace(earlier.project, edits={}), previous=earlier)
    assert sketch.spell(route.project.network, route.track.nodes) == "s a n b t b n a s"
