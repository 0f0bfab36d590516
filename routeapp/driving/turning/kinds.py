"""The kinds of place at which a truck goes back the way that it came."""

from collections.abc import Mapping
from typing import Literal, TypeAlias, get_args

from routeapp.words import Message

TurnRound: TypeAlias = Literal[
    "turning-place", "dead-end", "reversing", "junction", "median", "map-edge"
]
TURN_ROUNDS: tuple[TurnRound, ...] = get_args(TurnRound)
TURNING_PLACE, DEAD_END, REVERSING, JUNCTION, MEDIAN, MAP_EDGE = range(len(TURN_ROUNDS))
"""How arrays hold them."""
ONWARD = -1
"""No turn-round."""
EXPECTED: frozenset[TurnRound] = frozenset({"turning-place", "dead-end"})
"""Those that are part of any round, and that nobody needs to be warned of."""

_COUNTS: Mapping[TurnRound, str] = {
    "turning-place": "turn-rounds-at-turning-places",
    "dead-end": "turn-rounds-at-dead-ends",
    "reversing": "turn-rounds-by-reversing",
    "junction": "turn-rounds-at-junctions",
    "median": "turn-rounds-round-a-median",
    "map-edge": "turn-rounds-at-map-edge",
}


def turn_rounds_in_words(kind: TurnRound, count: int) -> Message:
    """Say how many turn-rounds there are of one kind, as in '12 at dead ends'."""
    return Message(_COUNTS[kind], count=count)
