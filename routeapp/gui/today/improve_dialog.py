"""How much change is bearable, and what each degree of it saves."""

import math
from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from routeapp.gui.state.workspace import Workspace
from routeapp.gui.today.degrees import AFRESH, AS_IT_IS, Origin
from routeapp.gui.today.overruns import overrunning_rounds
from routeapp.gui.widgets.basic import STRETCH, button, column, label, row
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.editors import Number
from routeapp.gui.widgets.figure_table import FigureTable
from routeapp.gui.widgets.status import Status
from routeapp.gui.widgets.trade_chart import ChartAxis, ChartMark, TradeChart
from routeapp.route.changes import ChangeKind, Changes
from routeapp.route.route import Route
from routeapp.words import format_number, in_words, tr, translatable
from routeapp.words.quantities import format_change, format_length, sentence

KINDS: tuple[ChangeKind, ...] = ("truck", "day", "week")
HEADINGS = (
    translatable("Plan"),
    translatable("Distance"),
    translatable("Time"),
    translatable("Other truck"),
    translatable("Other day"),
    translatable("Other week"),
    translatable("Trucks"),
    translatable("Overruns"),
)
WEEK_COLUMN = 5
TICKS = (0.0, 0.02, 0.05, 0.1, 0.25, 0.5, 1.0)


