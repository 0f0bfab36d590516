"""The cheapest ways into and out of what is not reached, for a truck that may break any rule.

The graph has the driving graph's turns, and every other pair of arcs that meet, closed and
wrong-way ones too. Breaking a rule is dearer than any distance, so a path breaks as few as it can.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from routeapp.arrays import Bools, Floats, Ints
from routeapp.arrays.graphs import meeting_pairs
from routeapp.arrays.ragged import marked
from routeapp.driving.cut_off.group import CutOffKind
from routeapp.driving.graph import NONE
from routeapp.driving.model import DrivingModel
from routeapp.project.map_edits.turn_edits import banned_turns
from routeapp.project.map_readings import map_edge, streets_of_class
from routeapp.streets.positions import reverse

_PRICES_M: dict[CutOffKind, float] = {
    "other": 0.0,
    "own-closure": 1e6,
    "barrier": 2e6,
    "closed-road": 2e6,
    "map-edge": 2.5e6,
    "banned-turn": 2.7e6,
    "no-turning": 2.8e6,
    "one-way": 3e6,
}
"""The likelier an obstacle is to be the one that a planner would name, the less it costs."""
_TRACK_M = 6e6
"""On top of that, for a closed track: a village is cut off by its road, and not by the forest."""
_KINDS = tuple(_PRICES_M)
_CLEAR = 0


class Obstacle(NamedTuple):
    """What stands between two arcs. At the edge of the map, one of them is `NONE`."""

    kind: CutOffKind
    before: int
    after: int
    way_in: bool
    """Whether it is met on the way there, and not on the way back."""


class _Edges(NamedTuple):
    tails: Ints
    heads: Ints
    kind: Ints
    """The index in `_KINDS`."""
    price_m: Floats


class _Tree(NamedTuple):
    """The cheapest paths between the reached part and each vertex, in one direction."""

    price_m: Floats
    nearer: list[int]
    """The next vertex towards the reached part, or a negative number."""
    kind: list[int]
    """Of the edge to that vertex."""


class Detours:
    """The cheapest ways to every arc and back, and the obstacles on them.

    A vertex is a truck at the end of an arc. The last two are the depot and beyond the map.
    """

    def __init__(self, model: DrivingModel) -> None:
        self._model, self._roads = model, model.roads
        self._on_a_track = streets_of_class(model.project.network, ("track",))[
            model.roads.moves.street
        ]
        self.arc, reached, open_turns = self._vertices()
        """For each vertex but the last two."""
        self._plain = np.unique(self.arc, return_index=True)[1]
        """For each arc, the vertex of a truck on it that has no restriction to remember."""
        parts = (self._turns(reached, open_turns), *self._terminals())
        edges = _Edges(*map(np.concatenate, zip(*parts, strict=True)))
        sources = np.flatnonzero(np.append(reached, [True, True]))
        self._way_in = self._tree(edges, sources)
        self._way_out = self._tree(edges._replace(tails=edges.heads, heads=edges.tails), sources)
        self.price_m: Floats = (self._way_in.price_m + self._way_out.price_m)[:-2]
        """For each vertex, of going there and coming back; infinite if no road leads there."""
        self._firsts: dict[bool, dict[int, Obstacle | None]] = {True: {}, False: {}}

    def first_obstacle(self, vertex: int) -> Obstacle | None:
        """Return the one nearest to the reached part: on the way in, or else on the way out."""
        return self._first(vertex, way_in=True) or self._first(vertex, way_in=False)

    def obstacles(self, vertex: int) -> Iterator[Obstacle]:
        """Yield all obstacles on the way to a vertex and back."""
        for way_in, tree in ((True, self._way_in), (False, self._way_out)):
            at = vertex
            while tree.nearer[at] >= 0:
                if obstacle := self._obstacle(at, way_in):
                    yield obstacle
                at = tree.nearer[at]

    def _first(self, vertex: int, way_in: bool) -> Obstacle | None:
        """Return the obstacle nearest to the reached part in one direction, and remember it."""
        nearer, known = (self._way_in if way_in else self._way_out).nearer, self._firsts[way_in]
        path = []
        while vertex not in known and nearer[vertex] >= 0:
            path.append(vertex)
            vertex = nearer[vertex]
        first = known.get(vertex)
        for at in reversed(path):
            first = known[at] = first or self._obstacle(at, way_in)
        return first

    def _obstacle(self, vertex: int, way_in: bool) -> Obstacle | None:
        """Return any obstacle between a vertex and the next towards the reached part."""
        tree = self._way_in if way_in else self._way_out
        if tree.kind[vertex] == _CLEAR:
            return None
        nearer = tree.nearer[vertex]
        here = int(self.arc[vertex])
        there = int(self.arc[nearer]) if nearer < len(self.arc) else NONE
        before, after = (there, here) if way_in else (here, there)
        return Obstacle(_KINDS[tree.kind[vertex]], before, after, way_in)

    def _vertices(self) -> tuple[Ints, Bools, tuple[Ints, Ints] | None]:
        """Return each vertex's arc, whether it is reached, and the legal turns' two ends."""
        model, count = self._model, len(self._roads.tail)
        graph, usable = model.graph, model.members.usable
        tails, heads = graph.digraph.tails, graph.digraph.heads
        if model.toll is None:
            driven = graph.drives[usable[tails] & usable[heads]]
            return np.arange(count), marked(count, driven), None
        on_an_arc = graph.arc != NONE
        vertex = np.cumsum(on_an_arc) - 1
        others = np.flatnonzero(~marked(count, graph.arc))
        turns = on_an_arc[tails] & on_an_arc[heads]
        return (
            np.append(graph.arc[on_an_arc], others),
            np.append(usable[on_an_arc], np.zeros(len(others), dtype=bool)),
            (vertex[tails[turns]], vertex[heads[turns]]),
        )

    def _turns(self, reached: Bools, open_turns: tuple[Ints, Ints] | None) -> _Edges:
        """Return an edge for every two arcs that meet, priced by the rule that it breaks."""
        roads, count = self._roads, len(self._roads.tail)
        tails, after = meeting_pairs(
            roads.endpoint_node[roads.tail], roads.endpoint_node[roads.head[self.arc]]
        )
        heads, is_open = self._plain[after], np.full(len(after), open_turns is None)
        if open_turns is not None:
            keys = tails * count + after  # They rise.
            open_keys = open_turns[0].astype(np.int64) * count + self.arc[open_turns[1]]
            found = np.minimum(np.searchsorted(keys, open_keys), len(keys) - 1)
            meet = keys[found] == open_keys
            heads[found[meet]], is_open[found[meet]] = open_turns[1][meet], True
        needed = ~(reached[tails] & reached[heads])
        tails, heads, after, is_open = tails[needed], heads[needed], after[needed], is_open[needed]
        before = self.arc[tails]

        barred = roads.head[before] != roads.tail[after]
        refused = ~is_open & ~barred & roads.drivable[before] & roads.drivable[after]
        banned, no_room = refused.copy(), refused.copy()
        banned[refused], no_room[refused] = self._why_refused(before[refused], after[refused])
        kind, price_m = self._entering(after)
        # A street is mended as a whole, so it is paid for once.
        goes_on = (roads.moves.street[before] == roads.moves.street[after]) & (
            before % 2 == after % 2
        )
        paid = goes_on & (self._entering(before)[0] == kind)
        kind[paid], price_m[paid] = _CLEAR, 0.0
        cases: tuple[tuple[CutOffKind, Bools], ...] = (
            ("barrier", barred),
            ("no-turning", no_room),
            ("banned-turn", banned),
        )
        for name, chosen in cases:
            kind[chosen] = _KINDS.index(name)
            price_m[chosen] += _PRICES_M[name]
        return _Edges(tails, heads, kind, price_m + roads.moves.length_m[after])

    def _why_refused(self, before: Ints, after: Ints) -> tuple[Bools, Bools]:
        """Mark, of some turns that the driving graph lacks, the banned and the turn-rounds.

        One that is neither is only avoided, and is opened once something behind it needs it.
        """
        roads, avoided = self._roads, self._model.avoided
        arriving = (2 * roads.last_link[before] + before % 2).tolist()
        leaving = (2 * roads.last_link[reverse(after)] + after % 2).tolist()
        bans = banned_turns(roads.rules.links, roads.project.restrictions, set(arriving))
        banned = np.array([turn in bans for turn in zip(arriving, leaving, strict=True)], bool)
        allowed = self._model.layout.turn_rules.between(before, after).allowed
        only_if_needed = avoided.driving[after] | (
            avoided.turning_round[before] & roads.reverses(before, after)
        )
        return banned, ~banned & ~(allowed & only_if_needed)

    def _entering(self, arcs: Ints) -> tuple[Ints, Floats]:
        """Return the kind of obstacle that keeps the truck off each arc, and its price."""
        roads, rules = self._roads, self._roads.rules
        link = roads.last_link[arcs]
        legal, admitted = rules.legal[link, arcs % 2], rules.admitted[link, arcs % 2]
        kind = np.select(
            [roads.drivable[arcs], ~legal, admitted],
            [_CLEAR, _KINDS.index("one-way"), _KINDS.index("own-closure")],
            _KINDS.index("closed-road"),
        )
        also_closed = ~legal & ~roads.drivable[reverse(arcs)]
        price_m = np.array(list(_PRICES_M.values()))[kind] + _PRICES_M["closed-road"] * also_closed
        return kind, price_m + _TRACK_M * (self._on_a_track[arcs] & ~roads.drivable[arcs])

    def _terminals(self) -> Iterator[_Edges]:
        """Yield the edges from and to the depot, and from and to what lies beyond the map."""
        roads, depot, beyond = self._roads, len(self.arc), len(self.arc) + 1
        endpoint = self._model.graph.endpoint[self._model.root]
        out = np.flatnonzero(roads.tail == endpoint)
        kind, price_m = self._entering(out)
        price_m += roads.moves.length_m[out]
        yield _Edges(np.full(len(out), depot), self._plain[out], kind, price_m)
        home = np.flatnonzero(roads.head[self.arc] == endpoint)
        yield _Edges(home, np.full(len(home), depot), np.zeros_like(home), np.ones(len(home)))

        def crossing(tails: Ints, heads: Ints) -> _Edges:
            kind = np.full(len(tails), _KINDS.index("map-edge"))
            return _Edges(tails, heads, kind, np.full(len(tails), _PRICES_M["map-edge"]))

        at_the_edge = np.isin(roads.endpoint_node, map_edge(roads.project.network))
        entering = self._plain[roads.drivable & at_the_edge[roads.tail]]
        leaving = np.flatnonzero((roads.drivable & at_the_edge[roads.head])[self.arc])
        yield crossing(np.full(len(entering), beyond), entering)
        yield crossing(leaving, np.full(len(leaving), beyond))

    def _tree(self, edges: _Edges, sources: Ints) -> _Tree:
        count = len(self.arc) + 2
        matrix = csr_array((edges.price_m, (edges.tails, edges.heads)), shape=(count, count))
        price_m, nearer, _ = dijkstra(
            matrix, indices=sources, return_predecessors=True, min_only=True
        )
        kind, taken = np.full(count, _CLEAR), nearer[edges.heads] == edges.tails
        kind[edges.heads[taken]] = edges.kind[taken]
        return _Tree(price_m, nearer.tolist(), kind.tolist())
