"""What any turn from one arc into another is, what it costs, and whether it is allowed."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.driving import truck_model
from routeapp.driving.roads import TURN_DEG, Roads
from routeapp.driving.truck_model import TimeAndFuel
from routeapp.driving.turning.kinds import MEDIAN, ONWARD, TURNING_PLACE
from routeapp.driving.turning.medians import median_turns
from routeapp.driving.turning.turning_round import TurningRound

SHARP_TURN_DEG = 155.0
"""Where there is another way on, a sharper turn is as awkward as a U-turn, though it is none."""


@dataclass(frozen=True, eq=False)
class Turns:
    """One entry for each of some pairs of arcs. Turn restrictions are not applied."""

    before: Ints
    after: Ints
    turn_round: Ints
    """Its index in `TURN_ROUNDS`, or `ONWARD`."""
    allowed: Bools
    duration_s: Floats
    fuel_l: Floats
    cost: Ints
    """In solver units. Free turns take no time or fuel, and cost nothing.

    Below zero where it gives back an entry penalty to a truck that is already inside.
    """


class TurnRules:
    """Classifies and prices the turns between the arcs of some roads."""

    def __init__(self, roads: Roads, turning_round: TurningRound) -> None:
        self._roads, self.turning_round = roads, turning_round
        settings = self._settings = roads.project.settings
        self._counted = settings.turns == "legal"
        self.median_turns = median_turns(roads, turning_round.kind == TURNING_PLACE)
        self.gap_turns = [arcs for arcs in self.median_turns if len(arcs) > 2]
        """Those that take more than one turn, and so a memory of the arcs before."""
        self.gap_effort = self._effort(np.full(1, settings.truck.u_turn_s), np.zeros(1))
        self.gap_cost = int(self._cost(self.gap_effort, np.full(1, settings.u_turn_penalty_m))[0])
        """What one of them adds to its two turns."""
        self.penalty = int(self._penalty(np.full(1, settings.u_turn_penalty_m))[0])
        """For turning round, in solver units."""

    def all_turns(self) -> Turns:
        """Return the turns between every two drivable arcs that meet, ordered by the first."""
        return self.between(*self._roads.open_turns)

    def between(self, before: Ints, after: Ints) -> Turns:
        """Return the turn from each arc of `before` into the same entry of `after`."""
        roads, settings, truck = self._roads, self._settings, self._settings.truck
        reverses = roads.reverses(before, after)
        round_a_median = np.isin(before * len(roads.tail) + after, self._median_end_turns)
        turn_round = np.select(
            [reverses, round_a_median], [self.turning_round.kind[before], MEDIAN], ONWARD
        )
        # With only one way on, a sharp angle is a bend in the road.
        leftward_deg = roads.leftward_deg(before, after)
        turning = ~reverses & (roads.ways_on[before] > 1) & (np.abs(leftward_deg) > TURN_DEG)
        sharp = turning & (np.abs(leftward_deg) > SHARP_TURN_DEG)
        crossing = turning & ((leftward_deg > 0) == (settings.driving_side == "right"))
        manoeuvres = (turn_round != ONWARD) | sharp
        effort = self._effort(
            duration_s=np.select([manoeuvres, turning], [truck.u_turn_s, truck.turn_s], 0.0),
            pull_aways=np.where(manoeuvres | turning, 1.0, 0.0),
        )
        awkward = manoeuvres & (self.turning_round.kind[before] != TURNING_PLACE)
        penalty_m = (
            settings.u_turn_penalty_m * awkward + settings.cross_traffic_penalty_m * crossing
        )
        given_back = self._counted * roads.entry_cost[after] * roads.ends_restricted[before]
        forbidden = round_a_median & settings.forbid_u_turns
        return Turns(
            before=before,
            after=after,
            turn_round=turn_round,
            allowed=np.where(reverses, self.turning_round.allowed[before], ~forbidden),
            duration_s=effort.duration_s,
            fuel_l=effort.fuel_l,
            cost=self._cost(effort, penalty_m) - given_back,
        )

    def along(self, arcs: Ints) -> Turns:
        """Return the turns between arcs that are driven one after another.

        A U-turn through a gap in a median counts to the turn into that gap.
        """
        turns, driven = self.between(arcs[:-1], arcs[1:]), arcs.tolist()
        gaps = np.zeros(len(turns.before), dtype=np.int64)
        for index in np.flatnonzero(np.isin(turns.before, list(self._gaps_from))).tolist():
            for gap in self._gaps_from[driven[index]]:
                gaps[index] += tuple(driven[index : index + len(gap)]) == gap
        return replace(
            turns,
            turn_round=np.where(gaps > 0, MEDIAN, turns.turn_round),
            duration_s=turns.duration_s + gaps * self.gap_effort.duration_s,
            fuel_l=turns.fuel_l + gaps * self.gap_effort.fuel_l,
            cost=turns.cost + gaps * self.gap_cost,
        )

    @cached_property
    def _median_end_turns(self) -> list[int]:
        """Return the turns round the end of a median, each pair of arcs as one number."""
        count = len(self._roads.tail)
        return [arcs[0] * count + arcs[1] for arcs in self.median_turns if len(arcs) == 2]

    @cached_property
    def _gaps_from(self) -> dict[int, list[tuple[int, ...]]]:
        starting = defaultdict(list)
        for arcs in self.gap_turns:
            starting[arcs[0]].append(arcs)
        return starting

    def _effort(self, duration_s: Floats, pull_aways: Floats) -> TimeAndFuel:
        truck, counted = self._settings.truck, self._counted
        return truck_model.standing(truck, counted * duration_s, counted * pull_aways)

    def _cost(self, effort: TimeAndFuel, penalty_m: Floats) -> Ints:
        """Return solver units. The penalty is rounded by itself, so it can be taken off exactly."""
        cost_model = self._roads.cost_model
        return cost_model.whole(cost_model.of(effort)) + self._penalty(penalty_m)

    def _penalty(self, penalty_m: Floats) -> Ints:
        cost_model = self._roads.cost_model
        return cost_model.whole(self._counted * cost_model.per_metre * penalty_m)
