"""The reference plan: the day and the round that each street and point has so far.

It comes from the last plan, or from the town's own rounds. A new plan is counted against it, and
as a rule departs from it only where it must.
"""

from collections import Counter
from dataclasses import dataclass, replace

from routeapp.demand.assignments import has_given_trucks
from routeapp.demand.fractions import fraction_of_each_point, fractions_of, unnamed_fraction
from routeapp.planning.previous_route import same_question
from routeapp.project.map_edits.moved_locks import rounds_on
from routeapp.project.project import Project
from routeapp.project.same_points import with_new_ids
from routeapp.project.settings.fraction import fraction_key
from routeapp.project.week import KeptRound
from routeapp.route.kept_rounds import kept_rounds
from routeapp.route.route import Route

_LEAST_KNOWN = 0.25
"""With a smaller share of its points in the earlier route, a project is another town."""


@dataclass(frozen=True)
class ReferencePlan:
    rounds: tuple[KeptRound, ...] = ()
    """They know streets, points and fractions as the project that is being planned does."""
    is_kept: bool = False
    """If not, the plan is made afresh, and only counted against these rounds."""
    max_changes: float | None = None
    """The share of the work that may go to other rounds of its days, merely to save something."""
    is_fixed: bool = False
    """Nothing leaves its round, even if that is then over its shift."""
    is_routed: bool = True
    """If not, the rounds say what they collect, but not in which order or where they stop."""
    breaks_limits: bool = False
    """It was accepted with limits broken, so the next plan may break them too."""
    has_old_settings: bool = False
    """It was made under other settings, of which kept rounds make no use."""


NO_REFERENCE = ReferencePlan()


def reference_for(
    project: Project, previous: Route | None, max_changes: float | None = None
) -> ReferencePlan:
    """Make the reference plan from the last finished rounds; failing those, from the baseline."""
    if not (previous and previous.shifts and previous.is_settled):
        if project.today is None:
            return NO_REFERENCE
        rounds = carried_over(project.today.rounds, project, project)
        is_kept = project.settings.fleet.keep_rounds and _is_one_town(rounds, project)
        overruns = is_kept and bool(project.today.overruns)
        return ReferencePlan(rounds, is_kept, is_fixed=overruns, breaks_limits=overruns)
    rounds = carried_over(kept_rounds(previous), previous.project, project)
    is_kept = _is_one_town(rounds, project) and (
        max_changes is not None or _is_settled(previous, project)
    )
    # The town's own rounds may overrun. They are evened out only when the planner asks for that.
    breaks_limits = is_kept and bool(previous.violations) and max_changes is None
    return ReferencePlan(
        rounds=rounds,
        is_kept=is_kept,
        max_changes=max_changes,
        is_fixed=breaks_limits and any(kept.round_key.name for kept in rounds),
        breaks_limits=breaks_limits,
        has_old_settings=is_kept and _shape(previous.project) != _shape(project),
    )


def carried_over(
    rounds: tuple[KeptRound, ...], older: Project, newer: Project
) -> tuple[KeptRound, ...]:
    """Give one project's rounds the ids of streets and points, and the fractions, of another."""
    rounds = with_new_ids(rounds, older.points, newer.points)
    rounds = rounds_on(newer.network, rounds, older.network)
    names = [fraction.name for fraction in fractions_of(newer)]
    by_key = {fraction_key(name): name for name in names}
    if all(kept.round_key.fraction in names for kept in rounds):
        return rounds
    of_point: dict[str, int] = dict(
        zip(newer.points.id, fraction_of_each_point(newer).tolist(), strict=True)
    )

    def fraction_of(kept: KeptRound) -> str:
        if (same := by_key.get(fraction_key(kept.round_key.fraction))) is not None:
            return same
        counts = Counter(
            of_point[point] for activity in kept.activities for point in activity.points
        )
        if counts:
            return names[counts.most_common(1)[0][0]]
        return kept.round_key.fraction or unnamed_fraction(newer)

    return tuple(
        KeptRound(kept.round_key._replace(fraction=fraction_of(kept)), kept.activities)
        for kept in rounds
    )


def _is_one_town(rounds: tuple[KeptRound, ...], project: Project) -> bool:
    known = {point for kept in rounds for activity in kept.activities for point in activity.points}
    return len(known) >= _LEAST_KNOWN * len(project.points)


def _is_settled(previous: Route, project: Project) -> bool:
    """Tell whether the rounds of a route are to be kept, although nobody has said so.

    A week's are, as long as it has as many days. So are the town's own. The rounds of a single day
    are nothing that residents know, so other settings give other ones. Asked the same question
    again, the search goes on freely if it was stopped, or if one day's rounds have no territories.
    """
    fleet, earlier = project.settings.fleet, previous.project
    if not fleet.keep_rounds or bool(len(project.points)) != bool(len(earlier.points)):
        return False
    if any(shift.round_key.name for shift in previous.shifts):
        return True
    if same_question(earlier, project):
        is_open = previous.stopped and not previous.changed
        is_shapeless = not (fleet.has_days or fleet.compactness or previous.violations)
        if is_open or is_shapeless:
            return False
    if fleet.days != earlier.settings.fleet.days:
        return False
    has_a_choice = len(previous.shifts) > 1 or len(fleet.types) > 1 or has_given_trucks(project)
    return fleet.has_days or (has_a_choice and _shape(earlier) == _shape(project))


def _shape(project: Project) -> tuple[object, ...]:
    """Return the settings that shape every round of a plan that is made afresh."""
    settings = project.settings
    return (
        replace(settings.fleet, keep_rounds=True, plan_the_rest=False),
        settings.collect,
        settings.max_walk_m,
        project.depot,
        project.district,
    )
