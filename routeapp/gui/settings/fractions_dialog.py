"""The kinds of waste that have rounds of their own: how much there is, and how often it goes."""

from PySide6.QtWidgets import QGridLayout, QWidget

from routeapp.demand.fractions import MIXED, fractions_of, unnamed_fraction
from routeapp.errors import InputError
from routeapp.gui.settings.commands import change_setting
from routeapp.gui.state.command import Command
from routeapp.gui.state.document import Document
from routeapp.gui.week.descriptions import per_week_options, times_a_week
from routeapp.gui.widgets.basic import button, label, tip
from routeapp.gui.widgets.editors import Choice
from routeapp.gui.widgets.list_dialog import ListingDialog, field, number_in, number_text
from routeapp.project.settings.fleet import Fleet, Fraction, fraction_key

ABOUT = (
    "Each fraction has rounds of its own. Streets have all that are listed. A point that names "
    "none is residual waste, or of the first if no point names any. The waste is that of one "
    "collection."
)
TITLES = ("Name", "Waste (kg per km)", "Collected")
EVERY = {2: "Every other week", 4: "Every four weeks"}


class FractionRow:
    def __init__(self, fraction: Fraction, fleet: Fleet, is_of_points: bool) -> None:
        self.is_of_points = is_of_points
        self.name = field("Name", fraction.name, "Unnamed" if is_of_points else "Such as glass")
        self.waste = field(
            "waste (kg per km)",
            number_text(fraction.waste_kg_per_km),
            number_text(fleet.waste_kg_per_km),
        )
        self.how_often = Choice(_how_often_options(fleet, fraction))
        self.how_often.setAccessibleName("Collected")
        self.how_often.show_value((fraction.every_weeks, fraction.per_week))
        self.remove = button("Remove")
        if is_of_points:
            for each in (self.name, self.remove):
                each.setEnabled(False)
                each.setToolTip(tip("Some points are of this fraction."))

    def fraction(self) -> Fraction:
        name = self.name.text().strip()
        if not name and not self.is_of_points:
            raise InputError("A fraction has no name; give it one, or remove it.")
        weeks, per_week = self.how_often.value
        return Fraction(
            name=name,
            waste_kg_per_km=number_in(self.waste, name),
            fortnightly=weeks == 2,
            four_weekly=weeks == 4,
            per_week=per_week,
        )


def _how_often_options(fleet: Fleet, own: Fraction) -> dict[tuple[int, int | None], str]:
    """Return them by the weeks after which they repeat, and the collections in such a week."""
    is_once = fleet.per_week in (None, 1)
    usual = "Every week" if is_once else f"As all: {times_a_week(fleet.per_week or 1).lower()}"
    options: dict[tuple[int, int | None], str] = {(1, None): usual}
    for times, text in per_week_options(fleet).items() if fleet.days > 1 else ():
        if times > 1 or not is_once:
            options[1, times] = text
    options |= {(weeks, None): text for weeks, text in EVERY.items()}
    if own.per_week:
        words = times_a_week(own.per_week), EVERY.get(own.every_weeks, "").lower()
        options.setdefault((own.every_weeks, own.per_week), ", ".join(filter(None, words)))
    return options


class FractionsDialog(ListingDialog):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window, "Fractions", document)
        assert document.project
        self._fleet, found = document.project.settings.fleet, fractions_of(document.project)
        unnamed, names = unnamed_fraction(document.project), document.project.points.fraction_names
        self._named = {"", *(fraction_key(name.strip() or unnamed) for name in names if any(names))}
        self._shown = () if found == (MIXED,) else found
        self.rows = [
            self._row(each, fraction_key(each.name) in self._named) for each in self._shown
        ]
        self.add = button("Add a fraction", self._add)
        self.lay_out(ABOUT, self.add, width=600)
        self._arrange()

    def command(self) -> Command:
        fractions = tuple(each.fraction() for each in self.rows)
        listed = self._fleet.fractions if fractions == self._shown else fractions
        return change_setting("fleet.fractions", listed, "Fractions")._replace(subject=None)

    def _row(self, fraction: Fraction, is_of_points: bool) -> FractionRow:
        result = FractionRow(fraction, self._fleet, is_of_points)
        result.remove.clicked.connect(lambda: self._remove(result))
        return result

    def _add(self) -> None:
        self.rows.append(self._row(MIXED, is_of_points=False))
        self._arrange()
        self.rows[-1].name.setFocus()

    def _remove(self, which: FractionRow) -> None:
        self.rows.remove(which)
        self._arrange()

    def _arrange(self) -> None:
        grid = QGridLayout()
        for place, title in enumerate(TITLES if self.rows else ("None: all goes together.",)):
            grid.addWidget(label(title, "muted"), 0, place)
        for line, each in enumerate(self.rows, 1):
            for place, entry in enumerate((each.name, each.waste, each.how_often, each.remove)):
                grid.addWidget(entry, line, place)
        self.show_grid(grid)
