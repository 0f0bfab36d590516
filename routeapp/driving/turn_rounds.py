"""The kinds of place at which a truck goes back the way that it came."""

from typing import Literal, TypeAlias, get_args

TurnRound: TypeAlias = Literal["turning-place", "dead-end", "junction"]
TURN_ROUNDS: tuple[TurnRound, ...] = get_args(TurnRound)
TURNING_PLACE, DEAD_END, JUNCTION = range(len(TURN_ROUNDS))
"""How arrays hold them."""
ONWARD = -1
"""No turn-round."""
