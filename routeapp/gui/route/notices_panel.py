"""Warnings, cut-off groups and turn-rounds. Each jumps to its place, and may have a fix."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from routeapp.driving.cut_off.group import CutOff
from routeapp.driving.turning.kinds import TurnRound
from routeapp.gui.map.mercator import Box
from routeapp.gui.points.descriptions import point_title
from routeapp.gui.settings.commands import change_setting, plan_the_rest
from routeapp.gui.state.command import Command
from routeapp.gui.state.document import PlannedRoute
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.streets.descriptions import title_of
from routeapp.gui.streets.mend_commands import apply_mend, dismiss_misfits
from routeapp.gui.week.focus import EVERYTHING
from routeapp.gui.week.violations import breaks_only_limits
from routeapp.gui.widgets.basic import (
    action_button,
    button,
    column,
    escape_ampersands,
    row,
    tooltip,
)
from routeapp.gui.widgets.row_list import ListRow, RowList
from routeapp.gui.window.actions import Actions
from routeapp.project.notices import LONG_WALK_M, Notice
from routeapp.project.project import Project
from routeapp.route.route import Route, Step
from routeapp.words import Plural, fact_of, tr, tr_plural, translatable
from routeapp.words.quantities import format_length

MOST_OF_A_KIND = 200
"""A city has thousands of turn-rounds, and the window waits while the list measures its rows."""
TURN_ROUNDS: dict[TurnRound, str] = {
    "junction": translatable("U-turn at a junction on {street}"),
    "median": translatable("U-turn round the median of {street}"),
    "map-edge": translatable("U-turn at the map's edge on {street}"),
    "reversing": translatable("Reversing on {street}"),
}
MORE_POINTS = Plural("And {count:,} more point left out", "And {count:,} more points left out")
MORE_STREETS = Plural("And {count:,} more street left out", "And {count:,} more streets left out")
MORE_TURNS = Plural(
    "And {count:,} more turn-round like these", "And {count:,} more turn-rounds like these"
)


class NoticeLine(NamedTuple):
    row: ListRow
    visit: Callable[[], None]
    """What a click on it does."""
    fix: Command | None = None
    """The command that a button under the list does while this line is chosen."""
    changes_streets: bool = False
    notice: Notice | None = None
    """The warning that it shows, if it shows one."""
    offers: tuple[QAction, ...] = ()
    """The searches that have a button under the list while this line is chosen."""


class NoticesPanel(QWidget):
    counted = Signal(int)
    """Carries the number of warnings."""

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self.list = RowList(workspace.display, wrap=True)
        self.fix_button = button("", self._apply_fix, "primary")
        self.fix_button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.fix_button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._footer = QWidget()
        self.offers = {
            actions.even_out: action_button(
                actions.even_out, tr("Even out the rounds that overrun"), "primary"
            ),
            actions.improve: action_button(actions.improve, tr("Improve…"), "primary"),
            actions.plan_afresh: action_button(actions.plan_afresh, tr("Plan afresh")),
        }
        self._offers_by_code = {
            "round-longer-than-shift": (actions.even_out,),
            "rounds-kept-under-new-settings": (actions.improve, actions.plan_afresh),
        }
        self._footer.setLayout(row(self.fix_button, *self.offers.values(), margin=8))
        self._footer.hide()
        self._workspace = workspace
        self.lines: list[NoticeLine] = []
        self.setLayout(column(self.list, self._footer, spacing=0))
        self.list.chosen.connect(self._choose)
        workspace.document.route_changed.connect(self._refresh)
        workspace.planner.changed.connect(self._refresh)

    def showEvent(self, _event: QShowEvent) -> None:
        self._refresh()

    @property
    def _chosen(self) -> NoticeLine | None:
        number = self.list.currentIndex().row()
        return self.lines[number] if number >= 0 else None

    def _choose(self, number: int) -> None:
        self.lines[number].visit()
        self._show_fix()

    def _show_fix(self) -> None:
        fix = self._chosen.fix if self._chosen else None
        if fix:
            room_px = self.width() - 56
            text = self.fix_button.fontMetrics().elidedText(
                fix.text, Qt.TextElideMode.ElideMiddle, room_px
            )
            self.fix_button.setText(escape_ampersands(text))
            self.fix_button.setToolTip(tooltip(fix.text))
        self.fix_button.setVisible(fix is not None)
        offers = self._chosen.offers if self._chosen else ()
        for action, offer in self.offers.items():
            offer.setVisible(action in offers)
        self._footer.setVisible(bool(fix or offers))

    def _apply_fix(self) -> None:
        if (line := self._chosen) and line.fix:
            self._footer.hide()
            doer = self._workspace.rebuilder if line.changes_streets else self._workspace.document
            doer.do(line.fix)

    def _refresh(self) -> None:
        document = self._workspace.document
        lines = self._warnings()
        self.counted.emit(len(lines))
        if not self.isVisible():
            return
        if current := document.current:
            route = current.route
            lines = [
                *self._left_out(route),
                *lines,
                *self._cut_off(route),
                *self._turn_rounds(current),
            ]
        lines = lines or [
            NoticeLine(ListRow("done", tr("Nothing needs your attention.")), lambda: None)
        ]
        rows, chosen = [line.row for line in lines], self._chosen
        unchanged = rows == [line.row for line in self.lines]
        self.lines = lines
        if not unchanged:
            self.list.show_rows(len(rows), rows.__getitem__)
            # A better route must not take the button away from under the pointer.
            if chosen and chosen.row in rows:
                self.list.mark(rows.index(chosen.row))
        self._show_fix()

    def _warnings(self) -> list[NoticeLine]:
        """List the route's violations and notices or, without one, the refusal and the map's."""
        document, failure = self._workspace.document, self._workspace.planner.failure
        project = document.project
        if project is None:
            return []
        rest = plan_the_rest(True) if self._workspace.planner.can_plan_the_rest else None
        notices = [failure] if failure else []
        if document.planned and not failure:
            notices += document.planned.route.notices
        else:
            notices += [
                Notice("map", misfit.text, (), misfit.location) for misfit in project.misfits
            ]
            notices += [Notice("map", text) for text in project.network.warnings]
        violations = document.planned.route.violations if document.planned else ()
        is_forced = document.planned and breaks_only_limits(document.planned.route)
        if is_forced and project.today and not project.locks:
            remedy = tr("Even out the rounds, or raise the limit.")
        elif is_forced:
            remedy = tr("Set free or unlock some of the work, or raise the limit.")
        else:
            remedy = tr("The stored route breaks this rule. Plan again for one that does not.")
        return [
            NoticeLine(
                row=_notice_row(notice, detail),
                visit=partial(self._workspace.go_to, notice),
                fix=rest if rest and notice is failure else _fix_for(project, notice),
                notice=notice,
                offers=self._offers_by_code.get(notice.code or "", ()),
            )
            for detail, listed in ((remedy, violations), ("", notices))
            for notice in listed
        ]

    def _left_out(self, route: Route) -> list[NoticeLine]:
        """List what "Plan the rest" gave up. Each line offers to switch that off."""
        points, streets = route.left_out
        project, off = route.project, plan_the_rest(False)
        lines = []
        for point, why in islice(points.items(), MOST_OF_A_KIND):
            row = _left_out_row(point_title(project.points, point), why)
            lines.append(NoticeLine(row, partial(self._visit_point, point), off))
        lines += _and_more(len(points), MORE_POINTS, tr("The point table lists them all."))
        for street, why in islice(streets.items(), MOST_OF_A_KIND):
            row = _left_out_row(title_of(project.network.streets[street]), why)
            lines.append(NoticeLine(row, partial(self._workspace.go_to_streets, [street]), off))
        return lines + _and_more(len(streets), MORE_STREETS, tr("The street table lists them all."))

    def _visit_point(self, index: int) -> None:
        self._workspace.document.choose_points([index])
        self._workspace.go_to_chosen_points()

    def _cut_off(self, route: Route) -> list[NoticeLine]:
        return [
            NoticeLine(
                row=_group_row(route, group),
                visit=partial(self._workspace.go_to_group, group),
                fix=apply_mend(group.mend) if group.mend else None,
                changes_streets=bool(group.mend and group.mend.road),
            )
            for group in route.cut_off
        ] or [
            # A route from an older project file has no groups.
            NoticeLine(_street_row(route, street), partial(self._workspace.go_to_streets, [street]))
            for street in route.unreachable
            if street not in route.left_out.streets
        ]

    def _turn_rounds(self, planned: PlannedRoute) -> list[NoticeLine]:
        """List the turn-rounds of which a crew is warned."""
        route, lines = planned.route, []
        for number in planned.awkward_turns[:MOST_OF_A_KIND]:
            at_m = float(route.track.distance_m[route.track.step_starts[number]])
            row = _turn_round_row(planned, route.steps[number], at_m)
            lines.append(NoticeLine(row, partial(self._visit_turn, planned, at_m)))
        where = tr("The map and the directions have them all.")
        return lines + _and_more(len(planned.awkward_turns), MORE_TURNS, where)

    def _visit_turn(self, planned: PlannedRoute, at_m: float) -> None:
        self._workspace.display.look_at(Box.at(planned.shapes.point_at(at_m)))
        self._workspace.document.focus_on(EVERYTHING)
        self._workspace.playback.seek(at_m)


def _and_more(count: int, title: Plural, where: str) -> list[NoticeLine]:
    """Return a line for those of `count` that are beyond `MOST_OF_A_KIND`, if there are any."""
    if count <= MOST_OF_A_KIND:
        return []
    text = tr_plural(*title, count=count - MOST_OF_A_KIND)
    return [NoticeLine(ListRow("info", text, where), lambda: None)]


def _turn_round_row(planned: PlannedRoute, step: Step, at_m: float) -> ListRow:
    route = planned.route
    assert step.turn_round
    street = route.project.network.streets[step.street].label
    index, driven_m = planned.shapes.round_at(at_m)
    distance = format_length(driven_m)
    if len(route.shifts) > 1:
        name = route.shifts[index].round_key.title_in(route.project.settings.fleet)
        detail = tr("{round}, after {distance}", round=name, distance=distance)
    else:
        detail = tr("After {distance}", distance=distance)
    return ListRow("turn-u-turn", tr(TURN_ROUNDS[step.turn_round], street=street), detail)


def _left_out_row(title: str, reason: str) -> ListRow:
    return ListRow("pin", title, tr("Left out: {reason}", reason=reason), "unreachable")


def _notice_row(notice: Notice, detail: str) -> ListRow:
    if notice.kind == "changes":
        return ListRow("info", notice.text, detail, ink="accent")
    return ListRow("warning", notice.text, detail, ink="danger")


def _fix_for(project: Project, notice: Notice) -> Command | None:
    """Return the command that answers a notice, if there is one."""
    if notice.kind == "left-out" and project.settings.fleet.plan_the_rest:
        return plan_the_rest(False)
    if notice.kind == "long-walk":
        limit = change_setting("max_walk_m", LONG_WALK_M)
        text = tr("Limit the walk to {distance}", distance=format_length(LONG_WALK_M))
        return Command(text, limit.apply)
    if notice.kind == "empty-streets" and not project.settings.guess_empty_streets:
        guess = change_setting("guess_empty_streets", True)
        per_km = project.settings.fleet.waste_kg_per_km
        text = tr("Collect them too, at {kilograms:,.0f} kg per km", kilograms=per_km)
        return Command(text, guess.apply)
    if notice.kind == "map" and _is_a_misfit(project, notice):
        return dismiss_misfits()
    return None


def _is_a_misfit(project: Project, notice: Notice) -> bool:
    """Tell whether a notice is about something that did not carry over to a changed map."""
    fact = fact_of(notice.message)
    there = (misfit for misfit in project.misfits if misfit.location == notice.location)
    return any(fact_of(misfit.text) == fact for misfit in there)


def _street_row(route: Route, street: int) -> ListRow:
    title = title_of(route.project.network.streets[street])
    detail = tr("Out of reach: {reason}", reason=route.unreachable[street])
    return ListRow("pin", title, detail, "unreachable")


def _group_row(route: Route, group: CutOff) -> ListRow:
    if len(group.streets) == 1:
        return _street_row(route, group.streets[0])
    names = route.project.network.streets.names
    commonest = Counter(filter(None, (names[street] for street in group.streets))).most_common(1)
    count = len(group.streets)
    if commonest:
        ((name, _),) = commonest
        title = tr_plural(
            "{count:,} street at {name}", "{count:,} streets at {name}", count=count, name=name
        )
    else:
        title = tr_plural("{count:,} street", "{count:,} streets", count=count)
    return ListRow("pin", title, tr("Cut off: {cause}.", cause=group.cause), "unreachable")
