"""Makes the project that the options of `routeapp plan` describe."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from routeapp.cli.arguments.settings import given_settings
from routeapp.cli.inputs.assignments import (
    assignment_files,
    name_freed_streets,
    read_assignments,
    with_assignments,
    with_locks,
    with_locks_carried_over,
)
from routeapp.cli.inputs.points import point_files, require_point_options, with_points
from routeapp.cli.inputs.values import numbers_by_name
from routeapp.cli.inputs.week import read_week_options, week_files, with_week
from routeapp.cli.outputs.terminal import say, warning
from routeapp.errors import InputError
from routeapp.formats.reading.coordinates import parse_box, parse_location
from routeapp.formats.reading.district import read_zones
from routeapp.formats.reading.opening import open_file, read_newer_map, window_around
from routeapp.formats.reading.street_table import read_edits
from routeapp.formats.suffixes import PROJECT_SUFFIX, is_project_file
from routeapp.project.map_edits.newer_map import use_newer_map
from routeapp.project.project import Project
from routeapp.project.settings.description import numbers_of, with_values
from routeapp.project.settings.general import NEW_SETTINGS, Settings
from routeapp.project.settings.truck import Truck
from routeapp.route.route import Route
from routeapp.runtime.progress import Watcher
from routeapp.streets.areas import Area
from routeapp.streets.geo import LatLon
from routeapp.streets.network import StreetNetwork
from routeapp.streets.online.services import Services
from routeapp.streets.samples import load_sample
from routeapp.words import (
    tr,
    tr_plural,
)


class ProjectFromOptions(NamedTuple):
    project: Project
    stored: Route | None
    """The route that the project's file held."""
    point_report: list[str]


def project_from(arguments: Namespace, watcher: Watcher) -> ProjectFromOptions:
    """Open the map or the project, and apply the options. What is quick to check comes first."""
    settings_from(arguments, NEW_SETTINGS, {})
    require_point_options(arguments)
    week, assignments = read_week_options(arguments), read_assignments(arguments)
    depot = None if arguments.depot is None else parse_location(arguments.depot)
    stops = tuple(map(parse_location, arguments.stop))
    tips = tuple(map(parse_location, arguments.tip))
    district = _district(arguments)
    is_project = is_project_file(arguments.file)
    if arguments.newer_map and not is_project and not arguments.points:
        raise InputError(
            tr(
                "--map gives a project a newer map. Name the {suffix} file too.",
                suffix=PROJECT_SUFFIX,
            )
        )
    project, route = _open(arguments, district, [*filter(None, [depot]), *stops, *tips], watcher)
    project = with_locks(project, route, arguments)
    if arguments.newer_map and is_project:
        network = read_newer_map(project, arguments.newer_map, watcher)
        project = use_newer_map(project, network, watcher)
    settings = project.settings if is_project else NEW_SETTINGS
    project = replace(
        project,
        network=_with_heights(project.network, arguments, watcher),
        depot=depot or project.depot,
        settings=settings_from(arguments, settings, week.fleet),
        district=district or project.district,
        pinned_stops=stops or project.pinned_stops,
        tips=tips or project.tips,
    )
    project = with_week(project, week, arguments)
    if arguments.edits:
        edits = read_edits(arguments.edits, project.network, say)
        name_freed_streets(project, edits, arguments.edits)
        project = project.with_edits(edits)
    map_file = None if is_project else arguments.newer_map
    project, point_report = with_points(project, arguments, map_file, watcher)
    project = with_locks_carried_over(with_assignments(project, assignments))
    return ProjectFromOptions(project, route, point_report)


def input_files(arguments: Namespace) -> set[Path]:
    """Return the resolved paths of all inputs but the map or the project: no output may be one."""
    lists = *point_files(arguments), *week_files(arguments), *assignment_files(arguments)
    heights = map(Path, arguments.elevation)
    named = *lists, *heights, arguments.edits, arguments.area, arguments.newer_map
    return {path.resolve() for path in named if path}


