"""What is remembered between runs and belongs to no project."""

import logging
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict
from PySide6.QtCore import QObject, Signal

from routeapp.errors import InputError
from routeapp.formats.writing.safe_files import replacing
from routeapp.runtime.folders import state_folder
from routeapp.streets.online.services import Services

MOST_RECENT_FILES = 8

log = logging.getLogger(__name__)


class Choices(BaseModel):
    model_config = ConfigDict(frozen=True)

    theme: Literal["system", "light", "dark"] = "system"
    base_map: bool = True
    legend: bool = True
    offline: bool = False
    addresses: dict[str, str] = {}
    """The addresses that differ from the usual ones, by their field of `Services`."""
    recent: tuple[str, ...] = ()
    last_project: str | None = None
    folder: str = ""
    has_exported: bool = False
    """Someone who has gone the whole way once needs no hint about the last step."""
    csv_semicolons: bool = False
    window: str = ""
    """The window's size and place, as Qt saves them, in hexadecimal."""


class Preferences(QObject):
    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._file = state_folder() / "preferences.json"
        self.damaged = False
        self.choices = self._read()

    @property
    def services(self) -> Services:
        usual = Services.from_environment()
        known = {field.name for field in fields(usual)} - {"offline"}
        changes: dict[str, Any] = {
            name: address for name, address in self.choices.addresses.items() if name in known
        }
        return replace(usual, offline=usual.offline or self.choices.offline, **changes)

    def change(self, **values: object) -> None:
        choices = self.choices.model_copy(update=values)
        if choices != self.choices:
            self.choices = choices
            self._write()
            self.changed.emit()

    def remember(self, path: Path, is_project: bool) -> None:
        """Put a file first among the recent ones. A project is also opened at the next start."""
        others = [name for name in self.choices.recent if name != str(path)]
        self.change(
            recent=(str(path), *others)[:MOST_RECENT_FILES],
            folder=str(path.parent),
            last_project=str(path) if is_project else self.choices.last_project,
        )

    def _read(self) -> Choices:
        try:
            return Choices.model_validate_json(self._file.read_bytes())
        except FileNotFoundError:
            return Choices()
        except (OSError, ValueError) as error:
            log.warning("%s cannot be read: %s", self._file, error)
            self.damaged = True
            return Choices()

    def _write(self) -> None:
        try:
            self._file.parent.mkdir(parents=True, exist_ok=True)
            with replacing(self._file) as draft:
                draft.write_text(self.choices.model_dump_json(indent=2), encoding="utf-8")
        except (OSError, ValueError, InputError) as error:
            # The choice still holds for this run, and no work is at stake.
            log.warning("The preferences cannot be saved: %s", error)
