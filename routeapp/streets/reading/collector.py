"""Keeps the roads, barriers and turn restrictions out of all that a map file holds."""

from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.errors import InputError
from routeapp.intake import limits
from routeapp.runtime.progress import Watcher
from routeapp.streets.access import NODE_KEYS
from routeapp.streets.geo import BoundingBox
from routeapp.streets.reading.too_large import MapPart, too_many
from routeapp.streets.shapes import NO_NODE
from routeapp.streets.tags import (
    FEATURE_KEYS,
    NodeFeature,
    Tags,
    feature_of,
    is_driveway,
    is_kept,
    is_road,
)
from routeapp.words import Message, tr

_OBJECTS_PER_CHECK = 2000
# Roads and driveways are each held to the limits by themselves.
_ROAD_PARTS: tuple[MapPart, MapPart] = "roads", "road-nodes"
_DRIVEWAY_PARTS: tuple[MapPart, MapPart] = "driveways", "driveway-nodes"


class OsmWay(NamedTuple):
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


class Nodes(NamedTuple):
    """The locations of a file's nodes, sorted by id."""

    ids: Ints
    lon_lat: Floats

    def indices_of(self, ids: Ints) -> Ints:
        """Return each id's index, or `NO_NODE` for a node that the file lacks."""
        return _indices_in(self.ids, ids)

    def locate(self, ids: Ints) -> Floats:
        """Return a row of longitude and latitude for each id; NaN for a node the file lacks."""
        found, indices = np.full((len(ids), 2), np.nan), self.indices_of(ids)
        found[indices != NO_NODE] = self.lon_lat[indices[indices != NO_NODE]]
        return found


def _indices_in(rising: Ints, wanted: Ints) -> Ints:
    """Return where each wanted value is in a sorted array, or `NO_NODE` if it is absent."""
    if not len(rising):
        return np.full(len(wanted), NO_NODE)
    indices = np.minimum(np.searchsorted(rising, wanted), len(rising) - 1)
    return np.where(rising[indices] == wanted, indices, NO_NODE)


def end_to_end(node_lists: Sequence["array[int]"]) -> tuple[Ints, Ints]:
    """Join some ways' lists of node ids into one array. Also return each entry's list."""
    counts = [len(nodes) for nodes in node_lists]
    ids = np.frombuffer(b"".join(node_lists), np.int64)
    return ids, np.repeat(np.arange(len(counts)), counts)


@dataclass
class OsmData:
    """What is kept of a map file, by OSM id. An object that the file holds twice counts once."""

    roads: dict[int, tuple[OsmWay, "array[int]"]] = field(default_factory=dict)
    other_highways: set[int] = field(default_factory=set)
    """Footways, parking aisles and the like: present in the file, but not driven."""
    nodes: Nodes = field(default_factory=lambda: Nodes(np.zeros(0, np.int64), np.zeros((0, 2))))
    barriers: dict[int, Tags] = field(default_factory=dict)
    features: dict[int, NodeFeature] = field(default_factory=dict)
    bounds: list[tuple[float, float, float, float]] = field(default_factory=list)
    """West, south, east and north of each box that the file says it covers."""
    relations: dict[int, Relation] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


