"""A list in one of the vector files of a GIS."""

from pathlib import Path

import numpy as np
import shapely

from routeapp.formats.reading.points.raw_list import RawList, columns_of, no_rows_error, numbered
from routeapp.formats.reading.vector import Layer, read_layers
from routeapp.intake import limits
from routeapp.intake.decoding import guess_notes
from routeapp.words import Listing, Message


def read_feature_list(path: Path) -> RawList:
    """Read the layers of points, one after another, or else the largest layer."""
    layers = [layer for layer in read_layers(path, limits.POINTS_BYTES) if layer.features]
    if not layers:
        raise no_rows_error(path.name)
    of_points = [layer for layer in layers if _has_points(layer)]
    largest = max(of_points or layers, key=lambda layer: len(layer.features))
    chosen = [layer for layer in of_points if layer.crs == largest.crs] or [largest]
    features = [feature for layer in chosen for feature in layer.features]

    shapes = np.array([feature.shape for feature in features], object)
    shapes[shapely.is_empty(shapes)] = None
    centres = shapely.centroid(shapes)
    notes = guess_notes(next((layer.guess for layer in chosen if layer.guess), ""), "list")
    if len(layers) > 1:
        read = tuple(layer.name for layer in chosen)
        notes.append(Message("list-layers-read", layers=Listing(read)))
        left = tuple(layer.name for layer in layers if all(layer is not own for own in chosen))
        if left:
            notes.append(Message("list-layers-not-read", layers=Listing(left)))
    if larger := int((shapely.get_num_coordinates(shapes) > 1).sum()):
        notes.append(Message("list-shapes-at-their-centres", shapes=larger))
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
