"""What is said to be proven is proven, and a better route is never given up."""

import json
from dataclasses import replace

import pytest

from routeapp.api import save_project
from routeapp.cli import main
from routeapp.errors import CheckError
from routeapp.planning.planner import plan
from routeapp.planning.tour.formulation import Formulation
from routeapp.project.project import StreetEdit
from routeapp.project.settings.fleet import Fleet
from routeapp.route.reports.guarantee import guarantee
from tests.limits import BRIEFLY
from tests.maps import grid
from tests.planning.helpers import project_of
from tests.planning.test_turns import crossing


@pytest.mark.parametrize("fleet", [Fleet(), Fleet(9000), Fleet(200)])
def test_a_bound_above_the_cost_is_a_fault(fleet, monkeypatch):
    project = project_of(crossing(), "s", fleet=fleet, collect="kerbside")
    centimetres = 100 * plan(project).cost
    monkeypatch.setattr(Formulation, "bound", lambda _self, _tour: 2 * centimetres)
    with pytest.raises(CheckError, match="bound is above its cost"):
        plan(project)


def test_a_proof_for_one_truck_says_so_since_two_may_cost_less():
    sketch = crossing().restrict("no_right_turn", "o w", "o", "s o")
    sketch.restrict("no_left_turn", "s o", "o", "o w")
    edits = dict.fromkeys(("o w", "s o"), StreetEdit(collect="kerbside"))

    def planned(**fleet):
        fleet = Fleet(tipping_s=0, **fleet)
        return plan(project_of(sketch, "o", collect="none", edits=edits, fleet=fleet))

    one, two = planned(shift_h=8), planned(shift_h=0.04)
    assert (len(one.shifts), len(two.shifts)) == (1, 2)
    assert two.cost < one.cost
    assert guarantee(one) == "proven the best possible for one truck"
    assert guarantee(planned(shift_h=8, trucks=1)) == "proven the best possible"
    assert two.lower_bound is None


@pytest.fixture(scope="module", params=["legal", "free"])
def fleet_route(request):
    fleet = Fleet(500, 0.8, tipping_s=120)
    edits = {"b2 c2": StreetEdit(collect="kerbside")}
    return plan(
        project_of(
            grid(8, 8), "d4", fleet=fleet, edits=edits, turns=request.param, iteration_limit=BRIEFLY
        )
    )


def rank(route):
    return len(route.shifts), round(route.cost, 6)


@pytest.mark.parametrize("reports", [0, 1, 2, 4])
def test_improve_and_stop_never_shows_or_returns_a_worse_plan(fleet_route, reports):
    settings = replace(fleet_route.project.settings, iteration_limit=None)
    project, seen = replace(fleet_route.project, settings=settings), []
    again = plan(project, seen.append, lambda: len(seen) > reports, fleet_route)
    assert again.stopped
    for route in (again, *(progress.route for progress in seen if progress.route)):
        assert rank(route) <= rank(fleet_route)


def test_the_fleet_s_search_goes_on_from_the_earlier_plan(fleet_route, monkeypatch):
    monkeypatch.setattr("routeapp.fleet.search._Search.fit_the_fleet", lambda _self: None)
    monkeypatch.setattr("routeapp.fleet.search._Search.improve", lambda _self: None)
    monkeypatch.setattr(
        "routeapp.planning.previous_route.PreviousRoute.better_of", lambda _self, new: new
    )
    settings = replace(fleet_route.project.settings, iteration_limit=1)
    project = replace(fleet_route.project, settings=settings)
    assert rank(plan(project, previous=fleet_route)) <= rank(fleet_route) < rank(plan(project))


def test_the_command_line_keeps_a_stored_plan_that_it_cannot_beat(fleet_route, tmp_path, capsys):
    save_project(fleet_route.project, fleet_route, path := tmp_path / "a.routeapp")
    assert main(["plan", str(path), "--iteration-limit", "0", "--seed", "5", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (len(result["trucks"]), round(result["cost"], 6)) <= rank(fleet_route)


def test_a_kept_route_keeps_its_proof():
    route = plan(project_of(grid(5, 5), "b1"))
    again = plan(route.project, should_stop=lambda: True, previous=route)
    assert (route.optimal, again.optimal, again.cost) == (True, True, route.cost)


def test_a_damaged_earlier_route_is_not_kept():
    route = plan(project_of(grid(3, 3), "b1"))
    too_cheap = replace(route, cost=1.0, lower_bound=None, optimal=False)
    assert plan(route.project, previous=too_cheap).cost == route.cost
