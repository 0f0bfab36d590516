"""Whether a truck may drive a way or pass a node, read as truck routers read it."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from routeapp.streets import measures
from routeapp.streets.tags import (
    ACCESS_KEYS,
    PUBLIC_CLASSES,
    Tags,
    oneway_value,
    value,
    without_names,
)

Level: TypeAlias = Literal["open", "destination", "closed"]


class Vehicle(NamedTuple):
    """Its size, and the kinds of minor road that it is sent down."""

    weight_t: float
    height_m: float
    width_m: float
    alleys: bool = False
    service_roads: bool = False


class Access(NamedTuple):
    closed: str = ""
    """Why the truck may not pass; empty if it may."""
    restricted: bool = False
    """A way for destination traffic only, or a node with a gate."""


FREE = Access()

_LEVELS: dict[Level, frozenset[str]] = {
    "open": frozenset({"yes", "permissive", "designated", "official", "public"}),
    "destination": frozenset(
        {"destination", "delivery", "customers", "residents", "local", "discouraged"}
    ),
    "closed": frozenset({"no", "private", "permit", "restricted", "military", "emergency"})
    | {"agricultural", "forestry", "psv", "bus", "taxi"},
}
_LIMITS = (
    ("weight", "t", measures.tonnes, ("maxweight", "maxweightrating")),
    ("height", "m", measures.metres, ("maxheight", "maxheight:physical")),
    ("width", "m", measures.metres, ("maxwidth", "maxwidth:physical", "width")),
)
NODE_KEYS = frozenset({"barrier", *(key for *_, keys in _LIMITS for key in keys[:2])})
"""A node with none of these is nothing to a truck."""
_GATES = frozenset({"gate", "lift_gate", "swing_gate", "sliding_gate", "hampshire_gate"})
_BLOCKS = (
    frozenset({"bollard", "block", "jersey_barrier", "planter", "log", "debris", "chain", "rope"})
    | {"cycle_barrier", "motorcycle_barrier", "kissing_gate", "wicket_gate", "stile", "turnstile"}
    | {"full-height_turnstile", "bus_trap", "sump_buster", "fence", "wall", "guard_rail", "yes"}
)
_CONDITIONAL = re.compile(r"([^@;]+)@\s*(\([^)]*\)|[^;]*)")
_HEAVIER_THAN = re.compile(r"(?:max)?weight(?:rating)?\s*>(=?)\s*(.+)")


def is_public(tags: Tags) -> bool:
    """Whether a way is part of the ordinary street network, even if trucks are barred from it."""
    road_class = value(tags, "highway")
    if road_class == "pedestrian":
        return _admits_vehicles(tags)
    return road_class in PUBLIC_CLASSES and any(
        _level(tags, keys)[0] != "closed" for keys in (ACCESS_KEYS, ACCESS_KEYS[1:])
    )


def way_access(tags: Tags, vehicle: Vehicle, as_drawn: bool) -> Access:
    """The verdict on one direction of a way, one-ways aside."""
    return _way_access(without_names(tags), vehicle, as_drawn)


def node_access(tags: Tags, vehicle: Vehicle) -> Access:
    """The verdict on a barrier, or on a node that carries a limit."""
    return _node_access(without_names(tags), vehicle)


# A city has only some hundreds of distinct sets of tags, and every edit asks about all of them.
@lru_cache(maxsize=1 << 14)
def _way_access(items: frozenset[tuple[str, str]], vehicle: Vehicle, as_drawn: bool) -> Access:
    tags = dict(items)
    side = "forward" if as_drawn else "backward"
    level, tag = _level(tags, ACCESS_KEYS, side, vehicle.weight_t)
    if level == "closed":
        return Access(f"closed to trucks ({tag})")
    if oneway_value(tags) == "reversible":
        return Access("its direction changes during the day")
    size = _size_access(tags, vehicle, side)
    for_access = level == "destination" or value(tags, "highway") == "pedestrian"
    return Access(size.closed or _class_ban(tags, vehicle), size.restricted or for_access)


@lru_cache(maxsize=1 << 12)
def _node_access(items: frozenset[tuple[str, str]], vehicle: Vehicle) -> Access:
    tags = dict(items)
    if too_large := _size_access(tags, vehicle, "").closed:
        return Access(too_large)
    kind = value(tags, "barrier")
    if kind in ("", "no"):
        return FREE
    words = "barrier" if kind == "yes" else kind.replace("_", " ")
    level, tag = _level(tags, ACCESS_KEYS, "", vehicle.weight_t)
    if level == "closed":
        return Access(f"a {words} blocks it ({tag})")
    if value(tags, "locked") == "yes":
        return Access(f"a locked {words} blocks it")
    if kind in _BLOCKS and not tag and value(tags, "bollard") != "rising":
        return Access(f"a {words} blocks it")
    return Access(restricted=kind in _GATES or kind in _BLOCKS)


def _class_ban(tags: Tags, vehicle: Vehicle) -> str:
    match value(tags, "highway"):
        case "service" if value(tags, "service") == "alley":
            return "" if vehicle.alleys else "alleys are switched off"
        case "service" if value(tags, "service") == "emergency_access":
            return "for emergency vehicles only"
        case "service" if value(tags, "service") == "driveway":
            return "a driveway"
        case "service":
            return "" if vehicle.service_roads else "service roads are switched off"
        case "pedestrian":
            return "" if _admits_vehicles(tags) else "a pedestrian street"
        case "track":
            return "a farm or forest track"
        case "busway":
            return "for buses only"
    return ""


def _admits_vehicles(tags: Tags) -> bool:
    """A bare `access` tag on a pedestrian street speaks of people on foot."""
    level, tag = _level(tags, ACCESS_KEYS[:-1])
    return bool(tag) and level != "closed"


def _level(
    tags: Tags, keys: tuple[str, ...], side: str = "", weight_t: float = 0
) -> tuple[Level, str]:
    """What the most specific tag with a known value says, and that tag; '' if there is none."""
    for key in keys:
        said = [
            *((k, text) for k in (f"{key}:{side}", key) for text in _in_force(tags, k, weight_t)),
            (f"{key}:{side}", value(tags, f"{key}:{side}")),
            (key, value(tags, key)),
        ]
        for source, text in said:
            words = {word.strip() for word in text.split(";")}
            for level, known in _LEVELS.items():
                if words & known:
                    return level, f"{source}={text}"
    return "open", ""


def _conditionals(tags: Tags, key: str) -> Iterator[tuple[str, str]]:
    for text, condition in _CONDITIONAL.findall(value(tags, f"{key}:conditional")):
        yield text.strip(), condition.strip("() ")


def _for_deliveries(condition: str) -> bool:
    return bool({word.strip() for word in condition.split(";")} & {"destination", "delivery"})


def _in_force(tags: Tags, key: str, weight_t: float) -> Iterator[str]:
    """Conditional access that holds for this truck at any hour. A route has no time of day."""
    for text, condition in _conditionals(tags, key):
        heavier = _HEAVIER_THAN.fullmatch(condition)
        limit_t = measures.tonnes(heavier[2]) if heavier else None
        if heavier and limit_t and (weight_t >= limit_t if heavier[1] else weight_t > limit_t):
            yield text
        elif text != "no" and _for_deliveries(condition):
            yield "destination"


def _size_access(tags: Tags, vehicle: Vehicle, side: str) -> Access:
    waived = False
    for (what, unit, parse, keys), size in zip(_LIMITS, vehicle[:3], strict=True):
        for key in keys:
            spellings = (f"{key}:hgv:{side}", f"{key}:hgv", f"{key}:{side}", key)
            said = (value(tags, name) for name in spellings if name in tags)
            limit = next((parse(text) for text in said if text == "none" or parse(text)), None)
            if limit is None or size <= limit:
                continue
            if not _waived_for_deliveries(tags, key):
                return Access(f"{what} limit {limit:.3g} {unit}, and the truck has {size:g} {unit}")
            waived = True
    return Access(restricted=waived)


def _waived_for_deliveries(tags: Tags, key: str) -> bool:
    conditionals = (*_conditionals(tags, key), *_conditionals(tags, f"{key}:hgv"))
    return "none" in (value(tags, f"{key}:destination"), value(tags, f"{key}:delivery")) or any(
        text in ("none", "no") and _for_deliveries(condition) for text, condition in conditionals
    )
