"""Rasters for tests, whose heights are a function of the metres that `Sketch` draws in."""

import numpy as np
import pyproj
import rasterio

from tests.maps import M_PER_DEGREE_EAST, M_PER_DEGREE_NORTH, ORIGIN, Sketch


def sketch_xy(lon, lat):
    return (lon - ORIGIN.lon) * M_PER_DEGREE_EAST, (lat - ORIGIN.lat) * M_PER_DEGREE_NORTH


def ramp(x, y):
    return 100 + 0.1 * x + 0.02 * y


def write_tif(
    path, height=ramp, *, crs="EPSG:32632", pixel=10, west_m=-300, north_m=600, size=120, **options
):
    """`pixel` is in the units of `crs`. Options: rasterio's, and `units`, `scales`, `offsets`."""
    convert = pyproj.Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform
    corner = ORIGIN.lon + west_m / M_PER_DEGREE_EAST, ORIGIN.lat + north_m / M_PER_DEGREE_NORTH
    west, north = convert(*corner)
    centres = (np.arange(size) + 0.5) * pixel
    lon, lat = convert(*np.meshgrid(west + centres, north - centres), direction="INVERSE")
    band = {key: options.pop(key) for key in ("units", "scales", "offsets") if key in options}
    layout = {"driver": "GTiff", "width": size, "height": size, "count": 1, "dtype": "float32"}
    transform = rasterio.Affine(pixel, 0, west, 0, -pixel, north)
    with rasterio.open(path, "w", crs=crs, transform=transform, **layout | options) as raster:
        raster.write(np.broadcast_to(height(*sketch_xy(lon, lat)), lon.shape), 1)
        for key, value in band.items():
            setattr(raster, key, (value,))
    return path


def straight_street(length_m=500):
    return Sketch(a=(0, 0), b=(length_m, 0)).way("a b").network()


def errors_m(network, height=ramp):
    """Each sample's height less the true one."""
    errors = []
    for street, profile in zip(network.streets, network.heights.profiles, strict=True):
        lon, lat = (
            np.interp(profile.offsets_m, street.offsets_m, axis[street.nodes])
            for axis in (network.lon, network.lat)
        )
        errors.append(profile.heights_m - height(*sketch_xy(lon, lat)))
    return np.concatenate(errors)


def grades(profile):
    return np.diff(profile.heights_m) / np.diff(profile.offsets_m)


def heights_at_nodes(network):
    """For each node, its height according to each street that passes it."""
    found = {}
    for street, profile in zip(network.streets, network.heights.profiles, strict=True):
        if profile:
            for node, height_m in zip(street.nodes, profile.at(street.offsets_m), strict=True):
                found.setdefault(int(node), []).append(height_m)
    return found
