"""The rooted directed tour cover: a digraph and requirements in, a tour and a bound out."""

from routeapp.cover.api import solve, warm_up
from routeapp.cover.check import check_tour
from routeapp.cover.options import Method, SolveOptions, cut_short
from routeapp.cover.problem import Digraph, Problem, Requirements
from routeapp.cover.tour import Progress, Solution, Tour

__all__ = [
    "Digraph",
    "Method",
    "Problem",
    "Progress",
    "Requirements",
    "Solution",
    "SolveOptions",
    "Tour",
    "check_tour",
    "cut_short",
    "solve",
    "warm_up",
]
