"""A network's streets as arrays to draw, pick and sort. Built once for each map, on a worker."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import shapely

from routeapp.arrays import Bools, Floats, Ints
from routeapp.gui.map.lines import Lines
from routeapp.gui.map.mercator import RADIUS_M, Box, box_of, to_world
from routeapp.streets.areas import Area
from routeapp.streets.network import Street, StreetNetwork
from routeapp.words import without_accents

MINOR, LOCAL, THROUGH, MAIN = range(4)
_RANKS = {"motorway": MAIN, "trunk": MAIN, "primary": MAIN, "secondary": THROUGH}
_RANKS |= {"tertiary": THROUGH}


@dataclass(frozen=True, eq=False)
class StreetShapes:
    node_xy: Floats
    lines: Lines
    box: Box
    rank: Ints
    """How important each street is, from `MINOR` to `MAIN`."""
    one_way: Bools
    names: tuple[str, ...]
    """Each name once, in alphabetical order. The empty name comes last."""
    name_of: Ints
    """Each street's place in `names`."""
    tree: shapely.STRtree

    @classmethod
    def of(cls, network: StreetNetwork) -> "StreetShapes":
        streets = network.streets
        node_xy = to_world(network.lat, network.lon, RADIUS_M * np.radians(network.lon[0]))
        counts = np.array([len(street.nodes) for street in streets])
        xy = node_xy[np.concatenate([street.nodes for street in streets])]
        ends = np.cumsum(counts)
        names = (*sorted({street.name for street in streets} - {""}, key=str.casefold), "")
        places = {name: place for place, name in enumerate(names)}
        owners = np.repeat(np.arange(len(streets)), counts)
        return cls(
            node_xy,
            Lines.of(xy, ends - counts, ends - 1),
            Box.around(xy),
            np.array([_rank(street) for street in streets]),
            np.array([street.one_way for street in streets]),
            names,
            np.array([places[street.name] for street in streets]),
            shapely.STRtree(shapely.linestrings(xy, indices=owners)),
        )

    def core(self) -> Box:
        """The town itself: an extract often has a few roads that run far out of it."""
        corners = self.lines.boxes.reshape(-1, 2)
        low, high = np.percentile(corners, [3, 97], axis=0)
        margin = (high - low).max() / 6
        return Box.around(np.clip([low - margin, high + margin], self.box[:2], self.box[2:]))

    def mask(self, streets: Collection[int]) -> Bools:
        result = np.zeros(len(self.rank), dtype=bool)
        result[np.fromiter(streets, dtype=np.intp, count=len(streets))] = True
        return result

    def street_at(self, point: Floats, reach: float) -> int | None:
        found = self.tree.query_nearest(shapely.Point(point), max_distance=reach)
        return int(found[0]) if len(found) else None

    def streets_in(self, area: shapely.Geometry) -> frozenset[int]:
        return frozenset(self.tree.query(area, predicate="intersects").tolist())

    def overlaps(self, area: Area) -> bool:
        """Whether there are streets within the bounds of an area in longitude and latitude."""
        bounds = box_of(area, self.box.left)
        return bool(self.lines.touching(bounds).any())

    def streets_named(self, text: str) -> frozenset[int]:
        """The streets of this name or, failing that, all whose name holds it, accents aside."""
        wanted, names = text.strip().casefold(), self.names[:-1]
        places = [place for place, name in enumerate(names) if name.casefold() == wanted]
        if not places:
            wanted = without_accents(wanted)
            places = [place for place, name in enumerate(names) if wanted in without_accents(name)]
        return frozenset(np.flatnonzero(np.isin(self.name_of, places)).tolist())

    def nearest_junction(self, point: Floats, streets: Bools) -> Floats:
        """The nearest end of one of `streets`, or of any street if none is chosen."""
        streets = streets if streets.any() else ~streets
        ends = self.lines.xy[np.concatenate([self.lines.first[streets], self.lines.last[streets]])]
        nearest: Floats = ends[np.argmin(((ends - point) ** 2).sum(axis=1))]
        return nearest


def _rank(street: Street) -> int:
    return MINOR if street.minor else _RANKS.get(street.road_class.removesuffix("_link"), LOCAL)
