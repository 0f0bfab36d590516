"""A review's figures as plain data, for `--json`."""

import math
from collections.abc import Sequence
from typing import Any

from routeapp.formats.writing.columns import json_fields
from routeapp.project.traces import Trace
from routeapp.review.breaches import Breach
from routeapp.review.comparison import Comparison
from routeapp.review.drive import Drive, Gap
from routeapp.review.reviewing import Review
from routeapp.review.suggestions import Suggestion
from routeapp.review.summary import caveats, review_notes, what_is_measured, what_is_modelled
from routeapp.review.work import Work
from routeapp.words import in_words
from routeapp.words.language import ENGLISH, speaking


def review_figures(review: Review, suggestions: Sequence[Suggestion]) -> dict[str, Any]:
    figures = {
        "fixes": review.fixes,
        "matched": review.matched,
        "driven_m": review.driven_m,
        "planned_m": review.planned_m,
        "served_streets": len(review.served.streets),
        **_ids("missed", review.missed, review),
        **_ids("unknown", review.unknown, review),
        **_ids("twice", review.twice, review),
        "violations": [_breach(breach, review) for breach in review.breaches],
        "traces": list(map(_drive, review.drives)),
        "days": [
            {
                "date": day.date and day.date.isoformat(),
                "rounds": _as_data(day.planned.name) if day.planned else "",
                "driven_m": day.route.length_m,
                **_ids("missed", day.missed, review),
            }
            for day in review.days
        ],
        "suggestions": [suggestion._asdict() for suggestion in suggestions],
        "warnings": [in_words(note) for note in review_notes(review)],
    }
    if len(review.project.points):
        figures["served_points"] = len(review.served.points)
    return figures


def comparison_figures(comparison: Comparison) -> dict[str, Any]:
    of_a_round = {"today": comparison.driven, "ours": comparison.ours, "saving": comparison.saving}
    year = comparison.rounds_a_year
    return {
        "round": {name: figures._asdict() for name, figures in of_a_round.items()},
        "year": {name: figures.times(year)._asdict() for name, figures in of_a_round.items()},
        "rounds_a_year": year,
        "measured_s": comparison.measured_s,
        "measured": what_is_measured(comparison),
        "modelled": what_is_modelled(comparison),
        "caveats": list(caveats(comparison)),
    }


def _as_data(name: str) -> str:
    """Word the name of some rounds in English, as every export does for programs."""
    with speaking(ENGLISH):
        return in_words(name)


def _ids(name: str, work: Work, review: Review) -> dict[str, list[str]]:
    """List the ids of some work's streets and points. A point's street is listed too."""
    project = review.project
    ids = project.network.streets.ids
    listed = {f"{name}_streets": [ids[street] for street in sorted(review.streets_of(work))]}
    if len(project.points):
        listed[f"{name}_points"] = project.points.id[sorted(work.points)].tolist()
    return listed


def _trace_identity(trace: Trace | None) -> dict[str, str | None]:
    if trace is None:
        return dict.fromkeys(("vehicle", "trip", "date"))
    date = trace.date.isoformat() if trace.date else None
    return {"vehicle": trace.vehicle or None, "trip": trace.trip or None, "date": date}


def _clock(trace: Trace | None, time_s: float) -> str | None:
    return None if trace is None or math.isnan(time_s) else trace.clock(time_s)


def _breach(breach: Breach, review: Review) -> dict[str, Any]:
    ids = review.project.network.streets.ids
    return {
        "kind": breach.kind,
        "text": in_words(breach.text),
        "streets": [ids[street] for street in breach.streets],
        **json_fields(lat=breach.location.lat, lon=breach.location.lon),
        **_trace_identity(breach.trace),
        "time": _clock(breach.trace, breach.time_s),
    }


def _drive(drive: Drive) -> dict[str, Any]:
    return {
        "file": drive.trace.source,
        **_trace_identity(drive.trace),
        "fixes": len(drive.trace),
        "matched": drive.matched / len(drive.trace),
        "jumps": drive.jumps,
        "driven_m": drive.length_m,
        "gaps": [_gap(gap, drive.trace) for gap in drive.gaps],
    }


def _gap(gap: Gap, trace: Trace) -> dict[str, Any]:
    return {
        "cause": gap.cause,
        "start": json_fields(lat=gap.start.lat, lon=gap.start.lon, time=_clock(trace, gap.from_s)),
        "end": json_fields(lat=gap.end.lat, lon=gap.end.lon, time=_clock(trace, gap.until_s)),
    }
