"""The street network: what a map says, before any truck or planner has a say."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from routeapp.arrays import Floats, Ints, starts_of
from routeapp.streets.geo import LatLon, Plane
from routeapp.streets.origins import Origin
from routeapp.streets.positions import Moves, Position, as_arrays
from routeapp.streets.table import Streets
from routeapp.streets.tags import NodeFeature, Tags
from routeapp.streets.turn_restrictions import TurnRestriction
from routeapp.words import tr, translatable

HEADING_OVER_M = 12.0
"""Headings are taken over about a truck's length, so that a kink at the junction is no turn."""


@dataclass(frozen=True, slots=True, eq=False)
class Profile:
    """Heights along one street, from its start to its end, straight between the samples."""

    offsets_m: Floats
    heights_m: Floats
    """NaN where the height is not known; such a stretch counts as flat."""

    def at(self, offsets_m: Floats) -> Floats:
        return np.interp(offsets_m, self.offsets_m, self.heights_m)


@dataclass(frozen=True, eq=False)
class Heights:
    """All streets' profiles. Street s has the samples from `starts[s]` up to `starts[s + 1]`."""

    starts: Ints
    offsets_m: Floats
    heights_m: Floats
    source: str
    """File names, or the service with its attribution."""

    @classmethod
    def of(cls, profiles: Sequence[Profile | None], source: str) -> "Heights":
        """Gather one profile for each street, which is None where no height is known."""
        empty = Profile(np.zeros(0), np.zeros(0))
        listed = [profile or empty for profile in profiles]
        return cls(
            starts=starts_of(np.array([len(profile.offsets_m) for profile in listed])),
            offsets_m=np.concatenate([profile.offsets_m for profile in listed]),
            heights_m=np.concatenate([profile.heights_m for profile in listed]),
            source=source,
        )

    def profile(self, street: int) -> Profile | None:
        first, end = self.starts[street : street + 2]
        if first == end:
            return None
        return Profile(self.offsets_m[first:end], self.heights_m[first:end])

    @property
    def profiles(self) -> tuple[Profile | None, ...]:
        return tuple(map(self.profile, range(len(self.starts) - 1)))


@dataclass(frozen=True, eq=False)
class StreetNetwork:
    """Streets over shared node arrays. A node is known everywhere by its index in them."""

    name: str
    node_ids: Ints
    lat: Floats
    lon: Floats
    streets: Streets
    barriers: Mapping[int, Tags] = field(default_factory=dict)
    """The tags of each node that may stop a truck."""
    restrictions: tuple[TurnRestriction, ...] = ()
    malformed_restrictions: int = 0
    """Relations that were skipped because they are incomplete or their ways do not join."""
    heights: Heights | None = None
    credit: str = translatable("© OpenStreetMap contributors")
    """Kept and stored in English. Pass it to `tr` where it is shown."""
    warnings: tuple[str, ...] = ()
    """What the planner should know about how the map was read, as messages."""
    features: Mapping[int, NodeFeature] = field(default_factory=dict)
    """The nodes of which something is known that bears on turning round."""
    origin: Origin | None = None
    """Where the map came from, if that is known."""

    @property
    def credits(self) -> str:
        """Name the sources of the map and of its heights, as every output must."""
        if self.heights is None:
            return tr("Map: {credit}", credit=tr(self.credit))
        return tr(
            "Map: {credit}. Heights: {source}", credit=tr(self.credit), source=self.heights.source
        )

    @property
    def index_of(self) -> Mapping[str, int]:
        """Return the table from a street's id to its index in `streets`."""
        return self.streets.index_of

    @cached_property
    def plane(self) -> Plane:
        return Plane.around(self.lat, self.lon)

    @cached_property
    def xy(self) -> Floats:
        """Return every node's x and y on `plane`."""
        return self.plane.xy(self.lat, self.lon)

    def location(self, node: int) -> LatLon:
        return LatLon(float(self.lat[node]), float(self.lon[node]))

    def locate(self, position: Position) -> LatLon:
        lat, lon = self.lat_lon_at(*as_arrays([position]))
        return LatLon(float(lat[0]), float(lon[0]))

    def lat_lon_at(self, street: Ints, offset_m: Floats) -> tuple[Floats, Floats]:
        """Return the latitudes and longitudes of positions. One at a node gets exactly its own."""
        before, after, share = self.streets.shapes.between_nodes(street, offset_m)
        base = np.where(share == 1, after, before)
        share = np.where(share == 1, 0, share)
        east_deg = (self.lon[after] - self.lon[before] + 180) % 360 - 180
        lon = self.lon[base] + share * east_deg
        lon = np.where(np.abs(lon) > 180, lon - 360 * np.sign(lon), lon)
        return self.lat[base] + share * (self.lat[after] - self.lat[before]), lon

    def names_at(self, street: Ints, offset_m: Floats) -> list[str]:
        """Return the name on the sign at each position, or ''. It may change along a street."""
        links, names = self.streets.links, self.streets.names
        holding = links.holding(street, offset_m).tolist()
        return [
            links.tags(link).get("name") or names[index]
            for link, index in zip(holding, street.tolist(), strict=True)
        ]

    def xy_at(self, street: Ints, offset_m: Floats) -> Floats:
        """Return each position's x and y on `plane`."""
        before, after, share = self.streets.shapes.between_nodes(street, offset_m)
        return self.xy[before] + share[:, None] * (self.xy[after] - self.xy[before])

    def headings_deg(self, moves: Moves) -> Floats:
        """Return the heading with which each move sets out, anticlockwise from east."""
        reach_m = np.clip((moves.to_m - moves.from_m) / 2, -HEADING_OVER_M, HEADING_OVER_M)
        ahead = self.xy_at(moves.street, moves.from_m + reach_m)
        east_m, north_m = (ahead - self.xy_at(moves.street, moves.from_m)).T
        heading_deg: Floats = np.degrees(np.arctan2(north_m, east_m))
        return heading_deg

    def profile(self, street: int) -> Profile | None:
        return self.heights.profile(street) if self.heights else None

    def heights_at(self, street: Ints, offset_m: Floats) -> Floats:
        """Return the height at each position; NaN where it is not known."""
        if self.heights is None or not len(self.heights.offsets_m):
            return np.full(len(street), np.nan)
        starts, samples_m = self.heights.starts, self.sample_global_offsets_m
        first, last = starts[street], starts[street + 1] - 1
        wanted_m = self.streets.shapes.global_offset_m(street, offset_m)
        # Rounding must not carry a street's end over to the first sample of the next.
        wanted_m = np.minimum(wanted_m, samples_m[last])
        found_m = np.interp(wanted_m, samples_m, self.heights.heights_m)
        return np.where(first <= last, found_m, np.nan)

    @cached_property
    def sample_global_offsets_m(self) -> Floats:
        """Return the global offsets of the height samples, which is where a grade may change."""
        if self.heights is None:
            return np.zeros(0)
        street = np.repeat(np.arange(len(self.streets)), np.diff(self.heights.starts))
        return self.streets.shapes.global_offset_m(street, self.heights.offsets_m)
