"""The route in figures, and how the search for it is going."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QPushButton, QSizePolicy, QStackedWidget, QWidget

from routeapp.gui.look.icons import set_icon
from routeapp.gui.route.descriptions import (
    distance_change_text,
    guarantee_text,
    paper_tour_text,
    status_text,
    uncollected_points_text,
    uncollected_streets_text,
)
from routeapp.gui.settings.commands import plan_the_rest
from routeapp.gui.state.document import PlannedRoute
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.week.violations import breaks_only_limits
from routeapp.gui.widgets.basic import (
    STRETCH,
    action_button,
    beside_icon,
    button,
    column,
    label,
    progress_bar,
    row,
    scrolling,
    set_role,
    show_text,
    tooltip,
)
from routeapp.gui.widgets.editors import Switch
from routeapp.gui.window.actions import Actions
from routeapp.route.reports.far_from_bound import FAR_GAP, far_from_bound
from routeapp.route.reports.figures import caption_of
from routeapp.route.route import Route
from routeapp.words import tr, tr_plural, translatable

CELLS = ("time", "fuel", "climb", "streets-covered", "stops", "longest-walk", "cost", "u-turns")
"""The names of the figures in the grid. With points, "points-served" replaces the streets."""
FLEET_CELLS = ("trucks", "shifts", "trips", "waste")
"""The first two of these that a route has are shown under the grid."""
REMARKS = ("territories", "distance-against-today", "changed")
"""The figures that are too long for a cell."""
COLUMNS, LAST_ROW = 3, 3
HELP = {
    "cost": translatable(
        "What the search minimises: the objective, with your edits and the penalties."
    ),
    "longest-walk": translatable("The farthest that any resident carries waste to a stop."),
}
NOTHING = "–"


class Summary(QWidget):
    notices_wanted = Signal()
    unserved_wanted = Signal()

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._workspace, self._actions = workspace, actions
        self.distance, self.difference = label(role="figure"), label(role="chip")
        self.difference.setToolTip(
            tooltip(tr("The distance, against the route before your last change."))
        )
        self.guarantee, self.status = label(role="good", wrap=True), label(role="muted", wrap=True)
        self.guarantee.setToolTip(tooltip(tr("Proven by a lower bound that no route can beat.")))
        self.cells = {name: label(NOTHING, "strong") for name in CELLS}
        self.fleet = [(label(role="caption"), label(role="strong")) for _ in range(2)]
        self.remarks = label(role="caption", wrap=True)
        self.problem = label(role="problem", wrap=True)
        self.culprit = button(tr("Show where"), self._show_culprit)
        self.rest = button(
            tr("Plan the rest"), lambda: workspace.document.do(plan_the_rest(True)), "primary"
        )
        self.rest.setToolTip(tooltip(tr("Plan all that can be done, and list what cannot.")))
        self.paper = Switch()
        self.paper.setToolTip(tooltip(tr("Lay the tour of the method of Nguyen (2011) over ours.")))
        self.paper.edited.connect(workspace.display.show_paper_tour)
        self.alert = button("", self.notices_wanted.emit, "alert")
        set_icon(self.alert, "warning", workspace.display.theme, "danger")
        self.unserved = button("", self.unserved_wanted.emit, "alert")
        set_icon(self.unserved, "warning", workspace.display.theme, "danger")
        self._captions = {name: label(caption_of(name), "caption") for name in CELLS}
        self.stop = action_button(actions.stop, beside_icon(tr("Stop")))
        self.plan = action_button(actions.plan, "")
        self.even_out = action_button(actions.even_out, tr("Even out"), "primary")
        self.improve = action_button(actions.improve, tr("Improve…"))
        self._progress = progress_bar()
        self._pages, self._figures, self._trouble = QStackedWidget(), QWidget(), QWidget()
        self._cell_grid, self._paper_line = QGridLayout(), LAST_ROW
        self._lay_out()
        for signal in (workspace.document.route_changed, workspace.planner.changed):
            signal.connect(self._refresh)
        workspace.display.changed.connect(self._refresh)
        self._refresh()

    def _lay_out(self) -> None:
        headline = row(self.distance, self.difference, STRETCH, spacing=10)
        headline.setAlignment(self.difference, Qt.AlignmentFlag.AlignVCenter)
        top = column(headline, self.guarantee, spacing=1)
        self._figures.setLayout(
            column(top, self._grid(), self.remarks, self.unserved, self.alert, spacing=9)
        )
        # Nothing below the summary should jump while a search comes and goes.
        policy = self._progress.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self._progress.setSizePolicy(policy)
        self.status.setFixedHeight(2 * self.status.fontMetrics().lineSpacing() + 2)
        activity = row(self.status, self.stop, self.plan, self.even_out, self.improve, self.rest)
        activity.setStretch(0, 1)
        reason = QWidget()
        reason.setLayout(column(self.problem, STRETCH))
        self.reason = scrolling(reason)
        verdict = row(label(tr("No route"), "figure"), STRETCH, self.culprit)
        self._trouble.setLayout(column(verdict, self.reason, spacing=4))
        self._pages.addWidget(self._figures)
        self._pages.addWidget(self._trouble)
        self._pages.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        layout = column(self._pages, column(activity, self._progress, spacing=4))
        layout.setContentsMargins(16, 10, 16, 0)
        self.setLayout(layout)

    def _grid(self) -> QGridLayout:
        grid = self._cell_grid
        grid.setVerticalSpacing(7)
        for place, (name, value) in enumerate(self.cells.items()):
            caption = self._captions[name]
            for part in (caption, value):
                part.setToolTip(tooltip(tr(HELP.get(name, ""))))
            span = 2 if name == CELLS[-1] else 1
            grid.addLayout(column(caption, value, spacing=1), *divmod(place, COLUMNS), 1, span)
        grid.addWidget(self.paper, LAST_ROW, 0, 1, COLUMNS)
        grid.setRowMinimumHeight(LAST_ROW, 2 * self.fontMetrics().height() + 4)
        for place, parts in enumerate(self.fleet):
            grid.addLayout(column(*parts, spacing=1), LAST_ROW, place, 1, place + 1)
        return grid

    def _refresh(self) -> None:
        document, planner = self._workspace.document, self._workspace.planner
        route = document.planned.route if document.planned else None
        self._figures.setEnabled(document.route is not None)
        self._show_figures(document.planned)
        self._show_bound_on_trucks(route)
        self.guarantee.setText(guarantee_text(route) if route else "")
        set_role(self.guarantee, _guarantee_role(route) if route else "muted")
        self.problem.setText(planner.failure.text if planner.failure else "")
        self.culprit.setVisible(bool(planner.failure and planner.failure.has_a_place))
        self._pages.setCurrentWidget(self._trouble if planner.failure else self._figures)
        current, before = document.route, planner.route_before_edit
        show_text(
            self.difference, distance_change_text(current, before) if current and before else ""
        )
        self._show_alerts(route)
        self._show_paper_tour(route)
        self.status.setText(status_text(document, planner))
        self._progress.setVisible(planner.busy or planner.preparing is not None)
        next_step = self._next_step()
        for step in (self.stop, self.rest, self.even_out, self.improve, self.plan):
            step.setVisible(step is next_step)
        can_improve = current and not current.violations
        self.plan.setText(beside_icon(tr("Improve") if can_improve else tr("Plan")))

    def _next_step(self) -> QPushButton:
        """Choose the one button that there is room for. Settled rounds improve only by degrees."""
        planner, route = self._workspace.planner, self._workspace.document.route
        if planner.busy:
            return self.stop
        if planner.can_plan_the_rest:
            return self.rest
        if self._actions.even_out.isEnabled():
            return self.even_out
        if route and self._actions.improve.isEnabled() and not (route.stopped or route.violations):
            has_names = any(shift.round_key.name for shift in route.shifts)
            if has_names or route.project.settings.fleet.has_days:
                return self.improve
        return self.plan

    def _show_figures(self, planned: PlannedRoute | None) -> None:
        document = self._workspace.document
        texts = {name: figure.text for name, figure in planned.figures.items()} if planned else {}
        self.distance.setText(texts.get("distance") or tr("No route yet"))
        has_points = "points-served" in texts if planned else document.points is not None
        for place, cell in self.cells.items():
            name = "points-served" if has_points and place == "streets-covered" else place
            self._captions[place].setText(caption_of(name))
            cell.setText(texts.get(name, NOTHING))
        self.cells["u-turns"].setToolTip(tooltip(str(planned.turn_rounds) if planned else ""))
        names = [*(name for name in FLEET_CELLS if name in texts), "", ""]
        self._place_paper(LAST_ROW + 1 if names[0] else LAST_ROW)
        for (caption, cell), name in zip(self.fleet, names, strict=False):
            show_text(caption, caption_of(name) if name else "")
            show_text(cell, texts.get(name, ""))
        show_text(self.remarks, "\n".join(planned.figure_lines(REMARKS)) if planned else "")

    def _show_bound_on_trucks(self, route: Route | None) -> None:
        """Show the bound beside the number of trucks. A plan that breaks a limit meets no bound."""
        _, cell = self.fleet[0]
        cell.setToolTip("")
        if not (route and route.least_trucks and len(route.shifts) > 1):
            return
        trucks, least = route.truck_count, route.least_trucks
        if trucks == least and not route.violations:
            cell.setText(tr("{trucks:,} (the fewest)", trucks=trucks))
        else:
            cell.setText(tr("{trucks:,} (at least {least:,})", trucks=trucks, least=least))
        bound = tr_plural(
            "No plan has fewer than {count:,} truck.",
            "No plan has fewer than {count:,} trucks.",
            count=least,
        )
        cell.setToolTip(tooltip(bound))

    def _place_paper(self, line: int) -> None:
        """Move the paper's switch to the last row, or below it if a fleet's figures are there."""
        if line != self._paper_line:
            self._paper_line = line
            self._cell_grid.removeWidget(self.paper)
            self._cell_grid.addWidget(self.paper, line, 0, 1, COLUMNS)

    def _show_alerts(self, route: Route | None) -> None:
        """Count the streets and the points that the route does not collect."""
        self.alert.setVisible(bool(route and route.unreachable))
        self.unserved.setVisible(bool(route and route.unserved))
        if route:
            self.alert.setText(beside_icon(uncollected_streets_text(route)))
            self.unserved.setText(beside_icon(uncollected_points_text(route)))

    def _show_paper_tour(self, route: Route | None) -> None:
        self.paper.setVisible(bool(route and route.paper and not route.shifts))
        self.paper.show_value(self._workspace.display.paper_tour)
        if route and route.paper:
            self.paper.setText(paper_tour_text(route, route.paper))

    def _show_culprit(self) -> None:
        if failure := self._workspace.planner.failure:
            self._workspace.go_to(failure)


def _guarantee_role(route: Route) -> str:
    """Return the style of the guarantee: a warning, a reassurance or neither."""
    if route.violations:
        return "danger" if breaks_only_limits(route) else "muted"
    if far_from_bound(route):
        return "danger"
    return "good" if route.gap is not None and route.gap <= FAR_GAP else "muted"
