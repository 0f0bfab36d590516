"""Elevation rasters in, a height profile for every street out."""

from routeapp.streets.heights.profiles import add_heights

__all__ = ["add_heights"]
