"""What OSM's tags say of addresses, buildings, containers and walking."""

import math

from routeapp.intake.plain_text import word_set
from routeapp.streets.tags import Tags, is_road, is_tunnel, value

CONTAINER_KINDS = ("waste_disposal", "recycling", "waste_basket")
PATH_CLASSES = ("footway", "path", "steps", "cycleway", "bridleway", "corridor", "platform")
_WALKED_AREAS = ("pedestrian", "service", "living_street", "residential", "unclassified")
"""Roads, but for those that are drawn as areas, and parking aisles."""
WALKED_CLASSES = (*PATH_CLASSES, *_WALKED_AREAS)
RIVER_KINDS = ("river", "canal")
PLACE_KEYS = ("addr:housenumber", "building", "amenity")
"""An object with none of these is no address, building or container."""

_ROWS = frozenset({"terrace", "semidetached_house", "semi", "duplex"})
_HOMES = word_set(
    """house detached apartments residential bungalow dormitory farm cabin static_caravan
    houseboat stilt_house"""
)
_OUTBUILDINGS = word_set(
    """garage garages carport shed roof hut barn greenhouse farm_auxiliary outbuilding service
    transformer_tower ruins construction"""
)
_OTHER_USE_KEYS = ("amenity", "shop", "office", "tourism", "leisure", "man_made", "power", "craft")
_SMALLEST_HOME_M2 = 35.0
"""An unspecified building that is smaller, and has no address, is taken for a shed."""
_KEPT_KEYS = frozenset({*PLACE_KEYS, *_OTHER_USE_KEYS, "addr:street", "addr:place"}) | {
    "building:flats",
    "recycling_type",
    "waste",
}


def bears_on_places(key: str) -> bool:
    return key in _KEPT_KEYS or key.startswith("recycling:")


def is_place(tags: Tags) -> bool:
    """Tell whether an object is a building, an address or a container."""
    return is_building(tags) or bool(house_number(tags) or container_kind(tags))


def house_number(tags: Tags) -> str:
    return tags.get("addr:housenumber", "").strip()


def street_name(tags: Tags) -> str:
    return (tags.get("addr:street") or tags.get("addr:place", "")).strip()


def is_building(tags: Tags) -> bool:
    return value(tags, "building") not in ("", "no", "entrance")


def building_use(tags: Tags, area_m2: float) -> str:
    """Return one of the uses of `Buildings`. A building that is drawn as a node has area 0."""
    kind = value(tags, "building")
    if kind in _ROWS:
        return "row"
    if kind in _OUTBUILDINGS:
        return "outbuilding"
    if kind in _HOMES or flats(tags) > 0:
        return "home"
    is_unspecified = kind == "yes" and not any(key in tags for key in _OTHER_USE_KEYS)
    return "home" if is_unspecified and not 0 < area_m2 < _SMALLEST_HOME_M2 else "other"


def flats(tags: Tags) -> float:
    text = value(tags, "building:flats")
    return float(text) if text.isdecimal() and len(text) < 6 else math.nan


def container_kind(tags: Tags) -> str:
    """Return one of `CONTAINER_KINDS`, or ''. A recycling centre is a yard, and no container."""
    kind = value(tags, "amenity")
    return kind if kind in CONTAINER_KINDS and value(tags, "recycling_type") != "centre" else ""


def container_fraction(tags: Tags) -> str:
    if container_kind(tags) != "recycling":
        return value(tags, "waste").replace("_", " ")
    taken = (key for key in tags if key.startswith("recycling:") and value(tags, key) == "yes")
    names = (key.removeprefix("recycling:").replace("_", " ") for key in taken)
    return ", ".join(sorted(names)) or "recycling"


def is_river(tags: Tags) -> bool:
    """Tell whether a waterway is too wide to step over, and not in a pipe."""
    return value(tags, "waterway") in RIVER_KINDS and not is_tunnel(tags)


def is_footpath(tags: Tags) -> bool:
    """Tell whether a way is one that people may walk, and that is not read as a road.

    Private paths count, since it is residents who carry their waste along them.
    """
    road_class = value(tags, "highway")
    if not road_class or is_road(tags):
        return False
    foot = value(tags, "foot")
    if foot == "no" or (not foot and value(tags, "access") == "no"):
        return False
    return road_class in WALKED_CLASSES
