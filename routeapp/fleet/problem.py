"""The fleet's problem and its answer. Costs, loads and times are whole numbers.

The days of the cycle count from 0, week after week, and a set of them is a bit mask. Times count
from the start of a round's shift.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from routeapp.arrays import Floats, Ints
from routeapp.runtime.progress import Watcher

UNLIMITED = 2**50
"""A capacity or shift that never binds, and the cost of a path that does not exist."""
ALL = -1
"""The bit mask that holds everything."""
ANY_TRUCK = -1
"""The number of a round's truck while nothing depends on it."""
NO_HOUSEHOLD = -1
Load: TypeAlias = tuple[int, int]
"""In two measures, such as weight and volume."""
NO_LIMIT: Load = (UNLIMITED, UNLIMITED)


def bits_of(mask: int) -> list[int]:
    """Return the members of a set that is given as a bit mask."""
    return [bit for bit in range(mask.bit_length()) if mask >> bit & 1]


class Leg(NamedTuple):
    """What a drive costs, and how long it takes."""

    cost: int
    duration: int

    @property
    def exists(self) -> bool:
        return self.cost < UNLIMITED


NO_LEG = Leg(UNLIMITED, UNLIMITED)


class Distances(Protocol):
    """The drives between vertices. It may be used from several threads."""

    def leg(self, source: int, target: int) -> Leg: ...

    def loop(self, vertex: int) -> Leg:
        """Return the cheapest drive that leaves a vertex and comes back to it."""

    def legs(self, sources: Ints, targets: Ints) -> Ints:
        """Return a row of costs on top of one of durations, from each source to its own target."""

    def fill(
        self,
        matrices: Sequence[NDArray[Any]],
        sources: Sequence[int],
        targets: Sequence[int],
        watcher: Watcher,
    ) -> bool:
        """Write the costs into the first matrix, and the durations into the second, if any.

        Return False if some may be those of a dearer path than the cheapest.
        """


class TimeWindow(NamedTuple):
    """The times between which work may start. A truck that is early waits."""

    earliest: int
    latest: int
    periods: int = ALL
    """Those in which it holds, as a mask. See `FleetProblem.period`."""


class Break(NamedTuple):
    """A rest that is due from a truck that is not home by `latest`. It counts to the shift.

    It may be taken anywhere along a leg. One that is left at time t, no later than `latest`, and
    takes d to drive, then ends at max(t + d, `earliest`) + `duration`.
    """

    earliest: int
    latest: int
    duration: int


class Tip(NamedTuple):
    vertex: int
    duration: int
    windows: tuple[TimeWindow, ...] = ()
    """Sorted. None at all for one that is always open."""
    cost: int = 0
    """Of one tipping, in the units of the legs."""
    fractions: int = ALL
    """Those that it takes, as a mask."""


@dataclass(frozen=True, eq=False)
class VehicleType:
    """Each goes from `start`, by way of tips, to `end`. Its vertices are those of `distances`."""

    distances: Distances
    start: int
    end: int
    tips: tuple[Tip, ...]
    count: int = UNLIMITED
    capacity: Load = NO_LIMIT
    """For one trip."""
    daily_limit: Load = NO_LIMIT
    """For all of a round's trips together."""
    shift: int = UNLIMITED
    """The time by which it must be home."""
    round_price: float = 0.0
    cost_factor: float = 1.0
    """What a unit of the cost of its legs counts as."""

    def tips_for(self, fraction: int) -> tuple[Tip, ...]:
        return tuple(tip for tip in self.tips if tip.fractions >> fraction & 1)


class Way(NamedTuple):
    """How trucks of one type can do a job: at any one of some vertices."""

    vertices: tuple[int, ...]
    duration: int
    setup: int = 0
    """More time, before `duration`, unless the visit before had one too, in the same pass."""


class Slot(NamedTuple):
    """A truck in one shift of some days. A round that has several days is the same on each."""

    vehicle_type: int
    number: int = ANY_TRUCK
    """Among those of its type, from 0. One of `count` or more is a truck too many."""
    days: int = 1
    shift: int = 0

    def clashes_with(self, other: "Slot") -> bool:
        """Tell whether the two need one and the same truck at the same time."""
        is_one_truck = self.number != ANY_TRUCK and self[:2] == other[:2]
        return is_one_truck and self.shift == other.shift and bool(self.days & other.days)


