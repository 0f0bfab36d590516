"""`routeapp solve`: the paper's problem on a table of arcs."""

import json
import math
from argparse import Namespace
from dataclasses import fields
from typing import Any

from routeapp import cover
from routeapp.cli.terminal import displaying, print_rows, printable, say
from routeapp.formats.arcs_table import NamedProblem, read_arcs
from routeapp.words import gap_in_words

_PRECISION = 1e-7
"""Costs with very many digits are solved rounded, which proves a tour optimal only so far."""


def run_solve(arguments: Namespace) -> bool:
    """Whether it was interrupted."""
    given = {field.name: getattr(arguments, field.name) for field in fields(cover.SolveOptions)}
    options = cover.SolveOptions(**{k: value for k, value in given.items() if value is not None})
    named = read_arcs(arguments.arcs, arguments.depot)
    with displaying() as display:

        def report(progress: cover.Progress) -> None:
            best = progress.tour
            words = best and f"{best.cost / named.scale:,.10g}, {gap_in_words(best.gap, False)}"
            display.show(progress.stage, words or "")

        solution = cover.solve(named.problem, options, report, display.interrupted.is_set)
    result = _result(named, solution)
    warnings = list(named.warnings)
    if solution.unfinished:
        warnings.append(cover.cut_short(options.method))
    for warning in warnings:
        say(f"Warning: {warning}")
    if arguments.json:
        print(json.dumps(result | {"warnings": warnings}))
    else:
        bound = result["lower_bound"]
        print_rows(
            [
                ("Cost", f"{result['cost']:,.12g}"),
                ("Lower bound", "not known" if bound is None else f"{bound:,.12g}"),
                ("Quality", gap_in_words(result["gap"], result["optimal"])),
            ]
        )
        print(printable(" ".join(result["walk"])))
    return display.interrupted.is_set()


def _result(named: NamedProblem, solution: cover.Solution) -> dict[str, Any]:
    def cost_of(tour: cover.Tour) -> float:
        cost = math.fsum(named.costs[arc] for arc in tour.arcs)
        return int(cost) if cost.is_integer() else cost

    tour = solution.tour
    cost = cost_of(tour)
    bound = min(tour.lower_bound / named.scale, cost)
    return {
        "cost": cost,
        "lower_bound": bound if bound or not cost else None,
        "gap": (cost - bound) / bound if bound else None if cost else 0.0,
        "optimal": bool(tour.optimal and cost <= tour.cost / named.scale * (1 + _PRECISION)),
        "stopped": solution.stopped,
        "paper_cost": cost_of(solution.paper_tour) if solution.paper_tour else None,
        "walk": [named.names[vertex] for vertex in tour.vertices(named.problem)],
    }
