"""Warnings, cut-off groups and turn-rounds. Each jumps to its place, and may offer a mend."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from itertools import islice
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from routeapp.driving.cut_off.group import CutOff
from routeapp.driving.turning.kinds import TurnRound
from routeapp.gui.map.mercator import Box
from routeapp.gui.points.descriptions import point_title
from routeapp.gui.settings.commands import change_setting, plan_the_rest
from routeapp.gui.state.command import Command
from routeapp.gui.state.document import Planned
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.streets.descriptions import title_of
from routeapp.gui.streets.mend_commands import apply_mend, dismiss_misfits
from routeapp.gui.week.descriptions import breaks_only_limits
from routeapp.gui.week.focus import EVERYTHING
from routeapp.gui.widgets.basic import button, column, tip, unmarked
from routeapp.gui.widgets.row_list import ListRow, RowList
from routeapp.project.notices import LONG_WALK_M, Notice
from routeapp.project.project import Project
from routeapp.route.reports.round_words import round_name
from routeapp.route.route import Route
from routeapp.words.quantities import counted, format_length

MOST_OF_A_KIND = 200
"""A city has thousands of turn-rounds, and the window waits while the list measures its rows."""
BROKEN = "The stored route breaks this rule. Plan again for one that does not."
OVER_A_LIMIT = "Set free or unlock some of the work, or raise the limit."
TURN_ROUNDS: dict[TurnRound, str] = {
    "junction": "U-turn at a junction on {}",
    "median": "U-turn round the median of {}",
    "map-edge": "U-turn at the map's edge on {}",
    "reversing": "Reversing on {}",
}


class Line(NamedTuple):
    row: ListRow
    visit: Callable[[], None]
    """What a click on it does."""
    offer: Command | None = None
    changes_streets: bool = False


class NoticesPanel(QWidget):
    counted = Signal(int)
    """With the number of warnings."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.list = RowList(workspace.display, wrap=True)
        self.offer = button("", self._accept, "primary")
        self.offer.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.offer.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._footer = QWidget()
        self._footer.setLayout(column(self.offer, margin=8))
        self._footer.hide()
        self._workspace = workspace
        self._lines: list[Line] = []
        self.setLayout(column(self.list, self._footer, spacing=0))
        self.list.chosen.connect(self._choose)
        workspace.document.route_changed.connect(self._refresh)
        workspace.planner.changed.connect(self._refresh)

    def showEvent(self, _event: QShowEvent) -> None:
        self._refresh()

    @property
    def _chosen(self) -> Line | None:
        number = self.list.currentIndex().row()
        return self._lines[number] if number >= 0 else None

    def _choose(self, number: int) -> None:
        self._lines[number].visit()
        self._show_offer()

    def _show_offer(self) -> None:
        offer = self._chosen.offer if self._chosen else None
        if offer:
            room_px = self.width() - 56
            text = self.offer.fontMetrics().elidedText(
                offer.text, Qt.TextElideMode.ElideMiddle, room_px
            )
            self.offer.setText(unmarked(text))
            self.offer.setToolTip(tip(offer.text))
        self._footer.setVisible(offer is not None)

    def _accept(self) -> None:
        if (line := self._chosen) and line.offer:
            self._footer.hide()
            doer = self._workspace.rebuilder if line.changes_streets else self._workspace.document
            doer.do(line.offer)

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
        lines = lines or [Line(ListRow("done", "Nothing needs your attention."), lambda: None)]
        rows, chosen = [line.row for line in lines], self._chosen
        unchanged = rows == [line.row for line in self._lines]
        self._lines = lines
        if not unchanged:
            self.list.show_rows(len(rows), rows.__getitem__)
            # A better route must not take the offer away from under the pointer.
            if chosen and chosen.row in rows:
                self.list.mark(rows.index(chosen.row))
        self._show_offer()

    def _warnings(self) -> list[Line]:
        document, failure = self._workspace.document, self._workspace.planner.failure
        project = document.project
        if project is None:
            return []
        has_a_rest = self._workspace.planner.can_plan_the_rest
        notices = [failure] if failure else []
        if document.planned and not failure:
            notices += document.planned.route.notices
        else:
            notices += [Notice("map", each.text, (), each.location) for each in project.misfits]
            notices += [Notice("map", text) for text in project.network.warnings]
        violations = document.planned.route.violations if document.planned else ()
        is_forced = document.planned and breaks_only_limits(document.planned.route)
        remedy = OVER_A_LIMIT if is_forced else BROKEN
        return [
            Line(
                row=_notice_row(each, detail),
                visit=partial(self._workspace.go_to, each),
                offer=plan_the_rest(True)
                if each is failure and has_a_rest
                else _offer_for(project, each),
            )
            for detail, listed in ((remedy, violations), ("", notices))
            for each in listed
        ]

    def _left_out(self, route: Route) -> list[Line]:
        """List what "Plan the rest" gave up. Each line offers to switch that off."""
        points, streets = route.left_out
        project, off = route.project, plan_the_rest(False)
        lines = [
            Line(
                _left_out_row(point_title(project.points, n), why),
                partial(self._visit_point, n),
                off,
            )
            for n, why in islice(points.items(), MOST_OF_A_KIND)
        ]
        lines += _and_more(len(points), "point", "left out", "The point table lists them all.")
        for street, why in islice(streets.items(), MOST_OF_A_KIND):
            row = _left_out_row(title_of(project.network.streets[street]), why)
            lines.append(Line(row, partial(self._workspace.go_to_streets, [street]), off))
        return lines + _and_more(
            len(streets), "street", "left out", "The street table lists them all."
        )

    def _visit_point(self, index: int) -> None:
        self._workspace.document.choose_points([index])
        self._workspace.go_to_chosen_points()

    def _cut_off(self, route: Route) -> list[Line]:
        return [
            Line(
                row=_group_row(route, group),
                visit=partial(self._workspace.go_to_group, group),
                offer=apply_mend(group.mend) if group.mend else None,
                changes_streets=bool(group.mend and group.mend.road),
            )
            for group in route.cut_off
        ] or [
            # A route from an older project file has no groups.
            Line(_street_row(route, street), partial(self._workspace.go_to_streets, [street]))
            for street in route.unreachable
            if street not in route.left_out.streets
        ]

    def _turn_rounds(self, planned: Planned) -> list[Line]:
        route, lines = planned.route, []
        for number in planned.awkward_turns[:MOST_OF_A_KIND]:
            step = route.steps[number]
            assert step.turn_round
            at_m = float(route.track.distance_m[route.track.step_starts[number]])
            title = TURN_ROUNDS[step.turn_round].format(
                route.project.network.streets[step.street].label
            )
            index, driven_m = planned.shapes.round_at(at_m)
            detail = f"After {format_length(driven_m)}"
            if len(route.shifts) > 1:
                detail = (
                    f"{round_name(route.project, route.shifts[index].round_key)}, {detail.lower()}"
                )
            row = ListRow("turn-u-turn", title, detail)
            lines.append(Line(row, partial(self._visit_turn, planned, at_m)))
        where = "The map and the directions have them all."
        return lines + _and_more(len(planned.awkward_turns), "turn-round", "like these", where)

    def _visit_turn(self, planned: Planned, at_m: float) -> None:
        self._workspace.display.look_at(Box.at(planned.shapes.point_at(at_m)))
        self._workspace.document.focus_on(EVERYTHING)
        self._workspace.playback.seek(at_m)


