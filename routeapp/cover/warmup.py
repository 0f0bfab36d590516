"""Compiles every kernel, or loads it from the cache, by solving a tiny problem in every way."""

import threading
from collections.abc import Callable

import numpy as np
from numba.core import event

from routeapp.cover.bound.cuts import set_cuts
from routeapp.cover.bound.cutting import rough_round
from routeapp.cover.bound.first_order import FirstOrder
from routeapp.cover.graph.circulation import balanced, mend
from routeapp.cover.graph.greedy import greedy_tour
from routeapp.cover.graph.instance import reachable_part
from routeapp.cover.graph.outskirts import on_shortest_paths
from routeapp.cover.graph.reduction import reduce
from routeapp.cover.problem import Digraph, Problem, Requirements
from routeapp.cover.search.anneal import new_annealer
from routeapp.cover.steps import Steps, finish
from routeapp.errors import StoppedError

_lock = threading.Lock()
_ready = threading.Event()
_compiling = threading.Event()


class _Interrupt(BaseException):
    """Not an Exception, which numba would wrap in an error of its own."""


class _Watch(event.Listener):
    """Numba announces each compiler pass. A kernel that comes from the cache has none."""

    def __init__(self, poll: Callable[[], None]) -> None:
        self._poll, self._thread = poll, threading.current_thread()

    def on_start(self, _event: event.Event) -> None:
        if threading.current_thread() is self._thread:
            _compiling.set()
            self._poll()

    def on_end(self, _event: event.Event) -> None:
        pass


def load_kernels(on_compiling: Callable[[], None], should_stop: Callable[[], bool]) -> None:
    """Calls `on_compiling` once if there is compiling to wait for. Only then can it be stopped."""
    announced = False

    def poll() -> None:
        nonlocal announced
        if _compiling.is_set():
            if not announced:
                announced = True
                on_compiling()
            if should_stop():
                raise _Interrupt

    try:
        while not _ready.is_set():
            if not _lock.acquire(timeout=0.05):
                poll()
                continue
            try:
                with event.install_listener("numba:run_pass", _Watch(poll)):
                    finish(_call_every_kernel())
                _ready.set()
            finally:
                _lock.release()
    except _Interrupt:
        raise StoppedError("stopped while the solver was being compiled") from None


def _call_every_kernel() -> Steps[None]:
    tails, heads = np.nonzero(1 - np.eye(4))
    graph = Digraph(4, tails, heads, np.ones(len(tails), dtype=np.int64))
    instance = reachable_part(Problem(graph, 0, Requirements.of([[1, 2], [3]]))).instance
    rng = np.random.default_rng(0)
    yield from reduce(instance)
    yield from on_shortest_paths(instance, instance.sets_of.sizes)
    flow = yield from mend(instance, (yield from greedy_tour(instance)))
    yield from balanced(instance, flow)
    annealer = yield from new_annealer(instance)
    yield from annealer.anneal(flow, 1, 1.0, rng)
    program = FirstOrder(instance)
    program.add(set_cuts(instance))
    for _ in range(2):
        yield from rough_round(program, rng)
    program.bound()
