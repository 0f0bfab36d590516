"""What floats over the map of a fleet: giving the selection away, and what a change has done."""

from PySide6.QtCore import Signal

from routeapp.gui.state.document import Planned
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.week.descriptions import (
    breaks_only_limits,
    day_options,
    offers_days,
    truck_options,
    whose,
)
from routeapp.gui.widgets.basic import action_button, button, column, label, row, say, set_role
from routeapp.gui.widgets.editors import Choice
from routeapp.gui.window.actions import Actions
from routeapp.gui.window.map_notes import Card, close_button, fit_text
from routeapp.project.project import Project
from routeapp.words.quantities import counted

MOST_VIOLATIONS_TOLD = 2
GIVING_PX = 176


class GivingCard(Card):
    """It shows for points, and for several streets. A single street has its panel."""

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._workspace = workspace
        self._document, self._assigner = workspace.document, workspace.assigner
        self.what, self.whose = label(role="strong"), label(role="muted", wrap=True)
        self.truck, self.day = Choice({}), Choice({})
        self.truck.setAccessibleName("Truck to give it to")
        self.day.setAccessibleName("Day to give it to")
        self.what.setWordWrap(True)
        for each in (self.what, self.whose, self.truck, self.day):
            each.setFixedWidth(GIVING_PX)
        self.give = button("Give", self._give, "primary")
        self.free = action_button(actions.set_free, "Set free")
        buttons = row(self.give, self.free, spacing=5)
        self.hold(column(self.what, self.whose, self.truck, self.day, buttons, spacing=5))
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
        if project is None or not _is_giving(self._workspace):
            self.hide()
            return
        fleet, streets = project.settings.fleet, len(assigner.streets_to_give)
        things = [counted(streets, "street")] * bool(streets)
        self.what.setText(" and ".join(things + [counted(points, "point")] * bool(points)))
        say(self.whose, whose(route, assigner.rounds_of_selection()) if route else "")
        self.truck.offer_again(truck_options(fleet, route))
        has_days = offers_days(fleet, route)
        own: dict[str | None, str] = {None: "Its own days"} if assigner.has_own_days else {}
        had_own = self.day.itemText(0) == own.get(None)
        self.day.offer_again({**own, **day_options(fleet, route)} if has_days else {"": ""})
        if own and not had_own:
            self.day.setCurrentIndex(0)
        self.day.setVisible(has_days)
        self._follow_choices()
        self.show()

    def _follow_choices(self) -> None:
        self.give.setEnabled(bool(self.truck.value or self.day.value))

    def _give(self) -> None:
        self._assigner.give(self.truck.value, self.day.value)


class ChangesCard(Card):
    """What the last change costs, and which limits the plan breaks, as soon as that is known."""

    notices_wanted = Signal()

    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._workspace = workspace
        self._document = document = workspace.document
        self._dismissed: Project | None = None
        """The state of the project of which the planner has heard enough."""
        self.text = label(wrap=True)
        self.undo = button("Undo", actions.undo.trigger)
        self.notices = button("Notices", self.notices_wanted.emit)
        self.dismiss = close_button(workspace, "Dismiss")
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
        lines = _news(planned, is_edited=document.history.canUndo()) if planned else []
        if route and lines:
            set_role(self, "alarm" if route.violations else "card")
            fit_text(self.text, "\n".join(lines))
            self.undo.setVisible(document.history.canUndo())
            self.notices.setVisible(len(route.violations) > MOST_VIOLATIONS_TOLD)
        has_room = not (_is_giving(self._workspace) or self._workspace.reviewing.is_open)
        self.setVisible(bool(lines) and has_room)


def _is_giving(workspace: Workspace) -> bool:
    """Not during a review, whose findings select streets only to show them."""
    document = workspace.document
    is_more_than_a_street = len(document.chosen_points) > 0 or len(document.selection) > 1
    can_give = workspace.assigner.can_give and not workspace.reviewing.is_open
    return can_give and is_more_than_a_street


def _news(planned: Planned, is_edited: bool) -> list[str]:
    """What the change alone did, and then how the plan stands, which the search may have mended."""
    route = planned.route
    lines = [notice.text for notice in route.notices if is_edited and notice.kind == "changes"]
    if lines and not route.violations and (changed := planned.totals.get("Changed")):
        lines.append(f"The plan shown keeps every limit, and changes {changed}.")
    if breaks_only_limits(route):
        untold = [each.text for each in route.violations if each.text not in "".join(lines)]
        now = "In the plan shown: " * bool(lines)
        lines += [now + text for text in untold[:MOST_VIOLATIONS_TOLD]]
        if (more := len(untold) - MOST_VIOLATIONS_TOLD) > 0:
            lines.append(f"And {more:,} more.")
    return lines
