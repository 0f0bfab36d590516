"""The options of each command. An option that is not given is None, and changes nothing."""

import re
from argparse import ArgumentParser, BooleanOptionalAction, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn, get_args

from routeapp import __version__
from routeapp.cli.arguments.review import add_review
from routeapp.cli.arguments.week import add_week
from routeapp.cover import Method, SolveOptions
from routeapp.cover.options import MAX_VERTICES
from routeapp.errors import InputError
from routeapp.formats.writing.gpx.options import Navigator
from routeapp.formats.writing.sheet_kinds import SheetKind
from routeapp.project.settings.general import (
    TRUCK_RANGES,
    USUAL_LIMIT_S,
    Collect,
    Objective,
    Settings,
    TurnModel,
)
from routeapp.runtime.cores import USUAL_CORES
from routeapp.streets.positions import Side
from routeapp.streets.samples import SAMPLES

_OVERVIEW = """\
Plans waste-collection routes on OpenStreetMap streets.

  routeapp [FILE]                     the window: on a map or project, the last project or a sample
  routeapp plan [MAP | PROJECT] ...   plan without the window
  routeapp review MAP --trace FILE    hold a map's or a project's plan against GPS traces
  routeapp solve ARCS.csv --depot ID  the cheapest tour cover of any digraph

Each command lists its options, as in `routeapp plan --help`."""
_DEFAULTS = Settings()
_TRUCK_SIZES = {
    "--weight": "weight_t",
    "--axle-load": "axle_load_t",
    "--height": "height_m",
    "--width": "width_m",
    "--length": "length_m",
}


