"""Finds the turns of one round that a driver needs to be told."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from routeapp.arrays import Ints
from routeapp.driving.roads import TURN_DEG, leftward
from routeapp.route.directions import phrases
from routeapp.route.directions.manoeuvres import Manoeuvre, ManoeuvreKind, NextRoad
from routeapp.route.route import Route
from routeapp.streets.positions import Moves
from routeapp.streets.shapes import NO_NODE
from routeapp.streets.tags import is_driveway, is_roundabout
from routeapp.words import Message, fact_of

_SHARP_DEG = 135.0
_FORK_DEG = 20.0
"""Two ways on are a fork when neither is straighter than the other by this much."""
_MOST_STEPS_ROUND_A_MEDIAN = 5


class Narrator:
    """Speaks where a driver could go wrong, the name changes, or collecting starts or ends."""

    def __init__(self, route: Route, pause_steps: Iterable[int] = ()) -> None:
        """Prepare to speak also on setting off from a tip, and after each of `pause_steps`."""
        self._route, self._network, self._steps = route, route.project.network, route.steps
        moves, streets = route.moves, route.project.network.streets
        self._ahead_deg = self._network.headings_deg(moves)
        self._behind_deg = self._network.headings_deg(moves.reversed())
        self._left_deg = leftward(np.roll(self._behind_deg, 1), self._ahead_deg).tolist()
        """The angle of the turn into each step."""
        self._start_node = streets.shapes.nodes_at(moves.street, moves.from_m).tolist()
        self._node_ahead = streets.shapes.nodes_ahead(*moves).tolist()
        self._node_behind = streets.shapes.nodes_ahead(*moves.reversed()).tolist()
        directed, step = streets.links.along(moves)
        first_links = directed[np.diff(step, prepend=-1) != 0] // 2
        tags = list(map(streets.links.tags, first_links.tolist()))
        self._names = [
            own.get("name") or streets.names[street]
            for own, street in zip(tags, moves.street.tolist(), strict=True)
        ]
        """The name on the sign where each step begins, or '' if there is none."""
        self._is_on_roundabout = list(map(is_roundabout, tags))
        self._setting_off = {*pause_steps, *(trip.tip_step for trip in route.trips)}
        self._legal = route.project.legal_directions[streets.links.street].ravel()
        self._exits, self._arms = self._exits_by_node(), self._arms_by_node()

    def manoeuvres(self) -> Iterator[Manoeuvre]:
        """Yield the departure and every turn that is worth telling, in driving order."""
        street = self._names[0]
        message = phrases.departure(90 - self._ahead_deg[0], street)
        yield Manoeuvre(0, "depart", self._with_hours(message, 0), NextRoad(street))
        told_until = 0
        for index in range(1, len(self._steps)):
            if index > told_until:
                told, told_until = self._manoeuvre(index)
            else:
                told = self._reminder(index, told_until)
            if told:
                message = self._with_hours(told.message, index)
                yield Manoeuvre(index, told.kind, message, self._next_road(told, told_until))

    def _next_road(self, manoeuvre: Manoeuvre, last: int) -> NextRoad:
        """Describe where a manoeuvre leads.

        `last` is the step with which it is complete: for a roundabout, the one off it.
        """
        first = manoeuvre.step
        has_exit = manoeuvre.kind == "roundabout" and first < last < len(self._steps)
        exit_number = self._exit_number(first, last) if has_exit else 0
        last = min(last, len(self._steps) - 1)
        left_deg = self._left_deg[first]
        if last != first:
            behind_deg = self._behind_deg[first - 1 : first]
            left_deg = float(leftward(behind_deg, self._ahead_deg[last : last + 1])[0])
        return NextRoad(
            name=self._names[last],
            left_deg=left_deg,
            exit_number=exit_number,
            is_reversing=self._steps[first].turn_round == "reversing",
        )

    def _manoeuvre(self, index: int) -> tuple[Manoeuvre | None, int]:
        """Return what is told before a step, if anything, and the step that completes it."""
        step, name = self._steps[index], self._names[index]
        at_mini = self._network.features.get(self._start_node[index]) == "mini-roundabout"
        if step.turn_round == "median":
            last = self._other_carriageway(index)
            return Manoeuvre(index, "u-turn", phrases.turn_round("median", self._names[last])), last
        if step.turn_round:
            message = phrases.turn_round(step.turn_round, name, at_mini_roundabout=at_mini)
            return Manoeuvre(index, "u-turn", message), index
        if self._is_on_roundabout[index] and not self._is_on_roundabout[index - 1]:
            return self._roundabout(index)
        kind, keeps_name = self._turn(index), name == self._names[index - 1]
        if kind == "straight" and keeps_name and not (at_mini or self._work_changes(index)):
            return None, index
        stays_on = keeps_name and bool(self._network.streets.names[step.street])
        message = phrases.turn(kind, name, stays_on=stays_on, at_mini_roundabout=at_mini)
        return Manoeuvre(index, "roundabout" if at_mini else kind, message), index

    def _reminder(self, index: int, last: int) -> Manoeuvre | None:
        """Tell the way again within a roundabout or a U-turn, but only where the work changes."""
        if not self._work_changes(index):
            return None
        message = phrases.reminder(
            self._names[min(last, len(self._steps) - 1)],
            on_roundabout=self._is_on_roundabout[index - 1],
            is_complete=index == last,
        )
        return Manoeuvre(index, "straight", message)

    def _work_changes(self, index: int) -> bool:
        """Tell whether collecting starts or ends at a step, the truck sets off, or hours begin."""
        before, step = self._steps[index - 1], self._steps[index]
        new_hours = bool(step.hours) and fact_of(step.hours) != fact_of(before.hours)
        return step.kerbside != before.kerbside or index in self._setting_off or new_hours

    def _with_hours(self, message: Message, index: int) -> Message:
        hours = self._steps[index].hours
        return Message("direction-with-hours", direction=message, hours=hours) if hours else message

    def _other_carriageway(self, first: int) -> int:
        """Return the step with which a U-turn round a median is complete."""
        ahead = self._ahead_deg[first : first + _MOST_STEPS_ROUND_A_MEDIAN]
        turned_deg = np.abs(leftward(self._behind_deg[first - 1 : first], ahead))
        return first + int(np.argmax(turned_deg > _SHARP_DEG))

    def _roundabout(self, first: int) -> tuple[Manoeuvre, int]:
        """Return what is told on entering a roundabout, and the first step off it."""
        ahead = range(first, len(self._steps))
        last = next((index for index in ahead if not self._is_on_roundabout[index]), None)
        if last is None:
            return Manoeuvre(first, "roundabout", Message("roundabout-enter")), len(self._steps)
        message = phrases.roundabout_exit(self._exit_number(first, last), self._names[last])
        return Manoeuvre(first, "roundabout", message), last

    def _exit_number(self, first: int, last: int) -> int:
        track = self._route.track
        passed = track.nodes[track.step_starts[first] + 1 : track.step_starts[last]]
        return 1 + int(self._arms[passed[passed != NO_NODE]].sum())

    def _arms_by_node(self) -> Ints:
        """Count the ways off a roundabout that a driver sees, even those closed to the truck."""
        links = self._network.streets.links
        is_arm = np.repeat(~links.where(is_roundabout) & ~links.where(is_driveway), 2) & self._legal
        return np.bincount(links.nodes.ravel()[is_arm], minlength=links.node_count)

    def _exits_by_node(self) -> dict[int, list[tuple[int, float]]]:
        """Find the next node and the heading of each public or driven street that leaves a node."""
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

    def _other_exits(self, index: int) -> list[float]:
        """Return the headings of the ways on that are not taken at the start of a step."""
        taken = self._node_ahead[index], self._node_behind[index - 1]
        exits = self._exits[self._start_node[index]]
        return [heading_deg for ahead, heading_deg in exits if ahead not in taken]

    def _turn(self, index: int) -> ManoeuvreKind:
        """Classify the turn into a step by its angle, and by the other ways on."""
        taken, others = self._left_deg[index], self._other_exits(index)
        if not others and self._names[index] == self._names[index - 1]:
            return "straight"
        if abs(taken) > _SHARP_DEG:
            return "sharp-left" if taken > 0 else "sharp-right"
        if abs(taken) > TURN_DEG:
            return "left" if taken > 0 else "right"
        others_deg = leftward(self._behind_deg[index - 1], np.array(others)).tolist()
        rival = min(others_deg, key=abs, default=180)
        if abs(rival) > abs(taken) + _FORK_DEG:
            return "straight"
        return "slight-left" if taken > rival else "slight-right"
