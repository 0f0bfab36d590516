"""The street panel's rows for the selected streets' day, frequency, truck, hours and round."""

from collections.abc import Collection
from functools import partial

from PySide6.QtWidgets import QFormLayout

from routeapp.errors import InputError
from routeapp.gui.state.document import Document
from routeapp.gui.streets.commands import edit_streets
from routeapp.gui.week.descriptions import (
    day_options,
    hours_help,
    offers_days,
    per_week_options,
    times_a_week,
    truck_name,
    truck_options,
)
from routeapp.gui.widgets.basic import add_row, label, row, tooltip
from routeapp.gui.widgets.editors import Choice, Text, common
from routeapp.project.calendar.descriptions import stored_days_in_words
from routeapp.project.project import Project, StreetEdit
from routeapp.words import tr


class StreetWeek:
    def __init__(self, document: Document, rows: QFormLayout) -> None:
        self._document, self._rows = document, rows
        self.day, self.truck, self.hours = Choice({}), Choice({}), Text(tr("Always"))
        self.per_week, self.round = Choice({}), Text(tr("None"))
        self.problem = label(role="danger", wrap=True)
        for name, editor, text in (
            (tr("Day"), self.day, tr("When it and the points along it are collected.")),
            (
                tr("How often"),
                self.per_week,
                tr("How often it and its points are collected, if not as all."),
            ),
            (tr("Truck"), self.truck, tr("The one that collects it and the points along it.")),
            (
                tr("Hours"),
                self.hours,
                tr("When a truck may be in it. {examples}", examples=hours_help()),
            ),
            (tr("Round"), self.round, tr("The town's own round that collects it today.")),
        ):
            editor.setAccessibleName(name)
            editor.setToolTip(tooltip(text))
        self._when = row(self.day, self.per_week, spacing=4)  # One more row would need scrolling.
        for name, field in (
            (tr("Day"), self._when),
            (tr("Truck"), self.truck),
            (tr("Hours"), self.hours),
            (tr("Round"), self.round),
        ):
            add_row(rows, name, field)
        rows.addRow(self.problem)
        for editor, field_name, text in (
            (self.day, "day", tr("Set the day")),
            (self.per_week, "per_week", tr("Set how often")),
            (self.truck, "truck", tr("Set the truck")),
            (self.hours, "hours", tr("Set the hours")),
            (self.round, "round", tr("Set the round")),
        ):
            editor.edited.connect(partial(self._edit, text, field_name))
        document.selection_changed.connect(self._forget_problem)
        self._forget_problem()

    def show(self, project: Project, edits: Collection[StreetEdit]) -> None:
        """Show the edits' values. One that the fleet does not offer shows too, to be cleared."""
        fleet = project.settings.fleet
        route = self._document.planned.route if self._document.planned else None
        days, options = [edit.day for edit in edits if edit.day], day_options(fleet, route)
        trucks = {edit.truck: truck_name(fleet, edit.truck) for edit in edits if edit.truck}
        times = {edit.per_week: times_a_week(edit.per_week) for edit in edits if edit.per_week}
        others = {day: stored_days_in_words(day) for day in days if day not in options}
        self.day.update_options(options | others)
        self.per_week.update_options({None: tr("As usual"), **per_week_options(fleet), **times})
        self.truck.update_options({**truck_options(fleet, route), **trucks})
        self.per_week.show_value(common(edit.per_week for edit in edits))
        self.day.show_value(common(edit.day for edit in edits))
        self.truck.show_value(common(edit.truck for edit in edits))
        self.hours.show_value(common(edit.hours for edit in edits))
        self.round.show_value(common(edit.round for edit in edits))
        self._rows.setRowVisible(self.round, project.names_rounds)
        self._rows.setRowVisible(self._when, offers_days(fleet, route) or bool(days or times))
        self.per_week.setVisible(fleet.days > 1 or bool(times))
        self._rows.setRowVisible(self.truck, fleet.in_use or bool(trucks))
        self._rows.setRowVisible(self.hours, fleet.in_use or any(edit.hours for edit in edits))

    def _edit(self, text: str, field: str, value: object) -> None:
        try:
            self._document.do(edit_streets(text, self._document.selection, **{field: value}))
        except InputError as error:
            self.problem.setText(str(error))
            self._rows.setRowVisible(self.problem, True)
        else:
            self._forget_problem()

    def _forget_problem(self) -> None:
        self._rows.setRowVisible(self.problem, False)
