"""Roads, turn restrictions and surroundings from the Overpass API."""

import html
import re
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from shapely import MultiPolygon, Polygon

from routeapp.errors import InputError, ServiceError
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.areas import Area, area_km2
from routeapp.streets.load import load_map
from routeapp.streets.map_edge import with_map_edge
from routeapp.streets.network import StreetNetwork
from routeapp.streets.online.client import fetch
from routeapp.streets.online.faults import unexpected_reply
from routeapp.streets.online.overpass_rules import (
    ATTEMPTS,
    QueryLimits,
    check_reply,
    limits_to_declare,
)
from routeapp.streets.online.region import download_region
from routeapp.streets.online.request import DAY_S, OnlineService, Request
from routeapp.streets.online.services import Services
from routeapp.streets.origins import FromDownload
from routeapp.streets.surroundings.model import Surroundings
from routeapp.streets.surroundings.read import read_surroundings
from routeapp.streets.surroundings.tags import CONTAINER_KINDS, PATH_CLASSES, RIVER_KINDS
from routeapp.streets.tags import NOT_READ_SERVICE, ROAD_CLASSES
from routeapp.words import Message, tr, translatable

SURROUNDINGS_DENSITY = 4
"""Buildings and addresses are several times as much data as the streets between them."""
REMARK = re.compile(
    rb'<remark>(.*?)</remark>|"remark"\s*:\s*"((?:[^"\\]|\\.)*)"\s*}\s*$', re.DOTALL
)
WAY = re.compile(rb'<way\b|"type"\s*:\s*"way"')
LIMIT_EXCEEDED = re.compile("timed out|out of memory")
_SERVICE = OnlineService.STREETS
_Value = TypeVar("_Value")


class _Wording(NamedTuple):
    """How one kind of download is spoken of."""

    stage_code: str
    old_copy_code: str
    gave_up: str
    unusable: str


_STREETS = _Wording(
    stage_code="downloading-streets",
    old_copy_code="streets-from-old-copy",
    gave_up=translatable(
        "{service} gave up before it had sent every street ({remark}). "
        "Try again later, or choose a smaller area."
    ),
    unusable=translatable("{service} sent streets that cannot be used: {reason}"),
)
_ADDRESSES = _Wording(
    stage_code="downloading-addresses",
    old_copy_code="addresses-from-old-copy",
    gave_up=translatable(
        "{service} gave up before it had sent every address ({remark}). "
        "Try again later, or choose a smaller area."
    ),
    unusable=translatable("{service} sent addresses that cannot be used: {reason}"),
)


class _QueryLimitError(ServiceError):
    """The query needed more time or memory than it had declared."""


def download_streets(area: Area, name: str, services: Services, watcher: Watcher) -> StreetNetwork:
    """Download the roads and turn restrictions of an area and its margin, without heights."""
    region = download_region(area, name)
    network, outdated = _ask(
        query(region),
        _STREETS,
        limits_to_declare(area_km2(MultiPolygon(region)), 1, services.query_timeout_s),
        lambda body: _parse(body, name, watcher),
        services,
        watcher,
    )
    network = with_map_edge(network, MultiPolygon(region))
    warnings = network.warnings + outdated
    return replace(network, name=name, warnings=warnings, origin=FromDownload(area))


def download_surroundings(
    area: Area, name: str, services: Services, watcher: Watcher = UNWATCHED
) -> Surroundings:
    """Download the addresses, buildings, containers and footpaths of the streets' region."""

    def parse(body: bytes) -> Surroundings:
        _require_whole(body, _ADDRESSES)
        return _read_reply(body, _ADDRESSES, lambda path: read_surroundings(path, watcher))

    region = download_region(area, name)
    found, outdated = _ask(
        surroundings_query(region),
        _ADDRESSES,
        limits_to_declare(
            area_km2(MultiPolygon(region)), SURROUNDINGS_DENSITY, services.query_timeout_s
        ),
        parse,
        services,
        watcher,
    )
    return replace(found, warnings=found.warnings + outdated)


def _ask(
    text: str,
    wording: _Wording,
    to_declare: Sequence[QueryLimits],
    parse: Callable[[bytes], _Value],
    services: Services,
    watcher: Watcher,
) -> tuple[_Value, tuple[str, ...]]:
    """Send a query. Return its parsed reply, and a warning if that is an old copy.

    Each of `to_declare` after the first is tried only if the query exceeds the one before.
    """
    for limits in to_declare:
        try:
            fetched = fetch(_request(text, wording, limits, services), parse, services, watcher)
        except _QueryLimitError:
            if limits == to_declare[-1]:
                raise
        else:
            if not isinstance(fetched.trouble, _QueryLimitError):
                break
    if not fetched.outdated_since:
        return fetched.value, ()
    warning = Message(wording.old_copy_code, date=fetched.outdated_since.isoformat())
    return fetched.value, (warning,)


