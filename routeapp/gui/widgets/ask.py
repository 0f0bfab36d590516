"""The questions that must be answered before anything else goes on."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from routeapp.formats.writing.file_names import safe_stem
from routeapp.formats.writing.safe_folders import is_an_export
from routeapp.gui.state.preferences import Preferences
from routeapp.words import tr

Role = QMessageBox.ButtonRole


class Ask:
    """Modal questions and file dialogs, which start in the folder that was last used."""

    def __init__(self, window: QWidget, preferences: Preferences) -> None:
        self.window, self._preferences = window, preferences

    def file_to_open(self, title: str, kinds: str) -> Path | None:
        name, _ = QFileDialog.getOpenFileName(self.window, title, self._folder, _or_any(kinds))
        return self._remember_folder_of(name) if name else None

    def files_to_open(self, title: str, kinds: str) -> list[Path]:
        names, _ = QFileDialog.getOpenFileNames(self.window, title, self._folder, _or_any(kinds))
        return [self._remember_folder_of(name) for name in names]

    def file_to_write(self, title: str, stem: str, suffix: str) -> Path | None:
        kind = _filter(tr("{format} files", format=suffix[1:].upper()), f"*{suffix}")
        return self._to_write(title, stem, suffix, [kind])[0]

    def csv_to_write(self, title: str, stem: str) -> tuple[Path | None, bool]:
        """Ask for a CSV file. Return it, and whether it is to have semicolons.

        The user chooses semicolons as a type of file, and that choice is remembered.
        """
        semicolons = self._preferences.choices.csv_semicolons
        kinds = [csv_kind(semicolons), csv_kind(not semicolons)]
        path, kind = self._to_write(title, stem, ".csv", kinds)
        if path and kind == kinds[1]:  # Qt names the chosen type only by its text.
            semicolons = not semicolons
            self._preferences.change(csv_semicolons=semicolons)
        return path, semicolons

    def folder_to_write(self, title: str, stem: str) -> Path | None:
        """Ask for a place, and return the folder called `stem` in it.

        A place that is itself an earlier export is returned as it is, to be replaced.
        """
        place = QFileDialog.getExistingDirectory(self.window, title, self._folder)
        if not place:
            return None
        folder = Path(place) if is_an_export(Path(place)) else Path(place, safe_stem(stem))
        self._remember_folder_of(str(folder))
        question = tr("Replace the rounds in “{name}”?", name=folder.name)
        return folder if not folder.is_dir() or self._may_replace(question) else None

    def question(self, question: str, detail: str, answers: Mapping[Role, str]) -> Role:
        """Show a button for each answer, and return the role of the one that is clicked.

        Closing the box is `Role.RejectRole`. Only `question` may hold the user's own words,
        because Qt reads `detail` as markup.
        """
        box = QMessageBox(self.window)
        box.setWindowTitle("routeapp")
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(question)
        box.setInformativeText(detail)
        for role, text in answers.items():
            button = box.addButton(text, role)
            button.setAutoDefault(False)
            if role == Role.AcceptRole:
                box.setDefaultButton(button)
        box.exec()
        clicked = box.clickedButton()
        chosen = box.buttonRole(clicked) if clicked else Role.RejectRole
        box.deleteLater()
        return chosen

    def _to_write(
        self, title: str, stem: str, suffix: str, kinds: list[str]
    ) -> tuple[Path | None, str]:
        """Ask for a file with this suffix. Return it, and which of the `kinds` was chosen."""
        start = str(Path(self._folder, (safe_stem(stem) or "route") + suffix))
        name, kind = QFileDialog.getSaveFileName(self.window, title, start, ";;".join(kinds))
        if not name:
            return None, kind
        if name.lower().endswith(suffix):
            return self._remember_folder_of(name), kind
        # The file dialog checked the name as typed, and not this one.
        path = self._remember_folder_of(name + suffix)
        question = tr("Replace “{name}”?", name=path.name)
        return path if not path.exists() or self._may_replace(question) else None, kind

    def _may_replace(self, question: str) -> bool:
        answers = {Role.DestructiveRole: tr("Replace"), Role.RejectRole: tr("Cancel")}
        return self.question(question, "", answers) == Role.DestructiveRole

    @property
    def _folder(self) -> str:
        return self._preferences.choices.folder or str(Path.cwd())

    def _remember_folder_of(self, name: str) -> Path:
        """Make the next dialog start in this file's folder, and return the file."""
        self._preferences.change(folder=str(Path(name).parent))
        return Path(name)


def file_kinds(name: str, suffixes: tuple[str, ...]) -> str:
    """Return a file dialog's filter. It has capital suffixes too, which some dialogs tell apart."""
    patterns = (f"*{spelling}" for suffix in suffixes for spelling in (suffix, suffix.upper()))
    return _filter(name, " ".join(patterns))


def csv_kind(semicolons: bool) -> str:
    """Return a file dialog's filter for one of the two kinds of CSV."""
    name = tr("CSV with semicolons and decimal commas") if semicolons else tr("CSV with commas")
    return _filter(name, "*.csv")


def _or_any(kinds: str) -> str:
    return ";;".join([kinds, _filter(tr("All files"), "*")])


def _filter(name: str, patterns: str) -> str:
    """Join a name and its patterns. Qt parses this form, so it is the same in every language."""
    return f"{name} ({patterns})"
