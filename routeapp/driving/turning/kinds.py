"""The kinds of place at which a truck goes back the way that it came."""

from collections.abc import Mapping
from typing import Literal, TypeAlias, get_args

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

WHERE: Mapping[TurnRound, str] = {
    "turning-place": "at turning places",
    "dead-end": "at dead ends",
    "reversing": "by reversing",
    "junction": "at junctions",
    "median": "round a median",
    "map-edge": "at the map's edge",
}
"""To follow a count of them."""
