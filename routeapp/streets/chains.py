"""Chains: the sequences of raw links that will become streets.

They are given a direction and an order that are the same on every reading of a map.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Ints, runs, starts_of
from routeapp.streets.positions import reverse
from routeapp.streets.raw_links import RawLinks


@dataclass(frozen=True, eq=False)
class Chains:
    """Chain c has the directed raw links from `starts[c]` up to `starts[c + 1]`, head to tail."""

    starts: Ints
    links: Ints

    @classmethod
    def of(cls, parts: Sequence["Chains"]) -> "Chains":
        counts = np.concatenate([np.diff(part.starts) for part in parts])
        return cls(starts_of(counts), np.concatenate([part.links for part in parts]))

    def __len__(self) -> int:
        return len(self.starts) - 1

    @property
    def first_links(self) -> Ints:
        return self.links[self.starts[:-1]]

    @property
    def last_links(self) -> Ints:
        return self.links[self.starts[1:] - 1]


def single_links(links: Ints) -> Chains:
    """Make each link a chain of its own."""
    return Chains(np.arange(len(links) + 1), 2 * links)


def in_order(chains: Chains, raw: RawLinks) -> Chains:
    """Orient and sort chains by their OSM ids. A one-way chain is never reversed."""
    firsts, lasts = chains.first_links, chains.last_links
    forward, backward = (
        _sort_keys(raw, firsts, lasts),
        _sort_keys(raw, reverse(lasts), reverse(firsts)),
    )
    deciding = (forward != backward).argmax(axis=0), np.arange(len(chains))
    turned = (backward[deciding] < forward[deciding]) & ~raw.one_way[firsts // 2]
    keys = np.where(turned, backward, forward)
    # A way that runs over the same nodes twice gives equal keys; those stay in the way's order.
    order = np.lexsort((firsts, *keys[::-1]))

    counts = np.diff(chains.starts)[order]
    place, within = runs(counts)
    chain = order[place]
    entry = np.where(
        turned[chain], chains.starts[chain + 1] - 1 - within, chains.starts[chain] + within
    )
    links = chains.links[entry]
    return Chains(starts_of(counts), np.where(turned[chain], reverse(links), links))


def _sort_keys(raw: RawLinks, firsts: Ints, lasts: Ints) -> Ints:
    """Return four rows: each chain's start node, end node, first way and second node.

    Nodes are given by index, which sorts as their OSM ids do.
    """
    start, first_end = raw.entries_of(firsts)
    _, end = raw.entries_of(lasts)
    second = start + np.sign(first_end - start)
    return np.array([raw.nodes[start], raw.nodes[end], raw.way[firsts // 2], raw.nodes[second]])
