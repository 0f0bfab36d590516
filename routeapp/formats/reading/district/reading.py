"""From a file to its zones."""

import warnings
from pathlib import Path

from routeapp.errors import InputError, damage_in_words
from routeapp.formats.reading.district.naming import zones_of
from routeapp.formats.reading.district.outlines import parts_of
from routeapp.formats.reading.district.zones import ZoneFile
from routeapp.formats.reading.vector import FORMATS_READ, read_layers
from routeapp.intake import limits


def read_zones(path: Path) -> ZoneFile:
    try:
        with warnings.catch_warnings(action="ignore"):
            layers = read_layers(path, limits.DISTRICT_BYTES)
            parts, warning = parts_of(layers, path.name)
    except InputError:
        raise
    except Exception as error:  # GDAL, PROJ, GEOS and the parsers each have errors of their own.
        raise InputError(
            f"{path.name} is damaged, or is no district ({damage_in_words(error)}). {FORMATS_READ}"
        ) from error
    zones = zones_of(parts)
    guess = next((layer.guess for layer in layers if layer.guess), "")
    if len(zones) > 1 and guess:
        warning += f" {path.name} is not in Unicode, so its names are read as {guess}."
    return ZoneFile(path.name, zones, warning.strip())
