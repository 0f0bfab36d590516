"""A district, or several zones to choose from, out of a vector file in any coordinate system."""

from routeapp.formats.reading.district.reading import read_zones
from routeapp.formats.reading.district.zones import Zone, ZoneFile

__all__ = ["Zone", "ZoneFile", "read_zones"]