class Job(NamedTuple):
    """A load that is picked up on each day of one of some patterns."""

    ways: tuple[Way | None, ...]
    """For each vehicle type. None for a type that cannot do it."""
    load: Load
    patterns: tuple[int, ...] = (1,)
    """Sets of days, all of one size."""
    fraction: int = 0
    """A round has jobs of one fraction only."""
    windows: tuple[TimeWindow, ...] = ()
    """Sorted. None at all for one that can be done at any time. They limit its setup's start."""
    periods: int = ALL
    """Those in which a truck with no other work could do it, as a mask."""
    passing: bool = False
    """It is done on the way to its vertex, and not standing there."""
    pass_key: int = 0
    """If it is `passing` and follows a visit at its own vertex, then one pass serves both only if
    they have the same key. Else the truck has to come round again."""
    household: int = NO_HOUSEHOLD
    """Jobs that share one have the same weekdays: always within a fraction, and between
    fractions unless that takes more trucks than there are."""
    vehicle: tuple[int, int] | None = None
    """The type and number of the only truck that may do it."""
    earlier: tuple[Slot, ...] = ()
    """Its slots in the reference plan. To do it in any other is a change."""
    size: int = 1
    """What it counts as when it changes: the number of its addresses."""


class ChangeLimit(NamedTuple):
    """How far a plan may depart from the reference plan, in the sizes of the jobs that change.

    It goes beyond `allowed` only to keep a limit or to do with the trucks that there are, and then
    by as little as it can. A change of day counts twice.
    """

    allowed: float = 0.0
    is_forbidden: bool = False
    """Nothing changes even to keep a limit: each round is only put in order."""


NO_CHANGES = ChangeLimit()


class Borders(NamedTuple):
    """Pairs of jobs of one fraction that lie side by side, each pair once.

    A weight of 1 in all stands for one junction that two trucks would share.
    """

    first: Ints
    second: Ints
    weight: Floats


NO_BORDERS = Borders(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))


@dataclass(frozen=True, eq=False)
class FleetProblem:
    jobs: tuple[Job, ...]
    """If there is a good single tour, they are in its order, each with its vertex there first."""
    vehicle_types: tuple[VehicleType, ...]
    weekdays: int = 1
    """The number of working days in a week."""
    weeks: int = 1
    shifts: tuple[int, ...] = (UNLIMITED,)
    """For each that a truck can work in a day, how long it may last at the most."""
    rest: Break | None = None
    borders: Borders = NO_BORDERS
    compactness: float = 0.0
    """From 0 to 1: how much is given for short borders between the rounds of a day."""
    even_days: bool = False
    """Whether the days should have equal work, and each day's jobs lie together."""
    shortest_round: int = 0
    """No round should be shorter than this if others can do its work."""
    unevenness_price: float = 0.0
    """The cost of each unit of time by which a round is longer than the average one."""
    taken: tuple[tuple[Slot, int], ...] = ()
    """The slots that have other work, each with how long that takes."""
    changes: ChangeLimit = NO_CHANGES
    may_hire: bool = True
    """Whether trucks too many are used, as few as will do, before any other limit is broken."""

    @property
    def day_count(self) -> int:
        return self.weekdays * self.weeks

    def period(self, day: int, shift: int) -> int:
        """Return the number of a shift among those of a week. Windows repeat every week."""
        return day % self.weekdays * len(self.shifts) + shift

    def period_of(self, slot: Slot) -> int:
        """Return that of the slot's last day. Its other days have the same windows."""
        return self.period(slot.days.bit_length() - 1, slot.shift)

    def time_limit(self, slot: Slot) -> int:
        return min(self.vehicle_types[slot.vehicle_type].shift, self.shifts[slot.shift])

    def weekdays_of(self, days: int) -> int:
        """Return the weekdays on which some days of the cycle fall, as a mask."""
        return sum({1 << day % self.weekdays for day in bits_of(days)})


class Visit(NamedTuple):
    """A job, by its index in the problem, and the vertex at which it is done."""

    job: int
    vertex: int


class FleetTrip(NamedTuple):
    """The visits that make up one load."""

    visits: tuple[Visit, ...]
    tip: int
    """The vertex at which it ends."""


class FleetRound(NamedTuple):
    slot: Slot
    trips: tuple[FleetTrip, ...]


class FleetPlan(NamedTuple):
    """It does each job on one of its patterns, by a truck that may; whatever that breaks."""

    rounds: tuple[FleetRound, ...]
    """Each has a numbered truck, and one weekday."""
    is_within_limits: bool
    """Of load, shift and windows. Trucks too many are seen from the slots."""
    territories_cost: dict[int, float] | None = None
    """By fraction: how much less a week cost in the best plan found with a compactness of 0."""
    left_out: tuple[int, ...] = ()
    """The jobs that it does not do after all. Only a `trimmed` plan has any."""
    is_rough: bool = False
    """The time ran out before any annealing could improve it."""
    trimmed: "FleetPlan | None" = None
    """If it has trucks too many: a plan without those, which does as much as it can."""
