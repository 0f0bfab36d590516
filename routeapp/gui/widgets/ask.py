"""The questions that must be answered before anything else goes on."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from routeapp.formats.writing.file_names import safe_stem
from routeapp.formats.writing.safe_folders import is_an_export
from routeapp.gui.state.preferences import Preferences

Role = QMessageBox.ButtonRole
WITH_COMMAS = "CSV with commas (*.csv)"
WITH_SEMICOLONS = "CSV with semicolons and decimal commas (*.csv)"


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
        return self._to_write(title, stem, suffix, [f"{suffix[1:].upper()} files (*{suffix})"])[0]

    def csv_to_write(self, title: str, stem: str) -> tuple[Path | None, bool]:
        """And whether it is to have semicolons. That is a type of file, which is remembered."""
        semicolons = self._preferences.choices.csv_semicolons
        kinds = [WITH_SEMICOLONS, WITH_COMMAS] if semicolons else [WITH_COMMAS, WITH_SEMICOLONS]
        path, kind = self._to_write(title, stem, ".csv", kinds)
        if path and kind in kinds:
            semicolons = kind == WITH_SEMICOLONS
            self._preferences.change(csv_semicolons=semicolons)
        return path, semicolons

    def folder_to_write(self, title: str, stem: str) -> Path | None:
        """One of this name in the place that is chosen, unless that is an earlier export itself."""
        place = QFileDialog.getExistingDirectory(self.window, title, self._folder)
        if not place:
            return None
        folder = Path(place) if is_an_export(Path(place)) else Path(place, safe_stem(stem))
        self._noted(str(folder))
        is_free = not folder.is_dir()
        return folder if is_free or self._may_replace(f"the rounds in “{folder.name}”") else None

    def _to_write(
        self, title: str, stem: str, suffix: str, kinds: list[str]
    ) -> tuple[Path | None, str]:
        start = str(Path(self._folder, (safe_stem(stem) or "route") + suffix))
        name, kind = QFileDialog.getSaveFileName(self.window, title, start, ";;".join(kinds))
        if not name:
            return None, kind
        if name.lower().endswith(suffix):
            return self._noted(name), kind
        # The file dialog checked the name as typed, and not this one.
        path = self._noted(name + suffix)
        return path if not path.exists() or self._may_replace(f"“{path.name}”") else None, kind

    def _may_replace(self, what: str) -> bool:
        answers = {"Replace": Role.DestructiveRole, "Cancel": Role.RejectRole}
        return self.choice(f"Replace {what}?", "", answers) == "Replace"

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
