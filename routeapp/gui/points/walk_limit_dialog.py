"""What a longer walk saves: the project's points, planned from the kerb up to 300 m."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from routeapp.gui.app.workers import Task
from routeapp.gui.points.walk_limits import (
    KERB,
    LIMITS_M,
    WalkLimitPlan,
    plans_by_limit,
    settings_at,
)
from routeapp.gui.state.command import Command
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.basic import button, column, label, row
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.figure_table import FigureTable
from routeapp.gui.widgets.status import Status
from routeapp.gui.widgets.trade_chart import ChartAxis, ChartMark, TradeChart
from routeapp.project.project import Project
from routeapp.route.route import Route
from routeapp.words import format_number, tr, translatable
from routeapp.words.quantities import format_duration, format_fuel, format_length


class ChartMeasure(NamedTuple):
    """A figure by which plans are compared, with a chart and a column."""

    title: str
    """A `translatable` template."""
    value: Callable[[Route, int], float]
    """Gives it from a route and the number of its halts."""
    words: Callable[[float], str]


MEASURES = {
    "distance": ChartMeasure(
        translatable("Distance"), lambda route, _: route.length_m, format_length
    ),
    "time": ChartMeasure(translatable("Time"), lambda route, _: route.duration_s, format_duration),
    "fuel": ChartMeasure(translatable("Fuel"), lambda route, _: route.fuel_l, format_fuel),
    "stops": ChartMeasure(
        translatable("Stops"), lambda _, halts: halts, partial(format_number, spec=",.0f")
    ),
}
HEADINGS = (
    translatable("Walking limit"),
    *(measure.title for measure in MEASURES.values()),
    translatable("Points served"),
    translatable("Above the best"),
)
AXIS_TICKS_M = (KERB, 100.0, 200.0, 300.0)
HELP = translatable(
    "The same points, depot and rules, planned for each walking limit. At the kerb, every halt "
    "counts as a stop."
)
FEWER = translatable("A hollow mark serves fewer points than the truck does at the kerb.")


class WalkLimitDialog(Dialog):
    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window, tr("How far should residents walk?"))
        self._workspace, self._runner = workspace, self.runner(workspace.workers, "compare")
        self.plans: dict[float, WalkLimitPlan] = {}
        axis = ChartAxis(tr("Walking limit"), {tick: _limit_text(tick) for tick in AXIS_TICKS_M})
        self.charts = {
            code: TradeChart(tr(measure.title), measure.words, axis, workspace.display)
            for code, measure in MEASURES.items()
        }
        self.table = FigureTable(tr("Plans by walking limit"), [tr(text) for text in HEADINGS])
        self._list_plans()
        for chart in self.charts.values():
            chart.chosen.connect(lambda limit_m: self.table.selectRow(LIMITS_M.index(limit_m)))
        self.status = Status()
        self.status.bar.setRange(0, len(LIMITS_M))
        self.stop = button(tr("Stop"), self._stop)
        self.use = button(tr("Use this limit"), self._use, "primary")
        self.compose(
            label(tr(HELP), "muted", wrap=True),
            row(*self.charts.values(), spacing=10),
            self.table,
            column(self.status.bar, self.status),
            buttons=[self.stop, button(tr("Close"), self.reject), self.use],
            width=860,
        )
        self.table.itemSelectionChanged.connect(self._draw)
        self._advance()
        if project := workspace.document.project:
            self._runner.start(partial(self._work, project), self._end, self._fail)

    def _list_plans(self) -> None:
        rows = [[_limit_text(limit_m), *_figures(self.plans.get(limit_m))] for limit_m in LIMITS_M]
        self.table.show_rows(rows, self.table.chosen_row)

    @property
    def _chosen(self) -> WalkLimitPlan | None:
        line = self.table.chosen_row
        return None if line is None else self.plans.get(LIMITS_M[line])

    def _work(self, project: Project, task: Task) -> str:
        for plan in plans_by_limit(project, task):
            task.post(self._show, plan)
        return tr("Choose a limit to use it.")

    def _show(self, plan: WalkLimitPlan) -> None:
        self.plans[plan.limit_m] = plan
        self._list_plans()
        self._advance()

    def _advance(self) -> None:
        """Show how many limits are planned, and which one is next."""
        self.status.bar.setValue(len(self.plans))
        for limit_m in LIMITS_M[len(self.plans) :][:1]:
            if limit_m == KERB:
                self.status.work(tr("Planning at the kerb"))
            else:
                self.status.work(tr("Planning for {limit}", limit=format_length(limit_m)))
        self._draw()

    def _draw(self) -> None:
        chosen, fewer = self._chosen, self._serving_fewer()
        for code, measure in MEASURES.items():
            marks = {
                limit_m: ChartMark(
                    limit_m, measure.value(plan.route, plan.halts), is_hollow=limit_m in fewer
                )
                for limit_m, plan in self.plans.items()
                if plan.route
            }
            self.charts[code].show_marks(marks, chosen.limit_m if chosen else None)
        self.use.setEnabled(bool(chosen and chosen.route))

    def _serving_fewer(self) -> list[float]:
        """Return the limits at which fewer points are served than at the kerb."""
        served = {at: plan.route.points_served for at, plan in self.plans.items() if plan.route}
        return [limit_m for limit_m, count in served.items() if count < served.get(KERB, 0)]

    def _stop(self) -> None:
        self._runner.abandon()
        self._end(tr("Stopped."))

    def _end(self, text: str) -> None:
        self.stop.hide()
        refusals = [plan.refusal for plan in self.plans.values() if plan.refusal]
        fewer = [tr(FEWER)] if self._serving_fewer() else []
        self.status.rest(" ".join([text, *fewer, *refusals[:1]]))

    def _fail(self, error: Exception) -> None:
        self.stop.hide()
        self.status.fail(error)

    def _use(self) -> None:
        if (plan := self._chosen) and plan.route:
            self._workspace.document.do(_adopt(plan.limit_m))
            self._workspace.planner.plan_from(plan.route)
            self.accept()


def _limit_text(limit_m: float) -> str:
    return tr("Kerb") if limit_m == KERB else format_length(limit_m)


def _figures(plan: WalkLimitPlan | None) -> list[str]:
    if plan is None:
        return []
    if (route := plan.route) is None:
        return [tr("No route")]
    return [
        *(measure.words(measure.value(route, plan.halts)) for measure in MEASURES.values()),
        format_number(route.points_served),
        "–" if route.gap is None else _gap_text(route.gap),
    ]


def _gap_text(gap: float) -> str:
    percent = math.ceil(1000 * gap) / 10  # Rounded up, so that "at most" stays true.
    return tr("at most {percent:.1f}%", percent=percent)


def _adopt(limit_m: float) -> Command:
    def apply(project: Project) -> Project:
        return replace(project, settings=settings_at(project.settings, limit_m))

    text = tr("Collect at the kerb") if limit_m == KERB else tr("Set the walking limit")
    return Command(text, apply)
