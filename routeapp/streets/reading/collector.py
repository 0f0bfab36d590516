"""Keeps the roads, barriers and turn restrictions out of all that a map file holds."""

from array import array
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from routeapp.errors import InputError, TooLargeError
from routeapp.intake import limits
from routeapp.progress import Watcher
from routeapp.streets.access import NODE_KEYS
from routeapp.streets.geo import Window
from routeapp.streets.tags import Feature, Tags, feature_of, is_driveway, is_kept, is_road

_OBJECTS_PER_CHECK = 2000


class Way(NamedTuple):
    """An OSM way, with the tags that bear on driving."""

    id: int
    tags: Tags


class Member(NamedTuple):
    type: str
    """n, w or r."""
    ref: int
    role: str


class Relation(NamedTuple):
    id: int
    tags: Tags
    members: tuple[Member, ...]


@dataclass
class OsmData:
    """All by OSM id. An object that a file holds twice counts once."""

    roads: dict[int, tuple[Way, list[int]]] = field(default_factory=dict)
    other_highways: set[int] = field(default_factory=set)
    """Footways, parking aisles and the like: present in the file, but not driven."""
    lat_lon: dict[int, tuple[float, float]] = field(default_factory=dict)
    barriers: dict[int, Tags] = field(default_factory=dict)
    features: dict[int, Feature] = field(default_factory=dict)
    bounds: list[tuple[float, float, float, float]] = field(default_factory=list)
    """West, south, east and north of each box that the file says it covers."""
    relations: dict[int, Relation] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def too_many(name: str, limit: int, what: str) -> InputError:
    return TooLargeError(f"{name} has over {limit:,} {what}, the most that are read.")


class Collector:
    """Takes objects in any order. With a window, it needs all nodes first: see `passes`."""

    def __init__(self, name: str, watcher: Watcher, window: Window | None = None) -> None:
        self.name, self.data = name, OsmData()
        self.takes_nodes = self.takes_ways = True
        self.latitudes = (window.south, window.north) if window else (-90, 90)
        """No node beyond these is kept, so a reader may pass over it."""
        self._watcher, self._window = watcher, window
        # Most nodes are on no road, which is not known until the end: they are kept compactly.
        self._ids, self._degrees = array("q"), array("d")
        self._inside: set[int] = set()
        self._objects = self._untagged_ways = 0
        self._ways: Counter[str] = Counter()
        self._way_nodes: Counter[str] = Counter()

    def passes(self) -> Iterable[tuple[float, float]]:
        """Read the whole file for each. Gives the share of the work before it, and its own."""
        if not self._window:
            yield 0, 1
            return
        self.takes_ways = False
        yield 0, 0.5
        self.takes_nodes, self.takes_ways, self._inside = False, True, set(self._ids)
        yield 0.5, 0.5

    def _count(self) -> None:
        self._objects += 1
        if self._objects % _OBJECTS_PER_CHECK == 0:
            self._watcher.check()
            if len(self._ids) > (
                limit := limits.DISTRICT_NODES if self._window else limits.MAP_NODES
            ):
                raise too_many(self.name, limit, "nodes")

    def add_node(self, node: int, lat: float, lon: float) -> bool:
        """Whether it was kept. One that is nowhere on earth counts as missing."""
        self._count()
        kept = self.takes_nodes and abs(lat) <= 90 and abs(lon) <= 180
        if kept and (not self._window or self._window.holds(lat, lon)):
            self._ids.append(node)
            self._degrees.extend((lat, lon))
            return True
        return False

    def add_node_tags(self, node: int, tags: Tags) -> None:
        if feature := feature_of(tags):
            self.data.features[node] = feature
        if not NODE_KEYS.isdisjoint(tags):
            self.data.barriers[node] = {key: text for key, text in tags.items() if is_kept(key)}

    def add_bounds(self, west: float, south: float, east: float, north: float) -> None:
        if -180 <= west < east <= 180 and -90 <= south < north <= 90:
            self.data.bounds.append((west, south, east, north))

    def is_near(self, nodes: Iterable[int]) -> bool:
        """Whether a way with these nodes enters the window, if there is one."""
        return not self._window or not self._inside.isdisjoint(nodes)

    def add_way(self, way: int, tags: Tags, nodes: Iterable[int], key: int | None = None) -> None:
        """`key` tells apart several stretches of one way."""
        self._count()
        self._untagged_ways += not tags
        if not self.takes_ways or "highway" not in tags:
            return
        refs = array("q", [way, *nodes]).tolist()[1:]  # Refuses ids beyond 64 bits.
        if not self.is_near(refs):
            return
        if not is_road(tags):
            self.data.other_highways.add(way)
            return
        kept = {name: text for name, text in tags.items() if is_kept(name)}
        key = way if key is None else key
        is_new = key not in self.data.roads
        self.data.roads[key] = Way(way, kept), refs
        kind = "driveways" if is_driveway(kept) else "roads"
        self._ways[kind] += is_new
        self._way_nodes[kind] += len(refs)
        if self._way_nodes[kind] > limits.ROAD_NODES:
            raise too_many(self.name, limits.ROAD_NODES, f"points on its {kind}")
        if self._ways[kind] > limits.LINKS:
            raise too_many(self.name, limits.LINKS, kind)

    def add_relation(self, relation: int, tags: Tags, members: Iterable[Member]) -> None:
        self._count()
        if self.takes_ways and tags.get("type", "").startswith("restriction"):
            self.data.relations[relation] = Relation(relation, tags, tuple(members))

    def finish(self) -> OsmData:
        data, ids = self.data, np.frombuffer(self._ids, dtype=np.int64)
        wanted = np.fromiter(chain.from_iterable(refs for _, refs in data.roads.values()), np.int64)
        used = np.isin(ids, wanted)
        lat, lon = np.frombuffer(self._degrees).reshape(-1, 2)[used].T.tolist()
        data.lat_lon = dict(zip(ids[used].tolist(), zip(lat, lon, strict=True), strict=True))
        if not data.lat_lon:
            raise InputError(self._why_no_roads())
        known = data.lat_lon.keys()
        cut_short = [refs for _, refs in data.roads.values() if not known >= set(refs)]
        for first, second in (hop for refs in cut_short for hop in pairwise(refs)):
            if (first in known) != (second in known):
                data.features.setdefault(first if first in known else second, "edge")
        if self._window:
            data.relations = {
                key: relation
                for key, relation in data.relations.items()
                if all(m.ref in data.roads for m in relation.members if m.type == "w")
            }
        elif cut_short:
            data.warnings.append(
                f"Roads with nodes that the map lacks: {len(cut_short):,}. "
                "Their known parts are kept."
            )
        return data

    def _why_no_roads(self) -> str:
        if self._window:
            return f"{self.name} has no drivable roads in the district. Check where that lies."
        if self.data.roads:
            return f"{self.name} has roads but not their nodes. Export it again with the nodes."
        if self._untagged_ways and not self.data.other_highways:
            return (
                f"{self.name} has no drivable roads: its ways have no tags to say what they are. "
                "Export it again with tags (in Overpass, `out body` and not `out skel`)."
            )
        return f"{self.name} has no drivable roads. Choose an area that has streets."
