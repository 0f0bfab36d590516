"""The base map. Ask only for the tiles in view: OpenStreetMap forbids fetching ahead."""

from routeapp.errors import BlockedError
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.online.request import OnlineService
from routeapp.streets.online.services import Services
from routeapp.words import translatable

ATTRIBUTION = translatable("© OpenStreetMap contributors")


def fetch_tile(
    zoom: int, x: int, y: int, services: Services, watcher: Watcher = UNWATCHED
) -> bytes:
    """Fetch a tile as PNG. This blocks, and may be called from several threads.

    Raises `BlockedError` even where an old copy is at hand, so that the caller stops asking.
    """
    # Imported here so that the window starts without the HTTP library.
    from routeapp.streets.online.tile_server import TileServer

    # No second attempt and no waiting: by then the view has usually moved on.
    server = TileServer(
        OnlineService.BASE_MAP,
        services.tile_url,
        services,
        watcher,
        fresh_days=7,
        attempts=1,
        patience_s=0,
    )
    fetched = server.get(bytes, zoom, x, y)
    if isinstance(fetched.trouble, BlockedError):
        raise fetched.trouble
    return fetched.value
