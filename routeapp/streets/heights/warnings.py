"""Warnings about a network's heights, which hold only until other heights replace those."""

from collections.abc import Iterable

from routeapp.words import Message, code_of

_STORED_PREFIX = "Heights: "
"""Marks them in the projects of releases that stored English sentences, without codes."""


def heights_warning(detail: Message) -> Message:
    return Message("heights-warning", detail=detail)


def without_heights_warnings(warnings: Iterable[str]) -> list[str]:
    return [warning for warning in warnings if not _is_about_heights(warning)]


def how_to_give(option: str = "--elevation-unit") -> Message:
    """Say where the user can overrule a raster, as the end of a warning or an error."""
    return Message("height-option-advice", option=option)


def _is_about_heights(warning: str) -> bool:
    code = code_of(warning)
    return warning.startswith(_STORED_PREFIX) if code is None else code == "heights-warning"
