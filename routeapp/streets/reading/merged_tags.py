"""One set of tags for an edge that osmnx has merged from several ways: the strictest of each."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial

from routeapp.streets import measures
from routeapp.streets.access import Vehicle, is_public, way_access
from routeapp.streets.tags import ACCESS_KEYS, NOT_READ_SERVICE, Tags, direction, is_road

_MEASURES: dict[str, Callable[[str], float | None]] = {
    "maxweight": measures.tonnes,
    "maxweightrating": measures.tonnes,
    "maxgcweight": measures.tonnes,
    "maxaxleload": measures.tonnes,
    "maxbogieweight": measures.tonnes,
    "maxheight": measures.metres,
    "maxlength": measures.metres,
    "maxwidth": measures.metres,
    "width": measures.metres,
    "maxspeed": measures.kmh,
}
"""By the part of a key before any colon."""
_CLASSES = (
    "busway",
    "track",
    "pedestrian",
    "service",
    "living_street",
    "residential",
    "road",
    "unclassified",
    "tertiary",
    "secondary",
    "primary",
    "trunk",
    "tertiary_link",
    "secondary_link",
    "primary_link",
    "trunk_link",
    "motorway_link",
    "motorway",
)
"""The strictest first: closed, then slow, then fast. Roads without houses come last, so that an
edge with houses along a part of it is collected. What is not listed is no road at all."""
_SERVICES = (*NOT_READ_SERVICE, "emergency_access")
"""Stricter than any other kind of service road."""
_JOINING_KEYS = (*ACCESS_KEYS, "highway", "service", "oneway")
"""These decide which ways are joined into one street, and so the streets' ids."""
_NO_SIZE = Vehicle(weight_t=0, height_m=0, width_m=0)
"""Asks about access and class alone: it is within every limit."""


def merged_tags(values: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """Merge each key's values along an edge into tags that admit a truck only if all of them do.

    Stored projects know streets by their ids, and those follow from the alphabetically first
    values. Where the strictest would join or part streets differently, the first ones stay for
    that purpose, and the edge is closed to trucks by direction, which has no bearing on ids.
    """
    first = {key: min(texts) for key, texts in values.items()}
    strictest = {key: _strictest(key, texts) for key, texts in values.items()}
    if strictest == first or _joining_traits(strictest) == _joining_traits(first):
        return strictest
    differing = [
        key
        for key in first
        if key.partition(":")[0] in _JOINING_KEYS and strictest[key] != first[key]
    ]
    tags = strictest | {key: first[key] for key in differing}
    cause = ", ".join(f"{key}={strictest[key]}" for key in differing)
    for side, heading in (("forward", 1), ("backward", -1)):
        if not _admits(strictest, heading):
            tags[f"hgv:{side}"] = f"no; in part {cause}"
            # A condition comes before a plain tag, and an exemption on one part opens no other.
            if _admits(tags, heading):
                tags.pop(f"hgv:{side}:conditional", None)
                tags.pop("hgv:conditional", None)
    return tags


def _joining_traits(tags: Tags) -> tuple[bool, bool, int]:
    """Return what decides how a way is joined into streets."""
    return is_road(tags), is_public(tags), direction(tags)


def _admits(tags: Tags, heading: int) -> bool:
    """Tell whether class, access and one-ways let a truck drive as drawn (1) or against it (-1)."""
    closed = way_access(tags, _NO_SIZE, as_drawn=heading > 0).closed
    return is_road(tags) and direction(tags) != -heading and not closed


def _strictest(key: str, texts: Sequence[str]) -> str:
    if len(texts) == 1:
        return texts[0]
    if key.partition(":")[0] in ACCESS_KEYS and key.endswith(":conditional"):
        bans = [text for text in sorted(texts) if _access_rank(text.partition("@")[0]) == 0]
        return "; ".join(bans) or min(texts)
    return min(sorted(texts), key=partial(_leniency, key))


def _leniency(key: str, text: str) -> float:
    """Rank a value: less is stricter. Values that mean nothing to a truck are all alike."""
    kind, text = key.partition(":")[0], text.strip().lower()
    if kind in _MEASURES:
        return _MEASURES[kind](text.partition("@")[0]) or math.inf
    if kind in ACCESS_KEYS:
        return _access_rank(text)
    if kind == "oneway":
        return 0 if text == "reversible" else 2 - abs(direction({"oneway": text}))
    if key == "highway":
        return _CLASSES.index(text) if text in _CLASSES else -1
    if key == "service":
        return 0 if text in _SERVICES else 1
    return 0


def _access_rank(text: str) -> int:
    """Return 0 for closed, 1 for destination traffic only, and 2 for open or unknown."""
    access = way_access({"access": text}, _NO_SIZE, as_drawn=True)
    return 0 if access.closed else 1 if access.restricted else 2