def settings_from(arguments: Namespace, stored: Settings, fleet_values: dict[str, Any]) -> Settings:
    """Return the settings with those that are given. `fleet_values` are those of `WeekOptions`."""
    truck_values = numbers_by_name("--truck", arguments.truck, numbers_of(Truck))
    given = given_settings(arguments)
    given |= {f"truck.{name}": value for name, value in truck_values.items()}
    given |= {f"fleet.{name}": value for name, value in fleet_values.items()}
    if "time_limit_s" in given:
        given["time_limit_grows"] = False
    return with_values(stored, given)


def _district(arguments: Namespace) -> Area | None:
    if arguments.area and arguments.bbox:
        raise InputError(tr("Give --area or --bbox, not both."))
    if arguments.zone and not arguments.area:
        raise InputError(tr("--zone chooses among the zones of a file. Name that with --area."))
    if arguments.bbox is not None:
        return parse_box(arguments.bbox)
    if not arguments.area:
        return None
    file = read_zones(arguments.area)
    if file.warning:
        say(file.warning)
    if len(file.zones) > 1 and not arguments.zone:
        say(
            tr_plural(
                "{file} has {count:,} zone, and it is used. Choose with --zone:",
                "{file} has {count:,} zones, and all are used. Choose with --zone:",
                count=len(file.zones),
                file=file.name,
            )
        )
        say(file.listing())
    return file.area(arguments.zone)


def _open(
    arguments: Namespace,
    district: Area | None,
    places: list[LatLon],
    watcher: Watcher,
) -> tuple[Project, Route | None]:
    """Open the file or the sample, or download the map. One that is cut to size keeps `places`."""
    if (
        sum(source is not None for source in (arguments.file, arguments.sample, arguments.place))
        > 1
    ):
        raise InputError(tr("Name one map: a file, --sample or --place."))
    if arguments.file:
        window = district and window_around(district, places)
        return open_file(arguments.file, watcher, window, tell=lambda loss: say(warning(loss)))
    if arguments.sample or (arguments.place is None and district is None):
        return Project(load_sample(arguments.sample or "helsinki", watcher)), None

    from routeapp.streets.online.download import download_map

    name = arguments.area.stem if arguments.area else tr("Downloaded area")
    if arguments.place is not None:
        name, area = _place(arguments.place, arguments.match, watcher)
        district = district or area
    heights = not arguments.elevation or arguments.elevation == ["auto"]
    network = download_map(district, name, Services.from_environment(), watcher, heights=heights)
    return Project(network, district=district), None


def _place(name: str, match: int, watcher: Watcher) -> tuple[str, Area]:
    """Search for a place, and return the short name and the area of the match with this number."""
    from routeapp.streets.online.places import search_places

    places = search_places(name, Services.from_environment(), watcher)
    if not 1 <= match <= len(places):
        raise InputError(
            tr_plural(
                "--match is {match}, but '{name}' has {count} match.",
                "--match is {match}, but '{name}' has {count} matches.",
                count=len(places),
                match=match,
                name=name,
            )
        )
    if len(places) > 1:
        say(tr("Matches for '{name}' (choose with --match):", name=name))
        for number, place in enumerate(places, 1):
            say(f"{'*' if number == match else ' '} {number}. {place.name} ({place.kind})")
    return places[match - 1].name.split(",")[0], places[match - 1].area


def _with_heights(network: StreetNetwork, arguments: Namespace, watcher: Watcher) -> StreetNetwork:
    sources, unit, crs = arguments.elevation, arguments.elevation_unit, arguments.elevation_crs
    if (unit or crs) and not set(sources) - {"auto", "none"}:
        raise InputError(tr("--elevation-unit and --elevation-crs describe a file of --elevation."))
    if len(sources) > 1 and {"auto", "none"} & set(sources):
        raise InputError(
            tr("Give --elevation either files, or {auto}, or {none}.", auto="auto", none="none")
        )
    if not sources:
        return network
    if sources == ["none"]:
        return replace(network, heights=None)
    if sources == ["auto"]:
        from routeapp.streets.online.terrain import download_heights

        return download_heights(network, Services.from_environment(), watcher)
    from routeapp.streets.heights import add_heights

    return add_heights(network, [Path(source) for source in sources], watcher, unit=unit, crs=crs)
