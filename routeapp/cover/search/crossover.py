"""The best of two tours, place by place (after Whitley's partition crossover)."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from routeapp.arrays import Ints
from routeapp.arrays.graphs import adjacency
from routeapp.cover.graph.circulation import visits
from routeapp.cover.graph.instance import Instance, memberships_of
from routeapp.cover.graph.pieces import join_pieces
from routeapp.cover.steps import Steps

# Each trial reads the whole tour, so their number is capped.
MAX_TRIALS = 24
# Places are taken together if joining up the tour again costs at most this share of their gain.
JOINING_SHARE = 0.05


def combine(instance: Instance, one: Ints, other: Ints) -> Steps[Ints]:
    """Combine two tours into one that is no dearer than either.

    Each separate difference between them is a circulation.
    """
    base, donor = (one, other) if (one - other) @ instance.costs <= 0 else (other, one)
    change = donor - base
    place = _places(instance, base, donor)
    gains = np.bincount(place, -change * instance.costs)
    best, pending = base, [np.argsort(gains)[np.count_nonzero(gains <= 0) :]]
    for _ in range(MAX_TRIALS):
        if not pending or not len(places := pending.pop()):
            break
        trial = base + change * np.isin(place, places)
        joined = yield from join_pieces(instance, trial, across_gaps=False)
        gain = 0 if joined is None else (best - joined) @ instance.costs
        enough = 0 if len(places) == 1 else (1 - JOINING_SHARE) * gains[places].sum()
        if joined is not None and gain > enough:
            base, best = trial, joined
        elif len(places) > 1:
            pending += np.array_split(places, 2)
        yield
    return best


def _places(instance: Instance, base: Ints, donor: Ints) -> Ints:
    """Label the arcs so that taking all of one label from the donor leaves every set met.

    Where both tours pass a vertex equally often, the way in is independent of the way out.
    """
    count, differing = instance.vertex_count, base != donor
    in_base, in_donor = visits(instance, base), visits(instance, donor)
    way_in = np.arange(count) + count * (in_base == in_donor)
    sets, vertices = memberships_of(instance)
    safe = np.bincount(sets, np.minimum(in_base, in_donor)[vertices]) > 0
    at_stake = ~safe[sets] & (in_base != in_donor)[vertices]
    links = adjacency(
        2 * count + instance.set_count,
        np.concatenate((instance.tails[differing], vertices[at_stake])),
        np.concatenate((way_in[instance.heads[differing]], 2 * count + sets[at_stake])),
    )
    labels: Ints = connected_components(links, directed=False)[1]
    return labels[instance.tails]
