"""How to cut a GPX track. Apart from the writer, so that a dialog can ask without loading that."""

from dataclasses import dataclass

from routeapp.errors import InputError


@dataclass(frozen=True)
class GpxOptions:
    legs: bool = False
    """Start a new track wherever the last would run over itself: navigators lose their place."""
    max_points: int | None = None
    """In one track. Garmin units take 10,000, and old ones 500."""

    def __post_init__(self) -> None:
        if self.max_points is not None and self.max_points < 2:
            raise InputError(f"The limit of points in a track is {self.max_points}; use 2 or more.")


WHOLE = GpxOptions()
