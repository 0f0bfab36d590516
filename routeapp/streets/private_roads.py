"""The roads and gates that keep out everyone but their owner."""

from routeapp.streets.access import Vehicle, node_access, way_access
from routeapp.streets.tags import ACCESS_KEYS, Tags, value

_FOR_THE_OWNER = ("private", "permit")


def admits_its_owner(tags: Tags, vehicle: Vehicle, as_drawn: bool) -> bool:
    """Tell whether the truck could drive a way if that belonged to its own depot or tip.

    Owning a road lifts its class and its privacy, but makes no bridge stronger.
    """
    road_class, kept = value(tags, "highway"), _without_privacy(tags)
    is_yard = road_class == "service" and value(tags, "service") in ("", "driveway", "yard")
    if is_yard and value(kept, "access") == "no":
        del kept["access"]
    if is_yard or (road_class in ("service", "track") and len(kept) < len(tags)):
        kept["highway"] = "unclassified"
    return not way_access(kept, vehicle, as_drawn).closed


def opens_for_its_owner(tags: Tags, vehicle: Vehicle) -> bool:
    """Tell whether a key would open a barrier, as it would a gate but not a bollard or a beam."""
    kept = {key: text for key, text in _without_privacy(tags).items() if key != "locked"}
    return not node_access(kept, vehicle).closed


def _without_privacy(tags: Tags) -> dict[str, str]:
    return {
        key: text
        for key, text in tags.items()
        if key not in ACCESS_KEYS or value(tags, key) not in _FOR_THE_OWNER
    }
