"""What any turn from one arc into another is, what it costs, and whether it is allowed."""

from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, sums
from routeapp.driving import truck_model
from routeapp.driving.roads import Roads
from routeapp.driving.turn_rounds import DEAD_END, JUNCTION, ONWARD, TURNING_PLACE
from routeapp.graphs import meeting_pairs

TURN_DEG = 45.0
"""A smaller change of heading is straight on."""
HAIRPIN_DEG = 155.0
"""Sharper than this, as round the nose of a dual carriageway, is as awkward as a U-turn."""


@dataclass(frozen=True, eq=False)
class Turns:
    """One entry for each of some pairs of arcs. Bans are not applied."""

    before: Ints
    after: Ints
    turn_round: Ints
    """Its index in `TURN_ROUNDS`, or `ONWARD`."""
    allowed: Bools
    """False for the U-turns that the settings forbid, and for any in mid-street."""
    duration_s: Floats
    fuel_l: Floats
    cost: Ints
    """In solver units. Free turns take no time or fuel, and cost nothing.

    Below zero where it gives back an entry penalty to a truck that is already inside.
    """


class TurnRules:
    def __init__(self, roads: Roads, yards: list[int]) -> None:
        """`yards` are the nodes of the depot and the tips."""
        self._roads, moves = roads, roads.moves
        network = roads.project.network
        self._heading_deg = network.headings_deg(moves)
        self._node_ahead = network.streets.shapes.nodes_ahead(*moves)
        drivable = np.flatnonzero(roads.drivable)
        before, after = meeting_pairs(roads.tail[drivable], roads.head)
        self._before, self._after = before, drivable[after]
        onward = roads.leads_back[self._after] & ~self._reverses(self._before, self._after)
        self._ways_on = sums(before, onward, len(roads.tail))
        """For each arc, how many others lead on from it and back."""
        at_a_junction = roads.is_junction[roads.head] & (self._ways_on > 0)
        self._into_a_yard = np.isin(roads.spot_node[roads.head], yards) & ~at_a_junction

    def all_turns(self) -> Turns:
        """Between every two drivable arcs that meet, ordered by the first."""
        drivable = self._roads.drivable[self._before]
        return self.between(self._before[drivable], self._after[drivable])

    def between(self, before: Ints, after: Ints) -> Turns:
        roads, settings = self._roads, self._roads.project.settings
        ways_on, reverses = self._ways_on[before], self._reverses(before, after)
        turn_round = np.select(
            [~reverses, self._into_a_yard[before], ways_on == 0],
            [ONWARD, TURNING_PLACE, DEAD_END],
            JUNCTION,
        )
        at_a_junction = turn_round == JUNCTION
        may_turn_round = roads.is_junction[roads.head[before]] & (not settings.forbid_u_turns)

        # With only one way on, a sharp angle is a bend in the road.
        leftward_deg = leftward(self._heading_deg[before ^ 1], self._heading_deg[after])
        turning = ~reverses & (ways_on > 1) & (np.abs(leftward_deg) > TURN_DEG)
        hairpin = turning & (np.abs(leftward_deg) > HAIRPIN_DEG)
        crossing = turning & ((leftward_deg > 0) == (settings.driving_side == "right"))
        truck, tariff, counted = settings.truck, roads.tariff, settings.turns == "legal"
        duration_s = np.select([reverses | hairpin, turning], [truck.u_turn_s, truck.turn_s], 0.0)
        pull_aways = np.where(reverses | turning, 1.0, 0.0)
        effort = truck_model.standing(truck, counted * duration_s, counted * pull_aways)
        penalty_m = settings.u_turn_penalty_m * (at_a_junction | hairpin)
        penalty_m = penalty_m + settings.cross_traffic_penalty_m * crossing
        cost = tariff.whole(tariff.of(effort) + tariff.per_metre * penalty_m)
        cost -= roads.entry_cost[after] * roads.ends_restricted[before]
        return Turns(
            before=before,
            after=after,
            turn_round=turn_round,
            allowed=~at_a_junction | may_turn_round,
            duration_s=effort.duration_s,
            fuel_l=effort.fuel_l,
            cost=counted * cost,
        )

    def _reverses(self, before: Ints, after: Ints) -> Bools:
        """Also where two ways are drawn over one another."""
        same_node: Bools = self._node_ahead[before ^ 1] == self._node_ahead[after]
        return same_node


def leftward(behind_deg: Floats, outset_deg: Floats) -> Floats:
    """The turn at a junction, from the headings out along the road behind and the road ahead."""
    return (outset_deg - behind_deg) % 360 - 180