def _request(text: str, wording: _Wording, limits: QueryLimits, services: Services) -> Request:
    return Request(
        service=_SERVICE,
        stage=Message(wording.stage_code),
        url=services.overpass_url,
        # The server is silent while it works.
        timeout_s=services.timeout_s + limits.timeout_s,
        largest_bytes=400_000_000,
        fresh_s=7 * DAY_S,
        cache_key=f"{services.overpass_url} {text}",
        form={"data": f"{limits.settings}\n{text}"},
        attempts=ATTEMPTS,
        repeat_window_s=limits.timeout_s,
        check_reply=partial(check_reply, limits),
    )


def query(outlines: Sequence[Polygon]) -> str:
    """Write the query for roads that enter the outlines, their restrictions and their nodes."""
    classes = f'["highway"~"^({"|".join(ROAD_CLASSES)})$"]'
    searches = "".join(f'way{classes}(poly:"{_ring(outline)}");' for outline in outlines)
    wanted_service = f'["service"!~"^({"|".join(NOT_READ_SERVICE)})$"]'
    return "\n".join(
        [
            f"({searches})->.found;",
            f'(way.found["highway"!="service"];way.found{wanted_service};)->.roads;',
            'rel(bw.roads)["type"~"^restriction"]->.turns;',
            # A restriction that lacked one of its ways would be counted as malformed.
            "(.roads;way(r.turns);)->.ways;",
            "(node(w.ways);.ways;.turns;);",
            "out body qt;",
        ]
    )


def surroundings_query(outlines: Sequence[Polygon]) -> str:
    """Write the query for addresses, buildings, containers, footpaths and rivers, with parts."""
    wanted = (
        'nwr["addr:housenumber"]',
        'nwr["building"]',
        f'nwr["amenity"~"^({"|".join(CONTAINER_KINDS)})$"]',
        f'way["highway"~"^({"|".join(PATH_CLASSES)})$"]',
        f'way["highway"="service"]["service"~"^({"|".join(NOT_READ_SERVICE)})$"]',
        'way["highway"]["area"="yes"]',
        f'way["waterway"~"^({"|".join(RIVER_KINDS)})$"]',
    )
    searches = "".join(
        f'{kind}(poly:"{_ring(outline)}");' for outline in outlines for kind in wanted
    )
    return "\n".join([f"({searches});", "(._;>;);", "out body qt;"])


def _ring(outline: Polygon) -> str:
    return " ".join(f"{lat:.5f} {lon:.5f}" for lon, lat in outline.exterior.coords[:-1])


def _parse(body: bytes, name: str, watcher: Watcher) -> StreetNetwork:
    _require_whole(body, _STREETS)
    if not WAY.search(body):
        raise InputError(
            tr(
                "OpenStreetMap has no roads in or near {name}. Choose another area; "
                "if you typed coordinates, check their order.",
                name=name,
            )
        )
    return _read_reply(body, _STREETS, lambda path: load_map(path, watcher))


def _require_whole(body: bytes, wording: _Wording) -> None:
    """Raise `ServiceError` unless the reply is complete."""
    # A query that runs out of time or memory still gets status 200, and part of the data.
    if remark := REMARK.search(body):
        text = " ".join(
            html.unescape(remark[remark.lastindex or 1].decode(errors="replace")).split()
        )
        kind = _QueryLimitError if LIMIT_EXCEEDED.search(text) else ServiceError
        raise kind(tr(wording.gave_up, service=_SERVICE.label, remark=text[:200]))
    ending = body[-100:].rstrip()
    if not (ending.endswith(b"</osm>") or (ending.endswith(b"}") and b'"elements"' in body)):
        raise unexpected_reply(_SERVICE, body)


def _read_reply(body: bytes, wording: _Wording, read: Callable[[Path], _Value]) -> _Value:
    """Pass a reply to a reader of map files, by way of a temporary file."""
    try:
        with tempfile.TemporaryDirectory(prefix="routeapp-") as folder:
            path = Path(folder) / tr("the reply")  # The readers' errors call a file by its name.
            path.write_bytes(body)
            return read(path)
    except OSError as error:
        raise InputError(
            tr(
                "The download could not be stored in {folder} ({reason}); free some disk space.",
                folder=tempfile.gettempdir(),
                reason=error.strerror,
            )
        ) from error
    except InputError as error:
        raise ServiceError(tr(wording.unusable, service=_SERVICE.label, reason=error)) from error
