"""The table of today's rounds, which stays beside every later plan."""

from typing import Any

import numpy as np
from PySide6.QtCore import QModelIndex, QObject, Qt
from PySide6.QtGui import QColor, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from routeapp.gui.state.display import Display
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.today.columns import COLUMNS, Rows, round_rows
from routeapp.gui.today.degrees import is_the_baseline
from routeapp.gui.week.focus import EVERYTHING, Focus
from routeapp.gui.widgets.basic import action_button, button, column, label, offered, row, tooltip
from routeapp.gui.widgets.ordered_model import TEXT, OrderedModel, order_by
from routeapp.gui.widgets.row_list import Index
from routeapp.gui.window.actions import Actions
from routeapp.project.today import Baseline
from routeapp.words import tr, tr_plural
from routeapp.words.quantities import format_length

INK = int(Qt.ItemDataRole.ForegroundRole)
CODES = list(COLUMNS)


class _Model(OrderedModel[Rows]):
    """Writes a round that overruns in the colour of a warning."""

    def __init__(self, parent: QObject, display: Display) -> None:
        super().__init__(parent, list(COLUMNS.values()))
        self._display = display

    def data(self, index: Index, role: int = TEXT) -> Any:
        if role != INK or self.listing is None:
            return super().data(index, role)
        line = self.listing[self.order[index.row()]]
        is_planned = CODES[index.column()] == "planned"
        overrun_s = line.planned_overrun_s if is_planned else line.figures.overrun_s
        return QColor(self._display.theme.danger) if overrun_s else None


class _View(QTableView):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Take a move to another row as a click on it."""
        before = self.currentIndex().row()
        super().keyPressEvent(event)
        if self.currentIndex().row() != before:
            self.clicked.emit(self.currentIndex())


class TodayTable(QWidget):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self.view, self.model = _View(), _Model(self, workspace.display)
        self.model.show_in(self.view, CODES.index("overrun"))
        self.view.sortByColumn(CODES.index("overrun"), Qt.SortOrder.DescendingOrder)
        self.view.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.view.setAccessibleName(tr("Today's rounds"))
        header = self.view.horizontalHeader()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(CODES.index("name"), QHeaderView.ResizeMode.Stretch)
        header.setToolTip(tooltip(tr("A round's figures are those of its longest day.")))
        self.heading = label(role="muted")
        self.heading.setMinimumWidth(1)
        self.everything = button(tr("Show all"), self._show_all)
        self.even_out = offered(actions.even_out, tr("Even out"))
        self.improve = action_button(actions.improve, tr("Improve…"))
        top = row(self.heading, self.everything, self.even_out, self.improve)
        top.setStretch(0, 1)
        top.setContentsMargins(10, 4, 6, 4)
        self.setLayout(column(top, self.view, spacing=0))
        self.view.clicked.connect(self._go_to_round)
        for signal in (
            self._document.project_changed,
            self._document.route_changed,
            self._document.focus_changed,
            header.sortIndicatorChanged,
        ):
            signal.connect(self._refresh)

    def showEvent(self, _event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        project, route = self._document.project, self._document.route
        if not self.isVisible() or project is None or project.today is None:
            return
        rows, header = round_rows(project, route), self.view.horizontalHeader()
        keys = COLUMNS[CODES[header.sortIndicatorSection()]].key(rows)
        descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        self.model.put(rows, order_by(keys, np.ones(len(rows), bool), descending))
        is_later = route is not None and not is_the_baseline(route, project.today)
        has_changed = is_later and any(line.planned_key for line in rows)
        self.view.setColumnHidden(CODES.index("planned"), not has_changed)
        self.heading.setText(_totals(project.today, rows))
        self.everything.setEnabled(self._document.focus != EVERYTHING)

    def _show_all(self) -> None:
        self.view.clearSelection()
        self._workspace.go_to_rounds(EVERYTHING)

    def _go_to_round(self, index: QModelIndex) -> None:
        if self.model.listing is None or self._document.route is None:
            return
        line = self.model.listing[self.model.order[index.row()]]
        if line.planned_key:
            self._workspace.go_to_rounds(Focus.on(line.planned_key))
        else:
            self._workspace.messages.tell(
                tr("The plan on the map no longer has the round {name}.", name=line.name)
            )


def _totals(today: Baseline, rows: Rows) -> str:
    """Sum the rounds up. One that is made on three days takes three shifts."""
    rounds = tr_plural("Today: {count:,} round", "Today: {count:,} rounds", count=len(rows))
    late = sum(line.figures.overrun_s > 0 for line in rows)
    overruns = tr_plural("{count:,} overruns", "{count:,} overrun", count=late)
    parts = [
        _with_shifts(rounds, len(rows), len(today.rounds)),
        _with_shifts(overruns, late, len(today.overruns)) if late else tr("none overruns"),
        tr_plural("{count:,} truck", "{count:,} trucks", count=today.truck_count),
        format_length(today.length_m),
    ]
    return "  ·  ".join(parts)


def _with_shifts(text: str, rounds: int, shifts: int) -> str:
    if shifts == rounds:
        return text
    return tr_plural(
        "{rounds}, in {count:,} shift", "{rounds}, in {count:,} shifts", count=shifts, rounds=text
    )
