"""A project of format version 2 asks for what it asked then, so its route keeps the rules."""

import json
import zipfile
from dataclasses import replace

import pytest
import shapely

from routeapp.formats.project_file import load_project, save_project
from routeapp.project.settings.fraction import Fraction
from routeapp.project.week import DayZone, KeptRound, RoundKey
from routeapp.route.reports.round_words import round_times
from tests.route.by_hand import lap, priced, with_bins, with_street

EVERYWHERE = shapely.box(8, 44, 10, 46)
NEW_FIELDS = {"work_days", "shift_starts", "per_week", "plan_the_rest", "four_weekly"}
NEW_FIELDS |= {"takes_turns", "delay_s", "left_out"}
NEW_COLUMNS = {"points_week", "points_hours"}


def as_version_2(fields):
    old = {name: value for name, value in fields.items() if name not in NEW_FIELDS}
    if "posting" in old:
        old["posting"] = old["posting"][:4]
    if "lifts" in old:
        old["lifts"] = [lift[:5] for lift in old["lifts"]]
    return old


@pytest.fixture
def reopened(tmp_path):
    """Store a project and a route as version 2 did, and open them. Saved anew, they stay."""

    def reopen(project, route):
        path = tmp_path / "old.routeapp"
        save_project(project, replace(route, project=project), path)
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        parts["format.json"] = json.dumps({"format": "routeapp project", "version": 2})
        parts["project.json"] = json.dumps(
            json.loads(parts["project.json"], object_hook=as_version_2)
        )
        if "tables.json" in parts:
            texts = json.loads(parts["tables.json"])
            parts["tables.json"] = json.dumps({k: texts[k] for k in texts.keys() - NEW_COLUMNS})
        with zipfile.ZipFile(path, "w") as archive:
            for name, content in parts.items():
                if name.removesuffix(".npy") not in NEW_COLUMNS:
                    archive.writestr(name, content)
        project, route = load_project(path)
        save_project(project, route, path)
        again, stored = load_project(path)
        assert replace(again, network=project.network) == project
        assert stored.violations == route.violations == ()
        return route

    return reopen


def zoned(project, day):
    return replace(project, day_zones=(DayZone("all", EVERYWHERE, day),))


def test_a_street_with_several_days_is_still_collected_once(reopened):
    free = with_street(days=5)
    route = priced(free, lap(free, {0: []}, day=4))
    reopened(zoned(free, "Mon, Thu"), route)
    reopened(free.with_edits({k: replace(e, day="Mon, Thu") for k, e in free.edits.items()}), route)


def test_and_the_points_of_its_zone_on_each(reopened):
    free = with_street(days=5)
    bins = with_bins(2, {"per_week": ["", "2"]}).points.subset([1])
    free = replace(free, points=bins, settings=replace(free.settings, collect="kerbside"))
    route = priced(free, lap(free, {0: [], 1: [0]}), lap(free, {1: [0]}, day=4))
    reopened(zoned(replace(free, points=with_bins(2).points.subset([1])), "Mon, Thu"), route)


def test_a_week_or_a_frequency_that_was_passed_over_moves_to_the_note(reopened):
    free = with_bins(3, days=5)
    route = priced(free, lap(free, {0: [0], 1: [1], 2: [2]}, day=5))
    columns = {"day": ["Friday, week B", "", ""], "per_week": ["", "daily", "monthly"]}
    points = reopened(replace(free, points=with_bins(3, columns).points), route).project.points
    assert (points.day[0], points.filled) == ("Friday", {"day"})
    assert all(
        word in note for word, note in zip(["week B", "daily", "monthly"], points.note, strict=True)
    )


def test_fortnightly_fractions_stay_in_the_week_of_their_zone(reopened):
    fractions = Fraction("paper", fortnightly=True), Fraction("glass", fortnightly=True)
    free = with_bins(2, {"fraction": ["paper", "glass"]}, fractions=fractions)
    paper = lap(free, {0: [0]}, week="A", fraction="paper")
    route = priced(free, paper, lap(free, {1: [1]}, truck=2, week="A", fraction="glass"))
    points = with_bins(2, {"fraction": ["paper", "glass"], "per_week": ["weekly", ""]}).points
    reopened(zoned(replace(free, points=points), "week A"), route)


def test_the_nameless_fraction_is_called_residual_in_rounds_and_locks(reopened):
    project = with_bins(2, {"fraction": ["", "glass"]})
    route = priced(
        project, lap(project, {0: [0]}), lap(project, {1: [1]}, truck=2, fraction="glass")
    )
    route = reopened(replace(project, locks=(KeptRound(RoundKey(), ()),)), route)
    assert route.round_key.fraction == route.project.locks[0].round_key.fraction == "residual"


def test_points_without_a_fraction_stay_in_the_first_that_is_listed(reopened):
    project = with_bins(2, {"fraction": ["", "paper"]}, fractions=(Fraction("paper"),))
    reopened(project, priced(project, lap(project, {0: [0], 1: [1]}, fraction="paper")))


def test_a_round_that_went_out_to_wait_still_does(reopened):
    project = with_bins(1, {"earliest": ["11:00"]}, start="07:00")
    route = priced(project, lap(project, {0: [0]})._replace(delay_s=0))
    assert round_times(reopened(project, route)).start == "07:00"
