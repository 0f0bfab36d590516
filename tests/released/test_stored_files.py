"""What was stored with a release opens whole. tests/gui/test_released_state.py adds the window."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from routeapp import api
from routeapp.cli import main
from routeapp.runtime.folders import state_folder
from tests.released import observing
from tests.released.observing import AUTOSAVED, FILES, FIRST, FOLDERS, RELEASES
from tests.released.recorded import assert_holds, cases, recorded, since

PROJECTS = {release: recorded("projects.json", release) for release in RELEASES}


def planned_again(release, name):
    project, stored = api.load_project(FOLDERS[release] / f"{name}.routeapp")
    counted = replace(project.settings, time_limit_s=600, iteration_limit=5)
    route = api.plan(replace(project, settings=counted), previous=stored)
    assert (route.covered, route.unreachable.keys()) == (stored.covered, stored.unreachable.keys())
    assert (route.points_served, route.unserved.keys()) == (
        stored.points_served,
        stored.unserved.keys(),
    )
    return stored, route


@pytest.mark.parametrize("saved_again", [False, True])
@pytest.mark.parametrize(("release", "name"), cases(PROJECTS))
def test_a_project_opens_as_the_release_opened_it(release, name, saved_again, tmp_path):
    project, route = api.load_project(FOLDERS[release] / f"{name}.routeapp")
    if saved_again:
        api.save_project(project, route, tmp_path / "again.routeapp")
        project, route = api.load_project(tmp_path / "again.routeapp")
    assert_holds(observing.contents_of(project, route, tmp_path), PROJECTS[release][name])
    assert project.edits.keys() == PROJECTS[release][name]["decisions"]["edits"].keys()
    assert route is None or route.violations == ()


@pytest.mark.parametrize(
    ("release", "name"),
    cases(dict.fromkeys(RELEASES, ("one-truck", "fleet")))
    + cases(dict.fromkeys(since(2), ("mended", "points"))),
)
def test_planning_it_again_collects_the_same_and_is_no_worse(release, name):
    stored, route = planned_again(release, name)
    assert (len(route.shifts), route.cost) <= (len(stored.shifts), stored.cost + 0.01)


@pytest.mark.parametrize("name", ["week", "locked"])
@pytest.mark.parametrize("release", since(2))
def test_planning_a_week_again_honours_what_was_given_and_locked(release, name):
    stored, route = planned_again(release, name)
    project = stored.project
    before, after = (
        {part.shifts[0].posting: part for part in each.by_truck} for each in (stored, route)
    )
    for lock in project.locks:
        assert after[lock.posting].covered == before[lock.posting].covered
        assert after[lock.posting].length_m == pytest.approx(before[lock.posting].length_m)
    for street_id, edit in project.edits.items():
        street = project.network.index_of[street_id]
        # A street's truck collects the first fraction that it takes, and others may take the rest.
        postings = [at for at in after if at.fraction == "residual" and street in after[at].covered]
        assert postings
        for posting in postings:
            assert edit.truck in (None, posting.truck)
            assert edit.day != "Tue" or posting.day == 2


@pytest.mark.parametrize("name", PROJECTS[FIRST])
def test_a_project_of_version_1_gets_neither_territories_nor_an_automatic_limit(name, tmp_path):
    stored, again = FILES / f"{name}.routeapp", tmp_path / "again.routeapp"
    line = ["plan", str(stored), "--capacity", "300", "--iteration-limit", "0", "--out", str(again)]
    assert main(line) == 0
    for path in (stored, again):
        settings = api.load_project(path)[0].settings
        assert (settings.fleet.compactness, settings.time_limit_grows) == (0, False)


@pytest.mark.parametrize(
    ("release", "table", "name"),
    [(release, "town-streets.csv", "one-truck") for release in RELEASES]
    + [(release, "week-streets.csv", "week") for release in since(2)],
)
def test_a_street_table_gives_its_edits_to_the_map_read_afresh(release, table, name, tmp_path):
    files = [FOLDERS[release] / "town.osm", "--edits", FOLDERS[release] / table]
    assert main(["plan", *map(str, files), "--out", str(tmp_path / "a.routeapp")]) == 0
    edits = observing.decisions_of(api.load_project(tmp_path / "a.routeapp")[0])["edits"]
    then = PROJECTS[release][name]["decisions"]["edits"]
    assert_holds(edits, then)
    assert edits.keys() == then.keys()


@pytest.mark.parametrize("release", since(2))
def test_truck_types_zones_and_bins_are_read_as_the_release_read_them(release):
    assert_holds(observing.tables_of(FOLDERS[release]), recorded("tables.json", release))


@pytest.mark.parametrize("release", RELEASES)
def test_every_preference_is_kept_when_another_is_changed(release):
    preferences = pytest.importorskip("routeapp.gui.state.preferences", exc_type=ImportError)
    shutil.copytree(FOLDERS[release] / "state", state_folder())
    preferences.Preferences().change(folder="elsewhere")
    now = observing.plain(preferences.Preferences().choices.model_dump())
    assert_holds(now, recorded("state/preferences.json", release) | {"folder": "elsewhere"})


@pytest.mark.parametrize("release", RELEASES)
def test_the_autosave_is_found_and_opens_whole(release, tmp_path):
    autosave = pytest.importorskip("routeapp.gui.files.autosave", exc_type=ImportError)
    shutil.copytree(FOLDERS[release] / "state", state_folder())
    copy = autosave.abandoned_copy()
    assert copy.origin == Path("one-truck.routeapp")
    now = observing.contents_of(*api.load_project(copy.file), tmp_path)
    assert_holds(now, PROJECTS[release][AUTOSAVED[RELEASES[release]]])
