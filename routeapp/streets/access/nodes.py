"""The verdict on a node: a barrier, a ford, or a point with a limit or an access tag."""

from functools import lru_cache

from routeapp.streets.access.permission import NO_TRUCKS, lighter_vehicle_access, permissions
from routeapp.streets.access.physical import is_height_known, obstacle_access, size_access
from routeapp.streets.access.rulings import FREE, OPEN, Access, Ruling, decide, strictest
from routeapp.streets.access.table import GATES, LOW_KERBS, NODE_OBSTACLES, OPEN_BARRIERS
from routeapp.streets.access.vehicle import Vehicle
from routeapp.streets.network import Tags
from routeapp.streets.tags import ACCESS_KEYS, value, without_names


def node_access(tags: Tags, vehicle: Vehicle) -> Access:
    """The verdict on a node that has one of `NODE_KEYS`."""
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
        FREE if kinds else _permission(tags, vehicle, "closed to trucks at one point", OPEN),
    )


def _barrier_access(tags: Tags, kind: str, vehicle: Vehicle) -> Access:
    """An access tag that admits the truck lets it through any kind, as through a gate."""
    name = "barrier" if kind == "yes" else kind.replace("_", " ")
    refusal = f"{'an' if name[0] in 'aeiou' else 'a'} {name} blocks it"
    no_hindrance = _is_no_hindrance(tags, kind)
    opens = kind in GATES or value(tags, "bollard") == "rising"
    blocks = Ruling("closed", sign=NO_TRUCKS, reason=refusal)
    verdicts = [_permission(tags, vehicle, refusal, OPEN if no_hindrance or opens else blocks)]
    if value(tags, "locked") == "yes":
        verdicts.append(Access(f"a locked {name} blocks it"))
    if kind == "height_restrictor" and not is_height_known(tags):
        verdicts.append(Access("a height restrictor of unknown height blocks it"))
    return strictest(*verdicts, Access(restricted=not no_hindrance))


def _is_no_hindrance(tags: Tags, kind: str) -> bool:
    if kind == "kerb":
        # At a crossing, the kerb is across the footway and not across the road.
        return value(tags, "kerb") in LOW_KERBS or value(tags, "highway") == "crossing"
    return kind in OPEN_BARRIERS or kind == "height_restrictor"


def _permission(tags: Tags, vehicle: Vehicle, refusal: str, otherwise: Ruling) -> Access:
    return strictest(
        decide(permissions(tags, ACCESS_KEYS, vehicle, side="", refusal=refusal), otherwise),
        lighter_vehicle_access(tags, vehicle, side="", refusal=refusal),
    )
