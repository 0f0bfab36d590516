"""The route in figures, and how the search for it is going."""

from collections.abc import Sized

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QStackedWidget, QWidget

from routeapp.cover.api import COMPILING
from routeapp.gui.look.icons import set_icon
from routeapp.gui.settings.commands import plan_the_rest
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.week.descriptions import breaks_only_limits
from routeapp.gui.widgets.basic import (
    STRETCH,
    action_button,
    button,
    column,
    label,
    progress_bar,
    row,
    say,
    scrolling,
    set_role,
    tip,
)
from routeapp.gui.widgets.editors import Switch
from routeapp.gui.window.actions import Actions
from routeapp.planning.time_limit import can_go_on
from routeapp.route.itinerary import LeftOut
from routeapp.route.reports.far_from_bound import FAR_GAP, far_from_bound
from routeapp.route.reports.summary import guarantee
from routeapp.route.route import Route
from routeapp.words.quantities import counted, format_change, format_cost, sentence

CELLS = ("Time", "Fuel", "Climb", "Streets covered", "Stops", "Longest walk", "Cost", "U-turns")
POINTS_SERVED = "Points served"
"""It takes the place of the streets covered, where there are points."""
FLEET_CELLS = ("Trucks", "Shifts", "Trips", "Waste")
"""The first two of these that a route has."""
REMARKS = ("Territories", "Changed")
"""Those of the totals that are too long for a cell."""
COLUMNS, LAST_ROW = 3, 3
HELP = {
    "Cost": "What the search minimises: the objective, with your edits and the penalties.",
    "Longest walk": "The farthest that any resident carries waste to a stop.",
}
NOTHING = "–"


