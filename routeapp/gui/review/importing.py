"""Getting GPS traces into the window, and acting on their review."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtGui import QAction

from routeapp.formats.reading.traces.options import AmbiguousDatesError, TraceOptions
from routeapp.formats.suffixes import LIST_SUFFIXES, PICTURE_SUFFIXES
from routeapp.gui.map.mercator import Box
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.gui.review.actions import TraceActions
from routeapp.gui.review.options_dialog import TraceOptionsDialog, TraceQuestion
from routeapp.gui.review.savings_dialog import SavingsDialog
from routeapp.gui.state.command import Command
from routeapp.gui.state.document import PlannedRoute
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.ask import Ask, file_kinds
from routeapp.project.traces import Fixes, Trace, trace_sort_key
from routeapp.route.route import Route
from routeapp.runtime.progress import Watcher
from routeapp.streets.network import StreetNetwork
from routeapp.words import tr

if TYPE_CHECKING:
    from routeapp.review.adopting import Adopted
    from routeapp.review.reviewing import Review


class _ReadTraces(NamedTuple):
    traces: list[Trace]
    fixes: Fixes
    report: tuple[str, ...]


class TraceImporter:
    def __init__(self, workspace: Workspace, ask: Ask, actions: TraceActions) -> None:
        self._workspace, self._document, self._ask = workspace, workspace.document, ask
        self._reviewing = workspace.reviewing
        self.wiring: dict[QAction, Callable[[], object]] = {
            actions.add: self._choose_files,
            actions.show: lambda: self._reviewing.show(actions.show.isChecked()),
            actions.catch_up: self._plan_catch_up,
            actions.compare: self._compare,
            actions.adopt: self._adopt,
            **{
                action: partial(self._export, suffix)
                for suffix, action in actions.export_catch_up.items()
            },
        }

    def read_files(self, files: list[Path], others: Sequence[Path] = ()) -> None:
        """Read files of traces and review them. `others` came with them, but hold no traces."""
        self._read(files, TraceOptions(), others)

    def _choose_files(self) -> None:
        if files := self._ask.files_to_open(
            tr("Review GPS traces"), file_kinds(tr("Traces"), LIST_SUFFIXES)
        ):
            self.read_files(files)

    def _read(self, files: list[Path], options: TraceOptions, others: Sequence[Path] = ()) -> None:
        """Add the traces of some files, in place of any from earlier files of the same names."""
        if (project := self._document.project) is None:
            return

        def arrive(outcome: _ReadTraces | TraceQuestion) -> None:
            if isinstance(outcome, TraceQuestion):
                dialog = TraceOptionsDialog(self._ask.window, outcome, options)
                dialog.chosen.connect(partial(self._read, files))
                dialog.open()
                return
            self._reviewing.take(*outcome)
            if others:
                self._workspace.messages.warn(
                    tr("{name} holds no traces, and was not read.", name=others[0].name)
                )

        names = {file.name for file in files}
        earlier = [trace for trace in self._reviewing.traces if trace.source not in names]
        work = partial(_read, files, options, project.network, earlier)
        self._workspace.operation.start(tr("Reading {name}", name=files[0].name), work, arrive)

    def _plan_catch_up(self) -> None:
        """Plan a round for what was missed, and show it. The project stays as it is."""
        review, streets = self._reviewing.current, self._document.streets
        if review is None or streets is None:
            return

        def arrive(planned: PlannedRoute) -> None:
            self._reviewing.show_catch_up(review, planned)
            if self._reviewing.catch_up:
                self._workspace.display.look_at(Box.around(planned.shapes.lines.xy))

        work = partial(_catch_up, review, streets)
        self._workspace.operation.start(tr("Planning the catch-up round"), work, arrive)

    def _export(self, suffix: str) -> None:
        planned = self._reviewing.catch_up
        stem = tr("{title} catch-up", title=self._document.title)
        if planned and (
            path := self._ask.file_to_write(tr("Export the catch-up round"), stem, suffix)
        ):
            self._workspace.printing.start(
                tr("Writing {name}", name=path.name),
                partial(_write, planned.route, path),
                lambda _: self._workspace.messages.tell(
                    tr("Exported {name} to {folder}.", name=path.name, folder=path.parent)
                ),
            )

    def _compare(self) -> None:
        if review := self._reviewing.current:
            SavingsDialog(self._workspace, self._ask, review).open()

    def _adopt(self) -> None:
        if (review := self._reviewing.current) is None:
            return

        def arrive(adopted: "Adopted") -> None:
            if self._document.project != review.project:
                self._workspace.messages.warn(tr("The project has changed meanwhile. Try again."))
                return
            self._document.do(
                Command(
                    tr("Collect what the trace collected"),
                    lambda project: replace(adopted.project, traces=project.traces),
                )
            )
            self._workspace.messages.tell(adopted.text, lasting=True)

        self._workspace.operation.start(
            tr("Finding what was collected"), partial(_adopt, review), arrive
        )


def _read(
    files: list[Path],
    options: TraceOptions,
    network: StreetNetwork,
    earlier: list[Trace],
    watcher: Watcher,
) -> _ReadTraces | TraceQuestion:
    """Read files and add their traces to the `earlier` ones, or return what must be asked."""
    from routeapp.gui.app import backend

    traces, report = list(earlier), list[str]()
    for file in files:
        try:
            read = backend.read_traces([file], network, options, watcher)
        except AmbiguousDatesError as error:
            return TraceQuestion(file.name, date=error.example)
        except backend.MissingCrsError:
            return TraceQuestion(file.name, needs_a_crs=True)
        except backend.MissingColumnsError:
            return TraceQuestion(file.name, headers=backend.read_list(file).headers)
        traces += read.traces
        report += read.report
    traces.sort(key=trace_sort_key)
    return _ReadTraces(traces, Fixes.of_traces(traces), tuple(report))


def _catch_up(review: "Review", streets: StreetShapes, watcher: Watcher) -> PlannedRoute:
    from routeapp.gui.app import backend

    route = backend.plan(
        review.catch_up(),
        lambda progress: watcher.on_stage(progress.stage, None) if watcher.on_stage else None,
        watcher.should_stop,
    )
    return PlannedRoute.of(route, streets)


def _write(route: Route, path: Path, watcher: Watcher) -> None:
    from routeapp.gui.app import backend

    if path.suffix.lower() in PICTURE_SUFFIXES:
        backend.export_picture(route, path, watcher)
    else:
        backend.export_route(route, path)


def _adopt(review: "Review", _watcher: Watcher) -> "Adopted":
    from routeapp.gui.app import backend

    return backend.adopted(review)
