"""What the base map and the terrain share: PNG squares of the Web Mercator map."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from routeapp.errors import BlockedError
from routeapp.runtime.progress import Watcher
from routeapp.streets.online.client import Fetched, fetch
from routeapp.streets.online.faults import unexpected_reply
from routeapp.streets.online.request import DAY_S, OnlineService, Reply, Request
from routeapp.streets.online.services import Services
from routeapp.words import Message, tr

T = TypeVar("T")

LARGEST_BYTES = 5_000_000
PNG_START, PNG_END = b"\x89PNG\r\n\x1a\n", b"IEND\xaeB`\x82"


@dataclass(frozen=True)
class TileServer:
    service: OnlineService
    template: str
    """An address with {z}, {x} and {y} in it."""
    services: Services
    watcher: Watcher
    fresh_days: int
    """How long a tile is kept if its headers do not say."""
    attempts: int
    patience_s: float = Request.patience_s

    def get(self, decode: Callable[[bytes], T], zoom: int, x: int, y: int) -> Fetched[T]:
        """Fetch a tile, and give `decode` its whole PNG. Columns wrap round the earth."""
        url = self.template
        for field, number in (("{z}", zoom), ("{x}", x % 2**zoom), ("{y}", y)):
            url = url.replace(field, str(number))
        request = Request(
            service=self.service,
            stage=Message("downloading-tile"),
            url=url,
            timeout_s=self.services.timeout_s,
            largest_bytes=LARGEST_BYTES,
            fresh_s=self.fresh_days * DAY_S,
            follows_cache_headers=True,
            attempts=self.attempts,
            patience_s=self.patience_s,
            check_reply=self._refuse_if_blocked,
        )

        def parse(body: bytes) -> T:
            if not (body.startswith(PNG_START) and PNG_END in body[-64:]):
                raise unexpected_reply(self.service, body)
            return decode(body)

        return fetch(request, parse, self.services, self.watcher)

    def _refuse_if_blocked(self, reply: Reply) -> Reply:
        """Raise `BlockedError` if the reply is a refusal.

        OpenStreetMap sends a blocked client a picture of the refusal, even with status 200.
        """
        if (words := reply.headers.get("X-Blocked")) is not None:
            raise BlockedError(
                tr(
                    "{service} has blocked routeapp or your network (“{quote}”). "
                    "Name another server under Online services.",
                    service=self.service.label,
                    quote=words[:200],
                )
            )
        return reply
