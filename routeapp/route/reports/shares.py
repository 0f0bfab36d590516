"""A route's work, divided by the rounds that come to it: one, or several in a week."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence, Set
from dataclasses import dataclass, field, replace

from routeapp.demand.streets import street_demand_of
from routeapp.route.route import Lift, Route, Step, Stop


@dataclass(frozen=True, eq=False)
class Share:
    """All the work that is collected by the same set of rounds, as the first of them does it."""

    rounds: tuple[int, ...]
    """Indices among those whose work was divided."""
    fraction: str
    passes: list[Step] = field(default_factory=list)
    stops: list[Stop] = field(default_factory=list)
    """Each for one street, or pinned."""
    lifts: list[Lift] = field(default_factory=list)

    @property
    def size(self) -> int:
        return len(self.passes) + len(self.stops) + len(self.lifts)

    @property
    def streets(self) -> list[int]:
        """Return the streets whose own waste it has, as against that of their points."""
        at_stops = (street for stop in self.stops for street in stop.streets)
        return [*(step.street for step in self.passes), *at_stops]


def shares_of(rounds: Sequence[Route]) -> list[Share]:
    """Divide the work of one or more rounds of a route, such as its `by_truck`."""
    rounds_of: dict[Hashable, dict[int, None]] = defaultdict(dict)
    firsts: dict[Hashable, Step | Stop | Lift] = {}
    demand = street_demand_of(rounds[0].project)
    by_sides = frozenset(demand.street[demand.each_way].tolist())
    for index, part in enumerate(rounds):
        fraction = part.round_key.fraction
        for key, job in _jobs(part, by_sides):
            rounds_of[fraction, key][index] = None
            firsts.setdefault((fraction, key), job)
    groups = dict.fromkeys(map(tuple, rounds_of.values()))
    shares = {group: Share(group, rounds[group[0]].round_key.fraction) for group in groups}
    for key, job in firsts.items():
        share = shares[tuple(rounds_of[key])]
        if isinstance(job, Step):
            share.passes.append(job)
        elif isinstance(job, Stop):
            share.stops.append(job)
        else:
            share.lifts.append(job)
    return list(shares.values())


def _jobs(part: Route, by_sides: Set[int]) -> Iterator[tuple[Hashable, Step | Stop | Lift]]:
    """Yield what one round collects, each with a key that it has in any other round too.

    Each side of the streets that are collected `by_sides` is a job of its own.
    """
    for step in part.steps:
        if step.kerbside and not step.lifts:
            side = step.forward if step.street in by_sides else None
            yield ("pass", step.street, *sorted((step.from_m, step.to_m)), side), step
    for stop in part.stops:
        for street in stop.streets if stop.demands else ():
            yield ("street", street), replace(stop, streets=(street,), pinned=False, lifts=())
        if stop.pinned:
            yield ("pin", stop.position), replace(stop, demands=(), streets=(), lifts=())
    for lift in part.lifts:
        yield ("point", lift.point), lift