class Collector:
    """Takes a reader's objects, in any order, and keeps those that bear on driving.

    With a window, only what lies in that box is kept. It then needs all nodes first: see `passes`.
    """

    NODE_KEYS: ClassVar[frozenset[str]] = NODE_KEYS.union(FEATURE_KEYS)
    """A reader may pass over the tags of a node that has none of these."""
    WAY_KEYS: ClassVar[frozenset[str] | None] = frozenset({"highway"})
    """A reader may pass over a way that has none of these. None if every way is wanted."""
    RELATION_TYPE: ClassVar[str] = "restriction"
    """A reader may pass over a relation whose type does not start so."""

    def __init__(self, name: str, watcher: Watcher, window: BoundingBox | None = None) -> None:
        self.name, self.data = name, OsmData()
        self.takes_nodes = self.takes_ways = True
        self.latitudes = (window.south, window.north) if window else (-90, 90)
        """No node beyond these is kept, so a reader may pass over it."""
        self._watcher, self._window = watcher, window
        # Most nodes are on no road, which is not known until the end: they are kept compactly.
        self._ids, self._degrees = array("q"), array("d")
        self._inside: Ints = np.zeros(0, np.int64)
        """The ids of the window's nodes, rising, once all have been read."""
        self._objects = self._untagged_ways = 0
        self._counts: Counter[MapPart] = Counter()

    def passes(self) -> Iterable[tuple[float, float]]:
        """Yield once for each time that the whole file must be read.

        Each pair is the share of the work that comes before that pass, and the pass's own share.
        """
        if not self._window:
            yield 0, 1
            return
        self.takes_ways = False
        yield 0, 0.5
        self.takes_nodes, self.takes_ways = False, True
        self._inside = np.sort(np.frombuffer(self._ids, np.int64))
        yield 0.5, 0.5

    def _count(self) -> None:
        self._objects += 1
        if self._objects % _OBJECTS_PER_CHECK == 0:
            self._check()

    def _check(self) -> None:
        """Raise if the user has stopped the work, or the map has too many nodes."""
        self._watcher.check()
        limit = limits.DISTRICT_NODES if self._window else limits.MAP_NODES
        if len(self._ids) > limit:
            raise too_many("nodes", self.name, limit)

    def are_kept(self, lat: Floats, lon: Floats) -> Bools:
        """Tell, for many locations at once, whether `add_node` would keep a node there."""
        on_earth = (np.abs(lat) <= 90) & (np.abs(lon) <= 180)
        return on_earth & self._window.holds(lat, lon) if self._window else on_earth

    def add_nodes(self, ids: Ints, lat: Floats, lon: Floats) -> None:
        """Add many nodes, all of which have passed `are_kept`."""
        self._ids.frombytes(ids.tobytes())
        self._degrees.frombytes(np.column_stack([lat, lon]).tobytes())
        self._check()

    def add_node(self, node: int, lat: float, lon: float) -> bool:
        """Add a node, and tell whether it was kept. One that is nowhere on earth is missing."""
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

    def is_near(self, nodes: Sequence[int]) -> bool:
        """Tell whether a way with these nodes enters the window. Without a window, all do."""
        return not self._window or bool(self.are_near(np.asarray(nodes, np.int64)).any())

    def are_near(self, nodes: Ints) -> Bools:
        """Tell, for each of many node ids, whether it lies in the window, if there is one."""
        if not self._window:
            return np.ones(len(nodes), dtype=bool)
        return np.not_equal(_indices_in(self._inside, nodes), NO_NODE)

    def add_way(self, way: int, tags: Tags, nodes: Iterable[int], key: int | None = None) -> None:
        """Add a way if it is a road. `key` tells apart several stretches of one way."""
        self._count()
        self._untagged_ways += not tags
        if not self.takes_ways or "highway" not in tags:
            return
        refs = array("q", [way, *nodes])[1:]  # Refuses ids beyond 64 bits.
        if not self.is_near(refs):
            return
        if not is_road(tags):
            self.data.other_highways.add(way)
            return
        kept = {name: text for name, text in tags.items() if is_kept(name)}
        key = way if key is None else key
        is_new = key not in self.data.roads
        self.data.roads[key] = OsmWay(way, kept), refs
        way_part, node_part = _DRIVEWAY_PARTS if is_driveway(kept) else _ROAD_PARTS
        self._counts[way_part] += is_new
        self._counts[node_part] += len(refs)
        if self._counts[node_part] > limits.ROAD_NODES:
            raise too_many(node_part, self.name, limits.ROAD_NODES)
        if self._counts[way_part] > limits.LINKS:
            raise too_many(way_part, self.name, limits.LINKS)

    def add_relation(self, relation: int, tags: Tags, members: Iterable[Member]) -> None:
        self._count()
        if self.takes_ways and tags.get("type", "").startswith(self.RELATION_TYPE):
            self.data.relations[relation] = Relation(relation, tags, tuple(members))

    def finish(self) -> OsmData:
        """Locate the roads' nodes, and mark where the file cuts a road short as the map's edge."""
        data = self.data
        refs, road = end_to_end([nodes for _, nodes in data.roads.values()])
        data.nodes = self._nodes_among(refs)
        if not len(data.nodes.ids):
            raise InputError(self._why_no_roads())
        known = data.nodes.indices_of(refs) != NO_NODE
        cut_short = len(np.unique(road[~known]))
        gaps = np.flatnonzero((road[:-1] == road[1:]) & (known[:-1] != known[1:]))
        for node in np.where(known[gaps], refs[gaps], refs[gaps + 1]).tolist():
            data.features.setdefault(node, "edge")
        if self._window:
            data.relations = {
                key: relation
                for key, relation in data.relations.items()
                if all(
                    member.ref in data.roads for member in relation.members if member.type == "w"
                )
            }
        elif cut_short:
            data.warnings.append(Message("map-lacks-parts-of-roads", roads=cut_short))
        return data

    def _nodes_among(self, wanted: Ints) -> Nodes:
        """Return the wanted nodes that were read. Of one that came twice, the later counts."""
        ids = np.frombuffer(self._ids, dtype=np.int64)
        used = np.flatnonzero(_indices_in(np.sort(wanted), ids) != NO_NODE)[::-1]
        distinct, latest = np.unique(ids[used], return_index=True)
        return Nodes(distinct, np.frombuffer(self._degrees).reshape(-1, 2)[used[latest], ::-1])

    def _why_no_roads(self) -> str:
        if self._window:
            return tr(
                "{name} has no drivable roads in the district. Check where that lies.",
                name=self.name,
            )
        if self.data.roads:
            return tr(
                "{name} has roads but not their nodes. Export it again with the nodes.",
                name=self.name,
            )
        if self._untagged_ways and not self.data.other_highways:
            return tr(
                "{name} has no drivable roads: its ways have no tags to say what they are. "
                "Export it again with tags (in Overpass, `out body` and not `out skel`).",
                name=self.name,
            )
        return tr("{name} has no drivable roads. Choose an area that has streets.", name=self.name)
