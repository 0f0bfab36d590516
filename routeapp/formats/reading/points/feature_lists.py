"""A list in one of the vector files of a GIS."""

from pathlib import Path

import numpy as np
import shapely

from routeapp.errors import InputError
from routeapp.formats.reading.points.raw_list import RawList, columns_of, numbered
from routeapp.formats.reading.vector import Layer, read_layers
from routeapp.intake import limits
from routeapp.intake.decoding import guess_in_words


def read_feature_list(path: Path) -> RawList:
    """The layers of points, one after another. If there is none, the largest layer."""
    layers = [layer for layer in read_layers(path, limits.POINTS_BYTES) if layer.features]
    if not layers:
        raise InputError(f"{path.name} has no rows. Check that it is the right file.")
    of_points = [layer for layer in layers if _has_points(layer)]
    largest = max(of_points or layers, key=lambda layer: len(layer.features))
    chosen = [layer for layer in of_points if layer.crs == largest.crs] or [largest]
    features = [feature for layer in chosen for feature in layer.features]

    shapes = np.array([feature.shape for feature in features], object)
    shapes[shapely.is_empty(shapes)] = None
    centres = shapely.centroid(shapes)
    notes = guess_in_words("The list", next((layer.guess for layer in chosen if layer.guess), ""))
    if len(layers) > 1:
        left = [layer.name for layer in layers if not any(layer is each for each in chosen)]
        notes.append(f"The layers that were read: {', '.join(layer.name for layer in chosen)}.")
        notes += [f"Not read: {', '.join(left)}."] if left else []
    if larger := (shapely.get_num_coordinates(shapes) > 1).sum():
        notes.append(f"Shapes that are no single point, and count at their centre: {larger:,}.")
    return RawList(
        name=path.name,
        columns=columns_of([feature.attributes for feature in features], path.name),
        rows=numbered(len(features)),
        geometry=shapely.bounds(centres)[:, :2],
        has_larger_shapes=bool(larger),
        crs=largest.crs,
        notes=tuple(notes),
    )


def _has_points(layer: Layer) -> bool:
    points = (shapely.Point, shapely.MultiPoint)
    return any(isinstance(feature.shape, points) for feature in layer.features)
