"""What `routeapp review` prints for people."""

from routeapp.cli.outputs.terminal import print_line, print_rows
from routeapp.review import savings, summary
from routeapp.review.breaches import Breach
from routeapp.review.comparison import Comparison
from routeapp.review.reviewing import Review
from routeapp.review.suggestions import Suggestion
from routeapp.route.route import Route
from routeapp.words import tr, tr_plural
from routeapp.words.message import Argument
from routeapp.words.quantities import format_duration, format_length

_LISTED = 10


def print_review(result: Review, suggestions: list[Suggestion]) -> None:
    """Print a review's totals and notes, and the first of each kind of finding."""
    print_line(_labelled(result.project.network.name, summary.subject(result)))
    print_rows([(figure.caption, figure.text) for figure in summary.figures_of_review(result)])
    for note in summary.review_notes(result):
        print_line(tr("Note: {note}", note=note))
    for title, work in ((tr("Missed:"), result.missed), (tr("Unknown:"), result.unknown)):
        groups = summary.by_street_name(work, result)
        _print_list(title, [_labelled(group.name, group.size) for group in groups])
    gaps = [
        _labelled(drive.trace.name, summary.gap_in_words(gap, drive.trace))
        for drive in result.drives
        if drive.length_m
        for gap in drive.gaps
    ]
    _print_list(tr("Gaps:"), gaps)
    _print_list(tr("Rules broken:"), [_breach_in_words(breach) for breach in result.breaches])
    suggested = [_labelled(suggestion.label, suggestion.text) for suggestion in suggestions]
    _print_list(tr("Suggested:"), suggested)


def print_routes(comparison: Comparison | None, catch_up: Route | None) -> None:
    """Print what the planned round would save, and the size of the catch-up round."""
    if comparison:
        year = tr("A year ({times:g} times)", times=comparison.rounds_a_year)
        rows: list[tuple[str, ...]] = []
        for title, rounds in ((comparison.label, 1), (year, comparison.rounds_a_year)):
            rows += [(title, *map(tr, savings.HEADINGS))]
            rows += savings.saving_rows(comparison.driven, comparison.ours, rounds)
        print(tr("Today's round beside ours:"))
        print_rows(rows)
        for paragraph in summary.small_print(comparison):
            print_line(paragraph)
    if catch_up:
        length, duration = format_length(catch_up.length_m), format_duration(catch_up.duration_s)
        print(tr("The catch-up round: {length}, {duration}.", length=length, duration=duration))


def _labelled(label: str, text: Argument) -> str:
    return tr("{label}: {text}", label=label, text=text)


def _breach_in_words(breach: Breach) -> str:
    text, location = breach.text, breach.location
    if breach.when:
        return tr("{breach} {when} at {location}", breach=text, when=breach.when, location=location)
    return tr("{breach} at {location}", breach=text, location=location)


def _print_list(title: str, lines: list[str]) -> None:
    if lines:
        print(title)
    for line in lines[:_LISTED]:
        print_line(f"  {line}")
    if unlisted := len(lines[_LISTED:]):
        more = tr_plural(
            "and {count:,} more; --json lists all.",
            "and {count:,} more; --json lists all.",
            count=unlisted,
        )
        print(f"  {more}")
