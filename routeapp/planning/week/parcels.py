"""Divides one fraction's stops and kerbs into parcels: what is collected together, on one term."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from routeapp.driving.duties import Duty
from routeapp.driving.model import DrivingModel
from routeapp.driving.points.demand import EITHER_WAY
from routeapp.driving.schedules import Schedule
from routeapp.planning.serving import StopPlan
from routeapp.planning.week.marks import FoundRound
from routeapp.project.fractions import fractions_of, street_fraction_of_truck, street_share
from routeapp.project.hours import ALWAYS, Hours
from routeapp.project.point_defaults import kg_per_l, volumes_l
from routeapp.project.week import Posting
from routeapp.streets.shapes import NO_NODE

_LEAST_SHARED_S = 1800
"""Points along one kerb are lifted in one pass if their hours have so much in common."""


class Parcel(NamedTuple):
    node: int
    """Of its stop; `NO_NODE` for a pass along a kerb."""
    duties: tuple[Duty, ...]
    """With this fraction's loads. A pass has one."""
    terms: Schedule
    pinned: bool = False
    kerb_arcs: tuple[int, ...] = ()
    """Of a pass: those that have all of it on the kerb side."""

    @property
    def is_a_pass(self) -> bool:
        return self.node == NO_NODE

    @property
    def points(self) -> tuple[int, ...]:
        return tuple(row for duty in self.duties for row in duty.points)

    @property
    def load_kg(self) -> float:
        return sum(duty.load_kg for duty in self.duties)


class Parceller:
    def __init__(self, model: DrivingModel, fraction: int, earlier: Sequence[FoundRound]) -> None:
        """`earlier` are this fraction's rounds. What they collected apart stays apart."""
        project = model.project
        self._model, self._index, self._fraction = model, fraction, fractions_of(project)[fraction]
        self._share = street_share(project, self._fraction)
        types = project.settings.fleet.types
        self._by_sides = any(each.one_side and each.takes(self._fraction.name) for each in types)
        self._point_l = volumes_l(project.points, project.point_defaults)
        self._street_kg_per_l = kg_per_l(self._fraction.name, project.point_defaults)
        self._locked = {each.posting for each in earlier if each.is_locked}
        self._given_for: dict[int, str | None] = {}
        self._of_point: dict[int, frozenset[Posting]] = defaultdict(frozenset)
        self._of_demand: dict[tuple[int, int], Posting] = {}
        for posting, marks, _ in earlier:
            for mark in marks:
                for row in mark.points:
                    self._of_point[row] |= {posting}
                self._of_demand |= {(demand, mark.node): posting for demand in mark.demands}

    def parcels(self, stops: Iterable[StopPlan]) -> Iterator[Parcel]:
        """Pinned stops are made with the first fraction."""
        for node, duties, pinned in stops:
            if pinned and self._index == 0:
                yield Parcel(node, (), Schedule(), pinned=True)
            yield from self._of_streets_at(node, [duty for duty in duties if not duty.points])
            for duty in duties:
                yield from self._of_points(node, duty)
        for duty in self._model.passes:
            yield from self._of_points(NO_NODE, duty) if duty.points else self._of_kerb(duty)

    def volume_l(self, parcel: Parcel) -> float:
        if rows := list(parcel.points):
            return float(self._point_l[rows].sum())
        return parcel.load_kg / self._street_kg_per_l

    def with_points(self, parcel: Parcel, rows: Sequence[int]) -> Parcel:
        return parcel._replace(duties=(self._for_rows(parcel.duties[0], rows),))

    def _of_streets_at(self, node: int, duties: list[Duty]) -> Iterator[Parcel]:
        if self._share is None:
            return
        alike = defaultdict(list)
        for duty in duties:
            key = self._street_terms(duty), self._of_demand.get((duty.demand, node))
            alike[key].append(duty._replace(load_kg=self._share * duty.load_kg))
        for (terms, _), together in alike.items():
            yield Parcel(node, tuple(together), terms)

    def _of_kerb(self, duty: Duty) -> Iterator[Parcel]:
        """Where some trucks lift on one side only, each side of a two-way street is a parcel."""
        if self._share is None:
            return
        terms, load_kg = self._street_terms(duty), self._share * duty.load_kg
        if self._by_sides and len(duty.arcs) == 2:
            half = duty._replace(load_kg=load_kg / 2)
            yield from (Parcel(NO_NODE, (half,), terms, kerb_arcs=(arc,)) for arc in duty.arcs)
        else:
            is_one_way = not self._model.roads.drivable[duty.arcs[0] ^ 1]
            kerb_arcs = () if is_one_way else duty.arcs
            yield Parcel(NO_NODE, (duty._replace(load_kg=load_kg),), terms, kerb_arcs=kerb_arcs)

    def _street_terms(self, duty: Duty) -> Schedule:
        model = self._model
        terms = model.schedules.of_street(self._index)[model.roads.demand.street.item(duty.demand)]
        if terms.truck is None:
            return terms
        if terms.truck not in self._given_for:
            self._given_for[terms.truck] = street_fraction_of_truck(model.project, terms.truck)
        is_for_this = self._given_for[terms.truck] == self._fraction.name
        return terms if is_for_this else terms._replace(truck=None)

    def _of_points(self, node: int, duty: Duty) -> Iterator[Parcel]:
        demand, terms = self._model.layout.points, self._model.schedules.of_point
        if demand is None:
            return
        rows = [row for row in duty.points if demand.fraction[row] == self._index]
        hours = {terms[row].hours: terms[row].hours for row in rows}
        if node == NO_NODE and len(hours) > 1:
            hours = _shared_hours(list(hours))
        alike: dict[tuple[Schedule, int], list[int]] = defaultdict(list)
        for row in rows:
            by_side = self._by_sides and node == NO_NODE
            direction = demand.kerb_direction.item(row) if by_side else EITHER_WAY
            alike[terms[row]._replace(hours=hours[terms[row].hours]), direction].append(row)
        for (shared, direction), together in alike.items():
            kerb_arcs = tuple(arc for arc in duty.arcs if direction in (EITHER_WAY, arc % 2))
            for part in self._as_before(together):
                yield Parcel(node, (self._for_rows(duty, part),), shared, kerb_arcs=kerb_arcs)

    def _as_before(self, rows: list[int]) -> Iterable[list[int]]:
        """By their earlier rounds. New points join the largest group that is not locked."""
        groups: dict[Hashable, list[int]] = defaultdict(list)
        for row in rows:
            groups[self._of_point.get(row)].append(row)
        free = [
            group
            for postings, group in groups.items()
            if isinstance(postings, frozenset) and self._locked.isdisjoint(postings)
        ]
        if free and None in groups:
            max(free, key=len).extend(groups.pop(None))
        return groups.values()

    def _for_rows(self, duty: Duty, rows: Sequence[int]) -> Duty:
        assert self._model.layout.points is not None
        load_kg = float(self._model.layout.points.load_kg[list(rows)].sum())
        return duty._replace(load_kg=load_kg, points=tuple(rows))


def _shared_hours(different: list[Hours]) -> dict[Hours, Hours]:
    """For each, what it has in common with those others that it is lifted with."""
    groups: list[tuple[Hours, list[Hours]]] = []
    for hours in sorted(different, key=lambda each: (each == ALWAYS, each)):
        for index, (shared, members) in enumerate(groups):
            both = shared.and_also(hours)
            if both == shared or any(end - start >= _LEAST_SHARED_S for start, end in both.periods):
                groups[index] = both, [*members, hours]
                break
        else:
            groups.append((hours, [hours]))
    return {hours: shared for shared, members in groups for hours in members}
