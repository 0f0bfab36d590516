"""The kinds of waste that have rounds of their own: how much there is, and how often it goes."""

from PySide6.QtWidgets import QGridLayout, QWidget

from routeapp.demand.fractions import MIXED, fractions_of, unnamed_fraction
from routeapp.errors import InputError
from routeapp.gui.settings.commands import change_settings
from routeapp.gui.settings.number_entry import NumberEntry
from routeapp.gui.state.command import Command
from routeapp.gui.state.document import Document
from routeapp.gui.week.descriptions import per_week_options, times_a_week
from routeapp.gui.widgets.basic import button, label, tooltip
from routeapp.gui.widgets.editors import Choice
from routeapp.gui.widgets.list_dialog import ListDialog, field
from routeapp.project.calendar.frequencies import DAILY
from routeapp.project.settings.description import numbers_of, settings_of
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.fraction import Fraction, fraction_key
from routeapp.words import tr, translatable

ABOUT = translatable(
    "Each fraction has rounds of its own. Streets have all that are listed. A point that names "
    "none is residual waste, or of the first if no point names any. The waste is that of one "
    "collection."
)
_WASTE = numbers_of(Fraction)["waste_kg_per_km"]


def _caption(name: str) -> str:
    return tr(settings_of(Fraction)[name].caption)


class FractionRow:
    """The inputs for one fraction. One that points name can be neither renamed nor removed."""

    def __init__(self, fraction: Fraction, fleet: Fleet, is_of_points: bool) -> None:
        self.is_of_points = is_of_points
        self.name = field(
            _caption("name"), fraction.name, tr("Unnamed") if is_of_points else tr("Such as glass")
        )
        self.waste = NumberEntry(_WASTE, fraction.waste_kg_per_km, inherited=fleet.waste_kg_per_km)
        self.how_often = Choice(_how_often_options(fleet, fraction))
        self.how_often.setAccessibleName(_caption("per_week"))
        self.how_often.show_value((fraction.every_weeks, fraction.per_week))
        self.remove = button(tr("Remove"))
        if is_of_points:
            for widget in (self.name, self.remove):
                widget.setEnabled(False)
                widget.setToolTip(tooltip(tr("Some points are of this fraction.")))

    def fraction(self) -> Fraction:
        name = self.name.text().strip()
        if not name and not self.is_of_points:
            raise InputError(tr("A fraction has no name; give it one, or remove it."))
        weeks, per_week = self.how_often.value
        return Fraction(
            name=name,
            waste_kg_per_km=self.waste.number(name),
            fortnightly=weeks == 2,
            four_weekly=weeks == 4,
            per_week=per_week,
        )


def _how_often_options(fleet: Fleet, own: Fraction) -> dict[tuple[int, int | None], str]:
    """Return the captions of how often a fraction can be collected, its own frequency included.

    The key is the weeks after which the collections repeat, and their number in such a week.
    """
    is_once = fleet.per_week in (None, 1)
    options: dict[tuple[int, int | None], str] = {(1, None): _as_the_fleet(fleet.per_week or 1)}
    for times, text in per_week_options(fleet).items() if fleet.days > 1 else ():
        if times > 1 or not is_once:
            options[1, times] = text
    options[2, None] = _caption("fortnightly")
    options[4, None] = _caption("four_weekly")
    if own.per_week:
        text = times_a_week(own.per_week)
        if own.fortnightly:
            text = tr("{how_often}, every other week", how_often=text)
        elif own.four_weekly:
            text = tr("{how_often}, every four weeks", how_often=text)
        options.setdefault((own.every_weeks, own.per_week), text)
    return options


def _as_the_fleet(per_week: int) -> str:
    """Return the caption of following the fleet, which collects so many times a week."""
    if per_week == 1:
        return tr("Every week")
    if per_week == 2:
        return tr("As all: twice a week")
    if per_week == DAILY:
        return tr("As all: daily")
    return tr("As all: {times}× a week", times=per_week)


class FractionsDialog(ListDialog):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window, tr("Fractions"), document)
        assert document.project
        self._fleet, found = document.project.settings.fleet, fractions_of(document.project)
        unnamed, names = unnamed_fraction(document.project), document.project.points.fraction_names
        self._named = {"", *(fraction_key(name.strip() or unnamed) for name in names if any(names))}
        self._shown = () if found == (MIXED,) else found
        self.rows = [
            self._row(fraction, fraction_key(fraction.name) in self._named)
            for fraction in self._shown
        ]
        self.add = button(tr("Add a fraction"), self._add)
        self.lay_out(tr(ABOUT), self.add, width=600)
        self._arrange()

    def command(self) -> Command:
        fractions = tuple(row.fraction() for row in self.rows)
        listed = self._fleet.fractions if fractions == self._shown else fractions
        return change_settings({"fleet.fractions": listed})

    def _row(self, fraction: Fraction, is_of_points: bool) -> FractionRow:
        row = FractionRow(fraction, self._fleet, is_of_points)
        row.remove.clicked.connect(lambda: self._remove(row))
        return row

    def _add(self) -> None:
        self.rows.append(self._row(MIXED, is_of_points=False))
        self._arrange()
        self.rows[-1].name.setFocus()

    def _remove(self, row: FractionRow) -> None:
        self.rows.remove(row)
        self._arrange()

    def _arrange(self) -> None:
        grid = QGridLayout()
        titles = _caption("name"), _WASTE.caption_with_unit(), _caption("per_week")
        for place, title in enumerate(titles if self.rows else [tr("None: all goes together.")]):
            grid.addWidget(label(title, "muted"), 0, place)
        for line, row in enumerate(self.rows, 1):
            for place, entry in enumerate((row.name, row.waste, row.how_often, row.remove)):
                grid.addWidget(entry, line, place)
        self.show_grid(grid)
