"""Why a point is not served."""

from typing import Literal, NamedTuple, TypeAlias

from routeapp.words import Message

PointStatus: TypeAlias = Literal[
    "no position",
    "bad row",
    "outside the district",
    "far from any road",
    "not collected",
    "too far to walk",
    "out of reach",
    "left out",
]
"""Programs and stored projects know these, so they stay in English. Show `status_in_words`."""

_CODES: dict[PointStatus, str] = {
    "no position": "point-status-no-position",
    "bad row": "point-status-bad-row",
    "outside the district": "point-status-outside-district",
    "far from any road": "point-status-far-from-roads",
    "not collected": "point-status-not-collected",
    "too far to walk": "point-status-too-far-to-walk",
    "out of reach": "point-status-out-of-reach",
    "left out": "point-status-left-out",
}


class Unserved(NamedTuple):
    status: PointStatus
    reason: str
    """A `Message`, unless it is a sentence that an earlier release stored."""


def status_in_words(status: PointStatus) -> Message:
    """Word a status for display, with a small first letter."""
    return Message(_CODES[status])
