"""The two graphs that the solver is given: of junctions for free turns, of arcs for legal ones."""

from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Bools, Ints
from routeapp.cover import Digraph
from routeapp.driving.bans import Bans, State
from routeapp.driving.roads import Roads
from routeapp.driving.turns import Turns


@dataclass(frozen=True, eq=False)
class DrivingGraph:
    """A digraph with its meaning on the road. Its arcs are called edges here; -1 is "none"."""

    digraph: Digraph
    spot: Ints
    """For each vertex, the spot that the truck has reached."""
    arc: Ints
    """For each vertex, the arc that the truck must have driven to be there."""
    drives: Ints
    """For each edge, the arc that it drives."""


def junction_graph(roads: Roads, marked: Bools) -> DrivingGraph:
    """A vertex for each spot, and one in the middle of each marked arc so it can be required."""
    spots, split = len(roads.spot_node), np.flatnonzero(marked)
    middles = spots + np.arange(len(split))
    heads = roads.head.copy()
    heads[split] = middles
    return DrivingGraph(
        Digraph(
            spots + len(split),
            np.append(roads.tail, middles),
            np.append(heads, roads.head[split]),
            np.append(roads.cost, np.zeros_like(split)),
        ),
        spot=np.append(np.arange(spots), np.full(len(split), -1)),
        arc=np.append(np.full(spots, -1), split),
        drives=np.append(np.arange(len(heads)), np.full(len(split), -1)),
    )


def turn_graph(roads: Roads, turns: Turns) -> DrivingGraph:
    """A vertex for each state of `Bans`, and an edge for each legal turn.

    Vertex a is arc a with nothing to remember; the longer states come after those.
    """
    bans, arc_count = Bans(roads), len(roads.tail)
    allowed = np.flatnonzero(turns.allowed)
    firsts = np.searchsorted(turns.before[allowed], np.arange(arc_count + 1)).tolist()
    options = list(zip(allowed.tolist(), turns.after[allowed].tolist(), strict=True))
    states: list[State] = [(arc,) for arc in range(arc_count)]
    vertex_of = {state: vertex for vertex, state in enumerate(states)}
    edges = []
    for vertex, state in enumerate(states):  # Grows as longer states are met.
        for turn, arc in options[firsts[state[-1]] : firsts[state[-1] + 1]]:
            if (following := bans.follow(state, arc)) is None:
                continue
            if following not in vertex_of:
                vertex_of[following] = len(states)
                states.append(following)
            edges.append((vertex, vertex_of[following], turn))
    tails, heads, taken = np.array(edges, dtype=np.int64).reshape(-1, 3).T
    arcs = np.array([state[-1] for state in states], dtype=np.int64)
    costs = turns.cost[taken] + roads.cost[arcs[heads]]
    return DrivingGraph(
        Digraph(len(states), tails, heads, costs), roads.head[arcs], arcs, arcs[heads]
    )


def with_depot(graph: DrivingGraph, roads: Roads, depot: int) -> DrivingGraph:
    """A turn graph with one more vertex, the last: the truck in the depot, facing any way."""
    digraph, root = graph.digraph, graph.digraph.vertex_count
    out, home = np.flatnonzero(roads.tail == depot), np.flatnonzero(graph.spot == depot)
    return DrivingGraph(
        Digraph(
            root + 1,
            np.concatenate([digraph.tails, np.full(len(out), root), home]),
            np.concatenate([digraph.heads, out, np.full(len(home), root)]),
            np.concatenate([digraph.costs, roads.cost[out], np.zeros_like(home)]),
        ),
        spot=np.append(graph.spot, depot),
        arc=np.append(graph.arc, -1),
        drives=np.concatenate([graph.drives, out, np.full(len(home), -1)]),
    )
