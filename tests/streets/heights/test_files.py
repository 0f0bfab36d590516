import gzip
import struct
import zipfile
from dataclasses import replace

import numpy as np
import pytest
import rasterio
import rasterio.shutil

from routeapp.errors import InputError
from routeapp.streets.heights import add_heights
from routeapp.words.language import PSEUDO, speaking
from tests.damage import outcomes
from tests.streets.heights.terrain import errors_m, ramp, straight_street, write_tif


@pytest.fixture(scope="module")
def street():
    return straight_street()


def moved(network, lat, lon):
    """The same streets, starting at another place."""
    lon = (network.lon - network.lon.min() + lon + 180) % 360 - 180
    return replace(network, lat=network.lat - network.lat.min() + lat, lon=lon)


def warned(network):
    """Return the detail of the network's one warning, which is about its heights."""
    [warning] = network.warnings
    return warning.arguments["detail"]


def srtm_bytes(side=1201):
    """One metre higher for each 3 seconds east, and two for each 3 seconds south."""
    rows, columns = np.ogrid[:side, :side]
    return ((2 * rows + columns) * 1200 // (side - 1)).astype(">i2").tobytes()


@pytest.mark.parametrize(
    ("crs", "pixel"),
    [("EPSG:4326", 0.0002), ("EPSG:3857", 20), ("EPSG:3035", 10), ("EPSG:3003", 10)],
)
def test_any_coordinate_system(tmp_path, street, crs, pixel):
    path = write_tif(tmp_path / "Höhen 高さ.TIF", crs=crs, pixel=pixel)
    network = add_heights(street, [path])
    assert errors_m(network) == pytest.approx(0, abs=0.02)
    assert network.heights.source == path.name


@pytest.mark.parametrize(
    ("stored", "options"),
    [
        (lambda m: (m - 90) * 100, {"scales": 0.01, "offsets": 90, "dtype": "int16"}),
        (lambda m: m / 0.3048, {"units": "ft"}),
        (lambda m: m / 0.3048, {"units": "US survey foot"}),
        (lambda m: m * 100, {"units": "cm"}),
        (lambda m: m * 1000, {"units": "mm", "dtype": "int32"}),
        (lambda m: m * 1000, {"units": "Millimeters"}),
        (lambda m: m / 0.3048, {"crs": "EPSG:32632+6360"}),
        (lambda m: m, {"crs": "+proj=utm +zone=32 +units=ft", "pixel": 30, "units": "metre"}),
    ],
)
def test_stated_units_become_metres(tmp_path, street, stored, options):
    path = write_tif(tmp_path / "a.tif", lambda x, y: stored(ramp(x, y)), **options)
    network = add_heights(street, [path])
    assert errors_m(network) == pytest.approx(0, abs=0.03)
    assert not network.warnings


def test_feet_are_assumed_aloud_until_other_heights_replace_them(tmp_path, street):
    in_feet = {"crs": "+proj=utm +zone=32 +units=ft", "pixel": 30}
    path = write_tif(tmp_path / "a.tif", lambda x, y: ramp(x, y) / 0.3048, **in_feet)
    network = add_heights(street, [path])
    assert errors_m(network) == pytest.approx(0, abs=0.02)
    assert warned(network).code == "heights-feet-assumed"
    assert not add_heights(network, [write_tif(tmp_path / "b.tif")]).warnings


def test_new_heights_replace_warnings_of_any_language_or_release(tmp_path, street):
    path = write_tif(tmp_path / "a.tif", units="fathom")
    with speaking(PSEUDO):
        network = add_heights(street, path)
    assert warned(network).code == "heights-metres-assumed"
    stored = "Heights: the download failed.", "A graph keeps no turn restrictions."
    network = replace(network, warnings=(*network.warnings, *stored))
    assert add_heights(network, path, unit="m").warnings == stored[1:]


def test_the_credits_are_worded_in_the_language_of_the_reader(tmp_path, street):
    with speaking(PSEUDO):
        network = add_heights(street, write_tif(tmp_path / "a.tif", units="ft"))
    assert network.credits == "Map: © OpenStreetMap contributors. Heights: a.tif (in feet)"


@pytest.mark.parametrize(
    ("name", "south", "west", "side"),
    [
        ("N45E009.hgt", 45, 9, 1201),
        ("s34w071.HGT", -34, -71, 1201),
        ("N69W001 (1).hgt", 69, -1, 1201),
        ("S01E000.SRTMGL1.HGT.ZIP", -1, 0, 3601),
    ],
)
def test_srtm_tiles_in_any_hemisphere(tmp_path, street, name, south, west, side):
    path = tmp_path / name
    if name.endswith("ZIP"):
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("tiles/S01E000.hgt", srtm_bytes(side))
            archive.writestr("__MACOSX/._S01E000.hgt", b"resource fork")
    else:
        path.write_bytes(srtm_bytes(side))
    network = add_heights(moved(street, south + 0.75, west + 0.5), [path])
    assert network.profile(0).heights_m[0] == pytest.approx(2 * 300 + 600, abs=0.4)


def test_street_across_180_degrees(tmp_path, street):
    paths = [tmp_path / "S17E179.hgt", tmp_path / "S17W180.hgt"]
    for path in paths:
        path.write_bytes(np.full(1201**2, 25, ">i2").tobytes())
    network = add_heights(moved(street, -16.5, 179.997), paths)
    assert network.profile(0).heights_m == pytest.approx(25)
    assert network.heights.source == "S17E179.hgt, S17W180.hgt"


def test_only_a_window_of_a_huge_raster_is_read(tmp_path, street):
    """Read whole, it would take 160 GB."""
    side, path = 200_000, tmp_path / "country.tif"
    transform = rasterio.Affine(1e-5, 0, 8, 0, -1e-5, 46)
    layout = {"tiled": True, "blockxsize": 1024, "blockysize": 1024, "sparse_ok": True}
    with rasterio.open(
        path, "w", "GTiff", side, side, 1, "EPSG:4326", transform, "float32", **layout
    ) as raster:
        raster.write(np.full((100, 800), 7.0), 1, window=((99_950, 100_050), (99_950, 100_750)))
    assert add_heights(street, [path]).profile(0).heights_m == pytest.approx(7)


def test_a_raster_that_misses_the_map_names_both_extents(tmp_path, street):
    path = tmp_path / "N43E007.hgt"
    path.write_bytes(srtm_bytes())
    extents = r"latitude 45.000 to 45.000 .* N43E007.hgt spans latitude 43.000 to 44.000 .* N45E009"
    with pytest.raises(InputError, match=extents):
        add_heights(street, [path])


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("absent.tif", None, "absent.tif"),
        ("empty.tif", b"", "is empty"),
        ("page.tif", b"<html>Not found</html>", "not an elevation file"),
        ("short.tif", b"II*\0\x08\0\0\0\x11", "damaged"),
        ("N45E009.hgt", b"\0" * 1000, "cut off"),
        ("N45E009.hgt.zip", b"PK\x03\x04 and no more", "damaged"),
        ("nothing.zip", b"PK\x05\x06" + b"\0" * 18, "holds no .hgt"),
        ("renamed.hgt", b"\0" * 1000, "does not say where"),
    ],
)
def test_bad_files(tmp_path, street, name, content, message):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=message):
        add_heights(street, [tmp_path / name])


