"""Who may pass: `hgv`, `motor_vehicle`, `access` and their like."""

from collections.abc import Iterable, Iterator

from routeapp.streets.access.conditions import Clause, clauses
from routeapp.streets.access.rulings import Access, Ruling, decide, strictest, with_tag
from routeapp.streets.access.table import ACCESS_VALUES, Level
from routeapp.streets.access.vehicle import Vehicle
from routeapp.streets.tags import LIGHTER_VEHICLE_KEYS, Tags, value
from routeapp.words import Message


def permissions(
    tags: Tags, keys: Iterable[str], vehicle: Vehicle, side: str, refusal: Message
) -> Iterator[Ruling]:
    """Yield the rulings of some access keys, the most specific first.

    `side` is forward, backward, or empty for a node. `refusal` opens the reason of a closure, and
    the tag follows it.
    """
    for key in keys:
        for name in (f"{key}:{side}", key) if side else (key,):
            said = list(clauses(tags, name, vehicle))
            if name in tags:
                said.append(Clause(value(tags, name)))
            for clause in said:
                if level := _level(clause):
                    yield Ruling(level, clause.times, reason=with_tag(refusal, name, clause.value))


def lighter_vehicle_access(tags: Tags, vehicle: Vehicle, side: str, refusal: Message) -> Access:
    """Apply any ban on cars or vans, which holds for a truck too unless `hgv` lifts it."""
    verdicts = [
        decide(permissions(tags, ("hgv", key), vehicle, side, refusal))
        for key in LIGHTER_VEHICLE_KEYS
        if any(name.startswith(key) for name in tags)
    ]
    return strictest(*verdicts)


def _level(clause: Clause) -> Level | None:
    """Return how open a clause leaves a road, or None if that is for a more general key."""
    if clause.for_deliveries:
        return None if clause.value == "no" else "destination"
    words = {word.strip() for word in clause.value.split(";")}
    return next((level for level, known in ACCESS_VALUES.items() if words & known), None)
