"""The two graphs that the solver is given: of junctions for free turns, of arcs for legal ones."""

from dataclasses import dataclass, replace

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.arrays.graphs import on_closed_walks
from routeapp.cover import Digraph
from routeapp.driving.roads import Roads
from routeapp.driving.turning.restrictions import RestrictionAutomaton, State
from routeapp.driving.turning.turns import TurnRules

NONE = -1


@dataclass(frozen=True, eq=False)
class DrivingGraph:
    """A digraph with its meaning on the road. Its arcs are called edges here."""

    digraph: Digraph
    endpoint: Ints
    """For each vertex, the endpoint that the truck has reached, or `NONE`."""
    arc: Ints
    """For each vertex, the arc that the truck must have driven to be there, or `NONE`."""
    drives: Ints
    """For each edge, the arc that it drives, or `NONE`."""
    duration_s: Floats
    """For each edge, with its turn."""
    turns_round: Bools
    """For each edge, whether it goes back along the arc before."""

    def without(self, edges: Bools) -> "DrivingGraph":
        """Return the graph without the marked edges."""
        digraph, kept = self.digraph, ~edges
        return replace(
            self,
            digraph=Digraph(
                vertex_count=digraph.vertex_count,
                tails=digraph.tails[kept],
                heads=digraph.heads[kept],
                costs=digraph.costs[kept],
            ),
            drives=self.drives[kept],
            duration_s=self.duration_s[kept],
            turns_round=self.turns_round[kept],
        )

    def on_a_tour(self, root: int) -> Bools:
        """Mark the vertices that a closed walk from the root can visit."""
        digraph = self.digraph
        return on_closed_walks(digraph.vertex_count, digraph.tails, digraph.heads, root)


def junction_graph(roads: Roads, required: Bools) -> DrivingGraph:
    """Build the graph for free turns.

    It has a vertex for each endpoint of an arc, and one in the middle of each `required` arc.
    """
    arcs, endpoints = np.flatnonzero(roads.drivable), len(roads.endpoint_node)
    split = arcs[required[arcs]]
    middles, nothing = endpoints + np.arange(len(split)), np.zeros_like(split)
    heads = roads.head[arcs]
    heads[required[arcs]] = middles
    return DrivingGraph(
        digraph=Digraph(
            vertex_count=endpoints + len(split),
            tails=np.append(roads.tail[arcs], middles),
            heads=np.append(heads, roads.head[split]),
            costs=np.append(roads.cost[arcs], nothing),
        ),
        endpoint=np.append(np.arange(endpoints), np.full(len(split), NONE)),
        arc=np.append(np.full(endpoints, NONE), split),
        drives=np.append(arcs, np.full(len(split), NONE)),
        duration_s=np.append(roads.duration_s[arcs], nothing),
        turns_round=np.zeros(len(arcs) + len(split), dtype=bool),
    )


def turn_graph(roads: Roads, rules: TurnRules) -> DrivingGraph:
    """Build the graph for legal turns, which has an edge for each turn that is allowed.

    Its vertices are the states of `RestrictionAutomaton`. The first are the drivable arcs with
    nothing to remember; longer states follow.
    """
    turns, restrictions = rules.all_turns(), RestrictionAutomaton(roads, rules.gap_turns)
    plain_vertex = np.cumsum(roads.drivable) - 1
    allowed = np.flatnonzero(turns.allowed)
    firsts = np.searchsorted(turns.before[allowed], np.arange(len(roads.tail) + 1))
    watched = restrictions.watched_arcs()
    vertex_of: dict[State, int] = {}
    longer_states: list[State] = []

    def vertex(state: State) -> int:
        if len(state) == 1:
            return int(plain_vertex[state[0]])
        if state not in vertex_of:
            vertex_of[state] = int(plain_vertex[-1]) + 1 + len(longer_states)
            longer_states.append(state)
            pending.append(state)
        return vertex_of[state]

    pending: list[State] = [(arc,) for arc in watched if roads.drivable[arc]]
    edges = []
    for state in pending:  # Grows as longer states are met.
        for turn in allowed[firsts[state[-1]] : firsts[state[-1] + 1]].tolist():
            arc = int(turns.after[turn])
            if (following := restrictions.follow(state, arc)) is not None:
                edges.append(
                    (vertex(state), vertex(following), turn, restrictions.gaps_crossed(state, arc))
                )
    tails, heads, taken, gaps = np.array(edges, dtype=np.int64).reshape(-1, 4).T

    unwatched = allowed[~np.isin(turns.before[allowed], watched)]
    taken, gaps = np.append(unwatched, taken), np.append(np.zeros_like(unwatched), gaps)
    turning_s = turns.duration_s[taken] + gaps * rules.gap_effort.duration_s
    last_arcs = np.array([state[-1] for state in longer_states], dtype=np.int64)
    arcs, drives = np.append(np.flatnonzero(roads.drivable), last_arcs), turns.after[taken]
    return DrivingGraph(
        digraph=Digraph(
            vertex_count=len(arcs),
            tails=np.append(plain_vertex[turns.before[unwatched]], tails),
            heads=np.append(plain_vertex[turns.after[unwatched]], heads),
            costs=turns.cost[taken] + gaps * rules.gap_cost + roads.cost[drives],
        ),
        endpoint=roads.head[arcs],
        arc=arcs,
        drives=drives,
        duration_s=turning_s + roads.duration_s[drives],
        turns_round=roads.reverses(turns.before[taken], drives),
    )


def with_depot(graph: DrivingGraph, roads: Roads, depot: int) -> DrivingGraph:
    """Add a last vertex to a turn graph: the truck in the depot, facing any way."""
    digraph, root = graph.digraph, graph.digraph.vertex_count
    out = np.flatnonzero(roads.tail[roads.drivable] == depot)
    home = np.flatnonzero(graph.endpoint == depot)
    nothing = np.zeros_like(home)
    return DrivingGraph(
        digraph=Digraph(
            vertex_count=root + 1,
            tails=np.concatenate([digraph.tails, np.full(len(out), root), home]),
            heads=np.concatenate([digraph.heads, out, np.full(len(home), root)]),
            costs=np.concatenate([digraph.costs, roads.cost[graph.arc[out]], nothing]),
        ),
        endpoint=np.append(graph.endpoint, depot),
        arc=np.append(graph.arc, NONE),
        drives=np.concatenate([graph.drives, graph.arc[out], np.full(len(home), NONE)]),
        duration_s=np.concatenate([graph.duration_s, roads.duration_s[graph.arc[out]], nothing]),
        turns_round=np.append(graph.turns_round, np.zeros(len(out) + len(home), dtype=bool)),
    )
