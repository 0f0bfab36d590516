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
from routeapp.words import fact_of, tr, tr_plural, translatable

MOST_OF_A_KIND = 200
"""Thousands of rows would bury the other kinds, and the list is blank while it measures them."""


def ready_to_show(review: Review, streets: StreetShapes) -> PreparedReview:
    """Work out all that the window shows of a review."""
    distinct = {fact_of(day.planned.name): day.planned for day in review.days if day.planned}
    rounds = [part for planned in distinct.values() for part in planned.rounds]
    return PreparedReview(
        review=review,
        shapes=ReviewShapes.of(review, streets, rounds),
        figures=summary.figures_of_review(review),
        findings=list(_shortened(_findings(review))),
        suggestions=suggestions_of(review),
    )


def _shortened(findings: Iterable[Finding]) -> Iterator[Finding]:
    """Replace the rows of a kind beyond `MOST_OF_A_KIND` by one that stands for them all."""
    for kind, alike in groupby(findings, key=lambda finding: finding.kind):
        listed = list(alike)
        yield from listed[:MOST_OF_A_KIND]
        if others := listed[MOST_OF_A_KIND:]:
            yield Finding(
                kind=kind,
                title=tr_plural(
                    "And {count:,} more like these",
                    "And {count:,} more like these",
                    count=len(others),
                ),
                detail=tr("Click to see them on the map"),
                streets=frozenset().union(*(finding.streets for finding in others)),
                locations=tuple(location for finding in others for location in finding.locations),
            )


def _findings(review: Review) -> Iterator[Finding]:
    """Yield the rows of the list, beginning with what calls for action."""
    for note in summary.review_notes(review):
        yield Finding("note", note)
    yield from _by_name("missed", translatable("Missed: {street}"), review.missed, review)
    for breach in review.breaches:
        streets = frozenset(breach.streets)
        yield Finding("broken", breach.text, breach.when, streets, (breach.location,))
    for drive in review.drives:
        for gap in drive.gaps if drive.length_m else ():
            text = summary.gap_in_words(gap, drive.trace)
            yield Finding("gap", text, drive.trace.name, locations=(gap.start, gap.end))
    yield from _by_name("unknown", translatable("Unknown: {street}"), review.unknown, review)
    yield from _by_name("twice", translatable("Passed twice: {street}"), review.twice, review)


def _by_name(kind: FindingKind, title: str, work: Work, review: Review) -> Iterator[Finding]:
    """Yield a row for each street name of some work. `title` is a template with `street`."""
    for name, part, size in summary.by_street_name(work, review):
        yield Finding(kind, tr(title, street=name), size, review.streets_of(part))
