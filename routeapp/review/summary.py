"""A review and a comparison in words, for the window, the terminal and print."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from routeapp.project.traces import Trace, date_in_words
from routeapp.review.comparison import Comparison
from routeapp.review.drive import Gap, GapCause
from routeapp.review.matching.traces import is_poorly_matched, why_unmatched
from routeapp.review.reviewing import Review
from routeapp.review.savings import CO2_KG_PER_L
from routeapp.review.suggestions import collects_at_the_kerb
from routeapp.review.work import Work
from routeapp.route.reports.figures import Figure, points_and_streets
from routeapp.words import Listing, Message, Quantity, fact_of, paragraph, tr, tr_plural

_POOR_LISTED = 3
_LEAST_CLEAR_SAVING = 0.005
"""Of the distance that was driven."""
_GAP_CODES: dict[GapCause, tuple[str, str]] = {
    "no fixes": ("trace-gap-no-fixes", "trace-gap-no-fixes-timed"),
    "no way": ("trace-gap-no-way", "trace-gap-no-way-timed"),
    "off the map": ("trace-gap-off-map", "trace-gap-off-map-timed"),
}
"""For a trace without times, and for one with them."""


class WorkOnStreet(NamedTuple):
    """Some streets or points that share the name of a street."""

    name: str
    work: Work
    size: str
    """In words, such as "3 streets, 410 m"."""


def size_of(work: Work, review: Review) -> Listing:
    """Count some work, as in "12 streets", "40 points", or both."""
    if work:
        return points_and_streets(len(work.points), len(work.streets))
    has_points = len(review.project.points) > 0
    return Listing((Message("figure-points" if has_points else "figure-streets", count=0),))


def figures_of_review(review: Review) -> list[Figure]:
    """Return the totals that apply to a review, in the order in which they are shown."""
    percent = math.floor(1000 * review.matched) / 10  # Rounded down, so that 100% means all.
    figures = [
        Figure("matched", Message("review-matched-fixes", percent=percent, count=review.fixes)),
        Figure("driven", Quantity(review.driven_m, "m")),
    ]
    if (planned_m := review.planned_m) is not None:
        figures.append(Figure("planned", Quantity(planned_m, "m")))
    served, due = len(review.served), size_of(review.due, review)
    figures.append(Figure("served", Message("review-served-of-due", served=served, due=due)))
    figures.append(Figure("missed", size_of(review.missed, review)))
    if review.unknown or review.gaps:
        figures.append(Figure("unknown", size_of(review.unknown, review)))
    if review.gaps:
        figures.append(Figure("gaps", len(review.gaps)))
    figures.append(Figure("passed-twice", size_of(review.twice, review)))
    figures.append(Figure("rules-broken", len(review.breaches)))
    return figures


def subject(review: Review) -> str:
    """Say whose traces they are, and of when."""
    traces = [drive.trace for drive in review.drives]
    if len(traces) == 1:
        return traces[0].name
    vehicles = {trace.vehicle or trace.source for trace in traces}
    who = min(vehicles)
    if len(vehicles) > 1:
        who = tr_plural("{count:,} vehicle", "{count:,} vehicles", count=len(vehicles))
    whose = tr_plural(
        "{count:,} trace of {who}", "{count:,} traces of {who}", count=len(traces), who=who
    )
    dates = sorted({trace.date for trace in traces if trace.date})
    if not dates:
        return whose
    first, last = date_in_words(dates[0]), date_in_words(dates[-1])
    if len(dates) == 1:
        return tr("{traces}, {date}", traces=whose, date=first)
    return tr("{traces}, {first} to {last}", traces=whose, first=first, last=last)


def review_notes(review: Review) -> Iterator[Message]:
    """Yield what the planner should know before believing the figures."""
    planned = [day.planned for day in review.days if day.planned]
    if names := {fact_of(rounds.name): rounds.name for rounds in planned if rounds.name}:
        yield Message("review-held-against", rounds=Listing(tuple(names.values()), "semicolons"))
    for rounds in planned:
        if not rounds.rounds:
            yield Message("review-nothing-due", rounds=rounds.name)
    if not review.is_day_by_day and len(review.days) > 1:
        yield Message("review-days-together", count=len(review.days))
    poor = [drive for drive in review.drives if is_poorly_matched(drive)]
    for drive in poor[:_POOR_LISTED]:
        cause = why_unmatched(review.project.network, drive)
        yield Message("review-poor-trace", trace=drive.trace.name, cause=cause)
    if others := poor[_POOR_LISTED:]:
        yield Message("review-more-poor-traces", traces=len(others))
    if jumps := sum(drive.jumps for drive in review.drives):
        yield Message("review-jumps", jumps=jumps)
    if _has_another_rule(review):
        yield Message("review-kerbside-against-corners")


def _has_another_rule(review: Review) -> bool:
    """Tell whether the trucks collect at the kerb, though the project's rule is corners.

    With points that cannot be told: their stops lie along the streets, and look like slow driving.
    """
    project = review.project
    return (
        project.settings.collect == "corner"
        and not len(project.points)
        and collects_at_the_kerb(review)
    )


def by_street_name(work: Work, review: Review) -> list[WorkOnStreet]:
    """Group some work by the name of its street, the largest group first.

    Each street without a name is a group of its own.
    """
    streets, demand = review.project.network.streets, review.model.layout.points
    street_groups, point_groups = defaultdict(list), defaultdict(list)
    for street in work.streets:
        street_groups[streets.names[street] or street].append(street)
    for point in work.points if demand else ():
        street = int(demand.street[point]) if demand else 0
        point_groups[streets.names[street] or street].append(point)
    by_rank = {}
    for key in street_groups.keys() | point_groups.keys():
        part = Work(frozenset(street_groups[key]), frozenset(point_groups[key]))
        length_m = float(streets.shapes.length_m[list(part.streets)].sum())
        size = size_of(part, review)
        if part.streets:
            size = Listing((size, Quantity(length_m, "m")))
        name = key if isinstance(key, str) else streets[key].label
        rank = -len(part.points), -length_m, not isinstance(key, str), key
        by_rank[rank] = WorkOnStreet(name, part, str(size))
    return [by_rank[rank] for rank in sorted(by_rank)]


def gap_in_words(gap: Gap, trace: Trace) -> Message:
    """Describe a gap of a trace: its cause, its times and its length."""
    (untimed, timed), distance = _GAP_CODES[gap.cause], Quantity(gap.straight_m, "m")
    if not trace.has_times:
        return Message(untimed, distance=distance)
    start, end = trace.clock(gap.from_s), trace.clock(gap.until_s)
    return Message(timed, start=start, end=end, distance=distance)


def headline(comparison: Comparison) -> str:
    """Sum up a year's saving in one sentence."""
    saving = comparison.saving.times(comparison.rounds_a_year)
    driven_m = comparison.driven.length_m * comparison.rounds_a_year
    if min(saving) <= 0 or saving.length_m < _LEAST_CLEAR_SAVING * driven_m:
        return tr("Our round shows no clear saving over today's.")
    length, duration, fuel, co2 = saving.in_words()
    return tr(
        "In a year, our round would save {length}, {duration}, {fuel} of fuel and {co2} of CO₂.",
        length=length,
        duration=duration,
        fuel=fuel,
        co2=co2,
    )


