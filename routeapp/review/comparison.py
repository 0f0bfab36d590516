"""Today's round beside ours: the same streets or points, depot, tips and truck, priced alike."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from routeapp.driving.model import model_of
from routeapp.errors import InputError, StoppedError
from routeapp.planning.planner import plan
from routeapp.planning.time_limit import time_limit_s
from routeapp.project.project import Project
from routeapp.project.truck_types import type_limits
from routeapp.review.drive import Drive
from routeapp.review.passes import Passes
from routeapp.review.reviewing import Review, ReviewDay
from routeapp.review.rounds import AT_A_SITE_M, DrivenRounds
from routeapp.review.savings import USUAL_ROUNDS_A_YEAR, RoundTotals, require_rounds_a_year
from routeapp.review.work import Work
from routeapp.route.evaluate import Evaluator
from routeapp.route.route import Route
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.geo import LatLon
from routeapp.streets.positions import Position
from routeapp.words import Message, tr

_SHORTEST_SEARCH_S = 3.0


class ComparedDay(NamedTuple):
    """Two routes for one project, which is what one day's drives served."""

    day: ReviewDay
    driven: Route
    ours: Route


@dataclass(frozen=True, eq=False)
class Comparison:
    """What was driven on each day of a review, beside our plan for the same work."""

    review: Review
    pairs: tuple[ComparedDay, ...]
    rounds_a_year: float = USUAL_ROUNDS_A_YEAR
    """How often all that was driven is driven; or a week of it, if the traces have several."""

    def __post_init__(self) -> None:
        require_rounds_a_year(self.rounds_a_year)

    @property
    def label(self) -> Message:
        """Name what the figures count as one round."""
        days = {pair.day.date or pair.day for pair in self.pairs}
        return Message("compared-round" if len(days) == self.weeks else "compared-week")

    @property
    def weeks(self) -> int:
        """Count the weeks that the traces span, by how often their commonest weekday comes."""
        dates = {pair.day.date for pair in self.pairs}
        return max(Counter(date and date.weekday() for date in dates).values())

    @property
    def cycles(self) -> frozenset[int]:
        """Return after how many weeks each day is driven again, if the traces do not show that."""
        planned = (pair.day.planned for pair in self.pairs)
        is_one_week = self.weeks == 1
        return frozenset(rounds.every_weeks if rounds and is_one_week else 1 for rounds in planned)

    @property
    def driven(self) -> RoundTotals:
        """Return the totals of one round as driven. `ours` and `saving` are for one round too."""
        return RoundTotals.of(pair.driven for pair in self.pairs).times(1 / self.weeks)

    @property
    def ours(self) -> RoundTotals:
        return RoundTotals.of(pair.ours for pair in self.pairs).times(1 / self.weeks)

    @property
    def saving(self) -> RoundTotals:
        return self.driven.less(self.ours)

    @property
    def measured_s(self) -> float | None:
        """Return the time from setting out to the last arrival, or None for untimed traces."""
        timelines = (drive.timeline for pair in self.pairs for drive in pair.day.passes.drives)
        out_s = sum(max(timeline.from_s[-1] - timeline.until_s[0], 0) for timeline in timelines)
        return None if np.isnan(out_s) else float(out_s) / self.weeks

    @property
    def drives_away_from_depot(self) -> int:
        """Count the drives that begin or end away from the depot."""
        return sum(
            not _is_from_the_depot(drive, pair.ours)
            for pair in self.pairs
            for drive in pair.day.passes.drives
        )


