"""The ground that each round collects, as a filled shape.

Every spot belongs to the share of the work that is nearest to it, which is a Voronoi diagram. Its
borders are straightened, and it is cut to the built-up land. A round has the ground of its shares.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from routeapp.arrays import Floats, Ints, runs
from routeapp.project.project import Project
from routeapp.route.reports.shares import Share, shares_of
from routeapp.route.route import Route
from routeapp.streets.areas import Area, cut_at_180, valid_area
from routeapp.streets.geo import Plane
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Move, Moves, as_arrays

SPACING_M = 40.0
"""Between samples, unless that would make more than `MOST_SAMPLES`."""
MOST_SAMPLES = 6000
MARGIN_M = 50.0
"""How far a territory reaches beyond what is collected."""
WIDEST_GAP_M = 320.0
"""Narrower land between two streets counts as built up."""
SMALLEST_HOLE_M2 = 200_000.0
"""Less empty land than this, with streets all round it, is part of a territory."""


class _Samples(NamedTuple):
    xy: Floats
    """Where something is collected, on the network's plane."""
    owner: Ints
    """The index of the share."""


def territories(route: Route) -> tuple[Area, ...]:
    """Return each round's territory, in longitude and latitude. See `territories_of`."""
    return territories_of(route.by_truck)


def territories_of(rounds: Sequence[Route]) -> tuple[Area, ...]:
    """Return the territories of some rounds of one route, such as a day's.

    Two overlap only if they are for different fractions, or where both collect the same streets
    or points. One is empty if its round collects nothing, or only a few things among another's.
    """
    if not rounds:
        return ()
    areas: list[list[Area]] = [[] for _ in rounds]
    for share, area in areas_of(shares_of(rounds), rounds[0].project).items():
        for index in share.rounds:
            areas[index].append(area)
    return tuple(own[0] if len(own) == 1 else valid_area(shapely.union_all(own)) for own in areas)


def areas_of(shares: Sequence[Share], project: Project) -> dict[Share, Area]:
    """Return each share's area, in longitude and latitude. Those of a fraction do not overlap."""
    by_fraction = defaultdict(list)
    for share in shares:
        by_fraction[share.fraction].append(share)
    areas: dict[Share, Area] = {}
    for alike in by_fraction.values():
        areas.update(zip(alike, _tiles(alike, project), strict=True))
    return areas


def _tiles(shares: Sequence[Share], project: Project) -> list[Area]:
    """Divide the built-up land among the shares of one fraction."""
    places = [_places(share, project) for share in shares]
    owner = np.repeat(np.arange(len(shares)), [len(xy) for xy in places])
    samples, spacing_m = _Samples(np.vstack(places), owner), SPACING_M
    while len((thinned := _thinned(samples, spacing_m)).xy) > MOST_SAMPLES:
        spacing_m *= 1.3
    land = _built_up(thinned.xy, spacing_m)
    ground = _nearest_ground(thinned, land, spacing_m)
    return [
        _in_degrees(ground.get(index, shapely.Polygon()) & land, project.network.plane)
        for index in range(len(shares))
    ]


def _places(share: Share, project: Project) -> Floats:
    """Sample the streets whose own waste a share has, and add its pinned stops and its points."""
    network, points = project.network, project.points
    length_m = network.streets.shapes.length_m
    moves = [step.move for step in share.passes]
    moves += [Move(street, 0, length_m[street]) for stop in share.stops for street in stop.streets]
    pinned = as_arrays([stop.position for stop in share.stops if stop.pinned])
    rows = np.array([lift.point for lift in share.lifts], np.int64)
    at_points = network.plane.xy(points.lat[rows], points.lon[rows])
    return np.vstack([_spaced_along(network, Moves.of(moves)), network.xy_at(*pinned), at_points])


