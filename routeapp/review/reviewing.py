"""Holds drives against a project: what they served and missed, and which rules they broke."""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress

import numpy as np

from routeapp.arrays import sums
from routeapp.arrays.ragged import marked
from routeapp.driving.model import DrivingModel, model_of
from routeapp.errors import InputError
from routeapp.project.project import Project
from routeapp.project.traces import NO_FIXES
from routeapp.review.breaches import Breach, breaches_of
from routeapp.review.drive import Drive, Gap
from routeapp.review.passes import Passes
from routeapp.review.round_choice import RoundChoice
from routeapp.review.rounds import DrivenRounds
from routeapp.review.unobserved import possibly_visited
from routeapp.review.week import (
    PlannedRounds,
    group_drives,
    has_a_week,
    needs_a_plan,
)
from routeapp.review.work import Work, as_one_day, project_with_only, streets_of, with_fractions
from routeapp.route.evaluate import Evaluator
from routeapp.route.route import Route
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.geo import LatLon
from routeapp.streets.positions import Position
from routeapp.words import Message, tr

_ITS_OWN_DAY = RoundChoice()


@dataclass(frozen=True, eq=False)
class ReviewDay:
    """All the drives of one date; or, where there are fractions, those for one of them."""

    date: datetime.date | None
    passes: Passes
    trucks: tuple[int, ...]
    """For each drive of `passes`, the number of the truck that it is taken for."""
    route: Route
    """The drives, as `evaluate` prices them. It has a step for each of the passes."""
    planned: PlannedRounds | None
    """None if there is no plan."""
    due: Work
    """What the drives should have collected."""
    served: Work
    """Of what is due, like the next two."""
    unknown: Work
    twice: Work
    breaches: tuple[Breach, ...]

    @property
    def missed(self) -> Work:
        return self.due - self.served - self.unknown

    @property
    def fraction(self) -> str:
        return self.planned.fraction if self.planned else ""


@dataclass(frozen=True, eq=False)
class Review:
    """Streets and points are known by their indices in `project`."""

    project: Project
    model: DrivingModel
    """Of the project as one day."""
    drives: tuple[Drive, ...]
    days: tuple[ReviewDay, ...]
    plan: Route | None
    is_day_by_day: bool
    """Whether each day has its own work. If not, what any day serves is served."""

    @cached_property
    def missed(self) -> Work:
        missed = Work.union(day.missed for day in self.days)
        if self.is_day_by_day:
            return missed
        return missed - Work.union(work for day in self.days for work in (day.served, day.unknown))

    @cached_property
    def unknown(self) -> Work:
        """Return what was not seen to be served, but was in reach in a gap or between two fixes."""
        unknown = Work.union(day.unknown for day in self.days) - self.missed
        if self.is_day_by_day:
            return unknown
        return unknown - Work.union(day.served for day in self.days)

    @cached_property
    def due(self) -> Work:
        return Work.union(day.due for day in self.days)

    @cached_property
    def served(self) -> Work:
        return self.due - self.missed - self.unknown

    @cached_property
    def twice(self) -> Work:
        """Return what was passed more than once in the same direction, on one day."""
        return Work.union(day.twice for day in self.days)

    @property
    def breaches(self) -> list[Breach]:
        return [breach for day in self.days for breach in day.breaches]

    @property
    def gaps(self) -> list[Gap]:
        return [gap for drive in self.drives if drive.length_m for gap in drive.gaps]

    @property
    def fixes(self) -> int:
        return sum(len(drive.trace) for drive in self.drives)

    @property
    def matched(self) -> float:
        """Return the share of the fixes that lie on the matched paths."""
        return sum(drive.matched for drive in self.drives) / self.fixes

    @property
    def driven_m(self) -> float:
        """Return the distance driven, without the gaps."""
        return sum(day.route.length_m for day in self.days)

    @property
    def planned_m(self) -> float | None:
        """Return the length of the rounds that the traces are held against, if there is a plan."""
        planned = [day.planned for day in self.days if day.planned]
        if not planned:
            return None
        if self.is_day_by_day:
            return sum(rounds.length_m for rounds in planned)
        # The same round may have been driven on several days, or a part of it on each.
        times = round(sum(len(day.served) for day in self.days) / max(len(self.served), 1))
        return max(times, 1) * planned[0].length_m

    def streets_of(self, work: Work) -> frozenset[int]:
        """Return some work's streets, and those along which its points lie."""
        return streets_of(work, self.model.layout)

    def catch_up(self) -> Project:
        """Return a project of one day, which collects what was missed and nothing else."""
        if not self.missed:
            raise InputError(tr("Nothing was missed, so there is no catch-up round."))
        return self.project_for(self.missed, [day for day in self.days if day.missed])

    def project_for(self, work: Work, days: Sequence[ReviewDay]) -> Project:
        """Return a project for some work and these days' fractions: no pins, traces or baseline."""
        fractions = {day.fraction for day in days}
        project = with_fractions(project_with_only(work, self.model), self.project, fractions)
        return replace(project, depot=self.depot, pinned_stops=(), traces=NO_FIXES, today=None)

    @cached_property
    def depot(self) -> LatLon:
        """Return the project's depot; or, if it has none, where the longest drive begins."""
        longest = max(self.drives, key=lambda drive: drive.length_m)
        start = Position(int(longest.moves.street[0]), float(longest.moves.from_m[0]))
        return self.project.depot or self.project.network.locate(start)


