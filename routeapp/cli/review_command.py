"""`routeapp review`: from a project and GPS traces to what was missed, and what could be saved."""

import json
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from routeapp.cli.inputs.project import input_files, project_from
from routeapp.cli.inputs.traces import chosen_traces, take_trace_options
from routeapp.cli.outputs.files import OutputOptions, require_out, write_route
from routeapp.cli.outputs.review_summary import print_review, print_routes
from routeapp.cli.outputs.terminal import ProgressLine, displaying, printable, say
from routeapp.errors import InputError, StoppedError
from routeapp.formats.project_file import save_project
from routeapp.formats.reading.traces.options import TraceOptions
from routeapp.formats.reading.traces.reading import ReadTraces, read_traces
from routeapp.formats.suffixes import PROJECT_SUFFIX, is_project_file
from routeapp.formats.writing.review_json import comparison_figures, review_figures
from routeapp.formats.writing.route_json import route_figures
from routeapp.formats.writing.safe_files import require_writable
from routeapp.planning.planner import plan
from routeapp.project.project import Project
from routeapp.project.traces import NO_FIXES, Fixes, Trace
from routeapp.review import savings
from routeapp.review.adopting import adopted
from routeapp.review.comparison import Comparison, compare
from routeapp.review.drives import match_traces
from routeapp.review.reviewing import Review, review
from routeapp.review.suggestions import suggestions_of
from routeapp.review.week import Against, needs_a_plan
from routeapp.route.route import Route
from routeapp.runtime.progress import Watcher

_SHEET = ".pdf"


def run_review(arguments: Namespace) -> None:
    options = take_trace_options(arguments)
    against = Against(arguments.against_day, arguments.against_truck)
    forms = OutputOptions.of(arguments)
    _require_options(arguments)
    with displaying() as display:
        watcher = display.watcher
        project, stored, _ = project_from(arguments, watcher)
        traces, report = _traces(project, arguments, options, watcher)
        drives = match_traces(project, traces, watcher)
        route = stored if stored and stored.project == project else None
        if route is None and (needs_a_plan(project, against) or not arguments.no_comparison):
            route = _planned(project, stored, display, "The plan")
        result = review(project, drives, route, against, watcher)
        suggestions = suggestions_of(result)
        if arguments.accept_suggestions and suggestions:
            for suggestion in suggestions:
                project = suggestion.accepted(project)
            route = route and _planned(project, route, display, "The plan")
            result = review(project, drives, route, against, watcher)
        comparison = _comparison(result, arguments, watcher)
        _write(result, comparison, traces, arguments)
        catch_up = _catch_up(result, arguments.catch_up, forms, display)
    if arguments.json:
        figures = review_figures(result, suggestions) | {"trace_report": report}
        figures["comparison"] = comparison and comparison_figures(comparison)
        print(json.dumps(figures | ({"catch_up": route_figures(catch_up)} if catch_up else {})))
    else:
        print_review(result, suggestions)
        print_routes(comparison, catch_up)
        print(printable(project.network.credits))


def _require_options(arguments: Namespace) -> None:
    """What can be checked before the map is read."""
    if not arguments.trace and not is_project_file(arguments.file):
        raise InputError("Name the GPS traces with --trace FILE.")
    if arguments.compare:
        raise InputError("--compare belongs to `routeapp plan`. A review compares by itself.")
    if arguments.rounds_per_year is not None:
        savings.require_rounds_a_year(arguments.rounds_per_year)
    projects = [path for path in arguments.out if is_project_file(path)]
    for path in arguments.out:
        if path.suffix.lower() not in (_SHEET, PROJECT_SUFFIX):
            raise InputError(f"--out {path}: end the name with {_SHEET} or {PROJECT_SUFFIX}.")
        if path not in projects and arguments.no_comparison:
            raise InputError(f"--out {path} is the comparison, so leave out --no-comparison.")
        require_out(path)
    if arguments.collected and not is_project_file(arguments.collected):
        raise InputError(f"--collected {arguments.collected}: end the name with {PROJECT_SUFFIX}.")
    if arguments.keep_traces and not (projects or arguments.collected):
        raise InputError(
            f"--keep-traces needs a project to keep them in: --out FILE{PROJECT_SUFFIX}."
        )
    for path in arguments.catch_up:
        require_out(path, "--catch-up")
    taken = input_files(arguments) | {path.resolve() for path in arguments.trace}
    for path in filter(None, [*arguments.out, *arguments.catch_up, arguments.collected]):
        # Only --out writes the whole project, and so may go back to its file.
        is_its_file = arguments.file and path.resolve() == arguments.file.resolve()
        if path.resolve() in taken or (is_its_file and not any(path is p for p in projects)):
            raise InputError(f"{path} is an input or another output. Choose another name.")
        taken.add(path.resolve())
        require_writable(path)


def _traces(
    project: Project, arguments: Namespace, options: TraceOptions, watcher: Watcher
) -> ReadTraces:
    if not arguments.trace and not len(project.traces):
        raise InputError(f"{arguments.file.name} holds no traces. Name some with --trace FILE.")
    read = ReadTraces(project.traces.traces(), ())
    if arguments.trace:
        read = read_traces(arguments.trace, project.network, options, watcher)
    for line in read.report:
        say(line)
    return read._replace(traces=tuple(chosen_traces(read.traces, arguments)))


def _planned(project: Project, previous: Route | None, display: ProgressLine, what: str) -> Route:
    route = plan(
        project,
        on_progress=lambda progress: display.show(f"{what}: {progress.stage}"),
        should_stop=display.interrupted.is_set,
        previous=previous,
    )
    if route.stopped:
        raise StoppedError("Stopped.")
    return route


def _comparison(result: Review, arguments: Namespace, watcher: Watcher) -> Comparison | None:
    """The review stands without it, unless it is to be printed."""
    if arguments.no_comparison:
        return None
    try:
        comparison = compare(result, watcher)
    except InputError as error:
        if any(path.suffix.lower() == _SHEET for path in arguments.out):
            raise
        say(f"There is no comparison. {error}")
        return None
    return replace(comparison, rounds_a_year=arguments.rounds_per_year or comparison.rounds_a_year)


def _write(
    result: Review, comparison: Comparison | None, traces: Sequence[Trace], arguments: Namespace
) -> None:
    project = result.project
    if arguments.keep_traces and arguments.trace:
        sources = {trace.source for trace in traces}
        earlier = [trace for trace in project.traces.traces() if trace.source not in sources]
        project = replace(project, traces=Fixes.of_traces([*earlier, *traces]))
    for path in arguments.out:
        if is_project_file(path):
            save_project(project, result.plan, path)
        elif comparison:
            from routeapp.gui.printing.comparison import export_comparison

            export_comparison(comparison, path)
    if arguments.collected:
        collecting, text = adopted(result)
        kept = project.traces if arguments.keep_traces else NO_FIXES
        save_project(replace(collecting, traces=kept), None, arguments.collected)
        say(f"{arguments.collected}: {text}")


def _catch_up(
    result: Review, paths: list[Path], forms: OutputOptions, display: ProgressLine
) -> Route | None:
    if not paths:
        return None
    if not result.missed:
        say("Nothing was missed, so no catch-up round is written.")
        return None
    route = _planned(result.catch_up(), None, display, "The catch-up round")
    for path in paths:
        write_route(route, path, forms)
    return route
