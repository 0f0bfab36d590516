"""Keeps the addresses, buildings, containers and footpaths out of all that a map file holds."""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from routeapp.intake import limits
from routeapp.runtime.progress import Watcher
from routeapp.streets.geo import BoundingBox
from routeapp.streets.reading.collector import Collector, Member, Nodes, OsmData
from routeapp.streets.reading.too_large import too_many
from routeapp.streets.surroundings.tags import (
    PLACE_KEYS,
    bears_on_places,
    is_footpath,
    is_place,
    is_river,
)
from routeapp.streets.tags import Tags


@dataclass
class OsmPlaces(OsmData):
    """A file's places, by OSM id. A place is an address, a building or a container."""

    node_places: dict[int, Tags] = field(default_factory=dict)
    way_places: dict[int, Tags] = field(default_factory=dict)
    relation_places: dict[int, tuple[Tags, list[int]]] = field(default_factory=dict)
    """Each one's tags, and the ways of its outer rings."""
    footpaths: set[int] = field(default_factory=set)
    rivers: set[int] = field(default_factory=set)
    way_nodes: dict[int, "array[int]"] = field(default_factory=dict)
    """The nodes of every way, since any may turn out to be part of a building's outline."""
    way_lines: dict[int, bytes] = field(default_factory=dict)
    """The lines that osmium has drawn, as WKB. These ways need no `way_nodes`."""


class PlaceCollector(Collector):
    """Collects places, footpaths and rivers, from the same readers as the roads' collector."""

    NODE_KEYS = frozenset(PLACE_KEYS)
    WAY_KEYS = None
    RELATION_TYPE = "multipolygon"

    def __init__(self, name: str, watcher: Watcher, window: BoundingBox | None = None) -> None:
        super().__init__(name, watcher, window)
        self.data = self.places = OsmPlaces()
        self.has_window = window is not None
        self.lacks_nodes = False
        """Set by a reader that skipped nodes which it turns out to need."""

    def passes(self) -> Iterable[tuple[float, float]]:
        yield from super().passes()
        if self.lacks_nodes:
            self.takes_ways = False
            yield 1, 0

    def add_node_tags(self, node: int, tags: Tags) -> None:
        if is_place(tags):
            self.places.node_places[node] = _kept(tags)

    def add_way(self, way: int, tags: Tags, nodes: Iterable[int], key: int | None = None) -> None:
        self._count()
        if not self.takes_ways or not self.is_near(refs := array("q", nodes)):
            return
        key = way if key is None else key
        self.places.way_nodes[key] = refs
        if is_footpath(tags):
            self.places.footpaths.add(key)
        if is_river(tags):
            self.places.rivers.add(key)
        self.add_way_tags(way, tags)

    def add_way_tags(self, way: int, tags: Tags) -> None:
        if is_place(tags):
            self.places.way_places[way] = _kept(tags)
            if len(self.places.way_places) > limits.BUILDINGS:
                raise too_many("buildings", self.name, limits.BUILDINGS)

    def add_relation(self, relation: int, tags: Tags, members: Iterable[Member]) -> None:
        self._count()
        if self.takes_ways and tags.get("type") == self.RELATION_TYPE and is_place(tags):
            outer = [
                member.ref for member in members if member.type == "w" and member.role != "inner"
            ]
            self.places.relation_places[relation] = _kept(tags), outer

    def finish(self) -> OsmPlaces:
        ids, first = np.unique(np.frombuffer(self._ids, dtype=np.int64), return_index=True)
        self.places.nodes = Nodes(ids, np.frombuffer(self._degrees).reshape(-1, 2)[first, ::-1])
        return self.places


def _kept(tags: Tags) -> Tags:
    return {key: text for key, text in tags.items() if bears_on_places(key)}
