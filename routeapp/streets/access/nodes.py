"""The verdict on a node: a barrier, a ford, or a point with a limit or an access tag."""

from functools import lru_cache

from routeapp.streets.access.permission import lighter_vehicle_access, permissions
from routeapp.streets.access.physical import is_height_known, obstacle_access, size_access
from routeapp.streets.access.rulings import FREE, OPEN, Access, Ruling, decide, strictest
from routeapp.streets.access.table import GATES, LOW_KERBS, NODE_OBSTACLES, OPEN_BARRIERS
from routeapp.streets.access.vehicle import Vehicle
from routeapp.streets.tags import ACCESS_KEYS, Tags, value, without_names
from routeapp.words import Message


def node_access(tags: Tags, vehicle: Vehicle) -> Access:
    """Return the verdict on a node that has one of `NODE_KEYS`."""
    return _node_access(without_names(tags), vehicle)


@lru_cache(maxsize=1 << 12)
def _node_access(items: frozenset[tuple[str, str]], vehicle: Vehicle) -> Access:
    tags = dict(items)
    kinds = [kind.strip() for kind in value(tags, "barrier").split(";")]
    kinds = [kind for kind in kinds if kind not in ("", "no")]
    return strictest(
        size_access(tags, vehicle, side=""),
        obstacle_access(tags, NODE_OBSTACLES),
        *(_barrier_access(tags, kind, vehicle) for kind in kinds),
        FREE if kinds else _permission(tags, vehicle, Message("closed-to-trucks-at-node"), OPEN),
    )


def _barrier_access(tags: Tags, kind: str, vehicle: Vehicle) -> Access:
    """Return the verdict on one kind of barrier at a node.

    An access tag that admits the truck lets it through any kind, as through a gate.
    """
    refusal = _blocked_by(_barrier_name(kind, is_locked=False))
    no_hindrance = _is_no_hindrance(tags, kind)
    opens = kind in GATES or value(tags, "bollard") == "rising"
    blocks = Ruling("closed", reason=refusal)
    verdicts = [_permission(tags, vehicle, refusal, OPEN if no_hindrance or opens else blocks)]
    if value(tags, "locked") == "yes":
        verdicts.append(Access(_blocked_by(_barrier_name(kind, is_locked=True))))
    if kind == "height_restrictor" and not is_height_known(tags):
        verdicts.append(Access(_blocked_by(Message("height-restrictor-of-unknown-height"))))
    return strictest(*verdicts, Access(restricted=not no_hindrance))


def _blocked_by(barrier: Message) -> Message:
    return Message("barrier-blocks-road", barrier=barrier)


def _barrier_name(kind: str, is_locked: bool) -> Message:
    """Name a barrier by the value of its tag, of which the map may have any."""
    if kind == "yes":
        return Message("locked-barrier-of-no-kind" if is_locked else "barrier-of-no-kind")
    name = kind.replace("_", " ")
    if is_locked:
        return Message("locked-barrier-of-kind", kind=name)
    has_a_vowel = name[0] in "aeiou"
    return Message("barrier-of-kind-with-vowel" if has_a_vowel else "barrier-of-kind", kind=name)


def _is_no_hindrance(tags: Tags, kind: str) -> bool:
    if kind == "kerb":
        # At a crossing, the kerb is across the footway and not across the road.
        return value(tags, "kerb") in LOW_KERBS or value(tags, "highway") == "crossing"
    return kind in OPEN_BARRIERS or kind == "height_restrictor"


def _permission(tags: Tags, vehicle: Vehicle, refusal: Message, otherwise: Ruling) -> Access:
    """Return the verdict of a node's access tags, or `otherwise` if none of them rules."""
    return strictest(
        decide(permissions(tags, ACCESS_KEYS, vehicle, side="", refusal=refusal), otherwise),
        lighter_vehicle_access(tags, vehicle, side="", refusal=refusal),
    )
