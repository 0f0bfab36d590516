"""The GPS traces in the window, and their review, which keeps up with the project and its plan."""

import datetime
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TypeAlias
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Signal

from routeapp.gui.app.workers import LatestTaskRunner, Task, Workers, is_fault
from routeapp.gui.map.shapes.review import ReviewShapes
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.gui.review.prepared import PreparedReview
from routeapp.gui.route.planner import Planner
from routeapp.gui.route.playback import Playback
from routeapp.gui.state.command import Command
from routeapp.gui.state.display import Display
from routeapp.gui.state.document import Document, PlannedRoute
from routeapp.gui.state.messages import StatusMessages, describe
from routeapp.project.project import Project
from routeapp.project.traces import NO_FIXES, Fixes, Trace
from routeapp.review.drive import Drive
from routeapp.review.round_choice import RoundChoice
from routeapp.route.route import Route
from routeapp.runtime.progress import Watcher
from routeapp.words import Message, fact_of, tr

if TYPE_CHECKING:
    from routeapp.review.reviewing import Review

TraceChoice: TypeAlias = Trace | datetime.date | None
"""One trace, those of one day, or all."""


class _Request(NamedTuple):
    project: Project
    streets: StreetShapes
    plan: Route | None
    traces: tuple[Trace, ...]
    against: RoundChoice

    def is_like(self, other: "_Request | None") -> bool:
        return (
            other is not None
            and self.plan is other.plan
            and self._replace(plan=None) == other._replace(plan=None)
        )


