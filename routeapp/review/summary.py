"""A review and a comparison in words, for the window, the terminal and print."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from routeapp.project.traces import Trace, date_in_words
from routeapp.review.comparison import Comparison
from routeapp.review.drive import Gap
from routeapp.review.drives import is_poorly_matched, why_unmatched
from routeapp.review.reviewing import Review
from routeapp.review.savings import CO2_KG_PER_L
from routeapp.review.suggestions import collects_at_the_kerb
from routeapp.review.work import Work
from routeapp.words.quantities import counted, format_duration, format_length

_POOR_LISTED = 3
_GAP_CAUSES = {
    "no fixes": "No fixes",
    "no way": "No way joins the fixes",
    "off the map": "Off the map's roads",
}


class WorkOnStreet(NamedTuple):
    """Some streets or points that share the name of a street."""

    name: str
    work: Work
    size: str


def amount(work: Work, review: Review) -> str:
    """Such as "12 streets", "40 points", or both."""
    has_points = len(review.project.points) > 0
    parts = [counted(len(work.points), "point")] * (has_points and bool(work.points or not work))
    parts += [counted(len(work.streets), "street")] * bool(work.streets or not has_points)
    return " and ".join(parts)


def review_totals(review: Review) -> list[tuple[str, str]]:
    """Labels and values."""
    rows = [
        ("Matched", f"{np.floor(1000 * review.matched) / 10:g}% of {review.fixes:,} fixes"),
        ("Driven", format_length(review.driven_m)),
    ]
    if (planned_m := review.planned_m) is not None:
        rows.append(("Planned", format_length(planned_m)))
    rows.append(("Served", f"{len(review.served):,} of {amount(review.due, review)}"))
    rows.append(("Missed", amount(review.missed, review)))
    if review.unknown or review.gaps:
        rows.append(("Unknown", amount(review.unknown, review)))
    if review.gaps:
        rows.append(("Gaps", f"{len(review.gaps):,}"))
    rows.append(("Passed twice", amount(review.twice, review)))
    return [*rows, ("Rules broken", f"{len(review.breaches):,}")]


def subject(review: Review) -> str:
    """Whose traces they are, and of when."""
    traces = [drive.trace for drive in review.drives]
    if len(traces) == 1:
        return traces[0].name
    vehicles = {trace.vehicle or trace.source for trace in traces}
    who = vehicles.pop() if len(vehicles) == 1 else counted(len(vehicles), "vehicle")
    dates = sorted({trace.date for trace in traces if trace.date})
    when = " to ".join(map(date_in_words, dict.fromkeys(dates[:1] + dates[-1:])))
    return ", ".join(filter(None, [counted(len(traces), "trace") + f" of {who}", when]))


def review_notes(review: Review) -> Iterator[str]:
    """What the planner should know before believing the figures."""
    names = dict.fromkeys(day.planned.name for day in review.days if day.planned)
    if any(names):
        yield f"Held against the rounds of: {'; '.join(filter(None, names))}."
    for day in review.days:
        if day.planned and not day.planned.rounds:
            yield f"The plan has no round for {day.planned.name}, so nothing was due."
    if not review.is_day_by_day and len(review.days) > 1:
        yield f"What any of the {len(review.days):,} days served counts as served."
    poor = [drive for drive in review.drives if is_poorly_matched(drive)]
    for drive in poor[:_POOR_LISTED]:
        yield f"{drive.trace.name}: {why_unmatched(review.project.network, drive)}"
    if others := poor[_POOR_LISTED:]:
        yield f"Other traces that are poorly matched: {len(others):,}."
    if jumps := sum(drive.jumps for drive in review.drives):
        yield f"Fixes that were left out as jumps: {jumps:,}."
    if _has_another_rule(review):
        yield (
            "The trucks seem to collect at the kerb, but the project's rule is corners: a street "
            "counts as served if a truck passed either end."
        )


def _has_another_rule(review: Review) -> bool:
    """Stops for points lie along the streets, and so look like crawling."""
    project = review.project
    return (
        project.settings.collect == "corner"
        and not len(project.points)
        and collects_at_the_kerb(review)
    )


def by_street_name(work: Work, review: Review) -> list[WorkOnStreet]:
    """The most first."""
    streets, demand = review.project.network.streets, review.model.layout.points
    street_groups, point_groups = defaultdict(list), defaultdict(list)
    for street in work.streets:
        street_groups[streets.names[street] or street].append(street)
    for point in work.points if demand else ():
        street = int(demand.street[point]) if demand else 0
        point_groups[streets.names[street] or street].append(point)
    found = []
    for key in street_groups.keys() | point_groups.keys():
        part = Work(frozenset(street_groups[key]), frozenset(point_groups[key]))
        length_m = float(streets.shapes.length_m[list(part.streets)].sum())
        size = amount(part, review) + f", {format_length(length_m)}" * bool(part.streets)
        name = key if isinstance(key, str) else streets[key].label
        found.append((-len(part.points), -length_m, name, WorkOnStreet(name, part, size)))
    return [named for *_, named in sorted(found, key=lambda each: each[:3])]


def gap_in_words(gap: Gap, trace: Trace) -> str:
    times = f" from {trace.clock(gap.from_s)} to {trace.clock(gap.until_s)}" * trace.has_times
    return f"{_GAP_CAUSES[gap.cause]}{times}: {format_length(gap.straight_m)} in a straight line"


def headline(comparison: Comparison) -> str:
    saving = comparison.saving.times(comparison.rounds_a_year)
    if (
        min(saving) <= 0
        or saving.length_m < 0.005 * comparison.driven.length_m * comparison.rounds_a_year
    ):
        return "Our round shows no clear saving over today's."
    length, duration, fuel, co2 = saving.in_words()
    return f"In a year, our round would save {length}, {duration}, {fuel} of fuel and {co2} of CO₂."


def small_print(comparison: Comparison) -> list[str]:
    """Paragraphs that go with the figures, wherever those are shown."""
    return [
        f"Measured: {what_is_measured(comparison)}",
        f"Modelled: {what_is_modelled(comparison)}",
        *(f"Note: {caveat}" for caveat in caveats(comparison)),
    ]


def what_is_measured(comparison: Comparison) -> str:
    review, measured_s = comparison.review, comparison.measured_s
    clock = f" By their clocks the trucks were out for {format_duration(measured_s or 0)}."
    return (
        f"Where the trucks drove, and so today's distance: {review.fixes:,} GPS fixes, of which "
        f"{np.floor(100 * review.matched):.0f}% lie on the streets that were matched."
        f"{clock if measured_s else ''}"
    )


def what_is_modelled(comparison: Comparison) -> str:
    heights = "" if comparison.review.project.network.heights else " The map has no heights."
    return (
        "Time and fuel, for both rounds alike, from the truck's settings and with no traffic. CO₂ "
        f"is {CO2_KG_PER_L:g} kg for each litre of diesel. Whatever a truck passed as its "
        f"collection rule asks is taken as collected. Our round has not been driven.{heights}"
    )


def caveats(comparison: Comparison) -> Iterator[str]:
    """Where the two are not quite alike."""
    review = comparison.review
    if left := review.due - Work.union(pair.day.served for pair in comparison.pairs):
        yield f"Neither round has what was missed or is unknown: {amount(left, review)}."
    if gaps := review.gaps:
        straight = format_length(sum(gap.straight_m for gap in gaps))
        yield (
            f"Today's figures leave out {counted(len(gaps), 'gap')}, {straight} in straight "
            "lines, so the saving is understated."
        )
    if loose := comparison.drives_away_from_depot:
        yield (
            f"Traces that begin or end away from the depot: {loose:,}. Ours goes from it and back "
            "to it, so the saving is understated."
        )
    if review.project.depot is None:
        yield "The project has no depot, so ours starts where the longest trace does."
    several = any(len(pair.day.passes.drives) > 1 for pair in comparison.pairs)
    if several and not review.model.project.settings.fleet.in_use:
        yield (
            "Ours is one truck that never fills up, which overstates the saving. Set a capacity "
            "and a shift."
        )
    if _has_another_rule(review):
        yield (
            "Today's trucks seem to collect at the kerb, and ours collects at corners, which "
            "overstates the saving. Set the rule to kerbside."
        )
    if short := sum(len(p.ours.unreachable) - len(p.driven.unreachable) for p in comparison.pairs):
        yield f"Streets that only a broken rule reaches, and that ours omits: {short:,}."
    if len(cycles := comparison.cycles) > 1:
        frequency = "four-weekly" if 4 in cycles else "fortnightly"
        yield f"Some of these rounds are {frequency}, but the year counts all of them alike."
    if comparison.weeks > 1:
        yield f"The figures are the mean of {comparison.weeks:,} weeks."
