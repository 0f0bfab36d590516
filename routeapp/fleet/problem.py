"""The fleet's problem and its answer. Costs, loads and durations are whole numbers."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from routeapp.arrays import Ints
from routeapp.cover import Digraph

UNLIMITED = 2**50
"""A capacity or shift that never binds, and the cost of a path that does not exist."""


@dataclass(frozen=True, eq=False)
class Roadmap:
    """Where the trucks work. Each goes from `start`, by way of tips, to `end`."""

    graph: Digraph
    durations: Ints
    """Of each arc."""
    start: int
    end: int
    tips: tuple[int, ...]
    tipping: int = 0
    """How long a truck stands at a tip."""


class Task(NamedTuple):
    """A load that one truck picks up at any one of some vertices."""

    options: tuple[int, ...]
    load: int
    duration: int


@dataclass(frozen=True, eq=False)
class Work:
    """The tasks, and what one truck may carry on a trip and how long it may be out."""

    tasks: tuple[Task, ...]
    capacity: int = UNLIMITED
    shift: int = UNLIMITED
    unevenness_price: float = 0.0
    """The cost of each unit of time by which a truck works longer than the average one."""


class Visit(NamedTuple):
    """A task, by its index in the work, and the vertex at which it is done."""

    task: int
    vertex: int


class Trip(NamedTuple):
    """The visits that make up one load."""

    visits: tuple[Visit, ...]
    tip: int
    """Where it ends."""


Schedule: TypeAlias = tuple[Trip, ...]
"""One truck's trips."""
Plan: TypeAlias = tuple[Schedule, ...]
"""A schedule for each truck."""
