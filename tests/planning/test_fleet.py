import random
import time
from dataclasses import replace

import pytest

from routeapp.errors import CheckError, InputError
from routeapp.fleet import budget, search
from routeapp.planning.planner import plan
from routeapp.project.project import StreetEdit
from routeapp.project.settings.fleet import Fleet
from routeapp.route.check import RouteChecker
from routeapp.route.directions.turns import directions
from tests.limits import BRIEFLY
from tests.maps import Sketch, grid
from tests.planning.helpers import project_of
from tests.planning.test_brute_force import random_case
from tests.planning.test_turns import crossing
from tests.words.messages import notice_arguments, notice_codes


def fleet_route(sketch, depot, fleet, tips="", **options):
    project = project_of(sketch, depot, fleet=fleet, **options)
    return plan(replace(project, tips=tuple(map(sketch.at, tips.split()))))


def walks(sketch, route):
    return [sketch.spell(route.project.network, part.track.nodes) for part in route.by_truck]


def test_with_no_capacity_and_no_shift_nothing_changes():
    route = fleet_route(grid(3, 3), "b1", Fleet(trucks=3, waste_kg_per_km=9000), tips="c2")
    assert (route.shifts, route.cost) == ((), plan(project_of(grid(3, 3), "b1")).cost)
    assert "unused-tips" in notice_codes(route)


def test_a_truck_tips_as_needed_and_once_more_before_home():
    sketch = crossing()
    edits = {street: StreetEdit(collect="kerbside", waste_kg=500) for street in ("o n", "o e")}
    route = fleet_route(sketch, "s", Fleet(500), tips="w", collect="none", edits=edits)
    assert walks(sketch, route)[0] in ("s o n o w o e o w o s", "s o e o w o n o w o s")
    assert [trip.load_kg for trip in route.trips] == [500, 500]
    assert [each.kind for each in directions(route)].count("tip") == 2
    distances_m, loads_kg = route.load_profile()
    assert (distances_m[-1], loads_kg.max(), loads_kg[-1]) == (
        pytest.approx(route.length_m),
        500,
        0,
    )


def test_the_nearer_of_two_tips_is_used():
    sketch, edits = crossing(), {"o n": StreetEdit(collect="kerbside")}
    route = fleet_route(sketch, "s", Fleet(500), tips="e w", collect="none", edits=edits)
    assert walks(sketch, route) == ["s o n o w o s"]


def test_a_ban_holds_at_the_tip_too():
    sketch = crossing().restrict("no_u_turn", "s o", "o", "s o")
    assert walks(sketch, fleet_route(sketch, "s", Fleet(9000), tips="o")) == ["s o w o s"]


def test_a_stop_heavier_than_a_truck_is_made_twice():
    route = fleet_route(crossing(), "s", Fleet(160.1), turns="free")
    assert sorted(round(trip.load_kg) for trip in route.trips) == [120, 160]


@pytest.mark.parametrize("collect", ["corner", "kerbside"])
def test_a_country_road_may_take_several_loads(collect):
    road = Sketch(a=(0, 0), b=(5000, 0)).way("a b")
    route = fleet_route(road, "a", Fleet(900), collect=collect)
    assert [round(trip.load_kg) for trip in route.trips] == [667] * 3


def test_waste_at_the_depot_is_tipped_too():
    route = fleet_route(crossing(), "o", Fleet(9000))
    assert [round(trip.load_kg) for trip in route.trips] == [280]


@pytest.mark.parametrize("rule", ["corner", "walk", "kerbside", "both-sides"])
@pytest.mark.parametrize("seed", range(8))
def test_random_maps_under_every_rule(rule, seed):
    """`plan` has checked the route; this adds up what it reports."""
    project, rng = random_case(seed, rule)[2], random.Random(seed)
    single = plan(project)
    fleet = Fleet(rng.choice([320, 400]), rng.choice([None, 0.4]), tipping_s=200)
    tips = tuple(
        project.network.location(node) for node in rng.choices(single.track.nodes, k=seed % 3)
    )
    route = plan(replace(project, tips=tips, settings=replace(project.settings, fleet=fleet)))
    assert route.covered == single.covered
    assert sum(trip.duration_s for trip in route.trips) == pytest.approx(route.duration_s)
    assert sum(trip.length_m for trip in route.trips) == pytest.approx(route.length_m)
    assert sorted(n for each in directions(route) for n in each.stops) == [*range(len(route.stops))]
    assert (route.lower_bound or 0) <= route.cost
    if route.lower_bound and not tips:  # A tip can add a place to turn, which the tour lacked.
        assert route.lower_bound == pytest.approx(single.cost, abs=0.01)


def star():
    """Six arms. With kerbside collection, each takes a truck about a sixth of 80 minutes."""
    tips = {
        "a": (1, 0),
        "b": (0.6, 0.8),
        "c": (-0.6, 0.8),
        "d": (-1, 0),
        "e": (-0.6, -0.8),
        "f": (0, -1),
    }
    sketch = Sketch(o=(0, 0), **{name: (1150 * x, 1150 * y) for name, (x, y) in tips.items()})
    for name in tips:
        sketch.way(f"o {name}")
    return sketch


@pytest.mark.parametrize(("shift_h", "trucks"), [(2, 1), (1.2, 2), (0.5, 3), (0.3, 6)])
def test_as_few_trucks_as_will_do(shift_h, trucks):
    route = fleet_route(star(), "o", Fleet(None, shift_h, 6, tipping_s=60), collect="kerbside")
    assert len(route.shifts) == trucks
    assert (route.gap is None) == (trucks > 1)


