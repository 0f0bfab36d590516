"""The facts about a truck that decide where it may go."""

import math
from typing import NamedTuple


class Vehicle(NamedTuple):
    """A truck's size, and the kinds of minor road that it is sent down."""

    weight_t: float
    height_m: float
    width_m: float
    alleys: bool = False
    service_roads: bool = False
    length_m: float = 10.0
    axle_load_t: float = 11.5

    @property
    def axles(self) -> int:
        """Return the fewest axles that can carry its weight."""
        return max(2, math.ceil(self.weight_t / self.axle_load_t))
