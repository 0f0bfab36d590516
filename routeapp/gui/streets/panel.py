"""The selected streets: what they are, and the planner's changes to them."""

from typing import Any

from PySide6.QtWidgets import QButtonGroup, QWidget

from routeapp.gui.state.document import Document
from routeapp.gui.streets.commands import BOTH_WAYS, edit_directions, edit_streets
from routeapp.gui.streets.descriptions import (
    RULES,
    TRAFFIC,
    cost_lines,
    fate,
    hindrance,
    outline,
    title_of,
)
from routeapp.gui.streets.week_rows import StreetWeek
from routeapp.gui.week.descriptions import visit_lines
from routeapp.gui.widgets.basic import (
    STRETCH,
    action_button,
    add_row,
    button,
    column,
    form,
    label,
    row,
    say,
    tip,
)
from routeapp.gui.widgets.editors import MIXED, Choice, Number, OptionalNumber, Switch, common
from routeapp.gui.window.actions import Actions
from routeapp.project.project import LARGEST_FACTOR, LARGEST_WASTE_KG, Project
from routeapp.project.settings.general import LARGEST_COST_M
from routeapp.words.quantities import counted, format_length

WAYS = {"Both ways": BOTH_WAYS, "A → B": ("forward",), "B → A": ("backward",)}
NO_SELECTION = (
    "Click a street on the map to see its costs, change them or close it.\n\n"
    "Shift-click or use the lasso for several, or find a street by its name."
)


