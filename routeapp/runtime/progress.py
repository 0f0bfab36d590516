"""How slow work outside the solver reports on itself and learns that it should stop."""

from collections.abc import Callable
from dataclasses import dataclass

from routeapp.errors import StoppedError
from routeapp.words import tr


@dataclass(frozen=True)
class Watcher:
    """The caller's two hooks. Both are called on the thread that does the work."""

    on_stage: Callable[[str, float | None], None] | None = None
    should_stop: Callable[[], bool] | None = None

    def report(self, stage: str, fraction: float | None = None) -> None:
        """Name the current stage, which is a `Message`, and the share of it that is done."""
        self.check()
        if self.on_stage:
            self.on_stage(stage, fraction)

    def check(self) -> None:
        """Raise `StoppedError` if the caller wants the work to end."""
        if self.should_stop and self.should_stop():
            raise StoppedError(tr("Stopped."))


UNWATCHED = Watcher()
