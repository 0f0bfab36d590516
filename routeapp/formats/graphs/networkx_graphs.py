"""The tour cover of a graph from networkx."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from routeapp import cover
from routeapp.errors import InputError
from routeapp.formats.graphs.digraphs import LARGEST_COST, NamedProblem
from routeapp.words import tr

if TYPE_CHECKING:
    import networkx as nx

Edge = tuple[Hashable, ...]
"""Its tail and its head; and in a multigraph its key."""


@dataclass(frozen=True)
class TourCover:
    walk: list[Hashable]
    """Nodes, the depot first and last; the depot alone if it touches every edge."""
    edges: list[Edge]
    cost: float
    lower_bound: float | None
    gap: float | None
    optimal: bool
    warnings: tuple[str, ...]


def tour_cover(
    graph: "nx.Graph", depot: Hashable, weight: str | None = "weight", **options: Any
) -> TourCover:
    """Return the cheapest closed walk found from `depot` that touches an end of every edge.

    `weight` names the attribute with an edge's cost; with None, each costs 1. An undirected edge
    runs both ways. `options` are the fields of `cover.SolveOptions`.
    """
    chosen = cover.SolveOptions(**options)
    if depot not in graph:
        raise InputError(tr("The depot {depot} is not a node of the graph.", depot=repr(depot)))
    directed = graph.to_directed(as_view=True)
    edges: list[Edge] = list(directed.edges)
    if not edges:
        raise InputError(tr("The graph has no edges."))
    vertex_of = {node: vertex for vertex, node in enumerate(graph)}
    named = NamedProblem.of(
        names=list(vertex_of),
        ends=np.array([(vertex_of[edge[0]], vertex_of[edge[1]]) for edge in edges]),
        costs=[_cost(edge, directed.edges[edge], weight) for edge in edges],
        root=vertex_of[depot],
    )
    if len(beyond := named.out_of_reach()):
        raise InputError(
            tr(
                "No closed walk from the depot touches the edge {edge} (such edges in all: "
                "{edges:,}). Connect them, or keep the depot's strongly connected part.",
                edge=edges[beyond[0]],
                edges=len(beyond),
            )
        )
    solution = cover.solve(named.problem, chosen)
    figures = named.figures(solution)
    return TourCover(
        walk=figures["walk"],
        edges=[edges[arc] for arc in solution.tour.arcs],
        cost=figures["cost"],
        lower_bound=figures["lower_bound"],
        gap=figures["gap"],
        optimal=figures["optimal"],
        warnings=(cover.cut_short(chosen.method),) if solution.unfinished else (),
    )


def _cost(edge: Edge, attributes: dict[str, Any], weight: str | None) -> float:
    if weight is None:
        return 1.0
    if weight not in attributes:
        raise InputError(
            tr(
                "The edge {edge} has no '{weight}'. Name the attribute with the cost, as in "
                "weight='length', or pass weight=None to count edges.",
                edge=edge,
                weight=weight,
            )
        )
    try:
        cost = float(attributes[weight])
    except (TypeError, ValueError, OverflowError):
        cost = np.nan
    if not 0 <= cost <= LARGEST_COST:
        raise InputError(
            tr(
                "The {weight} of the edge {edge} is {value}; use a number from 0 to {most:g}.",
                weight=weight,
                edge=edge,
                value=repr(attributes[weight]),
                most=LARGEST_COST,
            )
        )
    return cost
