"""`routeapp review`: from a project and GPS traces to what was missed, and what could be saved."""

import json
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from routeapp.cli.inputs.project import input_files, project_from
from routeapp.cli.inputs.traces import chosen_traces, take_trace_options
from routeapp.cli.outputs.files import OutputOptions, ProjectOutputs, require_out, write_route
from routeapp.cli.outputs.review_summary import print_review, print_routes
from routeapp.cli.outputs.terminal import ProgressLine, displaying, print_line, say
from routeapp.errors import InputError, StoppedError
from routeapp.formats.reading.traces.options import TraceOptions
from routeapp.formats.reading.traces.reading import ReadTraces, read_traces
from routeapp.formats.suffixes import PROJECT_SUFFIX, is_project_file
from routeapp.formats.writing.review_json import comparison_figures, review_figures
from routeapp.formats.writing.route_json import route_figures
from routeapp.formats.writing.safe_files import require_writable
from routeapp.planning.planner import plan
from routeapp.planning.previous_route import same_question
from routeapp.project.project import Project
from routeapp.project.traces import NO_FIXES, Fixes, Trace
from routeapp.review import savings
from routeapp.review.adopting import adopted
from routeapp.review.comparison import Comparison, compare
from routeapp.review.matching.traces import match_traces
from routeapp.review.reviewing import Review, review
from routeapp.review.round_choice import RoundChoice
from routeapp.review.suggestions import suggestions_of
from routeapp.review.week import needs_a_plan
from routeapp.route.evaluate import evaluate
from routeapp.route.route import Route
from routeapp.runtime.progress import Watcher
from routeapp.words import (
    Listing,
    Message,
    tr,
)

_SHEET = ".pdf"


def run_review(arguments: Namespace) -> None:
    """Run `routeapp review`. An interrupt raises `StoppedError`, as half a review is of no use."""
    options = take_trace_options(arguments)
    against = RoundChoice(arguments.against_day, arguments.against_truck)
    forms = OutputOptions.of(arguments)
    _require_options(arguments)
    with displaying() as display:
        watcher = display.watcher
        project, stored, _ = project_from(arguments, watcher)
        traces, report = _traces(project, arguments, options, watcher)
        drives = match_traces(project, traces, watcher)
        route = _plan_for(project, stored, arguments, against, display)
        result = review(project, drives, route, against, watcher)
        suggestions = suggestions_of(result)
        if arguments.accept_suggestions and suggestions:
            for suggestion in suggestions:
                project = suggestion.accepted(project)
            route = route and _planned(project, route, display, "planning-for-review")
            result = review(project, drives, route, against, watcher)
        comparison = _comparison(result, arguments, watcher)
        _write(result, comparison, traces, arguments, forms.projects)
        catch_up = _catch_up(result, arguments.catch_up, forms, display)
    if arguments.json:
        figures = review_figures(result, suggestions) | {"trace_report": report}
        figures["comparison"] = comparison and comparison_figures(comparison)
        print(json.dumps(figures | ({"catch_up": route_figures(catch_up)} if catch_up else {})))
    else:
        print_review(result, suggestions)
        print_routes(comparison, catch_up)
        print_line(project.network.credits)
    forms.projects.require_all_in_place()


def _require_options(arguments: Namespace) -> None:
    """Raise `InputError` for what is seen to be wrong before the map is read."""
    if not arguments.trace and not is_project_file(arguments.file):
        raise InputError(tr("Name the GPS traces with --trace FILE."))
    if arguments.compare:
        raise InputError(
            tr(
                "--compare belongs to `{command}`. A review compares by itself.",
                command="routeapp plan",
            )
        )
    if arguments.rounds_per_year is not None:
        savings.require_rounds_a_year(arguments.rounds_per_year)
    projects = [path for path in arguments.out if is_project_file(path)]
    for path in arguments.out:
        if path.suffix.lower() not in (_SHEET, PROJECT_SUFFIX):
            raise InputError(
                tr(
                    "--out {path}: end the name with {suffixes}.",
                    path=path,
                    suffixes=Listing((_SHEET, PROJECT_SUFFIX), "or"),
                )
            )
        if path not in projects and arguments.no_comparison:
            raise InputError(
                tr("--out {path} is the comparison, so leave out --no-comparison.", path=path)
            )
        require_out(path)
    if arguments.collected and not is_project_file(arguments.collected):
        raise InputError(
            tr(
                "--collected {path}: end the name with {suffix}.",
                path=arguments.collected,
                suffix=PROJECT_SUFFIX,
            )
        )
    if arguments.keep_traces and not (projects or arguments.collected):
        raise InputError(
            tr(
                "--keep-traces needs a project to keep them in: --out FILE{suffix}.",
                suffix=PROJECT_SUFFIX,
            )
        )
    for path in arguments.catch_up:
        require_out(path, "--catch-up")
    taken = input_files(arguments) | {path.resolve() for path in arguments.trace}
    for path in filter(None, [*arguments.out, *arguments.catch_up, arguments.collected]):
        # Only --out writes the whole project, and so may go back to its file.
        is_its_file = arguments.file and path.resolve() == arguments.file.resolve()
        if path.resolve() in taken or (
            is_its_file and not any(path is project for project in projects)
        ):
            raise InputError(
                tr("{path} is an input or another output. Choose another name.", path=path)
            )
        taken.add(path.resolve())
        require_writable(path)


