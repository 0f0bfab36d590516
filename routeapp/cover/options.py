"""The caller's choices for one solve."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from routeapp.errors import InputError
from routeapp.words import Message, tr

Method: TypeAlias = Literal["best", "paper", "asadpour"]

MAX_VERTICES: dict[Method, int] = {"best": 4_000_000, "paper": 25_000, "asadpour": 2_000}
"""Counted over the vertices that lie on a closed walk through the root."""


@dataclass(frozen=True)
class SolveOptions:
    """With an `iteration_limit` that is reached in time, a seed always gives the same tour."""

    method: Method = "best"
    time_limit_s: float = 30.0
    seed: int = 0
    iteration_limit: int | None = None
    cores: int | None = None
    """The most that the search keeps busy. None leaves that to the machine."""

    def __post_init__(self) -> None:
        if self.method not in get_args(Method):
            known = ", ".join(get_args(Method))
            raise InputError(
                tr(
                    "there is no method {method!r}; use one of {known}",
                    method=self.method,
                    known=known,
                )
            )
        if not (math.isfinite(self.time_limit_s) and self.time_limit_s > 0):
            raise InputError(
                tr(
                    "the time limit is {limit:g}; use a number of seconds above 0",
                    limit=self.time_limit_s,
                )
            )
        if self.seed < 0:
            raise InputError(
                tr("the seed is {seed}; use a whole number of 0 or more", seed=self.seed)
            )
        if self.iteration_limit is not None and self.iteration_limit < 0:
            raise InputError(
                tr(
                    "the iteration limit is {limit}; use a whole number of 0 or more",
                    limit=self.iteration_limit,
                )
            )
        if self.cores is not None and self.cores < 1:
            raise InputError(tr("the number of cores is {cores}; use 1 or more", cores=self.cores))


def cut_short(method: Method) -> Message:
    """Return the warning that goes with an unfinished solution."""
    return Message("method-cut-short", method=method)
