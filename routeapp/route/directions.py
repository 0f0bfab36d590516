"""Turn-by-turn directions for a route."""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Literal, TypeAlias

import numpy as np

from routeapp.driving.turn_rounds import TurnRound
from routeapp.driving.turns import TURN_DEG, leftward
from routeapp.route.route import Route
from routeapp.streets.positions import Moves, Position
from routeapp.streets.tags import Tags, is_roundabout
from routeapp.words import compass_point, format_load

Kind: TypeAlias = Literal[
    "depart",
    "straight",
    "slight-left",
    "left",
    "sharp-left",
    "slight-right",
    "right",
    "sharp-right",
    "u-turn",
    "roundabout",
    "tip",
    "arrive",
]

_Instruction: TypeAlias = tuple[int, Kind, str]
"""The step before which it is given, its kind and its text."""

_VERBS: dict[Kind, str] = {
    "straight": "Continue",
    "slight-left": "Keep left",
    "left": "Turn left",
    "sharp-left": "Turn sharp left",
    "slight-right": "Keep right",
    "right": "Turn right",
    "sharp-right": "Turn sharp right",
}
_TURN_ROUNDS: dict[TurnRound, str] = {
    "turning-place": "Turn round at the turning place",
    "dead-end": "Turn round at the dead end",
    "junction": "Make a U-turn",
}
_SHARP_DEG = 135.0
_FORK_DEG = 20.0
"""Two ways on are a fork when neither is straighter than the other by this much."""


@dataclass(frozen=True, slots=True)
class Direction:
    """One instruction, and the stretch that follows it."""

    kind: Kind
    text: str
    first_step: int
    last_step: int
    """Exclusive."""
    start_m: float
    length_m: float
    stops: tuple[int, ...]
    """Those made on this stretch, its end included, as indices in `route.stops`."""
    kerbside: bool
    """Waste is collected all along this stretch."""


def directions(route: Route) -> tuple[Direction, ...]:
    """For a fleet, each truck's in turn."""
    found: list[Direction] = []
    steps, driven_m = 0, 0.0
    for part in route.by_truck:
        found += [
            replace(
                each,
                first_step=each.first_step + steps,
                last_step=each.last_step + steps,
                start_m=each.start_m + driven_m,
                stops=tuple(stop + part.first_stop - route.first_stop for stop in each.stops),
            )
            for each in _for_one_truck(part)
        ]
        steps, driven_m = steps + len(part.steps), driven_m + part.length_m
    return tuple(found)


def _for_one_truck(route: Route) -> list[Direction]:
    steps = route.steps
    turns = _Narrator(route).instructions() if steps else []
    tippings: list[_Instruction] = [
        (trip.tip_step, "tip", f"Empty the truck at the tip{side} ({format_load(trip.load_kg)})")
        for trip in route.trips
        for side in [_side(route, trip.tip, trip.tip_step)]
    ]
    end: _Instruction = (
        len(steps),
        "arrive",
        f"Arrive at the depot{_side(route, route.depot, len(steps))}"
        if steps
        else "Stay at the depot",
    )
    listed = sorted([*tippings, *turns, end], key=lambda instruction: instruction[0])

    # A stop belongs to the stretch that reaches it; or, where its trip begins, to the one before.
    firsts, stops = [first for first, _, _ in listed], defaultdict(list)
    trip_starts = [0, *(n + 1 for n, (_, kind, _) in enumerate(listed) if kind == "tip")]
    for number, stop in enumerate(route.stops):
        stops[max(bisect_left(firsts, stop.steps_before) - 1, trip_starts[stop.trip])].append(
            number
        )
    driven_m = [0.0, *accumulate(step.length_m for step in steps)]
    return [
        Direction(
            kind=kind,
            text=text,
            first_step=first,
            last_step=last,
            start_m=driven_m[first],
            length_m=driven_m[last] - driven_m[first],
            stops=tuple(stops[n]),
            kerbside=any(step.kerbside for step in steps[first:last]),
        )
        for n, ((first, kind, text), last) in enumerate(
            zip(listed, [*firsts[1:], len(steps)], strict=True)
        )
    ]


def _side(route: Route, position: Position, steps_before: int) -> str:
    """Where something lies for the driver who reaches it, if it is beside the road."""
    step = route.steps[steps_before - 1] if steps_before else None
    if position.side is None or step is None or step.street != position.street:
        return ""
    return ", on the right" if (position.side == "right") == step.forward else ", on the left"


