"""What single tags rule for the truck, and the verdict that their rulings come to together."""

from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from routeapp.streets.access.table import Level
from routeapp.streets.access.timed_bans import NO_TRUCKS, Sign, TimedBan, TimedBans, Times
from routeapp.words import Message


class Access(NamedTuple):
    """The verdict on whether the truck may pass a way or a node."""

    closed: str = ""
    """A `Message` that says why the truck may not pass; empty if it may."""
    restricted: bool = False
    """For destination traffic only, or a node with a gate, or open only at some times."""
    timed_bans: TimedBans = ()
    """Empty unless the truck may pass only at some times."""


FREE = Access()


class Ruling(NamedTuple):
    """What one value of one tag means for the truck."""

    level: Level
    times: Times = ()
    """When it holds; empty for always."""
    sign: Sign = NO_TRUCKS
    """If it closes: what it forbids, for the driver."""
    reason: str = ""
    """If it closes: a `Message` that says why, for the planner."""


OPEN = Ruling("open")


def decide(rulings: Iterable[Ruling], otherwise: Ruling = OPEN) -> Access:
    """Return the verdict of rulings of which, at any time, the first that holds is obeyed."""
    timed: dict[Times, Ruling] = {}
    usual = otherwise
    for ruling in rulings:
        if not ruling.times:
            usual = ruling
            break
        timed.setdefault(ruling.times, ruling)

    exceptions: tuple[Times, ...] = ()
    bans: list[TimedBan] = []
    for ruling in timed.values():
        if ruling.level != "closed":
            exceptions = (ruling.times, *exceptions)
        else:
            bans.insert(0, TimedBan(ruling.sign, ruling.times, exceptions))
    if usual.level == "closed":
        if not exceptions:
            return Access(closed=usual.reason)
        bans.insert(0, TimedBan(usual.sign, times=(), exceptions=exceptions))
    for_access = any(ruling.level == "destination" for ruling in (usual, *timed.values()))
    return Access(restricted=for_access or bool(bans), timed_bans=tuple(bans))


def strictest(*verdicts: Access) -> Access:
    """Combine verdicts that must all be obeyed. The first that closes gives the reason."""
    for verdict in verdicts:
        if verdict.closed:
            return Access(closed=verdict.closed)
    distinct = dict.fromkeys(verdict.timed_bans for verdict in verdicts)
    return Access(
        restricted=any(verdict.restricted for verdict in verdicts),
        timed_bans=tuple(chain.from_iterable(distinct)),
    )


def with_tag(reason: Message, key: str, value: str) -> Message:
    """Add to a reason for closure the tag that it comes from."""
    return Message("closed-by-tag", reason=reason, tag=f"{key}={value}")
