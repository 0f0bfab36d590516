"""One call of `solve`: a first tour, then a method's jobs, watched until it is time to end."""

import threading
import time
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from itertools import islice

import numpy as np

from routeapp.arrays import Ints
from routeapp.cover.best import BestSolver
from routeapp.cover.check import check_tour
from routeapp.cover.graph.circulation import euler_walk, flow_through, mend
from routeapp.cover.graph.greedy import greedy_tour
from routeapp.cover.graph.instance import SubInstance
from routeapp.cover.method import Solver
from routeapp.cover.options import SolveOptions
from routeapp.cover.problem import Problem
from routeapp.cover.rounding.solver import RoundingSolver
from routeapp.cover.stall import StallWatch
from routeapp.cover.steps import Steps, finish, in_turn, unless
from routeapp.cover.threads import run_jobs
from routeapp.cover.tour import Progress, Solution, Tour
from routeapp.runtime.cores import usable_cores

REPORT_INTERVAL_S = 0.1
REPAIR_GRACE_S = 0.2


class Run:
    def __init__(
        self,
        problem: Problem,
        part: SubInstance,
        start: Sequence[int] | None,
        options: SolveOptions,
        on_progress: Callable[[Progress], None],
        should_stop: Callable[[], bool],
    ) -> None:
        """Prepare a run. `part` is what of the problem is in reach; `start` is as for `solve`."""
        self._problem, self._part, self._start, self._options = problem, part, start, options
        self._on_progress, self._should_stop = on_progress, should_stop
        self._cores = usable_cores(options.cores)
        self._began = self._next_report = time.monotonic()
        self._stall = StallWatch(part.instance.arc_count, self._cores)
        self._reported: tuple[str, int, float] | None = None
        """The stage, cost and bound of the last report."""
        self._stopped = False
        self._first_report = threading.Lock()
        """Held while the first tour is reported, which then has Python's lock to itself."""

    def solve(self) -> Solution:
        part, options, cores = self._part, self._options, self._cores
        first = self._first_flow(self._start)
        # To be the same on every machine, a counted search has two workers, which take turns.
        workers = cores if options.iteration_limit is None else 2
        self._solver: Solver = (
            BestSolver(part.instance, first, options.seed, workers)
            if options.method == "best"
            else RoundingSolver(part.instance, first, options)
        )
        self._report()
        for jobs in self._solver.phases():
            if options.iteration_limit is not None and len(jobs) > 1:
                jobs = [_at_most(in_turn([(job, 1) for job in jobs]), options.iteration_limit)]
            elif cores == 1:
                jobs = [in_turn([(job, 1) for job in jobs])]
            jobs = [_giving_way(job, self._first_report) for job in jobs]
            if self._should_end() or not run_jobs(jobs, self._should_end):
                break
        paper, bound = self._solver.paper_flow, self._solver.bound()
        tour = self._tour(self._solver.flow(), bound)
        paper_tour = None if paper is None else self._tour(paper, bound)
        return Solution(tour, paper_tour, self._stopped, self._solver.unfinished)

    def _first_flow(self, start: Sequence[int] | None) -> Ints:
        """Repair the earlier tour, whatever the time limit; or else make a quick new one."""
        whole = self._part.instance
        flow = None if start is None else finish(self._follow(start))
        return finish(greedy_tour(whole) if flow is None else mend(whole, flow))

    def _follow(self, start: Sequence[int]) -> Steps[Ints | None]:
        """Join the vertices of an earlier tour by paths.

        Return None if they are so scattered that joining them would hold up a stop.
        """
        number = {vertex: place for place, vertex in enumerate(self._part.vertices.tolist())}
        walk = np.array([number[vertex] for vertex in start if vertex in number], dtype=np.int64)
        return unless(
            flow_through(self._part.instance, walk),
            lambda: time.monotonic() - self._began > REPAIR_GRACE_S and self._is_stopped(),
        )

    def _tour(self, flow: Ints, bound: float) -> Tour:
        arcs = self._part.arcs[euler_walk(self._part.instance, flow)]
        cost = int(flow @ self._part.instance.costs)
        # A bound that is over by more than rounding error is left for the check to refuse.
        tour = Tour(arcs, cost, float(cost if 0 < bound - cost <= 1e-9 * cost + 1e-6 else bound))
        check_tour(self._problem, tour)
        return tour

    def _measure(self) -> tuple[Ints, int, float]:
        """Return the best flow, its cost and the bound, and tell the stall watch their gap."""
        bound, flow = self._solver.bound(), self._solver.flow()
        cost = int(flow @ self._part.instance.costs)
        self._stall.note(cost - bound)
        return flow, cost, bound

    def _report(self) -> None:
        """Tell the caller of the best tour, if it is worth showing and anything is new."""
        began = time.monotonic()
        # Asked first, so that the flow is at least as new as the answer.
        is_worth_showing = self._start is not None or self._solver.is_worth_showing
        flow, cost, bound = self._measure()
        if not is_worth_showing:
            return
        stage = self._solver.stage
        if (stage, cost, bound) != self._reported:
            with nullcontext() if self._reported else self._first_report:
                self._reported = stage, cost, bound
                self._on_progress(Progress(stage, self._tour(flow, bound)))
        # On a large map reports are dear, and get a tenth of the time at most.
        now = time.monotonic()
        self._next_report = now + max(REPORT_INTERVAL_S, 10 * (now - began))

    def _is_stopped(self) -> bool:
        self._stopped = self._stopped or self._should_stop()
        return self._stopped

    def _should_end(self) -> bool:
        now, options = time.monotonic(), self._options
        if self._is_stopped() or now - self._began >= options.time_limit_s:
            return True
        if now >= self._next_report:
            self._report()
        if options.method != "best" or options.iteration_limit is not None:
            return False
        if self._stall.has_stalled():
            self._measure()  # Where reports are dear, the last one may be long past.
        return self._stall.has_stalled()


def _giving_way(steps: Steps[None], lock: threading.Lock) -> Steps[None]:
    for _ in steps:
        with lock:
            pass
        yield


def _at_most(steps: Steps[None], count: int) -> Steps[None]:
    yield from islice(steps, count)