def _spaced_along(network: StreetNetwork, moves: Moves) -> Floats:
    """Sample moves evenly, but never at an end, where the streets of several rounds may meet."""
    counts = np.maximum(np.ceil(moves.length_m / SPACING_M), 1).astype(np.int64)
    move, number = runs(counts)
    share = (number + 0.5) / counts[move]
    offset_m = moves.from_m[move] + share * (moves.to_m - moves.from_m)[move]
    return network.xy_at(moves.street[move], offset_m)


def _thinned(samples: _Samples, spacing_m: float) -> _Samples:
    """Keep one sample in each square of a grid: the middle of those of its commonest owner."""
    square, owners = _square_of(samples.xy, spacing_m), samples.owner.max() + 1
    keys, group, counts = np.unique(
        square * owners + samples.owner, return_inverse=True, return_counts=True
    )
    middles = np.column_stack([np.bincount(group, axis) / counts for axis in samples.xy.T])
    square, owner = np.divmod(keys, owners)
    commonest_first = np.argsort(-counts, kind="stable")
    kept = commonest_first[np.unique(square[commonest_first], return_index=True)[1]]
    return _Samples(middles[kept], owner[kept])


def _square_of(xy: Floats, side_m: float) -> Ints:
    column, row = ((xy - xy.min(axis=0)) // side_m).astype(np.int64).T
    square: Ints = column * (row.max() + 1) + row
    return square


def _built_up(xy: Floats, spacing_m: float) -> Area:
    """Return the land around the samples, grown until its gaps close and then shrunk again."""
    reach_m = max(WIDEST_GAP_M / 2, 2 * spacing_m)
    few = xy[np.unique(_square_of(xy, 1.5 * spacing_m), return_index=True)[1]]
    grown = shapely.union_all(shapely.buffer(shapely.points(few), reach_m, quad_segs=4))
    closed = grown.buffer(max(MARGIN_M, spacing_m) - reach_m, quad_segs=4)
    around_the_rest = shapely.points(xy[~shapely.contains_xy(closed.buffer(-10), xy)])
    rest = shapely.buffer(around_the_rest, MARGIN_M, quad_segs=4)
    land = shapely.union_all([closed, *rest])
    rings = (ring for part in shapely.get_parts(land) for ring in part.interiors)
    holes = [hole for hole in map(shapely.Polygon, rings) if hole.area < SMALLEST_HOLE_M2]
    return shapely.union_all([land, *holes]).simplify(MARGIN_M / 8)


def _nearest_ground(samples: _Samples, land: Area, spacing_m: float) -> dict[int, Area]:
    """Return for each owner all the ground that is nearer to its samples than to any others."""
    owners, frame = np.unique(samples.owner).tolist(), land.envelope.buffer(10 * spacing_m)
    if len(owners) == 1:
        return {owners[0]: frame}
    # Four samples on one circle, as on any grid of streets, would make cells that do not quite fit.
    xy = samples.xy + np.random.default_rng(0).uniform(-0.1, 0.1, samples.xy.shape)
    diagram = shapely.voronoi_polygons(shapely.multipoints(xy), extend_to=frame, ordered=True)
    cells = shapely.get_parts(diagram)
    shares = [shapely.coverage_union_all(cells[samples.owner == owner]) for owner in owners]
    straightened = shapely.coverage_simplify(shares, 0.6 * spacing_m, simplify_boundary=False)
    return dict(zip(owners, map(valid_area, straightened), strict=True))


def _in_degrees(shape: shapely.Geometry, plane: Plane) -> Area:
    def lon_lat(xy: Floats) -> Floats:
        lat, lon = plane.lat_lon(xy)
        return np.column_stack([plane.centre.lon + (lon - plane.centre.lon + 180) % 360 - 180, lat])

    parts = [part for part in shapely.get_parts(shape) if part.area > 1]
    area = valid_area(shapely.transform(shapely.MultiPolygon(parts), lon_lat))
    crosses_180 = parts and max(-area.bounds[0], area.bounds[2]) > 180
    return shapely.MultiPolygon(cut_at_180(area)) if crosses_180 else area
