import numpy as np
import pytest

from routeapp.streets.heights import add_heights
from routeapp.streets.load import load_map
from tests.maps import Sketch, grid
from tests.streets.heights.terrain import (
    errors_m,
    grades,
    heights_at_nodes,
    ramp,
    straight_street,
    write_tif,
)


@pytest.fixture
def draped(tmp_path):
    return lambda network, *args, **options: add_heights(
        network, [write_tif(tmp_path / "terrain.tif", *args, **options)]
    )


def height_m(sketch, network, point):
    [node] = np.flatnonzero(network.node_ids == sketch.ids[point])
    return heights_at_nodes(network)[node][0]


def ridge(x, y):
    return ramp(x, y) + 60 * np.exp(-(((x - 300) / 60) ** 2))


@pytest.mark.parametrize("pixel", [5, 30, 90])
def test_a_ramp_keeps_its_true_climb_to_the_very_ends(draped, pixel):
    network = draped(grid(4, 3, spacing_m=70).network(), pixel=pixel, north_m=250)
    # Only a street that turns a corner has a change of grade to smooth.
    assert abs(errors_m(network)).mean() < 0.01 * pixel
    assert errors_m(draped(straight_street(250), pixel=pixel, north_m=250)) == pytest.approx(
        0, abs=0.01
    )


def test_a_hill_in_mid_street_is_climbed(draped):
    network = draped(straight_street(), lambda x, y: 15 * np.exp(-(((x - 250) / 90) ** 2)))
    assert np.diff(network.profile(0).heights_m).clip(0).sum() == pytest.approx(15, abs=0.2)


def test_noise_is_not_taken_for_climbing(draped):
    noise = np.random.default_rng(1).normal(50, 1, (120, 120))
    profile = draped(straight_street(3000), lambda x, y: noise, pixel=30).profile(0)
    raw_climb_m = np.diff(noise[20, 10:110]).clip(0).sum()
    assert np.diff(profile.heights_m).clip(0).sum() < raw_climb_m / 3


def test_level_ground_has_no_climb_at_all(draped):
    network = draped(grid(3, 3).network(), lambda x, y: 1234.5)
    assert all(np.ptp(profile.heights_m) == 0 for profile in network.heights.profiles)


def test_a_short_street_across_two_pixels_has_a_plausible_grade(draped):
    sketch = Sketch(a=(0, -200), b=(0, 0), c=(0, 200), d=(5, -200), e=(5, 0), f=(5, 200))
    sketch.way("a b c").way("d e f").way("b e")
    network = draped(sketch.network(), lambda x, y: np.where(x > 0, 130, 100))
    assert abs(grades(network.profile(sketch.street(network, "b e")))).max() < 0.16


@pytest.mark.parametrize("tags", [{"bridge": "viaduct"}, {"tunnel": "yes"}])
def test_bridges_and_tunnels_run_straight(draped, tags):
    sketch = Sketch(a=(0, 0), b=(100, 0), c=(300, 0), d=(500, 0), e=(600, 0))
    sketch.way("a b").way("b c", tags).way("c d", tags).way("d e")
    assert errors_m(draped(sketch.network(), ridge)) == pytest.approx(0, abs=0.05)


def test_a_junction_underground_lies_between_the_portals(draped):
    sketch = Sketch(
        a=(0, 0), b=(100, 0), x=(300, 0), c=(500, 0), d=(600, 0), e=(500, 150), f=(600, 150)
    )
    sketch.way("a b").way("c d").way("e f").way("b x c", tunnel="yes").way("x e", tunnel="yes")
    network = draped(sketch.network(), ridge)
    expected_m = np.average([110, 150, 153], weights=[1 / 200, 1 / 200, 1 / 250])
    assert height_m(sketch, network, "x") == pytest.approx(expected_m, abs=0.1)


def test_a_bridge_that_leads_off_the_raster_has_no_invented_height(draped):
    sketch = Sketch(a=(0, 0), b=(100, 0), c=(2000, 0), d=(2500, 0), e=(2600, 0))
    sketch.way("a b").way("b c", bridge="yes").way("c d", bridge="yes").way("d e")
    network = draped(sketch.network())
    assert height_m(sketch, network, "a") == pytest.approx(100, abs=0.01)
    assert np.isnan(height_m(sketch, network, "c"))


def test_streets_agree_where_they_meet_even_in_mid_street(draped):
    sketch = Sketch(
        a=(0, 0), m=(273, 0), n=(273, 0), b=(500, 0), c=(273, 90), d=(560, 50), e=(560, -50)
    )
    sketch.way("a m n b").way("m c", highway="service").way("b d e b")
    shared = [
        found
        for found in heights_at_nodes(draped(sketch.network(), ridge)).values()
        if len(found) > 1
    ]
    assert len(shared) == 2
    assert [np.ptp(found) for found in shared] == pytest.approx([0, 0], abs=1e-6)


def test_monaco(data):
    network = load_map(data / "maps" / "monaco.osm.gz")
    network = add_heights(network, [data / "elevation" / "N43E007.hgt.zip"])
    steepness = np.concatenate([abs(grades(profile)) for profile in network.heights.profiles])
    assert steepness.max() < 0.26
    assert 0.02 < np.median(steepness) < 0.06
    assert max(map(np.ptp, heights_at_nodes(network).values())) < 1e-6
