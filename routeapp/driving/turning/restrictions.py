"""Turn restrictions as an automaton over arcs.

A ban through ways depends on where the truck came from. So a state is the last few arcs driven:
one, or as many as begin the approach of some restriction.
"""

from collections import defaultdict
from typing import TypeAlias

from routeapp.driving.roads import Roads
from routeapp.streets.turn_restrictions import restriction_paths

State: TypeAlias = tuple[int, ...]


class RestrictionAutomaton:
    def __init__(self, roads: Roads, gap_turns: list[State]) -> None:
        """Read the restrictions. `gap_turns` are U-turns through a median, remembered likewise."""
        self._banned: dict[State, set[int]] = defaultdict(set)
        self._only: dict[State, set[int]] = {}
        self._remembered = {arcs[:n] for arcs in gap_turns for n in range(1, len(arcs))}
        self._gap_turns = frozenset(gap_turns)
        for arcs in gap_turns if roads.project.settings.forbid_u_turns else ():
            self._banned[arcs[:-1]].add(arcs[-1])
        for restriction, approach, exits in restriction_paths(
            roads.project.restrictions, roads.along
        ):
            self._remembered.update(approach[:n] for n in range(1, len(approach) + 1))
            if not restriction.only:
                self._banned[approach] |= exits
                continue
            for n in range(1, len(approach) + 1):
                ways_on = {approach[n]} if n < len(approach) else exits
                self._only[approach[:n]] = self._only.get(approach[:n], ways_on) & ways_on

    def watched_arcs(self) -> list[int]:
        """Return the arcs that begin some restriction. After any other, no turn is banned."""
        return sorted({state[0] for state in self._remembered})

    def gaps_crossed(self, state: State, arc: int) -> int:
        """Count the U-turns through a median that are completed by driving on into `arc`."""
        return sum((*state[n:], arc) in self._gap_turns for n in range(len(state) - 1))

    def follow(self, state: State, arc: int) -> State | None:
        """Return the state after driving on into `arc`, or None if that is banned."""
        if state not in self._remembered:
            return (arc,)
        recent = [state[n:] for n in range(len(state))]
        for history in recent:
            if arc in self._banned.get(history, ()) or arc not in self._only.get(history, (arc,)):
                return None
        longer = ((*history, arc) for history in recent)
        return next((history for history in longer if history in self._remembered), (arc,))
