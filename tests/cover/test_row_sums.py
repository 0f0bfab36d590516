import numba
import numpy as np
import pytest
from scipy.sparse import csr_array

from routeapp.cover.bound.row_sums import bundled, multiply, padded


@numba.njit
def product_of(bundles, vector, product):
    multiply(bundles, vector, product)
    return product[:-1]


@pytest.mark.parametrize("rows", [0, 1, 4, 7, 50])
def test_bundled_rows_give_the_matrix_product(rows):
    rng = np.random.default_rng(rows)
    dense = rng.integers(4, size=(rows, 30)) * (rng.random((rows, 30)) < rng.random((rows, 1)) ** 3)
    vector = rng.normal(size=30)
    bundles = bundled(csr_array(dense.astype(float)))
    assert np.allclose(product_of(bundles, padded(vector), np.ones(rows + 1)), dense @ vector)
