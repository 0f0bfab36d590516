"""Checks of single values. Each error names the value, and says what would do.

`subject` is the value's name as the error begins with it, such as `tr("The fixed cost")`.
"""

import math
from numbers import Integral
from typing import get_args

from routeapp.errors import InputError
from routeapp.words import Listing, tr


def is_in_range(value: float, low: float, high: float) -> bool:
    return math.isfinite(value) and low <= value <= high


def require_range(subject: str, value: float, low: float, high: float) -> None:
    if not is_in_range(value, low, high):
        raise InputError(
            tr(
                "{subject} is {value:g}; use a number from {low:g} to {high:,.10g}.",
                subject=subject,
                value=value,
                low=low,
                high=high,
            )
        )


def require_whole(subject: str, value: object) -> None:
    if not isinstance(value, Integral):
        raise InputError(
            tr("{subject} is {value}; use a whole number.", subject=subject, value=value)
        )


def require_choice(subject: str, value: str, choices: object) -> None:
    """Raise `InputError` unless the value is one of those of `choices`, a `Literal` type."""
    require_one_of(subject, value, get_args(choices))


def require_one_of(subject: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(
            tr(
                "{subject} is '{value}'; use one of {choices}.",
                subject=subject,
                value=value,
                choices=Listing(choices),
            )
        )
