"""Separation of the paper's cuts: a unit of flow must get from each set to the root.

The flow sent for one set is left in place. A vertex that has sent some keeps it as credit, and
the next set need only reach that credit, which is close by, in place of the root.
"""

from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.cover.bound.cuts import Cuts
from routeapp.cover.compiled import inner, kernel, plain
from routeapp.cover.graph.instance import ROOT, Instance, Lists, Star
from routeapp.cover.steps import Steps

UNLIMITED = 2**50
SOURCE = -1
UNFINISHED = -1
BEYOND = -1
WORK_PER_CALL = 3_000_000


class Residual(NamedTuple):
    """Each arc with any capacity is two links, one each way, listed by the vertex that they leave.

    `link_of[a]` is the link along arc a, if it has one.
    """

    first: Ints
    ends: Ints
    spare: Ints
    opposite: Ints
    link_of: Ints


class FlowSearch(NamedTuple):
    """The search in hand reached `queue[i]` by the link `via[i]`, from `queue[parent[i]]`.

    `seen[v]` is the last search that reached v, and `work[0]` both counts and names them.
    """

    credit: Ints
    seen: Ints
    queue: Ints
    via: Ints
    parent: Ints
    work: Ints


def violated_cuts(
    instance: Instance, capacity: Floats, tolerance: float, reach: int = UNLIMITED
) -> Steps[Cuts]:
    """Find cuts of capacity below `1 - tolerance`: at least one, if there is any.

    With a `reach`, a search gives up after that many vertices, and larger cuts may be missed.
    """
    unit = 20 / tolerance
    residual = _residual(instance, np.rint(capacity * unit).astype(np.int64))
    search = _new_search(instance.vertex_count)
    need, room = round(unit * (1 - tolerance)), 4 * instance.arc_count
    buffer = Lists(np.zeros(room + 1, dtype=np.int64), np.empty(room, dtype=np.int64))
    sizes, arcs, done = [np.zeros(1, dtype=np.int64)], [], 0
    while done < instance.set_count:
        done, count = _separate(instance, residual, search, need, reach, done, buffer)
        sizes.append(np.diff(buffer.first[: count + 1]))
        arcs.append(buffer.items[: buffer.first[count]].copy())
        yield
    found = Lists(np.cumsum(np.concatenate(sizes)), np.concatenate(arcs))
    return Cuts.crossing(found, instance.arc_count)


def _residual(instance: Instance, capacity: Ints) -> Residual:
    links = 2 * np.count_nonzero(capacity)
    residual = Residual(
        first=np.zeros(instance.vertex_count + 1, dtype=np.uint32),
        ends=np.zeros(links, dtype=np.uint32),
        spare=np.zeros(links, dtype=np.int64),
        opposite=np.zeros(links, dtype=np.uint32),
        link_of=np.zeros(instance.arc_count, dtype=np.uint32),
    )
    _list_links(instance.leaving, instance.entering, capacity, residual)
    return residual


def _new_search(vertex_count: int) -> FlowSearch:
    credit = np.zeros(vertex_count, dtype=np.int64)
    credit[ROOT] = UNLIMITED
    # A vertex is written to the queue before it is known to be new, which needs one more place.
    return FlowSearch(
        credit=credit,
        seen=np.zeros(vertex_count, dtype=np.int64),
        queue=np.zeros(vertex_count + 1, dtype=np.uint32),
        via=np.zeros(vertex_count + 1, dtype=np.uint32),
        parent=np.zeros(vertex_count + 1, dtype=np.int32),
        work=np.ones(1, dtype=np.int64),
    )


@kernel
def _list_links(leaving: Star, entering: Star, capacity: Ints, residual: Residual) -> None:
    link = 0
    for vertex in range(len(leaving.first) - 1):
        for arc in range(leaving.first[vertex], leaving.first[vertex + 1]):
            if capacity[arc]:
                residual.ends[link], residual.spare[link] = leaving.ends[arc], capacity[arc]
                residual.link_of[arc] = link
                link += 1
        for at in range(entering.first[vertex], entering.first[vertex + 1]):
            if capacity[entering.arcs[at]]:
                # Until all links are numbered, one against an arc names the arc.
                residual.ends[link], residual.opposite[link] = entering.ends[at], entering.arcs[at]
                link += 1
        residual.first[vertex + 1] = link
    for link in range(len(residual.ends)):
        if not residual.spare[link]:
            along = residual.link_of[residual.opposite[link]]
            residual.opposite[link], residual.opposite[along] = along, link


