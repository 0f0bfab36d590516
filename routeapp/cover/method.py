"""What the three methods share: a first tour, and a state that another thread can read."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from routeapp.arrays import Ints
from routeapp.cover.graph.instance import Instance
from routeapp.cover.steps import Steps
from routeapp.words import Message


class Solver(ABC):
    """Flows are on the arcs of `whole`, and each is a tour."""

    def __init__(self, whole: Instance, first: Ints, seed: int) -> None:
        self.whole = whole
        self.first = first
        self.rng = np.random.default_rng(seed)
        self.stage = Message("simplifying-network")
        self.paper_flow: Ints | None = None
        self.unfinished = False

    @property
    def is_worth_showing(self) -> bool:
        """Tell whether to show the tour: not while a much better one is moments away."""
        return True

    @abstractmethod
    def phases(self) -> Iterator[list[Steps[None]]]:
        """Yield each phase's work, which may run at the same time.

        The next starts when all ends.
        """

    @abstractmethod
    def flow(self) -> Ints:
        """Return the answer if the work were stopped now."""

    @abstractmethod
    def bound(self) -> float:
        """Return a cost that no tour is below."""
