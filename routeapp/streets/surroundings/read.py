"""Reads the surroundings from a map file, in a pass of its own, apart from that for the roads."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, cast

import numpy as np
import shapely
from numpy.typing import NDArray

from routeapp.arrays import Floats, Ints
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.geo import BoundingBox, Plane
from routeapp.streets.reading.collector import Collector, end_to_end
from routeapp.streets.reading.map_file import read_map
from routeapp.streets.surroundings import tags as osm
from routeapp.streets.surroundings.collector import OsmPlaces, PlaceCollector
from routeapp.streets.surroundings.model import (
    Addresses,
    Buildings,
    Containers,
    Polylines,
    Surroundings,
)
from routeapp.streets.tags import Tags
from routeapp.words import Message

_ON_THE_WALL_M = 1.0
_AT_THE_GATE_M = 12.0
"""An address this near to a home that has none is taken for that home's."""


class _Places(NamedTuple):
    """Addresses, buildings and containers together, with their shapes in metres."""

    ids: list[str]
    tags: list[Tags]
    shapes: NDArray[Any]
    lat: Floats
    lon: Floats

    def where(self, test: Callable[[Tags], object]) -> Ints:
        return np.flatnonzero([bool(test(tags)) for tags in self.tags])


def read_surroundings(
    path: Path | str, watcher: Watcher = UNWATCHED, window: BoundingBox | None = None
) -> Surroundings:
    """Read any file that `load_map` reads. Of a large one only `window` is kept, if given."""
    found = cast(OsmPlaces, read_map(Path(path), watcher, window, PlaceCollector, _read_pbf))
    watcher.report(Message("finding-addresses"))
    places = _places(found)
    watcher.check()
    addresses, buildings = _addresses_and_buildings(places)
    return Surroundings(
        addresses=addresses,
        buildings=buildings,
        containers=_containers(places),
        footpaths=_polylines(found, found.footpaths),
        rivers=_polylines(found, found.rivers),
        warnings=tuple(found.warnings),
    )


def _read_pbf(chunks: Iterable[bytes], collector: Collector) -> None:
    from routeapp.streets.surroundings.pbf import read_pbf_places  # Only a PBF needs osmium.

    read_pbf_places(chunks, collector)


def _way_points(found: OsmPlaces, ways: Sequence[int]) -> tuple[Ints, Floats, Ints]:
    """Return, for each node of these ways in turn, its id, its location and its way's index."""
    ids, owners = end_to_end([found.way_nodes.get(way, array("q")) for way in ways])
    return ids, found.nodes.locate(ids), owners


def _places(found: OsmPlaces) -> _Places:
    """Give a shape to each place with a known node. They come sorted, whatever the file's order."""
    nodes, ways = sorted(found.node_places), sorted(found.way_places)
    relations = sorted(found.relation_places)
    ids = [f"n{n}" for n in nodes] + [f"w{w}" for w in ways] + [f"r{r}" for r in relations]
    tags = [
        *(found.node_places[node] for node in nodes),
        *(found.way_places[way] for way in ways),
        *(found.relation_places[relation][0] for relation in relations),
    ]
    outlines = [[way] for way in ways] + [found.relation_places[r][1] for r in relations]
    lines = [way for outline in outlines for way in outline]
    line_owners = len(nodes) + np.repeat(np.arange(len(outlines)), list(map(len, outlines)))

    drawn = shapely.from_wkb(np.array([found.way_lines.get(way) for way in lines], object))
    drawn_lon_lat, drawn_lines = shapely.get_coordinates(drawn, return_index=True)
    undrawn = np.flatnonzero(shapely.is_missing(drawn))
    _, listed_lon_lat, listed_lines = _way_points(found, [lines[line] for line in undrawn])
    node_lon_lat = found.nodes.locate(np.array(nodes, np.int64))
    lon_lat = np.vstack([node_lon_lat, drawn_lon_lat, listed_lon_lat])
    owners = np.concatenate(
        [np.arange(len(nodes)), line_owners[drawn_lines], line_owners[undrawn[listed_lines]]]
    )
    known = np.flatnonzero(~np.isnan(lon_lat[:, 0]))
    if not len(known):
        return _Places([], [], np.zeros(0, object), np.zeros(0), np.zeros(0))
    known = known[np.argsort(owners[known], kind="stable")]
    kept, owners = np.unique(owners[known], return_inverse=True)
    lon, lat = lon_lat[known].T
    plane = Plane.around(lat, lon)
    shapes = _shapes(plane.xy(lat, lon), owners)
    lat, lon = plane.lat_lon(shapely.get_coordinates(shapely.centroid(shapes)))
    return _Places(
        ids=[ids[index] for index in kept],
        tags=[tags[index] for index in kept],
        shapes=shapes,
        lat=lat.round(7),
        lon=lon.round(7),
    )


