"""How the planner has chosen to look at the project. None of it is saved in the project."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication

from routeapp.gui.look.theme import DARK, LIGHT, Theme
from routeapp.gui.map.mercator import Box
from routeapp.gui.map.scene import Colouring
from routeapp.gui.state.preferences import Preferences


class Display(QObject):
    changed = Signal()
    theme_changed = Signal()
    look_requested = Signal(object)
    """Carries the `Box` that the map is to show."""
    reveal_requested = Signal(object)
    """Carries a `Box` that the map is to move to, if it is out of sight."""

    def __init__(self, preferences: Preferences) -> None:
        super().__init__(preferences)
        self._preferences = preferences
        self.colouring: Colouring = "service"
        self.paper_tour = False
        self.points = True
        self.changes = True
        """What a plan has changed is marked on the map."""
        self.theme = self._chosen_theme()
        preferences.changed.connect(self._follow_theme)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow_theme)

    def colour_by(self, colouring: Colouring) -> None:
        self.colouring = colouring
        self.changed.emit()

    def show_paper_tour(self, shown: bool) -> None:
        self.paper_tour = shown
        self.changed.emit()

    def show_points(self, shown: bool) -> None:
        self.points = shown
        self.changed.emit()

    def show_changes(self, shown: bool) -> None:
        self.changes = shown
        self.changed.emit()

    def look_at(self, box: Box) -> None:
        """Move and zoom the map to show the box."""
        self.look_requested.emit(box)

    def reveal(self, box: Box) -> None:
        """Move the map only if the box is out of sight, and keep the zoom."""
        self.reveal_requested.emit(box)

    def _chosen_theme(self) -> Theme:
        choice = self._preferences.choices.theme
        system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        return DARK if choice == "dark" or (choice == "system" and system_is_dark) else LIGHT

    def _follow_theme(self) -> None:
        if (theme := self._chosen_theme()) is not self.theme:
            self.theme = theme
            self.theme_changed.emit()
            self.changed.emit()
