"""A list's report and a chooser for each of its columns. It takes the sidebar's place meanwhile."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QFrame, QLineEdit, QWidget

from routeapp.gui.points.descriptions import COLUMN_LABELS
from routeapp.gui.points.pending_import import ImportChoices, Preview
from routeapp.gui.points.replacement import Replacement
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
    scrolling,
    set_role,
    show_text,
)
from routeapp.gui.widgets.editors import Choice, Switch
from routeapp.gui.window.actions import Actions
from routeapp.words import Listing, in_words, tr, tr_plural

if TYPE_CHECKING:
    from routeapp.formats.reading.points.raw_list import RawList
    from routeapp.formats.reading.points.report import PointsReport

ROWS_LISTED = 5
LOSSES_BESIDE_THE_BUTTON = 2
"""If there are more, the report has them all."""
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
        self.download = action_button(
            actions.download_addresses, " " + tr("Download the map's addresses")
        )
        self.crs = QLineEdit(placeholderText=tr("Such as EPSG:25832"))
        self.crs.editingFinished.connect(lambda: self._import.set_crs(self.crs.text()))
        self.choosers = {name: Choice({}) for name in COLUMN_LABELS}
        self.all_choosers = Switch(tr("Show all that can be chosen"))
        self.all_choosers.edited.connect(self._refresh)
        self.add = button("", partial(self._import.accept, replacing=False), "primary")
        self.replace = button("", partial(self._import.accept, replacing=True))
        self.kept, self.lost = label(role="muted", wrap=True), label(role="danger", wrap=True)
        self.cancel = button(tr("Cancel"), self._import.cancel)
        self._progress, self._rows = progress_bar(), form()
        self._lay_out()
        self._import.changed.connect(self._refresh)
        self._document.project_changed.connect(self._refresh)
        self.hide()

    def _lay_out(self) -> None:
        self._rows.setVerticalSpacing(4)
        self.crs.setAccessibleName(tr("Coordinate system"))
        add_row(self._rows, tr("Coordinate system"), self.crs)
        for name, chooser in self.choosers.items():
            chooser.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            chooser.setAccessibleName(tr(COLUMN_LABELS[name]))
            chooser.edited.connect(partial(self._import.choose, name))
            add_row(self._rows, tr(COLUMN_LABELS[name]), chooser)
        body = QWidget()
        about = self._name, self.outcome, self.lacking, self.download
        columns = label(tr("Columns"), "strong"), self._rows, self.all_choosers
        parts = label(tr("Import points"), "title"), *about, *columns, self.report, STRETCH
        body.setLayout(column(*parts, spacing=9, margin=16))
        buttons = column(
            self.kept, self.lost, self.replace, row(self.cancel, STRETCH, self.add), margin=12
        )
        footer = frame("footer", buttons)
        self.setProperty("role", "sidebar")
        self.setLayout(column(scrolling(body), self._progress, footer, spacing=0))

    def _refresh(self) -> None:
        choices, preview = self._import.choices, self._import.preview
        project = self._document.project
        if choices is None or project is None:
            self._raw = None
            return
        if choices.raw is not self._raw:
            self._start_afresh(choices.raw)
        self._show_outcome(choices, preview)
        self._show_choosers(choices, preview)
        ready = bool(preview and preview.shapes) and not self._import.busy
        own = len(project.points)
        self.add.setText(_accept_text(len(choices.raw.rows), has_points=own > 0))
        self.replace.setText(
            tr_plural(
                "Replace the {count:,} point that you have",
                "Replace the {count:,} points that you have",
                count=own,
            )
        )
        self.replace.setVisible(own > 0)
        self._show_replacement(preview.replacement if preview and own else None)
        self.add.setEnabled(ready)
        self.replace.setEnabled(ready)
        self._progress.setVisible(self._import.busy)

    def _show_replacement(self, replacement: Replacement | None) -> None:
        """Say what replacing would keep and lose, beside its button, which never scrolls away."""
        kept = replacement.kept_lines() if replacement else []
        lost = replacement.lost_lines(LOSSES_BESIDE_THE_BUTTON) if replacement else []
        show_text(self.kept, "\n".join([tr("If you replace:"), *kept]) if kept else "")
        show_text(self.lost, "\n".join(lost))
        is_an_update = replacement is not None and replacement.is_an_update
        set_role(self.replace, "primary" if is_an_update else "")
        set_role(self.add, "" if is_an_update else "primary")

    def _start_afresh(self, raw: "RawList") -> None:
        self._raw = raw
        self._name.setText(raw.name)
        self.crs.clear()
        self.all_choosers.show_value(False)
        options = {"": tr("None")} | {header: _example(raw, header) for header in raw.headers}
        for chooser in self.choosers.values():
            chooser.set_options(options)

    def _show_outcome(self, choices: ImportChoices, preview: Preview | None) -> None:
        report = preview.report if preview else None
        if preview and report:
            self.outcome.setText(_outcome_text(report, preview.off_the_map))
        else:
            self.outcome.setText(_error_of(preview) if preview else tr("Reading the columns…"))
        set_role(self.outcome, "danger" if preview and preview.error else "strong")
        paragraphs = list(_paragraphs(report)) if report else []
        lost = preview.replacement.lost_lines() if preview and preview.replacement else []
        if len(lost) > LOSSES_BESIDE_THE_BUTTON:
            paragraphs.insert(0, "\n".join([tr("If you replace:"), *lost]))
        show_text(self.report, "\n\n".join(paragraphs))
        error = choices.surroundings_error
        consequence = tr("Without them, no address is found and walks keep to streets.")
        show_text(self.lacking, f"{error} {consequence}" if error else "")
        self.download.setVisible(bool(error and error.downloadable))

    def _show_choosers(self, choices: ImportChoices, preview: Preview | None) -> None:
        """Show the choosers that are in use, or all if the list cannot be read as they stand."""
        choice, touched = preview.choice if preview else {}, dict(choices.overrides)
        needs_crs = bool(choices.crs or (preview and preview.needs_crs))
        is_stuck = bool(preview and preview.error) and not needs_crs
        everything = is_stuck or self.all_choosers.isChecked()
        self._rows.setRowVisible(self.crs, needs_crs or everything)
        self.all_choosers.setVisible(not is_stuck)
        for name, chooser in self.choosers.items():
            if not self._import.busy:
                chooser.show_value(choice.get(name, ""))
            self._rows.setRowVisible(chooser, everything or name in choice or name in touched)


def _accept_text(count: int, has_points: bool) -> str:
    if has_points:
        return tr_plural("Add {count:,} point", "Add {count:,} points", count=count)
    return tr_plural("Use {count:,} point", "Use {count:,} points", count=count)


def _outcome_text(report: "PointsReport", off_the_map: int) -> str:
    located = tr_plural(
        "{located:,} of {count:,} row located.",
        "{located:,} of {count:,} rows located.",
        count=report.rows,
        located=report.rows - len(report.problems),
    )
    beyond = tr("Beyond this map: {points:,}.", points=off_the_map)
    return f"{located} {beyond}" if off_the_map else located


def _example(raw: "RawList", header: str) -> str:
    """Return a header with one of its column's values."""
    cell = next(filter(None, raw.columns[header][:ROWS_SEARCHED_FOR_AN_EXAMPLE]), "")
    return " ".join(f"{header} · {cell[:40]}".split()) if cell else header


