"""Streets that are out of reach for one and the same cause."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from routeapp.project.map_edits.mends import Mend
from routeapp.streets.geo import LatLon

CutOffKind: TypeAlias = Literal[
    "barrier",
    "closed-road",
    "own-closure",
    "one-way",
    "banned-turn",
    "no-turning",
    "map-edge",
    "gap",
    "other",
]


@dataclass(frozen=True, slots=True)
class CutOff:
    kind: CutOffKind
    cause: str
    """A `Message` that is a clause, such as "a bollard blocks Mill Lane"; or stored text."""
    location: LatLon
    """Of the obstacle."""
    streets: tuple[int, ...]
    mend: Mend | None = None
    """What would lift the obstacle. Another may lie behind it."""
