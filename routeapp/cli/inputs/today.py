"""The options of `routeapp plan` that say where the town's own rounds come from."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from routeapp.cli.inputs.assignments import rounds_in_words
from routeapp.cli.inputs.traces import chosen_traces, given_trace_options, take_trace_options
from routeapp.cli.inputs.week import work_days_as_option
from routeapp.cli.outputs.terminal import say, warning
from routeapp.demand.todays_rounds import RoundZone
from routeapp.errors import InputError
from routeapp.formats.reading.round_zones import read_round_zones
from routeapp.formats.reading.routing_today import find_rounds, has_only_traces
from routeapp.formats.reading.traces.options import TraceOptions
from routeapp.formats.reading.traces.reading import read_traces
from routeapp.planning.fleet.kept.todays_rounds import fleet_for
from routeapp.project.project import Project
from routeapp.project.settings.fleet import Fleet
from routeapp.project.today import TodaysRound
from routeapp.project.traces import Trace
from routeapp.runtime.progress import Watcher
from routeapp.words import Listing, Quantity, tr, tr_plural


class TodayOptions(NamedTuple):
    """What the options for today's rounds say, as far as that can be read without the map."""

    zones: Sequence[RoundZone]
    traces: TraceOptions


def read_today_options(arguments: Namespace) -> TodayOptions | None:
    """Return None unless today's rounds are to be routed."""
    zones, traces = arguments.round_zones, arguments.round_traces
    if zones and traces:
        raise InputError(tr("Give --round-zones or --round-traces, not both."))
    if arguments.round_column and not zones:
        raise InputError(
            tr(
                "--round-column describes a file of zones. Name it with --round-zones. For a "
                "list, give --column {example}.",
                example=f"round={arguments.round_column}",
            )
        )
    if not (arguments.as_today or zones or traces):
        _require_no_trace_options(arguments)
        return None
    if arguments.keep_rounds is False:
        raise InputError(
            tr(
                "Today's rounds are routed as they are, and --no-keep-rounds plans afresh. Store "
                "them with --out first, and then plan that project afresh."
            )
        )
    if arguments.lock:
        raise InputError(
            tr(
                "Today's rounds take the place of the stored ones, so --lock has none to keep. "
                "Store them with --out first, and then lock rounds of that project."
            )
        )
    options = take_trace_options(arguments, traces) if traces else TraceOptions()
    areas = read_round_zones(zones, arguments.round_column, say) if zones else ()
    return TodayOptions(areas, options)


def _require_no_trace_options(arguments: Namespace) -> None:
    if given := given_trace_options(arguments):
        raise InputError(
            tr("{option} is for GPS traces. Name them with --round-traces.", option=given[0])
        )


def todays_rounds(
    project: Project, options: TodayOptions, arguments: Namespace, watcher: Watcher
) -> tuple[Project, list[TodaysRound]]:
    """Find the town's rounds, and return them with the project in which they are to be routed."""
    traces: Sequence[Trace] = ()
    if arguments.round_traces:
        traces, report = read_traces(
            arguments.round_traces, project.network, options.traces, watcher
        )
        for line in report:
            say(line)
    elif not options.zones and has_only_traces(project):
        traces = project.traces.traces()
        say(tr("Today's rounds are taken from the traces that the project holds."))
    else:
        _require_no_trace_options(arguments)
    chosen = chosen_traces(traces, arguments)
    project, rounds = find_rounds(project, options.zones, chosen, watcher)
    return _with_todays_fleet(project, rounds), rounds


def _with_todays_fleet(project: Project, rounds: Sequence[TodaysRound]) -> Project:
    """Give a project the days and shifts that the rounds need, and say so. Name its locks."""
    before, fleet = project.settings.fleet, fleet_for(project, rounds)
    for line in _taken_on(before, fleet):
        say(line)
    if project.locks:
        text = tr_plural(
            "Today's rounds take the place of {count:,} locked round: {rounds}.",
            "Today's rounds take the place of {count:,} locked rounds: {rounds}.",
            count=len(project.locks),
            rounds=rounds_in_words(project, [locked.round_key for locked in project.locks]),
        )
        say(warning(text))
    return replace(project, settings=replace(project.settings, fleet=fleet), locks=())


def _taken_on(before: Fleet, fleet: Fleet) -> Iterator[str]:
    if fleet.weekdays != before.weekdays:
        yield tr(
            "The working days are {days}, to hold those of today's rounds.",
            days=work_days_as_option(fleet),
        )
    if (fleet.start, fleet.shift_starts) != (before.start, before.shift_starts):
        yield tr_plural(
            "Today's rounds have {count:,} shift, from {starts}. Set others with --shift-starts.",
            "Today's rounds have {count:,} shifts, from {starts}. Set others with --shift-starts.",
            count=len(fleet.starts_s),
            starts=Listing(tuple(Quantity(start_s, "time") for start_s in fleet.starts_s), "and"),
        )
    if fleet.shift_h != before.shift_h:
        yield tr(
            "A shift is taken to last {hours:g} h. Set another length with --shift.",
            hours=fleet.shift_h,
        )


def offer_todays_rounds(project: Project, arguments: Namespace) -> None:
    """Say that the rounds which the input names can be routed, unless that has been done."""
    is_new = project.today is None or arguments.points or arguments.edits
    if is_new and project.names_rounds:
        say(
            tr("The town's own rounds are named, and not used. --as-today routes them as they are.")
        )
