"""Polygons from loose rings."""

from collections.abc import Sequence

import shapely

from routeapp.streets.areas import valid_area


def nested(rings: Sequence[shapely.LinearRing]) -> shapely.MultiPolygon:
    """Make polygons of rings, whichever way each runs.

    A ring inside another is a hole, and one inside a hole is an island.
    """
    filled = [valid_area(shapely.Polygon(ring)) for ring in rings]
    largest_first = sorted(range(len(rings)), key=lambda ring: -filled[ring].area)
    tree = shapely.STRtree(filled)
    holes_of: dict[int, list[int]] = {}
    for ring in largest_first:
        around = tree.query(filled[ring], predicate="within").tolist()
        larger = [other for other in around if filled[other].area > filled[ring].area]
        nearest = min(larger, key=lambda other: filled[other].area, default=None)
        if nearest in holes_of:
            holes_of[nearest].append(ring)
        else:
            holes_of[ring] = []
    return shapely.MultiPolygon(
        [
            shapely.Polygon(rings[shell], [rings[hole] for hole in holes])
            for shell, holes in holes_of.items()
        ]
    )