def compare(review: Review, watcher: Watcher = UNWATCHED) -> Comparison:
    """Plan what the traces served, and set that beside what was driven.

    Each day is planned anew, so that a street that is served on several counts for each. The days
    share the project's time limit. A search that is stopped raises `StoppedError`.
    """
    days = [day for day in review.days if day.served]
    if not days:
        raise InputError(
            tr("The traces serve nothing that is due, so there is nothing to compare.")
        )
    whole_s = time_limit_s(review.project)
    tasks = [(day.served, day.fraction, tuple(sorted(day.trucks))) for day in days]
    limit_s = max(whole_s / len(set(tasks)), min(whole_s, _SHORTEST_SEARCH_S))
    planned: dict[object, Route] = {}
    pairs: list[ComparedDay] = []
    for day, task in zip(days, tasks, strict=True):
        watcher.report(Message("review-planning-ours"), len(pairs) / len(days))
        project, trucks = _project_of(review, day)
        if task not in planned:
            planned[task] = _the_plan_itself(review, day) or _planned(
                project, limit_s, _warm_start(review), watcher
            )
        ours = planned[task]
        trucks = day.trucks if ours is review.plan else trucks
        pairs.append(ComparedDay(day, _as_driven(day, trucks, ours), ours))
    comparison = Comparison(review, tuple(pairs))
    if len(cycles := comparison.cycles) == 1 and cycles != {1}:
        return replace(comparison, rounds_a_year=USUAL_ROUNDS_A_YEAR / max(cycles))
    return comparison


def _the_plan_itself(review: Review, day: ReviewDay) -> Route | None:
    """Return the review's plan if it does just what the day's drives did."""
    route = review.plan
    if route is None or route.violations or route.project != review.model.project:
        return None
    has_the_depot = route.project.depot or _is_near_the_depot(review.depot, route)
    return route if has_the_depot and Work.done_by(route) == day.served else None


def _warm_start(review: Review) -> Route | None:
    """Return the plan if it is one truck's, since that is a good start for any part of its work."""
    return None if review.project.settings.fleet.in_use else review.plan


def _project_of(review: Review, day: ReviewDay) -> tuple[Project, tuple[int, ...]]:
    """Return the project for what a day served, and each drive's truck number in that project.

    It has the pinned stops that were made and the types that went out. At least as many trucks may
    go out as did.
    """
    network, project = review.project.network, review.project_for(day.served, [day])
    pins = tuple(network.locate(stop.position) for stop in day.route.stops if stop.pinned)
    fleet = project.settings.fleet
    of_drives = list(map(fleet.type_index, day.trucks))
    used = sorted(set(of_drives))
    types = [fleet.types[index] for index in used] if fleet.types else []
    fleet = replace(
        fleet,
        trucks=fleet.trucks and max(fleet.trucks, len(of_drives)),
        types=tuple(
            replace(truck_type, count=max(truck_type.count, of_drives.count(index)))
            for truck_type, index in zip(types, used, strict=False)
        ),
    )
    trucks = tuple(type_limits(fleet)[used.index(index)].first_truck for index in of_drives)
    settings = replace(project.settings, fleet=fleet)
    return replace(project, pinned_stops=pins, settings=settings), trucks


def _planned(project: Project, limit_s: float, previous: Route | None, watcher: Watcher) -> Route:
    settings = replace(project.settings, time_limit_s=limit_s, time_limit_grows=False)
    route = plan(replace(project, settings=settings), None, watcher.should_stop, previous)
    if route.stopped:
        raise StoppedError(tr("Stopped. A search that was cut short gives no fair comparison."))
    return route


def _as_driven(day: ReviewDay, trucks: tuple[int, ...], ours: Route) -> Route:
    """Price a day's drives in the project of our route, so that the two can be compared."""
    model = model_of(ours.project, usual_depot=ours.depot)
    passes = Passes.of(model.roads, day.passes.drives)
    of_trace = dict(zip((drive.trace for drive in day.passes.drives), trucks, strict=True))
    rounds = DrivenRounds(model, passes, [of_trace[drive.trace] for drive in passes.drives])
    return Evaluator(model).evaluate(rounds.itinerary).route


def _is_from_the_depot(drive: Drive, route: Route) -> bool:
    moves = drive.moves
    ends = (
        Position(int(moves.street[0]), float(moves.from_m[0])),
        Position(int(moves.street[-1]), float(moves.to_m[-1])),
    )
    return all(_is_near_the_depot(route.project.network.locate(end), route) for end in ends)


def _is_near_the_depot(location: LatLon, route: Route) -> bool:
    return location.distance_m(route.project.network.locate(route.depot)) <= AT_A_SITE_M
