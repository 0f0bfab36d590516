"""From rasters to a network with heights."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import pyproj

from routeapp.arrays import Floats
from routeapp.errors import InputError
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.heights.files import RasterOverrides, open_rasters
from routeapp.streets.heights.fit import fit_heights
from routeapp.streets.heights.ground import sample_ground
from routeapp.streets.heights.raster import HIGHEST_M, Raster, from_degrees
from routeapp.streets.heights.samples import HeightSamples, place_samples
from routeapp.streets.heights.units import require_unit
from routeapp.streets.heights.warnings import heights_warning, how_to_give, without_heights_warnings
from routeapp.streets.network import Heights, Profile, StreetNetwork
from routeapp.streets.table import Street
from routeapp.words import Listing, Message, tr, tr_plural

CLOSEST_M, FARTHEST_M = 10.0, 30.0
"""Limits on the spacing of samples, which is otherwise half a pixel."""

STEEPEST = 0.25
STEEPEST_BY_CLASS = {"motorway": 0.12, "trunk": 0.15, "primary": 0.2, "secondary": 0.2}
STEEPEST_BUILT = 0.15
"""For bridges, tunnels and streets shorter than `SHORT_M`, of which a raster knows least."""
SHORT_M = 20.0

_PROBES = 20
"""How many pixels are read to see if a raster is in a smaller unit than was assumed."""
_CLIFF = 0.5
"""A grade that no road has."""
_RASTERS_NAMED = 3


def add_heights(
    network: StreetNetwork,
    files: Sequence[Path | str] | Path | str,
    watcher: Watcher = UNWATCHED,
    unit: str | None = None,
    crs: str | None = None,
) -> StreetNetwork:
    """Return the network with heights from GeoTIFF, ASCII grid and SRTM files, in place of any.

    `unit` (m, ft, dm, cm or mm) and `crs` overrule what the files say, except for SRTM tiles.
    """
    overrides = RasterOverrides(
        require_unit(unit) if unit else None, _parse_crs(crs) if crs else None
    )
    paths = list(map(Path, [files] if isinstance(files, Path | str) else files))
    if not paths:
        raise InputError(tr("No elevation file was given; choose a GeoTIFF or an SRTM tile."))
    watcher.report(Message("reading-heights"))
    rasters = [raster for path in paths for raster in open_rasters(path, overrides)]
    return drape(network, rasters, watcher)


def _parse_crs(crs: str) -> pyproj.CRS:
    with suppress(pyproj.exceptions.ProjError):
        system = pyproj.CRS(f"EPSG:{crs.strip()}" if crs.strip().isdecimal() else crs)
        if system.is_geographic or system.is_projected:
            return system
    raise InputError(
        tr("'{crs}' is no coordinate system of maps. Write one like EPSG:27700.", crs=crs)
    )


def drape(network: StreetNetwork, rasters: Sequence[Raster], watcher: Watcher) -> StreetNetwork:
    """Give the streets heights from the rasters. Raise `InputError` if none has one for them."""
    finest_m = min(raster.pixel_m for raster in rasters)
    samples = place_samples(network, min(max(finest_m / 2, CLOSEST_M), FARTHEST_M))
    lat, lon = network.plane.lat_lon(samples.xy)
    ground = sample_ground(rasters, lat, lon, watcher)
    if np.isnan(ground.heights_m).any():
        for raster in rasters:
            _require_heights_of_land(raster, lat, lon)
    heights_m = fit_heights(samples, ground, _grade_limits(network, samples), watcher)
    if np.isnan(heights_m).all():
        raise InputError(_why_no_heights(network, rasters))
    labels = dict.fromkeys(raster.label for raster in ground.used)
    source = Message("height-sources", sources=Listing(tuple(labels)))
    warnings = without_heights_warnings(network.warnings)
    warnings += [heights_warning(raster.warning) for raster in ground.used if raster.warning]
    if _is_all_cliffs(samples, ground.heights_m):
        too_steep = Message("heights-too-steep", source=source, how=how_to_give())
        warnings.append(heights_warning(too_steep))
    heights = Heights.of(_profiles(samples, heights_m), source)
    return replace(network, heights=heights, warnings=tuple(warnings))


def _require_heights_of_land(raster: Raster, lat: Floats, lon: Floats) -> None:
    """Refuse a raster whose values under the map are too great for its unit.

    One value that is too great marks a void. Many different ones are heights in a smaller unit.
    """
    rows, columns = raster.locate(*from_degrees(raster.crs).transform(lon, lat))
    height, width = raster.shape
    inside = np.flatnonzero((rows >= 0) & (rows < height) & (columns >= 0) & (columns < width))
    probes = inside[:: len(inside) // _PROBES + 1]
    pixels = zip(
        rows[probes].astype(int).tolist(), columns[probes].astype(int).tolist(), strict=True
    )
    values_m = np.array([raster.read_m(slice(r, r + 1), slice(c, c + 1)).item() for r, c in pixels])
    too_high_m = np.unique(values_m[(values_m >= HIGHEST_M) & (values_m < 1000 * HIGHEST_M)])
    if len(too_high_m) > 2:
        raise InputError(
            tr(
                "{name} has heights such as {height:,.0f}, which cannot be {unit}. "
                "They may be centimetres or millimetres. Give the unit: {how}.",
                name=raster.name,
                height=np.median(too_high_m) / raster.unit.size_m,
                unit=raster.unit.name,
                how=how_to_give(),
            )
        )


def _is_all_cliffs(samples: HeightSamples, ground_m: Floats) -> bool:
    """Tell whether the ground is steeper than any road along most segments."""
    rises_m = abs(ground_m[samples.heads] - ground_m[samples.tails])
    known = ~np.isnan(rises_m) & ~samples.off_ground
    cliffs = rises_m[known] > _CLIFF * samples.lengths_m[known]
    return bool(2 * cliffs.sum() > len(cliffs))


def _grade_limits(network: StreetNetwork, samples: HeightSamples) -> Floats:
    """Return the steepest grade that is believed of each segment."""
    limits = np.array([_grade_limit(street) for street in network.streets])[samples.streets]
    return np.where(samples.off_ground, np.minimum(limits, STEEPEST_BUILT), limits)


def _grade_limit(street: Street) -> float:
    limit = STEEPEST_BY_CLASS.get(street.road_class, STEEPEST)
    return min(limit, STEEPEST_BUILT) if street.length_m < SHORT_M else limit


def _profiles(samples: HeightSamples, heights_m: Floats) -> tuple[Profile | None, ...]:
    """Split the samples' heights into a profile for each street; None where all are unknown."""
    # To the millimetre, so that level ground has no climb made of rounding errors.
    heights_m = heights_m.round(3)
    firsts = np.flatnonzero(np.diff(samples.streets, prepend=-1))
    offsets_m = np.insert(samples.ends_m, firsts, 0)
    along_m = heights_m[np.insert(samples.heads, firsts, samples.tails[firsts])]
    bounds = np.append(firsts + np.arange(len(firsts)), len(along_m))
    known = np.logical_or.reduceat(~np.isnan(along_m), bounds[:-1])
    return tuple(
        Profile(offsets_m[start:end], along_m[start:end]) if any_known else None
        for (start, end), any_known in zip(pairwise(bounds.tolist()), known, strict=True)
    )


