"""The solver's entry points. They import numba, HiGHS and scipy only when called."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from routeapp.cover.options import MAX_VERTICES, SolveOptions
from routeapp.cover.problem import Problem
from routeapp.cover.tour import Progress, Solution, Tour
from routeapp.errors import InputError, StoppedError
from routeapp.runtime.garbage_collection import collector_paused
from routeapp.words import Message, code_of, tr

if TYPE_CHECKING:
    from routeapp.runtime.kernels import Kernels

COMPILING = Message("compiling")
DEFAULT_OPTIONS = SolveOptions()


def is_compiling(stage: str) -> bool:
    """Tell whether a stage of progress is that of waiting for the compiler."""
    return code_of(stage) == COMPILING.code


def warm_up(
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> None:
    """Compile or load every kernel. Safe from any thread, and quick once it has been done.

    Raises StoppedError if stopped while compiling, which then goes on until the program ends.
    """
    import routeapp.cover.run  # noqa: F401 - HiGHS would otherwise be imported on the first click.

    if not _kernels().load():
        (on_progress or _ignore)(Progress(COMPILING, None))
        _kernels().wait(should_stop or _never)


def solve(
    problem: Problem,
    options: SolveOptions = DEFAULT_OPTIONS,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    start: Sequence[int] | None = None,
) -> Solution:
    """Return the best tour found before time is up, the work stalls, or `should_stop` says so.

    Both callbacks run in the calling thread. Time spent compiling is not counted. A simple tour
    is reported meanwhile, and is the answer to a stop.

    `start` lists the vertices of an earlier tour, which need not fit the problem any more. It is
    repaired and reported first, and `best` never ends above it. The other methods end on their own
    tour, whatever it costs, and on the first tour only if they are cut short.
    """
    from routeapp.cover.graph.instance import reachable_part

    part = reachable_part(problem)
    if (count := part.instance.vertex_count) > (limit := MAX_VERTICES[options.method]):
        raise InputError(
            tr(
                "the method '{method}' takes up to {limit:,} vertices, and this problem has "
                "{vertices:,}; use the method 'best', or a smaller area",
                method=options.method,
                limit=limit,
                vertices=count,
            )
        )
    report, should_stop = on_progress or _ignore, should_stop or _never

    def search(on_progress: Callable[[Progress], None]) -> Solution:
        from routeapp.cover.run import Run

        return Run(problem, part, start, options, on_progress, should_stop).solve()

    if _kernels().load():
        return search(report)

    from routeapp.cover.fallback import fallback_tour

    report(Progress(Message("finding-first-route"), None))
    fallback = fallback_tour(problem, part, start, should_stop)
    report(Progress(COMPILING, fallback))
    try:
        _kernels().wait(should_stop)
    except StoppedError:
        return Solution(fallback, None, stopped=True, unfinished=options.method != "best")
    if options.method != "best":
        return search(report)

    # The search makes its own first tour, so that a seed gives the same result on every run.
    solution = search(lambda news: report(replace(news, tour=_cheaper(news.tour, fallback))))
    if options.iteration_limit is not None and not solution.stopped:
        return solution
    return replace(solution, tour=_cheaper(solution.tour, fallback))


def _cheaper(found: Tour | None, fallback: Tour) -> Tour:
    """Return the cheaper of two tours, with the search's bound, which holds for both."""
    if found is None:
        return fallback
    if found.cost <= fallback.cost:
        return found
    return replace(fallback, lower_bound=min(found.lower_bound, fallback.cost))


def _kernels() -> "Kernels":
    with collector_paused():
        from routeapp.cover.warmup import KERNELS

    return KERNELS


def _ignore(_progress: Progress) -> None:
    pass


def _never() -> bool:
    return False
