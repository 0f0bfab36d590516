"""A few plans side by side: a row of figures for each, of which one can be chosen."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from routeapp.gui.widgets.basic import as_list
from routeapp.gui.widgets.ordered_model import LEFT, RIGHT

MOST_ROWS_SHOWN = 8


class FigureTable(QTableWidget):
    def __init__(self, name: str, headings: Sequence[str]) -> None:
        """Start with no rows. The first column names the plan. `name` is for screen readers."""
        super().__init__(0, len(headings))
        as_list(self)
        self.setAccessibleName(name)
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        for place, heading in enumerate(headings):
            self.setHorizontalHeaderItem(place, _cell(heading, place))
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        for place in (0, 1, 2):  # The name, and the two longest figures.
            self.horizontalHeader().setSectionResizeMode(
                place, QHeaderView.ResizeMode.ResizeToContents
            )

    @property
    def chosen_row(self) -> int | None:
        rows = self.selectionModel().selectedRows()
        return rows[0].row() if rows else None

    def show_rows(
        self, rows: Sequence[Sequence[str]], chosen: int | None, strong: int | None = None
    ) -> None:
        """Show these texts, and a dash where a row ends early. The `strong` row is bold."""
        bold = self.font()
        bold.setBold(True)
        with QSignalBlocker(self):
            self.clearSelection()
            self.setRowCount(len(rows))
            for line, texts in enumerate(rows):
                for place in range(self.columnCount()):
                    cell = _cell(texts[place] if place < len(texts) else "–", place)
                    if line == strong:
                        cell.setFont(bold)
                    self.setItem(line, place, cell)
            if chosen is not None:
                self.selectRow(chosen)
        lines = min(len(rows), MOST_ROWS_SHOWN) + 1
        self.setFixedHeight(lines * self.verticalHeader().defaultSectionSize() + 4)


def _cell(text: str, place: int) -> QTableWidgetItem:
    cell = QTableWidgetItem(text)
    cell.setTextAlignment(RIGHT if place else LEFT)
    return cell
