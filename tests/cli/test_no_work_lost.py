"""No run costs a project its route, or another run its result."""

from pathlib import Path

import pytest

from routeapp.cli import plan_command, review_command
from routeapp.formats.project_file import load_project, save_project
from routeapp.project.project import StreetEdit
from tests.formats.test_salvage import spoil

REVIEW = "review w.routeapp --trace w.gpx --no-comparison"


@pytest.fixture
def stored(run):
    line = "plan town.osm --collect kerbside --capacity 9000 --cores 1 --iteration-limit 5"
    assert run(f"{line} --out w.routeapp --out w.gpx")[0] == 0
    return load_project("w.routeapp")[1]


@pytest.mark.parametrize("option", ["--time-limit 5", "--seed 3", "--cores 2"])
def test_a_review_keeps_the_route_whatever_the_limits_of_the_search(run, stored, option):
    assert run(f"{REVIEW} {option} --keep-traces --out w.routeapp")[0] == 0
    project, route = load_project("w.routeapp")
    assert (route.steps, route.lower_bound) == (stored.steps, stored.lower_bound)
    assert len(project.traces)


@pytest.mark.parametrize("option", ["--capacity 9500", "--objective time", "--method paper"])
def test_a_review_keeps_a_route_that_is_still_valid_without_its_bound(run, stored, option):
    assert run(f"{REVIEW} {option} --out w.routeapp")[0] == 0
    route = load_project("w.routeapp")[1]
    assert [step.move for step in route.steps] == [step.move for step in stored.steps]
    assert (route.violations, route.lower_bound) == ((), None)


def test_a_review_plans_again_a_route_that_its_options_make_invalid(run, stored):
    assert run(f"{REVIEW} --collect both-sides --out w.routeapp")[0] == 0
    route = load_project("w.routeapp")[1]
    assert route.violations == ()
    assert route.length_m > stored.length_m


def test_a_review_plans_afresh_when_asked_to(run, stored, monkeypatch):
    starts, real = [], review_command.plan

    def plan(project, previous, **more):
        starts.append(previous)
        return real(project, previous=previous, **more)

    monkeypatch.setattr(review_command, "plan", plan)
    assert run(f"{REVIEW} --no-keep-rounds --out w.routeapp")[0] == 0
    assert starts == [None]
    assert load_project("w.routeapp")[1].covered == stored.covered


def change_during(monkeypatch, module, step, project):
    """Have someone else save the project, with an edit, in the middle of the run."""
    real = getattr(module, step)

    def overtaken(*given, **named):
        edit = {project.network.streets.ids[0]: StreetEdit(waste_kg=77)}
        save_project(project.with_edits(edit), None, "w.routeapp")
        return real(*given, **named)

    monkeypatch.setattr(module, step, overtaken)


@pytest.mark.parametrize(
    ("line", "module", "step"),
    [
        ("plan w.routeapp --out later.gpx", plan_command, "project_from"),
        (f"{REVIEW} --collected later.routeapp", review_command, "review"),
    ],
)
def test_the_slower_run_keeps_its_result_beside_the_other_s(
    run, stored, monkeypatch, line, module, step
):
    Path("w (2).routeapp").write_text("an earlier one")
    change_during(monkeypatch, module, step, stored.project)
    status, _, errors = run(f"{line} --out w.routeapp")
    assert "w (3).routeapp" in errors
    assert load_project("w.routeapp")[0].edits
    assert load_project("w.routeapp")[1] is None
    assert load_project("w (3).routeapp")[1].steps
    assert Path("w (2).routeapp").read_text() == "an earlier one"
    assert list(Path().glob("later.*"))
    assert status == 2


def test_a_run_may_write_its_own_project_twice(run, stored):
    assert run("plan w.routeapp --seed 4 --out w.routeapp --out ./w.routeapp")[0] == 0
    assert [path.name for path in Path().glob("*.routeapp")] == ["w.routeapp"]


def test_a_project_with_a_damaged_route_is_planned_with_a_warning(run, stored):
    spoil(Path("w.routeapp"), "route steps 0 street", 999)
    status, _, errors = run("plan w.routeapp --out w.routeapp")
    assert (status, load_project("w.routeapp")[1].violations) == (0, ())
    assert "Warning: w.routeapp is open without its route" in errors
