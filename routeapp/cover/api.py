"""The solver's entry points. They import numba, HiGHS and scipy only when called."""

from collections.abc import Callable, Sequence

from routeapp.cover.options import MAX_VERTICES, SolveOptions
from routeapp.cover.problem import Problem
from routeapp.cover.tour import Progress, Solution
from routeapp.cycles import collector_paused
from routeapp.errors import InputError

COMPILING = "Compiling the solver (first run only)"
DEFAULT_OPTIONS = SolveOptions()


def warm_up(
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> None:
    """Compile or load every kernel. Safe from any thread, and quick once it has been done.

    Raises StoppedError if stopped while compiling; the kernels finished by then stay cached.
    """
    with collector_paused():
        from routeapp.cover.warmup import load_kernels

    report = on_progress or _ignore
    load_kernels(lambda: report(Progress(COMPILING, None, 0.0)), should_stop or _never)


def solve(
    problem: Problem,
    options: SolveOptions = DEFAULT_OPTIONS,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    start: Sequence[int] | None = None,
) -> Solution:
    """The best tour found before the time is up, the work stalls, or `should_stop` says so.

    Both callbacks run in the calling thread. Time spent compiling is not counted.

    `start` lists the vertices of an earlier tour, which need not fit the problem any more. It is
    repaired and reported first, and `best` never ends above it. The other methods end on their own
    tour, whatever it costs, and on the first tour only if they are cut short.
    """
    from routeapp.cover.graph.instance import reachable_part

    part = reachable_part(problem)
    if (count := part.instance.vertex_count) > (limit := MAX_VERTICES[options.method]):
        raise InputError(
            f"the method {options.method!r} takes up to {limit:,} vertices, and this problem has "
            f"{count:,}; use the method 'best', or a smaller area"
        )
    warm_up(on_progress, should_stop)

    from routeapp.cover.run import Run

    return Run(problem, options, on_progress or _ignore, should_stop or _never).solve(part, start)


def _ignore(_progress: Progress) -> None:
    pass


def _never() -> bool:
    return False