class StreetPanel(QWidget):
    def __init__(self, document: Document, actions: Actions) -> None:
        super().__init__()
        self._document = document
        self.title, self.facts = label(role="title", wrap=True), label(role="muted", wrap=True)
        self.fate, self.hindrance = label(wrap=True), label(role="danger", wrap=True)
        self.ways = QButtonGroup(self)
        self.factor = Number(0.01, LARGEST_FACTOR, step=0.5, unit="×")
        self.fixed = OptionalNumber(Number(0, LARGEST_COST_M, step=50, unit="m"), usual=100)
        self.closed, self.opened = Switch("Closed"), Switch("Open it to the truck anyway")
        self.collect = Choice({None: "As the whole project", **RULES})
        self.traffic = Choice({None: "As the map says", **TRAFFIC})
        self.waste = OptionalNumber(Number(0, LARGEST_WASTE_KG, step=10, unit="kg"), usual=100)
        self.reset = action_button(actions.reset_streets, "Reset")
        self.erase = action_button(actions.erase_road, "Delete")
        self.erase.hide()
        actions.erase_road.enabledChanged.connect(self.erase.setVisible)
        self._empty, self._body = label(NO_SELECTION, "muted", wrap=True), QWidget()
        self._lay_out()
        self._explain()
        self._connect()
        self._refresh()

    def _lay_out(self) -> None:
        for number, text in enumerate(WAYS):
            choice = button(text)
            choice.setCheckable(True)
            choice.setChecked(number == 0)
            self.ways.addButton(choice, number)
        self._fields = fields = form()
        fields.setVerticalSpacing(6)
        self.week = StreetWeek(self._document, fields)
        fields.addRow(row(*self.ways.buttons(), spacing=4))
        add_row(fields, "Cost factor", row(self.factor, self.closed, spacing=12))
        add_row(fields, "Fixed cost", self.fixed)
        add_row(fields, "Collect", self.collect)
        add_row(fields, "Traffic", self.traffic)
        add_row(fields, "Own waste", self.waste)
        heading = row(self.title, self.erase, self.reset)
        heading.setStretch(0, 1)
        about = column(heading, self.facts, self.fate, self.hindrance, self.opened, spacing=3)
        self._body.setLayout(column(about, fields))
        layout = column(self._empty, self._body, STRETCH, spacing=0)
        layout.setContentsMargins(16, 10, 16, 8)
        self.setLayout(layout)

    def _explain(self) -> None:
        for editor, name, text in (
            (
                self.factor,
                "Cost factor",
                "Above 1 the route avoids the street; below 1 it seeks it.",
            ),
            (
                self.fixed,
                "Fixed cost",
                "In place of the computed cost, in metres of level driving.",
            ),
            (self.closed, "Closed", "The truck may not drive here in the chosen direction."),
            (self.opened, "Open", "Ignore the road's class, access tags, limits and barriers."),
            (self.collect, "Collect", "This street's own rule, in place of the project's."),
            (self.traffic, "Traffic", "Reverse or lift a one-way, or make one."),
            (self.waste, "Own waste", "For each selected street, in place of the figure per km."),
        ):
            editor.setAccessibleName(name)
            editor.setToolTip(tip(text))

    def _connect(self) -> None:
        self.factor.edited.connect(lambda value: self._edit("Change the cost factor", factor=value))
        self.fixed.edited.connect(lambda value: self._edit("Fix the cost", fixed_cost_m=value))
        self.closed.edited.connect(
            lambda closed: self._edit(
                "Close streets" if closed else "Reopen streets", closed=closed
            )
        )
        self.opened.edited.connect(lambda value: self._rule("Change the access", opened=value))
        self.collect.edited.connect(lambda rule: self._rule("Change the collection", collect=rule))
        self.traffic.edited.connect(lambda way: self._rule("Change the traffic", traffic=way))
        self.waste.edited.connect(lambda kg: self._rule("Set the waste", waste_kg=kg))
        self.ways.idClicked.connect(self._refresh)
        document = self._document
        document.selection_changed.connect(self.ways.button(0).click)
        for signal in (document.project_changed, document.route_changed, document.facts_changed):
            signal.connect(self._refresh)

    @property
    def _directions(self) -> tuple[str, ...]:
        return list(WAYS.values())[self.ways.checkedId()]

    def _edit(self, text: str, **values: Any) -> None:
        self._document.do(
            edit_directions(text, self._document.selection, self._directions, **values)
        )

    def _rule(self, text: str, **values: Any) -> None:
        self._document.do(edit_streets(text, self._document.selection, **values))

    def _refresh(self) -> None:
        project, selection = self._document.project, self._document.selection
        self._empty.setVisible(not selection)
        self._body.setVisible(bool(selection))
        if project is None or not selection:
            return
        if len(selection) == 1:
            self._describe_one(project, min(selection))
        else:
            self._describe_many(project, selection)
        self._show_edits(project, selection)

    def _describe_one(self, project: Project, street: int) -> None:
        facts, record = self._document.facts, project.network.streets[street]
        costs = cost_lines(project, facts, street)
        ways = [f"{way}  {cost}" for way, cost in zip(list(WAYS)[1:], costs, strict=False)]
        self.title.setText(title_of(record))
        self.facts.setText("\n".join([outline(project, facts, street), *ways]))
        current = self._document.current
        visits = visit_lines(current.schedule, street) if current else []
        say(self.fate, "\n".join([fate(self._document.route, street), *visits]) or " ")
        say(self.hindrance, hindrance(facts, street))
        for number, legal in enumerate(project.legal_directions[street].tolist(), 1):
            self.ways.button(number).setEnabled(legal)

    def _describe_many(self, project: Project, selection: frozenset[int]) -> None:
        facts, chosen = self._document.facts, list(selection)
        name = common(project.network.streets.names[street] for street in chosen)
        length = format_length(facts.survey.length_m[chosen].sum()) if facts else ""
        many = counted(len(chosen), "street")
        named = bool(name) and name is not MIXED
        self.title.setText(name if named else many)
        self.facts.setText(f"{many} between junctions, {length} in all" if named else length)
        barred = sum(bool(facts.survey.obstacles[street]) for street in chosen) if facts else 0
        say(self.fate, "")
        say(self.hindrance, f"Not open to the truck: {barred:,} of them" if barred else "")
        # A and B mean something only for a single street.
        for number in (1, 2):
            self.ways.button(number).setEnabled(False)

    def _show_edits(self, project: Project, selection: frozenset[int]) -> None:
        edits = {id(edit): edit for edit in map(project.edit_of, selection)}.values()
        ways = [getattr(edit, way) for edit in edits for way in self._directions]
        self.factor.show_value(common(way.factor for way in ways))
        self.factor.setEnabled(any(way.fixed_cost_m is None for way in ways))
        self.fixed.show_value(common(way.fixed_cost_m for way in ways))
        self.closed.show_value(common(way.closed for way in ways))
        self.collect.show_value(common(edit.collect for edit in edits))
        self.traffic.show_value(common(edit.traffic for edit in edits))
        self.waste.show_value(common(edit.waste_kg for edit in edits))
        self._fields.setRowVisible(self.waste, project.settings.fleet.in_use)
        self.week.show(project.settings.fleet, edits)
        self.opened.show_value(common(edit.opened for edit in edits))
        self.opened.setVisible(any(edit.opened for edit in edits) or bool(self.hindrance.text()))
