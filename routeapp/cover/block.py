"""What is known of one block: its best tour and its best bound. Every worker writes to it."""

import math
import threading

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.cover.bound.first_order import FirstOrder
from routeapp.cover.graph.instance import Instance
from routeapp.cover.search.crossover import combine
from routeapp.cover.steps import Steps


def whole_bound(bound: float) -> float:
    """Round a bound up, since costs are whole, less a margin for the error in adding floats."""
    return float(math.ceil(bound - 1e-6 - 1e-13 * abs(bound))) if math.isfinite(bound) else bound


class Block:
    def __init__(self, instance: Instance, flow: Ints) -> None:
        self.instance = instance
        self.flow = flow
        self.cost = int(flow @ instance.costs)
        # A ring has only one tour.
        is_ring = instance.arc_count == instance.vertex_count
        self.bound = float(instance.costs.sum()) if is_ring else 0.0
        self.relaxed: Floats | None = np.ones(instance.arc_count) if is_ring else None
        """The flow of the paper's LP."""
        self.guide: FirstOrder | None = None
        """The latest LP with parity cuts, to dive from. Copy it first."""
        self.is_searched = False
        """The tour has had its first run of the search."""
        self._lock = threading.Lock()

    @property
    def solved(self) -> bool:
        return self.bound >= self.cost

    def offer(self, flow: Ints) -> Steps[None]:
        """Keep whatever is better in this tour."""
        while True:
            known = self.flow
            flow = yield from combine(self.instance, flow, known)
            cost = int(flow @ self.instance.costs)
            with self._lock:
                # Another worker may have bettered the tour meanwhile.
                if self.flow is known:
                    self.flow, self.cost = flow, cost
                    return

    def prove(self, bound: float) -> None:
        with self._lock:
            self.bound = max(self.bound, whole_bound(bound))
