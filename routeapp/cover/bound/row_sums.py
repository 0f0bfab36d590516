"""Products with a sparse matrix of small whole numbers, laid out for the processor.

A plain loop over each row waits for every addition, and guesses wrongly where each row ends. Here
rows of about the same length are summed four at a time, which takes a third as long.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from routeapp.arrays import Floats, Ints
from routeapp.cover.compiled import inner, kernel

LANES = 4


class Bundles(NamedTuple):
    """Bundle `b` sums the rows `rows[b]`, each from its lane of `columns[first[b]:first[b + 1]]`.

    A column is listed as often as its coefficient says. What is left of a lane names the column
    after the last, and a spare lane the row after the last: see `padded`.
    """

    rows: Ints
    first: Ints
    columns: Ints


def padded(values: Floats) -> Floats:
    """Return a copy with a 0 at the end, as both vectors of `multiply` need."""
    return np.append(values, 0.0)


def bundled(matrix: csr_array) -> Bundles:
    row_count, column_count = matrix.shape
    spare = -row_count % LANES
    lengths = matrix @ np.ones(column_count)
    order = np.argsort(np.minimum(lengths, 2**16 - 1).astype(np.uint16), kind="stable")
    rows = np.append(np.full(spare, row_count), order).reshape(-1, LANES)
    lanes = padded(lengths)[rows].T
    first = np.append(0, np.cumsum(np.maximum.reduce(lanes))) * LANES
    bundles = Bundles(
        rows=rows.astype(np.uint32),
        first=first.astype(np.uint32),
        columns=np.full(int(first[-1]), column_count, dtype=np.uint32),
    )
    _fill(bundles, matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32), matrix.data)
    return bundles


@kernel
def _fill(bundles: Bundles, first: Ints, columns: Ints, coefficients: Floats) -> None:
    for bundle in range(len(bundles.rows)):
        for lane in range(LANES):
            row, slot = bundles.rows[bundle, lane], bundles.first[bundle] + lane
            if row == len(first) - 1:
                continue
            for at in range(first[row], first[row + 1]):
                for _ in range(int(coefficients[at])):
                    bundles.columns[slot] = columns[at]
                    slot += LANES


@inner
def multiply(bundles: Bundles, vector: Floats, product: Floats) -> None:
    rows, first, columns = bundles
    for bundle in range(len(rows)):
        one = two = three = four = 0.0
        lanes = columns[first[bundle] : first[bundle + 1]]
        for at in range(0, len(lanes), LANES):
            one += vector[lanes[at]]
            two += vector[lanes[at + 1]]
            three += vector[lanes[at + 2]]
            four += vector[lanes[at + 3]]
        product[rows[bundle, 0]] = one
        product[rows[bundle, 1]] = two
        product[rows[bundle, 2]] = three
        product[rows[bundle, 3]] = four