def _and_more(count: int, noun: str, what: str, where: str) -> list[Line]:
    """Return a line for those of `count` that are beyond `MOST_OF_A_KIND`, if there are any."""
    if count <= MOST_OF_A_KIND:
        return []
    title = f"And {counted(count - MOST_OF_A_KIND, f'more {noun}')} {what}"
    return [Line(ListRow("info", title, where), lambda: None)]


def _left_out_row(title: str, reason: str) -> ListRow:
    return ListRow("pin", title, f"Left out: {reason}", "unreachable")


def _notice_row(notice: Notice, detail: str) -> ListRow:
    if notice.kind == "changes":
        return ListRow("info", notice.text, detail, ink="accent")
    return ListRow("warning", notice.text, detail, ink="danger")


def _offer_for(project: Project, notice: Notice) -> Command | None:
    if notice.kind == "left-out" and project.settings.fleet.plan_the_rest:
        return plan_the_rest(False)
    if notice.kind == "long-walk":
        limit = change_setting("max_walk_m", LONG_WALK_M, "Walking limit")
        return Command(f"Limit the walk to {format_length(LONG_WALK_M)}", limit.apply)
    if notice.kind == "empty-streets" and not project.settings.guess_empty_streets:
        guess = change_setting("guess_empty_streets", True, "Also streets with no points")
        per_km = f"{project.settings.fleet.waste_kg_per_km:,.0f} kg per km"
        return Command(f"Collect them too, at {per_km}", guess.apply)
    if any(notice.text == misfit.text for misfit in project.misfits):
        return dismiss_misfits()
    return None


def _street_row(route: Route, street: int) -> ListRow:
    title = title_of(route.project.network.streets[street])
    return ListRow("pin", title, f"Out of reach: {route.unreachable[street]}", "unreachable")


def _group_row(route: Route, group: CutOff) -> ListRow:
    if len(group.streets) == 1:
        return _street_row(route, group.streets[0])
    names = route.project.network.streets.names
    commonest = Counter(filter(None, (names[street] for street in group.streets))).most_common(1)
    title = counted(len(group.streets), "street") + "".join(f" at {name}" for name, _ in commonest)
    return ListRow("pin", title, f"Cut off: {group.cause}.", "unreachable")