def _traces(
    project: Project, arguments: Namespace, options: TraceOptions, watcher: Watcher
) -> ReadTraces:
    """Return the chosen traces of the files that are named, or else of the project."""
    if not arguments.trace and not len(project.traces):
        raise InputError(
            tr("{file} holds no traces. Name some with --trace FILE.", file=arguments.file.name)
        )
    read = ReadTraces(project.traces.traces(), ())
    if arguments.trace:
        read = read_traces(arguments.trace, project.network, options, watcher)
    for line in read.report:
        say(line)
    return read._replace(traces=tuple(chosen_traces(read.traces, arguments)))


def _plan_for(
    project: Project,
    stored: Route | None,
    arguments: Namespace,
    against: RoundChoice,
    display: ProgressLine,
) -> Route | None:
    """Return the plan to review against and to store. A project that had one is not left without.

    A comparison asks for the best plan under the options, and not just for a valid one.
    """
    if stored and arguments.keep_rounds is False:
        return _planned(project, None, display, "planning-for-review")
    if stored and same_question(stored.project, project):
        paper = stored.paper and replace(stored.paper, project=project)
        return replace(stored, project=project, paper=paper)
    if arguments.no_comparison:
        is_to_be_stored = stored and any(map(is_project_file, arguments.out))
        if not (is_to_be_stored or needs_a_plan(project, against)):
            return None
        if stored and (kept := _if_still_valid(stored, project)):
            return kept
    if stored:
        say(tr("The options change the project, so its stored route is planned again."))
    return _planned(project, stored, display, "planning-for-review")


def _if_still_valid(stored: Route, project: Project) -> Route | None:
    """Price a route anew for a changed project, and return it if it keeps all the rules."""
    earlier = stored.project
    if earlier.network.streets is not project.network.streets or earlier.points != project.points:
        return None
    route, violations, _ = evaluate(project, stored.itinerary)
    return None if violations else replace(route, changed=stored.changed, changes=stored.changes)


def _planned(
    project: Project, previous: Route | None, display: ProgressLine, stage_code: str
) -> Route:
    """Plan to the end. `stage_code` is that of the message which says what the plan is for."""
    route = plan(
        project,
        on_progress=lambda progress: display.show(Message(stage_code, stage=progress.stage)),
        should_stop=display.interrupted.is_set,
        previous=previous,
    )
    if route.stopped:
        raise StoppedError(tr("Stopped."))
    return route


def _comparison(result: Review, arguments: Namespace, watcher: Watcher) -> Comparison | None:
    """Compare the drives with a plan. A failure is only reported, unless a sheet is to show it."""
    if arguments.no_comparison:
        return None
    try:
        comparison = compare(result, watcher)
    except InputError as error:
        if any(path.suffix.lower() == _SHEET for path in arguments.out):
            raise
        say(tr("There is no comparison. {reason}", reason=error))
        return None
    return replace(comparison, rounds_a_year=arguments.rounds_per_year or comparison.rounds_a_year)


def _write(
    result: Review,
    comparison: Comparison | None,
    traces: Sequence[Trace],
    arguments: Namespace,
    projects: ProjectOutputs,
) -> None:
    project = result.project
    if arguments.keep_traces and arguments.trace:
        sources = {trace.source for trace in traces}
        earlier = [trace for trace in project.traces.traces() if trace.source not in sources]
        project = replace(project, traces=Fixes.of_traces([*earlier, *traces]))
    for path in arguments.out:
        if is_project_file(path):
            projects.save(project, result.plan, path)
        elif comparison:
            from routeapp.gui.printing.comparison import export_comparison

            export_comparison(comparison, path)
    if arguments.collected:
        collecting, text = adopted(result)
        kept = project.traces if arguments.keep_traces else NO_FIXES
        path = projects.save(replace(collecting, traces=kept), None, arguments.collected)
        say(tr("{path}: {text}", path=path, text=text))


def _catch_up(
    result: Review, paths: list[Path], forms: OutputOptions, display: ProgressLine
) -> Route | None:
    """Plan and write a round for what was missed, if one is asked for and needed."""
    if not paths:
        return None
    if not result.missed:
        say(tr("Nothing was missed, so no catch-up round is written."))
        return None
    route = _planned(result.catch_up(), None, display, "planning-catch-up-round")
    for path in paths:
        write_route(route, path, forms)
    return route
