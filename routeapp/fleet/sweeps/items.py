"""Turns a cluster's visits into the annealer's items and clients, as many as its tables hold.

A job with all of its several visits in the cluster is one item. Other visits are items of their
own; or, if they are too many, those that are joined by the shortest legs move as batches.
"""

from random import Random
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, runs, starts_of
from routeapp.fleet.annealing.state import MOST_CLIENTS, MOST_LEGS, MOST_ROUNDS, MOST_VISITS
from routeapp.fleet.construction.placing import Unsettled
from routeapp.fleet.problem import NO_HOUSEHOLD
from routeapp.fleet.state.rounds import NO_TIP, visits_of
from routeapp.fleet.state.streams import Stream
from routeapp.fleet.sweeps.clusters import Cluster

_USUAL_ITEMS = 2_200
_ITEMS_IN_A_HURRY = 700
_FEW_VISITS = 300
"""With more, most sweeps keep visits at one vertex together."""
_SHRINKING = 0.75


class ClusterVisits(NamedTuple):
    """All those of a cluster, in the order of its rounds."""

    jobs: Ints
    options: Ints
    tips: Ints
    rounds: Ints
    days: Ints
    approaches: Ints
    is_free: Bools
    """Whether it may change its round."""
    is_focus: Bools

    @classmethod
    def of(cls, cluster: Cluster, repair: Unsettled | None) -> "ClusterVisits":
        planned = cluster.rounds
        jobs, rounds = visits_of(planned)
        days = np.array([measured.slot.days for measured in planned])[rounds]
        everywhere = np.ones(len(jobs), dtype=bool)
        return cls(
            jobs=jobs,
            options=np.concatenate([measured.options for measured in planned]),
            tips=np.concatenate([measured.tips for measured in planned]),
            rounds=rounds,
            days=days,
            approaches=np.concatenate([measured.approaches for measured in planned]),
            is_free=repair.new[jobs] & days > 0 if repair else everywhere,
            is_focus=repair.changed[jobs] & days > 0 if repair else everywhere,
        )


class Clients(NamedTuple):
    """Those of one type, by item. Each is a run of jobs at vertices."""

    first_of_item: Ints
    first_member: Ints
    jobs: Ints
    options: Ints
    vertices: Ints

    @property
    def first_vertices(self) -> Ints:
        return self.vertices[self.first_member[:-1]]

    @property
    def last_vertices(self) -> Ints:
        return self.vertices[self.first_member[1:] - 1]


class Items(NamedTuple):
    visits: ClusterVisits
    heads: Ints
    """The first visit of each event, in the order of the rounds."""
    events: Ints
    """The annealer's number for each of those. An item's events are consecutive."""
    item_of: Ints
    """For each event, by its number."""
    first_member: Ints
    members: Ints
    """The visits of each item's first event."""
    clients: dict[int, Clients]
    """By type of vehicle."""

    @property
    def size(self) -> int:
        return len(self.first_member) - 1


def items_of(
    stream: Stream, cluster: Cluster, repair: Unsettled | None, rng: Random
) -> Items | None:
    """Make a cluster's items. Return None if not even the largest batches are few enough."""
    visits = ClusterVisits.of(cluster, repair)
    most = _ITEMS_IN_A_HURRY if repair else _USUAL_ITEMS
    is_linked = _linked(stream, visits, most, rng)
    urge = _urge_to_cut(stream, visits, is_linked, rng)
    order, least = np.argsort(-urge, kind="stable"), np.count_nonzero(urge == np.inf)
    if len(urge) > _FEW_VISITS and rng.random() < 0.8:
        most = min(most, int(np.count_nonzero(urge)))
    types = sorted({priced.slot.vehicle_type for priced in cluster.slots})
    while least <= MOST_VISITS:
        items = _cut_at(stream, visits, np.sort(order[: max(most, least)]), is_linked, types)
        if _fits(stream, items):
            return items
        if most <= least:
            break
        most = int(_SHRINKING * min(most, len(urge)))
    return None


