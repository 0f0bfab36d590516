"""The best of two tours, place by place (after Whitley's partition crossover)."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from routeapp.arrays import Bools, Ints
from routeapp.cover.graph.instance import ROOT, Instance, memberships_of
from routeapp.graphs import adjacency

# Each trial reads the whole tour, so their number is capped.
MAX_TRIALS = 40


def combine(instance: Instance, one: Ints, other: Ints) -> Ints:
    """A tour no dearer than either. Each separate difference between them is a circulation."""
    base, donor = (one, other) if (one - other) @ instance.costs < 0 else (other, one)
    change = donor - base
    place = _places(instance, base, donor)
    gains = np.bincount(place, -change * instance.costs)
    pending = [np.argsort(gains)[np.count_nonzero(gains <= 0) :]]
    for _ in range(MAX_TRIALS):
        if not pending or not len(places := pending.pop()):
            break
        trial = base + change * np.isin(place, places)
        if _is_connected(instance, trial):
            base = trial
        elif len(places) > 1:
            pending += np.array_split(places, 2)
    return base


def _visited(instance: Instance, flow: Ints) -> Bools:
    return np.bincount(instance.tails[flow > 0], minlength=instance.vertex_count) > 0


def _places(instance: Instance, base: Ints, donor: Ints) -> Ints:
    """Label the arcs so that taking all of one label from the donor leaves every set met."""
    differing = base != donor
    in_base, in_donor = _visited(instance, base), _visited(instance, donor)
    sets, vertices = memberships_of(instance)
    safe = np.bincount(sets, (in_base & in_donor)[vertices]) > 0
    at_stake = ~safe[sets] & (in_base | in_donor)[vertices]
    links = adjacency(
        instance.vertex_count + instance.set_count,
        np.concatenate((instance.tails[differing], vertices[at_stake])),
        np.concatenate((instance.heads[differing], instance.vertex_count + sets[at_stake])),
    )
    labels: Ints = connected_components(links, directed=False)[1]
    return labels[instance.tails]


def _is_connected(instance: Instance, flow: Ints) -> bool:
    tails, heads = instance.tails[flow > 0], instance.heads[flow > 0]
    _, labels = connected_components(adjacency(instance.vertex_count, tails, heads), directed=False)
    return bool(np.all(labels[tails] == labels[ROOT]))
