"""A network's streets as arrays to draw, pick and sort. Built once for each map, on a worker."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import shapely

from routeapp.arrays import Bools, Floats, Ints
from routeapp.gui.map.mercator import RADIUS_M, Box, box_of, to_world
from routeapp.gui.map.shapes.lines import Lines
from routeapp.intake.plain_text import without_accents
from routeapp.streets.areas import Area
from routeapp.streets.network import StreetNetwork

MINOR, LOCAL, THROUGH, MAIN = range(4)
_RANKS = {"motorway": MAIN, "trunk": MAIN, "primary": MAIN, "secondary": THROUGH}
_RANKS |= {"tertiary": THROUGH}


@dataclass(frozen=True, eq=False)
class StreetShapes:
    near_x: float
    """Chooses the copy of the world, which repeats sideways, that the map is drawn on."""
    lines: Lines
    box: Box
    rank: Ints
    """How important each street is, from `MINOR` to `MAIN`."""
    names: tuple[str, ...]
    """Each name once, in alphabetical order. The empty name comes last."""
    name_of: Ints
    """Each street's index in `names`."""
    tree: shapely.STRtree

    @classmethod
    def of(cls, network: StreetNetwork) -> "StreetShapes":
        streets, shapes = network.streets, network.streets.shapes
        near_x = RADIUS_M * float(np.radians(network.lon[0]))
        xy = to_world(network.lat, network.lon, near_x)[shapes.nodes]
        names = (*sorted(set(streets.names) - {""}, key=str.casefold), "")
        index_of = {name: index for index, name in enumerate(names)}
        ranks = [_RANKS.get(name.removesuffix("_link"), LOCAL) for name in streets.road_classes]
        return cls(
            near_x=near_x,
            lines=Lines.of(xy, shapes.starts[:-1], shapes.starts[1:] - 1),
            box=Box.around(xy),
            rank=np.where(streets.minor, MINOR, ranks),
            names=names,
            name_of=np.array([index_of[name] for name in streets.names]),
            tree=shapely.STRtree(shapely.linestrings(xy, indices=shapes.street)),
        )

    def to_world(self, lat: Floats, lon: Floats) -> Floats:
        return to_world(lat, lon, self.near_x)

    def core(self) -> Box:
        """Return the box of the town itself. An extract often has a few roads that run far out."""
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
        """Tell whether any street is within the bounds of an area in longitude and latitude."""
        bounds = box_of(area, self.near_x)
        return bool(self.lines.touching(bounds).any())

    def streets_named(self, text: str) -> frozenset[int]:
        """Return the streets of this name or else all whose name contains it, ignoring accents."""
        wanted, names = text.strip().casefold(), self.names[:-1]
        places = [place for place, name in enumerate(names) if name.casefold() == wanted]
        if not places:
            wanted = without_accents(wanted)
            places = [place for place, name in enumerate(names) if wanted in without_accents(name)]
        return frozenset(np.flatnonzero(np.isin(self.name_of, places)).tolist())

    def nearest_point(self, point: Floats, streets: Bools, reach: float) -> Floats | None:
        """Return the nearest point on one of `streets`, if one comes within `reach`."""
        target = shapely.Point(point)
        # A wide search finds many streets, and is seldom needed.
        for radius in (reach / 16, reach):
            near = self.tree.query(target, predicate="dwithin", distance=radius)
            if len(lines := self.tree.geometries[near[streets[near]]]):
                line = lines[np.argmin(shapely.distance(lines, target))]
                found: Floats = shapely.get_coordinates(shapely.shortest_line(line, target))[0]
                return found
        return None

    def nearest_junction(self, point: Floats, streets: Bools) -> Floats:
        """Return the nearest end of one of `streets`."""
        ends = self.lines.xy[np.concatenate([self.lines.first[streets], self.lines.last[streets]])]
        nearest: Floats = ends[np.argmin(((ends - point) ** 2).sum(axis=1))]
        return nearest
