"""Road heights from ground heights: one sparse least-squares fit over the whole network.

The fit minimises, per metre of road, the sum of
- (height - ground)², on the ground only;
- scale⁴ x curvature², a smoothing spline, which leaves an even ramp as it is;
- a faint grade² on bridges and in tunnels, which pulls them straight, branches included;
- a heavy (grade - limit)² wherever the grade is beyond belief.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from routeapp.arrays import Bools, Floats, Ints
from routeapp.runtime.progress import Watcher
from routeapp.streets.heights.ground import GroundHeights
from routeapp.streets.heights.samples import HeightSamples
from routeapp.words import Message

SCALE_PIXELS = 0.8
"""The spline halves a wave that is 2 pi times its scale long: five pixels."""
LEAST_SCALE_M = 8.0
"""Finer detail is kerbs and parked cars, not the road."""
SHORTEST_M = 0.1
"""Two nodes at one position must not make the system singular."""
STRAIGHT_ON = np.cos(np.radians(45))
"""Two streets that meet within this angle are one road, whose grade changes smoothly."""
BRIDGE_GRADE_WEIGHT_M2 = 0.01
STEEPNESS_WEIGHT_M2 = 1e6
MOST_ITERATIONS = 15


def fit_heights(
    samples: HeightSamples, ground: GroundHeights, limits: Floats, watcher: Watcher
) -> Floats:
    """Fit a height to each sample; NaN if unknown. `limits` is each segment's steepest grade."""
    on_ground = _on_ground(samples)
    measured = on_ground & ~np.isnan(ground.heights_m)
    # A bridge that leads off the data has no known grade.
    off_the_data = _connected_to(on_ground & ~measured, samples, usable=~measured)
    known = _connected_to(measured, samples, usable=~off_the_data)
    is_usable = known[samples.tails] & known[samples.heads]
    lengths_m = np.maximum(samples.lengths_m, SHORTEST_M)
    grades = _grades(samples, is_usable / lengths_m)

    # Each measurement speaks for the road around it. An unknown sample is just held at zero.
    halves_m = np.where(samples.off_ground, SHORTEST_M, lengths_m / 2)
    shares_m = np.bincount(np.append(samples.tails, samples.heads), np.tile(halves_m, 2))
    weights = np.where(measured, shares_m, ~known)
    weighted_m = weights * np.where(measured, ground.heights_m, 0)
    scales_m = np.maximum(SCALE_PIXELS * np.nan_to_num(ground.pixel_m), LEAST_SCALE_M)
    bends = _bends(samples, measured, lengths_m, scales_m) @ grades
    straightening = sparse.diags_array(BRIDGE_GRADE_WEIGHT_M2 * lengths_m * samples.off_ground)
    system = sparse.diags_array(weights) + bends.T @ bends + grades.T @ straightening @ grades

    # Newton's method on the penalty: hold the segments that were too steep, and solve again.
    steep = np.zeros(len(limits))
    for _ in range(MOST_ITERATIONS):
        watcher.report(Message("smoothing-heights"))
        held = grades.T @ sparse.diags_array(STEEPNESS_WEIGHT_M2 * lengths_m * abs(steep))
        heights_m = _solve(system + held @ grades, weighted_m + held @ (steep * limits))
        found = grades @ heights_m
        before, steep = steep, np.sign(found) * (abs(found) > limits)
        if np.all(abs(found[before != steep]) < 1.02 * limits[before != steep]):
            break
    return np.where(known, heights_m, np.nan)


def _solve(system: sparse.sparray, right: Floats) -> Floats:
    # The matrix is symmetric and positive definite, so it needs no pivoting. Its factors are so
    # thin that SuperLU's blocking would only cost time and memory.
    factors = splu(
        system.tocsc(),
        "MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        relax=1,
        panel_size=1,
        options={"SymmetricMode": True},
    )
    solution: Floats = factors.solve(right)
    return solution


def _on_ground(samples: HeightSamples) -> Bools:
    """Tell which samples lie on the ground, and not on a bridge or in a tunnel.

    A bridge or tunnel that leads nowhere was cut at the map's edge, so its end counts as ground.
    """
    ends = np.stack([samples.tails, samples.heads])
    on_ground: Bools = np.bincount(ends.ravel()) == 1
    on_ground[ends[:, ~samples.off_ground]] = True
    return on_ground


def _connected_to(seeds: Bools, samples: HeightSamples, usable: Bools) -> Bools:
    """Tell from which samples one of `seeds` can be reached over usable ones."""
    is_usable = usable[samples.tails] & usable[samples.heads]
    ends = (samples.tails[is_usable], samples.heads[is_usable])
    graph = sparse.coo_array((np.ones(is_usable.sum()), ends), shape=(len(usable), len(usable)))
    parts = connected_components(graph, directed=False)[1]
    return np.isin(parts, parts[seeds])


def _grades(samples: HeightSamples, per_m: Floats) -> sparse.csr_array:
    """Build the matrix that takes the samples' heights to the segments' grades."""
    rows = np.tile(np.arange(len(per_m)), 2)
    columns = np.concatenate([samples.tails, samples.heads])
    shape = (len(per_m), len(samples.xy))
    return sparse.csr_array((np.concatenate([-per_m, per_m]), (rows, columns)), shape=shape)


def _bends(
    samples: HeightSamples, measured: Bools, lengths_m: Floats, scales_m: Floats
) -> sparse.csr_array:
    """Build the matrix that takes grades to weighted changes of grade, wherever a road runs on."""
    count = len(lengths_m)
    # A half-edge is a segment seen from one end: from its tail, or, after `count`, from its head.
    near = np.concatenate([samples.tails, samples.heads])
    far = np.concatenate([samples.heads, samples.tails])
    one, other = _pairs_at_samples(near, np.flatnonzero(measured[near] & measured[far]))

    away = samples.xy[far] - samples.xy[near]
    away /= np.maximum(np.hypot(*away.T), 1e-9)[:, None]
    straight = (away[one] * away[other]).sum(axis=1) < -STRAIGHT_ON
    same_street = samples.streets[one % count] == samples.streets[other % count]
    runs_on = straight | (same_street & (other - count == one - 1))
    one, other = one[runs_on], other[runs_on]

    reach_m = (lengths_m[one % count] + lengths_m[other % count]) / 2
    weights = scales_m[near[one]] ** 2 / np.sqrt(reach_m)
    half_edges = np.concatenate([one, other])
    # On an even ramp the outward grades of the two half-edges cancel.
    values = np.tile(weights, 2) * np.where(half_edges < count, 1, -1)
    rows = np.tile(np.arange(len(one)), 2)
    return sparse.csr_array((values, (rows, half_edges % count)), shape=(len(one), count))


def _pairs_at_samples(near: Ints, half_edges: Ints) -> tuple[Ints, Ints]:
    """Return every pair of `half_edges` that start at the same sample, the lower number first."""
    shape = (len(near), near.max() + 1)
    incidence = sparse.csr_array(
        (np.ones(len(half_edges)), (half_edges, near[half_edges])), shape=shape
    )
    pairs = sparse.triu(incidence @ incidence.T, k=1)
    return pairs.row, pairs.col
