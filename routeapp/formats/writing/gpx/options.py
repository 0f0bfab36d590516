"""The options for a GPX file. A dialog can import them without loading the writer."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias, get_args

from routeapp.errors import InputError
from routeapp.words import Listing, tr

Navigator: TypeAlias = Literal["osmand", "garmin", "old-garmin"]


class GarminLimits(NamedTuple):
    """What a Garmin unit holds."""

    tracks: int
    points: int
    """In one track."""
    waypoints: int


GARMINS: dict[Navigator, GarminLimits] = {
    "garmin": GarminLimits(tracks=100, points=10_000, waypoints=1000),
    "old-garmin": GarminLimits(tracks=20, points=500, waypoints=500),
}
"""An eTrex 10 and an eTrex Legend Cx, according to gpsrchive.com and aukadia.net."""


@dataclass(frozen=True)
class GpxOptions:
    legs: bool = False
    """Start a new track wherever the last would run over itself: navigators lose their place."""
    max_points: int | None = None
    """In one track. With a Garmin as the `navigator`, it replaces that one's limit."""
    navigator: Navigator | None = None
    """None for plain GPX."""

    def __post_init__(self) -> None:
        if self.max_points is not None and self.max_points < 2:
            raise InputError(
                tr(
                    "The limit of points in a track is {limit}; use 2 or more.",
                    limit=self.max_points,
                )
            )
        if self.navigator not in (None, *get_args(Navigator)):
            raise InputError(
                tr(
                    "The navigator is '{navigator}'; use one of {known}.",
                    navigator=self.navigator,
                    known=Listing(get_args(Navigator)),
                )
            )
        if self.navigator and self.legs:
            raise InputError(
                tr("GPX for a named navigator is cut as that one needs. Leave out legs.")
            )
        if self.navigator == "osmand" and self.max_points:
            raise InputError(tr("OsmAnd takes a round whole. Leave out the limit of points."))

    @property
    def max_waypoints(self) -> int | None:
        """Return the limit of waypoints in plain GPX of a route with points.

        A device that limits a track's points limits these too.
        """
        return self.max_points and min(self.max_points, GARMINS["garmin"].waypoints)


WHOLE = GpxOptions()