def _shapes(xy: Floats, owners: Ints) -> NDArray[Any]:
    """Make a polygon for each owner whose points form one ring; else their hull, or a point."""
    sizes = np.bincount(owners)
    ends = np.cumsum(sizes)
    is_ring = (sizes > 3) & (xy[ends - sizes] == xy[ends - 1]).all(axis=1)
    shapes = np.empty(len(sizes), object)
    in_ring = is_ring[owners]
    if in_ring.any():
        shapely.linearrings(xy[in_ring], indices=owners[in_ring], out=shapes)
        shapes[is_ring] = shapely.polygons(shapes[is_ring])
    if not in_ring.all():
        shapely.multipoints(xy[~in_ring], indices=owners[~in_ring], out=shapes)
    invalid = ~is_ring | ~shapely.is_valid(shapes)
    shapes[invalid] = shapely.convex_hull(shapes[invalid])
    return shapes


def _addresses_and_buildings(places: _Places) -> tuple[Addresses, Buildings]:
    addressed, built = places.where(osm.house_number), _distinct_buildings(places)
    areas_m2 = shapely.area(places.shapes[built])
    uses = np.array(
        [osm.building_use(places.tags[i], m2) for i, m2 in zip(built, areas_m2, strict=True)],
        object,
    )
    building = _building_of(places, addressed, built, uses)
    kept = np.isin(uses, ("home", "row"))
    kept[building[building >= 0]] = True
    index_among_kept = np.append(np.cumsum(kept) - 1, -1)
    addresses = Addresses.of(
        id=[places.ids[index] for index in addressed],
        lat=places.lat[addressed],
        lon=places.lon[addressed],
        street=[osm.street_name(places.tags[index]) for index in addressed],
        number=[osm.house_number(places.tags[index]) for index in addressed],
        building=index_among_kept[building],
    )
    buildings = Buildings.of(
        id=[places.ids[index] for index in built[kept]],
        lat=places.lat[built[kept]],
        lon=places.lon[built[kept]],
        use=uses[kept],
        flats=[osm.flats(places.tags[index]) for index in built[kept]],
    )
    return addresses, buildings


def _distinct_buildings(places: _Places) -> Ints:
    """Return the buildings, without those drawn twice: as a node in an outline, or as its copy."""
    built = places.where(osm.is_building)
    shapes = places.shapes[built]
    centres, areas_m2 = shapely.centroid(shapes), shapely.area(shapes)
    one, other = shapely.STRtree(shapes).query(centres, predicate="intersects")
    is_node_within = (areas_m2[one] == 0) & (areas_m2[other] > 0)
    is_copy = (one > other) & shapely.dwithin(centres[one], centres[other], _ON_THE_WALL_M)
    return np.delete(
        built, one[is_node_within | (is_copy & (areas_m2[other] >= areas_m2[one] / 2))]
    )


def _building_of(places: _Places, addressed: Ints, built: Ints, uses: NDArray[Any]) -> Ints:
    """Return, for each address, the index in `built` of its building, or -1."""
    building = np.full(len(addressed), -1)
    _, are_buildings, own = np.intersect1d(addressed, built, return_indices=True)
    building[are_buildings] = own

    def attach(candidates: Ints, within_m: float) -> None:
        loose = np.flatnonzero(building < 0)
        address, nearest = shapely.STRtree(places.shapes[built[candidates]]).query_nearest(
            shapely.centroid(places.shapes[addressed[loose]]), within_m, all_matches=False
        )
        building[loose[address]] = candidates[nearest]

    # An address on a garage's wall is more likely that of the house beside it.
    attach(np.flatnonzero(uses != "outbuilding"), _ON_THE_WALL_M)
    homes = np.flatnonzero(np.isin(uses, ("home", "row")))
    attach(np.setdiff1d(homes, building), _AT_THE_GATE_M)
    return building


def _containers(places: _Places) -> Containers:
    indices = places.where(osm.container_kind)
    return Containers.of(
        id=[places.ids[index] for index in indices],
        lat=places.lat[indices],
        lon=places.lon[indices],
        kind=[osm.container_kind(places.tags[index]) for index in indices],
        fraction=[osm.container_fraction(places.tags[index]) for index in indices],
    )


def _polylines(found: OsmPlaces, chosen: set[int]) -> Polylines:
    """Make lines of some ways, broken where the file lacks a node so that no walk takes a leap."""
    ids, lon_lat, ways = _way_points(found, sorted(chosen))
    missing = np.isnan(lon_lat[:, 0])
    paths = (ways + np.cumsum(missing))[~missing]
    nodes = Polylines.of(
        node_id=ids[~missing], lat=lon_lat[~missing, 1], lon=lon_lat[~missing, 0], path=paths
    )
    return nodes.subset(np.bincount(paths)[paths] > 1)
