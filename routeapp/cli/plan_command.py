"""`routeapp plan`: from a map or a project to a route, its summary and its files."""

from argparse import Namespace
from pathlib import Path

from routeapp.cli.inputs.project import input_files, project_from
from routeapp.cli.outputs.files import (
    OutputOptions,
    require_out,
    require_out_folder,
    write_folder,
    write_route,
)
from routeapp.cli.outputs.plan_summary import cost_in_words, print_json, print_summary
from routeapp.cli.outputs.terminal import ProgressLine, displaying, say, warning
from routeapp.errors import InputError, StoppedError
from routeapp.formats.writing import point_table
from routeapp.formats.writing.safe_files import require_writable
from routeapp.formats.writing.street_table import write_street_table
from routeapp.planning.compare import compare_collection
from routeapp.planning.planner import PlanProgress, plan
from routeapp.planning.time_limit import time_limit_s
from routeapp.project.project import Project
from routeapp.route.reports.far_from_bound import far_from_bound
from routeapp.route.reports.guarantee import guarantee
from routeapp.route.route import Route
from routeapp.runtime.progress import Watcher
from routeapp.words import (
    Listing,
    Message,
    tr,
)


def run_plan(arguments: Namespace) -> bool:
    """Run `routeapp plan`. Return True if the user interrupted it."""
    forms = OutputOptions.of(arguments)
    _require_outputs(arguments)
    comparison = None
    with displaying() as display:

        def report(progress: PlanProgress) -> None:
            figures = ""
            if best := progress.route:
                figures = tr(
                    "{cost}, {guarantee}", cost=cost_in_words(best), guarantee=guarantee(best)
                )
            display.show(progress.stage, figures)

        project, stored, point_report = project_from(arguments, display.watcher)
        if project.settings.time_limit_grows:
            say(
                tr(
                    "The time limit for this map is {seconds:g} s. Set another with --time-limit.",
                    seconds=time_limit_s(project),
                )
            )
        route = plan(project, report, display.interrupted.is_set, stored)
        _write(project, route, arguments, forms, display)
        if arguments.compare:
            try:
                comparison = compare_collection(project, report, display.interrupted.is_set)
            except StoppedError:
                say(tr("Stopped before the comparison was complete."))
    if arguments.json:
        print_json(route, comparison, point_report)
    else:
        print_summary(route, comparison)
    return display.interrupted.is_set()


def _write(
    project: Project,
    route: Route,
    arguments: Namespace,
    forms: OutputOptions,
    display: ProgressLine,
) -> None:
    """Write the files. GPX comes last, so that a route too long for a Garmin is not lost."""
    tables = arguments.street_table or arguments.point_table
    if (arguments.out or arguments.out_folder or tables) and (notice := far_from_bound(route)):
        say(warning(notice.text))

    def write_each(paths: list[Path]) -> None:
        for path in paths:
            display.show(Message("writing-output-file", path=str(path)))
            write_route(route, path, forms)

    tracks = [path for path in arguments.out if path.suffix.lower() == ".gpx"]
    write_each([path for path in arguments.out if path not in tracks])
    if arguments.street_table:
        write_street_table(project, route, arguments.street_table, forms.semicolons)
    if arguments.point_table:
        point_table.export_point_table(route, arguments.point_table, forms.semicolons)
    if arguments.out_folder:
        # An interrupt ends the search, and its best route is still to be written.
        write_folder(route, arguments.out_folder, forms, Watcher(display.watcher.on_stage))
    write_each(tracks)


def _require_outputs(arguments: Namespace) -> None:
    """Raise `InputError` for an output that cannot be written, or would overwrite an input."""
    for path in arguments.out:
        require_out(path)
    taken = input_files(arguments)
    for path in arguments.out:
        if path.resolve() in taken:
            raise InputError(
                tr("--out {path} would overwrite an input. Choose another name.", path=path)
            )
    written = {path.resolve() for path in arguments.out}
    if (table := arguments.street_table) is not None:
        # The table has all the edits, and so may go back to the file that they came from.
        others = taken - {arguments.edits.resolve()} if arguments.edits else taken
        if table.suffix.lower() != ".csv" or table.resolve() in written | others:
            raise InputError(
                tr(
                    "--street-table {path}: give it a name of its own, ending in {suffixes}.",
                    path=table,
                    suffixes=".csv",
                )
            )
        require_writable(table)
        written.add(table.resolve())
    if (table := arguments.point_table) is not None:
        if table.suffix.lower() not in point_table.EXTENSIONS or table.resolve() in written | taken:
            raise InputError(
                tr(
                    "--point-table {path}: give it a name of its own, ending in {suffixes}.",
                    path=table,
                    suffixes=Listing((".csv", ".xlsx"), "or"),
                )
            )
        require_writable(table)
    for path in arguments.out:
        require_writable(path)
    if arguments.out_folder:
        require_out_folder(arguments.out_folder)
