"""Things that all but meet on a street stand at one spot, so that no step is without length."""

from dataclasses import replace

import numpy as np
import pytest

from routeapp.driving.cuts import StreetCuts
from routeapp.driving.model import model_of
from routeapp.errors import CheckError
from routeapp.formats.project_file import load_project, save_project
from routeapp.planning.planner import plan
from routeapp.project.map_edits.mends import TurningMark
from routeapp.project.settings.fleet import Fleet
from routeapp.streets.positions import Position
from tests.maps import grid
from tests.planning.helpers import points_at, with_points

HAIR_M = 8e-6
TOWN = grid(3, 3, 300)


def test_cuts_go_to_link_ends_and_to_earlier_cuts():
    links = TOWN.network().streets.links
    cuts, end_m = StreetCuts(links), links.span_m[0, 1]
    first = cuts.add(np.array([0, 0, 1, 0, 0]), np.array([50, 50 - HAIR_M, 50 + HAIR_M, HAIR_M, 9]))
    assert first.tolist() == [50, 50, 50 + HAIR_M, 0, 9]
    later = cuts.add(np.zeros(3, np.int64), np.array([50 + HAIR_M, end_m - HAIR_M, 50.001]))
    assert later.tolist() == [50, end_m, 50.001]


def beside_the_stop(what):
    """Return a project whose depot, and perhaps more, is a hair from its one point's only stop."""
    project = with_points(TOWN, "a1", points_at((150, 310)), max_walk_m=100)
    candidates = model_of(project).layout.candidates
    (street,), (offset_m,) = candidates.street.tolist(), candidates.offset_m.tolist()
    depot, other = (
        project.network.locate(Position(street, offset_m + hairs * HAIR_M)) for hairs in (1, 2)
    )
    fleet = replace(project.settings, fleet=Fleet(capacity_kg=1000))
    more = {
        "nothing": {},
        "pinned stop": {"pinned_stops": (other,)},
        "tip": {"tips": (other,), "settings": fleet},
        "turning place": {"turning_marks": (TurningMark(other, can_turn=True),)},
    }
    return replace(project, depot=depot, **more[what])


@pytest.mark.parametrize("what", ["nothing", "pinned stop", "tip", "turning place"])
def test_a_stop_a_hair_from_a_site_makes_a_route_that_opens_again(what, tmp_path):
    project = beside_the_stop(what)
    assert model_of(project).roads.moves.length_m.min() > 1
    route = plan(project)
    save_project(project, route, tmp_path / "town.routeapp")
    stored = load_project(tmp_path / "town.routeapp")[1]
    assert (stored.steps, stored.points_served, stored.violations) == (route.steps, 1, ())


def test_a_malformed_route_is_withheld_where_it_is_made(monkeypatch):
    monkeypatch.setattr("routeapp.driving.cuts.SHORTEST_HOP_M", 1e-12)
    with pytest.raises(CheckError, match="malformed"):
        plan(beside_the_stop("pinned stop"))
