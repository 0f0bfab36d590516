"""Every turn from one arc into the next: its angle, its cost, and whether it is a U-turn."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.driving import truck_model
from routeapp.driving.roads import Roads
from routeapp.streets.network import StreetNetwork

TURN_DEG = 45.0
"""A smaller change of heading is straight on."""
HAIRPIN_DEG = 155.0
"""Sharper than this, as round the nose of a dual carriageway, is as awkward as a U-turn."""
_HEADING_OVER_M = 12.0
"""Headings are taken over about a truck's length, so that a kink at the junction is no turn."""


@dataclass(frozen=True, eq=False)
class Turns:
    """One entry for each pair of arcs that meet, ordered by the first. Bans are not applied."""

    before: Ints
    after: Ints
    leftward_deg: Floats
    u_turn: Bools
    dead_end: Bools
    """A U-turn where no other arc leads on and back."""
    allowed: Bools
    """False for the U-turns that the settings forbid, and for any in mid-street."""
    duration_s: Floats
    fuel_l: Floats
    cost: Ints
    """In solver units. Free turns take no time or fuel, and cost nothing.

    Below zero where it gives back an entry penalty to a truck that is already inside.
    """

    @cached_property
    def index(self) -> dict[tuple[int, int], int]:
        pairs = zip(self.before.tolist(), self.after.tolist(), strict=True)
        return {pair: turn for turn, pair in enumerate(pairs)}


def list_turns(roads: Roads) -> Turns:
    settings, network = roads.project.settings, roads.project.network
    before, after = _meeting_pairs(roads)
    outset_deg, second_node = headings(network, roads.street, roads.enter, roads.leave)
    behind_deg, last_but_one = headings(network, roads.street, roads.leave, roads.enter)
    leftward_deg = leftward(behind_deg[before], outset_deg[after])
    u_turn = last_but_one[before] == second_node[after]

    leads_back = roads.part_of[roads.tail] == roads.part_of[roads.head]
    ways_on = np.bincount(before, leads_back[after] & ~u_turn, len(roads.tail))[before]
    dead_end = u_turn & (ways_on == 0)
    may_turn_round = roads.is_junction[roads.head[before]] & (not settings.forbid_u_turns)

    # With only one way on, a sharp angle is a bend in the road.
    turning = ~u_turn & (ways_on > 1) & (np.abs(leftward_deg) > TURN_DEG)
    hairpin = turning & (np.abs(leftward_deg) > HAIRPIN_DEG)
    crossing = turning & ((leftward_deg > 0) == (settings.driving_side == "right"))
    truck, tariff = settings.truck, roads.tariff
    duration_s = np.select([u_turn | hairpin, turning], [truck.u_turn_s, truck.turn_s], 0.0)
    counted = settings.turns == "legal"
    effort = truck_model.halting(truck, counted * duration_s, counted * 1.0 * (u_turn | turning))
    penalty_m = settings.u_turn_penalty_m * ((u_turn & ~dead_end) | hairpin)
    penalty_m = penalty_m + settings.cross_traffic_penalty_m * crossing
    cost = tariff.whole(tariff.of(effort) + tariff.per_metre * penalty_m)
    cost -= roads.entry_cost[after] * roads.ends_restricted[before]
    return Turns(
        before=before,
        after=after,
        leftward_deg=leftward_deg,
        u_turn=u_turn,
        dead_end=dead_end,
        allowed=~u_turn | dead_end | may_turn_round,
        duration_s=effort.duration_s,
        fuel_l=effort.fuel_l,
        cost=counted * cost,
    )


def _meeting_pairs(roads: Roads) -> tuple[Ints, Ints]:
    by_tail = np.argsort(roads.tail, kind="stable")
    first = np.searchsorted(roads.tail[by_tail], roads.head)
    counts = np.searchsorted(roads.tail[by_tail], roads.head, side="right") - first
    before = np.repeat(np.arange(len(counts)), counts)
    within = np.arange(len(before)) - (np.cumsum(counts) - counts)[before]
    return before, by_tail[first[before] + within]


def leftward(behind_deg: Floats, outset_deg: Floats) -> Floats:
    """The turn at a junction, from the headings out along the road behind and the road ahead."""
    return (outset_deg - behind_deg) % 360 - 180


def headings(network: StreetNetwork, street: Ints, start: Ints, end: Ints) -> tuple[Floats, Ints]:
    """For stretches of streets: the heading as each sets out, and its second node.

    Headings are anticlockwise from east.
    """
    streets = network.streets
    nodes = np.concatenate([each.nodes for each in streets])
    sizes = np.array([len(each.nodes) for each in streets])
    xy = network.xy[nodes]
    along_m = np.append(0, np.hypot(*np.diff(xy, axis=0).T).cumsum())
    base = (np.cumsum(sizes) - sizes)[street]
    start, end = base + start, base + end
    ahead_m = along_m[start] + np.clip(
        (along_m[end] - along_m[start]) / 2, -_HEADING_OVER_M, _HEADING_OVER_M
    )
    east_m, north_m = (np.interp(ahead_m, along_m, axis) - axis[start] for axis in xy.T)
    return np.degrees(np.arctan2(north_m, east_m)), nodes[start + np.sign(end - start)]
