"""What the solver answers."""

from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Ints
from routeapp.cover.problem import Problem, frozen_ints


@dataclass(frozen=True, eq=False)
class Tour:
    """A closed walk from the root, as arc numbers, and a bound below every tour's cost."""

    arcs: Ints
    cost: int
    lower_bound: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "arcs", frozen_ints(self.arcs, "arcs"))

    @property
    def optimal(self) -> bool:
        return self.cost <= self.lower_bound

    @property
    def gap(self) -> float | None:
        """Return the most by which it can exceed the optimum, as a share; or None if unknown."""
        if self.optimal:
            return 0.0
        return (self.cost - self.lower_bound) / self.lower_bound if self.lower_bound > 0 else None

    def vertices(self, problem: Problem) -> Ints:
        """List the vertices in order, with the root first and last; the root alone if no arcs."""
        return np.concatenate(([problem.root], problem.graph.heads[self.arcs]))


@dataclass(frozen=True)
class Progress:
    """What the solver is doing, as a `Message`, and its checked best tour so far."""

    stage: str
    tour: Tour | None


@dataclass(frozen=True)
class Solution:
    """The best tour; the paper's, if its LP finished and its size allows; whether stopped."""

    tour: Tour
    paper_tour: Tour | None
    stopped: bool
    unfinished: bool = False
    """`paper` or `asadpour` was cut short, so the tour is valid but is not that method's."""
