"""What the planner has put right about the map's turns."""

from dataclasses import dataclass

from routeapp.streets.geo import LatLon


@dataclass(frozen=True, slots=True)
class TurningMark:
    """The planner knows better than the map whether a truck can turn round at a place."""

    location: LatLon
    can_turn: bool = True
