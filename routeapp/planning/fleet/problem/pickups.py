"""Divides one fraction's stops and kerbs into pickups: what one job collects, on the map."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from routeapp.demand.fractions import fractions_of, street_share
from routeapp.demand.points import EITHER_WAY
from routeapp.demand.schedules import Schedule
from routeapp.driving.model import DrivingModel
from routeapp.driving.requirements import Requirement
from routeapp.planning.fleet.kept.activities import FoundRound
from routeapp.planning.fleet.problem.calendar import Calendar
from routeapp.planning.tour.serving import StopPlan
from routeapp.project.calendar.hours import ALWAYS, Hours
from routeapp.project.settings.point_defaults import kg_per_l, volumes_l
from routeapp.project.week import RoundKey
from routeapp.streets.positions import reverse
from routeapp.streets.shapes import NO_NODE

_LEAST_SHARED_S = 1800
"""Points along one kerb are lifted in one pass if their hours have so much in common."""


class Pickup(NamedTuple):
    fraction: int
    """Its index in `fractions_of`."""
    node: int
    """Of its stop; `NO_NODE` for a pass along a kerb."""
    requirements: tuple[Requirement, ...]
    """With this fraction's loads. A pass has one."""
    schedule: Schedule
    pinned: bool = False
    kerb_arcs: tuple[int, ...] = ()
    """Of a pass: those that have all of it on the kerb side."""
    loads: int = 1
    """In how many its requirements are fetched, because they are more than a truck holds. It is
    one.
    """

    @property
    def is_a_pass(self) -> bool:
        return self.node == NO_NODE

    @property
    def place(self) -> tuple[int, int]:
        """Return its node, and for a pass its section."""
        return self.node, self.requirements[0].arcs[0] // 2 if self.is_a_pass else 0

    @property
    def points(self) -> tuple[int, ...]:
        return tuple(row for requirement in self.requirements for row in requirement.points)

    @property
    def load_kg(self) -> float:
        return sum(requirement.load_kg for requirement in self.requirements) / self.loads

    def streets(self, model: DrivingModel) -> list[int]:
        """List those whose own waste it collects."""
        demands = (
            requirement.demand for requirement in self.requirements if not requirement.points
        )
        return list(map(model.roads.demand.street.item, demands))