@inner
def _augment(residual: Residual, search: FlowSearch, sink: int, wanted: int) -> int:
    """Send what the path to this place in the queue can take. Returns the amount."""
    amount, at = min(wanted, search.credit[search.queue[sink]]), sink
    while amount and search.parent[at] != SOURCE:
        amount = min(amount, residual.spare[search.via[at]])
        at = search.parent[at]
    at = sink
    while amount and search.parent[at] != SOURCE:
        residual.spare[search.via[at]] -= amount
        residual.spare[residual.opposite[search.via[at]]] += amount
        at = search.parent[at]
    search.credit[search.queue[sink]] -= amount
    search.credit[search.queue[at]] += amount
    return int(amount)


@inner
def _spread(residual: Residual, search: FlowSearch, at: int, name: int, size: int) -> int:
    """Queue the new vertices next to this one. The loop has no branch for the processor to miss."""
    vertex = search.queue[at]
    for link in range(residual.first[vertex], residual.first[vertex + 1]):
        end = residual.ends[link]
        is_new = (residual.spare[link] > 0) & (search.seen[end] != name)
        search.queue[size], search.via[size], search.parent[size] = end, link, at
        search.seen[end] = max(search.seen[end], name * is_new)
        size += is_new
    return size


@inner
def _send(
    residual: Residual, search: FlowSearch, sources: int, need: int, reach: int, limit: int
) -> int:
    """Bring the credit of the first `sources` in the queue up to `need`, in all.

    If that cannot be done, the number of vertices in the queue, which are cut off.
    """
    while search.work[0] < limit:
        name, size, missing = search.work[0], sources, need
        for at in range(sources):
            search.seen[search.queue[at]], search.parent[at] = name, SOURCE
            missing = max(missing - search.credit[search.queue[at]], 0)
        done, horizon = plain(0), UNLIMITED
        while done < min(size, horizon, reach) and missing > 0:
            if search.credit[search.queue[done]] and done >= sources:
                missing -= _augment(residual, search, done, missing)
                # The tree is stale now, but its other branches may still carry something.
                horizon = min(horizon, 2 * size)
            size = _spread(residual, search, done, name, size)
            done += 1
        search.work[0] += size
        if missing <= 0 or (horizon == UNLIMITED and done < size):
            return 0
        if horizon == UNLIMITED:
            return int(size)
    return UNFINISHED


@inner
def _write_cut(leaving: Star, search: FlowSearch, cut_off: int, cuts: Lists, count: int) -> int:
    """Record the cut that the search found, and queue the vertices just beyond it.

    Return the length of the queue then.
    """
    name, size, queued = search.seen[search.queue[0]], cuts.first[count], cut_off
    for vertex in search.queue[:cut_off]:
        for arc in range(leaving.first[vertex], leaving.first[vertex + 1]):
            end = leaving.ends[arc]
            if search.seen[end] != name:
                cuts.items[size] = arc
                size += 1
                if search.seen[end] != BEYOND:
                    search.seen[end], search.queue[queued] = BEYOND, end
                    queued += 1
    cuts.first[count + 1] = size
    for vertex in search.queue[cut_off:queued]:
        search.seen[vertex] = 0
    return queued


@inner
def _settle_credit(search: FlowSearch, members: Ints, need: int) -> None:
    """Credit a set with the flow that it could not send, so that its neighbours find other cuts."""
    missing = need
    for member in members:
        missing = max(missing - search.credit[member], 0)
    search.credit[members[0]] += missing
    for member in members:
        # No violated cut holds such a vertex, so it is as good as the root.
        if search.credit[member] >= need:
            search.credit[member] = UNLIMITED


@kernel
def _separate(
    instance: Instance,
    residual: Residual,
    search: FlowSearch,
    need: int,
    reach: int,
    start: int,
    cuts: Lists,
) -> tuple[int, int]:
    """Look for a violated cut from each set in turn, beginning at `start`.

    Return the set to go on from, and the number of cuts written.

    A set that is cut off gets one cut around another, until the flow gets through.
    """
    first, count, limit = instance.members.first, plain(0), search.work[0] + WORK_PER_CALL
    for number in range(start, len(first) - 1):
        members = instance.members.items[first[number] : first[number + 1]]
        sources = len(members)
        for at in range(sources):
            search.queue[at] = members[at]
        while True:
            cut_off = _send(residual, search, sources, need, reach, limit)
            if not cut_off:
                break
            is_full = cuts.first[count] + len(instance.tails) > len(cuts.items)
            if cut_off == UNFINISHED or is_full:
                if sources == len(members):
                    return number, count
                break
            sources = _write_cut(instance.leaving, search, cut_off, cuts, count)
            count += 1
        _settle_credit(search, members, need)
    return len(first) - 1, count
