"""The base of every map tool. The canvas pans with any drag that the tool does not take."""

from dataclasses import dataclass
from typing import ClassVar

from PySide6.QtCore import QObject, QPointF, Qt, Signal
from PySide6.QtGui import QPainter

from routeapp.arrays import Floats
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.viewport import Viewport
from routeapp.gui.state.workspace import Workspace


@dataclass(frozen=True)
class Pointer:
    scene: Scene
    view: Viewport
    pixel: QPointF
    adding: bool
    """Shift or Ctrl is held."""

    @property
    def point(self) -> Floats:
        return self.view.to_world(self.pixel)


class Tool(QObject):
    label: ClassVar[str]
    """A template, like `hint`: pass it to `tr` to show it."""
    icon: ClassVar[str]
    key: ClassVar[str]
    hint: ClassVar[str]

    done = Signal()
    """The tool has done its one task, and selecting can go on."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.workspace = workspace
        self.document = workspace.document

    @property
    def cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.CrossCursor

    def hover(self, pointer: Pointer) -> None:
        """Follow the pointer as it moves with no button down."""

    def leave(self) -> None:
        """Forget what was under the pointer."""

    def click(self, pointer: Pointer) -> None:
        """Act on the left button going down and up in one place."""

    def press(self, pointer: Pointer) -> bool:
        """Tell whether the tool takes a drag from here, which then goes to `drag` and `drop`."""
        return False

    def drag(self, pointer: Pointer) -> None:
        """Follow the pointer in a drag that `press` took."""

    def drop(self, pointer: Pointer) -> None:
        """End a drag that `press` took."""

    def finish(self) -> bool:
        """Act on a double click or Enter, and tell whether it meant something to the tool."""
        return False

    def reset(self) -> None:
        """Forget what is half done."""
        self.leave()

    def paint(self, painter: QPainter, scene: Scene, view: Viewport) -> None:
        """Show what is half done."""
