"""A route: a tour put back on the map."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.planning.project import Project

Service: TypeAlias = Literal["driven", "corner", "unreachable", "none"]
"""How a street fares: collected and driven along, collected from a corner without being driven,
to be collected but out of reach, or not to be collected."""


@dataclass(frozen=True, slots=True)
class Step:
    """One pass along a street, or along part of it where a side road or a barrier divides it."""

    street: int
    enter: int
    """Where the step starts, as a place in the street's `nodes`."""
    leave: int
    length_m: float
    climb_m: float
    cost: float
    """Like the next two, it includes the turn into the step and the loading done on it."""
    duration_s: float
    fuel_l: float
    u_turn: bool = False
    """The step starts by turning back along the one before."""
    dead_end: bool = False
    """That U-turn is at a dead end, where there is no other way on."""
    kerbside: bool = False
    """Waste is collected along this step."""

    @property
    def forward(self) -> bool:
        return self.leave > self.enter


@dataclass(frozen=True, slots=True)
class Stop:
    """A junction where the truck halts."""

    node: int
    steps_before: int
    """How many steps have been driven by then; 0 is the depot before setting out."""
    streets: tuple[int, ...]
    """The streets whose waste is brought here."""
    longest_walk_m: float
    pinned: bool = False


@dataclass(frozen=True, eq=False)
class Track:
    """Every OSM node that the truck passes, in driving order, from the depot to the depot."""

    nodes: Ints
    distance_m: Floats
    height_m: Floats
    """NaN where it is not known."""
    step_starts: Ints
    """Step i runs from point `step_starts[i]` to point `step_starts[i + 1]`."""


@dataclass(frozen=True)
class Route:
    """Streets and nodes are places in the arrays of `project.network`."""

    project: Project
    """What it was planned for. It is current only while this equals the open project."""
    depot: int
    steps: tuple[Step, ...]
    stops: tuple[Stop, ...]
    covered: frozenset[int]
    """The streets whose waste is all collected."""
    unreachable: Mapping[int, str]
    """The streets to collect that cannot be served, or only in part, each with the reason."""
    cost: float
    """In `project.settings.cost_unit`, penalties included."""
    lower_bound: float | None
    """No route under the same rules costs less."""
    optimal: bool
    duration_s: float
    fuel_l: float
    warnings: tuple[str, ...] = ()
    stopped: bool = False
    """The user ended the search early."""
    paper: "Route | None" = None
    """The route of the paper's method, where it was found on the way."""

    @property
    def gap(self) -> float | None:
        """How far the cost can be above the best possible, as a share of the bound."""
        if self.optimal:
            return 0.0
        return (self.cost - self.lower_bound) / self.lower_bound if self.lower_bound else None

    @cached_property
    def length_m(self) -> float:
        return sum((step.length_m for step in self.steps), 0.0)

    @cached_property
    def climb_m(self) -> float:
        return sum((step.climb_m for step in self.steps), 0.0)

    @property
    def streets_to_collect(self) -> int:
        return len(self.covered) + len(self.unreachable)

    @cached_property
    def u_turns(self) -> int:
        """All of them, those at dead ends too."""
        return sum(step.u_turn for step in self.steps)

    @cached_property
    def dead_end_turns(self) -> int:
        return sum(step.dead_end for step in self.steps)

    @cached_property
    def longest_walk_m(self) -> float:
        return max((stop.longest_walk_m for stop in self.stops), default=0.0)

    @cached_property
    def driven(self) -> frozenset[int]:
        return frozenset(step.street for step in self.steps)

    @cached_property
    def stops_of(self) -> Mapping[int, tuple[int, ...]]:
        """For each street collected at a corner, its one or two places in `stops`."""
        serving: dict[int, tuple[int, ...]] = {}
        for number, stop in enumerate(self.stops):
            for street in stop.streets:
                serving[street] = (*serving.get(street, ()), number)
        return serving

    def service(self, street: int) -> Service:
        if street in self.covered:
            return "driven" if street in self.driven else "corner"
        return "unreachable" if street in self.unreachable else "none"

    @cached_property
    def track(self) -> Track:
        network = self.project.network
        nodes, gaps_m = [np.array([self.depot])], [np.zeros(1)]
        heights_m = [np.full(1, np.nan)]
        for step in self.steps:
            street, profile = network.streets[step.street], network.profile(step.street)
            stride = 1 if step.forward else -1
            places = np.arange(step.enter, step.leave + stride, stride)
            offsets_m = street.offsets_m[places]
            along_m = profile.at(offsets_m) if profile else np.full(len(places), np.nan)
            if len(nodes) == 1:
                heights_m[0] = along_m[:1]
            nodes.append(street.nodes[places[1:]])
            gaps_m.append(np.abs(offsets_m[1:] - offsets_m[:-1]))
            heights_m.append(along_m[1:])
        return Track(
            np.concatenate(nodes),
            np.cumsum(np.concatenate(gaps_m)),
            np.concatenate(heights_m),
            np.cumsum([len(part) for part in nodes]) - 1,
        )