class PickupMaker:
    def __init__(
        self, model: DrivingModel, calendar: Calendar, fraction: int, earlier: Sequence[FoundRound]
    ) -> None:
        """Prepare a fraction's pickups. What its `earlier` rounds collected apart stays apart."""
        project = model.project
        self._model, self._index, self._fraction = model, fraction, fractions_of(project)[fraction]
        self._binding = calendar.binding
        self._share = street_share(project, self._fraction)
        types = project.settings.fleet.types
        self._by_sides = any(
            truck_type.one_side and truck_type.takes(self._fraction.name) for truck_type in types
        )
        self._point_l = volumes_l(project.points, project.point_defaults)
        self._street_kg_per_l = kg_per_l(self._fraction.name, project.point_defaults)
        self._locked = {kept.round_key for kept in earlier if kept.is_locked}
        self._of_point: dict[int, frozenset[RoundKey]] = defaultdict(frozenset)
        self._of_demand: dict[tuple[int, int], frozenset[RoundKey]] = defaultdict(frozenset)
        self._of_street: dict[int, frozenset[RoundKey]] = defaultdict(frozenset)
        for round_key, activities, _ in earlier:
            for activity in activities:
                for row in activity.points:
                    self._of_point[row] |= {round_key}
                for demand in activity.demands:
                    self._of_demand[demand, activity.node] |= {round_key}
                for street in activity.streets:
                    self._of_street[street] |= {round_key}

    def pickups(self, stops: Iterable[StopPlan]) -> Iterator[Pickup]:
        """Yield them all. Pinned stops are made with the first fraction."""
        for node, requirements, pinned in stops:
            if pinned and self._index == 0:
                yield Pickup(
                    self._index,
                    node,
                    (),
                    Schedule(every_weeks=self._fraction.every_weeks),
                    pinned=True,
                )
            yield from self._of_streets_at(
                node, [requirement for requirement in requirements if not requirement.points]
            )
            for requirement in requirements:
                yield from self._of_points(node, requirement)
        for requirement in self._model.passes:
            yield from (
                self._of_points(NO_NODE, requirement)
                if requirement.points
                else self._of_kerb(requirement)
            )

    def volume_l(self, pickup: Pickup) -> float:
        if rows := list(pickup.points):
            return float(self._point_l[rows].sum()) / pickup.loads
        return pickup.load_kg / self._street_kg_per_l

    def parts(self, pickup: Pickup) -> list[Pickup]:
        """Divide a pickup by its requirements, by its points' own hours, or in halves; or not at
        all.
        """
        if len(pickup.requirements) > 1:
            return [
                pickup._replace(requirements=(requirement,)) for requirement in pickup.requirements
            ]
        if len(rows := pickup.points) < 2:
            return []
        by_hours = defaultdict(list)
        for row in rows:
            by_hours[self._point_schedule(row).hours].append(row)
        parts: list[tuple[Hours, Sequence[int]]] = list(by_hours.items())
        if len(parts) == 1:
            halves = rows[: len(rows) // 2], rows[len(rows) // 2 :]
            parts = [(parts[0][0], half) for half in halves]
        return [
            pickup._replace(
                requirements=(self._for_rows(pickup.requirements[0], part),),
                schedule=pickup.schedule._replace(hours=hours),
            )
            for hours, part in parts
        ]

    def _of_streets_at(self, node: int, requirements: list[Requirement]) -> Iterator[Pickup]:
        if self._share is None:
            return
        alike = defaultdict(list)
        for requirement in requirements:
            street = self._model.roads.demand.street.item(requirement.demand)
            earlier = self._of_demand.get((requirement.demand, node)) or self._of_street.get(street)
            key = self._street_schedule(requirement), earlier
            alike[key].append(requirement._replace(load_kg=self._share * requirement.load_kg))
        for (schedule, _), together in alike.items():
            yield Pickup(self._index, node, tuple(together), schedule)

    def _of_kerb(self, requirement: Requirement) -> Iterator[Pickup]:
        """Yield a kerb's pickups: one for each side of a two-way street, for side loaders."""
        if self._share is None:
            return
        schedule, load_kg = self._street_schedule(requirement), self._share * requirement.load_kg
        if self._by_sides and len(requirement.arcs) == 2:
            half = requirement._replace(load_kg=load_kg / 2)
            yield from (
                Pickup(self._index, NO_NODE, (half,), schedule, kerb_arcs=(arc,))
                for arc in requirement.arcs
            )
        else:
            is_one_way = not self._model.roads.drivable[reverse(requirement.arcs[0])]
            kerb_arcs = () if is_one_way else requirement.arcs
            yield Pickup(
                self._index,
                NO_NODE,
                (requirement._replace(load_kg=load_kg),),
                schedule,
                kerb_arcs=kerb_arcs,
            )

    def _street_schedule(self, requirement: Requirement) -> Schedule:
        street = self._model.roads.demand.street.item(requirement.demand)
        return self._binding(self._model.schedules.of_street(self._index)[street])

    def _point_schedule(self, row: int) -> Schedule:
        return self._binding(self._model.schedules.of_point[row])

    def _of_points(self, node: int, requirement: Requirement) -> Iterator[Pickup]:
        demand = self._model.layout.points
        if demand is None:
            return
        rows = [row for row in requirement.points if demand.fraction[row] == self._index]
        ids = self._model.project.points.id
        rows.sort(key=lambda row: (demand.street.item(row), demand.offset_m.item(row), ids[row]))
        schedules = {row: self._point_schedule(row) for row in rows}
        hours = {schedules[row].hours: schedules[row].hours for row in rows}
        if node == NO_NODE and len(hours) > 1:
            hours = _shared_hours(list(hours))
        alike: dict[tuple[Schedule, int], list[int]] = defaultdict(list)
        for row in rows:
            by_side = self._by_sides and node == NO_NODE
            direction = demand.kerb_direction.item(row) if by_side else EITHER_WAY
            alike[schedules[row]._replace(hours=hours[schedules[row].hours]), direction].append(row)
        for (shared, direction), together in alike.items():
            kerb_arcs = tuple(arc for arc in requirement.arcs if direction in (EITHER_WAY, arc % 2))
            for part in self._as_before(together):
                yield Pickup(
                    self._index,
                    node,
                    (self._for_rows(requirement, part),),
                    shared,
                    kerb_arcs=kerb_arcs,
                )

    def _as_before(self, rows: list[int]) -> Iterable[list[int]]:
        """Group points by their earlier rounds. New ones join the largest that is not locked."""
        groups: dict[Hashable, list[int]] = defaultdict(list)
        for row in rows:
            groups[self._of_point.get(row)].append(row)
        free = [
            group
            for round_keys, group in groups.items()
            if isinstance(round_keys, frozenset) and self._locked.isdisjoint(round_keys)
        ]
        if free and None in groups:
            max(free, key=len).extend(groups.pop(None))
        return groups.values()

    def _for_rows(self, requirement: Requirement, rows: Sequence[int]) -> Requirement:
        assert self._model.layout.points is not None
        load_kg = float(self._model.layout.points.load_kg[list(rows)].sum())
        return requirement._replace(load_kg=load_kg, points=tuple(rows))


def _shared_hours(different: list[Hours]) -> dict[Hours, Hours]:
    """Map each of some hours to what it has in common with those that it is lifted with."""
    groups: list[tuple[Hours, list[Hours]]] = []
    for hours in sorted(different, key=lambda hours: (hours == ALWAYS, hours)):
        for index, (shared, members) in enumerate(groups):
            both = shared.intersection(hours)
            if both == shared or any(end - start >= _LEAST_SHARED_S for start, end in both.periods):
                groups[index] = both, [*members, hours]
                break
        else:
            groups.append((hours, [hours]))
    return {hours: shared for shared, members in groups for hours in members}
