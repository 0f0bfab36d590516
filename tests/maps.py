"""Small maps for tests, drawn in metres and read through the real reader."""

import math
import tempfile
from functools import cache
from pathlib import Path
from xml.sax.saxutils import quoteattr

from routeapp.streets.geo import WGS84, LatLon
from routeapp.streets.load import load_map
from routeapp.streets.surroundings.read import read_surroundings

ORIGIN = LatLon(45.0, 9.0)
M_PER_DEGREE_NORTH, M_PER_DEGREE_EAST = 111_131.78, 78_846.84
"""At `ORIGIN`."""


def _tags(tags):
    return "".join(f"<tag k={quoteattr(k)} v={quoteattr(str(v))}/>" for k, v in tags.items())


@cache
def _location(origin, x, y):
    lon, _, _ = WGS84.fwd(origin.lon, origin.lat, 90, x)
    lon, lat, _ = WGS84.fwd(lon, origin.lat, 0, y)
    return LatLon(round(lat, 7), round(lon, 7))


_distance_m = cache(LatLon.distance_m)


class Sketch:
    """`Sketch(a=(0, 0), b=(100, 0)).way("a b", name="High Street")`, x east and y north.

    A way is known by its text, "a b", in restrictions. Keys with a colon go in `tags`.
    """

    def __init__(self, **points):
        self.points = points
        self.ids = {name: number for number, name in enumerate(points, 1)}
        self.node_tags = {}
        self.ways = {}
        self.relations = []

    def way(self, names, tags=None, **more):
        self.ways[names] = {"highway": "residential", **(tags or {}), **more}
        return self

    def node(self, name, tags=None, **more):
        self.node_tags[name] = {**(tags or {}), **more}
        return self

    def restrict(self, kind, from_way, via, to_way, tags=None):
        """`via` is a point's name, or a list of ways. A member given as None is left out."""
        vias = [("node", via)] if isinstance(via, str) else [("way", way) for way in via or []]
        members = [("way", from_way, "from"), *((*v, "via") for v in vias), ("way", to_way, "to")]
        named = {"restriction": kind} if kind else {}
        self.relations.append((members, {"type": "restriction", **named, **(tags or {})}))
        return self

    def at(self, name):
        return _location(ORIGIN, *self.points[name])

    def ground_m(self, a, b):
        """Between two points as they are written, which is to 7 decimals of a degree."""
        return _distance_m(self.at(a), self.at(b))

    def surroundings(self):
        with tempfile.TemporaryDirectory() as folder:
            return read_surroundings(self.write(Path(folder) / "sketch.osm"))

    def xml(self):
        way_ids = {names: number for number, names in enumerate(self.ways, 101)}
        lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
        for name, number in self.ids.items():
            at, tags = self.at(name), _tags(self.node_tags.get(name, {}))
            lines.append(f'<node id="{number}" lat="{at.lat}" lon="{at.lon}">{tags}</node>')
        for names, tags in self.ways.items():
            refs = "".join(f'<nd ref="{self.ids.get(name, 9999)}"/>' for name in names.split())
            lines.append(f'<way id="{way_ids[names]}">{refs}{_tags(tags)}</way>')
        for number, (members, tags) in enumerate(self.relations, 1):
            ids = {"node": self.ids, "way": way_ids}
            body = "".join(
                f'<member type="{kind}" ref="{ids[kind].get(key, 9999)}" role="{role}"/>'
                for kind, key, role in members
                if key is not None
            )
            lines.append(f'<relation id="{number}">{body}{_tags(tags)}</relation>')
        return "\n".join([*lines, "</osm>"])

    def write(self, path):
        path.write_text(self.xml(), encoding="utf-8")
        return path

    def network(self):
        with tempfile.TemporaryDirectory() as folder:
            return load_map(self.write(Path(folder) / "sketch.osm"))

    def spell(self, network, nodes):
        """The points' names for some of a network's nodes: "a b c", with a dot between nodes."""
        names = {number: name for name, number in self.ids.items()}
        return " ".join("·" if node < 0 else names[network.node_ids[node]] for node in nodes)

    def spell_positions(self, network, positions):
        return self.spell(network, map(network.streets.node_at, positions))

    def street(self, network, names):
        """The place of the street that runs through these points, in either order."""
        spelled = [self.spell(network, street.nodes) for street in network.streets]
        backward = " ".join(reversed(names.split()))
        return spelled.index(names if names in spelled else backward)

    def length_m(self, names):
        points = [self.points[name] for name in names.split()]
        return sum(map(math.dist, points, points[1:]))


def grid(columns, rows, spacing_m=100):
    """Two-way streets. Points are a1, b1, ... from the south-west; each way joins two of them."""
    names = {(x, y): f"{chr(97 + x)}{y + 1}" for x in range(columns) for y in range(rows)}
    sketch = Sketch(**{name: (x * spacing_m, y * spacing_m) for (x, y), name in names.items()})
    for (x, y), name in names.items():
        if (x + 1, y) in names:
            sketch.way(f"{name} {names[x + 1, y]}", name=f"Street {y + 1}")
        if (x, y + 1) in names:
            sketch.way(f"{name} {names[x, y + 1]}", name=f"Avenue {name[0].upper()}")
    return sketch
