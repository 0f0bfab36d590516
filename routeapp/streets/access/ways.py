"""The verdict on one direction of a way."""

from collections.abc import Iterator
from functools import lru_cache

from routeapp.streets.access.conditions import Clause, clauses
from routeapp.streets.access.permission import lighter_vehicle_access, permissions
from routeapp.streets.access.physical import obstacle_access, size_access
from routeapp.streets.access.rulings import OPEN, Access, Ruling, decide, strictest, with_tag
from routeapp.streets.access.table import OBSTACLES
from routeapp.streets.access.timed_bans import ONE_WAY_AGAINST
from routeapp.streets.access.vehicle import Vehicle
from routeapp.streets.tags import (
    ACCESS_KEYS,
    ONEWAY_KEYS,
    Tags,
    direction,
    oneway_value,
    value,
    without_names,
)
from routeapp.words import Message


def way_access(tags: Tags, vehicle: Vehicle, as_drawn: bool) -> Access:
    """Return the verdict on one direction of a way, permanent one-ways aside."""
    return _way_access(without_names(tags), vehicle, as_drawn)


# A city has only a few thousand distinct sets of tags, and every edit asks about all of them.
@lru_cache(maxsize=1 << 14)
def _way_access(items: frozenset[tuple[str, str]], vehicle: Vehicle, as_drawn: bool) -> Access:
    tags = dict(items)
    side = "forward" if as_drawn else "backward"
    return strictest(
        _permission(tags, vehicle, side),
        lighter_vehicle_access(tags, vehicle, side, Message("closed-to-trucks")),
        _changing_direction(tags, vehicle, as_drawn),
        size_access(tags, vehicle, side),
        obstacle_access(tags, OBSTACLES),
        Access(_class_ban(tags, vehicle)),
    )


def _permission(tags: Tags, vehicle: Vehicle, side: str) -> Access:
    """Return the verdict of a way's access tags."""

    def said(*keys: str) -> list[Ruling]:
        return list(permissions(tags, keys, vehicle, side, Message("closed-to-trucks")))

    if value(tags, "highway") == "pedestrian":
        # Here `access` speaks of people on foot, unless it gives hours for deliveries.
        deliveries = [
            ruling for ruling in said("access") if ruling.times and ruling.level == "destination"
        ]
        on_foot = Ruling("closed", reason=Message("closed-pedestrian-street"))
        verdict = decide([*said(*ACCESS_KEYS[:-1]), *deliveries], otherwise=on_foot)
        return verdict._replace(restricted=True)
    if _is_for_car_pools(tags):
        reason = with_tag(Message("closed-car-pool-road"), "hov", "designated")
        return decide(said("hgv"), otherwise=Ruling("closed", reason=reason))
    return decide(said(*ACCESS_KEYS))


def _is_for_car_pools(tags: Tags) -> bool:
    """Tell whether all of a road is kept for car pools.

    `hov=designated` is also put on roads of which only one lane is.
    """
    if value(tags, "hov") != "designated":
        return False
    lanes = (value(tags, "hov:lanes") or "designated").split("|")
    return all(lane == "designated" for lane in lanes)


def _changing_direction(tags: Tags, vehicle: Vehicle, as_drawn: bool) -> Access:
    """Return the verdict of one-ways that depend on the time or on the vehicle."""
    against = -1 if as_drawn else 1
    if oneway_value(tags) == "reversible":
        usual = Ruling("closed", sign=ONE_WAY_AGAINST, reason=Message("closed-reversible-road"))
    elif direction(tags) == against:
        # With no reason it closes nothing here: the street itself knows that it is one-way.
        usual = Ruling("closed", sign=ONE_WAY_AGAINST)
    else:
        usual = OPEN
    for_trucks = Message("closed-one-way-for-trucks")
    rulings = [
        Ruling("closed", clause.times, sign=ONE_WAY_AGAINST, reason=for_trucks)
        if direction({"oneway": clause.value}) == against
        else Ruling("open", clause.times)
        for clause in _oneway_clauses(tags, vehicle)
    ]
    # Hours that only repeat what is usual would lengthen the words and tell the driver nothing.
    changes = [ruling for ruling in rulings if ruling.level != usual.level or not ruling.times]
    return decide(changes, otherwise=usual)


def _oneway_clauses(tags: Tags, vehicle: Vehicle) -> Iterator[Clause]:
    """Yield the conditional one-ways, from the most specific key on.

    The first key that has a plain value overrules the rest, and so ends them.
    """
    for key in ONEWAY_KEYS:
        yield from clauses(tags, key, vehicle)
        if key in tags:
            return


def _class_ban(tags: Tags, vehicle: Vehicle) -> str:
    """Return a message that says why roads of this class are closed, or '' if they are not."""
    match value(tags, "highway"):
        case "service" if value(tags, "service") == "alley":
            return "" if vehicle.alleys else Message("closed-alley")
        case "service" if value(tags, "service") == "emergency_access":
            return Message("closed-emergency-access")
        case "service" if value(tags, "service") == "driveway":
            return Message("closed-driveway")
        case "service":
            return "" if vehicle.service_roads else Message("closed-service-road")
        case "track":
            return Message("closed-track")
        case "busway":
            return Message("closed-busway")
    return ""
