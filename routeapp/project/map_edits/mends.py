"""What the planner puts right about the map, as values."""

from dataclasses import dataclass

from routeapp.streets.drawn_roads import DrawnRoad
from routeapp.streets.geo import LatLon


@dataclass(frozen=True, slots=True)
class TurningMark:
    """The planner knows better than the map whether a truck can turn round at a place."""

    location: LatLon
    can_turn: bool = True


@dataclass(frozen=True, slots=True)
class TurnEdit:
    """A turn that the planner bans, or allows in spite of the map's restrictions."""

    junction: LatLon
    """Two streets can meet more than once, and a minor road meets a street in its middle."""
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
    """A verb and its object, fit for a button."""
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
    """Something of the planner's that did not carry over to a newer map as it was."""

    text: str
    location: LatLon | None = None
