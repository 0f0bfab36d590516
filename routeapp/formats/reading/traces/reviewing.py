"""Files of traces in, their review out: the steps of `routeapp review`, for programs."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from routeapp.errors import InputError
from routeapp.formats.reading.traces.options import DateOrder, TraceOptions
from routeapp.formats.reading.traces.reading import read_traces
from routeapp.project.project import Project
from routeapp.review.round_choice import RoundChoice
from routeapp.review.savings import require_rounds_a_year
from routeapp.route.route import Route
from routeapp.words import tr

if TYPE_CHECKING:
    from routeapp.review.comparison import Comparison
    from routeapp.review.reviewing import Review


def review_traces(
    project: Project,
    files: Path | str | Iterable[Path | str] | None = None,
    route: Route | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    crs: str | None = None,
    date_order: DateOrder | None = None,
    interval_s: float | None = None,
    against_day: str = "",
    against_truck: int | None = None,
    on_report: Callable[[str], None] | None = None,
) -> "Review":
    """Review the traces in some files, or else the project's own. `route` is its plan."""
    # The matcher imports numba, which is slow.
    from routeapp.review.matching.traces import match_traces
    from routeapp.review.reviewing import review

    if route is not None and route.project != project:
        raise InputError(tr("The route was planned for another project. Plan this one again."))
    against = RoundChoice(against_day, against_truck)
    if files is None:
        traces = project.traces.traces()
    else:
        paths = [Path(files)] if isinstance(files, Path | str) else list(map(Path, files))
        options = TraceOptions(columns or {}, crs, date_order, interval_s)
        traces, report = read_traces(paths, project.network, options)
        for line in report:
            if on_report:
                on_report(line)
    return review(project, match_traces(project, traces), route, against)


def compare_driven(review: "Review", rounds_a_year: float | None = None) -> "Comparison":
    """Compare what was driven with a plan for the same work, within the project's time limit."""
    from routeapp.review.comparison import compare

    if rounds_a_year is None:
        return compare(review)
    require_rounds_a_year(rounds_a_year)
    return replace(compare(review), rounds_a_year=rounds_a_year)
