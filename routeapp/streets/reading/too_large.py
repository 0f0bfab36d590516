"""The error for a map that holds more of something than `intake.limits` allows."""

from typing import Literal, TypeAlias

from routeapp.errors import TooLargeError
from routeapp.words import Plural, tr_plural

MapPart: TypeAlias = Literal[
    "nodes", "roads", "road-nodes", "driveways", "driveway-nodes", "links", "graph", "buildings"
]

_TOO_MANY: dict[MapPart, Plural] = {
    "nodes": Plural(
        "{name} has over {count:,} node, the most that are read.",
        "{name} has over {count:,} nodes, the most that are read.",
    ),
    "roads": Plural(
        "{name} has over {count:,} road, the most that are read.",
        "{name} has over {count:,} roads, the most that are read.",
    ),
    "road-nodes": Plural(
        "{name} has over {count:,} point on its roads, the most that are read.",
        "{name} has over {count:,} points on its roads, the most that are read.",
    ),
    "driveways": Plural(
        "{name} has over {count:,} driveway, the most that are read.",
        "{name} has over {count:,} driveways, the most that are read.",
    ),
    "driveway-nodes": Plural(
        "{name} has over {count:,} point on its driveways, the most that are read.",
        "{name} has over {count:,} points on its driveways, the most that are read.",
    ),
    "links": Plural(
        "{name} has over {count:,} stretch of road, the most that are read.",
        "{name} has over {count:,} stretches of road, the most that are read.",
    ),
    "graph": Plural(
        "{name} has over {count:,} edge or node, the most that are read.",
        "{name} has over {count:,} edges or nodes, the most that are read.",
    ),
    "buildings": Plural(
        "{name} has over {count:,} building, the most that are read.",
        "{name} has over {count:,} buildings, the most that are read.",
    ),
}


def too_many(part: MapPart, name: str, limit: int) -> TooLargeError:
    """Return the error for the map called `name`, which has more than `limit` of some part."""
    return TooLargeError(tr_plural(*_TOO_MANY[part], count=limit, name=name))
