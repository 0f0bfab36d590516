"""Every way that a real truck might go, legal or not, priced by how unlikely it is.

The prices were chosen on simulated traces over other maps than those of the benchmark.
"""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, either_way, sums
from routeapp.arrays.graphs import meeting_pairs
from routeapp.project.project import Project
from routeapp.project.road_rules import RoadRules
from routeapp.review.matching.viterbi import LinkGraph
from routeapp.streets.positions import Moves, reverse
from routeapp.streets.turn_restrictions import restriction_paths

CLOSED_PER_M = 0.02
WRONG_WAY_PER_M = 0.05
ENTERING_CLOSED = 2.5
ENTERING_WRONG_WAY = 5.0
BANNED_TURN = 5.0
BARRIER = 4.0
TURN_AT_A_DEAD_END = 0.5
TURN_AT_A_JUNCTION = 4.0
REVERSAL = 9.0


def link_graph_of(project: Project, rules: RoadRules) -> LinkGraph:
    """Price every directed link and every turn for the matcher."""
    links = rules.links
    drivable, legal = rules.drivable.ravel(), rules.legal.ravel()
    tail, head = links.nodes.ravel(), links.nodes[:, ::-1].ravel()
    before, after = meeting_pairs(tail, head)
    turns_round = after == reverse(before)
    cost = np.where(turns_round, _turning_round(project, rules, before, after)[before], 0.0)
    cost += ENTERING_WRONG_WAY * (legal[before] & ~legal[after])
    cost += ENTERING_CLOSED * (drivable[before] & legal[after] & ~drivable[after])
    cost += BARRIER * (rules.blocked.ravel()[after] & ~turns_round)
    cost += BANNED_TURN * are_banned(project, links.along, before, after)
    return LinkGraph(
        length_m=np.repeat(links.length_m, 2),
        extra_per_m=np.select([~legal, ~drivable], [WRONG_WAY_PER_M, CLOSED_PER_M], 0.0),
        start_xy=project.network.xy[tail],
        turn_starts=np.searchsorted(before, np.arange(len(tail) + 1)),
        turn_into=after,
        turn_cost=cost,
        reversal_cost=REVERSAL,
    )


def _turning_round(project: Project, rules: RoadRules, before: Ints, after: Ints) -> Floats:
    """Return for each directed link the cost of turning round at its end."""
    links, drivable = rules.links, rules.drivable.ravel()
    head = links.nodes[:, ::-1].ravel()
    leads_on = drivable[after] & ~rules.blocked.ravel()[after] & (after != reverse(before))
    kinds = ("turning-place", "mini-roundabout")
    places = [node for node, kind in project.network.features.items() if kind in kinds]
    has_room = (sums(before, leads_on, len(head)) == 0) | np.isin(head, places)
    at_a_junction = links.degrees(either_way(rules.drivable))[head] > 2
    at_a_junction |= np.isin(head, links.shapes.ends)
    return np.select([has_room, at_a_junction], [TURN_AT_A_DEAD_END, TURN_AT_A_JUNCTION], REVERSAL)


def are_banned(
    project: Project, along: Callable[[Moves], tuple[Ints, Ints]], before: Ints, after: Ints
) -> Bools:
    """Tell which turns a restriction at one node bans. `along` is as for `restriction_paths`."""
    at_one_node = defaultdict(list)
    for restriction, approach, exits in restriction_paths(project.restrictions, along):
        if len(approach) == 1:
            at_one_node[approach[0]].append((restriction.only, exits))
    banned = np.zeros(len(before), dtype=bool)
    for turn in np.flatnonzero(np.isin(before, list(at_one_node))).tolist():
        restrictions = at_one_node[before[turn]]
        banned[turn] = any((after[turn] in exits) != only for only, exits in restrictions)
    return banned
