"""From an instance to the small blocks that are really solved, and back."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from scipy.sparse import csr_array

from routeapp.arrays import Floats, Ints
from routeapp.cover.graph.blocks import block_tree, split_blocks, with_cut_vertices
from routeapp.cover.graph.circulation import flow_through
from routeapp.cover.graph.dijkstra import shortest_paths
from routeapp.cover.graph.implied import minimal_sets, trimmed_sets
from routeapp.cover.graph.instance import (
    ROOT,
    Instance,
    SubInstance,
    arcs_of,
    build,
    memberships_of,
)
from routeapp.cover.graph.outskirts import without_outskirts
from routeapp.cover.graph.shortcuts import bypass_vertices, without_detours
from routeapp.cover.steps import Steps

Flow = TypeVar("Flow", Ints, Floats)


@dataclass(frozen=True)
class Reduction:
    """The optimum of the whole is the sum of those of the blocks.

    `near` is the whole without its outskirts, and `core` what the other reductions leave of that.
    """

    near: SubInstance
    core: Instance
    core_number: Ints
    blocks: list[SubInstance]
    expansion: csr_array

    def lift(self, flows: list[Flow]) -> Flow:
        """Return the flow on the whole instance that a flow on each block stands for."""
        lifted: Flow = self.expansion @ np.concatenate([np.zeros(0, dtype=np.int64), *flows])
        return lifted

    def project(self, walk: Ints) -> Steps[list[Ints]]:
        """Turn a closed walk of vertices into a flow on each block, at no more cost in all."""
        near, names = self.near.instance, self.near.vertices
        ends = names[np.union1d(near.members.items, [ROOT])]
        stops = np.searchsorted(names, walk[np.isin(walk, ends)])
        paths = yield from shortest_paths(near, stops, np.roll(stops, -1))
        stops = self.core_number[near.tails[paths.items]]
        flow = yield from flow_through(self.core, stops[stops >= 0])
        return [flow[block.arcs] for block in self.blocks]


def reduce(whole: Instance) -> Steps[Reduction]:
    near = yield from without_outskirts(whole)
    simplified = yield from _simplify_sets(near.instance)
    core, names = yield from _shrink_graph(simplified)
    blocks = yield from split_blocks(core)
    arcs = np.concatenate([np.zeros(0, dtype=np.int64), *(block.arcs for block in blocks)])
    paths = yield from shortest_paths(
        near.instance, names[core.tails[arcs]], names[core.heads[arcs]]
    )
    expansion = csr_array(
        (np.ones_like(paths.items), (near.arcs[paths.items], paths.owners)),
        shape=(whole.arc_count, len(arcs)),
    )
    number = np.full(near.instance.vertex_count, -1)
    number[names] = np.arange(len(names))
    return Reduction(near, core, number, blocks, expansion)


def _simplify_sets(instance: Instance) -> Steps[Instance]:
    count, arcs = instance.vertex_count, arcs_of(instance)
    tree = block_tree(instance)
    yield
    instance, _ = build(count, arcs, with_cut_vertices(instance, tree))
    instance, _ = build(count, arcs, (yield from trimmed_sets(instance)))
    yield
    return build(count, arcs, minimal_sets(instance))[0]


def _shrink_graph(instance: Instance) -> Steps[tuple[Instance, Ints]]:
    """Bypass vertices until a round removes under 0.2% of them. Also returns their old numbers."""
    names = np.arange(instance.vertex_count)
    while True:
        before = instance.vertex_count
        instance, kept, _ = bypass_vertices(instance)
        names = names[kept]
        yield
        if instance.vertex_count >= 0.998 * before:
            break
    arcs = yield from without_detours(instance)
    return build(instance.vertex_count, arcs, memberships_of(instance))[0], names
