"""Shapes with their attributes and coordinate system, from any of the vector files of a GIS."""

from routeapp.formats.vector.features import Feature, Layer
from routeapp.formats.vector.reading import FORMATS_READ, read_layers
from routeapp.formats.vector.reprojection import in_degrees

__all__ = ["FORMATS_READ", "Feature", "Layer", "in_degrees", "read_layers"]
