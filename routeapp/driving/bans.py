"""Turn restrictions as an automaton over arcs.

A ban through ways depends on where the truck came from. So a state is the last few arcs driven:
one, or as many as begin the approach of some restriction.
"""

from collections import defaultdict
from typing import TypeAlias

from routeapp.driving.roads import Roads
from routeapp.streets.network import Move

State: TypeAlias = tuple[int, ...]


class Bans:
    def __init__(self, roads: Roads) -> None:
        self._banned: dict[State, set[int]] = defaultdict(set)
        self._only: dict[State, set[int]] = {}
        self._remembered: set[State] = set()
        starting = {(m.street, m.enter, m.forward): arc for arc, m in enumerate(roads.moves)}

        def arcs(table: dict[tuple[int, int, bool], int], move: Move, place: int) -> int:
            return table.get((move.street, place, move.forward), -1)  # -1: closed to the truck

        for restriction in roads.project.network.restrictions:
            approach = tuple(arcs(roads.arc_ending, m, m.leave) for m in restriction.approach)
            exits = {arcs(starting, move, move.enter) for move in restriction.exits}
            self._remembered.update(approach[:n] for n in range(1, len(approach) + 1))
            if not restriction.only:
                self._banned[approach] |= exits
                continue
            for n in range(1, len(approach) + 1):
                ways_on = {approach[n]} if n < len(approach) else exits
                self._only[approach[:n]] = self._only.get(approach[:n], ways_on) & ways_on

    def follow(self, state: State, arc: int) -> State | None:
        """The state after driving on into `arc`, or None if that is banned."""
        if state not in self._remembered:
            return (arc,)
        recent = [state[n:] for n in range(len(state))]
        for history in recent:
            if arc in self._banned.get(history, ()) or arc not in self._only.get(history, (arc,)):
                return None
        longer = ((*history, arc) for history in recent)
        return next((history for history in longer if history in self._remembered), (arc,))