class ReviewState(QObject):
    changed = Signal()
    progressed = Signal()
    """The `stage` has changed, and nothing else."""

    def __init__(
        self,
        document: Document,
        planner: Planner,
        display: Display,
        workers: Workers,
        messages: StatusMessages,
    ) -> None:
        super().__init__(document)
        self.traces: tuple[Trace, ...] = ()
        self.report: tuple[str, ...] = ()
        """The notes that reading the traces gave."""
        self.chosen: TraceChoice = None
        self.against = RoundChoice()
        self.is_open = False
        """Whether the window shows the review, and not the plan. Only then is it worked out."""
        self.stage: str | None = None
        self.failure = ""
        self.reviewed: PreparedReview | None = None
        """The newest, which is outdated while there is a `stage`."""
        self.catch_up: PlannedRoute | None = None
        self._document, self._planner, self._display = document, planner, display
        self._messages, self._runner = messages, LatestTaskRunner(workers, "review")
        self._fixes = NO_FIXES
        """`traces`, as the project would hold them."""
        self._stored = NO_FIXES
        """The traces that the project held when it last changed."""
        self._request: _Request | None = None
        self._drives: WeakKeyDictionary[StreetShapes, dict[Trace, Drive]] = WeakKeyDictionary()
        """Matched traces, kept for as long as their map is. Only the one running task uses it."""
        self._is_new = False
        """Whether the next review is of other traces, so that the map should move to it."""
        self.playback = TracePlayback(document, self)
        document.opened.connect(self._start_afresh)
        document.streets_changed.connect(self._forget)
        document.project_changed.connect(self._follow_project)
        planner.changed.connect(self._update)

    @property
    def is_kept(self) -> bool:
        """Tell whether the project holds just these traces."""
        project = self._document.project
        return bool(self.traces) and project is not None and project.traces is self._fixes

    @property
    def chosen_traces(self) -> tuple[Trace, ...]:
        return tuple(trace for trace in self.traces if self.chosen in (None, trace, trace.date))

    @property
    def shapes(self) -> ReviewShapes | None:
        """Return what the map shows in place of the plan."""
        return self.reviewed.shapes if self.reviewed and self.is_open else None

    @property
    def current(self) -> "Review | None":
        return self.reviewed.review if self.reviewed and self.stage is None else None

    def take(self, traces: Sequence[Trace], fixes: Fixes, report: Sequence[str]) -> None:
        """Review these in place of the earlier ones. `fixes` are the same as one table."""
        self._set_traces(traces, fixes, report)
        self._is_new = True
        self.show(True)

    def remove(self) -> None:
        self.keep(False)
        self._set_traces((), NO_FIXES, ())
        self.show(False)

    def keep(self, kept: bool) -> None:
        """Keep the traces in the project, and so in its file; or take them out."""
        if kept:
            text, fixes = tr("Keep the traces in the project"), self._fixes
        else:
            text, fixes = tr("Take the traces out of the project"), NO_FIXES
        self._document.do(Command(text, lambda project: replace(project, traces=fixes)))

    def show(self, shown: bool) -> None:
        self.is_open = shown and bool(self.traces)
        self.playback.reset()
        if not self.is_open and self.stage is not None:
            self._abandon(None)
        self._update()
        self.changed.emit()

    def choose(self, chosen: TraceChoice) -> None:
        self.chosen, self._is_new = chosen, True
        self._update()

    def hold_against(self, against: RoundChoice) -> None:
        self.against = against
        self._update()

    def show_catch_up(self, review: "Review", planned: PlannedRoute | None) -> None:
        """Show the round for what a review found missed, unless that review is outdated."""
        if review is self.current:
            self.catch_up = planned
            self.playback.reset()
            self.changed.emit()

    def _set_traces(self, traces: Sequence[Trace], fixes: Fixes, report: Sequence[str]) -> None:
        self.traces, self._fixes, self.report = tuple(traces), fixes, tuple(report)
        self.chosen, self.against = None, RoundChoice()
        self._forget()

    def _forget(self) -> None:
        self._abandon(None)
        self.reviewed, self.failure = None, ""
        self.playback.reset()

    def _abandon(self, stage: str | None) -> None:
        self._runner.abandon()
        self._request = self.catch_up = None
        self.stage = stage

    def _start_afresh(self) -> None:
        self._stored, self.is_open = NO_FIXES, False
        self._set_traces((), NO_FIXES, ())

    def _follow_project(self) -> None:
        """Take up the traces that come with a project, or come back to it by undo."""
        stored = self._document.project.traces if self._document.project else NO_FIXES
        if stored is not self._stored and stored is not self._fixes and len(stored):
            self._set_traces(stored.traces(), stored, ())
            self._is_new = True
        self._stored = stored
        self._update()
        self.changed.emit()

    def _update(self) -> None:
        """Start a review, unless one of the same project, plan and traces is there or running."""
        document, planner = self._document, self._planner
        if not self.is_open or document.project is None or document.streets is None:
            return
        from routeapp.gui.app import backend

        # The drafts of a search would each call for a review.
        plan = None if planner.busy else document.route
        if plan is None and backend.needs_a_plan(document.project, self.against):
            self._wait_for_the_plan()
            return
        request = _Request(
            document.project, document.streets, plan, self.chosen_traces, self.against
        )
        if not request.is_like(self._request):
            self._abandon(Message("review-starting"))
            self._request, self.failure = request, ""
            self._runner.start(partial(self._work, request), self._finish, self._fail)
            self.changed.emit()

    def _wait_for_the_plan(self) -> None:
        planner = self._planner
        if not (planner.busy or planner.failure or planner.stopped or planner.awaits_today):
            planner.plan()
            return
        self._abandon(Message("review-waiting-for-plan") if planner.busy else None)
        if not planner.busy:
            self.reviewed = None
            self.failure = tr(
                "Only the plan tells what each day and truck has to collect. Plan first."
            )
        self.changed.emit()

    def _work(self, request: _Request, task: Task) -> PreparedReview:
        from routeapp.gui.app import backend

        watcher = Watcher(lambda stage, _: task.post(self._advance, stage), task.should_stop)
        known = self._drives.setdefault(request.streets, {})
        if not all(trace in known for trace in request.traces):
            drives = backend.match_traces(request.project, request.traces, watcher)
            known.update(zip(request.traces, drives, strict=True))
        drives = tuple(known[trace] for trace in request.traces)
        review = backend.review(request.project, drives, request.plan, request.against, watcher)
        return backend.ready_to_show(review, request.streets)

    def _advance(self, stage: str) -> None:
        if self.stage is None or fact_of(stage) != fact_of(self.stage):
            self.stage = stage
            self.progressed.emit()

    def _finish(self, reviewed: PreparedReview) -> None:
        self.reviewed, self.stage = reviewed, None
        if self._is_new:
            self._is_new = False
            self.playback.reset()
            self._display.look_at(reviewed.shapes.box)
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self.reviewed, self.stage, self.failure = None, None, describe(error)
        if is_fault(error):
            self._messages.fail(error)
        self.playback.reset()
        self.changed.emit()


class TracePlayback(Playback):
    """Plays the drives that are under review, one after another; or the catch-up round."""

    def __init__(self, document: Document, reviewing: ReviewState) -> None:
        super().__init__(document)
        self._reviewing = reviewing

    @property
    def length_m(self) -> float:
        shapes, catch_up = self._reviewing.shapes, self._reviewing.catch_up
        if shapes is None:
            return 0.0
        return catch_up.route.length_m if catch_up else shapes.driven.length_m
