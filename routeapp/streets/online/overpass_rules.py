"""How an Overpass server shares itself out: what a query declares, and how it is refused.

The server admits a query only if its declared time and memory are at most half of what is free
(the Overpass API User's Manual, "Commons"). So a modest query gets in where a greedy one does not.
"""

import math
import re
from dataclasses import dataclass, replace

from routeapp.errors import ServiceError
from routeapp.streets.online.pacing import try_again_in
from routeapp.streets.online.request import OnlineService, Reply
from routeapp.words import tr

ATTEMPTS = 3
"""A fourth identical query within its declared time is refused as a duplicate."""

# Estimates, on the generous side. A query that outgrows them is sent again with `GROWTH` as much.
LEAST_S = 30
S_PER_KM2 = 0.5
LEAST_MIB = 128
MIB_PER_KM2 = 2
MOST_MIB = 1024
GROWTH = 4

REFUSAL = re.compile(rb"Error</strong>:[^<]*Dispatcher_Client::(?:\w+::)*(\w+)")
STATUS_MEANT = {b"rate_limited": 429, b"timeout": 504}


@dataclass(frozen=True)
class QueryLimits:
    """The time and memory that a query declares."""

    timeout_s: int
    memory_mib: int

    @property
    def settings(self) -> str:
        """Return the query's first line."""
        return f"[out:xml][timeout:{self.timeout_s}][maxsize:{self.memory_mib * 2**20}];"


def limits_to_declare(size_km2: float, density: float, longest_s: int) -> list[QueryLimits]:
    """Return the limits that fit an area; then larger ones to fall back on, if any are allowed.

    `density` is how much the query finds in a square kilometre, with the streets as 1.
    """
    timeout_s = LEAST_S + S_PER_KM2 * density * size_km2
    memory_mib = LEAST_MIB + MIB_PER_KM2 * density * size_km2
    fitting, larger = (
        QueryLimits(
            timeout_s=min(math.ceil(factor * timeout_s), longest_s),
            memory_mib=min(math.ceil(factor * memory_mib), MOST_MIB),
        )
        for factor in (1, GROWTH)
    )
    return [fitting] if larger == fitting else [fitting, larger]


def check_reply(limits: QueryLimits, reply: Reply) -> Reply:
    """Give a refusal by the server's dispatcher its true status, or raise if it is final.

    The dispatcher refuses with an HTML page, whose status may well be 200.
    """
    refusal = REFUSAL.search(reply.body[:10_000])
    if not refusal:
        return reply
    if refusal[1] == b"duplicate_query":
        raise ServiceError(
            tr(
                "{service} has just had this same query several times, and will not take it again "
                "yet. {advice}",
                service=OnlineService.STREETS.label,
                advice=try_again_in(limits.timeout_s),
            )
        )
    # Any other trouble of the dispatcher's is the server's own, such as a restart.
    return replace(reply, status=STATUS_MEANT.get(refusal[1], 503))
