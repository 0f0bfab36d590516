"""The point of a road that lies nearest to a location."""

from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, Floats
from routeapp.streets.geo import LatLon
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Position, Side

ON_THE_ROAD_M = 3.0
"""What is nearer than this to the middle of a road is on neither side of it."""
_AT_A_NODE_M = 0.05
"""Seven decimals of a degree, OSM's precision, are about a centimetre."""


class Nearest(NamedTuple):
    position: Position
    distance_m: float


def nearest_on_hops(xy: Floats, start_xy: Floats, end_xy: Floats) -> tuple[Floats, Floats, Floats]:
    """Project a point on to each hop. `xy` is one point, or one for each hop.

    Return, for each hop, the share of the way along it at which the point is nearest, the distance
    from there, and how far the point lies to the left of the hop's line.
    """
    along, away = end_xy - start_xy, xy - start_xy
    squared_m2 = np.maximum((along * along).sum(axis=1), 1e-12)
    share = np.clip((along * away).sum(axis=1) / squared_m2, 0, 1)
    distance_m = np.hypot(*(away - share[:, None] * along).T)
    leftward_m = (along[:, 0] * away[:, 1] - along[:, 1] * away[:, 0]) / np.sqrt(squared_m2)
    return share, distance_m, leftward_m


class HopDistances:
    """How far a location is from every hop between two nodes, to be asked about many times."""

    def __init__(self, network: StreetNetwork, location: LatLon) -> None:
        shapes = self._shapes = network.streets.shapes
        self._entry = shapes.hop_starts
        self._link = network.streets.links.holding(
            shapes.street[self._entry], shapes.offsets_m[self._entry]
        )
        self._share, self._distance_m, self._leftward_m = nearest_on_hops(
            xy=network.plane.xy_of(location),
            start_xy=network.xy[shapes.nodes[self._entry]],
            end_xy=network.xy[shapes.nodes[self._entry + 1]],
        )

    def nearest(self, links: Bools | None = None) -> Nearest:
        """Find the nearest position on any link, or on the chosen `links`, of which some exist."""
        distance_m = self._distance_m
        if links is not None:
            distance_m = np.where(links[self._link], distance_m, np.inf)
        hop = int(np.argmin(distance_m))
        entry = self._entry[hop]
        from_m, to_m = self._shapes.offsets_m[entry : entry + 2].tolist()
        offset_m = from_m + float(self._share[hop]) * (to_m - from_m)
        node_m = min((from_m, to_m), key=lambda end_m: abs(end_m - offset_m))
        if abs(node_m - offset_m) < _AT_A_NODE_M:
            offset_m = node_m
        position = Position(int(self._shapes.street[entry]), offset_m, self._side(hop))
        return Nearest(position, float(distance_m[hop]))

    def _side(self, hop: int) -> Side | None:
        if abs(self._leftward_m[hop]) < ON_THE_ROAD_M:
            return None
        return "left" if self._leftward_m[hop] > 0 else "right"
