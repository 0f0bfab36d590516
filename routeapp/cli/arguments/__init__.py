"""Declares and parses the options of each command. One that is not given changes nothing."""

import re
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from routeapp import __version__
from routeapp.cli.arguments.argparse_words import argparse_translated
from routeapp.cli.arguments.outputs import add_file_forms, add_plan_outputs, add_review_outputs
from routeapp.cli.arguments.parser import CommandParser
from routeapp.cli.arguments.project import add_project, add_solving
from routeapp.cli.arguments.today import add_today
from routeapp.cli.arguments.traces import add_trace_reading, add_traces
from routeapp.cover import SolveOptions
from routeapp.words import format_number, tr, translatable

_USES = {
    "routeapp [FILE]": translatable(
        "the window: on a map or project, the last project or a sample"
    ),
    "routeapp plan [MAP | PROJECT] ...": translatable("plan without the window"),
    "routeapp review MAP --trace FILE": translatable(
        "hold a map's or a project's plan against GPS traces"
    ),
    "routeapp solve ARCS.csv --depot ID": translatable("the cheapest tour cover of any digraph"),
}


def parse_arguments(argv: Sequence[str]) -> Namespace:
    """Parse a command line, or raise `InputError`. The result's `command` is '' for the window."""
    words = _with_negatives_attached(argv)
    command = next((word for word in words if word != "--offline"), "")
    parsers = {"plan": _plan_parser, "review": _review_parser, "solve": _solve_parser}
    with argparse_translated():
        if command not in parsers:
            return _window_parser().parse_args(words)
        words.remove(command)
        return parsers[command]().parse_args(words)


def _with_negatives_attached(argv: Sequence[str]) -> list[str]:
    """Join `--depot -33.9,18.4` with '=', since argparse would take the value for an option."""
    words: list[str] = []
    for word in argv:
        if words and re.fullmatch(r"--[a-z-]+", words[-1]) and re.match(r"-[\d.]", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def _overview() -> str:
    width = max(map(len, _USES))
    paragraphs = (
        tr("Plans waste-collection routes on OpenStreetMap streets."),
        "\n".join(f"  {usage:{width}}  {tr(purpose)}" for usage, purpose in _USES.items()),
        tr("Each command lists its options, as in `{example}`.", example="routeapp plan --help"),
    )
    return "\n\n".join(paragraphs)


def _window_parser() -> CommandParser:
    parser = CommandParser("", _overview())
    parser.general.add("file", "FILE", tr("a map or a project"), nargs="?", type=Path)
    text = tr("show program's version number and exit")
    parser.general.add("--version", None, text, action="version", version=f"routeapp {__version__}")
    return parser


def _plan_parser() -> CommandParser:
    parser = CommandParser("plan", tr("Plan a route. Options override what a project has stored."))
    add_project(parser)
    add_today(parser.section(tr("today's rounds, and improving a plan")))
    add_trace_reading(parser.section(tr("the traces of today's rounds")))
    add_plan_outputs(parser.section(tr("output")))
    add_file_forms(parser.section(tr("forms of the files")))
    return parser


def _review_parser() -> CommandParser:
    parser = CommandParser("review", tr("Hold the plan against what the trucks really drove."))
    add_traces(parser.section(tr("traces")))
    add_review_outputs(parser.section(tr("output")))
    add_file_forms(parser.section(tr("forms of the catch-up round's files")))
    add_project(parser)
    parser.set_defaults(point_table=None)
    return parser


def _solve_parser() -> CommandParser:
    parser = CommandParser(
        "solve", tr("The cheapest closed walk that touches an end of every arc.")
    )
    text = tr("columns {tail}, {head} and {cost}", tail="tail", head="head", cost="cost")
    parser.general.add("arcs", "ARCS.csv", text, type=Path)
    parser.general.add("--depot", "ID", tr("where the walk starts"), required=True)
    add_solving(parser, default_time_limit=format_number(SolveOptions.time_limit_s, "g"))
    return parser
