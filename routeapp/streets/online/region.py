"""The region that is downloaded for an area: the area and a margin, if that is not too large."""

import numpy as np
import shapely
from shapely import Polygon

from routeapp.arrays import Floats
from routeapp.errors import InputError
from routeapp.streets.areas import Area, area_km2, cut_at_180, valid_area
from routeapp.streets.geo import Plane
from routeapp.words import tr, translatable

LARGEST_KM2 = 1000.0
"""The most that is asked of Overpass at once, which is a shared, donated service."""
MARGIN_M = 500.0
"""A few blocks, so that a one-way street that leaves the district has a way back."""
_TOO_LARGE = translatable(
    "{name} covers {size:,.0f} km², and at most {largest:,.0f} km² can be downloaded."
)
_TOO_LARGE_WITH_MARGIN = translatable(
    "With its margin, {name} covers {size:,.0f} km², and at most {largest:,.0f} km² can be "
    "downloaded."
)


def download_region(area: Area, name: str) -> list[Polygon]:
    """Return simple outlines that hold the area and its margin, or refuse it as too large."""
    area = valid_area(area)
    if area.is_empty:
        raise InputError(tr("The area is empty; draw a box or an outline round some streets."))
    _refuse_if_large(area, name, _TOO_LARGE)
    lon, lat = shapely.get_coordinates(area).T
    plane = Plane.around(lat, lon)

    def to_degrees(xy: Floats) -> Floats:
        lat, lon = plane.lat_lon(xy)
        return np.column_stack([plane.centre.lon + (lon - plane.centre.lon + 180) % 360 - 180, lat])

    # Overpass tests each road against each side, so the outline is kept coarse.
    flat = shapely.transform(area, lambda lon_lat: plane.xy(lon_lat[:, 1], lon_lat[:, 0]))
    grown = flat.buffer(1.3 * MARGIN_M, quad_segs=3).simplify(0.25 * MARGIN_M)
    filled = shapely.union_all([Polygon(part.exterior) for part in shapely.get_parts(grown)])
    region = shapely.transform(filled, to_degrees)
    _refuse_if_large(region, name, _TOO_LARGE_WITH_MARGIN)
    return cut_at_180(region)


def _refuse_if_large(area: Area, name: str, template: str) -> None:
    if (size_km2 := area_km2(area)) > LARGEST_KM2:
        refusal = tr(template, name=name, size=size_km2, largest=LARGEST_KM2)
        advice = tr(
            "Choose a smaller area; or fetch an .osm.pbf extract, for instance from "
            "download.geofabrik.de, and open that."
        )
        raise InputError(f"{refusal} {advice}")
