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
from routeapp.gui.settings.commands import change_setting
from routeapp.gui.state.command import Command
from routeapp.gui.state.messages import describe
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.ask import Ask, file_kinds
from routeapp.gui.widgets.basic import button, label, say, tip
from routeapp.gui.widgets.editors import Switch
from routeapp.gui.widgets.list_dialog import ListingDialog, field, names_in, number_in, number_text
from routeapp.project.settings.fleet import SIZES, TYPE_RANGES, TruckType
from routeapp.project.settings.general import Settings
from routeapp.words.quantities import sentence

ABOUT = "Trucks are numbered from 1, type after type. A blank figure is the project's own, in grey."
TITLES = ("Name", *(sentence(words) for words, _, _ in TYPE_RANGES.values()), "Fractions", "Lifts")
COLUMN_PX = 150


class _Loaded(NamedTuple):
    types: tuple[TruckType, ...]
    notes: list[str]
    """What was skipped or converted."""


class TypeColumn:
    """The inputs for one type."""

    def __init__(self, kind: TruckType, settings: Settings) -> None:
        own = {name: getattr(settings.truck, name) for name in SIZES}
        own |= {"capacity_kg": settings.fleet.capacity_kg, "shift_h": settings.fleet.shift_h}
        self.name = field("Name", kind.name)
        self.figures = {
            name: field(words, number_text(getattr(kind, name)), number_text(own.get(name)))
            for name, (words, _, _) in TYPE_RANGES.items()
        }
        self.figures["capacity_m3"].setToolTip(tip("The body's volume times its compaction."))
        self.fractions = field("Fractions", ", ".join(kind.fractions), "All")
        self.fractions.setToolTip(tip("Those that it may collect, parted by commas."))
        self.one_side, self.remove = Switch("On one side only"), button("Remove")
        self.one_side.show_value(kind.one_side)

    @property
    def inputs(self) -> list[QWidget]:
        return [self.name, *self.figures.values(), self.fractions, self.one_side, self.remove]

    def truck_type(self) -> TruckType:
        name = self.name.text().strip()
        figures: dict[str, Any] = {key: number_in(each, name) for key, each in self.figures.items()}
        trucks = figures.pop("count")
        if trucks is None or not trucks.is_integer():
            raise InputError(f"Give the number of '{name}' trucks as a whole number.")
        return TruckType(
            name=name,
            count=int(trucks),
            fractions=names_in(self.fractions),
            one_side=self.one_side.isChecked(),
            **figures,
        )


class TruckTypesDialog(ListingDialog):
    def __init__(self, window: QWidget, workspace: Workspace, ask: Ask) -> None:
        super().__init__(window, "Truck types", workspace.document)
        assert self.document.project
        self._settings, self._ask = self.document.project.settings, ask
        self._lane = self.lane(workspace.workers, "truck types")
        self.columns: list[TypeColumn] = []
        self.add, self.load = button("Add a type", self._add), button("Load a file…", self._load)
        self.area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.lay_out(ABOUT, self.add, self.load, width=720)
        self._take(self._settings.fleet.types)

    def command(self) -> Command:
        types = tuple(each.truck_type() for each in self.columns)
        return change_setting("fleet.types", types, "Truck types")._replace(subject=None)

    def _take(self, types: Iterable[TruckType]) -> None:
        self.columns = [self._column(kind) for kind in types]
        self.problem.hide()
        self._arrange()

    def _column(self, kind: TruckType) -> TypeColumn:
        result = TypeColumn(kind, self._settings)
        result.remove.clicked.connect(lambda: self._remove(result))
        return result

    def _add(self) -> None:
        taken = {each.name.text() for each in self.columns}
        name = next(name for number in count(1) if (name := f"Type {number}") not in taken)
        self.columns.append(self._column(TruckType(name)))
        self._arrange()
        self.columns[-1].name.setFocus()
        self.columns[-1].name.selectAll()
        self.area.ensureWidgetVisible(self.columns[-1].name)

    def _remove(self, which: TypeColumn) -> None:
        self.columns.remove(which)
        self._arrange()

    def _arrange(self) -> None:
        grid = QGridLayout()
        for line, title in enumerate(TITLES if self.columns else ("None: all trucks are alike.",)):
            grid.addWidget(label(title, "muted"), line, 0)
        for place, each in enumerate(self.columns, 1):
            for line, entry in enumerate(each.inputs):
                entry.setFixedWidth(COLUMN_PX)
                grid.addWidget(entry, line, place)
        grid.setColumnStretch(len(self.columns) + 1, 1)
        self.show_grid(grid)

    def _load(self) -> None:
        if path := self._ask.file_to_open("Load truck types", file_kinds("Tables", TABLE_SUFFIXES)):
            self._lane.start(partial(_read, path), self._take_loaded, self._fail)

    def _take_loaded(self, loaded: _Loaded) -> None:
        self._take(loaded.types)
        say(self.notes, " ".join(loaded.notes))

    def _fail(self, error: Exception) -> None:
        say(self.problem, describe(error))


def _read(path: Path, _task: Task) -> _Loaded:
    from routeapp.gui.app import backend

    notes: list[str] = []
    return _Loaded(backend.read_truck_types(path, notes.append), notes)
