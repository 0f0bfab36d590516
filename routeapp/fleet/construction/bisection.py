"""Divides a connected graph into parts of given sizes, with short borders between them.

It halves the graph again and again. The Laplacian's first eigenvectors lay the vertices out so that
few borders are long, and the best of many straight cuts through that layout is taken.
"""

from random import Random

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from routeapp.arrays import Bools, Floats, Ints
from routeapp.fleet.state.neighbours import Matrix, Neighbourhood

_DIMENSIONS = 4
_ITERATIONS = 8
_CUTS_TRIED = 48
_SHIFT = 1e-6
"""Makes the Laplacian regular. It is below the eigenvalues that matter."""


def divide(
    neighbourhood: Neighbourhood, jobs: Ints, sizes: Floats, shares: Floats, rng: Random | None
) -> Ints:
    """Return the part of each of some sorted jobs. Without `rng`, a part is a range of them."""
    if rng is None:
        middles = (np.cumsum(sizes) - sizes / 2) / sizes.sum()
        return np.asarray(np.searchsorted(np.cumsum(shares)[:-1] / shares.sum(), middles))
    return _halved(neighbourhood.among(jobs), sizes, shares, rng)


def _halved(weights: Matrix, sizes: Floats, shares: Floats, rng: Random) -> Ints:
    parts = np.zeros(len(sizes), dtype=np.int64)
    if len(shares) == 1 or not len(sizes):
        return parts
    half = len(shares) // 2
    share = shares[:half].sum() / shares.sum()
    is_first = _leading(np.arange(len(sizes)), sizes, share)
    if len(sizes) > 2 * _DIMENSIONS:
        is_first = _best_cut(weights, sizes, share, is_first, rng)
    for side, first, some in ((is_first, 0, shares[:half]), (~is_first, half, shares[half:])):
        parts[side] = first + _halved(weights[side][:, side], sizes[side], some, rng)
    return parts


def _leading(order: Ints, sizes: Floats, share: float) -> Bools:
    """Mark the vertices that make up the share, from the beginning of an order."""
    is_first = np.zeros(len(sizes), dtype=bool)
    is_first[order] = np.cumsum(sizes[order]) - sizes[order] / 2 <= share * sizes.sum()
    return is_first


def _best_cut(weights: Matrix, sizes: Floats, share: float, plain: Bools, rng: Random) -> Bools:
    generator = np.random.default_rng(rng.getrandbits(32))
    layout = _layout(weights, generator)
    directions = generator.normal(size=(_CUTS_TRIED, _DIMENSIONS))
    cuts = [_leading(np.argsort(layout @ direction), sizes, share) for direction in directions]
    return min([plain, *cuts], key=lambda is_first: float((weights @ is_first)[~is_first].sum()))


def _layout(weights: Matrix, generator: np.random.Generator) -> Floats:
    """Lay the graph out by inverse iteration. The smoother coordinates are the longer."""
    laplacian = sparse.diags_array(weights.sum(axis=1) + _SHIFT) - weights
    solve = splu(sparse.csc_array(laplacian), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0).solve
    layout = generator.normal(size=(weights.shape[0], _DIMENSIONS))
    for _ in range(_ITERATIONS):
        layout = np.linalg.qr(solve(layout - layout.mean(axis=0)))[0]
    return np.asarray(layout / np.sqrt((layout * (laplacian @ layout)).sum(axis=0)))
