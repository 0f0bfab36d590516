"""Keeps the annealer quick to compile."""

from typing import cast

import numba

from routeapp.cover.compiled import Function


def merged(function: Function) -> Function:
    """Compile a function as part of its caller. It suits one with one caller and much below it.

    Numba optimises all that a function calls once more with that function, so each level of calls
    above a large body of code costs as much as that body.
    """
    return cast(Function, numba.njit(inline="always")(function))
