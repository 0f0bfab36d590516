"""Which ways make up the ordinary street network.

This decides where streets end, and so their ids, which users have stored. Its answer must never
change, so it has lists of its own and shares nothing with the table of tags.
"""

import re

from routeapp.streets.tags import PUBLIC_CLASSES, Tags, value

_KEYS = ("hgv", "motor_vehicle", "vehicle", "access")
_PURPOSES = {"destination", "delivery"}
_ADMITTING = (
    {"yes", "permissive", "designated", "official", "public"}
    | _PURPOSES
    | {"customers", "residents", "local", "discouraged"}
)
_FOR_OTHERS = {"military", "emergency", "agricultural", "forestry", "psv", "bus", "taxi"}
_BARRING = {"no", "private", "permit", "restricted"} | _FOR_OTHERS
_CONDITIONAL = re.compile(r"([^@;]+)@\s*(\([^)]*\)|[^;]*)")


def is_public(tags: Tags) -> bool:
    """Tell whether a way is part of the ordinary street network, even if it bars trucks."""
    road_class = value(tags, "highway")
    if road_class == "pedestrian":
        # A bare `access` tag on a pedestrian street speaks of people on foot.
        return _admits(tags, _KEYS[:-1], if_untagged=False)
    return road_class in PUBLIC_CLASSES and (
        _admits(tags, _KEYS, if_untagged=True) or _admits(tags, _KEYS[1:], if_untagged=True)
    )


def _admits(tags: Tags, keys: tuple[str, ...], if_untagged: bool) -> bool:
    """Tell whether the first of these keys that has a known value lets traffic in."""
    for key in keys:
        spellings = [f"{key}:", key]  # A stray colon is forgiven.
        if any(_admits_deliveries(value(tags, f"{name}:conditional")) for name in spellings):
            return True
        for name in spellings:
            words = _listed(value(tags, name))
            if words & _ADMITTING:
                return True
            if words & _BARRING:
                return False
    return if_untagged


def _admits_deliveries(conditional: str) -> bool:
    return any(
        said.strip() != "no" and _listed(condition.strip("() ")) & _PURPOSES
        for said, condition in _CONDITIONAL.findall(conditional)
    )


def _listed(text: str) -> set[str]:
    return {word.strip() for word in text.split(";")}
