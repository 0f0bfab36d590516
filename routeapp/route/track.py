"""A route as the line that it draws on the map."""

from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Floats, Ints, runs, starts_of
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Moves, Position


@dataclass(frozen=True, eq=False)
class Track:
    """Every OSM node that the truck passes and every end of a step, in driving order."""

    lat: Floats
    lon: Floats
    nodes: Ints
    """`NO_NODE` for a point between two."""
    distance_m: Floats
    height_m: Floats
    """NaN where it is not known."""
    step_starts: Ints
    """Step i runs from point `step_starts[i]` to point `step_starts[i + 1]`."""


def track_of(network: StreetNetwork, depot: Position, moves: Moves) -> Track:
    """Trace some moves on the map. With none, the track is the depot alone."""
    shapes = network.streets.shapes
    low_m = shapes.global_offset_m(moves.street, np.minimum(moves.from_m, moves.to_m))
    high_m = shapes.global_offset_m(moves.street, np.maximum(moves.from_m, moves.to_m))
    first_inner = np.searchsorted(shapes.global_offsets_m, low_m, side="right")
    inner_count = np.searchsorted(shapes.global_offsets_m, high_m, side="left") - first_inner

    # Each move adds the nodes inside it, and then its end.
    move, within = runs(inner_count + 1)
    is_end = within == inner_count[move]
    inner = first_inner[move] + np.where(
        moves.forward[move], within, inner_count[move] - 1 - within
    )
    offset_m = np.where(is_end, moves.to_m[move], shapes.offsets_m[np.where(is_end, 0, inner)])
    driven_m = np.append(0.0, np.cumsum(moves.length_m))[move]
    distance_m = np.append(0.0, driven_m + np.abs(offset_m - moves.from_m[move]))

    start = Position(int(moves.street[0]), float(moves.from_m[0])) if len(move) else depot
    street = np.append(start.street, moves.street[move])
    offset_m = np.append(start.offset_m, offset_m)
    lat, lon = network.lat_lon_at(street, offset_m)
    return Track(
        lat=lat,
        lon=lon,
        nodes=shapes.nodes_at(street, offset_m),
        distance_m=distance_m,
        height_m=network.heights_at(street, offset_m),
        step_starts=starts_of(inner_count + 1),
    )