class _Parser(ArgumentParser):
    def __init__(self, command: str, description: str) -> None:
        super().__init__(
            f"routeapp {command}".strip(),
            description=description,
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        self.set_defaults(command=command)
        self.add_argument("--offline", action="store_true", help="use no network at all")

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def parse_arguments(argv: Sequence[str]) -> Namespace:
    words = _with_negatives_attached(argv)
    command = next((word for word in words if word != "--offline"), "")
    parsers = {"plan": _plan_parser, "review": _review_parser, "solve": _solve_parser}
    if command not in parsers:
        return _window_parser().parse_args(words)
    words.remove(command)
    return parsers[command]().parse_args(words)


def _with_negatives_attached(argv: Sequence[str]) -> list[str]:
    """argparse would take the value in `--depot -33.9,18.4` for an option."""
    words: list[str] = []
    for word in argv:
        if words and re.fullmatch(r"--[a-z-]+", words[-1]) and re.match(r"-[\d.]", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def _window_parser() -> ArgumentParser:
    parser = _Parser("", _OVERVIEW)
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a map or a project")
    parser.add_argument("--version", action="version", version=f"routeapp {__version__}")
    return parser


def _solve_parser() -> ArgumentParser:
    parser = _Parser("solve", "The cheapest closed walk that touches an end of every arc.")
    parser.add_argument("arcs", type=Path, metavar="ARCS.csv", help="columns tail, head and cost")
    parser.add_argument("--depot", required=True, metavar="ID", help="where the walk starts")
    _add_solving(parser, usual_limit=f"{SolveOptions.time_limit_s:g}")
    return parser


def _number(
    group: Any, flag: str, setting: str, metavar: str, text: str, owner: object = _DEFAULTS
) -> None:
    default = getattr(owner, setting)
    text += "" if default is None else f" (default {default:g})"
    group.add_argument(flag, dest=setting, type=float, metavar=metavar, help=text)


def _choice(group: Any, flag: str, choices: object, text: str) -> None:
    default = getattr(_DEFAULTS, flag[2:].replace("-", "_"))
    group.add_argument(flag, choices=get_args(choices), help=f"{text} (default {default})")


def _add_solving(parser: ArgumentParser, usual_limit: str) -> None:
    group = parser.add_argument_group("solving")
    sizes = ", ".join(f"{method} {count:,}" for method, count in MAX_VERTICES.items())
    _choice(group, "--method", Method, f"ours, or a published one. Vertices at most: {sizes}")
    text = f"it ends sooner when there is no more to gain (default {usual_limit})"
    group.add_argument("--time-limit", dest="time_limit_s", type=float, metavar="S", help=text)
    text = f"the most that the search keeps busy (default all, up to {USUAL_CORES})"
    group.add_argument("--cores", type=int, metavar="N", help=text)
    group.add_argument("--seed", type=int, metavar="N", help="for the search (default 0)")
    text = "end after so many steps; a seed then always gives the same tour"
    group.add_argument("--iteration-limit", type=int, metavar="N", help=text)
    group.add_argument("--json", action="store_true", help="print one JSON object and nothing else")


def _plan_parser() -> ArgumentParser:
    parser = _Parser("plan", "Plan a route. Options override what a project has stored.")
    _add_project(parser)
    _add_output(parser.add_argument_group("output"))
    _add_forms(parser.add_argument_group("forms of the files"))
    return parser


def _review_parser() -> ArgumentParser:
    parser = _Parser("review", "Hold the plan against what the trucks really drove.")
    add_review(parser)
    _add_forms(parser.add_argument_group("forms of the catch-up round's files"))
    _add_project(parser)
    parser.set_defaults(point_table=None)
    return parser


def _add_project(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", type=Path, metavar="MAP|PROJECT", help="or the sample")
    _add_map(parser.add_argument_group("map"))
    _add_collection(parser.add_argument_group("collection"))
    _add_points(parser.add_argument_group("bins and addresses"))
    _add_driving(parser.add_argument_group("costs, turns and truck"))
    _add_fleet(parser.add_argument_group("trips and trucks"))
    add_week(parser)
    _add_solving(parser, usual_limit=f"{USUAL_LIMIT_S:g}, and more on a large map")


def _add_map(group: Any) -> None:
    add = group.add_argument
    add("--sample", choices=list(SAMPLES), help="a map that comes with routeapp")
    text = "a newer map for the project; edits that no longer fit are listed. With "
    text += " --points and no project, a map that has the addresses"
    add("--map", dest="newer_map", type=Path, metavar="FILE", help=text)
    add("--place", metavar="NAME", help="download this place")
    add("--match", type=int, default=1, metavar="N", help="which match of --place (default 1)")
    add("--bbox", metavar="W,S,E,N", help="collect in this box; downloaded if no map is named")
    kinds = "GeoJSON, Esri JSON, KML, GeoPackage, Shapefile"
    add("--area", type=Path, metavar="FILE", help=f"likewise: {kinds}")
    add("--zone", action="append", metavar="NAME", help="only this zone of --area; may repeat")
    add("--elevation", action="append", metavar="FILE|auto|none", help="heights; may repeat")
    text = "m, ft, dm, cm or mm: the unit of the heights in those files"
    add("--elevation-unit", metavar="UNIT", help=text)
    add("--elevation-crs", metavar="EPSG:N", help="the coordinate system of those files")


def _road_classes(text: str) -> tuple[str, ...]:
    return tuple(each for each in text.lower().replace(",", " ").split() if each != "none")


def _add_collection(group: Any) -> None:
    add = group.add_argument
    add("--depot", dest="depot_text", metavar="LAT,LON", help="a central junction if not given")
    _choice(group, "--collect", Collect, "the rule for streets that have none of their own")
    _number(group, "--max-walk", "max_walk_m", "M", "the furthest walk to a stop")
    add(
        "--skip-classes",
        dest="skipped_classes",
        type=_road_classes,
        metavar="CLASS,...|none",
        help=f"road classes that are not collected (default {','.join(_DEFAULTS.skipped_classes)})",
    )
    add("--stop", action="append", metavar="LAT,LON", help="a stop that must be made; may repeat")
    add("--edits", type=Path, metavar="FILE", help="street edits, as CSV or a workbook")
    add("--compare", action="store_true", help="also compare corner with kerbside collection")


def _add_points(group: Any) -> None:
    def repeated(flag: str, metavar: str, text: str) -> None:
        group.add_argument(flag, action="append", default=[], metavar=metavar, help=text)

    add = group.add_argument
    text = "a list, or the map's own; may repeat. They replace a project's, unless 'project' is one"
    repeated("--points", "FILE|map|project|none", text)
    add("--points-crs", metavar="EPSG:N", help="the coordinate system of the lists")
    repeated("--column", "NAME=HEADER", "which column holds what, as in lat=Breite; may repeat")
    text = "waste or time where a row gives none, as in household_kg=12; may repeat"
    repeated("--point-default", "NAME=N", text)
    text = "give --waste to residential streets that have no points"
    add("--guess-empty-streets", action=BooleanOptionalAction, help=text)
    text = "download the addresses and footpaths of a project whose map was downloaded"
    add("--download", action="store_true", help=text)


def _add_driving(group: Any) -> None:
    def switch(flag: str, text: str) -> None:
        group.add_argument(flag, action=BooleanOptionalAction, help=text)

    _choice(group, "--objective", Objective, "what to minimise")
    _number(group, "--climb-weight", "climb_weight", "K", "level metres per metre climbed")
    _choice(group, "--turns", TurnModel, "free ignores turn bans and penalties")
    _number(group, "--u-turn-penalty", "u_turn_penalty_m", "M", "away from turning places")
    switch("--forbid-u-turns", "but at turning places, and dead ends that must be served")
    _number(group, "--max-reverse", "max_reverse_m", "M", "along a dead end too narrow to turn in")
    _number(group, "--cross-traffic-penalty", "cross_traffic_penalty_m", "M", "for such a turn")
    _choice(group, "--driving-side", Side, "which turns cross traffic")
    _number(group, "--destination-penalty", "destination_penalty_m", "M", "to enter such streets")
    _number(group, "--gate-penalty", "gate_penalty_m", "M", "to pass a gate")
    switch("--alleys", "drive and collect alleys")
    switch("--service-roads", "drive and collect service roads")
    for flag, name in _TRUCK_SIZES.items():
        text = f"the truck's {TRUCK_RANGES[name][0]}"
        _number(group, flag, name, name[-1].upper(), text, _DEFAULTS.truck)
    text = f"may repeat; NAME is one of {', '.join(TRUCK_RANGES)}"
    group.add_argument("--truck", dest="truck_values", action="append", metavar="NAME=N", help=text)


def _add_fleet(group: Any) -> None:
    def number(flag: str, name: str, metavar: str, text: str) -> None:
        _number(group, flag, name, metavar, text, _DEFAULTS.fleet)

    number("--capacity", "capacity_kg", "KG", "what a truck holds")
    number("--shift", "shift_h", "HOURS", "the longest that a truck may be out")
    group.add_argument("--trucks", type=int, metavar="N", help="the most that there are")
    group.add_argument("--tip", action="append", metavar="LAT,LON", help="may repeat; or the depot")
    number("--waste", "waste_kg_per_km", "KG_PER_KM", "of streets with no figure of their own")
    _number(group, "--stop-time", "stop_s", "S", "to load a street at a corner", _DEFAULTS.truck)
    number("--tipping-time", "tipping_s", "S", "to empty the truck")
    number("--evenness", "evenness", "0..1", "give up cost for evener shifts")


def _add_output(group: Any) -> None:
    add = group.add_argument
    kinds = ".gpx .csv .xlsx .geojson .gpkg .pdf .png or .routeapp; may repeat"
    add("--out", type=Path, action="append", default=[], metavar="FILE", help=kinds)
    text = "a sheet and a GPX for each truck and day, and an overview"
    add("--out-folder", type=Path, metavar="FOLDER", help=text)
    add("--street-table", type=Path, metavar="FILE.csv", help="every street, ready for --edits")
    add("--point-table", type=Path, metavar="FILE.csv", help="every point with its stop; or .xlsx")


def _add_forms(group: Any) -> None:
    add = group.add_argument
    text = "compact lists the streets and turns, with no maps (default full)"
    add("--sheet", choices=get_args(SheetKind), default="full", help=text)
    text = "with spoken instructions for OsmAnd, or within a Garmin's limits"
    add("--gpx-for", choices=get_args(Navigator), help=text)
    add("--gpx-legs", action="store_true", help="tracks that never run over themselves")
    add("--gpx-max-points", type=int, metavar="N", help="in one track")
    text = "and decimal commas, for an Excel that expects them"
    add("--csv-semicolons", action="store_true", help=text)
