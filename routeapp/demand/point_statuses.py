"""Why a point is not served."""

from typing import Literal, NamedTuple, TypeAlias

Status: TypeAlias = Literal[
    "no position",
    "bad row",
    "outside the district",
    "far from any road",
    "not collected",
    "too far to walk",
    "out of reach",
    "left out",
]


class Unserved(NamedTuple):
    status: Status
    reason: str
