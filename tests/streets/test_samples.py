import subprocess
import sys

import numpy as np
import pytest

from routeapp.errors import InputError
from routeapp.planning.planner import plan
from routeapp.project.project import Project
from routeapp.project.settings.general import Settings
from routeapp.streets.samples import load_sample
from tests.limits import counted


def test_helsinki_is_real_credited_and_flat():
    network = load_sample()
    assert "Mannerheimintie" in {street.name for street in network.streets}
    assert network.restrictions
    assert network.barriers
    assert "OpenStreetMap" in network.credit
    assert network.heights is None


def test_the_hill_town_says_that_it_is_made_up():
    network = load_sample("hill-town")
    assert "made up" in network.name
    assert "OpenStreetMap" not in network.credit
    assert (len(network.restrictions), network.malformed_restrictions) == (3, 0)
    assert np.ptp(np.concatenate([profile.heights_m for profile in network.heights.profiles])) > 60


def test_slopes_change_the_tour_of_the_hill_town():
    network = load_sample("hill-town")
    gentle, short = (
        plan(Project(network, settings=Settings(objective, turns="free", **counted(200))))
        for objective in ("slope", "distance")
    )
    assert gentle.climb_m < 0.95 * short.climb_m


def test_an_unknown_sample():
    with pytest.raises(InputError, match="helsinki, hill-town"):
        load_sample("atlantis")


def test_what_the_window_imports_at_its_start_needs_no_heavy_library():
    code = (
        "import sys, routeapp.streets.samples, routeapp.streets.online.tiles;"
        "sys.exit(bool({'osmnx', 'rasterio', 'requests', 'scipy'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
