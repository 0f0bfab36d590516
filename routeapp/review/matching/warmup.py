"""Compiles the matcher's kernels, by calling them on a map of one link."""

import numpy as np

from routeapp.cover.compiled import cache_environment
from routeapp.review.matching.viterbi import NONE, Evidence, LinkGraph, likeliest_path, new_search
from routeapp.runtime.kernels import Kernels


def _warm_up() -> None:
    graph = LinkGraph(
        length_m=np.ones(2),
        extra_per_m=np.ones(2),
        start_xy=np.zeros((2, 2)),
        turn_starts=np.arange(3),
        turn_into=np.array([1, 0]),
        turn_cost=np.ones(2),
        reversal_cost=1.0,
    )
    evidence = Evidence(
        link=np.zeros((2, 2), dtype=np.int64),
        along_m=np.zeros((2, 2)),
        cost=np.zeros((2, 2)),
        xy=np.zeros((2, 2)),
        radius_m=np.ones(2),
        range_m=np.zeros((2, 2)),
        unobserved_turn_per_m=np.ones(2),
        cost_per_m=1.0,
    )
    likeliest_path(graph, evidence, new_search(2), NONE, 0.0)


KERNELS = Kernels(
    name="routeapp.review.matching.warmup:KERNELS",
    warm_up_calls=[_warm_up],
    environment=cache_environment,
)