def _linked(stream: Stream, visits: ClusterVisits, most: int, rng: Random) -> Bools:
    """Mark the visits of the jobs that may change their days: a random range, if they are many."""
    present = np.bincount(visits.jobs[visits.is_free], minlength=stream.count)
    whole = np.flatnonzero(
        (present == stream.visits) & (present > 1) & (stream.households == NO_HOUSEHOLD)
    )
    if len(visits.jobs) > most and len(whole):
        whole = np.roll(whole, rng.randrange(len(whole)))
        whole = whole[np.cumsum(present[whole]) <= most // 3]
    return np.isin(visits.jobs, whole)


def _urge_to_cut(stream: Stream, visits: ClusterVisits, is_linked: Bools, rng: Random) -> Floats:
    """Rate a cut before each visit. The rating is infinite where a batch cannot go on."""
    noise = np.random.default_rng(rng.getrandbits(32)).exponential(size=len(is_linked))
    urge = visits.approaches * noise
    top = urge.max() + 1
    if not visits.is_focus.all():
        focus = np.zeros(stream.count)
        focus[visits.jobs[visits.is_focus]] = 1
        is_beside = (stream.borders @ focus)[visits.jobs] > 0
        for is_marked in (is_beside, visits.is_focus, visits.is_focus):
            urge += top * (is_marked | np.roll(is_marked, 1))
    is_tied = stream.households[visits.jobs] != NO_HOUSEHOLD
    for kinds in (stream.eligibility[visits.jobs], visits.is_free, is_tied):
        urge += 4 * top * (kinds != np.roll(kinds, 1))
    is_alone = is_linked | (stream.hours[visits.jobs] > 0)
    urge[is_alone | np.roll(is_alone | (visits.tips != NO_TIP), 1)] = np.inf
    return np.asarray(urge)


def _cut_at(
    stream: Stream, visits: ClusterVisits, heads: Ints, is_linked: Bools, types: list[int]
) -> Items:
    keys = np.where(is_linked[heads], visits.jobs[heads], stream.count + heads)
    _, firsts, items = np.unique(keys, return_index=True, return_inverse=True)
    sizes = np.diff(heads, append=len(is_linked))[firsts]
    item, index = runs(sizes)
    members, first_member = heads[firsts][item] + index, starts_of(sizes)
    return Items(
        visits=visits,
        heads=heads,
        events=np.argsort(np.argsort(items, kind="stable")),
        item_of=np.sort(items),
        first_member=first_member,
        members=members,
        clients={
            vehicle_type: _clients(stream, vehicle_type, visits, members, first_member)
            for vehicle_type in types
        },
    )


def _clients(
    stream: Stream, vehicle_type: int, visits: ClusterVisits, members: Ints, first_member: Ints
) -> Clients:
    """List the clients: one for each option of a single job, and a batch in each direction."""
    ways, sizes = stream.ways[vehicle_type], np.diff(first_member)
    fewest = np.minimum.reduceat(ways.option_counts[visits.jobs[members]], first_member[:-1])
    counts = np.where(sizes == 1, fewest, np.minimum(fewest, 2))
    item, variant = runs(counts)
    client, index = runs(sizes[item])
    size, variant = sizes[item][client], variant[client]
    visit = members[first_member[item][client] + np.where(variant, size - 1 - index, index)]
    jobs = visits.jobs[visit]
    options = (variant + visits.options[visit] * (size > 1)) % ways.option_counts[jobs]
    return Clients(
        first_of_item=starts_of(counts),
        first_member=starts_of(sizes[item]),
        jobs=jobs,
        options=options,
        vertices=ways.vertices_at(jobs, options),
    )


def _fits(stream: Stream, items: Items) -> bool:
    clients = legs = 0
    for vehicle_type, own in items.clients.items():
        others = len(stream.ways[vehicle_type].tips) + 2 * MOST_ROUNDS
        clients += len(own.first_member) + others
        rows, targets = np.unique(own.last_vertices), np.unique(own.first_vertices)
        legs += (len(rows) + others) * (len(targets) + others)
    return clients <= MOST_CLIENTS and legs <= MOST_LEGS
