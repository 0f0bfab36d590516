"""Separation of the paper's cuts: a unit of flow must get from each set to the root.

The flow sent for one set is left in place. A vertex that has sent some keeps it as credit, and
the next set need only reach that credit, which is close by, in place of the root.
"""

from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.cover.bound.cuts import Cuts
from routeapp.cover.compiled import inner, kernel, plain
from routeapp.cover.graph.instance import ROOT, Instance, Lists
from routeapp.cover.steps import Steps

UNLIMITED = 2**50
SOURCE = -(2**50)
UNFINISHED = -1
WORK_PER_CALL = 1_500_000


class Flows(NamedTuple):
    """`via[v]` is the arc by which the search reached v, or its complement if against the arc."""

    spare: Ints
    sent: Ints
    credit: Ints
    via: Ints
    seen: Ints
    queue: Ints
    work: Ints


def violated_cuts(
    instance: Instance, capacity: Floats, tolerance: float, reach: int = UNLIMITED
) -> Steps[Cuts]:
    """Cuts of capacity below `1 - tolerance`. If there is any, at least one is returned.

    With a `reach`, a search gives up after that many vertices, and larger cuts may be missed.
    """
    unit = 20 / tolerance
    spare = np.rint(capacity * unit).astype(np.int64)
    flows = Flows(
        spare=spare,
        sent=np.zeros_like(spare),
        credit=np.zeros(instance.vertex_count, dtype=np.int64),
        via=np.zeros(instance.vertex_count, dtype=np.int64),
        seen=np.zeros(instance.vertex_count, dtype=np.int64),
        queue=np.zeros(instance.vertex_count, dtype=np.int64),
        work=np.ones(1, dtype=np.int64),
    )
    flows.credit[ROOT] = UNLIMITED
    room = 4 * instance.arc_count
    buffer = Lists(np.zeros(room + 1, dtype=np.int64), np.empty(room, dtype=np.int64))
    sizes, arcs, done = [np.zeros(1, dtype=np.int64)], [], 0
    while done < instance.set_count:
        done, count = _separate(instance, flows, round(unit * (1 - tolerance)), reach, done, buffer)
        sizes.append(np.diff(buffer.first[: count + 1]))
        arcs.append(buffer.items[: buffer.first[count]].copy())
        yield
    found = Lists(np.cumsum(np.concatenate(sizes)), np.concatenate(arcs))
    return Cuts.crossing(found, instance.arc_count)


@inner
def _augment(instance: Instance, flows: Flows, sink: int, wanted: int) -> int:
    """Send what the search tree's path to the sink can take. Returns the amount."""
    amount, vertex = min(wanted, flows.credit[sink]), sink
    while amount and flows.via[vertex] != SOURCE:
        arc = flows.via[vertex]
        amount = min(amount, flows.spare[arc] if arc >= 0 else flows.sent[~arc])
        vertex = instance.tails[arc] if arc >= 0 else instance.heads[~arc]
    vertex = sink
    while amount and flows.via[vertex] != SOURCE:
        arc = flows.via[vertex]
        vertex = instance.tails[arc] if arc >= 0 else instance.heads[~arc]
        flows.spare[max(arc, ~arc)] -= amount if arc >= 0 else -amount
        flows.sent[max(arc, ~arc)] += amount if arc >= 0 else -amount
    flows.credit[sink] -= amount
    flows.credit[vertex] += amount
    return int(amount)


@inner
def _reach(flows: Flows, vertex: int, via: int, search: int, size: int) -> int:
    if flows.seen[vertex] == search:
        return size
    flows.seen[vertex], flows.via[vertex], flows.queue[size] = search, via, vertex
    return size + 1


@inner
def _send(instance: Instance, flows: Flows, number: int, need: int, reach: int, limit: int) -> int:
    """Bring the set's credit up to `need`. If that fails, the size of the cut-off `queue`."""
    first, members = instance.members
    leaving, entering = instance.leaving, instance.entering
    while flows.work[0] < limit:
        search, size, missing = flows.work[0], plain(0), need
        for at in range(first[number], first[number + 1]):
            size = _reach(flows, members[at], plain(SOURCE), search, size)
            missing -= flows.credit[members[at]]
        done, horizon = 0, UNLIMITED
        while done < min(size, horizon, reach) and missing > 0:
            vertex = flows.queue[done]
            done += 1
            if flows.credit[vertex] and flows.via[vertex] != SOURCE:
                missing -= _augment(instance, flows, vertex, missing)
                # The tree is stale now, but its other branches may still carry something.
                horizon = min(horizon, 2 * size)
            for arc in range(leaving.first[vertex], leaving.first[vertex + 1]):
                if flows.spare[arc]:
                    size = _reach(flows, leaving.ends[arc], arc, search, size)
            for at in range(entering.first[vertex], entering.first[vertex + 1]):
                if flows.sent[entering.arcs[at]]:
                    size = _reach(flows, entering.ends[at], ~entering.arcs[at], search, size)
        flows.work[0] += size
        if missing <= 0:
            return 0
        if horizon == UNLIMITED and done < size:
            flows.credit[members[first[number]]] += missing
            return 0
        if horizon == UNLIMITED:
            return int(size)
    return UNFINISHED


@kernel
def _separate(
    instance: Instance, flows: Flows, need: int, reach: int, start: int, cuts: Lists
) -> tuple[int, int]:
    """Returns the set to go on from, and the number of cuts written."""
    leaving, (first, members) = instance.leaving, instance.members
    count, size, limit = 0, 0, flows.work[0] + WORK_PER_CALL
    for number in range(start, len(first) - 1):
        while True:
            cut_off = _send(instance, flows, number, need, reach, limit)
            if cut_off == UNFINISHED or size + len(flows.spare) > len(cuts.items):
                return number, count
            if not cut_off:
                break
            missing = need
            for at in range(first[number], first[number + 1]):
                missing -= flows.credit[members[at]]
            for vertex in flows.queue[:cut_off]:
                for arc in range(leaving.first[vertex], leaving.first[vertex + 1]):
                    if flows.seen[leaving.ends[arc]] != flows.seen[vertex]:
                        cuts.items[size] = arc
                        size += 1
                        # Widened, so that the next cut found is a different one.
                        flows.spare[arc] += missing
            count += 1
            cuts.first[count] = size
        for at in range(first[number], first[number + 1]):
            # No violated cut holds such a vertex, so it is as good as the root.
            if flows.credit[members[at]] >= need:
                flows.credit[members[at]] = UNLIMITED
    return len(first) - 1, count
