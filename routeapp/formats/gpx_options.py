"""How to cut a GPX track. Apart from the writer, so that a dialog can ask without loading that."""

from dataclasses import dataclass

from routeapp.errors import InputError

_NAVIGATOR_WAYPOINTS = 1000
"""What an eTrex 10 holds."""


@dataclass(frozen=True)
class GpxOptions:
    legs: bool = False
    """Start a new track wherever the last would run over itself: navigators lose their place."""
    max_points: int | None = None
    """In one track. Garmin units take 10,000, and old ones 500."""

    def __post_init__(self) -> None:
        if self.max_points is not None and self.max_points < 2:
            raise InputError(f"The limit of points in a track is {self.max_points}; use 2 or more.")

    @property
    def max_waypoints(self) -> int | None:
        """For a route with points. A navigator that limits its tracks limits these too."""
        return self.max_points and min(self.max_points, _NAVIGATOR_WAYPOINTS)


WHOLE = GpxOptions()
