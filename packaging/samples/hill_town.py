"""Make up a hill town and its terrain: terraces round a castle, a market town, a river, a suburb.

Usage: python packaging/samples/hill_town.py resources/samples

Positions are in metres east and north of the castle. Ways meet where they share a position.
"""

import argparse
import math
from collections.abc import Callable, Iterable
from itertools import pairwise
from pathlib import Path

import numpy as np
import osmium
import pyproj
import rasterio
from numpy.typing import NDArray
from osmium.osm import mutable

Point = tuple[float, float]
Floats = NDArray[np.float64]

# In the open Atlantic, so that no base map shows a real town under the made-up one.
CRS, CASTLE = "EPSG:32627", (500_000, 4_000_000)
PIXEL_M = 10

# Name, and the bearings between which it runs, from the top of the hill down.
TERRACES = (
    ("Castle Ring", 0, 360),
    ("Chapel Terrace", 0, 360),
    ("Vineyard Terrace", 0, 360),
    ("Rampart Road", 0, 360),
    ("Orchard Road", 240, 480),
)
# Name, upper terrace, and the bearings at which it leaves that one and joins the next.
RISES = (
    ("Keep Lane", 0, 20, 20),
    ("Herald's Way", 0, 130, 160),
    ("Well Lane", 0, 260, 240),
    ("Bell Rise", 1, 60, 60),
    ("Friars' Hill", 1, 120, 105),
    ("Steep Street", 1, 190, 190),
    ("Almond Rise", 1, 280, 300),
    ("Larks' Rise", 1, 345, 345),
    ("Quarry Lane", 2, 25, 25),
    ("Cypress Rise", 2, 80, 90),
    ("Coopers' Hill", 2, 135, 150),
    ("Jacob's Ladder", 2, 215, 215),
    ("Olive Rise", 2, 260, 260),
    ("Fig Tree Lane", 2, 325, 315),
    ("North Gate", 3, 0, 0),
    ("Beacon Lane", 3, 45, 55),
    ("East Gate", 3, 120, 120),
    ("Plum Lane", 3, 75, 85),
    ("West Gate", 3, 240, 240),
    ("Pear Lane", 3, 285, 275),
    ("Cherry Lane", 3, 335, 325),
)
CLOSES = (("Windmill Close", 20), ("Shepherd's Close", 70), ("Hawk Close", 300))
# The market town's rows run east, and its columns south. The river lies between rows 3 and 5.
ROWS = (
    (0, "Wall Street", 1, 7, {}),
    (1, "Market Street", 0, 8, {"highway": "secondary"}),
    (2, "Weavers' Street", 0, 8, {}),
    (3, "North Quay", 0, 8, {"highway": "tertiary"}),
    (5, "South Quay", 1, 7, {"highway": "tertiary"}),
    (6, "Meadow Road", 1, 7, {}),
    (7, "Station Road", 2, 6, {}),
)
ONE_WAY = {"oneway": "yes"}
COLUMNS = (
    (0, "Tanners' Row", 1, 3, {}),
    (1, "Mill Street", 0, 3, {}),
    (2, "Bridge Street", 0, 3, {"highway": "secondary"}),
    (2, "Old Bridge", 3, 5, {"highway": "secondary", "bridge": "yes"}),
    (2, "Harbour Road", 5, 8, {"highway": "secondary"}),
    (3, "Bakers' Street", 0, 3, ONE_WAY),
    (4, "Guild Street", 3, 0, ONE_WAY),
    (5, "Dyers' Street", 0, 3, ONE_WAY),
    (6, "School Street", 0, 3, {"highway": "tertiary"}),
    (6, "New Bridge", 3, 5, {"highway": "tertiary", "bridge": "yes"}),
    (6, "Ferry Road", 5, 7, {"highway": "tertiary"}),
    (7, "Potters' Street", 3, 0, ONE_WAY),
    (8, "Rope Walk", 1, 3, {}),
    (1, "Willow Lane", 5, 6, {}),
    (3, "Heron Lane", 5, 7, {}),
    (4, "Reed Lane", 6, 8, {}),
    (5, "Alder Lane", 5, 7, {}),
    (7, "Otter Lane", 5, 7, {}),
)
# Kind, from, the column and row of the junction, to.
TURN_BANS = (
    ("no_left_turn", "Bridge Street", (2, 1), "Market Street"),
    ("no_right_turn", "Old Bridge", (2, 3), "North Quay"),
    ("no_left_turn", "School Street", (6, 2), "Weavers' Street"),
)


def on_hill(terrace: float, bearing: float) -> Point:
    angle = math.radians(bearing)
    radius_m = (85 + 85 * terrace) * (1 + 0.07 * math.sin(3 * angle + 0.4 * terrace))
    return 1.3 * radius_m * math.sin(angle), radius_m * math.cos(angle)


def in_town(column: float, row: float) -> Point:
    """The grid fans out a little and follows the bend of the river."""
    x = (column - 4) * (112 + 3 * row) + 9 * math.sin(0.9 * row + column)
    return x, bend_m(x) - 82 * row


def bend_m(x: float | Floats) -> float | Floats:
    return -455 + 28 * np.sin(x / 260 + 0.6) + x**2 / 6000