@pytest.mark.parametrize(
    ("crs", "bands", "message"),
    [(None, 1, "where on the earth"), ("EPSG:32632", 3, "picture"), ("EPSG:4326", 1, "do not fit")],
)
def test_tiffs_that_are_no_terrain(tmp_path, street, crs, bands, message):
    transform = rasterio.Affine(10, 0, 500_000, 0, -10, 4_983_000)
    with rasterio.open(tmp_path / "a.tif", "w", "GTiff", 9, 9, bands, crs, transform, "uint8"):
        pass
    with pytest.raises(InputError, match=message):
        add_heights(street, [tmp_path / "a.tif"])


def test_a_tiff_with_no_corner_is_not_put_at_the_origin(tmp_path, street):
    path = write_tif(tmp_path / "a.tif")
    tie_point, unknown = (struct.pack("<HHI", tag, 12, 6) for tag in (33922, 33923))
    path.write_bytes(path.read_bytes().replace(tie_point, unknown))
    with pytest.raises(InputError, match="where on the earth"):
        add_heights(street, [path])


@pytest.mark.parametrize("kind", ["tif", "zip"])
def test_damage_gives_heights_or_our_own_error(tmp_path, street, kind):
    path = tmp_path / f"N45E009.{kind}"
    if kind == "tif":
        write_tif(path, compress="deflate", pixel=40, size=30)
    else:
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("N45E009.hgt", bytes(2 * 1201**2))
    assert False in outcomes(path, lambda path: add_heights(street, [path]), tries=100)