def review(
    project: Project,
    drives: Sequence[Drive],
    plan: Route | None = None,
    choice: RoundChoice = _ITS_OWN_DAY,
    watcher: Watcher = UNWATCHED,
) -> Review:
    """Judge some drives by a project's rules, date by date.

    `plan` is the project's route. It may be left out unless the project `needs_a_plan`.
    """
    if plan is None and needs_a_plan(project, choice):
        raise InputError(
            tr("Plan the rounds first: they tell what each day and truck has to collect.")
        )
    watcher.report(Message("working-out-costs"))
    model = model_of(as_one_day(project), watcher, plan.depot if plan else None)
    evaluator, days = Evaluator(model), []
    by_date = defaultdict(list)
    for drive in drives:
        if drive.length_m:
            by_date[drive.trace.date].append(drive)
    for number, (date, own) in enumerate(by_date.items()):
        watcher.report(Message("review-checking"), number / len(by_date))
        for trucks, planned in group_drives(date, own, plan, choice):
            if len(passes := Passes.of(model.roads, list(trucks))):
                by_trace = {drive.trace: truck for drive, truck in trucks.items()}
                numbers = tuple(by_trace[drive.trace] for drive in passes.drives)
                days.append(_day(model, evaluator, passes, numbers, planned))
    if not days:
        raise InputError(tr("These traces drive along no street of the map."))
    return Review(
        project=project,
        model=model,
        drives=tuple(drives),
        days=tuple(days),
        plan=plan,
        is_day_by_day=has_a_week(project),
    )


def _day(
    model: DrivingModel,
    evaluator: Evaluator,
    passes: Passes,
    trucks: tuple[int, ...],
    planned: PlannedRounds | None,
) -> ReviewDay:
    """Judge the drives of one date and one fraction."""
    route, violations, _ = evaluator.evaluate(DrivenRounds(model, passes, trucks).itinerary)
    served = Work.done_by(route)
    due = Work(
        streets=frozenset(model.roads.demand.street.tolist()).difference(route.unreachable),
        points=frozenset(range(len(model.project.points))).difference(route.unserved),
    )
    if planned and not planned.is_whole_plan:
        due = planned.work
    return ReviewDay(
        date=passes.drives[0].trace.date,
        passes=passes,
        trucks=trucks,
        route=route,
        planned=planned,
        due=due,
        served=served & due,
        unknown=(_perhaps_served(model, passes) & due) - served,
        twice=_passed_twice(model, passes) & due,
        breaches=tuple(breaches_of(model, passes, trucks, violations)),
    )


def _perhaps_served(model: DrivingModel, passes: Passes) -> Work:
    """Return what would be served if the trucks had been everywhere that they could have been."""
    roads, table = model.roads, model.layout.all_requirements
    arcs, endpoints = possibly_visited(passes)
    nodes = np.concatenate([roads.endpoint_node[endpoints], passes.start_node, passes.end_node])
    arcs[passes.arc[passes.is_whole]] = True
    met = table.met_by(marked(roads.rules.links.node_count, nodes), arcs).tolist()
    short = {
        requirement.demand
        for requirement, is_met in zip(table.requirements, met, strict=True)
        if not is_met
    }
    streets = roads.demand.street.tolist()
    return Work(
        streets=frozenset(street for index, street in enumerate(streets) if index not in short),
        points=frozenset(
            point
            for requirement in compress(table.requirements, met)
            for point in requirement.points
        ),
    )


def _passed_twice(model: DrivingModel, passes: Passes) -> Work:
    """Return what was passed twice in one direction. A street counts if half its length was."""
    roads, streets = model.roads, model.project.network.streets
    counts = np.bincount(passes.arc[passes.is_whole], minlength=len(roads.tail))
    again = counts.reshape(-1, 2).max(axis=1) > 1
    sections = roads.moves.take(np.arange(0, len(roads.tail), 2))
    again_m = sums(sections.street, sections.length_m * again, len(streets))
    requirements = model.layout.point_requirements
    return Work(
        streets=frozenset(np.flatnonzero(again_m >= streets.shapes.length_m / 2).tolist()),
        points=frozenset(
            np.flatnonzero(again[requirements.section]).tolist() if requirements else ()
        ),
    )
