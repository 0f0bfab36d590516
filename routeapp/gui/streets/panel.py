"""The selected streets: what they are, and the planner's changes to them."""

from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QButtonGroup, QWidget

from routeapp.gui.state.document import Document
from routeapp.gui.streets.commands import BOTH_WAYS, edit_directions, edit_streets
from routeapp.gui.streets.descriptions import (
    TRAFFIC,
    access_warning,
    cost_lines,
    outcome,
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
    show_text,
    tooltip,
)
from routeapp.gui.widgets.editors import MIXED, Choice, Number, OptionalNumber, Switch, common
from routeapp.gui.window.actions import Actions
from routeapp.project.project import LARGEST_FACTOR, LARGEST_WASTE_KG, Project
from routeapp.project.settings.general import COLLECT_CAPTIONS, LARGEST_COST_M
from routeapp.words import tr, tr_plural, translatable
from routeapp.words.quantities import format_length


class DirectionButton(NamedTuple):
    title: str
    directions: tuple[str, ...]
    """The fields of `StreetEdit` that are edited while it is chosen."""


DIRECTION_BUTTONS = (
    DirectionButton(translatable("Both ways"), BOTH_WAYS),
    DirectionButton(translatable("A → B"), ("forward",)),
    DirectionButton(translatable("B → A"), ("backward",)),
)
NO_SELECTION = translatable(
    "Click a street on the map to see its costs, change them or close it.\n\n"
    "Shift-click or use the lasso for several, or find a street by its name."
)


