"""Takes the town's own rounds from the project, from zones or from GPS traces, and routes them."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from routeapp.gui.files.importing import Importing
from routeapp.gui.route.searches import NamedSearch, RunSearch, SearchCall
from routeapp.gui.state.workspace import Workspace
from routeapp.gui.widgets.ask import Ask, Role
from routeapp.project.project import Project
from routeapp.project.traces import Trace
from routeapp.route.route import Route
from routeapp.runtime.progress import Watcher
from routeapp.words import in_words, listing, tr, tr_plural

if TYPE_CHECKING:
    from routeapp.demand.todays_rounds import RoundZone

MOST_LOCKS_NAMED = 5


class RoundTaker:
    def __init__(
        self, workspace: Workspace, ask: Ask, importing: Importing, on_taken: Callable[[], None]
    ) -> None:
        self._workspace, self._ask, self._importing = workspace, ask, importing
        self._on_taken = on_taken

    def from_project(self) -> None:
        self._route(_named, suits=lambda project: project.names_rounds)

    def from_zones(self) -> None:
        def arrive(zones: "Sequence[RoundZone]", notes: Sequence[str]) -> None:
            self._route(partial(_in_zones, zones))
            if notes:
                self._workspace.messages.tell(" ".join(map(in_words, notes)), lasting=True)

        self._importing.choose_zones(
            title=tr("Take today's rounds from zones"),
            question=tr("Which attribute names the rounds?"),
            read=_read_zones,
            on_done=lambda found: arrive(*found),
        )

    def from_traces(self) -> None:
        self._route(partial(_driven, self._workspace.reviewing.chosen_traces))

    def _route(self, run: RunSearch, suits: Callable[[Project], bool] = lambda _: True) -> None:
        project = self._workspace.document.project
        if project is None or (project.locks and not self._may_drop_locks(project)):
            return
        named_locks = set(project.locks)
        self._workspace.reviewing.show(False)
        self._workspace.planner.search(
            NamedSearch(
                text=tr("Route today's rounds"),
                doing=tr("Routing today's rounds"),
                run=run,
                suits=lambda edited: suits(edited) and named_locks.issuperset(edited.locks),
                # Every later saving is measured against it, and a poor one would flatter them.
                may_be_cut_short=False,
                on_taken=self._on_taken,
            )
        )

    def _may_drop_locks(self, project: Project) -> bool:
        locks, fleet = project.locks, project.settings.fleet
        names = (lock.round_key.name_in(fleet) for lock in locks[:MOST_LOCKS_NAMED])
        answer = self._ask.question(
            tr_plural(
                "Drop the lock on {rounds}?",
                "Drop the locks on {rounds}?",
                count=len(locks),
                rounds=listing(names, len(locks)),
            ),
            tr("Today's rounds take the place of the whole plan. Undo brings it back."),
            {Role.DestructiveRole: tr("Drop and go on"), Role.RejectRole: tr("Cancel")},
        )
        return answer == Role.DestructiveRole


def _named(call: SearchCall) -> Route:
    from routeapp.gui.app import backend

    rounds = backend.named_rounds(call.project)
    return backend.route_today(call.project, rounds, call.on_progress, call.should_stop)


def _read_zones(
    file: Path, attribute: str | None, _project: Project
) -> "tuple[Sequence[RoundZone], Sequence[str]]":
    from routeapp.gui.app import backend

    notes: list[str] = []
    return backend.read_round_zones(file, attribute, notes.append), notes


def _in_zones(zones: "Sequence[RoundZone]", call: SearchCall) -> Route:
    from routeapp.gui.app import backend

    project = backend.with_days_of_zones(call.project, zones)
    rounds = backend.rounds_in_zones(project, zones)
    return backend.route_today(project, rounds, call.on_progress, call.should_stop)


def _driven(traces: Sequence[Trace], call: SearchCall) -> Route:
    from routeapp.gui.app import backend

    def on_stage(stage: str, _fraction: float | None) -> None:
        call.on_progress(backend.PlanProgress(stage, None))

    rounds = backend.rounds_driven(call.project, traces, Watcher(on_stage, call.should_stop))
    return backend.route_today(call.project, rounds, call.on_progress, call.should_stop)
