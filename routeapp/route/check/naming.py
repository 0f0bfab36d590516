"""How violations name the streets, the points and the rounds that they are about."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Set
from dataclasses import replace

from routeapp.project.notices import Notice, ViolationKind
from routeapp.project.project import Project
from routeapp.project.week import RoundKey
from routeapp.streets.table import Street
from routeapp.words import Message, listing

_LISTED = 3


def street_with_id(street: Street) -> Message:
    return Message("street-with-its-id", street=street.label, id=street.id)


def about_streets(
    project: Project, streets: Set[int], kind: ViolationKind, code: str
) -> Iterator[Notice]:
    """Yield one violation that lists the first of some streets, unless there are none."""
    if found := tuple(sorted(streets)):
        names = [street_with_id(project.network.streets[street]) for street in found[:_LISTED]]
        yield Notice(kind, Message(code, streets=listing(names, len(found))), found)


def about_points(
    project: Project, rows: Iterable[int], kind: ViolationKind, code: str
) -> Iterator[Notice]:
    """Yield one violation that lists the first of some points, unless there are none."""
    if found := sorted(set(map(int, rows))):
        ids = listing(project.points.id[found[:_LISTED]].tolist(), len(found))
        yield Notice(kind, Message(code, points=ids), location=project.points.location(found[0]))


def with_their_rounds(committed: Iterable[tuple[RoundKey, Notice]]) -> list[Notice]:
    """Return each violation with all the rounds that commit it, given pairs of one and the other.

    A violation that several rounds commit at one place is so the same value each time.
    """
    pairs = list(committed)
    rounds: dict[Notice, dict[RoundKey, None]] = defaultdict(dict)
    for round_key, violation in pairs:
        rounds[violation][round_key] = None
    return [replace(violation, rounds=tuple(rounds[violation])) for _, violation in pairs]
