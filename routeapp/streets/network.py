"""The street network: what a map says, before any truck or planner has a say."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.streets.geo import LatLon, Plane

Tags: TypeAlias = Mapping[str, str]


@dataclass(frozen=True, slots=True, eq=False)
class Way:
    """An OSM way, with the tags that bear on driving."""

    id: int
    tags: Tags


@dataclass(frozen=True, slots=True, eq=False)
class Link:
    """A part of a street that lies in one way and has no side road or barrier inside it."""

    way: Way
    first: int
    """Where the link starts, as a place in the street's `nodes`."""
    last: int
    aligned: bool
    """Whether the way is drawn in the street's forward direction."""


@dataclass(frozen=True, slots=True, eq=False)
class Street:
    """The stretch between two junctions. Forward is the order of `nodes`."""

    id: str
    """Made of OSM ids, so it is the same whenever the same map is read."""
    name: str
    """Empty if the map gives none."""
    road_class: str
    """The `highway` tag of most of its length."""
    one_way: bool
    """A one-way street is always driven forward."""
    minor: bool
    """An alley, service, private or pedestrian road. It does not end the street that it joins."""
    has_waste: bool
    """False for motorways, slip roads and tunnels, which are only driven through."""
    nodes: Ints
    """Its shape, as places in the network's node arrays."""
    offsets_m: Floats
    """Distance from the street's start to each of its nodes."""
    links: tuple[Link, ...]

    @property
    def length_m(self) -> float:
        return float(self.offsets_m[-1])

    @property
    def start(self) -> int:
        return int(self.nodes[0])

    @property
    def end(self) -> int:
        return int(self.nodes[-1])

    @property
    def label(self) -> str:
        """The name, or words for a street that has none."""
        return self.name or "unnamed road"


class Move(NamedTuple):
    """Driving along a street from one place in its `nodes` to another."""

    street: int
    enter: int
    leave: int

    @property
    def forward(self) -> bool:
        return self.leave > self.enter


@dataclass(frozen=True, slots=True)
class TurnRestriction:
    """An OSM restriction that binds trucks. Each of its moves is one link."""

    id: int
    only: bool
    """If set, a truck that makes the first move must follow the approach and take an exit.
    If not, a truck that has made the whole approach may take none of the exits."""
    approach: tuple[Move, ...]
    exits: tuple[Move, ...]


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
    profiles: tuple[Profile | None, ...]
    """One for each street; None where no height is known."""
    source: str
    """File names, or the service with its attribution."""


@dataclass(frozen=True, eq=False)
class StreetNetwork:
    """Streets over shared node arrays. A node is known everywhere by its place in them."""

    name: str
    node_ids: Ints
    lat: Floats
    lon: Floats
    streets: tuple[Street, ...]
    barriers: Mapping[int, Tags] = field(default_factory=dict)
    """The tags of each node that may stop a truck."""
    restrictions: tuple[TurnRestriction, ...] = ()
    malformed_restrictions: int = 0
    """Relations that were skipped because they are incomplete or their ways do not join."""
    heights: Heights | None = None
    credit: str = "© OpenStreetMap contributors"
    warnings: tuple[str, ...] = ()
    """What the planner should know about how the map was read."""

    @property
    def credits(self) -> str:
        """The sources of the map and of its heights, as every output must name them."""
        return f"Map: {self.credit}" + (f". Heights: {self.heights.source}" if self.heights else "")

    def location(self, node: int) -> LatLon:
        return LatLon(float(self.lat[node]), float(self.lon[node]))

    def profile(self, street: int) -> Profile | None:
        return self.heights.profiles[street] if self.heights else None

    @cached_property
    def index_of(self) -> Mapping[str, int]:
        """A street's place in `streets`, by its id."""
        return {street.id: index for index, street in enumerate(self.streets)}

    @cached_property
    def plane(self) -> Plane:
        return Plane.around(self.lat, self.lon)

    @cached_property
    def xy(self) -> Floats:
        """Every node on `plane`."""
        return self.plane.xy(self.lat, self.lon)

    def nearest(self, location: LatLon, nodes: Ints) -> int:
        """The one of `nodes` that lies nearest to `location`."""
        target = self.plane.xy(np.array([location.lat]), np.array([location.lon]))
        return int(nodes[np.argmin(((self.xy[nodes] - target) ** 2).sum(axis=1))])
