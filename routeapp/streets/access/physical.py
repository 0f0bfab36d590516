"""What stops a truck whoever may pass: limits on its weight and size, and the state of the road."""

from collections.abc import Iterable, Iterator

from routeapp.streets.access.conditions import Clause, clauses
from routeapp.streets.access.rulings import FREE, Access, Ruling, decide, strictest, with_tag
from routeapp.streets.access.table import HEIGHT, LIMITS, NO_LIMIT, PURPOSES, ClosingTag, SizeLimit
from routeapp.streets.access.timed_bans import Sign
from routeapp.streets.access.vehicle import Vehicle
from routeapp.streets.tags import Tags, value
from routeapp.words import Message


def obstacle_access(tags: Tags, obstacles: Iterable[ClosingTag]) -> Access:
    """Return a closure for the first of the obstacles that the tags have, or else `FREE`."""
    for obstacle in obstacles:
        if (said := value(tags, obstacle.key)) in obstacle.values:
            return Access(with_tag(Message(obstacle.code), obstacle.key, said))
    return FREE


def size_access(tags: Tags, vehicle: Vehicle, side: str) -> Access:
    """Hold the truck against every limit. `side` is forward, backward, or empty for a node."""
    stems = {key.partition(":")[0] for key in tags}
    verdicts = []
    for limit in LIMITS:
        for key in limit.keys:
            if key.partition(":")[0] in stems:
                rulings = list(_rulings(_said(tags, key, vehicle, side), limit, vehicle))
                # An exemption from a limit is nothing to a truck that is within it.
                if any(ruling.level == "closed" for ruling in rulings):
                    verdicts.append(decide(rulings))
    heights = (value(tags, key) for key in _spellings("maxheight", side))
    if "below_default" in heights and not is_height_known(tags):
        reason = with_tag(Message("closed-low-headroom"), "maxheight", "below_default")
        verdicts.append(Access(reason))
    return strictest(*verdicts)


def is_height_known(tags: Tags) -> bool:
    """Tell whether the map gives the headroom, or says that it is enough for all."""
    said = [value(tags, key) for key in (*HEIGHT.keys, "maxheight:hgv")]
    return any(text in NO_LIMIT or HEIGHT.parse(text) for text in said)


def _spellings(key: str, side: str) -> tuple[str, ...]:
    """Return the forms of a limit's key that bind a truck, the most specific first."""
    if not side:
        return f"{key}:hgv", key
    return f"{key}:hgv:{side}", f"{key}:hgv", f"{key}:{side}", key


def _said(tags: Tags, key: str, vehicle: Vehicle, side: str) -> Iterator[Clause]:
    """Yield the values that the tags give a limit, the one that wins first.

    Exceptions come first: `maxweight:conditional` is written beside `maxweight:hgv` too.
    """
    for purpose in sorted(PURPOSES):
        if f"{key}:{purpose}" in tags:
            yield Clause(value(tags, f"{key}:{purpose}"), for_deliveries=True)
    for name in _spellings(key, side):
        yield from clauses(tags, name, vehicle)
    for name in _spellings(key, side):
        if name in tags:
            yield Clause(value(tags, name))


def _rulings(said: Iterable[Clause], limit: SizeLimit, vehicle: Vehicle) -> Iterator[Ruling]:
    """Yield what each value of a limit means for the truck, unless it cannot be read."""
    size = getattr(vehicle, limit.size)
    for clause in said:
        most = limit.parse(clause.value)
        if most is not None and size > most:
            sign = Sign(limit.sign_code, float(f"{most:.3g}"))  # 10 feet show as 3.05 m.
            yield Ruling("closed", clause.times, sign=sign, reason=_over_limit(sign, limit, size))
        elif most is not None or clause.value in NO_LIMIT:
            yield Ruling("destination" if clause.for_deliveries else "open", clause.times)


def _over_limit(sign: Sign, limit: SizeLimit, size: float) -> Message:
    """Say that the truck, which has this size, is over the limit on a sign."""
    match limit.unit:
        case "t":
            return Message("truck-over-limit-in-tonnes", sign=sign.message, size=size)
        case "m":
            return Message("truck-over-limit-in-metres", sign=sign.message, size=size)
        case "axles":
            return Message("truck-over-limit-in-axles", sign=sign.message, count=size)
