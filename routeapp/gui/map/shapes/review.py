"""A review as arrays to draw. Built once for each, on a worker."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, starts_of
from routeapp.gui.map.mercator import Box
from routeapp.gui.map.shapes.lines import Lines
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.review.drive import Drive
from routeapp.route.route import Route
from routeapp.route.track import Track, track_of
from routeapp.streets.geo import LatLon
from routeapp.streets.network import StreetNetwork

if TYPE_CHECKING:
    from routeapp.review.reviewing import Review
    from routeapp.review.work import Work


@dataclass(frozen=True, eq=False)
class DrivenShapes:
    """Drives one after another, with a line for each move. Nothing is drawn across a gap."""

    drives: tuple[Drive, ...]
    drive_start_m: Floats
    """The distance driven before each drive, and after the last."""
    lines: Lines
    distance_m: Floats
    """The distance driven at each point of `lines`."""
    segment_starts: Ints
    """Segment s has the points from `segment_starts[s]` up to `segment_starts[s + 1]`."""

    @classmethod
    def of(
        cls, drives: Sequence[Drive], network: StreetNetwork, streets: StreetShapes
    ) -> "DrivenShapes":
        tracks = []
        for drive in drives:
            starts = [*np.flatnonzero(drive.begins_a_segment).tolist(), len(drive.segment)]
            for first, end in pairwise(starts):
                moves = drive.moves.take(np.arange(first, end))
                tracks.append(track_of(network, moves.each()[0].start, moves))
        before_m = np.cumsum([0.0, *(track.distance_m[-1] for track in tracks)])
        distances_m = [
            track.distance_m + start_m for track, start_m in zip(tracks, before_m, strict=False)
        ]
        return cls(
            drives=tuple(drives),
            drive_start_m=np.cumsum([0.0, *(drive.length_m for drive in drives)]),
            lines=lines_of(tracks, streets),
            distance_m=np.concatenate(distances_m),
            segment_starts=starts_of(np.array([len(track.lat) for track in tracks])),
        )

    @property
    def length_m(self) -> float:
        return float(self.drive_start_m[-1])

    def along(self, distance_m: float) -> float:
        """Convert a distance driven to a distance along `lines`."""
        return float(np.interp(distance_m, self.distance_m, self.lines.along))

    def point_at(self, distance_m: float) -> Floats:
        point: Floats = self.lines.at(np.array([self.along(distance_m)]))[0]
        return point

    def stretch(self, start_m: float, end_m: float) -> Floats:
        """Return the points between two distances driven, from the last gap on."""
        last = int(np.searchsorted(self.distance_m, end_m, side="right"))
        resumed = self.segment_starts[np.searchsorted(self.segment_starts, last) - 1]
        start_m = max(start_m, float(self.distance_m[resumed]))
        first = int(np.searchsorted(self.distance_m, start_m, side="right"))
        return np.vstack([self.point_at(start_m), self.lines.xy[first:last], self.point_at(end_m)])

    def whereabouts(self, distance_m: float) -> tuple[Drive, float]:
        """Return the drive in which a distance is reached, and the time at which it is."""
        number = int(np.searchsorted(self.drive_start_m[1:-1], distance_m, side="right"))
        own_m = np.array([distance_m - self.drive_start_m[number]])
        return self.drives[number], float(self.drives[number].time_s(own_m)[0])


def lines_of(tracks: Sequence[Track], streets: StreetShapes) -> Lines:
    """Return a line for each step of each track."""
    xy = np.vstack([streets.to_world(track.lat, track.lon) for track in tracks])
    before = starts_of(np.array([len(track.lat) for track in tracks]))
    starts = [track.step_starts + offset for track, offset in zip(tracks, before, strict=False)]
    first = np.concatenate([points[:-1] for points in starts])
    return Lines.of(xy, first, np.concatenate([points[1:] for points in starts]))


class WorkShapes(NamedTuple):
    streets: Bools
    points: Floats

    @property
    def has_any(self) -> bool:
        return bool(self.streets.any() or len(self.points))


@dataclass(frozen=True, eq=False)
class ReviewShapes:
    driven: DrivenShapes
    planned: Lines | None
    served: WorkShapes
    missed: WorkShapes
    unknown: WorkShapes
    twice: WorkShapes
    gaps: Floats
    """Two points for each: where it starts and where it ends."""
    breaches: Floats

    @classmethod
    def of(
        cls, review: "Review", streets: StreetShapes, planned: Sequence[Route]
    ) -> "ReviewShapes":
        """Build the shapes of a review. `planned` are the rounds to draw under the drives."""
        points = review.project.points

        def shapes_of(work: "Work") -> WorkShapes:
            rows = sorted(work.points)
            xy = streets.to_world(points.lat[rows], points.lon[rows])
            return WorkShapes(streets.mask(work.streets), xy)

        drives = [drive for day in review.days for drive in day.passes.drives]
        tracks = [route.track for route in planned if route.steps]
        ends = [end for gap in review.gaps for end in (gap.start, gap.end)]
        return cls(
            driven=DrivenShapes.of(drives, review.project.network, streets),
            planned=lines_of(tracks, streets) if tracks else None,
            served=shapes_of(review.served),
            missed=shapes_of(review.missed),
            unknown=shapes_of(review.unknown),
            twice=shapes_of(review.twice),
            gaps=_in_the_world(ends, streets).reshape(-1, 2, 2),
            breaches=_in_the_world([breach.location for breach in review.breaches], streets),
        )

    @property
    def box(self) -> Box:
        return Box.around(self.driven.lines.xy)


def _in_the_world(locations: Collection[LatLon], streets: StreetShapes) -> Floats:
    lat, lon = np.array([at.lat for at in locations]), np.array([at.lon for at in locations])
    return streets.to_world(lat, lon)
