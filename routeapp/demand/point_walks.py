"""How far points are carried: straight to a street or footpath, and then along those."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from routeapp.arrays import Floats, Ints
from routeapp.arrays.graphs import adjacency
from routeapp.demand.attaching import NO_HOP, Hops, attach, street_hops
from routeapp.project.points import Points
from routeapp.project.project import Project
from routeapp.runtime.memo import remembered
from routeapp.streets.network import StreetNetwork
from routeapp.streets.roadside import is_expressway
from routeapp.streets.surroundings.model import Surroundings
from routeapp.streets.tags import Tags, value

_TILE_M = 500.0
"""Stops are searched from a tile at a time, on the small part of the paths that lies near it."""
_SHORTEST_M = 1e-6
"""A weight of zero would be no edge at all to scipy."""


def _may_be_walked(tags: Tags) -> bool:
    return not is_expressway(tags) and value(tags, "foot") != "no"


class Walks:
    """The walkable streets and paths of a map, with some points attached to them."""

    def __init__(self, project: Project, rows: Ints, furthest_m: float) -> None:
        """Attach the points of `rows`, each to a path that is no further off than `furthest_m`."""
        network, links = project.network, project.network.streets.links
        shapes = self._shapes = network.streets.shapes
        self._point_count = len(project.points)
        self._entries, streets = street_hops(network, links.where(_may_be_walked))
        path_xy, path_tails, path_heads = _footpaths(project)
        self._xy = np.vstack([network.xy, path_xy])
        tails = np.append(shapes.nodes[self._entries], path_tails)
        heads = np.append(shapes.nodes[self._entries + 1], path_heads)

        # A path that meets no street leads to no stop.
        part = connected_components(adjacency(len(self._xy), tails, heads), directed=False)[1]
        useful = np.isin(part[tails], part[shapes.nodes[self._entries]])
        self._tails, self._heads = tails[useful], heads[useful]
        self._length_m = np.hypot(*(self._xy[self._heads] - self._xy[self._tails]).T)
        self._length_m[: len(self._entries)] = np.diff(shapes.offsets_m)[self._entries]
        street = np.append(streets.street, np.full(len(self._tails) - len(self._entries), -1))
        hops = Hops(self._xy[self._tails], self._xy[self._heads], street)
        attachments = attach(project, rows, hops, furthest_m)
        attached = attachments.hop != NO_HOP
        self._rows, self._hop = rows[attached], attachments.hop[attached]
        self._share, self._to_the_path_m = (
            attachments.share[attached],
            attachments.distance_m[attached],
        )

    @remembered(latest=2)
    def within(self, street: Ints, offset_m: Floats, limit_m: float) -> csr_array:
        """Return the walks up to a limit: a row for each point, and a column for each position."""
        graph, xy, point_nodes, stops = self._graph_with(street, offset_m)
        found = [(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))]
        for tile, nodes in _tiles(xy, stops, limit_m):
            near = np.flatnonzero(np.isin(point_nodes, nodes))
            if not len(near):
                continue
            sources = np.searchsorted(nodes, stops[tile])
            distances_m = dijkstra(
                graph[nodes][:, nodes], directed=False, indices=sources, limit=limit_m
            )
            walks_m = (
                distances_m[:, np.searchsorted(nodes, point_nodes[near])]
                + self._to_the_path_m[near]
            )
            stop, point = np.nonzero(walks_m <= limit_m)
            found.append((self._rows[near[point]], tile[stop], walks_m[stop, point]))
        rows, columns, walks_m = map(np.concatenate, zip(*found, strict=True))
        shape = self._point_count, len(street)
        return coo_array((np.maximum(walks_m, _SHORTEST_M), (rows, columns)), shape=shape).tocsr()

    def to_the_nearest(self, street: Ints, offset_m: Floats, limit_m: float) -> Floats:
        """Return each point's walk to the nearest of some positions.

        It is infinite if there is none, and may be if it is over the limit.
        """
        graph, _, point_nodes, stops = self._graph_with(street, offset_m)
        walks_m = np.full(self._point_count, np.inf)
        if len(stops := stops[stops != NO_HOP]):
            distances_m = dijkstra(
                graph, directed=False, indices=stops, min_only=True, limit=limit_m
            )
            walks_m[self._rows] = distances_m[point_nodes] + self._to_the_path_m
        return walks_m

    def _graph_with(self, street: Ints, offset_m: Floats) -> tuple[csr_array, Floats, Ints, Ints]:
        """Return the graph, its nodes' coordinates, the points' nodes and the stops' nodes.

        The graph is that of the paths, with a node added for each point and for a stop at each of
        the given positions. A stop on no path gets `NO_HOP`.
        """
        stop_hop, stop_share = self._on_hops(street, offset_m)
        on_a_path = stop_hop != NO_HOP
        hop = np.append(self._hop, stop_hop[on_a_path])
        share = np.append(self._share, stop_share[on_a_path])
        added = len(self._xy) + np.arange(len(hop))
        start_xy, end_xy = self._xy[self._tails[hop]], self._xy[self._heads[hop]]
        xy = np.vstack([self._xy, start_xy + share[:, None] * (end_xy - start_xy)])

        # Each hop becomes a chain: its start, what was added along it, and its end.
        every, ones = np.arange(len(self._tails)), np.ones(len(self._tails))
        along = np.lexsort((share, hop))
        chain_hop = np.concatenate([every, hop[along], every])
        chain_share = np.concatenate([0 * ones, share[along], ones])
        order = np.argsort(chain_hop, kind="stable")
        node = np.concatenate([self._tails, added[along], self._heads])[order]
        chain_hop, chain_share = chain_hop[order], chain_share[order]
        joined = np.flatnonzero(chain_hop[:-1] == chain_hop[1:])
        length_m = np.diff(chain_share)[joined] * self._length_m[chain_hop[joined]]
        # Of two ways drawn over one another, one is kept: scipy would add up their lengths.
        _, kept = np.unique(node[joined] * len(xy) + node[joined + 1], return_index=True)
        ends = node[joined[kept]], node[joined[kept] + 1]
        graph = csr_array((np.maximum(length_m[kept], _SHORTEST_M), ends), shape=(len(xy),) * 2)

        stops = np.full(len(street), NO_HOP)
        stops[on_a_path] = added[len(self._hop) :]
        return graph, xy, added[: len(self._hop)], stops

    def _on_hops(self, street: Ints, offset_m: Floats) -> tuple[Ints, Floats]:
        """Return the hop of each position, and its share of the way along that.

        A position at a node lies on any hop of a street that starts or ends there.
        """
        shapes, count = self._shapes, len(self._entries)
        if not count:
            return np.full(len(street), NO_HOP), np.zeros(len(street))
        starts_m, wanted_m = (
            shapes.global_offsets_m[self._entries],
            shapes.global_offset_m(street, offset_m),
        )
        hop = np.maximum(np.searchsorted(starts_m, wanted_m, side="right") - 1, 0)
        share = (wanted_m - starts_m[hop]) / self._length_m[hop]
        hop[(share < 0) | (share > 1)] = NO_HOP
        node = shapes.nodes_at(street, offset_m)
        for ends, end_share in ((self._tails, 0.0), (self._heads, 1.0)):
            hop_at = np.full(len(self._xy) + 1, NO_HOP)  # The last is for `NO_NODE`.
            hop_at[ends[:count]] = np.arange(count)
            at_an_end = hop_at[node] != NO_HOP
            hop[at_an_end], share[at_an_end] = hop_at[node[at_an_end]], end_share
        return hop, share


@remembered(latest=1)
def walks_of(
    network: StreetNetwork,
    points: Points,
    surroundings: Surroundings,
    rows: Ints,
    furthest_m: float,
) -> Walks:
    """Return `Walks` that are kept by only what they depend on, and so outlast edits of streets."""
    return Walks(Project(network, points=points, surroundings=surroundings), rows, furthest_m)


def _footpaths(project: Project) -> tuple[Floats, Ints, Ints]:
    """Return the coordinates of the footpaths' own nodes, and their hops' tails and heads."""
    paths, network = project.surroundings.footpaths, project.network
    by_id = np.argsort(network.node_ids)
    index = by_id[
        np.minimum(np.searchsorted(network.node_ids[by_id], paths.node_id), len(by_id) - 1)
    ]
    own = network.node_ids[index] != paths.node_id
    _, first, number = np.unique(paths.node_id[own], return_index=True, return_inverse=True)
    index[own] = len(network.node_ids) + number
    starts, ends = paths.segments()
    return (
        network.plane.xy(paths.lat[own][first], paths.lon[own][first]),
        index[starts],
        index[ends],
    )


def _tiles(xy: Floats, stops: Ints, limit_m: float) -> Iterator[tuple[Ints, Ints]]:
    """Yield each tile's stops, by their index in `stops`, and all nodes within a walk of it."""
    placed = np.flatnonzero(stops != NO_HOP)
    cells, cell_of = np.unique(np.floor(xy[stops[placed]] / _TILE_M), axis=0, return_inverse=True)
    by_x = np.argsort(xy[:, 0])
    x, y = xy[by_x, 0], xy[by_x, 1]
    for number, corner in enumerate(cells * _TILE_M):
        low, high = corner - 1.01 * limit_m, corner + _TILE_M + 1.01 * limit_m
        strip = slice(*np.searchsorted(x, [low[0], high[0]]))
        inside = (y[strip] >= low[1]) & (y[strip] <= high[1])
        yield placed[cell_of.ravel() == number], np.sort(by_x[strip][inside])
