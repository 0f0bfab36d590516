"""What every map tool is. The canvas pans with any drag that the tool does not take."""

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
        """The pointer moves with no button down."""

    def leave(self) -> None:
        """What was under the pointer is no longer."""

    def click(self, pointer: Pointer) -> None:
        """The left button went down and up in one place."""

    def press(self, pointer: Pointer) -> bool:
        """Whether a drag from here goes to `drag` and `drop`."""
        return False

    def drag(self, pointer: Pointer) -> None:
        """The pointer moves in a drag that `press` took."""

    def drop(self, pointer: Pointer) -> None:
        """That drag ends."""

    def finish(self) -> bool:
        """A double click or Enter. Says whether it meant something."""
        return False

    def reset(self) -> None:
        """Forget what is half done."""
        self.leave()

    def paint(self, painter: QPainter, scene: Scene, view: Viewport) -> None:
        """Show what is half done."""
