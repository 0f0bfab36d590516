"""Getting a project into the window: from a file, a sample, or the copy that a crash left."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from routeapp.errors import TooLargeError
from routeapp.formats.suffixes import is_project_file
from routeapp.formats.writing.safe_files import digest_of
from routeapp.gui.files.autosave import RecoveryCopy, abandoned_copy
from routeapp.gui.files.saving import Saving
from routeapp.gui.state.document import OpenedProject
from routeapp.gui.state.messages import describe
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.ask import Ask, Role
from routeapp.project.project import Project
from routeapp.project.settings.general import NEW_SETTINGS
from routeapp.runtime.progress import Watcher
from routeapp.streets.areas import Area
from routeapp.streets.samples import SAMPLES
from routeapp.words import in_words, tr

FIRST_SAMPLE = "helsinki"


class Opening:
    def __init__(self, workspace: Workspace, ask: Ask, saving: Saving) -> None:
        self._workspace, self._document = workspace, workspace.document
        self._ask, self._saving = ask, saving

    def start_with(self, file: Path | None) -> None:
        """Open unsaved work if the planner wants it, else `file`, the last project or a sample."""
        copy = abandoned_copy()
        if copy and self._wants_back(copy):
            self._recover(copy, file)
        else:
            self._start_afresh(file)

    def open_file(self, path: Path) -> None:
        """Open a map or a project in place of the one that is open."""
        load = partial(_read, path, area=self._document.area)
        self.replace(tr("Opening {name}", name=path.name), load, partial(self._show_file, path))

    def open_sample(self, key: str) -> None:
        title = tr("Opening {name}", name=tr(SAMPLES[key].title))
        self.replace(title, partial(_sample, key), self._document.open)

    def replace(
        self,
        title: str,
        load: Callable[[Watcher], OpenedProject],
        show: Callable[[OpenedProject], None],
    ) -> None:
        """Load another project. The open one stays until that has succeeded."""
        if not self._saving.may_discard(partial(self.replace, title, load, show)):
            return
        given_up = self._document.project if self._document.modified else None

        def arrive(opened: OpenedProject) -> None:
            # During a long download the planner may have gone on editing, or a route have come.
            if self._document.project is given_up or self._saving.may_discard(
                partial(arrive, opened)
            ):
                show(opened)

        self._workspace.operation.start(title, load, arrive)

    def _show_file(self, path: Path, opened: OpenedProject, troubles: tuple[str, ...] = ()) -> None:
        path, is_project = path.absolute(), is_project_file(path)
        self._document.open(opened, path if is_project else None)
        self._workspace.preferences.remember(path, is_project)
        self._warn(*troubles, *opened.losses)

    def _start_afresh(self, file: Path | None, troubles: tuple[str, ...] = ()) -> None:
        """Open `file`, the last project or a sample. `troubles` are sentences on what failed."""
        preferences = self._workspace.preferences
        if preferences.damaged:
            troubles += (tr("Your preferences could not be read, so the usual ones are in use."),)
        last = preferences.choices.last_project
        path = file or (Path(last) if last else None)

        def fall_back(error: Exception) -> None:
            if file is None:
                preferences.change(last_project=None)
            self.open_sample(FIRST_SAMPLE)
            self._warn(*troubles, describe(error), tr("The sample is shown instead."))

        if path:
            load, show = partial(_read, path), partial(self._show_file, path, troubles=troubles)
            title = tr("Opening {name}", name=path.name)
            self._workspace.operation.start(title, load, show, fall_back)
        else:
            self.open_sample(FIRST_SAMPLE)
        self._warn(*troubles)

    def _wants_back(self, copy: RecoveryCopy) -> bool:
        """Ask whether to recover a copy, and delete it if the planner discards it."""
        if origin := copy.origin:
            question = tr("Recover your unsaved changes to “{title}”?", title=origin.stem)
        else:
            question = tr("Recover your unsaved work?")
        answer = self._ask.question(
            question,
            tr("routeapp did not close properly last time, but it kept a copy."),
            {
                Role.AcceptRole: tr("Recover"),
                Role.DestructiveRole: tr("Discard"),
                Role.RejectRole: tr("Later"),
            },
        )
        if answer == Role.DestructiveRole:
            copy.delete()
        return answer == Role.AcceptRole

    def _recover(self, copy: RecoveryCopy, otherwise: Path | None) -> None:
        def show(opened: OpenedProject) -> None:
            opened = replace(opened, digest=copy.origin_digest)
            self._document.open(opened, copy.origin, unsaved=True)
            self._workspace.autosave.save(replaces=copy)
            self._warn(*opened.losses)

        def give_up(error: Exception) -> None:
            copy.set_aside()
            self._start_afresh(otherwise, (tr("The copy could not be recovered."), describe(error)))

        load = partial(_read, copy.file)
        self._workspace.operation.start(tr("Recovering your work"), load, show, give_up)

    def _warn(self, *sentences: str) -> None:
        if sentences:
            self._workspace.messages.warn(" ".join(map(in_words, sentences)))


def _read(path: Path, watcher: Watcher, area: Area | None = None) -> OpenedProject:
    """Open a project or a map. Of a map that is too large, open only `area`, if there is one."""
    from routeapp.gui.app import backend

    if is_project_file(path):
        # Hashed first: a change between the two readings then costs a question, and no work.
        digest, losses = digest_of(path), list[str]()
        opened = OpenedProject.of(*backend.open_file(path, watcher, tell=losses.append))
        return replace(opened, digest=digest, losses=tuple(losses))
    try:
        project, _ = backend.open_file(path, watcher)
        return OpenedProject.of(replace(project, settings=NEW_SETTINGS))
    except TooLargeError:
        if area is None:
            raise
    project, _ = backend.open_file(path, watcher, backend.window_around(area))
    return OpenedProject.of(replace(project, settings=NEW_SETTINGS, district=area))


def _sample(key: str, watcher: Watcher) -> OpenedProject:
    from routeapp.gui.app import backend

    return OpenedProject.of(Project(backend.load_sample(key, watcher), settings=NEW_SETTINGS))
