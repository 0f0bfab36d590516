"""What the base map and the terrain share: PNG squares of the Web Mercator map."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from routeapp.progress import Watcher
from routeapp.streets.online.client import DAY_S, fetch, unexpected
from routeapp.streets.online.services import Services
from routeapp.streets.online.transfer import Request

T = TypeVar("T")

LARGEST_BYTES = 5_000_000
PNG_START, PNG_END = b"\x89PNG\r\n\x1a\n", b"IEND\xaeB`\x82"


@dataclass(frozen=True)
class TileServer:
    service: str
    template: str
    """An address with {z}, {x} and {y} in it."""
    services: Services
    watcher: Watcher
    fresh_days: int
    attempts: int

    def get(self, decode: Callable[[bytes], T], zoom: int, x: int, y: int) -> T:
        """`decode` is given a whole PNG. Columns wrap round the earth."""
        url = self.template
        for field, number in (("{z}", zoom), ("{x}", x % 2**zoom), ("{y}", y)):
            url = url.replace(field, str(number))
        request = Request(
            self.service,
            "Downloading a tile",
            url,
            self.services.timeout_s,
            LARGEST_BYTES,
            self.fresh_days * DAY_S,
            attempts=self.attempts,
        )

        def parse(body: bytes) -> T:
            if not (body.startswith(PNG_START) and PNG_END in body[-64:]):
                raise unexpected(self.service, body)
            return decode(body)

        return fetch(request, parse, self.services, self.watcher).value
