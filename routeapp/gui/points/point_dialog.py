"""The dialog that edits one point's address, days and amounts."""

import math

from PySide6.QtWidgets import QLineEdit, QWidget

from routeapp.errors import InputError
from routeapp.gui.map.shapes.points import have_same_rows
from routeapp.gui.points import commands as point_commands
from routeapp.gui.points.descriptions import COLUMN_LABELS, origin_of
from routeapp.gui.state.document import Document, PlannedRoute
from routeapp.gui.week.descriptions import visit_lines
from routeapp.gui.widgets.basic import add_row, button, form, label, row, show_text
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.editors import Number, OptionalNumber, Switch
from routeapp.project.calendar.frequencies import parse_frequency
from routeapp.project.calendar.hours import hours_between, parse_hours, parse_time
from routeapp.project.calendar.weekdays import parse_days, parse_week
from routeapp.project.points import LARGEST_AMOUNTS, Points
from routeapp.project.project import Project
from routeapp.project.settings.fleet import parse_truck
from routeapp.words import in_words, tr, translatable
from routeapp.words.quantities import sentence

TEXTS = ("id", "street", "number", "fraction")
WEEK_TEXTS = {
    "day": translatable("Any; such as Tue, or 'Mon, Thu'"),
    "week": translatable("Any; such as A"),
    "per_week": translatable("Such as 2, daily or fortnightly"),
    "hours": translatable("Any time; such as 07:00-09:00, 14:00-16:00"),
    "earliest": translatable("Any time; such as 08:30"),
    "latest": translatable("Any time"),
    "truck": translatable("Any; or its number"),
    "round": translatable("None; or the town's name for it"),
    "start": translatable("Such as 06:00"),
}
"""The fields about the week, each with the hint that it shows while it is blank."""
AMOUNTS = {
    "count": ("", 1),
    "volume_l": (translatable("l"), 240),
    "waste_kg": (translatable("kg"), 10),
    "service_s": (translatable("s"), 10),
}
"""Each amount's unit, and the value that it starts from when it is switched on."""
START_WIDTH_PX = 110
HELP = translatable(
    "Waste and service time that are switched off come from the count, the volume and defaults."
)


class PointDialog(Dialog):
    def __init__(self, window: QWidget, document: Document, points: Points, index: int) -> None:
        super().__init__(window, tr("Edit the point"))
        self._document, self._points, self._index = document, points, index
        self.texts = {name: QLineEdit(getattr(points, name)[index]) for name in TEXTS}
        offered = _offered(document.project, points) if document.project else set()
        for name, if_blank in WEEK_TEXTS.items():
            if (text := getattr(points, name)[index]) or name in offered:
                self.texts[name] = QLineEdit(text, placeholderText=tr(if_blank))
        self.amounts = {
            name: OptionalNumber(Number(0, LARGEST_AMOUNTS[name], unit=tr(unit)), usual)
            for name, (unit, usual) in AMOUNTS.items()
        }
        for name, editor in self.amounts.items():
            amount = float(getattr(points, name)[index])
            editor.show_value(None if math.isnan(amount) else amount)
        self._shown = self._values()
        self.change = label(wrap=True)
        rows = form()
        rows.setVerticalSpacing(3)  # With all of its rows, it still fits a small screen.
        for name, field in (*self.texts.items(), *self.amounts.items()):
            field.setAccessibleName(tr(COLUMN_LABELS[name]))
            if name == "round" and "start" in self.texts:
                self.texts["start"].setMaximumWidth(START_WIDTH_PX)
                add_row(rows, tr("Round and start"), row(field, self.texts["start"], spacing=4))
            elif name != "start" or "round" not in self.texts:
                add_row(rows, tr(COLUMN_LABELS[name]), field)
        doubt, problem = points.doubtful[index], points.problem[index]
        self.confirm = Switch(tr("It lies in the right place"))
        self.problem = label(role="danger", wrap=True)
        can_confirm = bool(doubt or problem) and points.location(index) is not None
        self.save = button(tr("Save"), self._save, "primary")
        self.compose(
            label(origin_of(points, index), "muted", wrap=True),
            self.change,
            rows,
            label(tr(HELP), "caption", wrap=True),
            self.problem,
            self.confirm,
            buttons=[button(tr("Cancel"), self.reject), self.save],
            width=460,
        )
        show_text(self.problem, sentence(in_words(problem or doubt)))
        show_text(self.change, _change_text(document.current, index))
        self.confirm.setVisible(can_confirm)
        self.adjustSize()
        self.save.setDefault(True)

    def _values(self) -> dict[str, str | float | None]:
        texts = {name: field.text().strip() for name, field in self.texts.items()}
        return {**texts, **{name: editor.value for name, editor in self.amounts.items()}}

    def _save(self) -> None:
        """Write only what was changed, since a field shows fewer decimals than a list has."""
        project = self._document.project
        if project is None or not have_same_rows(project.points, self._points):
            show_text(
                self.problem, tr("The points have changed meanwhile. Cancel, and choose it again.")
            )
            return
        changed = {
            name: math.nan if value is None else value
            for name, value in self._values().items()
            if value != self._shown[name]
        }
        try:
            _require_readable({name: str(value) for name, value in changed.items() if value})
            self._document.do(point_commands.edit(self._index, changed, self.confirm.isChecked()))
        except InputError as error:
            show_text(self.problem, str(error))
        else:
            self.accept()


def _change_text(planned: PlannedRoute | None, index: int) -> str:
    """Say which rounds a point had and has, or nothing if the plan has not changed them."""
    if planned and planned.route.changes and index in planned.route.changes.points:
        return " · ".join(visit_lines(planned.schedule, index, of_a_point=True))
    return ""


def _offered(project: Project, points: Points) -> set[str]:
    """Return the fields of `WEEK_TEXTS` that are shown even if they are blank."""
    fleet = project.settings.fleet
    today = {"round", *points.filled & {"start"}} if project.names_rounds else set()
    if not fleet.in_use:
        return today
    limits = {"earliest", "latest"}
    times = limits if points.filled & limits and "hours" not in points.filled else {"hours"}
    week = {"week"} if fleet.has_a_fortnight or "week" in points.filled else set()
    return {"day", "per_week", "truck", *times, *week, *today}


def _require_readable(texts: dict[str, str]) -> None:
    """Raise `InputError` for a day, time, frequency or truck that cannot be read."""
    parse_days(texts.get("day", ""))
    hours_between(texts.get("earliest", ""), texts.get("latest", ""))
    parse_time(texts.get("start", "0"))
    parse_week(texts.get("week", ""))
    parse_hours(texts.get("hours", ""))
    parse_frequency(texts.get("per_week", "1"))
    parse_truck(texts.get("truck", "1"))
