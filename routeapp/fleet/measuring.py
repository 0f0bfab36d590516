"""What a plan costs and how long it takes, and which of two plans is better."""

from collections.abc import Sequence
from typing import NamedTuple

from routeapp.arrays import Ints
from routeapp.fleet.paths import Leg, Paths
from routeapp.fleet.problem import Plan, Schedule, Visit, Work


class Goal(NamedTuple):
    """No shift may last over `limit`, and time beyond `usual` costs `price` a unit."""

    limit: int
    usual: int | None = None
    """None for the average of the plan's own shifts."""
    price: float = 0.0

    def usual_for(self, shifts: Sequence[Leg]) -> int:
        return self.usual or sum(shift.duration for shift in shifts) // len(shifts)

    def fixed(self, shifts: Sequence[Leg]) -> "Goal":
        """With these shifts' usual length, for a search that sees only some of them."""
        return self._replace(usual=self.usual_for(shifts) if self.price else None)

    def is_broken(self, shifts: Sequence[Leg]) -> bool:
        return any(not shift.exists or shift.duration > self.limit for shift in shifts)

    def rank(self, shifts: Sequence[Leg]) -> tuple[bool, int, float]:
        """Less is better: first what is possible, then fewer trucks, then cost."""
        usual = self.usual_for(shifts)
        over = sum(max(shift.duration - usual, 0) for shift in shifts)
        cost = sum(shift.cost for shift in shifts) + self.price * over
        return self.is_broken(shifts), len(shifts), cost


class Measured(NamedTuple):
    """A plan, with the cost and the duration of each truck's shift."""

    plan: Plan
    shifts: list[Leg]

    @classmethod
    def of(cls, paths: Paths, work: Work, plan: Plan) -> "Measured":
        return cls(plan, measure(paths, work, plan))


def legs_between(paths: Paths, visits: Sequence[Visit]) -> Ints:
    """From each visit to the next: a row of costs on top of one of durations."""
    vertices = [visit.vertex for visit in visits]
    return paths.legs(vertices[:-1], vertices[1:])


def along(paths: Paths, work: Work, visits: Sequence[Visit]) -> Leg:
    """From arriving at the first visit to leaving the last."""
    loading = sum(work.tasks[visit.task].duration for visit in visits)
    if len(visits) == 1:
        return Leg(0, loading)
    costs, durations = legs_between(paths, visits).tolist()
    return Leg(sum(costs), sum(durations) + loading)


def measure_schedule(paths: Paths, work: Work, schedule: Schedule) -> Leg:
    total, at = Leg(0, paths.roadmap.tipping * len(schedule)), paths.roadmap.start
    for visits, tip in schedule:
        total = total.then(paths.leg(at, visits[0].vertex)).then(along(paths, work, visits))
        total, at = total.then(paths.leg(visits[-1].vertex, tip)), tip
    return total.then(paths.leg(at, paths.roadmap.end))


def measure(paths: Paths, work: Work, plan: Plan) -> list[Leg]:
    return [measure_schedule(paths, work, schedule) for schedule in plan]


def visits_of(plan: Plan) -> list[Visit]:
    return [visit for schedule in plan for trip in schedule for visit in trip.visits]
