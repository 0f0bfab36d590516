"""The surroundings of the roads, as frozen tables. An id is OSM's: 'n12', 'w34' or 'r56'."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from routeapp.arrays import Floats, Ints
from routeapp.arrays.columns import Columns, StoredColumns, Texts, require_on_earth
from routeapp.errors import InputError
from routeapp.words import tr


@dataclass(frozen=True, eq=False)
class _Located(Columns):
    lat: Floats
    lon: Floats

    def __post_init__(self) -> None:
        super().__post_init__()
        require_on_earth(self.lat, self.lon)


@dataclass(frozen=True, eq=False)
class Addresses(_Located):
    """Every object with a house number, so one address may occur several times."""

    id: Texts
    street: Texts
    number: Texts
    building: Ints
    """The index of the building that it is, or lies in or at; -1 if there is none."""


@dataclass(frozen=True, eq=False)
class Buildings(_Located):
    """The centres of all homes, and of the other buildings that have an address."""

    id: Texts
    use: Texts
    """'home', 'row' (of houses under one roof), 'outbuilding' (a garage or shed) or 'other'."""
    flats: Floats
    """NaN if not known."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if (self.flats < 0).any():
            raise ValueError(tr("a building has fewer than no flats"))


@dataclass(frozen=True, eq=False)
class Containers(_Located):
    id: Texts
    kind: Texts
    """'waste_disposal', 'recycling' or 'waste_basket'."""
    fraction: Texts
    """What it takes, in OSM's words: 'glass, paper'."""


@dataclass(frozen=True, eq=False)
class Polylines(_Located):
    """A row for each node of each line, in order. A line meets a road at a node with its id."""

    node_id: Ints
    path: Ints
    """Equal along one unbroken line."""

    def segments(self) -> tuple[Ints, Ints]:
        """Return the rows at which each straight piece starts and ends."""
        starts = np.flatnonzero(self.path[:-1] == self.path[1:])
        return starts, starts + 1


@dataclass(frozen=True)
class Surroundings:
    addresses: Addresses = field(default_factory=Addresses.of)
    buildings: Buildings = field(default_factory=Buildings.of)
    containers: Containers = field(default_factory=Containers.of)
    footpaths: Polylines = field(default_factory=Polylines.of)
    rivers: Polylines = field(default_factory=Polylines.of)
    """The lines of rivers and canals, which nobody walks across but by a path."""
    warnings: tuple[str, ...] = field(default=(), compare=False)
    """Messages about how the map was read, which are not stored."""

    def __post_init__(self) -> None:
        building = self.addresses.building
        if ((building < -1) | (building >= len(self.buildings))).any():
            raise InputError(
                tr("The map's addresses are damaged: one lies in an unknown building.")
            )

    def to_arrays(self) -> StoredColumns:
        stored = StoredColumns({}, {})
        for part in fields(self):
            if isinstance(table := getattr(self, part.name), Columns):
                arrays, texts = table.to_arrays(f"{part.name}_")
                stored.arrays.update(arrays)
                stored.texts.update(texts)
        return stored

    @classmethod
    def from_arrays(
        cls, arrays: Mapping[str, NDArray[Any]], texts: Mapping[str, object]
    ) -> "Surroundings":
        """Read what `to_arrays` gave. Raise `InputError` for anything that it could not give."""
        return cls(
            addresses=Addresses.from_arrays(arrays, texts, "addresses_"),
            buildings=Buildings.from_arrays(arrays, texts, "buildings_"),
            containers=Containers.from_arrays(arrays, texts, "containers_"),
            footpaths=Polylines.from_arrays(arrays, texts, "footpaths_"),
            rivers=Polylines.from_arrays(arrays, texts, "rivers_"),
        )
