"""The table of tags: every key and value that lets a truck pass or stops it.

docs/reference/tags.md gives the reason for each row, and what other routers do. A key that
is added here must also be one that `tags.is_kept` keeps.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

from routeapp.intake.plain_text import word_set
from routeapp.streets import measures
from routeapp.streets.tags import ACCESS_KEYS, LIGHTER_VEHICLE_KEYS

Level: TypeAlias = Literal["open", "destination", "closed"]


ACCESS_VALUES: dict[Level, frozenset[str]] = {
    "open": word_set("yes permissive designated official public allowed"),
    "destination": word_set("destination delivery customers residents local discouraged"),
    "closed": word_set(
        "no private permit restricted military emergency emergency_vehicle agricultural forestry "
        "psv bus minibus taxi share_taxi hov foot unsuitable"
    ),
}
"""Of a list of values the most open counts. Any other value leaves it to a more general key."""


class SizeLimit(NamedTuple):
    """One kind of limit on a truck's weight or size, and the tags that set it."""

    sign_code: str
    """The code of the `Message` that states it."""
    unit: Literal["t", "m", "axles"]
    size: str
    """The attribute of `Vehicle` that is held against it."""
    parse: Callable[[str], float | None]
    keys: tuple[str, ...]
    """Each is a limit of its own."""
    properties: tuple[str, ...]
    """Its names in a condition, such as `no @ (weight>7.5)`."""


WEIGHT = SizeLimit(
    sign_code="sign-weight-limit",
    unit="t",
    size="weight_t",
    parse=measures.tonnes,
    keys=("maxweight", "maxweightrating", "maxgcweight", "maxgcweightrating"),
    properties=("weight", "weightrating", "maxweight", "maxweightrating"),
)
HEIGHT = SizeLimit(
    sign_code="sign-height-limit",
    unit="m",
    size="height_m",
    parse=measures.metres,
    keys=("maxheight", "maxheight:physical"),
    properties=("height", "maxheight"),
)
WIDTH = SizeLimit(
    sign_code="sign-width-limit",
    unit="m",
    size="width_m",
    parse=measures.metres,
    keys=("maxwidth", "maxwidth:physical", "width"),
    properties=("width", "maxwidth"),
)
LENGTH = SizeLimit(
    sign_code="sign-length-limit",
    unit="m",
    size="length_m",
    parse=measures.metres,
    keys=("maxlength",),
    properties=("length", "maxlength"),
)
AXLE_LOAD = SizeLimit(
    sign_code="sign-axle-load-limit",
    unit="t",
    size="axle_load_t",
    parse=measures.tonnes,
    keys=("maxaxleload",),
    properties=("axleload", "maxaxleload"),
)
AXLES = SizeLimit(
    sign_code="sign-axle-limit",
    unit="axles",
    size="axles",
    parse=measures.count,
    keys=("maxaxles",),
    properties=("axles",),
)
LIMITS = (WEIGHT, HEIGHT, WIDTH, LENGTH, AXLE_LOAD, AXLES)
NO_LIMIT = word_set("none no default")


class ClosingTag(NamedTuple):
    """A key, and those of its values that close a road."""

    key: str
    values: frozenset[str]
    code: str
    """That of the `Message` that says why."""


OBSTACLES = (
    ClosingTag("impassable", word_set("yes"), "closed-impassable"),
    ClosingTag("status", word_set("impassable"), "closed-impassable"),
    ClosingTag("smoothness", word_set("impassable very_horrible"), "closed-too-rough"),
    ClosingTag(
        "ford", word_set("yes seasonal intermittent tidal stream stepping_stones"), "closed-ford"
    ),
    ClosingTag("construction", word_set("yes"), "closed-being-built"),
    ClosingTag("disused", word_set("yes"), "closed-out-of-use"),
    ClosingTag("abandoned", word_set("yes"), "closed-out-of-use"),
)
"""These close a way, whatever its access tags say."""
NODE_OBSTACLES = tuple(row for row in OBSTACLES if row.key in ("impassable", "smoothness", "ford"))
"""On a node the others speak of something beside the road, such as a disused level crossing."""

OPEN_BARRIERS = word_set("no entrance arch cattle_grid toll_booth border_control sally_port")
GATES = word_set("gate lift_gate swing_gate sliding_gate sliding_beam hampshire_gate bump_gate")
"""Any barrier that is in neither list blocks, but for low kerbs, rising bollards and high bars."""
LOW_KERBS = word_set("lowered flush rolled no")

PURPOSES = word_set("destination delivery")
"""The conditions that a truck meets by collecting there."""
SEASONS = {
    "winter": "ban-in-winter",
    "summer": "ban-in-summer",
    "wet": "ban-when-wet",
    "snow": "ban-in-snow",
    "ice": "ban-on-ice",
    "flood": "ban-in-floods",
    "flooding": "ban-in-floods",
    "night": "ban-at-night",
}
"""Conditions that hold now and then, as hours do, each with the code of its `Message`."""

_SIGNED_LIMITS = [key for limit in LIMITS for key in limit.keys if key.startswith("max")]
_RULE_KEYS = [
    *ACCESS_KEYS,
    *LIGHTER_VEHICLE_KEYS,
    *_SIGNED_LIMITS,
    *(f"{key}:hgv" for key in _SIGNED_LIMITS if ":" not in key),
]
NODE_KEYS = frozenset(
    {
        "barrier",
        *(obstacle.key for obstacle in NODE_OBSTACLES),
        *_RULE_KEYS,
        *(f"{key}:conditional" for key in _RULE_KEYS if not key.endswith(":physical")),
    }
)
"""A node with none of these is nothing to a truck."""
