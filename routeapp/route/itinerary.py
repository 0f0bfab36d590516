"""What trucks do, with no figures: a plan, a stored route or a hand-made round, before pricing."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from routeapp.project.week import RoundKey
from routeapp.streets.positions import Move, Position


class UnpricedStop(NamedTuple):
    """A stop as an itinerary gives it. Pricing makes a `Stop` of it."""

    position: Position
    moves_before: int
    demands: tuple[str, ...] = ()
    """Their ids. A demand that is listed at several stops for one collection is shared equally."""
    pinned: bool = False
    trip: int = 0
    """How many tippings of its round come before it."""
    points: tuple[int, ...] = ()
    """The indices of those that are carried here."""


class Tipping(NamedTuple):
    """Emptying the truck, after so many moves of its round."""

    position: Position
    moves_before: int


class Round(NamedTuple):
    """One truck's work. Stops and tippings are in the order in which they are made."""

    moves: Sequence[Move]
    collecting: Collection[int] = ()
    """The indices of the moves on which waste is collected at the kerb."""
    stops: Sequence[UnpricedStop] = ()
    tippings: Sequence[Tipping] = ()
    round_key: RoundKey | None = None
    """None for the next truck, on the first day."""
    lifting: Mapping[int, Sequence[int]] | None = None
    """By move, the points that it lifts at the kerb. None for all that a pass finds still there.

    A point that is listed at several passes or stops of one day is shared equally between them."""
    delay_s: float | None = None
    """How long after its shift's start it leaves, in whole minutes. None lets pricing choose."""


class LeftOut(NamedTuple):
    """What a plan does not do, though it is within reach. Each has its reason, as a message."""

    points: Mapping[int, str] = {}
    """By index."""
    streets: Mapping[int, str] = {}
    """By index. One fraction or one side of such a street may be collected all the same."""


class Itinerary(NamedTuple):
    """A depot and the rounds from it. It need not be legal, nor even join up."""

    depot: Position
    rounds: Sequence[Round]
    left_out: LeftOut = LeftOut()

    def positions(self) -> Iterator[Position]:
        """Yield the positions of the depot, and of every stop and tipping."""
        yield self.depot
        for truck_round in self.rounds:
            yield from (stop.position for stop in truck_round.stops)
            yield from (tipping.position for tipping in truck_round.tippings)

    def moves(self) -> Iterator[Move]:
        return (move for truck_round in self.rounds for move in truck_round.moves)
