"""Candidates: positions every few metres along the roads, at which a truck may be seen."""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from routeapp.arrays import Floats, Ints, runs
from routeapp.review.matching.viterbi import NONE
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import FORWARD

SPACING_M = 5.0
_MOST_NEAR = 96


class NearCandidates(NamedTuple):
    """A row for each place, and a column for each candidate near it, the nearest first."""

    link: Ints
    """`NONE` after the last."""
    along_m: Floats
    distance_m: Floats


class MatchCandidates:
    """All of a network's candidates, indexed by position."""

    def __init__(self, network: StreetNetwork) -> None:
        links = network.streets.links
        counts = np.maximum(np.ceil(links.length_m / SPACING_M).astype(np.int64), 1)
        link, number = runs(counts)
        along_m = (number + 0.5) * (links.length_m / counts)[link]
        xy = network.xy_at(links.street[link], links.span_m[link, FORWARD] + along_m)
        self._tree = KDTree(xy, balanced_tree=False, compact_nodes=False)
        # The tree gives the index after the last for "no more".
        self._link, self._along_m = np.append(link, NONE), np.append(along_m, 0.0)

    def near(self, xy: Floats, radius_m: float) -> NearCandidates:
        distance_m, candidate = self._tree.query(xy, k=_MOST_NEAR, distance_upper_bound=radius_m)
        return NearCandidates(self._link[candidate], self._along_m[candidate], distance_m)

    def distances_m(self, xy: Floats, most_m: float = np.inf) -> Floats:
        """Return the distance to the nearest candidate, or infinity if it is beyond `most_m`."""
        distance_m: Floats = self._tree.query(xy, distance_upper_bound=most_m)[0]
        return distance_m
