"""Roads and turn restrictions from the Overpass API."""

import html
import re
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from shapely import MultiPolygon, Polygon

from routeapp.errors import InputError, ServiceError
from routeapp.progress import Watcher
from routeapp.streets.areas import Area
from routeapp.streets.edges import with_edges_beyond
from routeapp.streets.load import load_map
from routeapp.streets.network import StreetNetwork
from routeapp.streets.online.client import DAY_S, fetch, unexpected
from routeapp.streets.online.region import download_region
from routeapp.streets.online.services import Services
from routeapp.streets.online.transfer import Request
from routeapp.streets.tags import NOT_READ_SERVICE, ROAD_CLASSES

SERVICE = "The street server (Overpass)"
REMARK = re.compile(
    rb'<remark>(.*?)</remark>|"remark"\s*:\s*"((?:[^"\\]|\\.)*)"\s*}\s*$', re.DOTALL
)
WAY = re.compile(rb'<way\b|"type"\s*:\s*"way"')


def download_streets(area: Area, name: str, services: Services, watcher: Watcher) -> StreetNetwork:
    region = download_region(area, name)
    request = Request(
        SERVICE,
        "Downloading streets",
        services.overpass_url,
        services.timeout_s + services.query_timeout_s,
        largest_bytes=400_000_000,
        fresh_s=7 * DAY_S,
        form={"data": query(region, services.query_timeout_s)},
    )
    fetched = fetch(request, lambda body: _parse(body, name, watcher), services, watcher)
    warnings = fetched.value.warnings
    if fetched.outdated_since:
        warnings += (
            f"The streets could not be downloaded afresh; "
            f"this is the copy saved on {fetched.outdated_since}.",
        )
    network = with_edges_beyond(fetched.value, MultiPolygon(region))
    return replace(network, name=name, warnings=warnings)


def query(outlines: Sequence[Polygon], timeout_s: int) -> str:
    """The roads that enter the outlines, their restrictions, and all their nodes with tags."""
    classes = f'["highway"~"^({"|".join(ROAD_CLASSES)})$"]'
    searches = "".join(f'way{classes}(poly:"{_ring(outline)}");' for outline in outlines)
    wanted_service = f'["service"!~"^({"|".join(NOT_READ_SERVICE)})$"]'
    return "\n".join(
        [
            f"[out:xml][timeout:{timeout_s}];",
            f"({searches})->.found;",
            f'(way.found["highway"!="service"];way.found{wanted_service};)->.roads;',
            'rel(bw.roads)["type"~"^restriction"]->.turns;',
            # A restriction that lacked one of its ways would be counted as malformed.
            "(.roads;way(r.turns);)->.ways;",
            "(node(w.ways);.ways;.turns;);",
            "out body qt;",
        ]
    )


def _ring(outline: Polygon) -> str:
    return " ".join(f"{lat:.5f} {lon:.5f}" for lon, lat in outline.exterior.coords[:-1])


def _parse(body: bytes, name: str, watcher: Watcher) -> StreetNetwork:
    # A query that runs out of time or memory still gets status 200, and part of the data.
    if remark := REMARK.search(body):
        text = " ".join(
            html.unescape(remark[remark.lastindex or 1].decode(errors="replace")).split()
        )
        raise ServiceError(
            f"{SERVICE} gave up before it had sent every street ({text[:200]}). "
            "Try again later, or choose a smaller area."
        )
    ending = body[-100:].rstrip()
    if not (ending.endswith(b"</osm>") or (ending.endswith(b"}") and b'"elements"' in body)):
        raise unexpected(SERVICE, body)
    if not WAY.search(body):
        raise InputError(
            f"OpenStreetMap has no roads in or near {name}. Choose another area; "
            "if you typed coordinates, check their order."
        )
    try:
        with tempfile.TemporaryDirectory(prefix="routeapp-") as folder:
            path = Path(folder) / "the reply"
            path.write_bytes(body)
            return load_map(path, watcher)
    except OSError as error:
        raise InputError(
            f"The download could not be stored in {tempfile.gettempdir()} ({error.strerror}); "
            "free some disk space."
        ) from error
    except InputError as error:
        raise ServiceError(f"{SERVICE} sent streets that cannot be used: {error}") from error
