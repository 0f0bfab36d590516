"""Layers and their features, into which every vector file is read."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import shapely

from routeapp.formats.tables.cells import tidy


class Feature(NamedTuple):
    shape: shapely.Geometry | None
    """None for a row that has no geometry."""
    attributes: Mapping[str, str]
    """As text, and without the empty ones."""


class Layer(NamedTuple):
    features: list[Feature]
    crs: str | None = None
    """In any form that PROJ takes; None if the file names none."""
    name: str = ""
    guess: str = ""
    """The code page of its text, if that had to be guessed."""


def point_at(coordinates: Any) -> shapely.Point | None:
    """Make a point, or return None unless x and y are numbers: one bad row must spoil no list."""
    try:
        x, y = map(float, coordinates[:2])
    except (TypeError, ValueError):
        return None
    return shapely.points(x, y) if math.isfinite(x) and math.isfinite(y) else None


def flattened(record: Mapping[str, object], prefix: str = "") -> dict[str, object]:
    """Put the values of nested objects under joined keys, such as 'address.street'."""
    flat: dict[str, object] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat.update(flattened(value, f"{prefix}{key}."))
        else:
            flat[f"{prefix}{key}"] = value
    return flat


def as_text(attributes: object) -> dict[str, str]:
    """Write a row's values as a person would: 3.0 is '3', and a missing value is left out."""
    if not isinstance(attributes, Mapping):
        return {}
    texts = {key: _text(value) for key, value in flattened(attributes).items()}
    return {key: text for key, text in texts.items() if text}


def _text(value: Any) -> str:
    if value is None or isinstance(value, dict | list | bytes | np.ndarray):
        return ""
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else str(value).removesuffix(".0")
    return " ".join(tidy(str(value)).split())
