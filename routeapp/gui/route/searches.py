"""The searches that the planner asks for by name, each of which ends in one step of the history."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from routeapp.project.project import Project
from routeapp.route.route import Route
from routeapp.words import tr

if TYPE_CHECKING:
    from routeapp.planning.planner import PlanProgress


class SearchCall(NamedTuple):
    """What a search gets on its worker, in the order of the arguments of `plan`."""

    project: Project
    on_progress: "Callable[[PlanProgress], None]"
    should_stop: Callable[[], bool]
    previous: Route | None


RunSearch: TypeAlias = Callable[[SearchCall], Route]


class NamedSearch(NamedTuple):
    """The plan that is there stays until this ends. An edit meanwhile starts it again."""

    text: str
    """For the Undo menu. Like `doing`, it is already translated."""
    doing: str
    run: RunSearch
    suits: Callable[[Project], bool] = lambda project: project.settings.fleet.in_use
    """Tells whether it can start again after an edit."""
    may_be_cut_short: bool = True
    """Whether stopping it takes the best plan so far, or none."""
    on_taken: Callable[[], None] = lambda: None


def follow_on(call: SearchCall) -> Route:
    """Plan from the route before, as after any edit."""
    from routeapp.gui.app import backend

    return backend.plan(*call, open_ended=True)


def run_afresh(call: SearchCall) -> Route:
    """Plan from nothing. The rounds before serve only to count the changes."""
    from routeapp.gui.app import backend

    rounds = backend.reference_for(call.project, call.previous).rounds
    return backend.plan(*call._replace(previous=None), reference=backend.ReferencePlan(rounds))


def run_within(share: float, call: SearchCall) -> Route:
    """Improve the rounds before, with at most a share of the work in other rounds of its days."""
    from routeapp.gui.app import backend

    return backend.plan(*call, max_changes=share)


def afresh() -> NamedSearch:
    return NamedSearch(tr("Plan afresh"), tr("Planning afresh"), run_afresh)


def evening_out() -> NamedSearch:
    return NamedSearch(
        text=tr("Even out the rounds"),
        doing=tr("Evening out the rounds"),
        run=lambda call: run_within(0, call),
    )
