"""What every vector file comes down to."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import shapely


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
    is_unicode: bool = True
    """False if its text had to be taken for Windows-1252."""


def as_text(attributes: object) -> dict[str, str]:
    """A row's values as a person would type them: 3.0 is "3", and a missing value is left out."""
    if not isinstance(attributes, Mapping):
        return {}
    texts = {str(key): _text(value) for key, value in attributes.items()}
    return {key: text for key, text in texts.items() if text}


def _text(value: Any) -> str:
    if value is None or isinstance(value, dict | list | bytes | np.ndarray):
        return ""
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else str(value).removesuffix(".0")
    return " ".join(str(value).split())
