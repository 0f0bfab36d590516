"""The review of GPS traces. It takes the sidebar's place."""

from collections import Counter
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QFrame, QGridLayout, QMenu, QWidget

from routeapp.gui.map.mercator import Box, point_of
from routeapp.gui.review.actions import TraceActions
from routeapp.gui.review.prepared import Finding, FindingKind, PreparedReview
from routeapp.gui.review.state import TraceChoice
from routeapp.gui.state.command import Command
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.basic import (
    STRETCH,
    action_button,
    button,
    column,
    frame,
    label,
    progress_bar,
    row,
    set_role,
    show_text,
)
from routeapp.gui.widgets.editors import Choice, Switch
from routeapp.gui.widgets.row_list import ListRow, RowList
from routeapp.gui.widgets.status import stage_text
from routeapp.project.calendar.descriptions import days_in_words
from routeapp.project.calendar.weekdays import day_as_data, parse_days
from routeapp.project.traces import Trace, date_in_words
from routeapp.review.round_choice import RoundChoice
from routeapp.route.reports.board import working_days
from routeapp.words import in_words, tr, tr_plural
from routeapp.words.quantities import format_duration, format_length

if TYPE_CHECKING:
    from routeapp.review.suggestions import Suggestion

FIGURES_IN_A_ROW = 3
MOST_FIGURES = 9
MOST_SUGGESTIONS = 2
LOOKS: dict[FindingKind, tuple[str, str]] = {
    "note": ("info", "muted"),
    "missed": ("close", "unreachable"),
    "broken": ("warning", "danger"),
    "gap": ("search", "muted"),
    "unknown": ("search", "muted"),
    "twice": ("again", "edited"),
}
"""Each kind's icon, and the theme's name for its colour."""


