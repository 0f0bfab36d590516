"""`routeapp plan`: from a map or a project to a route, its summary and its files."""

from argparse import Namespace
from pathlib import Path

from routeapp.cli.inputs.assignments import name_locks
from routeapp.cli.inputs.previous import keeping_rounds, read_max_changes
from routeapp.cli.inputs.project import input_files, project_from
from routeapp.cli.inputs.today import offer_todays_rounds, read_today_options, todays_rounds
from routeapp.cli.outputs.files import (
    OutputOptions,
    require_out,
    require_out_folder,
    write_folder,
    write_route,
)
from routeapp.cli.outputs.plan_summary import cost_in_words, print_json, print_summary
from routeapp.cli.outputs.terminal import ProgressLine, displaying, say, warning
from routeapp.cli.plan_run import PlanRun
from routeapp.errors import InputError, StoppedError
from routeapp.formats.writing import point_table
from routeapp.formats.writing.safe_files import require_writable
from routeapp.formats.writing.street_table import write_street_table
from routeapp.planning.compare import compare_collection
from routeapp.planning.planner import PlanProgress
from routeapp.planning.time_limit import time_limit_s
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
    max_changes, today = read_max_changes(arguments), read_today_options(arguments)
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
        project, stored = keeping_rounds(project, stored, arguments)
        if today:
            project, rounds = todays_rounds(project, today, arguments, display.watcher)
        else:
            name_locks(project)
            offer_todays_rounds(project, arguments)
        if project.settings.time_limit_grows:
            say(
                tr(
                    "The time limit for this map is {seconds:g} s. Set another with --time-limit.",
                    seconds=time_limit_s(project),
                )
            )
        run = PlanRun(project, stored, report, display.interrupted.is_set)
        if today:
            route = run.as_today(rounds, max_changes)
        elif max_changes is not None:
            route = run.improved(max_changes)
        else:
            route = run.afresh() if arguments.keep_rounds is False else run.keeping_rounds()
        _write(route, arguments, forms, display)
        if arguments.compare:
            try:
                comparison = compare_collection(project, report, display.interrupted.is_set)
            except StoppedError:
                say(tr("Stopped before the comparison was complete."))
    if arguments.json:
        print_json(route, comparison, point_report)
    else:
        print_summary(route, comparison)
    forms.projects.require_all_in_place()
    return display.interrupted.is_set()


def _write(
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
        write_street_table(route.project, route, arguments.street_table, forms.semicolons)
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
    of_rounds = filter(None, [arguments.round_zones, *arguments.round_traces])
    taken = input_files(arguments) | {path.resolve() for path in of_rounds}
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
