"""A turn restriction as moves along streets, and as the pieces of road that those cover."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from routeapp.arrays import Ints
from routeapp.streets.positions import Move, Moves


@dataclass(frozen=True, slots=True)
class TurnRestriction:
    """An OSM restriction that binds trucks."""

    id: int
    only: bool
    """If set, a truck that ends the first move must follow the approach and take an exit.
    If not, a truck that has made the whole approach may take none of the exits."""
    approach: tuple[Move, ...]
    """Of the first move only its end matters, and of each exit only its start."""
    exits: tuple[Move, ...]


class RestrictionPath(NamedTuple):
    """A restriction's approach and exits, as numbers of arcs or of directed links."""

    restriction: TurnRestriction
    approach: tuple[int, ...]
    exits: set[int]


def restriction_paths(
    restrictions: Sequence[TurnRestriction], along: Callable[[Moves], tuple[Ints, Ints]]
) -> Iterator[RestrictionPath]:
    """Yield each restriction in arcs or in directed links.

    `along` decides which: it is `Roads.along` or `Links.along`.
    """
    moves = [
        move for restriction in restrictions for move in (*restriction.approach, *restriction.exits)
    ]
    moves = list(dict.fromkeys(moves))
    parts, owners = along(Moves.of(moves))
    covered = defaultdict(list)
    for part, owner in zip(parts.tolist(), owners.tolist(), strict=True):
        covered[moves[owner]].append(part)
    for restriction in restrictions:
        first, *through = restriction.approach
        yield RestrictionPath(
            restriction=restriction,
            approach=(covered[first][-1], *(part for move in through for part in covered[move])),
            exits={covered[move][0] for move in restriction.exits},
        )
