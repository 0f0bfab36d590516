"""Another language changes the words, and nothing else."""

import csv
import re
from functools import cache

import pytest

from routeapp import api
from routeapp.project.notices import RefusalError
from routeapp.route.check import RouteChecker
from routeapp.words import fact_of, in_words
from routeapp.words.language import ENGLISH, PSEUDO, speaking
from tests.planning.random_towns import random_project
from tests.planning.test_features_together import for_each_seed, planned
from tests.planning.weeks import with_fleet


@cache
def planned_in_pseudo(seed):
    """On a map of its own, so that nothing that was read in English is remembered."""
    with speaking(PSEUDO):
        return api.plan(with_fleet(random_project(seed)[1], plan_the_rest=True))


def facts(notices):
    return [(it.kind, fact_of(it.message), it.streets, it.location, it.rounds) for it in notices]


def outline(route):
    """Everything about a route, with its sentences as codes and values."""
    return {
        "steps": [(step.move, step.cost, step.lifts, fact_of(step.hours)) for step in route.steps],
        "stops": route.stops,
        "shifts": route.shifts,
        "cost": (route.cost, route.lower_bound, route.least_trucks),
        "notices": facts(route.notices),
        "violations": facts(route.violations),
        "unreachable": {street: fact_of(why) for street, why in route.unreachable.items()},
        "unserved": {row: (why.status, fact_of(why.reason)) for row, why in route.unserved.items()},
        "cut_off": [(group.kind, fact_of(group.cause), group.streets) for group in route.cut_off],
    }


def is_marked(value):
    return isinstance(value, str) and "‹" in value


def assert_alike_but_for_words(english, pseudo):
    if isinstance(english, dict):
        assert list(english) == list(pseudo)
        assert_alike_but_for_words(list(english.values()), list(pseudo.values()))
    elif isinstance(english, list):
        for pair in zip(english, pseudo, strict=True):
            assert_alike_but_for_words(*pair)
    else:
        assert english == pseudo or is_marked(pseudo)


@for_each_seed
def test_the_plan_is_the_same(seed):
    assert outline(planned_in_pseudo(seed)) == outline(planned(seed))


@for_each_seed
def test_the_check_finds_the_same(seed):
    """A later start and smaller trucks break hours, bans and loads."""
    route = planned(seed)
    changes = {"start": "05:50", "shift_starts": (), "shift_h": 0.2, "capacity_kg": 100}
    harder = with_fleet(route.project, **changes)
    in_english = RouteChecker(harder).violations(route)
    with speaking(PSEUDO):
        assert facts(RouteChecker(harder).violations(route)) == facts(in_english) != []


@for_each_seed
def test_keys_headers_and_figures_are_the_same(seed, tmp_path):
    outputs = []
    for language, route in ((ENGLISH, planned(seed)), (PSEUDO, planned_in_pseudo(seed))):
        with speaking(language):
            api.export_route(route, tmp_path / "route.csv")
            with (tmp_path / "route.csv").open(encoding="utf-8-sig", newline="") as file:
                outputs.append([api.route_figures(route), list(csv.DictReader(file))])
    assert_alike_but_for_words(*outputs)


@for_each_seed
def test_a_project_saved_in_one_language_opens_in_another(seed, tmp_path):
    with speaking(PSEUDO):
        route = planned_in_pseudo(seed)
        api.save_project(route.project, route, tmp_path / "week.routeapp")
    _project, stored = api.load_project(tmp_path / "week.routeapp")
    assert outline(stored) == outline(planned(seed))
    assert stored.warnings == planned(seed).warnings
    assert stored.unreachable == planned(seed).unreachable


@for_each_seed
def test_a_plan_made_in_english_is_told_with_no_english_word(seed):
    route = planned(seed)
    sentences = [
        *(notice.message for notice in route.notices),
        *route.unreachable.values(),
        *(why.reason for why in route.unserved.values()),
        *(step.hours for step in route.steps),
    ]
    try:
        api.plan(with_fleet(route.project, plan_the_rest=False, shift_h=0.05))
    except RefusalError as refusal:
        sentences.append(refusal.notice.message)
    with speaking(PSEUDO):
        words = set(re.findall(r"[A-Za-z]{2,}", " ".join(map(in_words, sentences))))
    assert words <= {"Street", "paper", "glass", "large", "small"}


@pytest.mark.parametrize("sample", ["helsinki", "hill-town"])
def test_one_trucks_tour_of_a_real_map_is_the_same(sample):
    def plan():
        settings = api.Settings(iteration_limit=0, collect="kerbside")
        return api.plan(api.Project(api.load_sample(sample), settings=settings))

    with speaking(PSEUDO):
        in_pseudo = plan()
    assert outline(in_pseudo) == outline(plan())
