"""Cuts ways into links that run from one side road, barrier or way end to the next."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from routeapp.streets.access import is_public
from routeapp.streets.network import Way
from routeapp.streets.reading.collector import OsmData
from routeapp.streets.tags import direction


class RawLink(NamedTuple):
    way: Way
    nodes: list[int]
    """OSM ids. A one-way link is in driving order."""
    aligned: bool
    """Whether that is the order in which the way is drawn."""
    one_way: bool
    minor: bool

    def reversed(self) -> "RawLink":
        return self._replace(nodes=self.nodes[::-1], aligned=not self.aligned)


def cut_into_raw_links(data: OsmData) -> list[RawLink]:
    runs = [
        (way, run)
        for _, (way, nodes) in sorted(data.roads.items())
        for run in _known_runs(nodes, data)
    ]
    uses = Counter(node for _, run in runs for node in run)
    links = []
    for way, run in runs:
        heading, minor = direction(way.tags), not is_public(way.tags)
        inner = (i for i in range(1, len(run) - 1) if uses[run[i]] > 1 or run[i] in data.barriers)
        for first, last in pairwise([0, *inner, len(run) - 1]):
            link = RawLink(way, run[first : last + 1], True, heading != 0, minor)
            links.append(link.reversed() if heading < 0 else link)
    return links


def _known_runs(nodes: list[int], data: OsmData) -> Iterator[list[int]]:
    """The stretches whose nodes the file has. Joining them would jump over a hole."""
    distinct = (node for node, _ in groupby(nodes))
    for known, group in groupby(distinct, data.lat_lon.__contains__):
        if known and len(run := list(group)) > 1:
            yield run
