"""What kind of road an OSM way is, and which way it runs."""

from collections.abc import Mapping
from typing import Literal, TypeAlias

Tags: TypeAlias = Mapping[str, str]
NodeFeature: TypeAlias = Literal["turning-place", "mini-roundabout", "no-exit", "edge"]
"""`no-exit` is a true dead end, and `edge` a point beyond which the map lacks the road."""
FEATURE_KEYS = ("highway", "noexit")
_FEATURES: Mapping[str, NodeFeature] = {
    "turning_circle": "turning-place",
    "turning_loop": "turning-place",
    "mini_roundabout": "mini-roundabout",
}

_MAIN_CLASSES = ("motorway", "trunk", "primary", "secondary", "tertiary")
PUBLIC_CLASSES = (
    *_MAIN_CLASSES,
    *(f"{name}_link" for name in _MAIN_CLASSES),
    "unclassified",
    "residential",
    "living_street",
    "road",
)
ROAD_CLASSES = (*PUBLIC_CLASSES, "service", "pedestrian", "track", "busway")
"""Every `highway` value that is read: those beyond the public ones so that they can be opened."""
NOT_READ_SERVICE = ("parking_aisle", "drive-through")

ACCESS_KEYS = ("hgv", "motor_vehicle", "vehicle", "access")
"""The most specific comes first, here and in `ONEWAY_KEYS`."""
ONEWAY_KEYS = ("oneway:hgv", "oneway:motor_vehicle", "oneway:vehicle", "oneway")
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
    """Tell whether a tag bears on driving, and so stays with its way or node."""
    return key in _KEPT_KEYS or key.startswith(_KEPT_PREFIXES)


def without_names(tags: Tags) -> frozenset[tuple[str, str]]:
    """Return the tags without `name` and `ref`: equal for objects that are alike to a truck."""
    return frozenset([tag for tag in tags.items() if tag[0] not in ("name", "ref")])


def value(tags: Tags, key: str) -> str:
    """Return a tag's value, without the stray capitals and spaces that mappers leave; or ''."""
    return tags.get(key, "").strip().lower()


def feature_of(node_tags: Tags) -> NodeFeature | None:
    no_exit: NodeFeature | None = "no-exit" if value(node_tags, "noexit") == "yes" else None
    return _FEATURES.get(value(node_tags, "highway"), no_exit)


def is_road(tags: Tags) -> bool:
    """Tell whether a way is read as a road, whether or not a truck may drive it."""
    road_class = value(tags, "highway")
    if road_class == "service" and value(tags, "service") in NOT_READ_SERVICE:
        return False
    return road_class in ROAD_CLASSES and value(tags, "area") != "yes"


def is_driveway(tags: Tags) -> bool:
    return value(tags, "highway") == "service" and value(tags, "service") == "driveway"


def is_motorway(tags: Tags) -> bool:
    """Tell whether a road is a motorway or its slip road, or has a motorway's rules."""
    return value(tags, "highway").startswith("motorway") or value(tags, "motorroad") == "yes"


def is_tunnel(tags: Tags) -> bool:
    return value(tags, "tunnel") not in ("", *_NO)


def is_off_ground(tags: Tags) -> bool:
    """Tell whether a way is a bridge or a tunnel, of whose height the terrain says nothing."""
    return is_tunnel(tags) or value(tags, "bridge") not in ("", *_NO)


def is_roundabout(tags: Tags) -> bool:
    return value(tags, "junction") in ("roundabout", "circular")


def is_main_road(tags: Tags) -> bool:
    """Tell whether a road's class is from motorway down to tertiary, slip roads included."""
    return value(tags, "highway").removesuffix("_link") in _MAIN_CLASSES


def oneway_value(tags: Tags) -> str:
    """Return the value of the most specific one-way tag that binds a truck, or ''."""
    return next((value(tags, key) for key in ONEWAY_KEYS if key in tags), "")


def direction(tags: Tags) -> Literal[-1, 0, 1]:
    """Return 1 for one-way as drawn, -1 for one-way against the drawing, and 0 for two-way."""
    oneway = oneway_value(tags)
    if oneway in ("yes", "true", "1"):
        return 1
    if oneway in ("-1", "reverse"):
        return -1
    if oneway in (*_NO, "alternating", "reversible"):
        return 0
    return 1 if is_roundabout(tags) or value(tags, "highway") == "motorway" else 0
