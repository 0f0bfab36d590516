"""The likeliest path past some observations: Viterbi's algorithm on a hidden Markov model.

The model follows Newson and Krumm (2009), with two changes. A state is a candidate and a direction,
so a truck that stands or creeps needs no special case. And a path costs in proportion to its
length, with a price on each turn, so one search from all states at once does the work of one for
each pair.

Costs are negative logarithms of likelihood. All that is compiled is in this file.
"""

import heapq
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.cover.compiled import allocating_kernel

NONE = -1
BEAM = 22.0
"""A state that costs so much more than the best is given up."""
MOST_SKIPPED = 3
"""After so many observations in a row to which nothing leads, the path ends."""


class LinkGraph(NamedTuple):
    """An entry for each directed link. The turns out of link d are those from `turn_starts[d]`."""

    length_m: Floats
    extra_per_m: Floats
    """What a metre costs beyond `Evidence.cost_per_m`, where it is against the rules."""
    start_xy: Floats
    turn_starts: Ints
    turn_into: Ints
    turn_cost: Floats
    reversal_cost: float
    """Of turning round, or starting to reverse, in the middle of a link."""


class Evidence(NamedTuple):
    """A row for each observation. The first three have a column for each candidate near it."""

    link: Ints
    """`NONE` after the last."""
    along_m: Floats
    """From the link's start."""
    cost: Floats
    xy: Floats
    radius_m: Floats
    """Within which its candidates lie."""
    range_m: Floats
    """An odometer that runs at top speed, read at the observation's start and at its end."""
    unobserved_turn_per_m: Floats
    """The cost of each metre between a turn-round and the nearer of the observations around it.
    Turning round takes time, so a truck is usually observed near where it does so."""
    cost_per_m: float
    """Of any driving."""


class PathSearch(NamedTuple):
    """The A* labels: the cheapest known path to each directed link. A search resets them after."""

    cost: Floats
    """Infinite where none is known."""
    length_m: Floats
    came_from: Ints
    """A directed link, or `NONE` for the link that `state` is on."""
    state: Ints


def new_search(directed_links: int) -> PathSearch:
    return PathSearch(
        cost=np.full(directed_links, np.inf),
        length_m=np.zeros(directed_links),
        came_from=np.zeros(directed_links, dtype=np.int64),
        state=np.zeros(directed_links, dtype=np.int64),
    )


class States(NamedTuple):
    """Where the truck may be at one observation.

    State 2c is at candidate c going forward, and state 2c + 1 is there going backward.
    """

    directed: Ints
    along_m: Floats
    """From where the directed link is entered."""
    cost: Floats
    back_pointer: Ints


BackPointer = tuple[int, float, int, int]
"""One entry of a path: a directed link, how far along it, the observation there (`NONE` on entering
the link), and the index of the entry before."""


