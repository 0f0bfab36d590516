"""Turn-by-turn directions for a route."""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Literal, TypeAlias

import numpy as np

from routeapp.driving.turns import TURN_DEG, headings, leftward
from routeapp.route.route import Route, Step
from routeapp.streets.network import Tags
from routeapp.streets.tags import is_roundabout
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
    """Those made on this stretch, its end included, as places in `route.stops`."""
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
        (trip.tip_step, "tip", f"Empty the truck at the tip ({format_load(trip.load_kg)})")
        for trip in route.trips
    ]
    end: _Instruction = (
        len(steps),
        "arrive",
        "Arrive at the depot" if steps else "Stay at the depot",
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
            *(kind, text, first, last, driven_m[first], driven_m[last] - driven_m[first]),
            stops=tuple(stops[n]),
            kerbside=any(step.kerbside for step in steps[first:last]),
        )
        for n, ((first, kind, text), last) in enumerate(
            zip(listed, [*firsts[1:], len(steps)], strict=True)
        )
    ]


class _Narrator:
    """Speaks where a driver could go wrong, the name changes, or collecting starts or ends."""

    def __init__(self, route: Route) -> None:
        self._network, self._steps = route.project.network, route.steps
        street, enter, leave = np.array([(s.street, s.enter, s.leave) for s in route.steps]).T
        self._outset_deg, _ = headings(self._network, street, enter, leave)
        self._behind_deg, _ = headings(self._network, street, leave, enter)
        self._from_tips = {trip.tip_step for trip in route.trips}
        self._exits = self._exits_by_node(route)

    def _exits_by_node(self, route: Route) -> dict[int, list[tuple[int, float]]]:
        """The second node and the heading of each public or driven street that leaves a node."""
        streets, rows = self._network.streets, []
        for index, street in enumerate(streets):
            if not street.minor or index in route.driven:
                last = len(street.nodes) - 1
                for link in street.links:
                    rows.append((index, link.first, last, street.nodes[link.first]))
                    if not street.one_way:
                        rows.append((index, link.last, 0, street.nodes[link.last]))
        *stretches, nodes = np.array(rows).T
        outset_deg, seconds = headings(self._network, *stretches)
        exits = defaultdict(list)
        for node, second, degrees in zip(nodes.tolist(), seconds, outset_deg, strict=True):
            exits[node].append((int(second), float(degrees)))
        return exits

    def instructions(self) -> list[_Instruction]:
        steps = self._steps
        compass = compass_point(90 - self._outset_deg[0])
        found: list[_Instruction] = [
            (0, "depart", f"Leave the depot heading {compass} on {self._name(steps[0])}")
        ]
        said_until = 0
        for index, (before, step) in enumerate(pairwise(steps), 1):
            name = self._name(step)
            due = step.kerbside != before.kerbside or index in self._from_tips
            if index <= said_until and not due:
                continue
            if index <= said_until:
                verb = "Leave the roundabout on" if index == said_until else "Go on round towards"
                found.append(
                    (
                        index,
                        "straight",
                        f"{verb} {self._name(steps[min(said_until, len(steps) - 1)])}",
                    )
                )
            elif step.u_turn:
                where = "Turn round at the dead end" if step.dead_end else "Make a U-turn"
                found.append((index, "u-turn", f"{where} and go back along {name}"))
            elif self._circling(step) and not self._circling(before):
                said_until, text = self._roundabout(index)
                found.append((index, "roundabout", text))
            else:
                kind, renamed = self._turn(index), name != self._name(before)
                if kind != "straight" or renamed or due:
                    link = "on to" if renamed else "on" if kind == "straight" else "to stay on"
                    link = link if self._network.streets[step.street].name else "on to"
                    found.append((index, kind, f"{_VERBS[kind]} {link} {name}"))
        return found

    def _tags(self, step: Step) -> Tags:
        links = self._network.streets[step.street].links
        place = step.enter if step.forward else step.enter - 1
        return next(link.way.tags for link in links if link.first <= place < link.last)

    def _name(self, step: Step) -> str:
        """The name on the sign where the step begins."""
        name = self._tags(step).get("name") or self._network.streets[step.street].name
        return name or "an unnamed road"

    def _circling(self, step: Step) -> bool:
        return is_roundabout(self._tags(step))

    def _other_exits(self, index: int) -> list[float]:
        """The headings of the ways on that are not taken at the start of a step."""
        before, step = self._steps[index - 1], self._steps[index]
        nodes = self._network.streets[step.street].nodes
        ahead = nodes[step.enter + (1 if step.forward else -1)]
        behind = self._network.streets[before.street].nodes[
            before.leave - (1 if before.forward else -1)
        ]
        exits = self._exits[int(nodes[step.enter])]
        return [degrees for second, degrees in exits if second not in (ahead, behind)]

    def _turn(self, index: int) -> Kind:
        ways_deg = np.array([self._outset_deg[index], *self._other_exits(index)])
        taken, *others = leftward(self._behind_deg[index - 1 : index], ways_deg).tolist()
        if not others and self._name(self._steps[index]) == self._name(self._steps[index - 1]):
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
            step = self._steps[index]
            if not self._circling(step):
                return index, f"At the roundabout take exit {exit_number} on to {self._name(step)}"
            exit_number += len(self._other_exits(index))
        return len(self._steps), "Enter the roundabout"
