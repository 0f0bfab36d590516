"""Turns the back pointers of a Viterbi path into moves along streets."""

from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.review.matching.viterbi import NONE
from routeapp.streets.links import Links
from routeapp.streets.positions import Moves


class BackPointers(NamedTuple):
    """A path, as an entry for each observation on it and for each link that it enters."""

    directed: Ints
    along_m: Floats
    observation: Ints
    """`NONE` for one that marks the entry to a link."""

    def before(self, end: int) -> "BackPointers":
        return BackPointers(self.directed[:end], self.along_m[:end], self.observation[:end])


class MatchedSegment(NamedTuple):
    """Moves that join up; and for each observation on them its index, its move and its offset."""

    moves: Moves
    observation: Ints
    move: Ints
    offset_m: Floats


def segment_of(links: Links, back_pointers: BackPointers) -> MatchedSegment:
    """Join a path into moves. Each runs along one street while the truck keeps its direction."""
    directed, enters = back_pointers.directed, back_pointers.observation == NONE
    link = links.directed.take(directed)
    offset_m = link.from_m + np.where(link.forward, back_pointers.along_m, -back_pointers.along_m)
    same_way = (np.diff(link.street) == 0) & (link.forward[1:] == link.forward[:-1])
    # Round a street that is a loop, the offset starts again.
    goes_on = same_way & (~enters[1:] | (link.from_m[1:] == link.to_m[:-1]))
    begins = np.append(True, ~goes_on)
    first = np.flatnonzero(begins)
    last = np.append(first[1:], len(directed)) - 1
    to_the_end = np.append(enters[first[1:]], False)
    # Where the truck turns in mid-link, one observation has two back pointers.
    observed = np.flatnonzero(~enters & (np.diff(back_pointers.observation, prepend=NONE) != 0))
    return MatchedSegment(
        moves=Moves(
            street=link.street[first],
            from_m=offset_m[first],
            to_m=np.where(to_the_end, link.to_m[last], offset_m[last]),
        ),
        observation=back_pointers.observation[observed],
        move=(np.cumsum(begins) - 1)[observed],
        offset_m=offset_m[observed],
    )