class SuggestionRow(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._document = workspace.document
        self._suggestion: Suggestion | None = None
        self.text, self.accept = label(wrap=True), button(tr("Accept"), self._accept)
        layout = row(self.text, self.accept)
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def offer(self, suggestion: "Suggestion | None") -> None:
        self._suggestion = suggestion
        self.setVisible(suggestion is not None)
        if suggestion:
            self.text.setText(tr("{label}: {value}", label=suggestion.label, value=suggestion.text))
            self.accept.setEnabled(suggestion.value != suggestion.current)

    def _accept(self) -> None:
        if suggestion := self._suggestion:
            self._document.do(
                Command(tr("Change “{label}”", label=suggestion.label), suggestion.accepted)
            )


class ReviewPanel(QFrame):
    def __init__(self, workspace: Workspace, actions: TraceActions) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self._reviewing = reviewing = workspace.reviewing
        self._traces: tuple[Trace, ...] = ()
        self._listed: PreparedReview | None = None
        self._findings: list[Finding] = []
        self.back = button(tr("Back to the plan"), partial(reviewing.show, False))
        self.traces, self.day, self.truck = Choice({}), Choice({}), Choice({})
        self.status, self._bar = label(role="muted", wrap=True), progress_bar()
        self._figures = [(label(role="caption"), label(role="strong")) for _ in range(MOST_FIGURES)]
        self.suggestions = [SuggestionRow(workspace) for _ in range(MOST_SUGGESTIONS)]
        self.list = RowList(workspace.display, wrap=True)
        self.catch_up = action_button(actions.catch_up, tr("Catch-up round"), "primary")
        self.compare = action_button(actions.compare, tr("Today beside ours…"))
        self.adopt = action_button(actions.adopt, tr("Collect what this trace collected"))
        self.keep = Switch(tr("Keep the traces in the project"))
        self.remove = button(tr("Remove"), reviewing.remove)
        self.catch_up_text = label(role="strong", wrap=True)
        self.export, self.discard = (
            button(tr("Export"), role="menu"),
            button(tr("Discard"), self._discard),
        )
        menu = QMenu(self)
        menu.addActions(list(actions.export_catch_up.values()))
        self.export.setMenu(menu)
        self._catch_up_row = QWidget()
        self._lay_out()
        self.traces.edited.connect(reviewing.choose)
        self.day.edited.connect(self._hold_against)
        self.truck.edited.connect(self._hold_against)
        self.keep.edited.connect(reviewing.keep)
        self.list.chosen.connect(self._go_to)
        reviewing.changed.connect(self._refresh)
        reviewing.progressed.connect(self._show_status)
        self.hide()

    @property
    def figures(self) -> dict[str, str]:
        """Return the text that is shown for each figure, by the figure's name."""
        figures = self._listed.figures if self._listed else []
        shown = zip(figures, self._figures, strict=False)
        return {figure.name: value.text() for figure, (_, value) in shown if value.isVisible()}

    def _lay_out(self) -> None:
        names = (tr("Traces"), tr("The plan's day"), tr("The plan's truck"))
        for choice, name in zip((self.traces, self.day, self.truck), names, strict=True):
            choice.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            choice.setAccessibleName(name)
            choice.setToolTip(name)
        self.keep.setToolTip(
            tr("They show where the crews were, and when. Saving then stores them")
        )
        grid = QGridLayout()
        grid.setVerticalSpacing(0)
        for place, (caption, value) in enumerate(self._figures):
            line, across = divmod(place, FIGURES_IN_A_ROW)
            value.setWordWrap(True)
            value.setContentsMargins(0, 0, 0, 5)
            grid.addWidget(caption, 2 * line, across)
            grid.addWidget(value, 2 * line + 1, across, Qt.AlignmentFlag.AlignTop)
            grid.setColumnStretch(across, 1)
        head = column(
            row(label(tr("Traces"), "title"), STRETCH, self.back),
            self.traces,
            row(self.day, self.truck),
            self.status,
            grid,
            *self.suggestions,
            margin=14,
        )
        self._catch_up_row.setLayout(column(self.catch_up_text, row(self.discard, self.export)))
        buttons = row(self.catch_up, self.compare), self._catch_up_row, self.adopt
        foot = frame("footer", column(*buttons, row(self.keep, STRETCH, self.remove), margin=12))
        layout = column(head, self._bar, frame("rule"), self.list, foot, spacing=0)
        layout.setStretchFactor(self.list, 1)
        self.setProperty("role", "sidebar")
        self.setLayout(layout)

    def _refresh(self) -> None:
        reviewing, project = self._reviewing, self._document.project
        if not reviewing.is_open or project is None:
            return
        if reviewing.traces is not self._traces:
            self._traces = reviewing.traces
            self.traces.set_options(_choices(self._traces))
        self.traces.show_value(reviewing.chosen)
        self._offer_rounds()
        self._show_status()
        self._show_review(reviewing.reviewed)
        self.adopt.setVisible(not len(project.points) and not reviewing.catch_up)
        self.keep.show_value(reviewing.is_kept)
        self._catch_up_row.setVisible(reviewing.catch_up is not None)
        self.catch_up.setVisible(reviewing.catch_up is None)
        if planned := reviewing.catch_up:
            route = planned.route
            length, duration = format_length(route.length_m), format_duration(route.duration_s)
            self.catch_up_text.setText(
                tr("The catch-up round: {length}, {duration}", length=length, duration=duration)
            )

    def _offer_rounds(self) -> None:
        """Offer days and trucks where the plan has several, or no longer has the chosen one."""
        planned, against = self._document.planned, self._reviewing.against
        round_keys = [shift.round_key for shift in planned.route.shifts] if planned else []
        week = working_days(planned.route) if planned else ()
        in_order = sorted(round_keys, key=lambda key: (week.index(key.day), key.week))
        days = list(dict.fromkeys(day_as_data(key.day, key.week) for key in in_order))
        trucks = sorted({key.truck for key in round_keys} | {against.truck or 1})
        day_options = {"": tr("Against its own day")}
        for day in filter(None, [*days, against.day]):
            day_options[day] = str(days_in_words(parse_days(day)))
        truck_options = {truck: tr("Truck {truck}", truck=truck) for truck in trucks}
        self.day.set_options(day_options)
        self.truck.set_options({None: tr("Against all trucks")} | truck_options)
        self.day.show_value(against.day)
        self.truck.show_value(against.truck)
        self.day.setVisible(len(days) > 1 or bool(against.day))
        self.truck.setVisible(len(trucks) > 1 or against.truck is not None)

    def _show_status(self) -> None:
        reviewing = self._reviewing
        stage = stage_text(reviewing.stage) if reviewing.stage and not reviewing.reviewed else ""
        show_text(self.status, reviewing.failure or stage)
        set_role(self.status, "danger" if reviewing.failure else "muted")
        self._bar.setVisible(reviewing.stage is not None)

    def _show_review(self, reviewed: PreparedReview | None) -> None:
        figures, suggestions = (reviewed.figures, reviewed.suggestions) if reviewed else ([], [])
        for place, (caption, value) in enumerate(self._figures):
            figure = figures[place] if place < len(figures) else None
            show_text(caption, figure.caption if figure else "")
            show_text(value, figure.text if figure else "")
        for place, line in enumerate(self.suggestions):
            line.offer(suggestions[place] if place < len(suggestions) else None)
        if reviewed is None or reviewed is not self._listed:
            self._listed = reviewed
            report = [Finding("note", in_words(line)) for line in self._reviewing.report]
            findings = self._findings = [*(reviewed.findings if reviewed else ()), *report]
            self.list.show_rows(len(findings), lambda number: _row(findings[number]))

    def _hold_against(self) -> None:
        self._reviewing.hold_against(RoundChoice(self.day.value, self.truck.value))

    def _discard(self) -> None:
        if review := self._reviewing.current:
            self._reviewing.show_catch_up(review, None)

    def _go_to(self, number: int) -> None:
        finding, streets = self._findings[number], self._document.streets
        self._workspace.go_to_streets(finding.streets)
        if finding.locations and streets:
            points = np.array([point_of(place, streets.near_x) for place in finding.locations])
            self._workspace.display.look_at(Box.around(points))


def _row(finding: Finding) -> ListRow:
    icon, ink = LOOKS[finding.kind]
    return ListRow(icon, finding.title, finding.detail, ink)


def _choices(traces: tuple[Trace, ...]) -> dict[TraceChoice, str]:
    """Label the choices: all traces, those of each day that has several, and each by itself."""
    if len(traces) == 1:
        return {None: traces[0].name}
    counts = Counter(trace.date for trace in traces if trace.date)
    days = [date for date, count in counts.items() if 1 < count < len(traces)]
    choices: dict[TraceChoice, str] = {
        None: tr_plural("All {count:,} trace", "All {count:,} traces", count=len(traces))
    }
    for date in days:
        choices[date] = tr(
            "All {traces:,} of {date}", traces=counts[date], date=date_in_words(date)
        )
    return choices | {trace: trace.name for trace in traces}
