"""A bare digraph as a table of tail, head and cost, posed as the paper's problem."""

import math
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import numpy as np

from routeapp.cover import Digraph, Problem, Requirements
from routeapp.errors import InputError
from routeapp.formats.tables import Numbers, Table, read_table, tidy
from routeapp.graphs import on_closed_walks

_LARGEST_COST = 1e12
_SCALED_UP_TO = 1e10


@dataclass(frozen=True, eq=False)
class NamedProblem:
    problem: Problem
    names: list[str]
    """Of each vertex."""
    costs: list[float]
    """Of each arc, as written."""
    scale: int
    """The solver's costs are these times the scale, rounded down so that its bound holds."""
    warnings: tuple[str, ...]


def read_arcs(path: Path, depot: str) -> NamedProblem:
    """One requirement for each arc: to visit its tail or its head."""
    table = read_table(path, ("tail", "head", "cost"))
    if not table.rows:
        raise InputError(f"{table.name} has a header but no arcs.")
    vertex_of: dict[str, int] = {}
    numbers, ends, costs = Numbers(table, ["cost"]), [], []
    for row in table.rows:
        for column in ("tail", "head"):
            if not row.cells[column]:
                raise InputError(f"{table.at(row)}: the {column} is missing; name a vertex.")
            ends.append(vertex_of.setdefault(row.cells[column], len(vertex_of)))
        costs.append(numbers.read(row.cells["cost"], f"{table.at(row)}: the cost"))
        if not 0 <= costs[-1] <= _LARGEST_COST:
            advice = "0 or more" if costs[-1] < 0 else f"at most {_LARGEST_COST:g}"
            raise InputError(f"{table.at(row)}: the cost is {costs[-1]:g}; use {advice}.")
    names = list(vertex_of)
    guessed = not table.is_unicode and not all(name.isascii() for name in names)
    advice = f"{table.name} is not Unicode and was read as Windows-1252; save it as CSV UTF-8."
    if tidy(depot) not in vertex_of:
        hint = advice if guessed else f"Its vertices include {', '.join(names[:3])}."
        raise InputError(f"The depot '{depot}' is not a vertex of {table.name}. {hint}")

    pairs = np.array(ends).reshape(-1, 2)
    whole, scale = _whole_costs(costs)
    graph = Digraph(len(names), pairs[:, 0], pairs[:, 1], np.array(whole, dtype=np.int64))
    root = vertex_of[tidy(depot)]
    _require_reach(table, graph, root)
    streets = np.unique(np.sort(pairs, axis=1), axis=0)
    problem = Problem(graph, root, Requirements.of(streets.tolist()))
    return NamedProblem(problem, names, costs, scale, (advice,) if guessed else ())


def _whole_costs(costs: list[float]) -> tuple[list[int], int]:
    exact = [Decimal(repr(cost)).normalize() for cost in costs]
    decimals = max(-int(cost.as_tuple().exponent) for cost in exact)
    room = math.floor(math.log10(_SCALED_UP_TO / max(*costs, 1e-12)))
    scale = 10 ** max(min(decimals, room), 0)
    return [int(cost * scale) for cost in exact], scale


def _require_reach(table: Table, graph: Digraph, root: int) -> None:
    visitable = on_closed_walks(graph.vertex_count, graph.tails, graph.heads, root)
    beyond = np.flatnonzero(~visitable[graph.tails] & ~visitable[graph.heads])
    if len(beyond):
        row = table.rows[beyond[0]]
        raise InputError(
            f"{table.at(row)}: no closed walk from the depot touches the arc {row.cells['tail']} → "
            f"{row.cells['head']} (such arcs in all: {len(beyond):,}). Connect or remove them."
        )