class Summary(QWidget):
    notices_wanted = Signal()
    unserved_wanted = Signal()

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._workspace = workspace
        self.distance, self.difference = label(role="figure"), label(role="chip")
        self.difference.setToolTip(tip("The distance, against the route before your last change."))
        self.guarantee, self.status = label(role="good", wrap=True), label(role="muted", wrap=True)
        self.guarantee.setToolTip(tip("Proven by a lower bound that no route can beat."))
        self.cells = {name: label(NOTHING, "strong") for name in CELLS}
        self.fleet = [(label(role="caption"), label(role="strong")) for _ in range(2)]
        self.remarks = label(role="caption", wrap=True)
        self.problem = label(role="problem", wrap=True)
        self.culprit = button("Show where", self._show_culprit)
        self.rest = button(
            "Plan the rest", lambda: workspace.document.do(plan_the_rest(True)), "primary"
        )
        self.rest.setToolTip(tip("Plan all that can be done, and list what cannot."))
        self.paper = Switch()
        self.paper.setToolTip(tip("Lay the tour of the method of Nguyen (2011) over ours."))
        self.paper.edited.connect(workspace.display.show_paper_tour)
        self.alert = button("", self.notices_wanted.emit, "alert")
        set_icon(self.alert, "warning", workspace.display.theme, "danger")
        self.unserved = button("", self.unserved_wanted.emit, "alert")
        set_icon(self.unserved, "warning", workspace.display.theme, "danger")
        self._captions = {name: label(name, "caption") for name in CELLS}
        self.stop = action_button(actions.stop, " Stop")
        self.plan = action_button(actions.plan, "")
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
        activity = row(self.status, self.stop, self.plan, self.rest)
        activity.setStretch(0, 1)
        reason = QWidget()
        reason.setLayout(column(self.problem, STRETCH))
        self.reason = scrolling(reason)
        verdict = row(label("No route", "figure"), STRETCH, self.culprit)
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
                part.setToolTip(tip(HELP.get(name, "")))
            span = 2 if name == CELLS[-1] else 1
            grid.addLayout(column(caption, value, spacing=1), *divmod(place, COLUMNS), 1, span)
        grid.addWidget(self.paper, LAST_ROW, 0, 1, COLUMNS)
        grid.setRowMinimumHeight(LAST_ROW, 2 * self.fontMetrics().height() + 4)
        for place, parts in enumerate(self.fleet):
            grid.addLayout(column(*parts, spacing=1), LAST_ROW, place, 1, place + 1)
        return grid

    def _refresh(self) -> None:
        document, planner = self._workspace.document, self._workspace.planner
        planned = document.planned
        route = planned.route if planned else None
        self._figures.setEnabled(document.route is not None)
        values = planned.totals if planned else {}
        self.distance.setText(values.get("Distance", "No route yet"))
        self.guarantee.setText(_guarantee(route) if route else "")
        set_role(self.guarantee, _tone(route) if route else "muted")
        has_points = POINTS_SERVED in values if route else document.points is not None
        for name, cell in self.cells.items():
            title = POINTS_SERVED if has_points and name == "Streets covered" else name
            self._captions[name].setText(title)
            cell.setText(values.get(title, NOTHING))
        self.cells["U-turns"].setToolTip(tip(planned.turn_rounds if planned else ""))
        names = [*(name for name in FLEET_CELLS if name in values), "", ""]
        self._place_paper(LAST_ROW + 1 if names[0] else LAST_ROW)
        for (caption, cell), name in zip(self.fleet, names, strict=False):
            say(caption, name)
            say(cell, values.get(name, ""))
        self._show_bound_on_trucks(route)
        say(
            self.remarks, "\n".join(f"{name}: {values[name]}" for name in REMARKS if name in values)
        )
        self.problem.setText(planner.failure.text if planner.failure else "")
        self.culprit.setVisible(bool(planner.failure and planner.failure.has_a_place))
        self.rest.setVisible(planner.can_plan_the_rest)
        self._pages.setCurrentWidget(self._trouble if planner.failure else self._figures)
        current, before = document.route, planner.baseline
        say(self.difference, _longer_by(current, before) if current and before else "")
        self._show_extras(route)
        self.status.setText(self._status())
        self._progress.setVisible(planner.busy or planner.preparing is not None)
        self.stop.setVisible(planner.busy)
        self.plan.setVisible(not (planner.busy or planner.can_plan_the_rest))
        self.plan.setText(" Improve" if current and not current.violations else " Plan")

    def _show_bound_on_trucks(self, route: Route | None) -> None:
        """Beside their number. A plan that breaks a limit meets no bound."""
        _, cell = self.fleet[0]
        cell.setToolTip("")
        if route and route.least_trucks and len(route.shifts) > 1:
            is_met = route.truck_count == route.least_trucks and not route.violations
            bound = "the fewest" if is_met else f"at least {route.least_trucks:,}"
            cell.setText(f"{route.truck_count:,} ({bound})")
            cell.setToolTip(tip(f"No plan has fewer than {counted(route.least_trucks, 'truck')}."))

    def _place_paper(self, line: int) -> None:
        """It shares the last row with the fleet's figures, unless a route has both."""
        if line != self._paper_line:
            self._paper_line = line
            self._cell_grid.removeWidget(self.paper)
            self._cell_grid.addWidget(self.paper, line, 0, 1, COLUMNS)

    def _show_extras(self, route: Route | None) -> None:
        lost, left_out = (len(route.unreachable), route.left_out) if route else (0, LeftOut())
        self.alert.setVisible(lost > 0)
        self.alert.setText(
            f" {counted(lost, 'street')} {_fate(lost, left_out.streets, 'out of reach')}"
        )
        unserved = len(route.unserved) if route else 0
        self.unserved.setVisible(unserved > 0)
        self.unserved.setText(
            f" {counted(unserved, 'point')} {_fate(unserved, left_out.points, 'not served')}"
        )
        self.paper.setVisible(bool(route and route.paper and not route.shifts))
        self.paper.show_value(self._workspace.display.paper_tour)
        if route and route.paper:
            cost = format_cost(route.paper.cost, route.project.settings.cost_unit)
            more = f" ({route.paper.cost / route.cost - 1:+.0%})" if route.cost else ""
            self.paper.setText(f"The paper's tour costs {cost}{more}")

    def _show_culprit(self) -> None:
        if failure := self._workspace.planner.failure:
            self._workspace.go_to(failure)

    def _status(self) -> str:
        document, planner = self._workspace.document, self._workspace.planner
        stage = planner.stage or planner.preparing
        if document.route and planner.stage == COMPILING:
            return "A rough route, while routeapp sets itself up (first start only)…"
        if document.route and planner.busy and can_go_on(document.route.project):
            return "Improving until you stop it or it stalls. You can export now."
        if planner.stopped and planner.preparing:
            return "Stopped. routeapp is still setting itself up…"
        if stage == COMPILING:
            return "Setting routeapp up (first start only)…"
        if stage:
            return f"{sentence(stage)}…"
        if planner.can_plan_the_rest:
            return "Change the input, undo, or leave this out:"
        if planner.failure:
            return "Change the input, or undo."
        if document.route:
            return _outcome(document.route, planner.baseline, planner.stopped)
        if document.planned:
            return "Stopped. The route is out of date."
        if document.project and document.project.depot is None:
            return "Click the depot, or plan from the centre."
        return "Stopped before a route was found." if document.project else ""


def _fate(count: int, left_out: Sized, otherwise: str) -> str:
    """Say what became of so many streets or points, of which some were `left_out`."""
    if not (some := len(left_out)):
        return otherwise
    return "left out" if some == count else f"not collected, {some:,} left out"


def _guarantee(route: Route) -> str:
    if breaks_only_limits(route):
        return f"Breaks {counted(len(route.violations), 'limit')}"
    return sentence(guarantee(route))


def _tone(route: Route) -> str:
    """The colour of the guarantee: a warning, a reassurance or neither."""
    if route.violations:
        return "danger" if breaks_only_limits(route) else "muted"
    if far_from_bound(route):
        return "danger"
    return "good" if route.gap is not None and route.gap <= FAR_GAP else "muted"


def _longer_by(route: Route, before: Route) -> str:
    return format_change(route.length_m - before.length_m, "m", "same distance")


def _outcome(route: Route, before: Route | None, stopped: bool) -> str:
    """A shorter route may cost more, so the change in cost is told apart from that in distance."""
    text = "Stopped at the best so far." if stopped or route.stopped else "Route ready."
    if breaks_only_limits(route):
        text = f"This plan breaks {counted(len(route.violations), 'limit')}: see the notices."
    elif route.violations:
        return "This stored route breaks today's rules: see the notices."
    if before is None:
        return text
    ours, theirs = route.project.settings, before.project.settings
    alike = (ours.objective, ours.climb_weight) == (theirs.objective, theirs.climb_weight)
    change = format_change(route.cost - before.cost, ours.cost_unit, "no change")
    return f"{text} Cost: {change}." if alike else text
