"""From a file to its zones."""

import warnings
from pathlib import Path

from routeapp.errors import InputError, damage_in_words
from routeapp.formats.reading.district.naming import zones_of
from routeapp.formats.reading.district.outlines import parts_of
from routeapp.formats.reading.district.zones import ZoneFile
from routeapp.formats.reading.vector import FORMATS_READ, read_layers
from routeapp.intake import limits
from routeapp.words import (
    Message,
    paragraph,
    tr,
)


def read_zones(path: Path) -> ZoneFile:
    try:
        with warnings.catch_warnings(action="ignore"):
            layers = read_layers(path, limits.DISTRICT_BYTES)
            parts, warning = parts_of(layers, path.name)
    except InputError:
        raise
    except Exception as error:  # GDAL, PROJ, GEOS and the parsers each have errors of their own.
        raise InputError(
            tr(
                "{name} is damaged, or is no district ({cause}). {advice}",
                name=path.name,
                cause=damage_in_words(error),
                advice=tr(FORMATS_READ),
            )
        ) from error
    zones = zones_of(parts)
    guess = next((layer.guess for layer in layers if layer.guess), "")
    if len(zones) > 1 and guess:
        guessed = Message("zones-code-page-guessed", name=path.name, code_page=guess)
        warning = paragraph([warning, guessed]) if warning else guessed
    return ZoneFile(path.name, zones, warning)
