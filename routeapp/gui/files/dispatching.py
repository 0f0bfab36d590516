"""Hands a file that is dropped or opened to the part of the window that takes its kind."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from routeapp.formats.reading.file_kinds import FileKind, kind_by_name
from routeapp.formats.suffixes import PROJECT_SUFFIX
from routeapp.gui.files.importing import Importing
from routeapp.gui.files.opening import Opening
from routeapp.gui.points.importing import PointImporter
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.ask import Ask, file_kinds
from routeapp.runtime.progress import Watcher
from routeapp.streets.reading.unpacking import MAP_SUFFIXES, PACKED_SUFFIXES
from routeapp.words import tr


class FileDispatcher:
    def __init__(
        self,
        workspace: Workspace,
        ask: Ask,
        opening: Opening,
        importing: Importing,
        points: PointImporter,
        read_traces: Callable[[list[Path], Sequence[Path]], None],
    ) -> None:
        """Keep the takers. `read_traces` gets the traces, and the lists that came with them."""
        self._workspace, self._ask = workspace, ask
        self._opening, self._importing = opening, importing
        self._points, self._read_traces = points, read_traces

    def choose_file(self) -> None:
        suffixes = (PROJECT_SUFFIX, *MAP_SUFFIXES, *PACKED_SUFFIXES)
        kinds = file_kinds(tr("Maps and projects"), suffixes)
        if path := self._ask.file_to_open(tr("Open a map or a project"), kinds):
            self.take([path])

    def take(self, files: Sequence[Path]) -> None:
        """Open these files or add them to the project. Only a worker looks inside them."""
        by_name = {file: kind for file in files if (kind := kind_by_name(file))}
        lists = [file for file in files if file not in by_name]
        if lists:
            title = tr("Reading {name}", name=lists[0].name)
            dispatch = partial(self._dispatch, lists)
            self._workspace.operation.start(title, partial(_identify, files), dispatch)
        else:
            self._dispatch(lists, by_name)

    def _dispatch(self, lists: Sequence[Path], kinds: Mapping[Path, FileKind]) -> None:
        """Take the traces, else the first of the `lists` if it has points, else the first file.

        The `lists` are the files whose content had to tell their kind.
        """
        has_project = self._workspace.document.project is not None
        if traces := [file for file in lists if kinds[file] is FileKind.TRACES]:
            if has_project:
                self._read_traces(traces, [file for file in lists if file not in traces])
            else:
                self._warn(tr("Open a map first; traces are held against one."))
        elif has_project and lists and kinds[lists[0]] is FileKind.POINTS:
            self._points.read_file(lists[0], came_with_others=len(lists) > 1)
        else:
            files = [file for file, kind in kinds.items() if kind is not FileKind.SIDECAR]
            files = files or list(kinds)
            self._take_first(files, kinds[files[0]])

    def _take_first(self, files: Sequence[Path], kind: FileKind) -> None:
        """Take the first file, which is of this kind. Only heights come in several files."""
        match kind:
            case FileKind.HEIGHTS:
                self._importing.add_heights(files)
            case FileKind.ZONES:
                self._importing.read_district(files[0])
            case FileKind.STREET_TABLE:
                self._importing.read_edits(files[0])
            case FileKind.POINTS:
                self._points.read_file(files[0])
            case FileKind.TRUCK_TABLE:
                self._warn(
                    tr(
                        "{name} is a table of truck types. Load it under Truck types, on the "
                        "Trucks tab.",
                        name=files[0].name,
                    )
                )
            case _:
                self._opening.open_file(files[0])

    def _warn(self, text: str) -> None:
        self._workspace.messages.warn(text)


def _identify(files: Sequence[Path], _watcher: Watcher) -> dict[Path, FileKind]:
    from routeapp.gui.app import backend

    return {file: backend.identify(file) for file in files}
