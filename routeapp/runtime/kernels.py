"""Gets compiled code ready: from numba's cache, or else by compiling it in child processes.

Compiling holds Python's lock for most of its time, and would stall all else in this process.
"""

import pkgutil
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from numba.core import event

from routeapp.errors import StoppedError
from routeapp.runtime.child_process import Child
from routeapp.runtime.cores import usable_cores
from routeapp.runtime.garbage_collection import collector_paused
from routeapp.words import tr

POLL_S = 0.02
DIRECTIONS = ("forwards", "backwards")
"""Two children start from opposite ends of the warm up calls, and each loads the other's work."""


class Kernels:
    """The kernels of one package. Safe to use from any thread."""

    def __init__(
        self,
        name: str,
        warm_up_calls: Sequence[Callable[[], object]],
        environment: Callable[[], Mapping[str, str]],
    ) -> None:
        """Name a package's kernels. `name` is this object's own, as `module:variable`.

        Between them, the `warm_up_calls` call every kernel, on tiny input. They run in either
        order, and the one that is slowest to compile comes first. `environment` is for the
        children.
        """
        self._name = name
        self._warm_up_calls = warm_up_calls
        self._environment = environment
        self._lock = threading.Lock()
        self._ready = False
        self._children: list[Child] | None = None
        """None until a kernel has been missed in the cache."""

    def load(self) -> bool:
        """Tell whether the kernels are ready to be called. If not, they are being compiled."""
        if self._children is None:
            with self._lock:
                if self._children is None and not self._rehearse("numba:compile", lambda: True):
                    self._children = self._start_children()
        return self._ready

    def wait(self, should_stop: Callable[[], bool]) -> None:
        """Wait until the kernels are ready. A stop raises StoppedError; the children work on."""
        while not self.load():
            if should_stop():
                raise StoppedError(tr("stopped while the solver was being compiled"))
            if self._children_are_compiling() or not self._lock.acquire(blocking=False):
                time.sleep(POLL_S)
                continue
            try:
                for child in self._children or ():
                    child.end()
                # What no child could compile, or hand over, is compiled here.
                self._rehearse("numba:run_pass", should_stop)
            finally:
                self._lock.release()

    def _start_children(self) -> list[Child]:
        children = []
        with suppress(OSError):
            for direction in DIRECTIONS[: usable_cores()]:
                arguments = self._name, direction
                function = "routeapp.runtime.kernels:compile_all"
                children.append(Child(function, *arguments, environment=self._environment()))
        return children

    def _children_are_compiling(self) -> bool:
        statuses = [child.status for child in self._children or ()]
        return None in statuses and 0 not in statuses

    def _rehearse(self, moment: str, gives_up: Callable[[], bool]) -> bool:
        """Call every kernel. Return False on giving up at a `moment`, a kind of numba's events."""
        if not self._ready:
            watch = _Watch(gives_up)
            with suppress(_GivenUp), collector_paused(), event.install_listener(moment, watch):
                for warm_up_call in self._warm_up_calls:
                    warm_up_call()
                self._ready = True
        return self._ready


def compile_all(name: str, direction: str = "forwards") -> None:
    """Compile, in this process, what the cache lacks of the `Kernels` of this name."""
    warm_up_calls = pkgutil.resolve_name(name)._warm_up_calls
    with collector_paused():
        for warm_up_call in warm_up_calls if direction == "forwards" else reversed(warm_up_calls):
            warm_up_call()


class _GivenUp(BaseException):
    """Not an Exception, which numba would wrap in an error of its own."""


class _Watch(event.Listener):
    """Numba announces each compilation and each of its passes. A cached kernel has neither."""

    def __init__(self, gives_up: Callable[[], bool]) -> None:
        self._gives_up = gives_up
        self._thread = threading.current_thread()

    def on_start(self, _event: event.Event) -> None:
        if threading.current_thread() is self._thread and self._gives_up():
            raise _GivenUp

    def on_end(self, _event: event.Event) -> None:
        pass
