"""What floats over the map of a fleet: assigning the selection, and what a change has done."""

from collections.abc import Hashable

from PySide6.QtCore import Signal

from routeapp.gui.state.document import PlannedRoute
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.week.descriptions import (
    collected_by,
    day_options,
    offers_days,
    truck_options,
)
from routeapp.gui.week.violations import breaks_only_limits
from routeapp.gui.widgets.basic import (
    action_button,
    button,
    column,
    label,
    row,
    set_role,
    show_text,
)
from routeapp.gui.widgets.editors import Choice
from routeapp.gui.window.actions import Actions
from routeapp.gui.window.map_notes import Card, close_button, fit_text
from routeapp.project.notices import Notice
from routeapp.project.project import Project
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
        self.what.setText(_selection_in_words(streets, points))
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
    """What the last change costs, and which limits the plan breaks, as soon as that is known."""

    notices_wanted = Signal()

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._workspace = workspace
        self._document = document = workspace.document
        self._dismissed: Project | None = None
        """The state of the project for which the card was dismissed."""
        self.text = label(wrap=True)
        self.undo = button(tr("Undo"), actions.undo.trigger)
        self.notices = button(tr("Notices"), self.notices_wanted.emit)
        self.dismiss = close_button(workspace, tr("Dismiss"))
        self.dismiss.clicked.connect(self._dismiss)
        self.hold(row(self.text, self.notices, self.undo, self.dismiss))
        for signal in (
            document.route_changed,
            document.project_changed,
            document.history_changed,
            document.selection_changed,
            document.points_chosen,
            workspace.reviewing.changed,
        ):
            signal.connect(self._refresh)

    def _dismiss(self) -> None:
        self._dismissed = self._document.project
        self.hide()

    def _refresh(self) -> None:
        document, route = self._document, self._document.route
        planned = None if document.project is self._dismissed else document.current
        lines = _change_lines(planned, is_edited=document.history.canUndo()) if planned else []
        if route and lines:
            set_role(self, "alarm" if route.violations else "card")
            fit_text(self.text, "\n".join(lines))
            self.undo.setVisible(document.history.canUndo())
            self.notices.setVisible(len(route.violations) > MOST_VIOLATIONS_TOLD)
        has_room = not (_is_assigning(self._workspace) or self._workspace.reviewing.is_open)
        self.setVisible(bool(lines) and has_room)


def _is_assigning(workspace: Workspace) -> bool:
    """Tell whether the card for assigning shows. A review selects streets only to show them."""
    document = workspace.document
    is_more_than_a_street = len(document.chosen_points) > 0 or len(document.selection) > 1
    can_assign = workspace.assigner.can_assign and not workspace.reviewing.is_open
    return can_assign and is_more_than_a_street


def _selection_in_words(streets: int, points: int) -> str:
    """Count the selection, as in '4 streets and 1 point'."""
    counts = []
    if streets:
        counts.append(tr_plural("{count:,} street", "{count:,} streets", count=streets))
    if points:
        counts.append(tr_plural("{count:,} point", "{count:,} points", count=points))
    return str(Listing(tuple(counts), "and"))


def _change_lines(planned: PlannedRoute, is_edited: bool) -> list[str]:
    """Say what the last edit did by itself, and then how the plan stands after the search."""
    route = planned.route
    changes = [notice for notice in route.notices if is_edited and notice.kind == "changes"]
    lines = [notice.text for notice in changes]
    if changes and not route.violations and (changed := planned.figures.get("changed")):
        lines.append(tr("The plan shown keeps every limit, and changes {what}.", what=changed.text))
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
