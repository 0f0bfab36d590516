"""An area as it is stored: as WKT, to the last digit."""

import shapely

from routeapp.streets.areas import Area


def stored_area(area: Area) -> str:
    return str(shapely.to_wkt(area, rounding_precision=-1))


def area_of(wkt: str) -> Area:
    """Read a stored polygon or multipolygon. Raise ValueError for any other shape."""
    shape = shapely.from_wkt(wkt)
    if not isinstance(shape, shapely.Polygon | shapely.MultiPolygon):
        raise ValueError("a stored area is no polygon")
    return shape
