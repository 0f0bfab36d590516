"""Whether the rounds of an earlier route are to be kept."""

from dataclasses import replace

from routeapp.demand.assignments import has_given_trucks
from routeapp.demand.fractions import fractions_of
from routeapp.planning.previous_route import same_question
from routeapp.project.project import Project
from routeapp.route.route import Route

_LEAST_KNOWN = 0.5
"""With a smaller share of its points in the earlier route, a project is another town."""


def is_comparable(previous: Route, project: Project) -> bool:
    """Tell whether a route is a plan of the same week, so that changes can be counted."""
    fleet = project.settings.fleet
    has_a_choice = len(previous.shifts) > 1 or fleet.days > 1 or len(fleet.types) > 1
    if not (
        previous.shifts and previous.is_settled and (has_a_choice or has_given_trucks(project))
    ):
        return False
    known = set(previous.project.points.id).intersection(project.points.id)
    is_one_town = len(known) >= _LEAST_KNOWN * len(project.points)
    return is_one_town and _frame(previous.project) == _frame(project)


def is_to_be_kept(previous: Route, project: Project) -> bool:
    """Tell whether the search pays for changing the earlier rounds.

    Asked the same question again, it goes on freely if it was stopped, or if the rounds are of one
    day and have no territories.
    """
    fleet = project.settings.fleet
    is_open = previous.stopped and not previous.changed
    is_shapeless = fleet.days == 1 and not fleet.compactness and not previous.violations
    goes_on = (is_open or is_shapeless) and same_question(previous.project, project)
    return fleet.keep_rounds and is_comparable(previous, project) and not goes_on


def _frame(project: Project) -> tuple[object, ...]:
    """Return the settings that shape every round. If any changes, a week is planned afresh."""
    settings = project.settings
    return (
        replace(settings.fleet, keep_rounds=True, plan_the_rest=False),
        frozenset(fractions_of(project)),
        settings.collect,
        settings.max_walk_m,
        project.depot,
        project.district,
        project.day_zones,
        bool(len(project.points)),
    )
