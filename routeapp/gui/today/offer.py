"""The card over the map that offers to route the rounds that a project names."""

from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.basic import action_button, label, row
from routeapp.gui.window.actions import Actions
from routeapp.gui.window.map_notes import Card, close_button, fit_text
from routeapp.project.project import Project
from routeapp.words import tr


class TodayOffer(Card):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._workspace, self._is_dismissed = workspace, False
        self.text = label(wrap=True)
        self.route = action_button(actions.route_today, tr("Route today's rounds"), "primary")
        self.dismiss = close_button(workspace, tr("Dismiss"))
        self.dismiss.clicked.connect(lambda: self._dismiss(True))
        self.hold(row(self.text, self.route, self.dismiss))
        workspace.document.opened.connect(lambda: self._dismiss(False))
        for signal in (
            workspace.planner.changed,
            workspace.point_import.changed,
            workspace.reviewing.changed,
        ):
            signal.connect(self._refresh)

    def _dismiss(self, is_dismissed: bool) -> None:
        self._is_dismissed = is_dismissed
        self._refresh()

    def _refresh(self) -> None:
        workspace, project = self._workspace, self._workspace.document.project
        is_occupied = (
            workspace.planner.named_search
            or workspace.point_import.choices
            or workspace.reviewing.is_open
        )
        if project is None or project.today or not project.names_rounds:
            self._is_dismissed = False
            self.hide()
        elif is_occupied or self._is_dismissed:
            self.hide()
        else:
            fit_text(
                self.text, "\n".join([tr("This project names today's rounds."), _step(project)])
            )
            self.show()


def _step(project: Project) -> str:
    """Say what is still missing for figures that mean something."""
    fleet = project.settings.fleet
    if project.depot is None:
        return tr("First press D and click the depot.")
    if not (fleet.types or (fleet.capacity_kg and fleet.shift_h)):
        return tr("First set the capacity and the shift, on the Trucks tab.")
    return tr("See what they take as they are, and then improve on them.")
