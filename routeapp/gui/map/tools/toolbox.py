"""The tools, and which of them is in hand."""

from PySide6.QtCore import QObject, Signal

from routeapp.gui.map.tools.box import BoxTool
from routeapp.gui.map.tools.depot import DepotTool
from routeapp.gui.map.tools.lasso import LassoTool
from routeapp.gui.map.tools.point import PointTool
from routeapp.gui.map.tools.polygon import PolygonTool
from routeapp.gui.map.tools.road import RoadTool
from routeapp.gui.map.tools.select import SelectTool
from routeapp.gui.map.tools.stop import StopTool
from routeapp.gui.map.tools.tip import TipTool
from routeapp.gui.map.tools.tool import Tool
from routeapp.gui.map.tools.turn import TurnTool
from routeapp.gui.map.tools.turning_place import TurningPlaceTool
from routeapp.gui.state.workspace import Workspace

MENDING_TOOLS: tuple[type[Tool], ...] = (TurnTool, TurningPlaceTool, RoadTool)
TOOLS: tuple[type[Tool], ...] = (
    SelectTool,
    LassoTool,
    DepotTool,
    StopTool,
    TipTool,
    PointTool,
    BoxTool,
    PolygonTool,
    *MENDING_TOOLS,
)


class Toolbox(QObject):
    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace, self._document = workspace, workspace.document
        self._tools = {kind: kind(workspace) for kind in TOOLS}
        self.tool = self._tools[SelectTool]
        for tool in self._tools.values():
            tool.done.connect(self._put_down)
        self._document.opened.connect(self._start_project)
        self._document.streets_changed.connect(lambda: self.tool.reset())
        self._document.project_changed.connect(self._follow_points)
        self._document.route_changed.connect(self._follow_route)
        self._had_route = False
        self._points = self._document.points

    def take(self, kind: type[Tool]) -> None:
        self.tool.reset()
        self.tool = self._tools[kind]
        self.changed.emit()

    def escape(self) -> None:
        """Back out of one thing: a message, a preview, the tool, the area, or the selection."""
        if self._workspace.messages.current:
            self._workspace.messages.clear()
        elif self._workspace.point_import.choices:
            self._workspace.point_import.cancel()
        elif not isinstance(self.tool, SelectTool):
            self._take_select()
        elif self._document.area is not None:
            self._document.set_area(None)
        else:
            self._take_select()
            self._document.select(())
            self._document.choose_points([])
            self._workspace.playback.reset()

    def _take_select(self) -> None:
        self.take(SelectTool)

    def _put_down(self) -> None:
        """Go back to selecting or, while the window still asks for the depot, to placing that."""
        project = self._document.project
        needs_depot = project and not project.depot and not self._had_route
        self.take(DepotTool if needs_depot else SelectTool)

    def _start_project(self) -> None:
        project = self._document.project
        self._had_route = False
        self.take(SelectTool if project and project.depot else DepotTool)

    def _follow_points(self) -> None:
        """Reset the tool when the points change: an undo may take away the one that it holds."""
        if self._document.points is not self._points:
            self._points = self._document.points
            self.tool.reset()

    def _follow_route(self) -> None:
        """Stop asking for the depot once a first route has come, since that has one."""
        if self._document.planned and not self._had_route:
            self._had_route = True
            if isinstance(self.tool, DepotTool):
                self._take_select()
