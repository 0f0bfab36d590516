"""`routeapp solve`: the paper's problem on a table of arcs."""

import json
from argparse import Namespace

from routeapp import cover
from routeapp.cli.arguments.settings import given_settings
from routeapp.cli.outputs.terminal import displaying, print_line, print_rows, say, warning
from routeapp.formats.graphs.arcs_table import read_arcs
from routeapp.route.reports.guarantee import guarantee_of_gap
from routeapp.words import (
    format_number,
    tr,
)


def run_solve(arguments: Namespace) -> bool:
    """Run `routeapp solve`. Return True if the user interrupted it."""
    options = cover.SolveOptions(**given_settings(arguments))
    named = read_arcs(arguments.arcs, arguments.depot)
    with displaying() as display:

        def report(progress: cover.Progress) -> None:
            figures = ""
            if best := progress.tour:
                cost = format_number(best.cost / named.scale, ",.10g")
                guarantee = guarantee_of_gap(best.gap, optimal=False)
                figures = tr("{cost}, {guarantee}", cost=cost, guarantee=guarantee)
            display.show(progress.stage, figures)

        solution = cover.solve(named.problem, options, report, display.interrupted.is_set)
    result = named.figures(solution)
    warnings = list(named.warnings)
    if solution.unfinished:
        warnings.append(cover.cut_short(options.method))
    for text in warnings:
        say(warning(text))
    if arguments.json:
        print(json.dumps(result | {"warnings": warnings}))
    else:
        bound = result["lower_bound"]
        print_rows(
            [
                (tr("Cost"), format_number(result["cost"], ",.12g")),
                (
                    tr("Lower bound"),
                    tr("not known") if bound is None else format_number(bound, ",.12g"),
                ),
                (tr("Quality"), guarantee_of_gap(result["gap"], result["optimal"])),
            ]
        )
        print_line(" ".join(result["walk"]))
    return display.interrupted.is_set()
