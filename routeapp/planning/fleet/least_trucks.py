"""A lower bound on the number of trucks, from the time that no plan can avoid.

A round's time is its loading, its tipping and its driving. The driving is at least that along the
kerbs that must be passed. It is also at least each load's share of a truck, times the quickest way
from the depot or a tip to that load and on to a tip (Haimovich and Rinnooy Kan, 1985). Nothing
here depends on which stops are chosen, and each figure is that of the type that is best at it.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from routeapp.arrays import Floats, sums
from routeapp.arrays.ragged import Entries
from routeapp.demand.fractions import fractions_of, street_share
from routeapp.demand.schedules import Schedule
from routeapp.driving.model import DrivingModel
from routeapp.driving.requirements import Requirement
from routeapp.project.settings.fraction import Fraction
from routeapp.project.settings.point_defaults import kg_per_l, volumes_l
from routeapp.project.truck_types import type_limits
from routeapp.runtime.garbage_collection import collector_paused
from routeapp.streets.positions import reverse

_SLACK = 1 - 1e-9


class _Work(NamedTuple):
    """What one visit takes at the least."""

    schedule: Schedule
    place: object
    """Visits that have the same one may be made together, and so share the next two."""
    standing_s: float
    driving_s: float
    lifting_s: float = 0.0
    load_kg: float = 0.0
    volume_l: float = 0.0
    there_and_back_s: float = 0.0


@collector_paused()
def least_trucks(model: DrivingModel) -> int:
    """Return a number of trucks that no plan for the project is below."""
    fleet, quickest = model.project.settings.fleet, _Quickest(model)
    in_all, by_day = 0.0, dict.fromkeys(fleet.weekdays, 0.0)
    for index, fraction in enumerate(fractions_of(model.project)):
        work = [*quickest.of_streets(index), *quickest.of_points(index)]
        weeks = model.schedules.cycle_weeks(index)
        fixed = {
            schedule: _fixed_days(schedule, fleet.weekdays)
            for schedule in {w.schedule for w in work}
        }
        in_a_cycle = [(visit, weeks // visit.schedule.every_weeks) for visit in work]
        visits = [(visit, times * visit.schedule.times) for visit, times in in_a_cycle]
        in_all += _least_rounds(model, fraction, visits) / weeks
        for day in by_day if fleet.days > 1 else ():
            that_day = [
                (visit, times) for visit, times in in_a_cycle if day in fixed[visit.schedule]
            ]
            by_day[day] += _least_rounds(model, fraction, that_day) / weeks
    rounds_a_day = max(in_all / fleet.days, *by_day.values())
    return max(math.ceil(rounds_a_day / len(fleet.starts_s)), int(model.has_work))


def _fixed_days(schedule: Schedule, weekdays: tuple[int, ...]) -> frozenset[int]:
    return frozenset.intersection(*schedule.patterns(weekdays) or [frozenset()])


def _least_rounds(model: DrivingModel, fraction: Fraction, work: list[tuple[_Work, int]]) -> int:
    """Return the fewest rounds that some visits take, each made as often as is given."""
    fleet = model.project.settings.fleet
    limits = [limit for limit in type_limits(fleet) if limit.truck_type.takes(fraction.name)]
    if not (work and limits):
        return 0
    most_often: dict[tuple[object, float, float], int] = defaultdict(int)
    for visit, times in work:
        key = visit.place, visit.standing_s, visit.driving_s
        most_often[key] = max(most_often[key], times)
    standing_s = sum(times * seconds for (_, seconds, _), times in most_often.items())
    standing_s += sum(times * visit.lifting_s for visit, times in work)
    driving_s, trips = sum(times * seconds for (_, _, seconds), times in most_often.items()), 1
    there_and_back_s = np.array([visit.there_and_back_s for visit, _ in work])
    amounts = np.array([(times * visit.load_kg, times * visit.volume_l) for visit, times in work])
    capacities = np.max([(limit.capacity_kg, limit.capacity_l) for limit in limits], axis=0)
    for shares in (amounts / capacities).T:
        trips = max(trips, math.ceil(_SLACK * shares.sum()))
        driving_s = max(driving_s, float(shares @ there_and_back_s))
    shift_s = min(max(limit.shift_s for limit in limits), max(fleet.shift_limits_s))
    usable_s = max(shift_s - fleet.break_s, min(shift_s, fleet.break_window_s.to_s))
    busy_s = _SLACK * (standing_s + driving_s + trips * fleet.tipping_s)
    return max(math.ceil(busy_s / usable_s), max(times for _, times in work))


class _Quickest:
    """The times of a truck that is as quick as any type on each road, and turns for nothing."""

    def __init__(self, model: DrivingModel) -> None:
        self._model, roads = model, model.roads
        of_types = [of_type.roads for of_type in model.types or (model,)]
        self._arc_s = np.min([np.where(r.drivable, r.duration_s, np.inf) for r in of_types], axis=0)
        self._slower_s = np.min([type_roads.kerbside.duration_s for type_roads in of_types], axis=0)
        tips = [model.node_at(place) for place in model.tipping_places]
        self._tail, self._head = roads.endpoint_node[roads.tail], roads.endpoint_node[roads.head]
        self._there_s = self._times_s([*tips, model.node_at(model.depot)], backwards=False)
        self._back_s = self._times_s(tips, backwards=True)

    def of_streets(self, index: int) -> Iterator[_Work]:
        fraction = fractions_of(self._model.project)[index]
        model, demand = self._model, self._model.roads.demand
        if (share := street_share(model.project, fraction)) is None:
            return
        stop_s = model.project.settings.truck.stop_s
        density = kg_per_l(fraction.name, model.project.point_defaults)
        for requirement in model.reach.requirements:
            arcs = list(requirement.arcs)
            yield _Work(
                schedule=model.schedules.of_street(index)[demand.street.item(requirement.demand)],
                place=requirement.arcs or requirement.demand,
                standing_s=self._slower_s.item(arcs[0]) if arcs else stop_s,
                driving_s=min(map(self._arc_s.item, arcs), default=0),
                load_kg=share * requirement.load_kg,
                volume_l=share * requirement.load_kg / density,
                there_and_back_s=self._there_and_back_s(requirement),
            )

    def of_points(self, fraction: int) -> Iterator[_Work]:
        """Yield the work of a fraction's points, together where requirement and schedule agree."""
        model, demand = self._model, self._model.layout.points
        if demand is None:
            return
        requirements = [*model.point_reach.passes, *model.point_reach.stops]
        requirement, row = Entries.of([entry.points for entry in requirements])
        requirement, row = (
            requirement[demand.fraction[row] == fraction],
            row[demand.fraction[row] == fraction],
        )
        groups: dict[tuple[int, Schedule], int] = {}
        keys = zip(
            requirement.tolist(),
            map(model.schedules.of_point.__getitem__, row.tolist()),
            strict=True,
        )
        group = np.array([groups.setdefault(key, len(groups)) for key in keys], dtype=np.int64)
        halt_s = model.project.settings.truck.halt_s * demand.halts[row]
        halt_s *= requirement < len(model.point_reach.passes)
        volume_l = volumes_l(model.project.points, model.project.point_defaults)
        lifting_s, load_kg, volume_l = (
            sums(group, amounts, len(groups))
            for amounts in (demand.service_s[row] + halt_s, demand.load_kg[row], volume_l[row])
        )
        for number, (index, schedule) in enumerate(groups):
            arcs = requirements[index].arcs
            both_ways = (arcs[0], reverse(arcs[0])) if arcs else ()
            yield _Work(
                schedule=schedule,
                place=frozenset(both_ways),
                standing_s=0.0,
                driving_s=min(map(self._arc_s.item, both_ways), default=0),
                lifting_s=lifting_s.item(number),
                load_kg=load_kg.item(number),
                volume_l=volume_l.item(number),
                there_and_back_s=self._there_and_back_s(requirements[index]),
            )

    def _there_and_back_s(self, requirement: Requirement) -> float:
        """Return the least time from the depot or a tip to a requirement, and on to a tip.

        Of a stop it takes any that could be chosen, also one that a large truck cannot make.
        """
        if requirement.nodes and self._model.types:
            return 0.0
        there_s, back_s = self._there_s.item, self._back_s.item
        at_nodes = (there_s(node) + back_s(node) for node in requirement.nodes)
        on_arcs = (
            there_s(self._tail[arc]) + self._arc_s.item(arc) + back_s(self._head[arc])
            for arc in requirement.arcs
        )
        least_s: float = min(chain(at_nodes, on_arcs), default=0)
        return least_s if math.isfinite(least_s) else 0.0

    def _times_s(self, sources: list[int], backwards: bool) -> Floats:
        arcs = np.flatnonzero(np.isfinite(self._arc_s))
        arcs = arcs[np.argsort(self._arc_s[arcs])]
        ends = np.column_stack([self._tail[arcs], self._head[arcs]])
        ends, quickest = np.unique(ends, axis=0, return_index=True)
        count = self._model.roads.rules.links.node_count
        graph = csr_array((self._arc_s[arcs[quickest]], tuple(ends.T)), shape=(count, count))
        times_s: Floats = dijkstra(graph.T if backwards else graph, indices=sources, min_only=True)
        return times_s