def _error_of(preview: Preview) -> str:
    """Word an error for the window. The readers' own advice names command-line options."""
    if preview.needs_crs:
        return tr(
            "The coordinates are projected, and the file does not say in which system. "
            "Enter its EPSG code below."
        )
    if preview.needs_columns:
        return tr("No columns of coordinates or addresses were recognised. Choose them below.")
    return preview.error


def _paragraphs(report: "PointsReport") -> Iterator[str]:
    if report.uses_geometry:
        yield tr("The locations are those of the file's own shapes.")
    yield from map(in_words, report.notes)
    for title, notes in report.row_notes:
        if notes:
            lines = [
                tr("Row {row}: {note}", row=note.row, note=_shortened(in_words(note.text)))
                for note in notes[:ROWS_LISTED]
            ]
            if (more := len(notes) - ROWS_LISTED) > 0:
                lines.append(
                    tr_plural(
                        "The point table will list the other {count:,}.",
                        "The point table will list the other {count:,}.",
                        count=more,
                    )
                )
            heading = tr("{title}: {rows:,}", title=title, rows=len(notes))
            yield "\n".join([heading, *lines])
    if report.unused:
        yield tr("Not used: {headers}", headers=_shortened(str(Listing(report.unused))))


def _shortened(text: str) -> str:
    return text if len(text) <= LONGEST_TEXT else f"{text[:LONGEST_TEXT]}…"
