"""The project's points, and a route's lifts of them, as arrays to draw and pick."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.gui.map.mercator import Box, to_world
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.project.points import Points
from routeapp.route.route import Route

AT_THE_KERB = -1


def have_same_rows(points: Points, other: Points) -> bool:
    """Tell whether one list came from the other by moves and edits, which keep every index."""
    return points.source_row is other.source_row


@dataclass(frozen=True, eq=False)
class PointShapes:
    """A list of points in world units.

    Its arrays are made on first use, by the worker that paints.
    """

    points: Points
    near_x: float

    @cached_property
    def xy(self) -> Floats:
        """Project the points. One with no location is NaN, and so in no view."""
        return to_world(self.points.lat, self.points.lon, self.near_x)

    @cached_property
    def doubtful(self) -> Bools:
        return np.asarray(self.points.doubtful != "")

    @cached_property
    def unusable(self) -> Bools:
        return ~self.points.usable

    def box_of(self, indices: Ints) -> Box | None:
        """Return the box around some points, or None if none of them has a location."""
        xy = self.xy[indices]
        xy = xy[~np.isnan(xy[:, 0])]
        return Box.around(xy) if len(xy) else None

    def core(self) -> Box | None:
        """Return the box in which nearly all points lie.

        A list often has a few that are far out.
        """
        xy = self.xy[~np.isnan(self.xy[:, 0])]
        if not len(xy):
            return None
        low = np.percentile(xy, 1, axis=0, method="lower")
        high = np.percentile(xy, 99, axis=0, method="higher")
        return Box.around(np.array([low, high]))

    def index_at(self, place: Floats, reach: float) -> int | None:
        """Return the index of the nearest point, if one is within `reach`."""
        near = np.flatnonzero(np.abs(self.xy[:, 0] - place[0]) <= reach)
        distances = np.hypot(*(self.xy[near] - place).T)
        return int(near[np.argmin(distances)]) if (distances <= reach).any() else None


@dataclass(frozen=True, eq=False)
class LiftShapes:
    """One entry for each of a route's `lifts`."""

    point: Ints
    truck_xy: Floats
    """Where the truck is."""
    walk_m: Floats
    stop: Ints
    """The index in the route's stops, or `AT_THE_KERB`."""

    @classmethod
    def of(cls, route: Route, streets: StreetShapes) -> "LiftShapes":
        lifts = route.lifts
        on_steps = [step.street for step in route.steps for _ in step.lifts]
        on_stops = [stop.position.street for stop in route.stops for _ in stop.lifts]
        stops = [index for index, stop in enumerate(route.stops) for _ in stop.lifts]
        lat, lon = route.project.network.lat_lon_at(
            np.array(on_steps + on_stops, dtype=np.int64),
            np.array([lift.offset_m for lift in lifts], dtype=float),
        )
        return cls(
            point=np.array([lift.point for lift in lifts], dtype=np.int64),
            truck_xy=streets.to_world(lat, lon),
            walk_m=np.array([lift.walk_m for lift in lifts], dtype=float),
            stop=np.array([AT_THE_KERB] * len(on_steps) + stops, dtype=np.int64),
        )

    def subset(self, chosen: Bools) -> "LiftShapes":
        return LiftShapes(
            **{field.name: getattr(self, field.name)[chosen] for field in fields(self)}
        )
