"""The questions that must be answered before anything else goes on."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from routeapp.gui.state.preferences import Preferences

Role = QMessageBox.ButtonRole


class Ask:
    def __init__(self, window: QWidget, preferences: Preferences) -> None:
        self.window, self._preferences = window, preferences

    def file_to_open(self, title: str, kinds: str) -> Path | None:
        name, _ = QFileDialog.getOpenFileName(self.window, title, self._folder, _or_any(kinds))
        return self._noted(name) if name else None

    def files_to_open(self, title: str, kinds: str) -> list[Path]:
        names, _ = QFileDialog.getOpenFileNames(self.window, title, self._folder, _or_any(kinds))
        return [self._noted(name) for name in names]

    def file_to_write(self, title: str, stem: str, suffix: str) -> Path | None:
        safe_stem = "".join(" " if letter in '\\/:*?"<>|' else letter for letter in stem).strip()
        start = str(Path(self._folder, (safe_stem or "route") + suffix))
        kind = f"{suffix[1:].upper()} files (*{suffix})"
        name, _ = QFileDialog.getSaveFileName(self.window, title, start, kind)
        if not name:
            return None
        if name.lower().endswith(suffix):
            return self._noted(name)
        # The file dialog checked the name as typed, and not this one.
        path = self._noted(name + suffix)
        answers = {"Replace": Role.DestructiveRole, "Cancel": Role.RejectRole}
        if path.exists() and self.choice(f"Replace “{path.name}”?", "", answers) != "Replace":
            return None
        return path

    def choice(self, question: str, detail: str, answers: dict[str, Role]) -> str:
        """The text of the answer chosen. Only `question` may hold the user's own words."""
        box = QMessageBox(self.window)
        box.setWindowTitle("routeapp")
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(question)
        box.setInformativeText(detail)
        buttons = {text: box.addButton(text, role) for text, role in answers.items()}
        for text, role in answers.items():
            buttons[text].setAutoDefault(False)
            if role == Role.AcceptRole:
                box.setDefaultButton(buttons[text])
        box.exec()
        chosen = [text for text, button in buttons.items() if button is box.clickedButton()]
        box.deleteLater()
        return chosen[0] if chosen else ""

    @property
    def _folder(self) -> str:
        return self._preferences.choices.folder or str(Path.cwd())

    def _noted(self, name: str) -> Path:
        self._preferences.change(folder=str(Path(name).parent))
        return Path(name)


def file_kinds(name: str, suffixes: tuple[str, ...]) -> str:
    """A file dialog's filter. Some dialogs tell capitals apart."""
    patterns = (f"*{spelling}" for suffix in suffixes for spelling in (suffix, suffix.upper()))
    return f"{name} ({' '.join(patterns)})"


def _or_any(kinds: str) -> str:
    return f"{kinds};;All files (*)"
