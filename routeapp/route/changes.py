"""Which streets and points a plan collects on another day, in another week or by another truck."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from routeapp.project.project import Project
from routeapp.project.week import KeptRound, RoundKey

ChangeKind: TypeAlias = Literal["day", "week", "truck"]
"""Residents must be told of the first two. 'truck' is also another shift of the same truck."""


class Changed(NamedTuple):
    """How many have another truck or day than in the plan before, of those that were in it."""

    streets: int
    points: int


class Change(NamedTuple):
    """The rounds that came to one street or point, and those that come now."""

    before: tuple[RoundKey, ...]
    after: tuple[RoundKey, ...]

    @property
    def kind(self) -> ChangeKind | None:
        """Return the gravest thing that differs, or None if nothing does."""
        before, after = _visits(self.before), _visits(self.after)
        kinds: tuple[tuple[ChangeKind, int], ...] = (("day", 2), ("week", 3), ("truck", 5))
        for kind, fields in kinds:
            if {visit[:fields] for visit in before} != {visit[:fields] for visit in after}:
                return kind
        return None


@dataclass(frozen=True)
class Changes:
    """By index in the project. Only what both plans collect can have changed."""

    streets: Mapping[int, Change] = field(default_factory=dict)
    points: Mapping[int, Change] = field(default_factory=dict)

    @property
    def counts(self) -> Changed:
        return Changed(streets=len(self.streets), points=len(self.points))

    def counts_of(self, kind: ChangeKind) -> Changed:
        streets, points = (
            Counter(change.kind for change in changes.values())
            for changes in (self.streets, self.points)
        )
        return Changed(streets=streets[kind], points=points[kind])


def changes_between(
    earlier: Iterable[KeptRound], later: Iterable[KeptRound], project: Project
) -> Changes:
    """Compare two plans, both of which know streets and points by the project's ids."""
    before, after = _rounds_by_work(earlier), _rounds_by_work(later)
    index_of = {
        "street": project.network.index_of,
        "point": {point_id: row for row, point_id in enumerate(project.points.id)},
    }
    found: dict[str, dict[int, Change]] = {"street": {}, "point": {}}
    for (what, name), keys in after.items():
        if before.get((what, name), keys) != keys:
            change = Change(tuple(sorted(before[what, name])), tuple(sorted(keys)))
            if change.kind:
                found[what][index_of[what][name]] = change
    return Changes(streets=found["street"], points=found["point"])


def _visits(keys: Iterable[RoundKey]) -> set[tuple[str, int, int, int, int]]:
    """Return the collections in four weeks, with the fields that matter most first."""
    return {
        (key.fraction, key.day, week, key.truck, key.shift) for key in keys for week in key.weeks
    }


def _rounds_by_work(rounds: Iterable[KeptRound]) -> dict[tuple[str, str], set[RoundKey]]:
    keys = defaultdict(set)
    for kept in rounds:
        for work in _collected(kept):
            keys[work].add(kept.round_key)
    return keys


def _collected(kept: KeptRound) -> Iterator[tuple[str, str]]:
    for activity in kept.activities:
        yield from (("point", point_id) for point_id in activity.points)
        yield from (("street", street_id) for street_id in activity.demands)
        if activity.kind == "pass" and not activity.points:
            yield "street", activity.street
