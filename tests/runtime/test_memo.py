"""What is kept between edits never outlives its map, nor stands in for a changed input."""

import gc
import weakref
from dataclasses import replace

import numpy as np
import pytest

from routeapp.demand.points import point_demand_of
from routeapp.planning.planner import plan
from routeapp.project.project import DirectionEdit, Project, StreetEdit
from routeapp.project.settings.general import Settings
from routeapp.project.settings.truck import Truck
from routeapp.runtime.memo import remembered
from tests.maps import grid
from tests.planning.helpers import points_at


class Owner:
    pass


def test_the_latest_results_are_kept_by_the_value_of_their_arguments():
    asked = []

    @remembered(latest=2)
    def total(_owner, values):
        asked.append(values.tolist())
        return values.sum()

    owner = Owner()
    totals = [total(owner, np.arange(count)) for count in (3, 3, 4, 3, 5, 3)]
    assert totals == [3, 3, 6, 3, 10, 3]
    assert list(map(len, asked)) == [3, 4, 5, 3]
    total(Owner(), np.arange(3))
    assert len(asked) == 5


def town():
    return Project(grid(4, 4).network(), points=points_at((250, 205), (50, 295), (295, 40)))


def test_a_map_that_was_planned_on_is_freed():
    project = town()
    plan(project)
    kept = [weakref.ref(each) for each in (project.network, project.network.streets.links.tag_sets)]
    del project
    gc.collect()
    gc.collect()  # What was kept for the network goes in the first pass, and frees the rest.
    assert [each() for each in kept] == [None, None]


def closing_the_first_points_street(project):
    street = project.network.streets[int(point_demand_of(project).street[0])]
    closed = DirectionEdit(closed=True)
    return project.with_edits({street.id: StreetEdit(forward=closed, backward=closed)})


@pytest.mark.parametrize(
    "edited",
    [
        closing_the_first_points_street,
        lambda project: replace(project, points=points_at((150, 5), (50, 295), (295, 40))),
        lambda project: replace(project, settings=Settings(max_walk_m=20)),
        lambda project: replace(project, settings=Settings(truck=Truck(top_speed_kmh=5))),
    ],
)
def test_an_edit_gives_what_it_gives_on_a_fresh_map(edited):
    def figures(project):
        route = plan(replace(project, settings=replace(project.settings, iteration_limit=20)))
        return route.steps, route.stops

    used = town()
    before = figures(used)
    assert before != figures(edited(used)) == figures(edited(town()))
