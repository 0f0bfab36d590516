"""Cuts ways into links that run from one side road, barrier or way end to the next."""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from routeapp.streets.access import is_public
from routeapp.streets.reading.collector import OsmData, Way
from routeapp.streets.tags import direction, is_driveway


class RawLink(NamedTuple):
    """A link that is not yet part of a street."""

    way: Way
    nodes: list[int]
    """OSM ids. A one-way link is in driving order."""
    aligned: bool
    """Whether that is the order in which the way is drawn."""
    one_way: bool
    minor: bool

    def reversed(self) -> "RawLink":
        return self._replace(nodes=self.nodes[::-1], aligned=not self.aligned)


def cut_into_raw_links(data: OsmData) -> tuple[list[RawLink], list[RawLink]]:
    """Those of roads, which take no notice of driveways, and those of driveways."""
    roads: list[tuple[Way, list[int]]] = []
    driveways: list[tuple[Way, list[int]]] = []
    for _, (way, nodes) in sorted(data.roads.items()):
        ways = driveways if is_driveway(way.tags) else roads
        ways += [(way, stretch) for stretch in _known_stretches(nodes, data)]
    uses = Counter(node for _, nodes in roads for node in nodes)
    road_links = list(_cut(roads, uses, data))
    uses.update(node for _, nodes in driveways for node in nodes)
    return road_links, list(_cut(driveways, uses, data))


def _cut(ways: list[tuple[Way, list[int]]], uses: Counter[int], data: OsmData) -> Iterator[RawLink]:
    for way, nodes in ways:
        heading, minor = direction(way.tags), not is_public(way.tags)
        inner = range(1, len(nodes) - 1)
        cuts = (index for index in inner if uses[nodes[index]] > 1 or nodes[index] in data.barriers)
        for first, last in pairwise([0, *cuts, len(nodes) - 1]):
            link = RawLink(way, nodes[first : last + 1], True, heading != 0, minor)
            yield link.reversed() if heading < 0 else link


def _known_stretches(nodes: list[int], data: OsmData) -> Iterator[list[int]]:
    """The stretches whose nodes the file has. Joining them would jump over a hole."""
    distinct = (node for node, _ in groupby(nodes))
    for known, group in groupby(distinct, data.lat_lon.__contains__):
        if known and len(stretch := list(group)) > 1:
            yield stretch
