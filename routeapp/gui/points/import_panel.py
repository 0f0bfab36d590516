"""A list's report and a chooser for each of its columns. It takes the sidebar's place meanwhile."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QFrame, QLineEdit, QWidget

from routeapp.gui.points.descriptions import COLUMN_LABELS
from routeapp.gui.points.pending_import import ImportChoices, Preview
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.basic import (
    STRETCH,
    action_button,
    add_row,
    button,
    column,
    form,
    frame,
    label,
    progress_bar,
    row,
    say,
    scrolling,
    set_role,
)
from routeapp.gui.widgets.editors import Choice, Switch
from routeapp.gui.window.actions import Actions
from routeapp.words.quantities import counted

if TYPE_CHECKING:
    from routeapp.formats.reading.points.raw_list import RawList
    from routeapp.formats.reading.points.report import PointsReport

NO_COLUMN = "None"
ROWS_LISTED = 5
LONGEST_TEXT = 160
ROWS_SEARCHED_FOR_AN_EXAMPLE = 20


class PointImportPanel(QFrame):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._document, self._import = workspace.document, workspace.point_import
        self._raw: RawList | None = None
        self._name, self.outcome = label(role="muted", wrap=True), label(wrap=True)
        self.report, self.lacking = label(wrap=True), label(role="muted", wrap=True)
        self.report.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.download = action_button(actions.download_addresses, " Download the map's addresses")
        self.crs = QLineEdit(placeholderText="Such as EPSG:25832")
        self.crs.editingFinished.connect(lambda: self._import.set_crs(self.crs.text()))
        self.choosers = {name: Choice({}) for name in COLUMN_LABELS}
        self.all_choosers = Switch("Show all that can be chosen")
        self.all_choosers.edited.connect(self._refresh)
        self.add = button("", partial(self._import.accept, replacing=False), "primary")
        self.replace = button("", partial(self._import.accept, replacing=True))
        self.cancel = button("Cancel", self._import.cancel)
        self._progress, self._rows = progress_bar(), form()
        self._lay_out()
        self._import.changed.connect(self._refresh)
        self._document.project_changed.connect(self._refresh)
        self.hide()

    def _lay_out(self) -> None:
        self._rows.setVerticalSpacing(4)
        self.crs.setAccessibleName("Coordinate system")
        add_row(self._rows, "Coordinate system", self.crs)
        for name, chooser in self.choosers.items():
            chooser.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            chooser.setAccessibleName(COLUMN_LABELS[name])
            chooser.edited.connect(partial(self._import.choose, name))
            add_row(self._rows, COLUMN_LABELS[name], chooser)
        body = QWidget()
        about = self._name, self.outcome, self.lacking, self.download
        columns = label("Columns", "strong"), self._rows, self.all_choosers
        parts = label("Import points", "title"), *about, *columns, self.report, STRETCH
        body.setLayout(column(*parts, spacing=9, margin=16))
        buttons = column(self.replace, row(self.cancel, STRETCH, self.add), margin=12)
        footer = frame("footer", buttons)
        self.setProperty("role", "sidebar")
        self.setLayout(column(scrolling(body), self._progress, footer, spacing=0))

    def _refresh(self) -> None:
        reading, preview, project = (
            self._import.reading,
            self._import.preview,
            self._document.project,
        )
        if reading is None or project is None:
            self._raw = None
            return
        if reading.raw is not self._raw:
            self._start_afresh(reading.raw)
        self._show_outcome(reading, preview)
        self._show_choosers(reading, preview)
        ready = bool(preview and preview.shapes) and not self._import.busy
        own = len(project.points)
        self.add.setText(f"{'Add' if own else 'Use'} {counted(len(reading.raw.rows), 'point')}")
        self.replace.setText(f"Replace the {counted(own, 'point')} that you have")
        self.replace.setVisible(own > 0)
        self.add.setEnabled(ready)
        self.replace.setEnabled(ready)
        self._progress.setVisible(self._import.busy)

    def _start_afresh(self, raw: "RawList") -> None:
        self._raw = raw
        self._name.setText(raw.name)
        self.crs.clear()
        self.all_choosers.show_value(False)
        options = {"": NO_COLUMN} | {header: _example(raw, header) for header in raw.headers}
        for chooser in self.choosers.values():
            chooser.offer(options)

    def _show_outcome(self, reading: ImportChoices, preview: Preview | None) -> None:
        report = preview.report if preview else None
        if preview and report:
            located = report.rows - len(report.problems)
            beyond = f" Beyond this map: {preview.off_the_map:,}." if preview.off_the_map else ""
            self.outcome.setText(f"{located:,} of {counted(report.rows, 'row')} located.{beyond}")
        else:
            self.outcome.setText(_error_of(preview) if preview else "Reading the columns…")
        set_role(self.outcome, "danger" if preview and preview.error else "strong")
        say(self.report, "\n\n".join(_paragraphs(report)) if report else "")
        lacking = f"{reading.lacking} Without them, no address is found and walks keep to streets."
        say(self.lacking, lacking if reading.lacking else "")
        self.download.setVisible(bool(reading.lacking and reading.lacking.downloadable))

    def _show_choosers(self, reading: ImportChoices, preview: Preview | None) -> None:
        """Only those that are in use, unless the list cannot be read as they stand."""
        choice, touched = preview.choice if preview else {}, dict(reading.overrides)
        needs_crs = bool(reading.crs or (preview and preview.needs_crs))
        is_stuck = bool(preview and preview.error) and not needs_crs
        everything = is_stuck or self.all_choosers.isChecked()
        self._rows.setRowVisible(self.crs, needs_crs or everything)
        self.all_choosers.setVisible(not is_stuck)
        for name, chooser in self.choosers.items():
            if not self._import.busy:
                chooser.show_value(choice.get(name, ""))
            self._rows.setRowVisible(chooser, everything or name in choice or name in touched)


def _example(raw: "RawList", header: str) -> str:
    """The header, with one of its column's values."""
    cell = next(filter(None, raw.columns[header][:ROWS_SEARCHED_FOR_AN_EXAMPLE]), "")
    return " ".join(f"{header} · {cell[:40]}".split()) if cell else header


def _error_of(preview: Preview) -> str:
    """The readers' own advice names options of the command line."""
    if preview.needs_crs:
        return (
            "The coordinates are projected, and the file does not say in which system. "
            "Enter its EPSG code below."
        )
    if preview.needs_columns:
        return "No columns of coordinates or addresses were recognised. Choose them below."
    return preview.error


def _paragraphs(report: "PointsReport") -> Iterator[str]:
    if report.uses_geometry:
        yield "The locations are those of the file's own shapes."
    yield from report.mended
    for title, notes in report.row_notes.items():
        if notes:
            lines = [f"Row {note.row}: {_shortened(note.text)}" for note in notes[:ROWS_LISTED]]
            if (more := len(notes) - ROWS_LISTED) > 0:
                lines.append(f"The point table will list the other {more:,}.")
            yield "\n".join([f"{title}: {len(notes):,}", *lines])
    if report.unused:
        yield f"Not used: {_shortened(', '.join(report.unused))}"


def _shortened(text: str) -> str:
    return text if len(text) <= LONGEST_TEXT else f"{text[:LONGEST_TEXT]}…"
