"""From rasters to a network with heights."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from routeapp.arrays import Floats
from routeapp.errors import InputError
from routeapp.progress import UNWATCHED, Watcher
from routeapp.streets.heights.files import open_rasters
from routeapp.streets.heights.fit import fit_heights
from routeapp.streets.heights.ground import sample_ground
from routeapp.streets.heights.raster import Raster
from routeapp.streets.heights.stations import Stations, place_stations
from routeapp.streets.network import Heights, Profile, StreetNetwork
from routeapp.streets.table import Street

CLOSEST_M, FARTHEST_M = 10.0, 30.0
"""Limits on the spacing of samples, which is otherwise half a pixel."""

STEEPEST = 0.25
STEEPEST_BY_CLASS = {"motorway": 0.12, "trunk": 0.15, "primary": 0.2, "secondary": 0.2}
STEEPEST_BUILT = 0.15
"""For bridges, tunnels and streets shorter than `SHORT_M`, of which a raster knows least."""
SHORT_M = 20.0

WARNING_PREFIX = "Heights: "
"""Marks the warnings that new heights make obsolete."""


def add_heights(
    network: StreetNetwork, files: Sequence[Path | str] | Path | str, watcher: Watcher = UNWATCHED
) -> StreetNetwork:
    """The network with heights from GeoTIFF and SRTM files, in place of any that it had."""
    paths = list(map(Path, [files] if isinstance(files, Path | str) else files))
    if not paths:
        raise InputError("No elevation file was given; choose a GeoTIFF or an SRTM tile.")
    watcher.report("Reading heights")
    return drape(network, [raster for path in paths for raster in open_rasters(path)], watcher)


def drape(network: StreetNetwork, rasters: Sequence[Raster], watcher: Watcher) -> StreetNetwork:
    """Lay the streets over the rasters. Raises `InputError` if none has a height for them."""
    finest_m = min(raster.pixel_m for raster in rasters)
    stations = place_stations(network, min(max(finest_m / 2, CLOSEST_M), FARTHEST_M))
    ground = sample_ground(rasters, *network.plane.lat_lon(stations.xy), watcher)
    heights_m = fit_heights(stations, ground, _grade_limits(network, stations), watcher)
    if np.isnan(heights_m).all():
        raise InputError(_miss_message(network, rasters))
    source = ", ".join(dict.fromkeys(raster.name for raster in ground.used))
    warnings = [warning for warning in network.warnings if not warning.startswith(WARNING_PREFIX)]
    warnings += [WARNING_PREFIX + raster.warning for raster in ground.used if raster.warning]
    heights = Heights.of(_profiles(stations, heights_m), source)
    return replace(network, heights=heights, warnings=tuple(warnings))


def _grade_limits(network: StreetNetwork, stations: Stations) -> Floats:
    limits = np.array([_grade_limit(street) for street in network.streets])[stations.streets]
    return np.where(stations.off_ground, np.minimum(limits, STEEPEST_BUILT), limits)


def _grade_limit(street: Street) -> float:
    limit = STEEPEST_BY_CLASS.get(street.road_class, STEEPEST)
    return min(limit, STEEPEST_BUILT) if street.length_m < SHORT_M else limit


def _profiles(stations: Stations, heights_m: Floats) -> tuple[Profile | None, ...]:
    # To the millimetre, so that level ground has no climb made of rounding errors.
    heights_m = heights_m.round(3)
    firsts = np.flatnonzero(np.diff(stations.streets, prepend=-1))
    offsets_m = np.insert(stations.ends_m, firsts, 0)
    along_m = heights_m[np.insert(stations.heads, firsts, stations.tails[firsts])]
    bounds = np.append(firsts + np.arange(len(firsts)), len(along_m))
    known = np.logical_or.reduceat(~np.isnan(along_m), bounds[:-1])
    return tuple(
        Profile(offsets_m[start:end], along_m[start:end]) if any_known else None
        for (start, end), any_known in zip(pairwise(bounds.tolist()), known, strict=True)
    )


def _miss_message(network: StreetNetwork, rasters: Sequence[Raster]) -> str:
    spans = [f"{raster.name} spans {_extent(*raster.corners)}" for raster in rasters[:3]]
    more = f"; and {len(rasters) - 3} more" if len(rasters) > 3 else ""
    south, west = int(np.floor(network.plane.centre.lat)), int(np.floor(network.plane.centre.lon))
    tile = f"{'S' if south < 0 else 'N'}{abs(south):02}{'W' if west < 0 else 'E'}{abs(west):03}"
    return (
        f"The elevation data has no height for any street. The map spans "
        f"{_extent(network.lon, network.lat)}; {'; '.join(spans)}{more}. "
        f"Use a file with heights for the map, such as the SRTM tile {tile}."
    )


def _extent(lon: Floats, lat: Floats) -> str:
    return (
        f"latitude {lat.min():.3f} to {lat.max():.3f} "
        f"and longitude {lon.min():.3f} to {lon.max():.3f}"
    )
