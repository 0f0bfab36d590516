"""What is asked of a service, with that service's rules, and what comes back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum
from urllib.parse import urlsplit

from routeapp.words import Message

DAY_S = 86_400


class OnlineService(Enum):
    """The services that are asked. Each value is the code of the message that names one."""

    PLACES = "place-search-service"
    STREETS = "street-service"
    TERRAIN = "terrain-service"
    BASE_MAP = "base-map-service"

    @property
    def label(self) -> Message:
        """Return its name as it begins a sentence, such as 'The place search (Nominatim)'."""
        return Message(self.value)


@dataclass(frozen=True)
class Reply:
    status: int
    headers: Mapping[str, str]
    body: bytes


@dataclass(frozen=True)
class Request:
    service: OnlineService
    stage: Message
    """What is reported while it is under way."""
    url: str
    timeout_s: float
    largest_bytes: int
    fresh_s: float
    """How long the cache answers in place of the server."""
    follows_cache_headers: bool = False
    """The reply's own lifetime goes before `fresh_s`, and an expired copy is asked about."""
    cache_key: str = ""
    """For requests that differ but give one reply. By default the address and form are the key."""
    form: Mapping[str, str] | None = None
    """Sent by POST, if given."""
    attempts: int = 4
    repeat_window_s: float = 0.0
    """Within this time the server takes the very same request no more than `attempts` times."""
    spacing_s: float = 0.0
    """The least time between two requests to this service."""
    patience_s: float = 90.0
    """The longest wait for a busy server. A longer one is left to the user."""
    check_reply: Callable[[Reply], Reply] | None = None
    """For a service that refuses with status 200: gives the status that is meant, or raises."""

    @property
    def host(self) -> str:
        return urlsplit(self.url).hostname or ""
