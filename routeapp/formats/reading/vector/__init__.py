"""Shapes with their attributes and coordinate system, from any of the vector files of a GIS."""

from routeapp.formats.reading.vector.features import Feature, Layer
from routeapp.formats.reading.vector.reading import FORMATS_READ, read_layers
from routeapp.formats.reading.vector.reprojection import in_degrees

__all__ = ["FORMATS_READ", "Feature", "Layer", "in_degrees", "read_layers"]
