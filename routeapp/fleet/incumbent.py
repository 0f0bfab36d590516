"""Holds the best plan that a search has seen."""

from collections import defaultdict

from routeapp.arrays import Floats
from routeapp.fleet.construction.trimming import trimmed
from routeapp.fleet.numbering import with_trucks
from routeapp.fleet.problem import NO_HOUSEHOLD, FleetPlan
from routeapp.fleet.state.objective import Objective
from routeapp.fleet.state.rounds import Rounds, are_within_limits, by_stream, with_streams_of


class Incumbent:
    def __init__(self, objective: Objective, rounds: Rounds) -> None:
        self.objective, self.rounds, self.rank = objective, rounds, objective.rank(rounds)
        self.without_territories: Rounds | None = None
        """The best plan that was found when their borders cost nothing."""

    @property
    def has_borders(self) -> bool:
        """Tell whether two rounds of one stream share a day."""
        return len({(planned.stream, planned.slot.days) for planned in self.rounds}) < len(
            self.rounds
        )

    def reprice(self, plan: Rounds, day_shares: Floats | None) -> None:
        """Take the objective's units from a plan that is more like the final one."""
        problem, is_afresh = self.objective.problem, self.objective.is_afresh
        self.objective = Objective.of(problem, plan, day_shares, is_afresh)
        self.rank = self.objective.rank(self.rounds)

    def offer(self, plan: Rounds) -> bool:
        """Take a plan, or those of its streams that are better. Return True if any was."""
        before, streams = self.rank, by_stream(plan)
        self._take_if_better(plan)
        for stream, rounds in streams.items() if len(streams) > 1 else ():
            # The days of a household's jobs may not come from two plans.
            is_apart = (stream.households == NO_HOUSEHOLD).all() or not stream.has_choice_of_days
            own = by_stream(self.rounds)[stream]
            if rounds != own and (is_apart or _visits(rounds) == _visits(own)):
                self._take_if_better(with_streams_of(self.rounds, rounds))
        return self.rank < before

    def _take_if_better(self, plan: Rounds) -> None:
        if (rank := self.objective.rank(plan)) < self.rank:
            self.rounds, self.rank = plan, rank

    def plan(self, is_final: bool = False) -> FleetPlan:
        problem = self.objective.problem
        plan = FleetPlan(with_trucks(problem, self.rounds), are_within_limits(self.rounds))
        if self.without_territories:
            costs: dict[int, float] = defaultdict(float)
            for sign, rounds in ((1, self.rounds), (-1, self.without_territories)):
                for planned in rounds:
                    costs[planned.stream.fraction] += sign * planned.repeats * planned.cost
            plan = plan._replace(territories_cost=dict(costs))
        if is_final and self.rank.hired:
            rounds, left_out = trimmed(problem, self.rounds)
            rest = FleetPlan(with_trucks(problem, rounds), are_within_limits(rounds))
            plan = plan._replace(trimmed=rest._replace(left_out=tuple(left_out)))
        return plan


def _visits(rounds: Rounds) -> set[tuple[int, int]]:
    """Return the jobs of households, each with each of its groups of days."""
    households = rounds[0].stream.households
    return {
        (job, planned.slot.days)
        for planned in rounds
        for job in planned.jobs[households[planned.jobs] != NO_HOUSEHOLD].tolist()
    }
