"""What kind of road an OSM way is, and which way it runs."""

from typing import Literal

from routeapp.streets.network import Tags

_GRADED = ("motorway", "trunk", "primary", "secondary", "tertiary")
PUBLIC_CLASSES = (
    *_GRADED,
    *(f"{name}_link" for name in _GRADED),
    "unclassified",
    "residential",
    "living_street",
    "road",
)
ROAD_CLASSES = (*PUBLIC_CLASSES, "service", "pedestrian", "track", "busway")
"""Every `highway` value that is read: those beyond the public ones so that they can be opened."""
NOT_READ_SERVICE = ("driveway", "parking_aisle", "drive-through")

ACCESS_KEYS = ("hgv", "motor_vehicle", "vehicle", "access")
"""The most specific comes first."""
LIGHTER_VEHICLE_KEYS = ("goods", "motorcar")
"""These can bar a truck, but do not admit one."""
_KEPT_KEYS = frozenset(
    {"highway", "name", "ref", "junction", "service", "motorroad", "expressway", "noexit"}
    | {"bridge", "tunnel", "layer", "covered"}
    | {"width", "est_width", "narrow", "lanes", "lanes:forward", "lanes:backward"}
    | {"foot", "hov", "hov:lanes"}
    | {"barrier", "bollard", "locked", "kerb"}
    | {"impassable", "status", "smoothness", "ford", "construction", "disused", "abandoned"}
)
_KEPT_PREFIXES = (*ACCESS_KEYS, *LIGHTER_VEHICLE_KEYS, "oneway", "max")
_NO = ("no", "false", "0")


def is_kept(key: str) -> bool:
    """Whether a tag bears on driving, and so stays with its way or node."""
    return key in _KEPT_KEYS or key.startswith(_KEPT_PREFIXES)


def without_names(tags: Tags) -> frozenset[tuple[str, str]]:
    """Equal for two objects that are alike to a truck."""
    return frozenset([tag for tag in tags.items() if tag[0] not in ("name", "ref")])


def value(tags: Tags, key: str) -> str:
    """A tag's value, without the stray capitals and spaces that mappers leave; or ''."""
    return tags.get(key, "").strip().lower()


def is_road(tags: Tags) -> bool:
    road_class = value(tags, "highway")
    if road_class == "service" and value(tags, "service") in NOT_READ_SERVICE:
        return False
    return road_class in ROAD_CLASSES and value(tags, "area") != "yes"


def is_tunnel(tags: Tags) -> bool:
    return value(tags, "tunnel") not in ("", *_NO)


def is_off_ground(tags: Tags) -> bool:
    """A bridge or a tunnel: the terrain says nothing about its height."""
    return is_tunnel(tags) or value(tags, "bridge") not in ("", *_NO)


def is_roundabout(tags: Tags) -> bool:
    return value(tags, "junction") in ("roundabout", "circular")


def has_waste(tags: Tags) -> bool:
    """Nobody lives along motorways, slip roads and tunnels."""
    road_class = value(tags, "highway")
    fast = road_class == "motorway" or value(tags, "motorroad") == "yes"
    return not (fast or road_class.endswith("_link") or is_tunnel(tags))


def oneway_value(tags: Tags) -> str:
    keys = ("oneway:hgv", "oneway:motor_vehicle", "oneway:vehicle", "oneway")
    return next((value(tags, key) for key in keys if key in tags), "")


def direction(tags: Tags) -> Literal[-1, 0, 1]:
    """1 for one-way as drawn, -1 for one-way against the drawing, 0 for two-way."""
    oneway = oneway_value(tags)
    if oneway in ("yes", "true", "1"):
        return 1
    if oneway in ("-1", "reverse"):
        return -1
    if oneway in (*_NO, "alternating", "reversible"):
        return 0
    return 1 if is_roundabout(tags) or value(tags, "highway") == "motorway" else 0
