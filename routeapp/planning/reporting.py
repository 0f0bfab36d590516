"""Shows the best route so far, as often as the search can afford it."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from routeapp.planning.deadline import Deadline
from routeapp.planning.previous_route import PreviousRoute
from routeapp.route.route import Route

_FIRST_PAUSE, _LONGEST_PAUSE = 8, 32
"""After a route is made for display, the search gets so many times what that took. The pause
doubles each time, since a route gains most early on."""


@dataclass(frozen=True)
class PlanProgress:
    stage: str
    """A `Message`."""
    route: Route | None
    """The best so far, checked. It is the same object until it or its bound changes."""


class Reporter:
    def __init__(
        self, on_progress: Callable[[PlanProgress], None] | None, deadline: Deadline
    ) -> None:
        self._on_progress, self._deadline = on_progress, deadline
        self.incumbent: PreviousRoute | None = None
        """No route that is worse than this is shown."""
        self._latest: Route | None = None
        self._news: object = None
        self._next_due, self._pause = 0.0, _FIRST_PAUSE

    def report(
        self, stage: str, news: object = None, make: Callable[[], Route | None] | None = None
    ) -> None:
        """Report a stage. `make` gives the route to show, and is called only if `news` is new."""
        if not self._on_progress:
            return
        is_due = time.monotonic() >= self._next_due and not self._deadline.is_near()
        if make and news != self._news and is_due:
            self.draft(news, make)
        self._on_progress(PlanProgress(stage, self._latest))

    def draft(self, news: object, make: Callable[[], Route | None]) -> float:
        """Make the route that the next report shows, due or not. Return the seconds that took."""
        began = time.monotonic()
        if route := make():
            self._latest = self.incumbent.better_of(route) if self.incumbent else route
        took_s = time.monotonic() - began
        self._news, self._next_due = news, began + (1 + self._pause) * took_s
        self._pause = min(2 * self._pause, _LONGEST_PAUSE)
        return took_s
