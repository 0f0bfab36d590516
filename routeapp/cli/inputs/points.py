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
from routeapp.project.points import NO_POINTS
from routeapp.project.project import Project
from routeapp.project.settings.description import numbers_of
from routeapp.project.settings.point_defaults import PointDefaults, defaults_in_words
from routeapp.runtime.progress import Watcher

_KEEP, _NONE = "project", "none"


def point_files(arguments: Namespace) -> list[Path]:
    return [Path(each) for each in arguments.points if each not in (MAP, _KEEP, _NONE)]


def require_point_options(arguments: Namespace) -> None:
    """What can be checked before the map is read."""
    parse_overrides(arguments.column)
    _defaults(PointDefaults(), arguments)
    if _NONE in arguments.points and len(arguments.points) > 1:
        raise InputError("--points none takes all points away, so give no other --points.")
    if (arguments.column or arguments.points_crs) and not point_files(arguments):
        raise InputError("--column and --points-crs describe a list. Name it with --points FILE.")
    require_files(point_files(arguments))


def with_points(
    project: Project, arguments: Namespace, map_file: Path | None, watcher: Watcher
) -> tuple[Project, list[str]]:
    """The project with the points that the options name, and the report, which is also said.

    `map_file` is where to read the surroundings, if not from the project's own map.
    """
    report: list[str] = []

    def tell(line: str) -> None:
        report.append(line)
        say(line)

    project = replace(project, point_defaults=_defaults(project.point_defaults, arguments))
    if arguments.points and _KEEP not in arguments.points and len(project.points):
        counts = Counter(source or "your own hand" for source in project.points.source)
        stored = ", ".join(f"{count:,} from {source}" for source, count in counts.items())
        tell(f"The project's points are left out: {stored}. Add --points project to keep them.")
        project = replace(project, points=NO_POINTS)
    sources = [each for each in arguments.points if each not in (_KEEP, _NONE)]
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
        )
    else:
        for line in defaults_in_words(project.points, project.point_defaults):
            tell(line)
    needing_points = {
        "--point-table": arguments.point_table,
        "--point-default": arguments.point_default,
        "--guess-empty-streets": arguments.guess_empty_streets,
        "--points project": _KEEP in arguments.points,
    }
    for option, given in needing_points.items():
        if given and not len(project.points):
            raise InputError(f"{option} needs points. Give --points FILE or --points map.")
    return project, report


def _defaults(stored: PointDefaults, arguments: Namespace) -> PointDefaults:
    given = numbers_by_name("--point-default", arguments.point_default, numbers_of(PointDefaults))
    return replace(stored, **given)