class StreetPanel(QWidget):
    def __init__(self, document: Document, actions: Actions) -> None:
        super().__init__()
        self._document = document
        self.title, self.facts = label(role="title", wrap=True), label(role="muted", wrap=True)
        self.outcome, self.access_warning = label(wrap=True), label(role="danger", wrap=True)
        self.ways = QButtonGroup(self)
        self.factor = Number(0.01, LARGEST_FACTOR, step=0.5, unit="×")
        self.fixed = OptionalNumber(Number(0, LARGEST_COST_M, step=50, unit=tr("m")), usual=100)
        self.closed = Switch(tr("Closed"))
        self.opened = Switch(tr("Open it to the truck anyway"))
        rules = {rule: tr(caption) for rule, caption in COLLECT_CAPTIONS.items()}
        self.collect = Choice({None: tr("As the whole project"), **rules})
        traffic = {way: tr(caption) for way, caption in TRAFFIC.items()}
        self.traffic = Choice({None: tr("As the map says"), **traffic})
        self.waste = OptionalNumber(Number(0, LARGEST_WASTE_KG, step=10, unit=tr("kg")), usual=100)
        self.reset = action_button(actions.reset_streets, tr("Reset"))
        self.erase = action_button(actions.erase_road, tr("Delete"))
        self.erase.hide()
        actions.erase_road.enabledChanged.connect(self.erase.setVisible)
        self._empty, self._body = label(tr(NO_SELECTION), "muted", wrap=True), QWidget()
        self._lay_out()
        self._explain()
        self._connect()
        self._refresh()

    def _lay_out(self) -> None:
        for number, (title, _) in enumerate(DIRECTION_BUTTONS):
            choice = button(tr(title))
            choice.setCheckable(True)
            choice.setChecked(number == 0)
            self.ways.addButton(choice, number)
        self._fields = fields = form()
        fields.setVerticalSpacing(6)
        self.week = StreetWeek(self._document, fields)
        fields.addRow(row(*self.ways.buttons(), spacing=4))
        add_row(fields, tr("Cost factor"), row(self.factor, self.closed, spacing=12))
        add_row(fields, tr("Fixed cost"), self.fixed)
        add_row(fields, tr("Collect"), self.collect)
        add_row(fields, tr("Traffic"), self.traffic)
        add_row(fields, tr("Own waste"), self.waste)
        heading = row(self.title, self.erase, self.reset)
        heading.setStretch(0, 1)
        about = column(
            heading, self.facts, self.outcome, self.access_warning, self.opened, spacing=3
        )
        self._body.setLayout(column(about, fields))
        layout = column(self._empty, self._body, STRETCH, spacing=0)
        layout.setContentsMargins(16, 10, 16, 8)
        self.setLayout(layout)

    def _explain(self) -> None:
        """Give each editor its accessible name and its tooltip."""
        for editor, name, text in (
            (
                self.factor,
                tr("Cost factor"),
                tr("Above 1 the route avoids the street; below 1 it seeks it."),
            ),
            (
                self.fixed,
                tr("Fixed cost"),
                tr("In place of the computed cost, in metres of level driving."),
            ),
            (
                self.closed,
                tr("Closed"),
                tr("The truck may not drive here in the chosen direction."),
            ),
            (
                self.opened,
                tr("Open"),
                tr("Ignore the road's class, access tags, limits and barriers."),
            ),
            (self.collect, tr("Collect"), tr("This street's own rule, in place of the project's.")),
            (self.traffic, tr("Traffic"), tr("Reverse or lift a one-way, or make one.")),
            (
                self.waste,
                tr("Own waste"),
                tr("For each selected street, in place of the figure per km."),
            ),
        ):
            editor.setAccessibleName(name)
            editor.setToolTip(tooltip(text))

    def _connect(self) -> None:
        for editor, field, text in (
            (self.factor, "factor", tr("Change the cost factor")),
            (self.fixed, "fixed_cost_m", tr("Fix the cost")),
        ):
            editor.edited.connect(partial(self._edit_directions, text, field))
        self.closed.edited.connect(self._close_or_reopen)
        for street_editor, field, text in (
            (self.opened, "opened", tr("Change the access")),
            (self.collect, "collect", tr("Change the collection")),
            (self.traffic, "traffic", tr("Change the traffic")),
            (self.waste, "waste_kg", tr("Set the waste")),
        ):
            street_editor.edited.connect(partial(self._edit_streets, text, field))
        self.ways.idClicked.connect(self._refresh)
        document = self._document
        document.selection_changed.connect(self.ways.button(0).click)
        for signal in (document.project_changed, document.route_changed, document.facts_changed):
            signal.connect(self._refresh)

    @property
    def _directions(self) -> tuple[str, ...]:
        return DIRECTION_BUTTONS[self.ways.checkedId()].directions

    def _edit_directions(self, text: str, field: str, value: object) -> None:
        selection = self._document.selection
        self._document.do(edit_directions(text, selection, self._directions, **{field: value}))

    def _close_or_reopen(self, closed: bool) -> None:
        text = tr("Close streets") if closed else tr("Reopen streets")
        self._edit_directions(text, "closed", closed)

    def _edit_streets(self, text: str, field: str, value: object) -> None:
        self._document.do(edit_streets(text, self._document.selection, **{field: value}))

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
        titles = (tr(title) for title, _ in DIRECTION_BUTTONS[1:])
        ways = [f"{title}  {cost}" for title, cost in zip(titles, costs, strict=False)]
        self.title.setText(title_of(record))
        self.facts.setText("\n".join([outline(project, facts, street), *ways]))
        current = self._document.current
        visits = visit_lines(current.schedule, street) if current else []
        show_text(self.outcome, "\n".join([outcome(self._document.route, street), *visits]) or " ")
        show_text(self.access_warning, access_warning(facts, street))
        for number, legal in enumerate(project.legal_directions[street].tolist(), 1):
            self.ways.button(number).setEnabled(legal)

    def _describe_many(self, project: Project, selection: frozenset[int]) -> None:
        facts, chosen = self._document.facts, list(selection)
        name = common(project.network.streets.names[street] for street in chosen)
        length = format_length(facts.survey.length_m[chosen].sum()) if facts else ""
        count = len(chosen)
        if name and name is not MIXED:
            self.title.setText(name)
            self.facts.setText(
                tr_plural(
                    "{count:,} street between junctions, {length} in all",
                    "{count:,} streets between junctions, {length} in all",
                    count=count,
                    length=length,
                )
            )
        else:
            self.title.setText(tr_plural("{count:,} street", "{count:,} streets", count=count))
            self.facts.setText(length)
        barred = sum(bool(facts.survey.obstacles[street]) for street in chosen) if facts else 0
        warning = tr("Not open to the truck: {barred:,} of them", barred=barred) if barred else ""
        show_text(self.outcome, "")
        show_text(self.access_warning, warning)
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
        self.week.show(project, edits)
        self.opened.show_value(common(edit.opened for edit in edits))
        is_hindered = not self.access_warning.isHidden()
        self.opened.setVisible(is_hindered or any(edit.opened for edit in edits))
