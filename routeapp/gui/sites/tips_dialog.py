"""When each tip is open, and which fractions it takes."""

from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from routeapp.demand.fractions import MIXED, fractions_of
from routeapp.errors import InputError
from routeapp.gui.map.mercator import Box, point_of
from routeapp.gui.state.command import Command
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.streets.descriptions import title_of
from routeapp.gui.week.commands import set_tip_terms
from routeapp.gui.week.descriptions import hours_help
from routeapp.gui.widgets.basic import button, label
from routeapp.gui.widgets.list_dialog import ListDialog, field, names_in
from routeapp.project.settings.fraction import fraction_key
from routeapp.project.week import TipTerms
from routeapp.streets.geo import LatLon
from routeapp.words import Listing, tr

NAMED_WITHIN = 500.0
"""In world units: a tip is known by its street if that is so near."""


class TipRow(NamedTuple):
    location: LatLon
    hours: QLineEdit
    fractions: QLineEdit


class TipsDialog(ListDialog):
    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window, tr("The tips' hours and fractions"), workspace.document)
        project, streets = self.document.project, self.document.streets
        assert project
        assert streets
        self._fractions = fractions_of(project)
        terms_at = {terms.location: terms for terms in project.tip_terms}
        has_fractions = self._fractions != (MIXED,) or any(
            terms.fractions for terms in project.tip_terms
        )
        self.rows: list[TipRow] = []
        grid = QGridLayout()
        titles = tr("Tip"), tr("Hours"), tr("Fractions, parted by commas") if has_fractions else ""
        for place, title in enumerate(titles):
            grid.addWidget(label(title, "muted"), 0, place)
        for line, location in enumerate(project.tips, 1):
            terms = terms_at.get(location, TipTerms(location))
            point = point_of(location, streets.near_x)
            hours = field(tr("Hours"), terms.hours, tr("Always"))
            fractions = field(tr("Fractions"), ", ".join(terms.fractions), tr("All"))
            self.rows.append(TipRow(location, hours, fractions))
            street = streets.street_at(point, NAMED_WITHIN)
            name = str(location) if street is None else title_of(project.network.streets[street])
            show = button(tr("Show"), partial(workspace.display.look_at, Box.at(point)))
            for place, entry in enumerate((label(f"{line}. {name[:28]}"), hours, fractions, show)):
                grid.addWidget(entry, line, place)
            if not has_fractions:
                fractions.hide()
        self.lay_out(
            " ".join([tr("Tipping must begin within the hours."), hours_help()]), width=660
        )
        self.show_grid(grid)

    def command(self) -> Command:
        tip_terms = [
            TipTerms(row.location, row.hours.text().strip(), names_in(row.fractions))
            for row in self.rows
        ]
        names = [fraction.name for fraction in self._fractions if fraction.name]
        known = {fraction_key(name): name for name in names}
        for name in (name for terms in tip_terms for name in terms.fractions):
            if fraction_key(name) not in known:
                raise InputError(_no_such_fraction(name, tuple(known.values())))
        return set_tip_terms(tip_terms)


def _no_such_fraction(name: str, known: tuple[str, ...]) -> str:
    if not known:
        return tr("No fraction is called '{name}'. There are: none.", name=name)
    return tr(
        "No fraction is called '{name}'. There are: {known}.", name=name, known=Listing(known)
    )
