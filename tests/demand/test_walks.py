import numpy as np
import pytest

from routeapp.demand.street_walks import Spans, longest_walks_m


@pytest.mark.parametrize("seed", range(5))
def test_the_longest_walk_is_that_of_the_worst_placed_home(seed):
    rng, count = np.random.default_rng(seed), 12
    ends_m = np.sort(rng.integers(0, 100, (20, 2)), axis=1).astype(float)
    spans = Spans(rng.integers(0, count, 20), *ends_m.T)
    stop_demand, stop_m = rng.integers(0, count, 25), rng.integers(0, 100, 25).astype(float)
    expected_m = np.zeros(count)
    for demand, from_m, to_m in zip(*spans, strict=True):
        if len(stops_m := stop_m[stop_demand == demand]):
            for home_m in np.arange(from_m, to_m + 0.25, 0.5):
                expected_m[demand] = max(expected_m[demand], np.abs(stops_m - home_m).min())
    assert longest_walks_m(spans, stop_demand, stop_m, count).tolist() == expected_m.tolist()
