"""Puts one truck's turns into words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from routeapp.arrays import Ints
from routeapp.driving.roads import TURN_DEG, leftward
from routeapp.driving.turning.kinds import TurnRound
from routeapp.route.route import Route
from routeapp.streets.positions import Moves
from routeapp.streets.shapes import NO_NODE
from routeapp.streets.tags import Tags, is_driveway, is_roundabout
from routeapp.words.quantities import compass_point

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
    "break",
    "wait",
    "arrive",
]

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
    "turning-place": "Turn round at the turning place and go back along {}",
    "dead-end": "Turn round at the dead end and go back along {}",
    "reversing": "Too narrow to turn: reverse back along {}",
    "junction": "Make a U-turn and go back along {}",
    "median": "Make a U-turn round the median on to {}",
    "map-edge": "The map ends here: turn round where it is safe, and go back along {}",
}
_SHARP_DEG = 135.0
_FORK_DEG = 20.0
"""Two ways on are a fork when neither is straighter than the other by this much."""
_MOST_STEPS_ROUND_A_MEDIAN = 5


class CueTurn(NamedTuple):
    """Where a cue leads, for whoever words it anew."""

    street: str
    left_deg: float = 0.0
    """The change of heading; to the right if it is negative."""
    exit_number: int = 0
    """Of a roundabout."""
    is_reversing: bool = False


class Cue(NamedTuple):
    step: int
    """The one before which it is given."""
    kind: Kind
    text: str
    onto: CueTurn | None = None
    """None where the truck does not drive on."""


class Narrator:
    """Speaks where a driver could go wrong, the name changes, or collecting starts or ends."""

    def __init__(self, route: Route, pause_steps: Iterable[int] = ()) -> None:
        """It also speaks on setting off from a tip, or after so many steps as `pause_steps`."""
        self._route, self._network, self._steps = route, route.project.network, route.steps
        moves, streets = route.moves, route.project.network.streets
        self._outset_deg = self._network.headings_deg(moves)
        self._behind_deg = self._network.headings_deg(moves.reversed())
        self._start_node = streets.shapes.nodes_at(moves.street, moves.from_m).tolist()
        self._node_ahead = streets.shapes.nodes_ahead(*moves).tolist()
        self._node_behind = streets.shapes.nodes_ahead(*moves.reversed()).tolist()
        directed, step = streets.links.along(moves)
        self._first_link = (directed[np.diff(step, prepend=-1) != 0] // 2).tolist()
        self._setting_off = {*pause_steps, *(trip.tip_step for trip in route.trips)}
        self._legal = route.project.legal_directions[streets.links.street].ravel()
        self._exits, self._arms = self._exits_by_node(), self._arms_by_node()

    def cues(self) -> Iterator[Cue]:
        compass = compass_point(90 - self._outset_deg[0])
        text = f"Leave the depot heading {compass} on {self._name(0)}"
        yield self._with_hours(Cue(0, "depart", text, CueTurn(self._name(0))))
        said_until = 0
        for index in range(1, len(self._steps)):
            if index > said_until:
                cue, said_until = self._cue(index)
            else:
                cue = self._reminder(index, said_until)
            if cue:
                yield self._with_hours(cue._replace(onto=self._onto(cue, said_until)))

    def _onto(self, cue: Cue, last: int) -> CueTurn:
        """`last` is the step with which the turn is complete: for a roundabout, the one off it."""
        has_exit = cue.kind == "roundabout" and cue.step < last < len(self._steps)
        exit_number = self._exit_number(cue.step, last) if has_exit else 0
        last = min(last, len(self._steps) - 1)
        behind_deg = self._behind_deg[cue.step - 1 : cue.step]
        return CueTurn(
            street=self._name(last),
            left_deg=float(leftward(behind_deg, self._outset_deg[last : last + 1])[0]),
            exit_number=exit_number,
            is_reversing=self._steps[cue.step].turn_round == "reversing",
        )

    def _cue(self, index: int) -> tuple[Cue | None, int]:
        """What is said before a step, and the last step for which that will do."""
        step, name = self._steps[index], self._name(index)
        at_a_mini = self._network.features.get(self._start_node[index]) == "mini-roundabout"
        if step.turn_round == "median":
            last = self._other_carriageway(index)
            return Cue(index, "u-turn", _TURN_ROUNDS["median"].format(self._name(last))), last
        if step.turn_round and at_a_mini:
            return Cue(
                index, "u-turn", f"Go round the mini-roundabout and back along {name}"
            ), index
        if step.turn_round:
            return Cue(index, "u-turn", _TURN_ROUNDS[step.turn_round].format(name)), index
        if self._circling(index) and not self._circling(index - 1):
            return self._roundabout(index)
        kind, renamed = self._turn(index), name != self._name(index - 1)
        onto = "on to" if renamed else "on" if kind == "straight" else "to stay on"
        text = (
            f"{_VERBS[kind]} {onto if self._network.streets.names[step.street] else 'on to'} {name}"
        )
        if at_a_mini:
            return Cue(
                index, "roundabout", f"At the mini-roundabout {text[0].lower()}{text[1:]}"
            ), index
        worth_saying = kind != "straight" or renamed or self._is_due(index)
        return Cue(index, kind, text) if worth_saying else None, index

    def _reminder(self, index: int, last: int) -> Cue | None:
        """In the middle of a roundabout or a U-turn, only a change in the work is told."""
        if not self._is_due(index):
            return None
        name = self._name(min(last, len(self._steps) - 1))
        if not self._circling(index - 1):
            return Cue(
                index,
                "straight",
                f"Go on towards {name}" if index < last else f"Continue on {name}",
            )
        verb = "Leave the roundabout on" if index == last else "Go on round towards"
        return Cue(index, "straight", f"{verb} {name}")

    def _is_due(self, index: int) -> bool:
        before, step = self._steps[index - 1], self._steps[index]
        new_hours = step.hours not in ("", before.hours)
        return step.kerbside != before.kerbside or index in self._setting_off or new_hours

    def _with_hours(self, cue: Cue) -> Cue:
        hours = self._steps[cue.step].hours
        return cue._replace(text=f"{cue.text} ({hours})") if hours else cue

    def _other_carriageway(self, first: int) -> int:
        """The step with which a U-turn round a median is complete."""
        ahead = self._outset_deg[first : first + _MOST_STEPS_ROUND_A_MEDIAN]
        turned_deg = np.abs(leftward(self._behind_deg[first - 1 : first], ahead))
        return first + int(np.argmax(turned_deg > _SHARP_DEG))

    def _roundabout(self, first: int) -> tuple[Cue, int]:
        leaving = (index for index in range(first, len(self._steps)) if not self._circling(index))
        if (last := next(leaving, None)) is None:
            return Cue(first, "roundabout", "Enter the roundabout"), len(self._steps)
        exit_number = self._exit_number(first, last)
        text = f"At the roundabout take exit {exit_number} on to {self._name(last)}"
        return Cue(first, "roundabout", text), last

    def _exit_number(self, first: int, last: int) -> int:
        track = self._route.track
        passed = track.nodes[track.step_starts[first] + 1 : track.step_starts[last]]
        return 1 + int(self._arms[passed[passed != NO_NODE]].sum())

    def _arms_by_node(self) -> Ints:
        """The ways off a roundabout that a driver sees, whether or not the truck may take them."""
        links = self._network.streets.links
        is_arm = np.repeat(~links.where(is_roundabout) & ~links.where(is_driveway), 2) & self._legal
        return np.bincount(links.nodes.ravel()[is_arm], minlength=links.node_count)

    def _exits_by_node(self) -> dict[int, list[tuple[int, float]]]:
        """The next node and the heading of each public or driven street that leaves a node."""
        streets = self._network.streets
        links, shapes = streets.links.directed, streets.shapes
        shown = ~streets.minor[links.street] | np.isin(links.street, list(self._route.driven))
        shown &= self._legal & np.isin(streets.links.nodes.ravel(), self._start_node)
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
