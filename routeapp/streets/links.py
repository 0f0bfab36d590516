"""A network's links as flat arrays, so that costs and rules are worked out for all at once."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.streets.network import StreetNetwork, Tags
from routeapp.streets.tags import without_names

T = TypeVar("T")
FORWARD, BACKWARD = 0, 1
"""The two columns of every array that has a value for each direction."""


@dataclass(frozen=True, eq=False)
class Slices:
    """The links cut wherever the grade changes."""

    link: Ints
    length_m: Floats
    rise_m: Floats
    """Forward; NaN where the height is not known."""


@dataclass(frozen=True, eq=False)
class Links:
    """One entry for each link. A street's links are consecutive, and in its forward order."""

    street: Ints
    places: Ints
    """Two columns, like `nodes`: where the link is entered forward, and where backward."""
    nodes: Ints
    length_m: Floats
    tags: tuple[Tags, ...]
    """Each distinct set of tags once, names left out."""
    kind: Ints
    """The link's place in `tags`."""
    aligned: Ints
    """1 if the way is drawn in the street's forward direction, else 0."""
    street_starts: Ints
    """Street s has the links from `street_starts[s]` up to `street_starts[s + 1]`."""
    slices: Slices

    def of(self, street: int) -> range:
        return range(self.street_starts[street], self.street_starts[street + 1])

    def total(self, per_slice: Floats) -> Floats:
        """Sum a value of each slice over its link."""
        return np.bincount(self.slices.link, per_slice, len(self.street)).astype(np.float64)

    def per_street(self, per_link: Floats) -> Floats:
        return np.add.reduceat(per_link, self.street_starts[:-1])


def once_per_network(work: Callable[[StreetNetwork], T]) -> Callable[[StreetNetwork], T]:
    """Keep the result for as long as the network lives, since every edit plans again."""
    known: WeakKeyDictionary[StreetNetwork, T] = WeakKeyDictionary()

    def remembered(network: StreetNetwork) -> T:
        if network not in known:
            known[network] = work(network)
        return known[network]

    return remembered


@once_per_network
def links_of(network: StreetNetwork) -> Links:
    kinds: dict[frozenset[tuple[str, str]], int] = {}
    rows, offsets_m = [], []
    for index, street in enumerate(network.streets):
        for link in street.links:
            kind = kinds.setdefault(without_names(link.way.tags), len(kinds))
            nodes = street.nodes[link.first], street.nodes[link.last]
            rows.append((index, link.first, link.last, *nodes, kind, link.aligned))
            offsets_m.append((street.offsets_m[link.first], street.offsets_m[link.last]))
    table, spans_m = np.array(rows, dtype=np.int64), np.array(offsets_m)
    return Links(
        street=table[:, 0],
        places=table[:, 1:3],
        nodes=table[:, 3:5],
        length_m=spans_m[:, 1] - spans_m[:, 0],
        tags=tuple(map(dict, kinds)),
        kind=table[:, 5],
        aligned=table[:, 6],
        street_starts=np.searchsorted(table[:, 0], np.arange(len(network.streets) + 1)),
        slices=_slices(network, table[:, 0], spans_m),
    )


def _slices(network: StreetNetwork, street_of: Ints, spans_m: Floats) -> Slices:
    if network.heights is None:
        count = len(spans_m)
        return Slices(np.arange(count), spans_m[:, 1] - spans_m[:, 0], np.full(count, np.nan))
    # All streets lie end to end on one axis, a metre apart, for a single interpolation.
    lengths_m = np.array([street.length_m for street in network.streets])
    base_m = np.cumsum(lengths_m + 1) - lengths_m - 1
    at_m, heights_m = [], []
    for base, length_m, profile in zip(base_m, lengths_m, network.heights.profiles, strict=True):
        at_m.append(base + (profile.offsets_m if profile else np.array([0, length_m])))
        heights_m.append(profile.heights_m if profile else np.full(2, np.nan))
    samples_m = np.concatenate(at_m)
    spans_m = spans_m + base_m[street_of, None]
    cuts_m = np.union1d(samples_m, spans_m)
    rise_m = np.diff(np.interp(cuts_m, samples_m, np.concatenate(heights_m)))
    middles_m = (cuts_m[:-1] + cuts_m[1:]) / 2
    link = np.searchsorted(spans_m[:, 0], middles_m, side="right") - 1
    inside = (middles_m < spans_m[link, 1]) & (np.diff(cuts_m) > 1e-6)
    return Slices(link[inside], np.diff(cuts_m)[inside], rise_m[inside])
