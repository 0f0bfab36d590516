"""Makes a review ready to show: its shapes, its figures and its list. For workers."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from routeapp.gui.map.shapes.review import ReviewShapes
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.gui.review.prepared import Finding, FindingKind, PreparedReview
from routeapp.review import summary
from routeapp.review.reviewing import Review
from routeapp.review.suggestions import suggestions_of
from routeapp.review.work import Work

MOST_OF_A_KIND = 200
"""Thousands of rows would bury the other kinds, and the list is blank while it measures them."""


def ready_to_show(review: Review, streets: StreetShapes) -> PreparedReview:
    dues = {day.planned.name: day.planned for day in review.days if day.planned}
    rounds = [each for due in dues.values() for each in due.rounds]
    return PreparedReview(
        review=review,
        shapes=ReviewShapes.of(review, streets, rounds),
        totals=summary.review_totals(review),
        findings=list(_shortened(_findings(review))),
        suggestions=suggestions_of(review),
    )


def _shortened(findings: Iterable[Finding]) -> Iterator[Finding]:
    """One last row of a kind stands for all of those beyond `MOST_OF_A_KIND`."""
    for kind, alike in groupby(findings, key=lambda finding: finding.kind):
        listed = list(alike)
        yield from listed[:MOST_OF_A_KIND]
        if others := listed[MOST_OF_A_KIND:]:
            yield Finding(
                kind=kind,
                title=f"And {len(others):,} more like these",
                detail="Click to see them on the map",
                streets=frozenset().union(*(each.streets for each in others)),
                locations=tuple(location for each in others for location in each.locations),
            )


def _findings(review: Review) -> Iterator[Finding]:
    """What calls for action comes first."""
    for note in summary.review_notes(review):
        yield Finding("note", note)
    yield from _by_name("missed", "Missed", review.missed, review)
    for breach in review.breaches:
        streets = frozenset(breach.streets)
        yield Finding("broken", breach.text, breach.when, streets, (breach.location,))
    for drive in (each for each in review.drives if each.length_m):
        for gap in drive.gaps:
            text = summary.gap_in_words(gap, drive.trace)
            yield Finding("gap", text, drive.trace.name, locations=(gap.start, gap.end))
    yield from _by_name("unknown", "Unknown", review.unknown, review)
    yield from _by_name("twice", "Passed twice", review.twice, review)


def _by_name(kind: FindingKind, verdict: str, work: Work, review: Review) -> Iterator[Finding]:
    for name, part, size in summary.by_street_name(work, review):
        yield Finding(kind, f"{verdict}: {name}", size, review.streets_of(part))