def terrain_m(x: Floats, y: Floats) -> Floats:
    def mound(east: float, north: float, width: float, depth: float) -> Floats:
        return np.exp(-(((x - east) / width) ** 2) - ((y - north) / depth) ** 2)

    from_river = y - (bend_m(x) - 82 * 4)
    valley = 14 * np.tanh(np.abs(from_river) / 300) - 9 * np.exp(-((from_river / 32) ** 2))
    knolls = 26 * mound(470, 170, 230, 220) + 17 * mound(-330, -480, 190, 150)
    return 40 + valley + 62 * mound(0, 0, 480, 370) + knolls + 15 * mound(150, -1030, 220, 130)


def trace(place: Callable[[float, float], Point], start: Point, end: Point, n: int) -> list[Point]:
    return [place(*step) for step in np.linspace(start, end, n + 1)]


class Town:
    def __init__(self) -> None:
        self.node_ids: dict[Point, int] = {}
        self.roads: list[tuple[list[int], dict[str, str]]] = []

    def node(self, point: Point) -> int:
        return self.node_ids.setdefault(
            (round(point[0], 1), round(point[1], 1)), len(self.node_ids) + 1
        )

    def add(self, name: str, points: Iterable[Point], **tags: str) -> None:
        tags = {"highway": "residential", "name": name, **tags}
        self.roads.append(([self.node(point) for point in points], tags))

    def ways(self) -> list[mutable.Way]:
        """One way for each block, so that a turn restriction can name the block it means."""
        uses = np.bincount([node for nodes, _ in self.roads for node in nodes])
        ways: list[mutable.Way] = []
        for nodes, tags in self.roads:
            cuts = {0, len(nodes) - 1} | {i for i, node in enumerate(nodes) if uses[node] > 1}
            for first, last in pairwise(sorted(cuts)):
                ways.append(mutable.Way(id=len(ways) + 1, nodes=nodes[first : last + 1], tags=tags))
        return ways

    def nodes(self) -> list[mutable.Node]:
        to_degrees = pyproj.Transformer.from_crs(CRS, "EPSG:4326", always_xy=True).transform
        return [
            mutable.Node(id=node, location=to_degrees(CASTLE[0] + x, CASTLE[1] + y))
            for (x, y), node in self.node_ids.items()
        ]


def lay_out() -> Town:
    town = Town()
    for terrace, (name, first, last) in enumerate(TERRACES):
        tags = {0: ONE_WAY, 3: {"highway": "tertiary"}}.get(terrace, {})
        town.add(
            name, trace(on_hill, (terrace, first), (terrace, last), (last - first) // 5), **tags
        )
    for name, terrace, top, foot in RISES:
        town.add(name, trace(on_hill, (terrace, top), (terrace + 1, foot), 6))
    for name, bearing in CLOSES:
        town.add(name, trace(on_hill, (4, bearing), (5, bearing + 4), 3))
    for row, name, first, last, tags in ROWS:
        town.add(name, trace(in_town, (first, row), (last, row), 4 * (last - first)), **tags)
    for column, name, first, last, tags in COLUMNS:
        town.add(
            name, trace(in_town, (column, first), (column, last), 2 * abs(last - first)), **tags
        )
    town.add("Castle Road", [in_town(2, 0), on_hill(3, 205)], highway="tertiary")
    town.add("South Gate", [in_town(4, 0), on_hill(3, 180)])
    town.add("Abbey Road", [in_town(6, 0), on_hill(3, 155)], highway="tertiary")
    town.add("Mill Hill", [in_town(1, 0), on_hill(4.25, 228), on_hill(4, 240)])
    town.add("Kiln Hill", [in_town(7, 0), on_hill(4.2, 131), on_hill(4, 120)])
    return town


def turn_bans(town: Town, ways: list[mutable.Way]) -> list[mutable.Relation]:
    """Each ban is on the turn eastwards: the block that starts at the junction."""
    relations: list[mutable.Relation] = []
    for kind, from_name, junction, to_name in TURN_BANS:
        via = town.node(in_town(*junction))
        at_via = [way for way in ways if via in way.nodes]
        arriving = next(way for way in at_via if way.tags["name"] == from_name)
        leaving = next(way for way in at_via if (way.tags["name"], way.nodes[0]) == (to_name, via))
        members = [("w", arriving.id, "from"), ("n", via, "via"), ("w", leaving.id, "to")]
        tags = {"type": "restriction", "restriction": kind}
        relations.append(mutable.Relation(id=len(relations) + 1, members=members, tags=tags))
    return relations


def write_map(path: Path) -> None:
    town = lay_out()
    ways = town.ways()
    with osmium.SimpleWriter(path, overwrite=True) as writer:
        for element in (*town.nodes(), *ways, *turn_bans(town, ways)):
            writer.add(element)


def write_terrain(path: Path) -> None:
    west, north, size = -900, 650, 190
    centres_m = (np.arange(size) + 0.5) * PIXEL_M
    heights_m = terrain_m(*np.meshgrid(west + centres_m, north - centres_m))
    corner = rasterio.Affine(PIXEL_M, 0, CASTLE[0] + west, 0, -PIXEL_M, CASTLE[1] + north)
    layout = {"width": size, "height": size, "count": 1, "dtype": "int16", "compress": "deflate"}
    with rasterio.open(path, "w", crs=CRS, transform=corner, predictor=2, **layout) as raster:
        raster.write(np.round(100 * heights_m).astype(np.int16), 1)
        raster.scales = (0.01,)
        raster.update_tags(TIFFTAG_IMAGEDESCRIPTION="Made-up terrain of routeapp's hill town")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    write_map(folder / "hill-town.osm.pbf")
    write_terrain(folder / "hill-town.tif")


if __name__ == "__main__":
    main()
