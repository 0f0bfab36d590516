"""The week as a board of trucks by days, tied to the map both ways."""

from collections.abc import Callable, Collection

from PySide6.QtCore import QPoint, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QShowEvent
from PySide6.QtWidgets import QHeaderView, QMenu, QTableWidget, QTableWidgetItem, QWidget

from routeapp.gui.state.display import Display
from routeapp.gui.state.document import PlannedRoute
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.week.board_cells import NO_CELLS, BoardCells, Heading, board_cells
from routeapp.gui.week.board_painter import CellLook, CellPainter, lock_place
from routeapp.gui.week.commands import assignment_text
from routeapp.gui.week.descriptions import offers_days
from routeapp.gui.week.focus import EVERYTHING, Focus
from routeapp.gui.widgets.basic import (
    action_button,
    beside_icon,
    button,
    column,
    escape_ampersands,
    label,
    offered,
    row,
    tooltip,
)
from routeapp.gui.window.actions import Actions
from routeapp.project.calendar.weekdays import day_as_data
from routeapp.words import tr, translatable

HELP = translatable("Click a round, a day or a truck to see it alone.")
FIGURES = ("rounds", "overruns", "busiest-day", "running-cost")
MOST_TALL_ROWS = 8
"""With more rows, a cell has one line, so that twice as many are in sight."""


class BoardView(QTableWidget):
    chosen = Signal(int, int)
    """Carries the row and the column that were clicked, or moved to with the keys."""
    lock_clicked = Signal(int, int)

    def __init__(self, display: Display, look_at: Callable[[int, int], CellLook | None]) -> None:
        super().__init__()
        self.painter = CellPainter(self, display, look_at)
        self.setItemDelegate(self.painter)
        self.setAccessibleName(tr("The week's rounds"))
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setSelectionMode(self.SelectionMode.NoSelection)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setMouseTracking(True)
        self.setCornerButtonEnabled(False)
        days, trucks = self.horizontalHeader(), self.verticalHeader()
        days.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        days.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        trucks.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        trucks.setMaximumWidth(190)
        for header in (days, trucks):
            header.setToolTip(tooltip(tr(HELP)))
            header.setHighlightSections(False)
            header.setCursor(Qt.CursorShape.PointingHandCursor)

    def show_cells(self, cells: BoardCells) -> None:
        self.painter.is_slim = is_slim = len(cells.trucks) > MOST_TALL_ROWS
        line_px = self.fontMetrics().height()
        with QSignalBlocker(self):
            self.verticalHeader().setDefaultSectionSize(
                line_px + 10 if is_slim else 2 * line_px + 16
            )
            self.setRowCount(len(cells.trucks))
            self.setColumnCount(len(cells.days))
            self.setVerticalHeaderLabels([_heading_text(truck, is_slim) for truck in cells.trucks])
            self.setHorizontalHeaderLabels([_heading_text(day, False) for day in cells.days])
            self.clearContents()
            for place, cell in cells.cells.items():
                item = QTableWidgetItem(cell.description)
                item.setToolTip(tooltip(cell.description))
                self.setItem(*place, item)
        self._fit_columns(cells, is_slim)

    def _fit_columns(self, cells: BoardCells, is_slim: bool) -> None:
        """Keep the columns wide enough for their headings and cells."""
        details = (
            cell.detail[: 10 if cell.round_key.name else 24] for cell in cells.cells.values()
        )
        texts = {detail if is_slim else f"{detail}      " for detail in details}
        texts |= {text for day in cells.days for text in (day.title, day.totals)}
        hours = tr("{hours:,} h {minutes:02} min", hours=88, minutes=88)
        load = tr("{tonnes:,.1f} t", tonnes=88.8)
        texts.add("" if is_slim else f"{hours}    {load}  ")
        width_px = max(map(self.fontMetrics().horizontalAdvance, texts))
        self.horizontalHeader().setMinimumSectionSize(width_px + 18)

    def reveal(self, places: Collection[tuple[int, int]]) -> None:
        """Scroll to the first of these cells, unless one of them is in sight."""
        indices = [self.model().index(*place) for place in sorted(places)]
        if indices and not any(
            self.viewport().rect().contains(self.visualRect(index)) for index in indices
        ):
            self.scrollTo(indices[0], self.ScrollHint.PositionAtCenter)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        at = event.position().toPoint()
        if event.button() == Qt.MouseButton.LeftButton and (index := self.indexAt(at)).isValid():
            lock = lock_place(self.visualRect(index), self.painter.is_slim)
            on_the_lock = lock.adjusted(-3, -3, 4, 4).contains(at)
            (self.lock_clicked if on_the_lock else self.chosen).emit(index.row(), index.column())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        before = self.currentIndex()
        super().keyPressEvent(event)
        if self.currentIndex() != before:
            self.chosen.emit(self.currentRow(), self.currentColumn())


