"""The options of `routeapp plan` that give a project its points."""

from argparse import Namespace
from collections import Counter
from dataclasses import replace
from pathlib import Path

from routeapp.cli.inputs.values import numbers_by_name, require_files
from routeapp.cli.outputs.terminal import say
from routeapp.errors import InputError
from routeapp.formats.reading.points.adding import MAP, add_points
from routeapp.formats.reading.points.recognition import parse_overrides
from routeapp.project.new_list import with_new_list
from routeapp.project.points import NO_POINTS, Points, source_in_words
from routeapp.project.project import Project
from routeapp.project.settings.description import numbers_of
from routeapp.project.settings.point_defaults import PointDefaults, defaults_in_words
from routeapp.runtime.progress import Watcher
from routeapp.words import (
    Listing,
    in_words,
    tr,
)

_KEEP, _NONE = "project", "none"


def point_files(arguments: Namespace) -> list[Path]:
    return [Path(source) for source in arguments.points if source not in (MAP, _KEEP, _NONE)]


def require_point_options(arguments: Namespace) -> None:
    """Raise `InputError` for what is seen to be wrong before the map is read."""
    parse_overrides(arguments.column)
    _defaults(PointDefaults(), arguments)
    if _NONE in arguments.points and len(arguments.points) > 1:
        raise InputError(
            tr("--points {none} takes all points away, so give no other --points.", none=_NONE)
        )
    if (arguments.column or arguments.points_crs) and not point_files(arguments):
        raise InputError(
            tr("--column and --points-crs describe a list. Name it with --points FILE.")
        )
    require_files(point_files(arguments))


def with_points(
    project: Project, arguments: Namespace, map_file: Path | None, watcher: Watcher
) -> tuple[Project, list[str]]:
    """Give the project the points that the options name. Print the report, and return it too.

    `map_file` is where to read the surroundings, if not from the project's own map.
    """
    report: list[str] = []

    def tell(line: str) -> None:
        report.append(in_words(line))
        say(line)

    project = replace(project, point_defaults=_defaults(project.point_defaults, arguments))
    replacing = bool(arguments.points) and _KEEP not in arguments.points
    if replacing and len(project.points):
        tell(_left_out_in_words(project.points))
    if _NONE in arguments.points:
        project, _, lost = with_new_list(project, NO_POINTS)
        for loss in lost:
            tell(loss)
    sources = [source for source in arguments.points if source not in (_KEEP, _NONE)]
    if sources or (arguments.download and len(project.points)):
        project = add_points(
            project,
            sources,
            columns=parse_overrides(arguments.column),
            crs=arguments.points_crs,
            on_report=tell,
            download=arguments.download or arguments.file is None,
            map_file=map_file,
            watcher=watcher,
            replacing=replacing,
        )
    else:
        for line in defaults_in_words(project.points, project.point_defaults):
            tell(line)
    needing_points = {
        "--point-table": arguments.point_table,
        "--point-default": arguments.point_default,
        "--guess-empty-streets": arguments.guess_empty_streets,
        f"--points {_KEEP}": _KEEP in arguments.points,
    }
    for option, given in needing_points.items():
        if given and not len(project.points):
            raise InputError(
                tr(
                    "{option} needs points. Give --points FILE or --points {map}.",
                    option=option,
                    map=MAP,
                )
            )
    return project, report


def _left_out_in_words(points: Points) -> str:
    """Say that a project's stored points are replaced, with how many came from where."""
    counts = tuple(
        tr("{number:,} from {source}", number=number, source=source_in_words(source))
        if source
        else tr("{number:,} from your own hand", number=number)
        for source, number in Counter(points.source).items()
    )
    return tr(
        "The project's points are left out: {counts}. Add --points {keep} to keep them.",
        counts=Listing(counts),
        keep=_KEEP,
    )


def _defaults(stored: PointDefaults, arguments: Namespace) -> PointDefaults:
    given = numbers_by_name("--point-default", arguments.point_default, numbers_of(PointDefaults))
    return replace(stored, **given)
