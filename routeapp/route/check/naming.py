"""How violations name the streets and the points that they are about."""

from collections.abc import Iterable, Iterator, Set

from routeapp.project.notices import AdviceKind, Notice, ViolationKind
from routeapp.project.project import Project
from routeapp.words import listing

_LISTED = 3


def about_streets(
    project: Project, found: Set[int], kind: ViolationKind | AdviceKind, text: str
) -> Iterator[Notice]:
    """One notice, if there are any streets."""
    if found:
        streets = project.network.streets
        names = [f"{streets[s].label} ({streets[s].id})" for s in sorted(found)[:_LISTED]]
        yield Notice(kind, f"{text}: {listing(names, len(found))}.", tuple(sorted(found)))


def about_points(
    project: Project, rows: Iterable[int], kind: ViolationKind | AdviceKind, text: str
) -> Iterator[Notice]:
    """One notice, if there are any points."""
    if found := sorted(set(map(int, rows))):
        ids = listing(project.points.id[found[:_LISTED]].tolist(), len(found))
        yield Notice(kind, f"{text}: {ids}.", location=project.points.location(found[0]))
