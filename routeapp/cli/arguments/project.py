"""The options that describe a project, which `plan` and `review` share, in the order of --help."""

from pathlib import Path

from routeapp.cli.arguments.parser import CommandParser, HelpSection
from routeapp.cli.arguments.settings import add_remaining_settings, add_settings
from routeapp.cli.arguments.week import add_changes, add_clock, add_week
from routeapp.project.settings.description import numbers_of
from routeapp.project.settings.truck import Truck
from routeapp.streets.samples import SAMPLES
from routeapp.words import Listing, tr


def add_project(parser: CommandParser) -> None:
    parser.general.add("file", "MAP|PROJECT", tr("or the sample"), nargs="?", type=Path)
    _add_map(parser.section(tr("map")))
    _add_collection(parser.section(tr("collection")))
    _add_points(parser.section(tr("bins and addresses")))
    _add_driving(parser.section(tr("costs, turns and truck")))
    _add_fleet(parser.section(tr("trips and trucks")))
    add_week(parser.section(tr("territories, days and truck types")))
    add_clock(parser.section(tr("the clock")))
    add_changes(parser.section(tr("changing a plan")))
    add_solving(parser)
    add_remaining_settings(parser)


def add_solving(parser: CommandParser, default_time_limit: str = "") -> None:
    """Add the options of the search. Their help gives a project's time limit, or else this one."""
    section = parser.section(tr("solving"))
    add_settings(section, "method")
    add_settings(section, "time_limit_s", default=default_time_limit)
    add_settings(section, "cores", "seed", "iteration_limit")
    section.add_flag("--json", tr("print one JSON object and nothing else"))


def _add_map(section: HelpSection) -> None:
    section.add("--sample", None, tr("a map that comes with routeapp"), choices=list(SAMPLES))
    text = tr(
        "a newer map for the project; edits that no longer fit are listed. With --points and no "
        "project, a map that has the addresses"
    )
    section.add("--map", "FILE", text, dest="newer_map", type=Path)
    section.add("--place", "NAME", tr("download this place"))
    section.add("--match", "N", tr("which match of --place (default 1)"), type=int, default=1)
    section.add("--bbox", "W,S,E,N", tr("collect in this box; downloaded if no map is named"))
    text = tr("likewise: GeoJSON, Esri JSON, KML, GeoPackage, Shapefile")
    section.add("--area", "FILE", text, type=Path)
    section.add_repeatable("--zone", "NAME", tr("only this zone of --area; may repeat"))
    section.add_repeatable("--elevation", "FILE|auto|none", tr("heights; may repeat"))
    units = Listing(("m", "ft", "dm", "cm", "mm"), "or")
    text = tr("{units}: the unit of the heights in those files", units=units)
    section.add("--elevation-unit", "UNIT", text)
    section.add("--elevation-crs", "EPSG:N", tr("the coordinate system of those files"))


def _add_collection(section: HelpSection) -> None:
    section.add("--depot", "LAT,LON", tr("a central junction if not given"))
    add_settings(section, "collect", "max_walk_m", "skipped_classes")
    section.add_repeatable("--stop", "LAT,LON", tr("a stop that must be made; may repeat"))
    section.add("--edits", "FILE", tr("street edits, as CSV or a workbook"), type=Path)
    section.add_flag("--compare", tr("also compare corner with kerbside collection"))


def _add_points(section: HelpSection) -> None:
    text = tr(
        "a list, or the map's own; may repeat. They replace a project's, unless '{keyword}' is one",
        keyword="project",
    )
    section.add_repeatable("--points", "FILE|map|project|none", text)
    section.add("--points-crs", "EPSG:N", tr("the coordinate system of the lists"))
    text = tr("which column holds what, as in {example}; may repeat", example="lat=Breite")
    section.add_repeatable("--column", "NAME=HEADER", text)
    text = tr(
        "waste or time where a row gives none, as in {example}; may repeat",
        example="household_kg=12",
    )
    section.add_repeatable("--point-default", "NAME=N", text)
    add_settings(section, "guess_empty_streets")
    text = tr("download the addresses and footpaths of a project whose map was downloaded")
    section.add_flag("--download", text)


def _add_driving(section: HelpSection) -> None:
    add_settings(
        section,
        "objective",
        "climb_weight",
        "turns",
        "u_turn_penalty_m",
        "forbid_u_turns",
        "max_reverse_m",
        "cross_traffic_penalty_m",
        "driving_side",
        "destination_penalty_m",
        "gate_penalty_m",
        "alleys",
        "service_roads",
        "truck.weight_t",
        "truck.axle_load_t",
        "truck.height_m",
        "truck.width_m",
        "truck.length_m",
    )
    text = tr("may repeat; NAME is one of {names}", names=Listing(tuple(numbers_of(Truck))))
    section.add_repeatable("--truck", "NAME=N", text)


def _add_fleet(section: HelpSection) -> None:
    add_settings(section, "fleet.capacity_kg", "fleet.shift_h", "fleet.trucks")
    section.add_repeatable("--tip", "LAT,LON", tr("may repeat; or the depot"))
    add_settings(
        section, "fleet.waste_kg_per_km", "truck.stop_s", "fleet.tipping_s", "fleet.evenness"
    )
