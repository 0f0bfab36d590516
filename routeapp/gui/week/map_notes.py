"""What floats over the map of a fleet: assigning the selection, and what a change has done."""

from collections.abc import Hashable, Mapping

from PySide6.QtCore import Signal

from routeapp.gui.state.workspace import Workspace
from routeapp.gui.week.change_counts import ChangeCounts
from routeapp.gui.week.descriptions import (
    collected_by,
    counts_in_words,
    day_options,
    offers_days,
    truck_options,
)
from routeapp.gui.week.focus import EVERYTHING
from routeapp.gui.week.violations import breaks_only_limits
from routeapp.gui.widgets.basic import (
    STRETCH,
    action_button,
    button,
    column,
    label,
    offered,
    row,
    set_role,
    show_text,
    tooltip,
)
from routeapp.gui.widgets.editors import Choice, Switch
from routeapp.gui.window.actions import Actions
from routeapp.gui.window.map_notes import Card, close_button, fit_text
from routeapp.project.notices import Notice
from routeapp.route.changes import Changed, ChangeKind
from routeapp.route.route import Route
from routeapp.words import Listing, Message, fact_of, tr, tr_plural

MOST_VIOLATIONS_TOLD = 2
CARD_WIDTH_PX = 176


class AssignCard(Card):
    """Assigns selected points, or several streets, to a truck and a day.

    A single street has its panel for that.
    """

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._workspace = workspace
        self._document, self._assigner = workspace.document, workspace.assigner
        self.what, self.rounds = label(role="strong"), label(role="muted", wrap=True)
        self.truck, self.day = Choice({}), Choice({})
        self.truck.setAccessibleName(tr("Truck to give it to"))
        self.day.setAccessibleName(tr("Day to give it to"))
        self.what.setWordWrap(True)
        for part in (self.what, self.rounds, self.truck, self.day):
            part.setFixedWidth(CARD_WIDTH_PX)
        self.give = button(tr("Give"), self._assign, "primary")
        self.free = action_button(actions.unassign, tr("Set free"))
        buttons = row(self.give, self.free, spacing=5)
        self.hold(column(self.what, self.rounds, self.truck, self.day, buttons, spacing=5))
        self.truck.edited.connect(self._follow_choices)
        self.day.edited.connect(self._follow_choices)
        document = self._document
        for signal in (
            document.selection_changed,
            document.points_chosen,
            document.project_changed,
            document.route_changed,
            workspace.reviewing.changed,
        ):
            signal.connect(self._refresh)

    def _refresh(self) -> None:
        document, assigner = self._document, self._assigner
        project, route = document.project, document.planned.route if document.planned else None
        points = len(document.chosen_points)
        if project is None or not _is_assigning(self._workspace):
            self.hide()
            return
        fleet, streets = project.settings.fleet, len(assigner.streets_to_assign)
        self.what.setText(counts_in_words(streets, points))
        show_text(self.rounds, collected_by(route, assigner.rounds_of_selection()) if route else "")
        self.truck.update_options(truck_options(fleet, route))
        has_days = offers_days(fleet, route)
        own: dict[str | None, str] = {None: tr("Its own days")} if assigner.has_own_days else {}
        had_own = self.day.has_option(None)
        self.day.update_options({**own, **day_options(fleet, route)} if has_days else {"": ""})
        if own and not had_own:
            self.day.setCurrentIndex(0)
        self.day.setVisible(has_days)
        self._follow_choices()
        self.show()

    def _follow_choices(self) -> None:
        self.give.setEnabled(bool(self.truck.value or self.day.value))

    def _assign(self) -> None:
        self._assigner.assign(self.truck.value, self.day.value)


