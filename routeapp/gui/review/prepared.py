"""A review that a worker has made ready to show.

The window imports this module as it starts, so it stays light. `findings.py` makes its values.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

from routeapp.gui.map.shapes.review import ReviewShapes
from routeapp.route.reports.figures import Figure
from routeapp.streets.geo import LatLon

if TYPE_CHECKING:
    from routeapp.review.reviewing import Review
    from routeapp.review.suggestions import Suggestion

FindingKind: TypeAlias = Literal["note", "missed", "broken", "unknown", "gap", "twice"]


class Finding(NamedTuple):
    """One row of the review's list."""

    kind: FindingKind
    title: str
    detail: str = ""
    streets: frozenset[int] = frozenset()
    locations: tuple[LatLon, ...] = ()


@dataclass(frozen=True, eq=False)
class PreparedReview:
    review: "Review"
    shapes: ReviewShapes
    figures: list[Figure]
    findings: list[Finding]
    suggestions: "list[Suggestion]"
