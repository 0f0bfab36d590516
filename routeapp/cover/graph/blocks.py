"""The split at cut vertices. A tour must pass each, so what lies beyond is a problem of its own."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import depth_first_order

from routeapp.arrays import Ints
from routeapp.arrays.graphs import adjacency
from routeapp.cover.graph.instance import (
    ROOT,
    Arcs,
    Instance,
    Memberships,
    SubInstance,
    build,
    grouped,
    memberships_of,
)
from routeapp.cover.steps import Steps


class BlockTree(NamedTuple):
    """Biconnected blocks, parents first. A cut vertex belongs to the block on the root's side.

    Block 0 is the root alone. Every other block hangs from its `top` vertex.
    """

    preorder: Ints
    block_of: Ints
    tops: Ints


def block_tree(instance: Instance) -> BlockTree:
    """Hopcroft and Tarjan's low points, on the graph with a ring added through every set.

    The rings keep each set within one block.
    """
    first, members = instance.members
    following = np.roll(members, -1)
    following[first[1:] - 1] = members[first[:-1]]
    ends = np.concatenate((instance.tails, members, instance.heads, following))
    others = np.roll(ends, len(ends) // 2)
    order, parent = depth_first_order(adjacency(instance.vertex_count, ends, others), ROOT)
    rank = np.argsort(order)
    nearest = rank.copy()
    np.minimum.at(nearest, ends, rank[others])

    low, parents, ranks, descent = nearest.tolist(), parent.tolist(), rank.tolist(), order.tolist()
    for vertex in descent[:0:-1]:
        low[parents[vertex]] = min(low[parents[vertex]], low[vertex])
    block_of, tops = [0] * len(descent), [ROOT]
    for vertex in descent[1:]:
        if low[vertex] >= ranks[parents[vertex]]:
            block_of[vertex] = len(tops)
            tops.append(parents[vertex])
        else:
            block_of[vertex] = block_of[parents[vertex]]
    return BlockTree(order.astype(np.int64), np.array(block_of), np.array(tops))


def with_cut_vertices(instance: Instance, tree: BlockTree) -> Memberships:
    """Return the sets, with a set of its own for each cut vertex on the way to one of them."""
    sets, vertices = memberships_of(instance)
    deepest = np.maximum.reduceat(tree.block_of[vertices], instance.members.first[:-1])
    needed = np.isin(np.arange(len(tree.tops)), deepest).tolist()
    parents = tree.block_of[tree.tops].tolist()
    for block in range(len(parents) - 1, 0, -1):
        needed[parents[block]] |= needed[block]
    forced = np.setdiff1d(tree.tops[needed], [ROOT])
    still_open = ~np.isin(sets, sets[np.isin(vertices, forced)])
    return Memberships(
        np.concatenate((sets[still_open], instance.set_count + np.arange(len(forced)))),
        np.concatenate((vertices[still_open], forced)),
    )


def split_blocks(instance: Instance) -> Steps[list[SubInstance]]:
    """Split off the blocks that hold a set, each rooted at its top and numbered depth first."""
    tree = block_tree(instance)
    yield
    sets, vertices = with_cut_vertices(instance, tree)
    count = len(tree.tops)
    own = grouped(tree.block_of[tree.preorder], tree.preorder, count)
    number = np.empty(instance.vertex_count, dtype=np.int64)
    number[own.items] = np.arange(len(own.items)) - own.first[own.owners] + 1
    arc_block = np.maximum(tree.block_of[instance.tails], tree.block_of[instance.heads])
    tails, heads = (
        np.where(tree.block_of[ends] == arc_block, number[ends], ROOT)
        for ends in (instance.tails, instance.heads)
    )
    arcs = grouped(arc_block, np.arange(instance.arc_count), count)
    # Labelling a set by its first vertex puts neighbouring sets next to each other.
    earliest = np.full(sets.max(initial=0) + 1, instance.vertex_count)
    np.minimum.at(earliest, sets, number[vertices])
    labels = earliest[sets] * len(earliest) + sets
    held = grouped(tree.block_of[vertices], np.arange(len(vertices)), count)

    blocks = []
    for block, (start, end) in enumerate(pairwise(held.first.tolist())):
        if start == end:
            continue
        inside, entries = arcs.at(block), held.at(block)
        names = np.concatenate(([tree.tops[block]], own.at(block)))
        part, kept = build(
            len(names),
            Arcs(tails[inside], heads[inside], instance.costs[inside]),
            Memberships(labels[entries], number[vertices[entries]]),
        )
        blocks.append(SubInstance(part, names, inside[kept]))
        yield
    return blocks