def test_shifts_can_be_evened_out():
    fleet = Fleet(None, 1.2, tipping_s=60, evenness=1)
    first, second = fleet_route(star(), "o", fleet, collect="kerbside").shifts
    assert first.duration_s == pytest.approx(second.duration_s, rel=0.02)


@pytest.mark.parametrize("fleet", [Fleet(500), Fleet(500, 0.7, tipping_s=120)])
def test_annealing_beats_the_tour_merely_cut(fleet):
    project, drafts = (
        project_of(grid(7, 7), "d4", fleet=fleet, iteration_limit=BRIEFLY, collect="kerbside"),
        [],
    )
    route = plan(project, drafts.append)
    merely_cut = next(each.route for each in drafts if each.route)
    assert (len(route.shifts), route.cost) < (len(merely_cut.shifts), merely_cut.cost)


@pytest.mark.parametrize("fleet", [Fleet(500), Fleet(500, 0.7, tipping_s=120, evenness=0.5)])
def test_a_seed_and_an_iteration_limit_give_one_plan_on_any_machine(fleet, monkeypatch):
    options = {"collect": "kerbside", "iteration_limit": 3}
    project = project_of(grid(6, 6), "c3", fleet=fleet, **options)

    def planned(cores, seed=0, **callbacks):
        for module in (budget, search):
            monkeypatch.setattr(module, "usable_cores", lambda at_most: at_most)
        settings = replace(project.settings, cores=cores, seed=seed)
        route = plan(replace(project, settings=settings), **callbacks)
        return route.steps, route.shifts

    alone = planned(cores=1)
    assert planned(cores=5) == alone
    assert planned(cores=2, on_progress=lambda _progress: time.sleep(0.002)) == alone
    assert planned(cores=2, seed=1) != alone


@pytest.mark.parametrize(
    ("fleet", "words"),
    [
        (
            Fleet(None, 0.5, 2, tipping_s=60),
            r"only 2 trucks.* 2 places over.* 3 trucks would be enough, or a shift of 0\.7 h",
        ),
        (
            Fleet(None, 0.2, tipping_s=60),
            r"beyond a shift's range.*shift of 0\.24 h would be enough",
        ),
    ],
)
def test_what_cannot_be_done_is_explained_with_what_would_be_enough(fleet, words):
    with pytest.raises(InputError, match=words):
        fleet_route(star(), "o", fleet, collect="kerbside")


def test_a_street_heavier_than_a_truck_is_fetched_in_equal_loads():
    route = fleet_route(star(), "o", Fleet(400), collect="kerbside")
    assert [round(trip.load_kg) for trip in route.trips] == [230] * 12


def test_a_tip_out_of_reach_is_explained():
    sketch = Sketch(a=(0, 0), b=(100, 0), p=(300, 0), q=(400, 0)).way("a b").way("p q")
    with pytest.raises(InputError, match=f"out of reach.*would do is {sketch.at('b')}, 200 m away"):
        fleet_route(sketch, "a", Fleet(900), tips="p")


def test_the_check_catches_a_fleet_s_faults():
    route = fleet_route(star(), "o", Fleet(1000, 0.5, tipping_s=60), collect="kerbside")
    project, (first, *others) = route.project, route.shifts
    twice = tuple(replace(step, load_kg=460.0) for step in route.steps)
    early = replace(first, trips=tuple(replace(trip, tip_step=0) for trip in first.trips))

    def under(**changes):
        fleet = replace(project.settings.fleet, **changes)
        return replace(project, settings=replace(project.settings, fleet=fleet))

    for stricter, changed, fault in [
        (under(capacity_kg=450), route, "over the capacity"),
        (under(shift_h=0.4), route, "longer than its shift"),
        (under(trucks=2), route, "too many trucks"),
        (project, replace(route, steps=twice), "not collected just once"),
        (project, replace(route, shifts=(early, *others)), "goes home loaded"),
    ]:
        with pytest.raises(CheckError, match=fault):
            RouteChecker(stricter).check(changed)


def test_a_tip_up_a_closed_road_is_refused_and_one_far_from_a_road_is_warned_of():
    sketch = Sketch(a=(0, 0), b=(100, 0), m=(700, 700), t=(1400, 0)).way("a b")
    with pytest.raises(InputError, match="the truck has 26 t; that road can be opened"):
        fleet_route(sketch.way("b t", highway="service", maxweight=7), "a", Fleet(900), tips="t")
    route = fleet_route(sketch.way("b t"), "a", Fleet(900), tips="m")
    assert notice_arguments(route, "tip-moved")["distance"].value == pytest.approx(700, abs=0.5)


def test_a_stop_too_long_for_one_shift_is_shared_between_trucks():
    route = fleet_route(crossing(), "o", Fleet(None, 990 / 3600), turns="free", objective="time")
    assert [shift.duration_s for shift in route.shifts] == [980, 980]


def test_a_truck_that_never_moves_has_a_cost_beside_those_that_do():
    options = {
        "turns": "free",
        "objective": "time",
        "edits": {"o n": StreetEdit(collect="kerbside")},
    }
    route = fleet_route(crossing(), "o", Fleet(None, 1040 / 3600), **options)
    assert sorted(round(shift.length_m) for shift in route.shifts) == [0, 400]


def test_without_a_shift_one_truck_does_it_all_though_the_waste_is_at_the_depot():
    route = fleet_route(crossing(), "o", Fleet(121, trucks=1))
    assert (len(route.shifts), len(route.trips)) == (1, 3)