class ChangesCard(Card):
    """What the plan has changed, what the last edit costs, and which limits the plan breaks."""

    notices_wanted = Signal()

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._workspace, self._display = workspace, workspace.display
        self._document = document = workspace.document
        self._is_dismissed = self._was_planning = False
        self._owes_marks = False
        """Dismissing the card took the marks away too, so they come back with it."""
        self.title, self.text = label(role="strong"), label(wrap=True)
        self.counts = ChangeCounts()
        self.marks = Switch(tr("Mark"))
        self.marks.setToolTip(tooltip(tr("Mark the changes on the map.")))
        self.zoom = button(tr("Zoom"), self._zoom_to)
        self.zoom.setToolTip(tooltip(tr("Zoom to the changes.")))
        self.undo = button(tr("Undo"), actions.undo.trigger)
        self.notices = button(tr("Notices"), self.notices_wanted.emit)
        self.dismiss = close_button(workspace, tr("Dismiss"))
        self.even_out = offered(actions.even_out, tr("Even out"))
        self.improve = action_button(actions.improve, tr("Improve…"))
        self.afresh = action_button(actions.plan_afresh, tr("Plan afresh"))
        buttons = self.marks, self.zoom, self.even_out, self.notices, self.undo, self.dismiss
        self._heading = row(self.title, STRETCH, *buttons)
        self._body = column(self._heading, self.counts, self.text, spacing=2)
        self.hold(column(self._body, row(self.improve, self.afresh, STRETCH), spacing=4))
        self.counts.chosen.connect(self._zoom_to)
        self.marks.edited.connect(self._display.show_changes)
        self.dismiss.clicked.connect(self._dismiss)
        workspace.planner.changed.connect(self._follow_planner)
        for signal in (document.project_changed, document.history_changed):
            signal.connect(self._come_back)
        for signal in (
            document.route_changed,
            document.selection_changed,
            document.points_chosen,
            workspace.reviewing.changed,
            workspace.point_import.changed,
            self._display.changed,
        ):
            signal.connect(self._refresh)

    def _dismiss(self) -> None:
        self._is_dismissed, self._owes_marks = True, self._display.changes
        self._display.show_changes(False)

    def _follow_planner(self) -> None:
        """Come back when a new search starts, but not for each better plan of the same one."""
        was_planning, self._was_planning = self._was_planning, self._workspace.planner.busy
        if self._was_planning and not was_planning:
            self._come_back()

    def _come_back(self) -> None:
        owes_marks, self._is_dismissed, self._owes_marks = self._owes_marks, False, False
        if owes_marks:
            self._display.show_changes(True)
        self._refresh()

    def _zoom_to(self, kind: ChangeKind | None = None) -> None:
        """Bring the changes into view, below the card, and show all rounds if some are hidden."""
        document, canvas = self._document, self.parentWidget()
        if not (document.current and document.streets and canvas):
            return
        if changes := document.current.views.changes:
            document.focus_on(EVERYTHING)
            self._display.show_changes(True)
            box = changes.box(document.streets, kind)
            covered = min(self.geometry().bottom() / canvas.height(), 0.5)
            room = (box.bottom - box.top) * covered / (1 - covered)
            self._display.look_at(box._replace(top=box.top - room))

    def _refresh(self) -> None:
        workspace, history = self._workspace, self._document.history
        planned = None if self._is_dismissed else self._document.current
        is_busy = workspace.reviewing.is_open or workspace.point_import.choices is not None
        if planned is None or is_busy or _is_assigning(workspace):
            self.hide()
            return
        route, changes = planned.route, planned.views.changes
        changed = counts_in_words(*route.changed) if route.changed else ""
        told = _notices_to_tell(route) if history.canUndo() else []
        lines = _change_lines(route, told)
        if changed or lines:
            set_role(self, "alarm" if route.violations else "card")
            self._show_parts(changed, changes.counts if changes else {}, lines)
            self.marks.show_value(self._display.changes)
            for part in (self.marks, self.zoom):
                part.setVisible(changes is not None)
            could_do_better = any(
                notice.code == "rounds-kept-under-new-settings" for notice in told
            )
            for part in (self.improve, self.afresh):
                part.setVisible(could_do_better)
            self.undo.setVisible(history.canUndo())
            self.undo.setToolTip(tooltip(history.undoText()))
            self.notices.setVisible(len(route.violations) > MOST_VIOLATIONS_TOLD)
        self.setVisible(bool(changed or lines))

    def _show_parts(
        self, changed: str, counts: Mapping[ChangeKind, Changed], lines: list[str]
    ) -> None:
        """Fill the card in as few rows as will do, since the map is short above the board."""
        has_one_kind = len(counts) == 1
        title = tr("Changed") if has_one_kind else tr("Changed: {what}", what=changed)
        show_text(self.title, title if changed else "")
        self.counts.show_counts(counts, self._display.theme)
        self.text.setVisible(bool(lines))
        if lines:
            fit_text(self.text, "\n".join(lines))
        for part, is_in_heading in ((self.counts, has_one_kind), (self.text, not changed)):
            self._heading.removeWidget(part)
            self._body.removeWidget(part)
            if is_in_heading:
                self._heading.insertWidget(1, part)
            else:
                self._body.addWidget(part)


def _is_assigning(workspace: Workspace) -> bool:
    """Tell whether the card for assigning shows. A review selects streets only to show them."""
    document = workspace.document
    is_more_than_a_street = len(document.chosen_points) > 0 or len(document.selection) > 1
    can_assign = workspace.assigner.can_assign and not workspace.reviewing.is_open
    return can_assign and is_more_than_a_street


def _notices_to_tell(route: Route) -> list[Notice]:
    """Return those about the last edit, unless it has changed no round and broken no limit."""
    if route.changed is not None and not any(route.changed) and not route.violations:
        return []
    return [notice for notice in route.notices if notice.kind == "changes"]


def _change_lines(route: Route, changes: list[Notice]) -> list[str]:
    """Say what the last edit did by itself, and then how the plan stands after the search."""
    lines = [notice.text for notice in changes]
    if not route.violations and any(map(_violations_named_in, changes)):
        lines.append(tr("The plan shown keeps every limit."))
    if breaks_only_limits(route):
        told = {fact for notice in changes for fact in _violations_named_in(notice)}
        untold = [
            violation for violation in route.violations if fact_of(violation.message) not in told
        ]
        for violation in untold[:MOST_VIOLATIONS_TOLD]:
            text = violation.text
            lines.append(tr("In the plan shown: {violation}", violation=text) if changes else text)
        if (more := len(untold) - MOST_VIOLATIONS_TOLD) > 0:
            lines.append(tr_plural("And {count:,} more.", "And {count:,} more.", count=more))
    return lines


def _violations_named_in(change: Notice) -> list[Hashable]:
    """Return the facts of the limits that a notice about an edit says it breaks."""
    limits = change.message.arguments.get("limits") if isinstance(change.message, Message) else None
    return [fact_of(limit) for limit in limits.items] if isinstance(limits, Listing) else []
