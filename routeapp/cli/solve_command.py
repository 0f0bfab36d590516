"""`routeapp solve`: the paper's problem on a table of arcs."""

import json
from argparse import Namespace

from routeapp import cover
from routeapp.cli.arguments.settings import given_settings
from routeapp.cli.outputs.terminal import displaying, print_rows, printable, say
from routeapp.formats.graphs.arcs_table import read_arcs
from routeapp.words.quantities import gap_in_words


def run_solve(arguments: Namespace) -> bool:
    """Whether it was interrupted."""
    options = cover.SolveOptions(**given_settings(arguments))
    named = read_arcs(arguments.arcs, arguments.depot)
    with displaying() as display:

        def report(progress: cover.Progress) -> None:
            best = progress.tour
            words = best and f"{best.cost / named.scale:,.10g}, {gap_in_words(best.gap, False)}"
            display.show(progress.stage, words or "")

        solution = cover.solve(named.problem, options, report, display.interrupted.is_set)
    result = named.figures(solution)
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
