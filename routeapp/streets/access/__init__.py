"""Whether a truck may drive a way or pass a node. `table.py` lists the tags that decide it."""

from routeapp.streets.access.nodes import node_access
from routeapp.streets.access.public import is_public
from routeapp.streets.access.rulings import FREE, Access
from routeapp.streets.access.table import NODE_KEYS
from routeapp.streets.access.timed_bans import TimedBans
from routeapp.streets.access.vehicle import Vehicle
from routeapp.streets.access.ways import way_access

__all__ = [
    "FREE",
    "NODE_KEYS",
    "Access",
    "TimedBans",
    "Vehicle",
    "is_public",
    "node_access",
    "way_access",
]