@pytest.mark.parametrize(
    "layout", [{"blockysize": 40_000}, {"tiled": True, "blockxsize": 32_768, "blockysize": 32_768}]
)
def test_blocks_too_large_to_unpack_are_refused(tmp_path, street, layout):
    path, transform = tmp_path / "a.tif", rasterio.Affine(1e-5, 0, 8.9, 0, -1e-5, 45.1)
    options = {"compress": "deflate", "sparse_ok": True, **layout}
    with rasterio.open(
        path, "w", "GTiff", 40_000, 40_000, 1, "EPSG:4326", transform, "int16", **options
    ):
        pass
    with pytest.raises(InputError, match="TILED=YES"):
        add_heights(street, [path])


@pytest.mark.parametrize(
    ("name", "shape"),
    [
        ("N45E009.hgt", (601, 601)),
        ("N45E009.hgt", (1801, 1801)),
        ("N45E009.hgt", (1201, 601)),
        ("N45E009.hgt.gz", (401, 401)),
    ],
)
def test_tiles_of_other_sizes(tmp_path, street, name, shape):
    south, east = (np.linspace(0, 1, pixels) for pixels in shape)
    content = (7200 * south[:, None] + 3600 * east - 3000).round().astype(">i2").tobytes()
    (tmp_path / name).write_bytes(gzip.compress(content, 1) if "gz" in name else content)
    network = add_heights(moved(street, 45.5, 9.25), tmp_path / name)
    assert network.profile(0).heights_m[0] == pytest.approx(3600 + 900 - 3000, abs=0.4)


def test_a_packed_tile_that_is_cut_off(tmp_path, street):
    (path := tmp_path / "N45E009.hgt.gz").write_bytes(gzip.compress(srtm_bytes(121))[:-20])
    with pytest.raises(InputError, match="cut off"):
        add_heights(street, path)


@pytest.fixture
def grid(tmp_path):
    rasterio.shutil.copy(write_tif(tmp_path / "a.tif"), tmp_path / "a.asc", driver="AAIGrid")
    return tmp_path / "a.asc"


def test_an_ascii_grid_takes_its_system_from_beside_it_or_from_the_user(grid, street):
    assert errors_m(add_heights(street, grid)) == pytest.approx(0, abs=0.02)
    for beside in (grid.with_suffix(".prj"), grid.with_suffix(".asc.aux.xml")):
        beside.unlink(missing_ok=True)
    with pytest.raises(InputError, match=r"a\.prj beside it.*--elevation-crs"):
        add_heights(street, grid)
    assert errors_m(add_heights(street, grid, crs="32632")) == pytest.approx(0, abs=0.02)


def test_an_ascii_grid_that_is_cut_off(grid, street):
    grid.write_bytes(grid.read_bytes()[:5000])
    with pytest.raises(InputError, match="cut off"):
        add_heights(street, grid)


def test_the_user_says_feet(tmp_path, street):
    path = write_tif(tmp_path / "a.tif", lambda x, y: ramp(x, y) / 0.3048)
    network = add_heights(street, path, unit="feet")
    assert errors_m(network) == pytest.approx(0, abs=0.02)
    assert (network.heights.source, network.warnings) == ("a.tif (in feet)", ())


def test_the_user_overrules_the_file_aloud(tmp_path, street):
    network = add_heights(street, write_tif(tmp_path / "a.tif", units="ft"), unit="m")
    assert errors_m(network) == pytest.approx(0, abs=0.02)
    assert warned(network).code == "heights-unit-overruled"
    assert network.warnings == ("Heights: a.tif says feet, but is read in metres, as was asked.",)


def test_unlabelled_millimetres_are_not_taken_for_metres(tmp_path, street):
    path = write_tif(tmp_path / "a.tif", lambda x, y: 1000 * ramp(x, y))
    with pytest.raises(InputError, match=r"cannot be metres.*--elevation-unit"):
        add_heights(street, path)
    assert errors_m(add_heights(street, path, unit="mm")) == pytest.approx(0, abs=0.02)
    polder = write_tif(tmp_path / "b.tif", lambda x, y: 2000 + 5 * x)
    assert warned(add_heights(street, polder)).code == "heights-too-steep"


@pytest.mark.parametrize("stated", [{"unit": "fathoms"}, {"crs": "here"}])
def test_a_unit_or_system_that_is_none(tmp_path, street, stated):
    with pytest.raises(InputError, match="is no "):
        add_heights(street, tmp_path / "a.tif", **stated)
