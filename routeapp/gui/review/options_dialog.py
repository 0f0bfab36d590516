"""Asks the one thing without which a file of traces cannot be read."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from routeapp.formats.reading.traces.options import TraceOptions
from routeapp.gui.widgets.basic import add_row, button, form, label
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.editors import Choice
from routeapp.words import tr, translatable

COLUMNS = {
    "lat": translatable("Latitude or y"),
    "lon": translatable("Longitude or x"),
    "time": translatable("Time"),
    "vehicle": translatable("Vehicle"),
}
DATE_ORDERS = {
    "day-first": translatable("The day first"),
    "month-first": translatable("The month first"),
}


class TraceQuestion(NamedTuple):
    """What is unclear about a file of traces. Of the last three fields, one is set."""

    file: str
    needs_a_crs: bool = False
    date: str = ""
    """One that can be read in two ways."""
    headers: tuple[str, ...] = ()
    """Among which no coordinates were found."""


class TraceOptionsDialog(Dialog):
    chosen = Signal(object)
    """With the `TraceOptions`."""

    def __init__(self, window: QWidget, question: TraceQuestion, options: TraceOptions) -> None:
        super().__init__(window, tr("How are these traces written?"))
        self._question, self._options, rows = question, options, form()
        self.crs = QLineEdit(
            options.crs or "", self, placeholderText=tr("Such as {example}", example="EPSG:25832")
        )
        self.date_order = Choice({order: tr(text) for order, text in DATE_ORDERS.items()})
        self.date_order.setParent(self)
        self.columns: dict[str, Choice] = {}
        self.crs.setVisible(question.needs_a_crs)
        self.date_order.setVisible(bool(question.date))
        if question.needs_a_crs:
            text = tr(
                "{file} has coordinates that are not degrees. Whoever exported it will know their "
                "system.",
                file=question.file,
            )
            add_row(rows, tr("Coordinate system"), self.crs)
        elif question.date:
            text = tr(
                "{file} has dates such as {date}, which can be read in two ways.",
                file=question.file,
                date=question.date,
            )
            add_row(rows, tr("They have"), self.date_order)
        else:
            text = tr(
                "{file} has no columns of coordinates that routeapp knows.", file=question.file
            )
            options_of_a_column = {"": tr("Find it")} | {name: name for name in question.headers}
            for name, caption in COLUMNS.items():
                self.columns[name] = Choice(options_of_a_column)
                add_row(rows, tr(caption), self.columns[name])
        self.read = button(tr("Read"), self._read, "primary")
        self.read.setDefault(True)
        about = label(text, wrap=True)
        self.compose(about, rows, buttons=[button(tr("Cancel"), self.reject), self.read], width=440)

    def _read(self) -> None:
        options = self._options
        if self._question.needs_a_crs:
            options = replace(options, crs=self.crs.text().strip() or None)
        elif self._question.date:
            options = replace(options, date_order=self.date_order.value)
        else:
            columns = {name: box.value for name, box in self.columns.items() if box.value}
            options = replace(options, columns=columns)
        self.accept()
        self.chosen.emit(options)
