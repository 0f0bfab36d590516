"""The table of truck types: a column for each, and a row for each figure."""

from collections.abc import Iterable
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from routeapp.errors import InputError
from routeapp.formats.suffixes import TABLE_SUFFIXES
from routeapp.gui.app.workers import Task
from routeapp.gui.settings.commands import change_settings
from routeapp.gui.settings.number_entry import NumberEntry
from routeapp.gui.state.command import Command
from routeapp.gui.state.messages import describe
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.ask import Ask, file_kinds
from routeapp.gui.widgets.basic import button, label, show_text, tooltip
from routeapp.gui.widgets.editors import Switch
from routeapp.gui.widgets.list_dialog import ListDialog, field, names_in
from routeapp.project.settings.description import numbers_of, settings_of
from routeapp.project.settings.general import Settings
from routeapp.project.settings.truck_type import TruckType
from routeapp.words import Listing, tr, translatable

ABOUT = translatable(
    "Trucks are numbered from 1, type after type. A blank figure is the project's own, in grey."
)
COLUMN_PX = 150


class _Loaded(NamedTuple):
    types: tuple[TruckType, ...]
    notes: list[str]
    """What was skipped or converted."""


class TypeColumn:
    """The inputs for one type."""

    def __init__(self, truck_type: TruckType, settings: Settings) -> None:
        self.name = field(_caption("name"), truck_type.name)
        self.figures = {
            name: NumberEntry(setting, getattr(truck_type, name), _inherited(settings, name))
            for name, setting in numbers_of(TruckType).items()
        }
        self.fractions = field(_caption("fractions"), ", ".join(truck_type.fractions), tr("All"))
        self.fractions.setToolTip(tooltip(tr(settings_of(TruckType)["fractions"].help)))
        self.one_side = Switch(_caption("one_side"))
        self.one_side.show_value(truck_type.one_side)
        self.remove = button(tr("Remove"))

    @property
    def inputs(self) -> list[QWidget]:
        return [self.name, *self.figures.values(), self.fractions, self.one_side, self.remove]

    def truck_type(self) -> TruckType:
        """Return the type as it is entered, or raise `InputError`."""
        name = self.name.text().strip()
        figures: dict[str, Any] = {key: entry.number(name) for key, entry in self.figures.items()}
        if not isinstance(figures["count"], int):
            raise InputError(tr("Give the number of '{name}' trucks as a whole number.", name=name))
        return TruckType(
            name=name,
            fractions=names_in(self.fractions),
            one_side=self.one_side.isChecked(),
            **figures,
        )


def _caption(name: str) -> str:
    return tr(settings_of(TruckType)[name].caption)


def _titles() -> list[str]:
    """Return the title of each row, in the order of `TypeColumn.inputs`."""
    figures = [setting.caption_with_unit() for setting in numbers_of(TruckType).values()]
    return [_caption("name"), *figures, _caption("fractions"), tr("Lifts")]


def _inherited(settings: Settings, name: str) -> float | None:
    """Return what a blank figure stands for: that of the project's truck or fleet, if any."""
    return getattr(settings.truck, name, getattr(settings.fleet, name, None))


class TruckTypesDialog(ListDialog):
    def __init__(self, window: QWidget, workspace: Workspace, ask: Ask) -> None:
        super().__init__(window, tr("Truck types"), workspace.document)
        assert self.document.project
        self._settings, self._ask = self.document.project.settings, ask
        self._runner = self.runner(workspace.workers, "truck types")
        self.columns: list[TypeColumn] = []
        self.add = button(tr("Add a type"), self._add)
        self.load = button(tr("Load a file…"), self._load)
        self.area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.lay_out(tr(ABOUT), self.add, self.load, width=720)
        self._take(self._settings.fleet.types)

    def command(self) -> Command:
        types = tuple(column.truck_type() for column in self.columns)
        return change_settings({"fleet.types": types})

    def _take(self, types: Iterable[TruckType]) -> None:
        self.columns = [self._column(truck_type) for truck_type in types]
        self.problem.hide()
        self._arrange()

    def _column(self, truck_type: TruckType) -> TypeColumn:
        column = TypeColumn(truck_type, self._settings)
        column.remove.clicked.connect(lambda: self._remove(column))
        return column

    def _add(self) -> None:
        taken = {column.name.text() for column in self.columns}
        names = (tr("Type {number}", number=number) for number in count(1))
        name = next(name for name in names if name not in taken)
        self.columns.append(self._column(TruckType(name)))
        self._arrange()
        self.columns[-1].name.setFocus()
        self.columns[-1].name.selectAll()
        self.area.ensureWidgetVisible(self.columns[-1].name)

    def _remove(self, column: TypeColumn) -> None:
        self.columns.remove(column)
        self._arrange()

    def _arrange(self) -> None:
        grid = QGridLayout()
        titles = _titles() if self.columns else [tr("None: all trucks are alike.")]
        for line, title in enumerate(titles):
            grid.addWidget(label(title, "muted"), line, 0)
        for place, column in enumerate(self.columns, 1):
            for line, entry in enumerate(column.inputs):
                entry.setFixedWidth(COLUMN_PX)
                grid.addWidget(entry, line, place)
        grid.setColumnStretch(len(self.columns) + 1, 1)
        self.show_grid(grid)

    def _load(self) -> None:
        kinds = file_kinds(tr("Tables"), TABLE_SUFFIXES)
        if path := self._ask.file_to_open(tr("Load truck types"), kinds):
            self._runner.start(partial(_read, path), self._take_loaded, self._fail)

    def _take_loaded(self, loaded: _Loaded) -> None:
        self._take(loaded.types)
        show_text(self.notes, str(Listing(tuple(loaded.notes), "sentences")))

    def _fail(self, error: Exception) -> None:
        show_text(self.problem, describe(error))


def _read(path: Path, _task: Task) -> _Loaded:
    from routeapp.gui.app import backend

    notes: list[str] = []
    return _Loaded(backend.read_truck_types(path, notes.append), notes)