@allocating_kernel
def likeliest_path(
    graph: LinkGraph, evidence: Evidence, search: PathSearch, start: int, start_m: float
) -> tuple[Ints, Floats, Ints]:
    """Return the likeliest path: each entry's directed link, distance along it and observation.

    The path begins at the first observation, which must have a candidate: at `start_m` along the
    directed link `start`, unless that is `NONE`. It may end before the last observation.
    """
    back_pointers = [(start, start_m, 0, NONE)]
    if start == NONE:
        states = _states_at(graph, evidence, 0)
        for state in range(len(states.cost)):
            states.cost[state] = evidence.cost[0, state // 2]
            states.back_pointer[state] = len(back_pointers)
            back_pointers.append((states.directed[state], states.along_m[state], 0, NONE))
    else:
        states = States(np.full(1, start), np.full(1, start_m), np.zeros(1), np.zeros(1, np.int64))
    last = 0
    for observation in range(1, len(evidence.xy)):
        if observation - last > MOST_SKIPPED + 1:
            break
        longest_m = evidence.range_m[observation, 0] - evidence.range_m[last, 1]
        longest_m += evidence.radius_m[observation] + evidence.radius_m[last]
        reached = _advance(graph, evidence, search, states, observation, longest_m, back_pointers)
        if len(reached.cost):
            states, last = reached, observation
    return _backtrack(back_pointers, states.back_pointer[np.argmin(states.cost)])


@allocating_kernel
def _reverse(index: int) -> int:
    """Return the same directed link or state in the other direction: `reverse`, for kernels."""
    return index ^ 1


@allocating_kernel
def _states_at(graph: LinkGraph, evidence: Evidence, observation: int) -> States:
    """Return the two states of each of an observation's candidates, none of them reached yet."""
    count = 2 * np.count_nonzero(evidence.link[observation] != NONE)
    directed, along_m = np.empty(count, np.int64), np.empty(count)
    for state in range(count):
        directed[state] = 2 * evidence.link[observation, state // 2] + state % 2
        forward_m = evidence.along_m[observation, state // 2]
        along_m[state] = graph.length_m[directed[state]] - forward_m if state % 2 else forward_m
    return States(directed, along_m, np.full(count, np.inf), np.full(count, NONE))


@allocating_kernel
def _advance(
    graph: LinkGraph,
    evidence: Evidence,
    search: PathSearch,
    before: States,
    observation: int,
    longest_m: float,
    back_pointers: list[BackPointer],
) -> States:
    """Return an observation's states that are within the beam: none, if no path leads to any."""
    after = _states_at(graph, evidence, observation)
    if not len(after.cost):
        return after
    _along_one_link(graph, evidence, before, after, observation, longest_m)
    touched = _search_on(graph, evidence, search, before, after, observation, longest_m)
    worst = after.cost.min() + BEAM
    for state in range(len(after.cost)):
        if after.cost[state] < worst:
            back_pointer = after.back_pointer[state]
            if back_pointer == NONE:
                back_pointer = _entering(search, before, after.directed[state], back_pointers)
            after.back_pointer[state] = len(back_pointers)
            back_pointers.append(
                (after.directed[state], after.along_m[state], observation, back_pointer)
            )
    for directed in touched:
        search.cost[directed] = np.inf
    for state in range(len(after.cost)):
        reversed_cost = after.cost[_reverse(state)] + graph.reversal_cost
        if reversed_cost < min(after.cost[state], worst):
            after.cost[state], after.back_pointer[state] = reversed_cost, len(back_pointers)
            turned = after.back_pointer[_reverse(state)]
            back_pointers.append((after.directed[state], after.along_m[state], observation, turned))
    kept = after.cost < worst
    return States(
        after.directed[kept], after.along_m[kept], after.cost[kept], after.back_pointer[kept]
    )


@allocating_kernel
def _along_one_link(
    graph: LinkGraph,
    evidence: Evidence,
    before: States,
    after: States,
    observation: int,
    longest_m: float,
) -> None:
    """Reach the states `after` from those `before` that lie behind them on the same link."""
    for state in range(len(after.cost)):
        directed = after.directed[state]
        cost_per_m = evidence.cost_per_m + graph.extra_per_m[directed]
        for earlier in range(len(before.cost)):
            if before.directed[earlier] != directed:
                continue
            driven_m = after.along_m[state] - before.along_m[earlier]
            cost = before.cost[earlier] + driven_m * cost_per_m
            cost += evidence.cost[observation, state // 2]
            if 0 <= driven_m <= longest_m and cost < after.cost[state]:
                after.cost[state], after.back_pointer[state] = cost, before.back_pointer[earlier]


@allocating_kernel
def _search_on(
    graph: LinkGraph,
    evidence: Evidence,
    search: PathSearch,
    before: States,
    after: States,
    observation: int,
    longest_m: float,
) -> list[int]:
    """Run A* from all states `before`, and return the directed links that it labelled in `search`.

    A state `after` that it improves gets the back pointer `NONE`.
    """
    (x, y), radius_m = evidence.xy[observation], evidence.radius_m[observation]
    queue, touched = [(0.0, 0.0, 0) for _ in range(0)], [0 for _ in range(0)]

    def leave(directed: int, cost: float, length_m: float, came_from: int, state: int) -> None:
        for turn in range(graph.turn_starts[directed], graph.turn_starts[directed + 1]):
            into, entry_cost = graph.turn_into[turn], cost + graph.turn_cost[turn]
            away_m = np.hypot(graph.start_xy[into, 0] - x, graph.start_xy[into, 1] - y)
            to_go_m = max(away_m - radius_m, 0.0)
            if into == _reverse(directed):
                entry_cost += min(away_m, length_m) * evidence.unobserved_turn_per_m[observation]
            if entry_cost < search.cost[into] and length_m + to_go_m <= longest_m:
                search.cost[into], search.length_m[into] = entry_cost, length_m
                search.came_from[into], search.state[into] = came_from, state
                touched.append(into)
                least = entry_cost + to_go_m * evidence.cost_per_m
                heapq.heappush(queue, (least, entry_cost, into))

    for state in range(len(before.cost)):
        directed = before.directed[state]
        rest_m = graph.length_m[directed] - before.along_m[state]
        cost = before.cost[state] + rest_m * (evidence.cost_per_m + graph.extra_per_m[directed])
        leave(directed, cost, rest_m, NONE, state)

    best = after.cost.min()
    while queue and queue[0][0] < best + BEAM:
        _, cost, directed = heapq.heappop(queue)
        if cost > search.cost[directed]:
            continue
        length_m = search.length_m[directed]
        cost_per_m = evidence.cost_per_m + graph.extra_per_m[directed]
        for state in range(directed % 2, len(after.cost), 2):
            if after.directed[state] == directed and length_m + after.along_m[state] <= longest_m:
                total = cost + after.along_m[state] * cost_per_m
                total += evidence.cost[observation, state // 2]
                if total < after.cost[state]:
                    after.cost[state], after.back_pointer[state] = total, NONE
                    best = min(best, total)
        whole_m, origin = graph.length_m[directed], search.state[directed]
        leave(directed, cost + whole_m * cost_per_m, length_m + whole_m, directed, origin)
    return touched


@allocating_kernel
def _entering(
    search: PathSearch, before: States, directed: int, back_pointers: list[BackPointer]
) -> int:
    """Add an entry for each link of the search's path to `directed`. Return that link's own."""
    last = len(back_pointers)
    while search.came_from[directed] != NONE:
        back_pointers.append((directed, 0.0, NONE, len(back_pointers) + 1))
        directed = search.came_from[directed]
    back_pointers.append((directed, 0.0, NONE, before.back_pointer[search.state[directed]]))
    return last


@allocating_kernel
def _backtrack(back_pointers: list[BackPointer], last: int) -> tuple[Ints, Floats, Ints]:
    """Follow the back pointers from the last, and return the path in driving order."""
    count, back_pointer = 0, last
    while back_pointer != NONE:
        count, back_pointer = count + 1, back_pointers[back_pointer][3]
    directed, observation = np.empty(count, np.int64), np.empty(count, np.int64)
    along_m = np.empty(count)
    for index in range(count - 1, -1, -1):
        directed[index], along_m[index], observation[index], last = back_pointers[last]
    return directed, along_m, observation
