"""A damaged result in a project file costs only itself."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from routeapp.errors import InputError
from routeapp.formats.project_file import load_project, save_project
from routeapp.project.today import Baseline, RoundFigures
from routeapp.project.week import KeptRound, RoundKey
from routeapp.route.changes import Change, Changes
from routeapp.route.check import RouteChecker
from tests.formats.test_project_file import edited
from tests.route.by_hand import lap, priced, with_bins
from tests.words.messages import codes_in

MOVED = Change((RoundKey(day=2),), (RoundKey(),))
BASELINE = Baseline((KeptRound(RoundKey(name="West"), ()),), (RoundFigures(800, 60, 20, 1, 0),))


@pytest.fixture(scope="module")
def whole():
    """Return a route with all that can be left out."""
    project = replace(with_bins(1), today=BASELINE)
    route = priced(project, lap(project, {0: [0]}))
    changes = Changes(streets={0: MOVED}, points={0: MOVED})
    return replace(route, paper=route, changes=changes, changed=changes.counts)


@pytest.fixture
def file(whole, tmp_path):
    save_project(whole.project, whole, tmp_path / "town.routeapp")
    return tmp_path / "town.routeapp"


def spoil(file, keys, value):
    def change(document):
        *way, last = (int(key) if key.isdigit() else key for key in keys.split())
        for key in way:
            document = document[key]
        document[last] = value

    return edited(file, "project.json", change)


def opened(file):
    losses = []
    return *load_project(file, losses.append), [codes_in(loss) for loss in losses]


@pytest.mark.parametrize(
    ("keys", "value", "part", "flaw"),
    [
        ("route", 7, "route", "unreadable"),
        ("route cost", "dear", "route", "unreadable"),
        ("route steps 0 street", 999, "route", "step-off-the-map"),
        ("route covered", [999], "route", "names-unknown-street"),
        ("route shifts 0 trips", [], "route", "round-without-trip"),
        ("route shifts 0 pauses", [["wait", 99, 1]], "route", "pause-misplaced"),
        ("route paper steps", None, "paper-tour", "unreadable"),
        ("route paper steps 0 street", 999, "paper-tour", "step-off-the-map"),
        ("route changes points", [], "changes", "unreadable"),
        ("route changes points", {"1": [[], []]}, "changes", "names-unknown-point"),
        ("route changes streets", {"-1": [[], []]}, "changes", "names-unknown-street"),
        ("today rounds", "West", "baseline", "unreadable"),
        ("today figures", [], "baseline", "unreadable"),
    ],
)
def test_only_the_damaged_part_is_left_out(whole, file, keys, value, part, flaw):
    project, route, losses = opened(spoil(file, keys, value))
    assert losses == [[f"stored-{part}-lost", f"flaw-{flaw}"]]
    assert replace(project, network=whole.project.network) == whole.project
    assert project.today == (None if part == "baseline" else BASELINE)
    assert (route is None) == (part == "route")
    if route:
        assert (route.steps, route.changed, route.violations) == (whole.steps, whole.changed, ())
        assert (route.paper is None) == (part == "paper-tour")
        assert route.changes == (None if part == "changes" else whole.changes)


def test_each_loss_is_told_once_and_a_lost_route_stands_for_its_parts(file):
    for keys in ("route paper cost", "route changes", "route cost", "today"):
        spoil(file, keys, "x")
    assert [codes[0] for codes in opened(file)[2]] == ["stored-route-lost", "stored-baseline-lost"]


def test_a_program_gets_a_warning(file):
    with pytest.warns(UserWarning, match="town.routeapp") as caught:
        assert load_project(spoil(file, "route cost", None))[1] is None
    assert [warning.filename for warning in caught] == [__file__]


def test_a_damaged_route_of_the_first_release_costs_only_itself(tmp_path):
    file = Path(shutil.copy(Path(__file__).with_name("version-1.routeapp"), tmp_path))
    project, route, losses = opened(spoil(file, "route steps 0 enter", 10_000))
    assert (len(project.edits), route) == (1, None)
    assert losses == [["stored-route-lost", "flaw-unreadable"]]


def test_what_the_planner_entered_is_never_left_out(file):
    with pytest.raises(InputError, match="damaged"):
        load_project(spoil(spoil(file, "route cost", "x"), "locks", "x"))


def test_a_damaged_route_does_not_hide_a_newer_release_s_field(file):
    with pytest.raises(InputError, match="colour"):
        load_project(spoil(spoil(file, "route cost", "x"), "settings colour", "red"))


def test_the_check_holds_changes_against_the_project(whole):
    route = replace(whole, changes=Changes(points={1: MOVED}))
    (violation,) = RouteChecker(whole.project).violations(route)
    assert codes_in(violation.message) == ["route-is-malformed", "flaw-names-unknown-point"]


@pytest.mark.parametrize(
    "search", [{"time_limit_s": 5}, {"seed": 7}, {"cores": 1}, {"iteration_limit": 3}]
)
def test_the_limits_of_the_search_do_not_cost_the_route(whole, file, search):
    settings = replace(whole.project.settings, **search)
    save_project(replace(whole.project, settings=settings), whole, file)
    project, route, losses = opened(file)
    assert (project.settings, route.steps, losses) == (settings, whole.steps, [])


def test_a_route_on_which_the_check_itself_fails_costs_only_itself(file, monkeypatch):
    monkeypatch.setattr(RouteChecker, "violations", lambda *_: 1 / 0)
    project, route, losses = opened(file)
    assert (project.today, route) == (BASELINE, None)
    assert losses == [["stored-route-lost", "flaw-unreadable"]]
