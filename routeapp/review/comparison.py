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

_SHORTEST_SEARCH_S = 3.0


class ComparedDay(NamedTuple):
    """Two routes for one project, which is what one day's drives served."""

    day: ReviewDay
    driven: Route
    ours: Route


@dataclass(frozen=True, eq=False)
class Comparison:
    review: Review
    pairs: tuple[ComparedDay, ...]
    rounds_a_year: float = USUAL_ROUNDS_A_YEAR
    """How often all that was driven is driven; or a week of it, if the traces have several."""

    def __post_init__(self) -> None:
        require_rounds_a_year(self.rounds_a_year)

    @property
    def label(self) -> str:
        """For what the figures count as one round."""
        days = {pair.day.date or pair.day for pair in self.pairs}
        return "A round" if len(days) == self.weeks else "A week's rounds"

    @property
    def weeks(self) -> int:
        """How many times the commonest weekday comes."""
        dates = {pair.day.date for pair in self.pairs}
        return max(Counter(date and date.weekday() for date in dates).values())

    @property
    def cycles(self) -> frozenset[int]:
        """After how many weeks the pairs are driven again, where the traces do not show that."""
        dues = (pair.day.planned for pair in self.pairs)
        return frozenset(due.every_weeks if due and self.weeks == 1 else 1 for due in dues)

    @property
    def driven(self) -> RoundTotals:
        """For a round, like the next two."""
        return RoundTotals.of(pair.driven for pair in self.pairs).times(1 / self.weeks)

    @property
    def ours(self) -> RoundTotals:
        return RoundTotals.of(pair.ours for pair in self.pairs).times(1 / self.weeks)

    @property
    def saving(self) -> RoundTotals:
        return self.driven.less(self.ours)

    @property
    def measured_s(self) -> float | None:
        """By the recorders' clocks, from setting out to the last arrival. None without times."""
        drives = [drive for pair in self.pairs for drive in pair.day.passes.drives]
        out_s = sum(max(d.timeline.from_s[-1] - d.timeline.until_s[0], 0) for d in drives)
        return None if np.isnan(out_s) else float(out_s) / self.weeks

    @property
    def drives_away_from_depot(self) -> int:
        """How many drives begin or end away from the depot."""
        return sum(
            not _is_from_the_depot(drive, pair.ours)
            for pair in self.pairs
            for drive in pair.day.passes.drives
        )


def compare(review: Review, watcher: Watcher = UNWATCHED) -> Comparison:
    """Each day is planned anew, so that a street that is served on several counts for each.

    The days share the project's time limit. A search that is stopped gives nothing.
    """
    days = [day for day in review.days if day.served]
    if not days:
        raise InputError("The traces serve nothing that is due, so there is nothing to compare.")
    whole_s = time_limit_s(review.project)
    tasks = [(day.served, day.fraction, tuple(sorted(day.trucks))) for day in days]
    limit_s = max(whole_s / len(set(tasks)), min(whole_s, _SHORTEST_SEARCH_S))
    planned: dict[object, Route] = {}
    pairs: list[ComparedDay] = []
    for day, task in zip(days, tasks, strict=True):
        watcher.report("Planning what the traces served", len(pairs) / len(days))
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
    """If it does just what the day's drives did."""
    route = review.plan
    if route is None or route.violations or route.project != review.model.project:
        return None
    has_the_depot = route.project.depot or _is_near_the_depot(review.depot, route)
    return route if has_the_depot and Work.done_by(route) == day.served else None


def _warm_start(review: Review) -> Route | None:
    """The plan of one truck shows a good way through any part of its work."""
    return None if review.project.settings.fleet.in_use else review.plan


def _project_of(review: Review, day: ReviewDay) -> tuple[Project, tuple[int, ...]]:
    """With the pinned stops that were made and the types that went out; and the drives' numbers.

    At least as many trucks may go out as did.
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
            replace(each, count=max(each.count, of_drives.count(index)))
            for each, index in zip(types, used, strict=False)
        ),
    )
    trucks = tuple(type_limits(fleet)[used.index(index)].first_truck for index in of_drives)
    settings = replace(project.settings, fleet=fleet)
    return replace(project, pinned_stops=pins, settings=settings), trucks


def _planned(project: Project, limit_s: float, previous: Route | None, watcher: Watcher) -> Route:
    settings = replace(project.settings, time_limit_s=limit_s, time_limit_grows=False)
    route = plan(replace(project, settings=settings), None, watcher.should_stop, previous)
    if route.stopped:
        raise StoppedError("Stopped. A search that was cut short gives no fair comparison.")
    return route


def _as_driven(day: ReviewDay, trucks: tuple[int, ...], ours: Route) -> Route:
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
