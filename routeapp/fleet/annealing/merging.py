"""Keeps the annealer quick to compile."""

from typing import cast

import numba

from routeapp.cover.compiled import Function


def merged(function: Function) -> Function:
    """For a function with one caller and much below it: it is compiled as part of that caller.

    Numba optimises all that a function calls once more with that function, so each level of calls
    above a large body of code costs as much as that body.
    """
    return cast(Function, numba.njit(inline="always")(function))