class _Narrator:
    """Speaks where a driver could go wrong, the name changes, or collecting starts or ends."""

    def __init__(self, route: Route) -> None:
        self._network, self._steps = route.project.network, route.steps
        moves, streets = route.moves, route.project.network.streets
        self._outset_deg = self._network.headings_deg(moves)
        self._behind_deg = self._network.headings_deg(moves.reversed())
        self._start_node = streets.shapes.nodes_at(moves.street, moves.from_m).tolist()
        self._node_ahead = streets.shapes.nodes_ahead(*moves).tolist()
        self._node_behind = streets.shapes.nodes_ahead(*moves.reversed()).tolist()
        directed, step = streets.links.along(moves)
        self._first_link = (directed[np.diff(step, prepend=-1) != 0] // 2).tolist()
        self._from_tips = {trip.tip_step for trip in route.trips}
        self._exits = self._exits_by_node(route)

    def _exits_by_node(self, route: Route) -> dict[int, list[tuple[int, float]]]:
        """The next node and the heading of each public or driven street that leaves a node."""
        streets = self._network.streets
        links, shapes = streets.links.directed, streets.shapes
        shown = ~streets.minor[links.street] | np.isin(links.street, list(route.driven))
        shown &= route.project.legal_directions[streets.links.street].ravel()
        to_the_end_m = np.where(links.forward, shapes.length_m[links.street], 0)
        exits = Moves(links.street, links.from_m, to_the_end_m).take(shown)
        found = defaultdict(list)
        for node, ahead, heading_deg in zip(
            streets.links.nodes.ravel()[shown].tolist(),
            shapes.nodes_ahead(*exits).tolist(),
            self._network.headings_deg(exits).tolist(),
            strict=True,
        ):
            found[node].append((ahead, heading_deg))
        return found

    def instructions(self) -> list[_Instruction]:
        steps = self._steps
        compass = compass_point(90 - self._outset_deg[0])
        found: list[_Instruction] = [
            (0, "depart", f"Leave the depot heading {compass} on {self._name(0)}")
        ]
        said_until = 0
        for index, (before, step) in enumerate(pairwise(steps), 1):
            name = self._name(index)
            due = step.kerbside != before.kerbside or index in self._from_tips
            if index <= said_until and not due:
                continue
            if index <= said_until:
                verb = "Leave the roundabout on" if index == said_until else "Go on round towards"
                found.append(
                    (
                        index,
                        "straight",
                        f"{verb} {self._name(min(said_until, len(steps) - 1))}",
                    )
                )
            elif step.turn_round:
                where = _TURN_ROUNDS[step.turn_round]
                found.append((index, "u-turn", f"{where} and go back along {name}"))
            elif self._circling(index) and not self._circling(index - 1):
                said_until, text = self._roundabout(index)
                found.append((index, "roundabout", text))
            else:
                kind, renamed = self._turn(index), name != self._name(index - 1)
                if kind != "straight" or renamed or due:
                    link = "on to" if renamed else "on" if kind == "straight" else "to stay on"
                    link = link if self._network.streets[step.street].name else "on to"
                    found.append((index, kind, f"{_VERBS[kind]} {link} {name}"))
        return found

    def _tags(self, index: int) -> Tags:
        return self._network.streets.links.tags(self._first_link[index])

    def _name(self, index: int) -> str:
        """The name on the sign where a step begins."""
        name = (
            self._tags(index).get("name") or self._network.streets.names[self._steps[index].street]
        )
        return name or "an unnamed road"

    def _circling(self, index: int) -> bool:
        return is_roundabout(self._tags(index))

    def _other_exits(self, index: int) -> list[float]:
        """The headings of the ways on that are not taken at the start of a step."""
        taken = self._node_ahead[index], self._node_behind[index - 1]
        exits = self._exits[self._start_node[index]]
        return [heading_deg for ahead, heading_deg in exits if ahead not in taken]

    def _turn(self, index: int) -> Kind:
        ways_deg = np.array([self._outset_deg[index], *self._other_exits(index)])
        taken, *others = leftward(self._behind_deg[index - 1 : index], ways_deg).tolist()
        if not others and self._name(index) == self._name(index - 1):
            return "straight"
        if abs(taken) > _SHARP_DEG:
            return "sharp-left" if taken > 0 else "sharp-right"
        if abs(taken) > TURN_DEG:
            return "left" if taken > 0 else "right"
        rival = min(others, key=abs, default=180)
        if abs(rival) > abs(taken) + _FORK_DEG:
            return "straight"
        return "slight-left" if taken > rival else "slight-right"

    def _roundabout(self, first: int) -> tuple[int, str]:
        """The step that leaves the roundabout, and the instruction."""
        exit_number = 1
        for index in range(first + 1, len(self._steps)):
            if not self._circling(index):
                return index, f"At the roundabout take exit {exit_number} on to {self._name(index)}"
            exit_number += len(self._other_exits(index))
        return len(self._steps), "Enter the roundabout"