def small_print(comparison: Comparison) -> list[str]:
    """Return the paragraphs that go with a comparison's figures, wherever those are shown."""
    return [
        tr("Measured: {what}", what=what_is_measured(comparison)),
        tr("Modelled: {what}", what=what_is_modelled(comparison)),
        *(tr("Note: {note}", note=caveat) for caveat in caveats(comparison)),
    ]


def what_is_measured(comparison: Comparison) -> Message:
    review = comparison.review
    percent = math.floor(100 * review.matched)
    sentences = [Message("measured-distance", count=review.fixes, percent=percent)]
    if measured_s := comparison.measured_s:
        sentences.append(Message("measured-time", duration=Quantity(measured_s, "s")))
    return paragraph(sentences)


def what_is_modelled(comparison: Comparison) -> Message:
    sentences = [Message("modelled-time-and-fuel", co2_kg_per_l=CO2_KG_PER_L)]
    if not comparison.review.project.network.heights:
        sentences.append(Message("modelled-without-heights"))
    return paragraph(sentences)


def caveats(comparison: Comparison) -> Iterator[Message]:
    """Yield each way in which today's round and ours are not quite alike."""
    review, pairs = comparison.review, comparison.pairs
    if left := review.due - Work.union(pair.day.served for pair in pairs):
        yield Message("caveat-missed-work", work=size_of(left, review))
    if gaps := review.gaps:
        distance = Quantity(sum(gap.straight_m for gap in gaps), "m")
        yield Message("caveat-gaps", count=len(gaps), distance=distance)
    if away := comparison.drives_away_from_depot:
        yield Message("caveat-away-from-depot", traces=away)
    if review.project.depot is None:
        yield Message("caveat-no-depot")
    several = any(len(pair.day.passes.drives) > 1 for pair in pairs)
    if several and not review.model.project.settings.fleet.in_use:
        yield Message("caveat-one-truck")
    if _has_another_rule(review):
        yield Message("caveat-kerbside-against-corners")
    if omitted := sum(len(pair.ours.unreachable) - len(pair.driven.unreachable) for pair in pairs):
        yield Message("caveat-streets-omitted", streets=omitted)
    if len(cycles := comparison.cycles) > 1:
        yield Message("caveat-four-weekly" if 4 in cycles else "caveat-fortnightly")
    if comparison.weeks > 1:
        yield Message("caveat-mean-of-weeks", count=comparison.weeks)
