"""What single tags say of the truck, and the verdict that they come to together."""

from collections.abc import Iterable
from typing import NamedTuple

from routeapp.streets.access.table import Level


class Access(NamedTuple):
    closed: str = ""
    """Why the truck may not pass; empty if it may."""
    restricted: bool = False
    """For destination traffic only, or a node with a gate, or open only at some times."""
    hours: str = ""
    """For the driver, if the truck may pass only at some times: "no trucks 07:00-19:00"."""


FREE = Access()


class Ruling(NamedTuple):
    """What one value of one tag means for the truck."""

    level: Level
    hours: str = ""
    """When it holds; empty for always."""
    sign: str = ""
    """If it closes: the rule as a driver would read it, such as "weight limit 7.5 t"."""
    reason: str = ""
    """If it closes: the cause, for the planner."""


OPEN = Ruling("open")


def decide(rulings: Iterable[Ruling], otherwise: Ruling = OPEN) -> Access:
    """The verdict when, at any time, the first of the rulings that holds then is obeyed."""
    timed: dict[str, Ruling] = {}
    usual = otherwise
    for ruling in rulings:
        if not ruling.hours:
            usual = ruling
            break
        timed.setdefault(ruling.hours, ruling)

    exceptions: list[str] = []
    bans: list[str] = []
    for ruling in timed.values():
        if ruling.level != "closed":
            exceptions.insert(0, ruling.hours)
        else:
            bans.insert(0, _but_for(f"{ruling.sign} {ruling.hours}", exceptions))
    if usual.level == "closed":
        if not exceptions:
            return Access(closed=usual.reason)
        bans.insert(0, _but_for(usual.sign, exceptions))
    for_access = any(ruling.level == "destination" for ruling in (usual, *timed.values()))
    return Access(restricted=for_access or bool(bans), hours="; ".join(bans))


def _but_for(ban: str, exceptions: list[str]) -> str:
    return f"{ban} except {' and '.join(exceptions)}" if exceptions else ban


def strictest(*verdicts: Access) -> Access:
    """The verdict of rules that must all be obeyed. The first that closes gives the reason."""
    for verdict in verdicts:
        if verdict.closed:
            return Access(closed=verdict.closed)
    return Access(
        restricted=any(verdict.restricted for verdict in verdicts),
        hours="; ".join(dict.fromkeys(verdict.hours for verdict in verdicts if verdict.hours)),
    )
