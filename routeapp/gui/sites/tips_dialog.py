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
from routeapp.gui.week.descriptions import HOURS_HELP
from routeapp.gui.widgets.basic import button, label
from routeapp.gui.widgets.list_dialog import ListingDialog, field, names_in
from routeapp.project.settings.fleet import fraction_key
from routeapp.project.week import TipTerms
from routeapp.streets.geo import LatLon

ABOUT = f"Tipping must begin within the hours. {HOURS_HELP}"
NAMED_WITHIN = 500.0
"""In world units: a tip is known by its street if that is so near."""


class TipRow(NamedTuple):
    location: LatLon
    hours: QLineEdit
    fractions: QLineEdit


class TipsDialog(ListingDialog):
    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window, "The tips' hours and fractions", workspace.document)
        project, streets = self.document.project, self.document.streets
        assert project
        assert streets
        self._fractions = fractions_of(project)
        terms_at = {terms.location: terms for terms in project.tip_terms}
        has_fractions = self._fractions != (MIXED,) or any(t.fractions for t in project.tip_terms)
        self.rows: list[TipRow] = []
        grid = QGridLayout()
        for place, title in enumerate(
            ("Tip", "Hours", "Fractions, parted by commas" * has_fractions)
        ):
            grid.addWidget(label(title, "muted"), 0, place)
        for line, location in enumerate(project.tips, 1):
            terms, point = (
                terms_at.get(location, TipTerms(location)),
                point_of(location, streets.near_x),
            )
            hours = field("Hours", terms.hours, "Always")
            fractions = field("Fractions", ", ".join(terms.fractions), "All")
            self.rows.append(TipRow(location, hours, fractions))
            street = streets.street_at(point, NAMED_WITHIN)
            name = str(location) if street is None else title_of(project.network.streets[street])
            show = button("Show", partial(workspace.display.look_at, Box.at(point)))
            for place, entry in enumerate((label(f"{line}. {name[:28]}"), hours, fractions, show)):
                grid.addWidget(entry, line, place)
            if not has_fractions:
                fractions.hide()
        self.lay_out(ABOUT, width=660)
        self.show_grid(grid)

    def command(self) -> Command:
        terms = [
            TipTerms(each.location, each.hours.text().strip(), names_in(each.fractions))
            for each in self.rows
        ]
        known = {fraction_key(each.name): each.name for each in self._fractions if each.name}
        for name in (name for each in terms for name in each.fractions):
            if fraction_key(name) not in known:
                there_are = ", ".join(known.values()) or "none"
                raise InputError(f"No fraction is called '{name}'. There are: {there_are}.")
        return set_tip_terms(terms)
