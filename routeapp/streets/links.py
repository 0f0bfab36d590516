"""The links of all streets as flat arrays, so that rules and costs are worked out for all at once.

A link is a part of a street within one OSM way, with no side road or barrier inside it.

A link in one direction is known by one number: twice the link's index, plus 1 for backward. An
array with a row for each link and a column for each direction, ravelled, is in that order.
"""

from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from routeapp.arrays import Bools, Floats, Ints, runs
from routeapp.runtime.memo import remembered
from routeapp.streets.positions import BACKWARD, FORWARD, Moves, Position, as_arrays
from routeapp.streets.shapes import NO_NODE, Shapes
from routeapp.streets.tags import Tags, without_names


@dataclass(frozen=True, eq=False)
class TagSets:
    """Each distinct set of tags that a network's ways have."""

    sets: tuple[Tags, ...]

    @cached_property
    def kinds(self) -> tuple[tuple[Tags, ...], Ints]:
        """Return the distinct sets that remain once names are dropped, and each set's index there.

        These kinds are far fewer than the sets, so a rule is worked out once for each kind.
        """
        known: dict[frozenset[tuple[str, str]], int] = {}
        kind = [known.setdefault(without_names(tags), len(known)) for tags in self.sets]
        return tuple(map(dict, known)), np.array(kind)


@remembered(latest=64)
def _of_each_kind(
    tag_sets: TagSets, measure: Callable[..., float], given: Mapping[str, object]
) -> NDArray[Any]:
    """Return `measure(tags, **given)` for each of `TagSets.kinds`."""
    kinds, _ = tag_sets.kinds
    return np.array([measure(tags, **given) for tags in kinds])


class Link(NamedTuple):
    """One row of `Links`."""

    way: int
    tags: Tags
    from_m: float
    to_m: float
    aligned: bool