class ImproveDialog(Dialog):
    """It stays open beside the map, so that one plan after another can be looked at."""

    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window, tr("How much change is bearable?"))
        self._workspace, self._degrees = workspace, workspace.degrees
        self._degrees.prepare()
        self._listed: list[float] = []
        has_points = workspace.document.points is not None
        self.share = Number(0, 100, unit="%")
        self.share.show_value(100 * self._degrees.share)
        self.share.setAccessibleName(tr("The share that may change its round"))
        self.start = button(tr("Plan"), self._plan, "primary")
        self.start.setDefault(True)
        self.chart = TradeChart(
            title=tr("Distance saved"),
            words=_saving_text,
            axis=ChartAxis(
                name=tr("Share of the points that change")
                if has_points
                else tr("Share of the streets that change"),
                ticks={tick: format_number(tick, ".0%") for tick in TICKS},
                scale=math.sqrt,
                is_named=True,
            ),
            display=workspace.display,
        )
        self.chart.setMinimumHeight(200)
        self.table = FigureTable(tr("Plans by degree of change"), [tr(text) for text in HEADINGS])
        self.status = Status()
        self.status.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        policy = self.status.bar.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.status.bar.setSizePolicy(policy)
        self.stop = button(tr("Stop"), self._degrees.stop)
        self.use = button(tr("Use this plan"), self._use, "primary")
        what = (
            tr("of the points may go to another round of their days.")
            if has_points
            else tr("of the streets may go to another round of their days.")
        )
        self.compose(
            row(label(tr("At most")), self.share, label(what), self.start, STRETCH),
            self.chart,
            self.table,
            column(self.status.bar, self.status),
            buttons=[self.stop, button(tr("Close"), self.reject), self.use],
            width=860,
        )
        self.chart.chosen.connect(self._take)
        self.table.itemSelectionChanged.connect(self._draw)
        self.table.doubleClicked.connect(self._use)
        self.finished.connect(self._degrees.stop)
        self._degrees.changed.connect(self._refresh)
        self._degrees.progressed.connect(self._show_status)
        workspace.document.route_changed.connect(self._refresh)
        workspace.planner.changed.connect(self._refresh)
        self._refresh()

    @property
    def _chosen(self) -> float | None:
        line = self.table.chosen_row
        return None if line is None else self._listed[line]

    def _plan(self) -> None:
        self.share.interpretText()
        share = round(self.share.amount / 100, 6)
        self._degrees.prepare()
        self._degrees.plan(share)
        self.table.selectRow(self._listed.index(share))

    def _take(self, degree: float) -> None:
        self.table.selectRow(self._listed.index(degree))
        planned, origin = self._degrees.plans.get(degree), self._degrees.origin
        if planned and origin and degree != self._degrees.taken:
            text = tr("Take the plan “{plan}”", plan=self._title(degree))
            self._workspace.planner.take(text, planned)

    def _use(self) -> None:
        if (degree := self._chosen) is not None and degree in self._degrees.plans:
            self._take(degree)
            self.accept()

    def _title(self, degree: float) -> str:
        project = self._workspace.document.project
        if degree == AS_IT_IS:
            return tr("Only reorder each round") if project and project.today else tr("As it is")
        if degree == AFRESH:
            return tr("Afresh")
        return tr("Same days, up to {share}", share=_share_text(degree))

    def _refresh(self) -> None:
        degrees, chosen = self._degrees, self._chosen
        self._listed = degrees.listed
        rows = [[self._title(degree), *self._figures(degree)] for degree in self._listed]
        self.table.show_rows(
            rows,
            chosen=self._listed.index(chosen) if chosen in self._listed else None,
            strong=None if degrees.taken is None else self._listed.index(degrees.taken),
        )
        routes = (planned.route for planned in degrees.plans.values())
        has_weeks = any(shift.round_key.week for route in routes for shift in route.shifts)
        self.table.setColumnHidden(WEEK_COLUMN, not has_weeks)
        self.setMinimumHeight(self.minimumSizeHint().height())
        self.start.setEnabled(self._workspace.can_improve)
        self.stop.setVisible(bool(degrees.waiting))
        self._show_status()
        self._draw()

    def _figures(self, degree: float) -> Sequence[str]:
        origin, planned = self._degrees.origin, self._degrees.plans.get(degree)
        if degree in self._degrees.refusals:
            return [tr("No plan")]
        if origin is None or planned is None:
            return [tr("Planning…")] if degree in self._degrees.waiting[:1] else []
        route, before = planned.route, origin.totals
        changes = _changes_of(route, origin)
        distance = format_change(route.length_m - before.length_m, "m", "")
        share = route.length_m / before.length_m - 1 if before.length_m else 0
        return [
            f"{distance} ({format_number(share, '+.1%').replace('-', '−')})"
            if distance
            else format_length(route.length_m),
            format_change(route.duration_s - before.duration_s, "s", tr("the same")),
            *(format_number(sum(changes.counts_of(kind))) for kind in KINDS),
            format_number(route.truck_count),
            format_number(overrunning_rounds(route)),
        ]

    def _draw(self) -> None:
        degrees, chosen = self._degrees, self._chosen
        marks = {degree: self._mark(degree) for degree in degrees.plans}
        self.chart.show_marks(marks, chosen if chosen in marks else degrees.taken)
        self.use.setEnabled(chosen in marks)

    def _mark(self, degree: float) -> ChartMark:
        origin, route = self._degrees.origin, self._degrees.plans[degree].route
        assert origin
        saved_m = origin.totals.length_m - route.length_m
        return ChartMark(
            x=_changed_share(route, origin),
            value=saved_m,
            is_hollow=bool(route.violations),
            label=_saving_text(saved_m) if 0 <= degree <= 1 else self._title(degree),
            tip=self._tip(degree),
        )

    def _tip(self, degree: float) -> str:
        cells = zip(HEADINGS[1:], self._figures(degree), strict=True)
        figures = (tr("{caption}: {value}", caption=tr(name), value=text) for name, text in cells)
        return " · ".join([self._title(degree), *figures])

    def _show_status(self) -> None:
        degrees = self._degrees
        if degrees.failure:
            self.status.fail(degrees.failure)
        elif degrees.waiting:
            self.status.bar.setRange(0, len(self._listed))
            self.status.bar.setValue(len(self._listed) - len(degrees.waiting))
            doing = tr("Planning “{plan}”.", plan=self._title(degrees.waiting[0]))
            stage = sentence(in_words(degrees.stage or tr("Starting")))
            hint = tr("You can take a plan as soon as it is there.")
            self.status.work(f"{doing} {stage}", hint)
        else:
            self.status.rest(" ".join(self._hints()))

    def _hints(self) -> list[str]:
        degrees = self._degrees
        if degrees.origin is None:
            return [tr("The project has changed. Plan again.")]
        if degrees.origin.route:
            hints = [tr("Savings and changes are counted from the plan as it is.")]
        else:
            hints = [tr("Savings and changes are counted from today's rounds.")]
        if degrees.plans.keys() - {AS_IT_IS}:
            hints.append(tr("Click a mark to take its plan."))
        else:
            hints.append(tr("Your share is planned first, and then the others."))
        if any(planned.route.violations for planned in degrees.plans.values()):
            hints.append(tr("A hollow mark breaks a limit."))
        if any(
            0 <= degree < _changed_share(planned.route, degrees.origin)
            for degree, planned in degrees.plans.items()
        ):
            hints.append(
                tr("A plan changes more than its share where it must, to keep the limits.")
            )
        return [*hints, *list(degrees.refusals.values())[:1]]


def _changes_of(route: Route, origin: Origin) -> Changes:
    """Return what a plan changes. The origin's own changes are those of an earlier edit."""
    return Changes() if route is origin.route or route.changes is None else route.changes


def _share_text(share: float) -> str:
    return tr("{percent:g}%", percent=100 * share)


def _changed_share(route: Route, origin: Origin) -> float:
    work = route.points_served + len(route.covered)
    return min(sum(_changes_of(route, origin).counts) / max(work, 1), 1)


def _saving_text(saved_m: float) -> str:
    if round(saved_m) == 0:
        return tr("same distance")
    length = format_length(abs(saved_m))
    return tr("{length} less", length=length) if saved_m > 0 else tr("{length} more", length=length)