def _why_no_heights(network: StreetNetwork, rasters: Sequence[Raster]) -> str:
    """Say where the map and the rasters lie, and which SRTM tile would cover the map."""
    extents = [
        tr("{name} spans {extent}", name=raster.name, extent=_extent(*raster.corners))
        for raster in rasters[:_RASTERS_NAMED]
    ]
    if others := len(rasters) - len(extents):
        extents.append(tr_plural("and {count} more", "and {count} more", count=others))
    south, west = int(np.floor(network.plane.centre.lat)), int(np.floor(network.plane.centre.lon))
    tile = f"{'S' if south < 0 else 'N'}{abs(south):02}{'W' if west < 0 else 'E'}{abs(west):03}"
    return tr(
        "The elevation data has no height for any street. The map spans {extent}; {files}. "
        "Use a file with heights for the map, such as the SRTM tile {tile}.",
        extent=_extent(network.lon, network.lat),
        files=Listing(tuple(extents), "semicolons"),
        tile=tile,
    )


def _extent(lon: Floats, lat: Floats) -> str:
    return tr(
        "latitude {south:.3f} to {north:.3f} and longitude {west:.3f} to {east:.3f}",
        south=lat.min(),
        north=lat.max(),
        west=lon.min(),
        east=lon.max(),
    )