@dataclass(frozen=True, eq=False)
class Links:
    """One entry for each link. A street's links are consecutive, and in its forward order."""

    shapes: Shapes
    tag_sets: TagSets
    node_count: int
    """The map's nodes, and after them those that `cut_at` has added."""
    street: Ints
    span_m: Floats
    """Two columns, like `nodes`: where the link is entered forward, and where backward."""
    nodes: Ints
    way: Ints
    """The OSM id."""
    tag_set: Ints
    aligned: Bools
    """Whether the way is drawn in the street's forward direction."""

    def __len__(self) -> int:
        return len(self.street)

    @cached_property
    def length_m(self) -> Floats:
        return self.span_m[:, BACKWARD] - self.span_m[:, FORWARD]

    @cached_property
    def street_starts(self) -> Ints:
        """Return the bounds of streets' links: street s has those from entry s up to s + 1."""
        return np.searchsorted(self.street, np.arange(len(self.shapes.starts)))

    @cached_property
    def directed(self) -> Moves:
        """Return a move for each link in each direction."""
        return Moves(np.repeat(self.street, 2), self.span_m.ravel(), self.span_m[:, ::-1].ravel())

    @cached_property
    def kind(self) -> Ints:
        """Return each link's index in `tag_sets.kinds`."""
        return self.tag_sets.kinds[1][self.tag_set]

    def of(self, street: int) -> range:
        """Return the indices of a street's links."""
        return range(self.street_starts[street], self.street_starts[street + 1])

    def tags(self, link: int) -> Tags:
        return self.tag_sets.sets[int(self.tag_set[link])]

    def row(self, link: int) -> Link:
        from_m, to_m = self.span_m[link].tolist()
        return Link(int(self.way[link]), self.tags(link), from_m, to_m, bool(self.aligned[link]))

    def where(self, test: Callable[..., bool], **given: object) -> Bools:
        """Return `test(tags, **given)` for each link. The test does not see names.

        Its answers are kept under its identity, so it should be no lambda.
        """
        passes: Bools = _of_each_kind(self.tag_sets, test, given)[self.kind]
        return passes

    def each_way(self, measure: Callable[..., float], **given: object) -> NDArray[Any]:
        """Measure as `where` tests, with a column for each direction.

        `measure` also takes `as_drawn`: whether the direction is that in which the way is drawn.
        """
        against, as_drawn = (
            _of_each_kind(self.tag_sets, measure, {**given, "as_drawn": is_as_drawn})[self.kind]
            for is_as_drawn in (False, True)
        )
        forward = np.where(self.aligned, as_drawn, against)
        backward = np.where(self.aligned, against, as_drawn)
        return np.column_stack([forward, backward])

    def per_street(self, per_link: Floats) -> Floats:
        """Sum a value of each link over its street."""
        return np.add.reduceat(per_link, self.street_starts[:-1])

    def streets_with(self, chosen: Bools) -> Bools:
        """Tell, for each street, whether any of its links is chosen."""
        return np.logical_or.reduceat(chosen, self.street_starts[:-1])

    def degrees(self, chosen: Bools) -> Ints:
        """Count, for each node, the ends of chosen links that lie there."""
        return np.bincount(self.nodes[chosen].ravel(), minlength=self.node_count)

    @cached_property
    def _starts_m(self) -> Floats:
        return self.shapes.global_offset_m(self.street, self.span_m[:, FORWARD])

    def holding(self, street: Ints, offset_m: Floats) -> Ints:
        """Return the link on which each position lies; the later one, where two meet."""
        wanted_m = self.shapes.global_offset_m(street, offset_m)
        return np.searchsorted(self._starts_m, wanted_m, side="right") - 1

    def nodes_at(self, street: Ints, offset_m: Floats) -> Ints:
        """Return the node at each position, or `NO_NODE` where no link ends."""
        link = self.holding(street, offset_m)
        at_ends = offset_m == self.span_m[link].T
        return np.select(list(at_ends), list(self.nodes[link].T), NO_NODE)

    def node_at(self, position: Position) -> int:
        return int(self.nodes_at_each([position])[0])

    def nodes_at_each(self, positions: Sequence[Position]) -> Ints:
        return self.nodes_at(*as_arrays(positions))

    def offsets_of(self, street: int, nodes: Set[int]) -> list[float]:
        """Return the offsets, in order, at which a link of a street ends at one of `nodes`."""
        rows = slice(*self.street_starts[street : street + 2])
        ends = zip(
            self.nodes[rows].ravel().tolist(), self.span_m[rows].ravel().tolist(), strict=True
        )
        return sorted({offset_m for node, offset_m in ends if node in nodes})

    def along(self, moves: Moves) -> tuple[Ints, Ints]:
        """Return the directed links that moves touch, in driving order, and the move of each."""
        first = self.holding(moves.street, np.minimum(moves.from_m, moves.to_m))
        end_m = self.shapes.global_offset_m(moves.street, np.maximum(moves.from_m, moves.to_m))
        last = np.searchsorted(self._starts_m, end_m, side="left") - 1
        move, within = runs(last - first + 1)
        forward = moves.forward[move]
        link = np.where(forward, first[move] + within, last[move] - within)
        return 2 * link + ~forward, move

    def cut_at(self, street: Ints, offset_m: Floats) -> "Links":
        """Return these links, divided so that one ends at each of the positions."""
        inside = self.nodes_at(street, offset_m) == NO_NODE
        if not inside.any():
            return self
        street, offset_m = street[inside], offset_m[inside]
        _, distinct = np.unique(self.shapes.global_offset_m(street, offset_m), return_index=True)
        street, offset_m = street[distinct], offset_m[distinct]
        nodes = self.shapes.nodes_at(street, offset_m)
        added = np.flatnonzero(nodes == NO_NODE)
        nodes[added] = self.node_count + np.arange(len(added))

        divided = self.holding(street, offset_m)
        whole = np.insert(np.arange(len(self)), divided + 1, divided)
        later = divided + 1 + np.arange(len(divided))
        span_m, ends = self.span_m[whole], self.nodes[whole]
        span_m[later, FORWARD] = span_m[later - 1, BACKWARD] = offset_m
        ends[later, FORWARD] = ends[later - 1, BACKWARD] = nodes
        return replace(
            self,
            node_count=self.node_count + len(added),
            street=self.street[whole],
            span_m=span_m,
            nodes=ends,
            way=self.way[whole],
            tag_set=self.tag_set[whole],
            aligned=self.aligned[whole],
        )

    def cut_at_each(self, positions: Sequence[Position]) -> "Links":
        return self.cut_at(*as_arrays(positions))

    def cut_at_ends(self, moves: Moves) -> "Links":
        """Return these links, divided so that one ends wherever a move starts or ends."""
        return self.cut_at(np.tile(moves.street, 2), np.append(moves.from_m, moves.to_m))


def links_between(
    shapes: Shapes,
    tag_sets: TagSets,
    node_count: int,
    firsts: Ints,
    way: Ints,
    tag_set: Ints,
    aligned: Bools,
) -> Links:
    """Make the links that start at the entries `firsts` of `shapes`, each running to the next."""
    street = shapes.street[firsts]
    lasts = np.minimum(np.append(firsts[1:], len(shapes.nodes)), shapes.starts[street + 1] - 1)
    entries = np.column_stack([firsts, lasts])
    return Links(
        shapes=shapes,
        tag_sets=tag_sets,
        node_count=node_count,
        street=street,
        span_m=shapes.offsets_m[entries],
        nodes=shapes.nodes[entries],
        way=way,
        tag_set=tag_set,
        aligned=aligned,
    )
