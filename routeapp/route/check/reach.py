"""Checks that no street is called out of reach which the truck could serve.

It looks for strongly connected components: sets of links that can all be driven, again and again,
by legal turns. A restriction through ways is taken to bind every truck at its last turn, so the
components found are never too large.
"""

from functools import cached_property

import numpy as np

from routeapp.arrays import Bools, Ints
from routeapp.arrays.graphs import on_closed_walks, strong_parts
from routeapp.arrays.ragged import marked
from routeapp.route.check.checked_map import CheckedMap
from routeapp.route.check.collection import met_at_corners, met_at_the_kerb
from routeapp.route.route import Route

_NO_COMPONENT = -1


class ReachCheck:
    def __init__(self, checked: CheckedMap) -> None:
        self._checked = checked
        self._servable: dict[int, frozenset[int]] = {}

    def wrongly_out_of_reach(self, route: Route) -> set[int]:
        """Return the streets that a route calls out of reach, though its truck could serve them."""
        if not route.unreachable:
            return set()
        checked = self._checked
        driven = marked(len(self._component), self._component[checked.links.along(route.moves)[0]])
        lost: set[int] = set()
        for component in np.flatnonzero(marked(len(self._component), self._component)).tolist():
            servable = self._servable_from(component)
            # Turn bans at the depot may allow one component or another, but not both in one round.
            if driven[component] or servable >= route.covered:
                lost |= servable & route.unreachable.keys()
        return lost

    def links_in_reach(self, route: Route) -> Bools:
        """Mark the links of the components that a route drives in; of all, if it does nothing."""
        driven = self._component[self._checked.links.along(route.moves)[0]]
        driven = driven[driven != _NO_COMPONENT]
        if not len(driven) and not route.lifts:
            driven = self._component[self._component != _NO_COMPONENT]
        return np.isin(self._component, driven)

    def _servable_from(self, component: int) -> frozenset[int]:
        """Return the streets that a truck could serve without leaving one component."""
        if component not in self._servable:
            checked, inside = self._checked, self._component == component
            reached = marked(checked.links.node_count, checked.head_node[inside])[
                checked.street_ends
            ]
            at_corners = met_at_corners(checked, reached)
            # What its corners would serve is not driven merely because one is out of reach.
            waits = met_at_corners(checked, np.ones_like(reached)) & ~reached.all(axis=1)
            met = at_corners | (met_at_the_kerb(checked, inside) & ~waits)
            self._servable[component] = frozenset(checked.demand.street[met].tolist())
        return self._servable[component]

    @cached_property
    def _component(self) -> Ints:
        """Label each directed link with its component, if a truck can get there and home again."""
        checked = self._checked
        before, after = self._sure_turns()
        count = len(checked.may_drive)
        part = strong_parts(count, before, after)
        repeats = np.isin(part, part[before[part[before] == part[after]]])
        depot = checked.links.node_at(checked.model.depot)
        # The sides of a barrier at the depot are no one place, so such a depot proves nothing.
        at_hand = checked.may_drive & ~checked.only_if_needed & ~checked.barred[depot]
        out = np.flatnonzero(at_hand & (checked.tail_node == depot))
        home = np.flatnonzero(at_hand & (checked.head_node == depot))
        tails = np.concatenate([before, np.full(len(out), count), home])
        heads = np.concatenate([after, out, np.full(len(home), count)])
        on_a_round = on_closed_walks(count + 1, tails, heads, count)[:count]
        return np.where(repeats & on_a_round, part, _NO_COMPONENT)

    def _sure_turns(self) -> tuple[Ints, Ints]:
        """Return the pairs of links between which a truck may turn, however it came."""
        checked = self._checked
        before, after = checked.open_turns
        sure: Bools = ~checked.turns_round(before, after) | checked.turning.allowed[before]
        sure &= ~checked.only_if_needed[after]
        firsts = np.searchsorted(before, np.arange(len(checked.may_drive) + 1))
        for restriction, approach, exits in (*checked.restrictions, *checked.median_turns):
            ways_on = [*({link} for link in approach[1:]), exits]
            bound = (
                zip(approach, ways_on, strict=True) if restriction.only else [(approach[-1], exits)]
            )
            for link, named in bound:
                for turn in range(firsts[link], firsts[link + 1]):
                    sure[turn] &= (after[turn] in named) == restriction.only
        return before[sure], after[sure]
