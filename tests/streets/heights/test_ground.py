import numpy as np
import pytest
import rasterio

from routeapp.errors import StoppedError
from routeapp.runtime.progress import Watcher
from routeapp.streets.heights import add_heights
from tests.maps import Sketch
from tests.streets.heights.terrain import errors_m, ramp, straight_street, write_tif


def with_void(west_m, east_m, mark=np.nan):
    return lambda x, y: np.where((x > west_m) & (x < east_m), mark, ramp(x, y))


def test_adjoining_tiles_read_as_one_raster(tmp_path):
    whole = write_tif(tmp_path / "whole.tif", lambda x, y: 9 * np.sin(x / 70), pixel=60, size=20)
    halves = [tmp_path / "west.tif", tmp_path / "east.tif"]
    with rasterio.open(whole) as source:
        a, b, west, d, e, north = source.transform[:6]
        for path, left in zip(halves, (0, 10), strict=True):
            transform = rasterio.Affine(a, b, west + a * left, d, e, north)
            with rasterio.open(
                path, "w", **source.meta | {"width": 10, "transform": transform}
            ) as half:
                half.write(source.read(1)[:, left : left + 10], 1)
    one, two = (add_heights(straight_street(), files).profile(0) for files in ([whole], halves))
    assert two.heights_m == pytest.approx(one.heights_m, abs=0.002)


@pytest.mark.parametrize("order", [1, -1])
def test_the_finer_raster_wins_and_the_step_between_them_is_eased(tmp_path, order):
    fine = write_tif(tmp_path / "fine.tif", lambda x, y: 100, pixel=5, north_m=100)
    coarse = write_tif(tmp_path / "coarse.tif", lambda x, y: 104, pixel=30)
    profile = add_heights(straight_street(700), [fine, coarse][::order]).profile(0)
    assert profile.at([100, 600]) == pytest.approx([100, 104], abs=0.01)
    assert np.diff(profile.heights_m).max() < 1.5


@pytest.mark.parametrize(
    ("mark", "nodata"), [(np.nan, None), (-1, -1), (-32768, None), (3e38, None)]
)
def test_a_void_is_filled_from_its_neighbours(tmp_path, mark, nodata):
    path = write_tif(tmp_path / "a.tif", with_void(150, 620, mark), nodata=nodata)
    assert errors_m(add_heights(straight_street(), [path])) == pytest.approx(0, abs=0.02)


def test_a_coarse_measurement_comes_before_filling_a_fine_void(tmp_path):
    fine = write_tif(tmp_path / "fine.tif", with_void(50, 450))
    coarse = write_tif(tmp_path / "coarse.tif", lambda x, y: ramp(x, y) + 3, pixel=20)
    assert add_heights(straight_street(), [fine, coarse]).profile(0).at(250) == pytest.approx(
        128, abs=0.1
    )


@pytest.mark.parametrize(
    "options",
    [
        {"size": 60, "north_m": 300},
        {"height": with_void(300, 9000)},
        {"height": with_void(300, 1800), "size": 250},
    ],
    ids=["edge", "blank border", "wide void"],
)
def test_no_heights_are_invented_beyond_the_data(tmp_path, options):
    sketch = Sketch(a=(0, 0), b=(500, 0), c=(600, 0), d=(500, 90)).way("a b c").way("b d")
    network = add_heights(sketch.network(), [write_tif(tmp_path / "a.tif", **options)])
    profile = network.profile(sketch.street(network, "a b"))
    assert np.isnan(profile.heights_m).sum() == pytest.approx(20, abs=2)
    assert np.nanmax(profile.heights_m) == pytest.approx(130, abs=1)
    assert network.profile(sketch.street(network, "b c")) is None


def test_can_be_stopped(tmp_path):
    stages = []
    watcher = Watcher(lambda stage, _: stages.append(stage), lambda: len(stages) > 1)
    with pytest.raises(StoppedError):
        add_heights(straight_street(), [write_tif(tmp_path / "a.tif")], watcher)
