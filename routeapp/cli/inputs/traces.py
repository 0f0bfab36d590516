"""The options that say which GPS traces to read, and how."""

import datetime
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from routeapp.cli.inputs.points import point_files
from routeapp.cli.inputs.values import require_files
from routeapp.errors import InputError
from routeapp.formats.reading.points.recognition import parse_overrides
from routeapp.formats.reading.traces.options import TraceOptions
from routeapp.intake.plain_text import without_accents
from routeapp.project.traces import Trace
from routeapp.words import (
    listing,
    tr,
)

_LISTED = 20


def given_trace_options(arguments: Namespace) -> list[str]:
    """Return the flags of those given options that are of use only with traces."""
    names = "trace_crs", "trace_column", "trace_dates", "trace_interval", "vehicle", "date"
    given = (name for name in names if getattr(arguments, name) not in (None, []))
    return [f"--{name.replace('_', '-')}" for name in given]


def take_trace_options(arguments: Namespace, files: Sequence[Path] | None = None) -> TraceOptions:
    """Read how to read the traces in `files`, which are those of --trace by default.

    With no list of points, --column and --points-crs are meant for the traces, and are taken out
    of `arguments`.
    """
    columns, crs = arguments.trace_column, arguments.trace_crs or arguments.points_crs
    if not point_files(arguments):
        columns = [*arguments.column, *columns]
        arguments.column, arguments.points_crs = [], None
    require_files(arguments.trace if files is None else files)
    _dates(arguments)
    return TraceOptions(
        columns=parse_overrides(columns),
        crs=crs,
        date_order=arguments.trace_dates,
        interval_s=arguments.trace_interval,
    )


def chosen_traces(traces: Sequence[Trace], arguments: Namespace) -> list[Trace]:
    """Return the traces of the vehicles of --vehicle, on the days of --date."""
    chosen = list(traces)
    names = {without_accents(trace.vehicle): trace.vehicle for trace in traces}
    for vehicle in arguments.vehicle:
        if without_accents(vehicle) not in names:
            raise InputError(
                tr(
                    "--vehicle {vehicle}: the traces have {vehicles}.",
                    vehicle=vehicle,
                    vehicles=_listed(list(names.values())),
                )
            )
    if wanted := set(map(without_accents, arguments.vehicle)):
        chosen = [trace for trace in chosen if without_accents(trace.vehicle) in wanted]
    known = [trace.date.isoformat() for trace in chosen if trace.date]
    for date in (dates := _dates(arguments)):
        if date.isoformat() not in known:
            raise InputError(
                tr("--date {date}: the traces have {dates}.", date=date, dates=_listed(known))
            )
    return [trace for trace in chosen if trace.date in dates or not dates]


def _dates(arguments: Namespace) -> list[datetime.date]:
    dates = []
    for text in arguments.date:
        try:
            dates.append(datetime.date.fromisoformat(text))
        except ValueError:
            raise InputError(tr("--date {text}: write it like 2024-06-03.", text=text)) from None
    return dates


def _listed(names: list[str]) -> str:
    names = sorted(set(names) - {""})
    return str(listing(names[:_LISTED], len(names))) or tr("none")
