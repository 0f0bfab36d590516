"""Asks the one thing without which a file of traces cannot be read."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from routeapp.formats.reading.traces.options import TraceOptions
from routeapp.gui.widgets.basic import add_row, button, form, label
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.editors import Choice

COLUMNS = {"lat": "Latitude or y", "lon": "Longitude or x", "time": "Time", "vehicle": "Vehicle"}
DATE_ORDERS = {"day-first": "The day first", "month-first": "The month first"}


class TraceQuestion(NamedTuple):
    """Of the last three, one is set."""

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
        super().__init__(window, "How are these traces written?")
        self._question, self._options, rows = question, options, form()
        self.crs = QLineEdit(options.crs or "", self, placeholderText="Such as EPSG:25832")
        self.date_order = Choice(DATE_ORDERS)
        self.date_order.setParent(self)
        self.columns: dict[str, Choice] = {}
        self.crs.setVisible(question.needs_a_crs)
        self.date_order.setVisible(bool(question.date))
        if question.needs_a_crs:
            text = (
                "has coordinates that are not degrees. Whoever exported it will know their system."
            )
            add_row(rows, "Coordinate system", self.crs)
        elif question.date:
            text = f"has dates such as {question.date}, which can be read in two ways."
            add_row(rows, "They have", self.date_order)
        else:
            text = "has no columns of coordinates that routeapp knows."
            for name, caption in COLUMNS.items():
                self.columns[name] = Choice({"": "Find it"} | {h: h for h in question.headers})
                add_row(rows, caption, self.columns[name])
        self.read = button("Read", self._read, "primary")
        self.read.setDefault(True)
        about = label(f"{question.file} {text}", wrap=True)
        self.compose(about, rows, buttons=[button("Cancel", self.reject), self.read], width=440)

    def _read(self) -> None:
        options = self._options
        if self._question.needs_a_crs:
            options = replace(options, crs=self.crs.text().strip() or None)
        elif self._question.date:
            options = replace(options, date_order=self.date_order.value)
        else:
            columns = {name: each.value for name, each in self.columns.items() if each.value}
            options = replace(options, columns=columns)
        self.accept()
        self.chosen.emit(options)
