"""All streets of a network as arrays, and one street as a view of them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import overload

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.streets.links import Link, Links
from routeapp.streets.positions import Position, as_arrays
from routeapp.streets.roadside import has_waste
from routeapp.streets.shapes import NO_NODE, Shapes
from routeapp.words import Message

_LIVED_ALONG_M = 50.0
"""A street that is mostly bridge or tunnel is still collected if this much of it is not."""


@dataclass(frozen=True, eq=False, repr=False)
class Streets(Sequence["Street"]):
    """One entry for each street. `Street` explains the fields."""

    ids: tuple[str, ...]
    names: tuple[str, ...]
    road_classes: tuple[str, ...]
    one_way: Bools
    minor: Bools
    links: Links

    @property
    def shapes(self) -> Shapes:
        return self.links.shapes

    @cached_property
    def index_of(self) -> Mapping[str, int]:
        """Return the table from a street's id to its index."""
        return {street_id: index for index, street_id in enumerate(self.ids)}

    @cached_property
    def has_waste(self) -> Bools:
        """Tell, for each street, whether enough of it may have homes for it to be collected."""
        lived_along_m = self.links.per_street(self.links.length_m * self.links.where(has_waste))
        return lived_along_m >= np.minimum(_LIVED_ALONG_M, self.shapes.length_m / 2)

    def node_at(self, position: Position) -> int:
        """Return the map's node at a position, or `NO_NODE` if it lies between two."""
        return int(self.shapes.nodes_at(*as_arrays([position]))[0])

    def positions_of(self, nodes: Sequence[int]) -> list[Position]:
        """Return the position of each of some nodes, on the first street that has it."""
        entries = self._first_entry[list(nodes)]
        streets, offsets_m = self.shapes.street[entries], self.shapes.offsets_m[entries]
        return list(map(Position, streets.tolist(), offsets_m.tolist()))

    @cached_property
    def _first_entry(self) -> Ints:
        return np.unique(self.shapes.nodes, return_index=True)[1]

    def coincide(self, first: Position, second: Position) -> bool:
        """Tell whether two positions are one point of the road, on whichever street and side."""
        if (first.street, first.offset_m) == (second.street, second.offset_m):
            return True
        return self.node_at(first) == self.node_at(second) != NO_NODE

    def __len__(self) -> int:
        return len(self.ids)

    def __iter__(self) -> Iterator["Street"]:
        return (Street(self, index) for index in range(len(self)))

    @overload
    def __getitem__(self, index: int) -> "Street": ...

    @overload
    def __getitem__(self, index: slice) -> tuple["Street", ...]: ...

    def __getitem__(self, index: int | slice) -> "Street | tuple[Street, ...]":
        if isinstance(index, slice):
            return tuple(Street(self, street) for street in range(len(self))[index])
        return Street(self, range(len(self))[index])


@dataclass(frozen=True, slots=True, repr=False)
class Street:
    """The stretch between two junctions. Forward is the order of `nodes`."""

    table: Streets
    index: int

    def __repr__(self) -> str:
        return f"Street(id={self.id!r}, name={self.name!r})"

    @property
    def id(self) -> str:
        """Return the id. It is made of OSM ids, so it is the same whenever the map is read."""
        return self.table.ids[self.index]

    @property
    def name(self) -> str:
        """Return the name, which is empty if the map gives none."""
        return self.table.names[self.index]

    @property
    def label(self) -> str:
        """Return the name, or a message for a street that has none. Logic reads `name` or `id`."""
        return self.name or Message("street-without-name")

    @property
    def road_class(self) -> str:
        """Return the `highway` tag of most of its length."""
        return self.table.road_classes[self.index]

    @property
    def one_way(self) -> bool:
        """Tell whether it is one-way. If so, it runs forward."""
        return bool(self.table.one_way[self.index])

    @property
    def minor(self) -> bool:
        """Tell whether it is an alley, or a service, private or pedestrian road.

        A minor street does not end the street that it joins.
        """
        return bool(self.table.minor[self.index])

    @property
    def has_waste(self) -> bool:
        """Tell whether it may have homes, unlike an expressway, a slip road and the like.

        Roundabouts, bridges and tunnels have none either.
        """
        return bool(self.table.has_waste[self.index])

    @property
    def length_m(self) -> float:
        return float(self.table.shapes.length_m[self.index])

    @property
    def nodes(self) -> Ints:
        """Return its shape, as indices in the network's node arrays."""
        return self.table.shapes.nodes[self._entries]

    @property
    def offsets_m(self) -> Floats:
        """Return the distance from its start to each of its nodes."""
        return self.table.shapes.offsets_m[self._entries]

    @property
    def start(self) -> int:
        return int(self.nodes[0])

    @property
    def end(self) -> int:
        return int(self.nodes[-1])

    @property
    def links(self) -> tuple[Link, ...]:
        return tuple(map(self.table.links.row, self.table.links.of(self.index)))

    @property
    def _entries(self) -> slice:
        starts = self.table.shapes.starts
        return slice(starts[self.index], starts[self.index + 1])