class Board(QWidget):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self._assigner = workspace.assigner
        self.cells: BoardCells = NO_CELLS
        self._listed: PlannedRoute | None = None
        self._with_the_selection: Collection[int] = ()
        self._revealed: Collection[tuple[int, int]] = ()
        self.view, self.heading = BoardView(workspace.display, self.look_at), label(role="muted")
        self.heading.setMinimumWidth(1)
        self.everything = button(tr("Show all"), lambda: workspace.go_to_rounds(EVERYTHING))
        self.lock = action_button(actions.lock_round, beside_icon(tr("Lock")))
        self.afresh = action_button(actions.plan_afresh, tr("Plan afresh"))
        self.even_out = offered(actions.even_out, tr("Even out"))
        top = row(self.heading, self.everything, self.lock, self.even_out, self.afresh)
        top.setStretch(0, 1)
        top.setContentsMargins(10, 4, 6, 4)
        self.setLayout(column(top, self.view, spacing=0))
        self._connect()

    def _connect(self) -> None:
        view, document = self.view, self._document
        view.chosen.connect(self._choose)
        view.lock_clicked.connect(self._toggle_lock)
        view.customContextMenuRequested.connect(self._show_menu)
        view.horizontalHeader().sectionClicked.connect(
            lambda section: self._go_to(self.cells.days[section].focus)
        )
        view.verticalHeader().sectionClicked.connect(
            lambda section: self._go_to(self.cells.trucks[section].focus)
        )
        for signal in (
            document.route_changed,
            document.project_changed,
            document.focus_changed,
            document.selection_changed,
            document.points_chosen,
        ):
            signal.connect(self._refresh)

    def showEvent(self, _event: QShowEvent) -> None:
        self._refresh()

    def look_at(self, line: int, place: int) -> CellLook | None:
        """Return how to paint the cell in a row and a column, or None if it has no round."""
        cell, shown = self.cells.cells.get((line, place)), self._document.shown
        if cell is None or shown is None:
            return None
        round_key = cell.round_key
        index = shown.index_of(cell.round)
        return CellLook(
            cell=cell,
            colour=self._workspace.display.theme.truck(shown.colour_number(index or 0)),
            is_shown=index is not None,
            is_locked=self._assigner.is_locked(round_key),
            has_the_selection=cell.round in self._with_the_selection,
            is_outdated=self._document.route is None,
        )

    def menu_for(self, line: int, place: int) -> QMenu:
        """Build the context menu of a cell. The caller shows it."""
        project, assigner = self._document.project, self._assigner
        truck, day = self.cells.trucks[line].focus.truck, self.cells.days[place].focus
        assert project
        cell, menu = self.cells.cells.get((line, place)), QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        week = cell.round_key.week if cell else day.week
        route = self._listed.route if self._listed else None
        when = (
            day_as_data(day.day, week)
            if day.day and offers_days(project.settings.fleet, route)
            else ""
        )
        assign = menu.addAction(escape_ampersands(assignment_text(truck, when)))
        assign.setEnabled(assigner.can_assign)
        assign.triggered.connect(lambda: assigner.assign(truck, when))
        if cell:
            lock = menu.addAction(
                tr("Unlock") if assigner.is_locked(cell.round_key) else tr("Lock")
            )
            lock.setEnabled(assigner.can_toggle_lock(cell.round))
            lock.triggered.connect(lambda: self._toggle_lock(line, place))
        return menu

    def _refresh(self) -> None:
        document = self._document
        if not self.isVisible():
            return
        if document.planned is not self._listed:
            self._listed = planned = document.planned
            self.cells = board_cells(planned.schedule) if planned and planned.schedule else NO_CELLS
            self.view.show_cells(self.cells)
        self._with_the_selection = frozenset(self._assigner.rounds_of_selection())
        focus, index = document.focus, document.shown_round
        cell = next((cell for cell in self.cells.cells.values() if cell.round == index), None)
        self.heading.setText(cell.description if cell else self._overview())
        self.heading.setToolTip(tooltip(self.heading.text()))
        self.everything.setEnabled(focus != EVERYTHING)
        is_locked = cell is not None and self._assigner.is_locked(cell.round_key)
        self.lock.setText(beside_icon(tr("Unlock") if is_locked else tr("Lock")))
        self._reveal()
        self.view.viewport().update()

    def _overview(self) -> str:
        if self._listed is None or not self.cells.cells:
            return tr("The rounds appear here once they are planned.")
        return "  ·  ".join(self._listed.figure_lines(FIGURES)) or tr(HELP)

    def _reveal(self) -> None:
        """Scroll to the selection's cells, or else to those of the shown rounds.

        This happens once for each set of cells, and then the planner is free to scroll away.
        """
        focus, cells = self._document.focus, self.cells.cells
        places = {at for at, cell in cells.items() if cell.round in self._with_the_selection}
        if not places and focus != EVERYTHING:
            places = {at for at, cell in cells.items() if focus.holds(cell.round_key)}
            in_its_week = {at for at in places if self.cells.days[at[1]].focus.week == focus.week}
            places = in_its_week or places
        if places != self._revealed:
            self._revealed = places
            self.view.reveal(places)

    def _choose(self, line: int, place: int) -> None:
        if cell := self.cells.cells.get((line, place)):
            self._go_to(Focus.on(cell.round_key))

    def _go_to(self, focus: Focus) -> None:
        """Show a focus. With one day, a truck's heading means its round, and the day's all."""
        if (planned := self._document.planned) is None:
            return
        own = list(filter(focus.holds, planned.shapes.round_keys))
        if focus in planned.views:
            self._workspace.go_to_rounds(focus)
        elif own:
            self._workspace.go_to_rounds(Focus.on(own[0]) if len(own) == 1 else EVERYTHING)

    def _toggle_lock(self, line: int, place: int) -> None:
        if cell := self.cells.cells.get((line, place)):
            self._assigner.toggle_lock(cell.round)

    def _show_menu(self, at: QPoint) -> None:
        if (index := self.view.indexAt(at)).isValid():
            self.menu_for(index.row(), index.column()).popup(self.view.viewport().mapToGlobal(at))


def _heading_text(heading: Heading, in_one_line: bool) -> str:
    return (" · " if in_one_line else "\n").join(filter(None, [heading.title, heading.totals]))
