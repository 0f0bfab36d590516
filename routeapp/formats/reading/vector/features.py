"""What every vector file comes down to."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import shapely

from routeapp.formats.tables.table import tidy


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
    """None if x and y are not both numbers, so that one bad row does not spoil a list of points."""
    try:
        x, y = map(float, coordinates[:2])
    except (TypeError, ValueError):
        return None
    return shapely.points(x, y) if math.isfinite(x) and math.isfinite(y) else None


def flattened(record: Mapping[str, object], prefix: str = "") -> dict[str, object]:
    """The values of nested objects come under joined keys, such as 'address.street'."""
    flat: dict[str, object] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat.update(flattened(value, f"{prefix}{key}."))
        else:
            flat[f"{prefix}{key}"] = value
    return flat


def as_text(attributes: object) -> dict[str, str]:
    """A row's values as a person would type them: 3.0 is "3", and a missing value is left out."""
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
