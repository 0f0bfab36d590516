"""Makes a height profile for every street out of elevation rasters."""

from routeapp.streets.heights.profiles import add_heights

__all__ = ["add_heights"]
