"""Everything that one step of the search reads or writes."""

from typing import NamedTuple

from routeapp.arrays import Ints
from routeapp.cover.compiled import inner
from routeapp.cover.graph.dijkstra import NearestVertices
from routeapp.cover.graph.instance import Lists
from routeapp.cover.search.distances import DistanceCache
from routeapp.cover.search.stops import Stops


class SearchState(NamedTuple):
    """`gaps` holds the stops after which the ruin cut, and `unmet` the sets that it laid bare.

    Both are stacks with their size in front. `side` marks the stops of a split-off ring.
    """

    stops: Stops
    distances: DistanceCache
    members: Lists
    ahead: NearestVertices
    behind: NearestVertices
    gaps: Ints
    unmet: Ints
    side: Ints
    rng: Ints


@inner
def push(stack: Ints, item: int) -> None:
    stack[0] += 1
    stack[stack[0]] = item
