"""Place names to areas, by Nominatim. Search when the user submits, never while they type."""

import json
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

import shapely
from shapely.errors import ShapelyError
from shapely.geometry import shape

from routeapp.errors import InputError
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.areas import Area, area_km2, square_around, valid_area
from routeapp.streets.geo import LatLon
from routeapp.streets.online.client import fetch
from routeapp.streets.online.faults import unexpected_reply
from routeapp.streets.online.request import DAY_S, OnlineService, Request
from routeapp.streets.online.services import Services
from routeapp.words import Message, tr

SMALLEST_KM2 = 0.05
"""An outline below this is a building or a square, and stands for the streets around it."""
BOX_SIDES_M = {"city": 5000, "town": 3000, "borough": 3000, "village": 2000, "suburb": 2000}
BOX_SIDE_M = 1200


@dataclass(frozen=True)
class Place:
    name: str
    """In full: "Piedmont, Alameda County, California, United States"."""
    kind: str
    """In the server's words, such as "city district"."""
    area: Area
    area_km2: float
    outlined: bool = True
    """False where the map has no boundary for the place, and `area` is a box around it."""


def search_places(name: str, services: Services, watcher: Watcher = UNWATCHED) -> tuple[Place, ...]:
    """Return the places that match a name, best first. Raise `InputError` if there are none."""
    name = " ".join(name.split())
    if not name:
        raise InputError(tr("The place name is empty; type the name of a town or district."))
    # The threshold thins outlines to about 5 m, which keeps those of whole countries small.
    query = {"format": "jsonv2", "limit": 10, "polygon_geojson": 1, "polygon_threshold": "0.00005"}
    separator = "&" if "?" in services.nominatim_url else "?"
    request = Request(
        service=OnlineService.PLACES,
        stage=Message("searching-for-place"),
        url=services.nominatim_url + separator + urlencode({"q": name, **query}, errors="replace"),
        timeout_s=services.timeout_s,
        largest_bytes=50_000_000,
        fresh_s=30 * DAY_S,
        spacing_s=1.05,
    )
    places = fetch(request, _parse, services, watcher).value
    if not places:
        raise InputError(
            tr("No place is called '{name}'. Check the spelling, or add the country.", name=name)
        )
    return places


def _parse(body: bytes) -> tuple[Place, ...]:
    try:
        matches = json.loads(body)
        if isinstance(matches, list):
            return tuple(_place(match) for match in matches)
    except (ValueError, LookupError, TypeError, AttributeError, ShapelyError, InputError) as error:
        raise unexpected_reply(OnlineService.PLACES, body) from error
    raise unexpected_reply(OnlineService.PLACES, body)


def _place(match: dict[str, Any]) -> Place:
    kind = str(match.get("addresstype") or match.get("type") or "place")
    geometry = match.get("geojson") or {}
    area = (
        valid_area(shape(geometry)) if "Polygon" in geometry.get("type", "") else shapely.Polygon()
    )
    outlined = area_km2(area) >= SMALLEST_KM2
    if not outlined:
        centre = LatLon(float(match["lat"]), float(match["lon"]))
        area = square_around(centre, BOX_SIDES_M.get(kind, BOX_SIDE_M))
        # The box that comes with a point is only a guess, and for a city a very generous one.
        if geometry.get("type") != "Point" and "boundingbox" in match:
            south, north, west, east = map(float, match["boundingbox"])
            area = shapely.GeometryCollection(
                [area, shapely.box(west, south, east, north)]
            ).envelope
    return Place(str(match["display_name"]), kind.replace("_", " "), area, area_km2(area), outlined)
