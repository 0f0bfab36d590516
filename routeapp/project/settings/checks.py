"""Checks of single values. Each error names the value, and says what would do."""

import math
from numbers import Integral
from typing import get_args

from routeapp.errors import InputError


def require_range(what: str, value: float, low: float, high: float) -> None:
    if not (math.isfinite(value) and low <= value <= high):
        raise InputError(f"{what} is {value:g}; use a number from {low:g} to {high:,.10g}.")


def require_whole(what: str, value: object) -> None:
    if not isinstance(value, Integral):
        raise InputError(f"{what} is {value}; use a whole number.")


def require_choice(what: str, value: str, choices: object) -> None:
    if value not in get_args(choices):
        raise InputError(f"{what} is '{value}'; use one of {', '.join(get_args(choices))}.")
