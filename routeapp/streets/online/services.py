"""Where the online services are, and how long to wait for them."""

import os
from dataclasses import dataclass

ADDRESS_VARIABLES = {
    "nominatim_url": "ROUTEAPP_NOMINATIM_URL",
    "overpass_url": "ROUTEAPP_OVERPASS_URL",
    "terrain_url": "ROUTEAPP_TERRAIN_URL",
    "tile_url": "ROUTEAPP_TILE_URL",
}


@dataclass(frozen=True)
class Services:
    nominatim_url: str = "https://nominatim.openstreetmap.org/search"
    overpass_url: str = "https://overpass-api.de/api/interpreter"
    terrain_url: str = "https://s3.amazonaws.com/elevation-tiles-prod/terrarium/{z}/{x}/{y}.png"
    tile_url: str = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
    offline: bool = False
    """Nothing is sent. What is in the cache is still served, however old."""
    timeout_s: float = 30.0
    """The longest silence that is put up with."""
    query_timeout_s: int = 300
    """The most time that is asked of Overpass for one query. A small area asks for less."""
    retry_wait_s: float = 3.0
    """Before the first retry, unless the server names a longer wait. It doubles each time."""
    rate_limit_wait_s: float = 30.0
    """The least time for which a server that says "429 Too Many Requests" is sent nothing."""

    @classmethod
    def from_environment(cls, offline: bool = False) -> "Services":
        """Return the defaults with any `ROUTEAPP_*` overrides; offline if either side says so."""
        switch = os.environ.get("ROUTEAPP_OFFLINE", "").strip().lower()
        nominatim, overpass, terrain, tile = (
            os.environ.get(variable, "").strip() or getattr(cls, field)
            for field, variable in ADDRESS_VARIABLES.items()
        )
        offline = offline or switch not in ("", "0", "no", "false", "off")
        return cls(nominatim, overpass, terrain, tile, offline)
