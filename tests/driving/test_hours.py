"""A road with hours is no short cut; if it must be driven, the hours are told."""

from dataclasses import replace

import pytest

from routeapp.driving.model import model_of
from routeapp.formats.project_file import load_project, save_project
from routeapp.planning.planner import plan
from routeapp.project.project import StreetEdit
from routeapp.project.settings.fleet import Fleet
from routeapp.route.check import Inspection, RouteChecker
from routeapp.route.directions.instructions import instructions
from routeapp.route.timetable import timetable
from routeapp.streets.access.timed_bans import NO_TRUCKS
from routeapp.words import code_of, in_words
from routeapp.words.language import ENGLISH, PSEUDO, speaking
from tests.maps import Sketch
from tests.planning.helpers import drive, project_of
from tests.words.messages import codes_in

DAYTIME_BAN = {"hgv:conditional": "no @ (Mo-Fr 07:00-19:00)"}
HOURS = "no trucks Mo-Fr 07:00-19:00"


def violation_codes(project, route):
    return [violation.code for violation in RouteChecker(project).violations(route)]


def far_round(tags=None):
    """Draw two ways from s to t: by m, or by n, which is 20 km further."""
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
    assert [notice.text for notice in route.notices if notice.kind == "hours"] == [
        f"The route has to drive Market Street: {HOURS}."
    ]
    assert any(row.text.endswith(f"Market Street ({HOURS})") for row in instructions(route))


def test_the_check_refuses_the_short_cut_unless_the_planner_has_opened_it():
    route, _ = drive(far_round(), "s", collect="none", pinned="t")
    project = project_of(far_round(DAYTIME_BAN), "s", collect="none", pinned="t")
    assert "short-cut-with-hours" in violation_codes(project, route)
    street = project.network.streets[far_round().street(project.network, "a m b")]
    opened = replace(project, edits={street.id: StreetEdit(opened=True)})
    assert RouteChecker(opened).violations(route) == ()


@pytest.mark.parametrize("turns", ["legal", "free"])
def test_a_plan_starts_from_a_route_along_one_that_is_no_longer_needed(turns):
    sketch, edits = far_round(DAYTIME_BAN), {"a m b": StreetEdit(collect="kerbside")}
    earlier, _ = drive(sketch, "s", edits=edits, collect="none", pinned="t", turns=turns)
    route = plan(replace(earlier.project, edits={}), previous=earlier)
    assert sketch.spell(route.project.network, route.track.nodes) == "s a n b t b n a s"


def behind_a_ban(tags):
    """Return a project whose shift starts at 06:00, with waste behind a road with these tags."""
    sketch = Sketch(s=(-50, 0), a=(0, 0), b=(100, 0), t=(150, 0), u=(0, 50), v=(100, 50))
    sketch.way("s a").way("a u").way("a b", tags).way("b t").way("b v")
    fleet = Fleet(shift_h=8, start="06:00")
    edits = {"b t": StreetEdit(collect="kerbside")}
    return project_of(sketch, "s", edits, collect="none", fleet=fleet, iteration_limit=0)


@pytest.mark.parametrize("language", [ENGLISH, PSEUDO], ids=["English", "pseudo"])
@pytest.mark.parametrize(
    "tags",
    [
        {"hgv:conditional": "no @ (05:00-07:00)"},
        {"hgv:conditional": "no @ (05:00-12:00 except 07:00-12:00)"},
        {"hgv": "no", "hgv:conditional": "delivery @ (07:00-12:00)"},
        {"maxweight:conditional": "7.5 @ (Mo-Fr 05:00-07:00)"},
    ],
)
def test_the_plan_and_the_check_keep_a_ban_in_any_language(tags, language):
    with speaking(language):
        project = behind_a_ban(tags)
        route = plan(project)
        entered_s = route.start_s + timetable(route).step_s[[bool(s.hours) for s in route.steps]]
        assert min(entered_s) >= 7 * 3600 - 0.01
        assert violation_codes(project, route) == []
        heedless = plan(behind_a_ban({}))
        assert heedless.start_s + heedless.duration_s < 7 * 3600
        model = model_of(project)
        inspection, hasty = Inspection(model), replace(heedless, project=project)
        found = inspection.violations(hasty, inspection.collected(hasty))
        assert [violation.code for violation in found] == ["streets-outside-their-hours"]


def test_a_seasonal_ban_is_told_but_has_no_hours_to_keep():
    route = plan(behind_a_ban({"hgv:conditional": "no @ (winter AND 05:00-07:00)"}))
    assert route.start_s + route.duration_s < 7 * 3600
    assert any("ban-in-winter" in codes_in(step.hours) for step in route.steps)


@pytest.mark.parametrize("language", [ENGLISH, PSEUDO], ids=["English", "pseudo"])
@pytest.mark.parametrize("stored_as", ["message", "sentence"])
def test_stored_hours_open_without_a_violation_in_any_language(stored_as, language, tmp_path):
    with speaking(ENGLISH):
        route = plan(behind_a_ban({"hgv:conditional": "no @ (05:00-07:00)"}))
        if stored_as == "sentence":  # As earlier releases have them.
            steps = tuple(replace(step, hours=in_words(step.hours)) for step in route.steps)
            route = replace(route, steps=steps)
        save_project(route.project, route, tmp_path / "ban.routeapp")
    with speaking(language):
        _, opened = load_project(tmp_path / "ban.routeapp")
        assert opened.violations == ()
        assert violation_codes(route.project, route) == []
    codes = {code_of(step.hours) for step in opened.steps if step.hours}
    assert codes == {"ban-at-times" if stored_as == "message" else None}


@pytest.mark.parametrize("hours", ["", NO_TRUCKS.message], ids=["none", "others"])
def test_a_step_that_gives_its_hours_wrongly_is_caught(hours):
    route = plan(behind_a_ban({"hgv:conditional": "no @ (05:00-07:00)"}))
    steps = tuple(replace(step, hours=step.hours and hours) for step in route.steps)
    assert violation_codes(route.project, replace(route, steps=steps)) == ["figures-given-wrongly"]
