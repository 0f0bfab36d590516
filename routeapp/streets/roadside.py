"""What a road is like to collect along: whether it has homes, room to stop, and room to turn."""

from routeapp.streets import measures
from routeapp.streets.tags import Tags, is_motorway, is_off_ground, is_roundabout, value

FAST_KMH = 70.0
"""From this posted speed, a crew does not cross the road."""
WIDE_LANES = 4
WIDE_M = 12.0
_ONE_LANE_M = 3.0


def is_expressway(tags: Tags) -> bool:
    """Tell whether a road is one that nobody lives along or may walk on."""
    road_class = value(tags, "highway").removesuffix("_link")
    no_walking = road_class in ("trunk", "primary") and value(tags, "foot") == "no"
    return is_motorway(tags) or value(tags, "expressway") == "yes" or no_walking


def has_waste(tags: Tags) -> bool:
    """Tell whether a road may have homes along it, unlike a slip road, a bridge and the like."""
    is_slip_road = value(tags, "highway").endswith("_link")
    return not (is_expressway(tags) or is_slip_road or is_roundabout(tags) or is_off_ground(tags))


def forbids_stopping(tags: Tags, skipped_classes: tuple[str, ...]) -> bool:
    """Tell whether a truck may not stop on a road, even at its junctions.

    A trunk road counts as an expressway, unless it is slow or its class is collected.
    """
    is_trunk = value(tags, "highway") == "trunk" and "trunk" in skipped_classes
    is_slow = (_posted_kmh(tags) or FAST_KMH) < FAST_KMH
    return is_expressway(tags) or is_roundabout(tags) or (is_trunk and not is_slow)


def is_wide_or_fast(tags: Tags) -> bool:
    """Tell whether a crew cannot cross a road, so that each side needs a pass of its own."""
    lanes, width_m = measures.count(value(tags, "lanes")), measures.metres(value(tags, "width"))
    is_wide = (lanes or 0) >= WIDE_LANES or (width_m or 0) >= WIDE_M
    return is_wide or (_posted_kmh(tags) or 0) >= FAST_KMH


def is_too_narrow_to_turn(tags: Tags, truck_length_m: float) -> bool:
    """Tell whether a road is known to be under half as wide as the truck is long."""
    widths_m = (measures.metres(value(tags, key)) for key in ("width", "est_width", "maxwidth"))
    is_one_lane = value(tags, "lanes") == "1" or value(tags, "narrow") == "yes"
    width_m = next(filter(None, widths_m), _ONE_LANE_M if is_one_lane else None)
    return width_m is not None and width_m < truck_length_m / 2


def _posted_kmh(tags: Tags) -> float | None:
    return measures.kmh(value(tags, "maxspeed"))
