"""What the planner puts right about the map, as values."""

from collections.abc import Iterable
from dataclasses import dataclass

from routeapp.streets.drawn_roads import DrawnRoad
from routeapp.streets.geo import LatLon
from routeapp.words import fact_of


@dataclass(frozen=True, slots=True)
class TurningMark:
    """A place where the planner says that a truck can turn round, or cannot, despite the map."""

    location: LatLon
    can_turn: bool = True


@dataclass(frozen=True, slots=True)
class TurnEdit:
    """A turn that the planner bans, or allows in spite of the map's restrictions."""

    junction: LatLon
    """Where the turn is: two streets can meet more than once, and in mid-street too."""
    from_street: str
    from_forward: bool
    """Whether the truck arrives in that street's forward direction."""
    to_street: str
    to_forward: bool
    allowed: bool = False


@dataclass(frozen=True, slots=True)
class Mend:
    """A change that would lift an obstacle. Streets are given by id."""

    text: str
    """A verb and its object, fit for a button: a `Message`, or an earlier release's words."""
    opened: tuple[str, ...] = ()
    """Streets to let the truck into."""
    reopened: tuple[str, ...] = ()
    """Streets from which to take the planner's own closure."""
    two_way: tuple[str, ...] = ()
    turn_edit: TurnEdit | None = None
    turning_mark: TurningMark | None = None
    road: DrawnRoad | None = None


@dataclass(frozen=True, slots=True)
class Misfit:
    """An edit, site or locked round that did not carry over to a changed map as it was."""

    text: str
    """A `Message`, unless it is a sentence that an earlier release stored."""
    location: LatLon | None = None


def distinct_misfits(misfits: Iterable[Misfit]) -> tuple[Misfit, ...]:
    """Return the misfits in their order, without those that repeat an earlier one."""
    return tuple({(fact_of(misfit.text), misfit.location): misfit for misfit in misfits}.values())
