"""Positions on the earth, and a flat map of them in metres."""

from dataclasses import dataclass
from typing import NamedTuple, overload

import numpy as np
import pyproj

from routeapp.arrays import Bools, Floats
from routeapp.errors import InputError
from routeapp.words import tr

WGS84 = pyproj.Geod(ellps="WGS84")


@dataclass(frozen=True, slots=True)
class LatLon:
    """A location in WGS 84 degrees."""

    lat: float
    lon: float

    def __post_init__(self) -> None:
        if not -90 <= self.lat <= 90:
            if abs(self.lat) <= 180:
                raise InputError(
                    tr(
                        "The latitude {lat:g} is not between -90 and 90; give the latitude first.",
                        lat=self.lat,
                    )
                )
            raise InputError(
                tr("The latitude {lat:g} is not between -90 and 90; use degrees.", lat=self.lat)
            )
        if not -180 <= self.lon <= 180:
            raise InputError(tr("The longitude {lon:g} is not between -180 and 180.", lon=self.lon))

    def __str__(self) -> str:
        """Write the location as options and files take it, which is the same in every language."""
        return f"{self.lat:.5f},{self.lon:.5f}"

    def distance_m(self, other: "LatLon") -> float:
        return float(WGS84.inv(self.lon, self.lat, other.lon, other.lat)[2])


class Plane:
    """A local projection: metres east and north of a centre, true enough to scale in a region."""

    def __init__(self, centre: LatLon) -> None:
        self.centre = centre
        self._proj = pyproj.Proj(proj="aeqd", lat_0=centre.lat, lon_0=centre.lon, R=6_371_009)

    @classmethod
    def around(cls, lat: Floats, lon: Floats) -> "Plane":
        """Return the plane whose centre is the mean of some locations."""
        # The mean of directions, not of degrees, is also right across 180 degrees.
        mean_lon = np.angle(np.exp(1j * np.radians(lon)).mean(), deg=True)
        return cls(LatLon(float(lat.mean()), float(mean_lon)))

    def xy(self, lat: Floats, lon: Floats) -> Floats:
        """Project locations, to a row of x and y for each."""
        return np.column_stack(self._proj(lon, lat))

    def xy_of(self, location: LatLon) -> Floats:
        return np.array(self._proj(location.lon, location.lat))

    def lat_lon(self, xy: Floats) -> tuple[Floats, Floats]:
        lon, lat = self._proj(xy[:, 0], xy[:, 1], inverse=True)
        return lat, lon


class BoundingBox(NamedTuple):
    """A box of latitude and longitude that may lie across 180 degrees."""

    south: float
    north: float
    middle_lon: float
    half_width_deg: float

    @classmethod
    def around(cls, lat: Floats, lon: Floats, margin_m: float) -> "BoundingBox":
        """Return the smallest box that holds some locations, widened by a margin."""
        middle = Plane.around(lat, lon).centre.lon
        east = (lon - middle + 180) % 360 - 180
        margin_deg = margin_m / 111_000
        stretch = 1 / max(np.cos(np.radians(np.abs(lat).max())), 0.01)
        return cls(
            float(lat.min() - margin_deg),
            float(lat.max() + margin_deg),
            float(middle + (east.min() + east.max()) / 2),
            float(np.ptp(east) / 2 + margin_deg * stretch),
        )

    @overload
    def holds(self, lat: float, lon: float) -> bool: ...

    @overload
    def holds(self, lat: Floats, lon: Floats) -> Bools: ...

    def holds(self, lat: float | Floats, lon: float | Floats) -> bool | Bools:
        east_deg = (lon - self.middle_lon + 180) % 360 - 180
        in_width = (-self.half_width_deg <= east_deg) & (east_deg <= self.half_width_deg)
        return (self.south <= lat) & (lat <= self.north) & in_width
