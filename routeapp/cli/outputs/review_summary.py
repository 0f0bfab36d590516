"""What `routeapp review` prints for people."""

from routeapp.cli.outputs.terminal import print_rows, printable
from routeapp.review import savings, summary
from routeapp.review.comparison import Comparison
from routeapp.review.reviewing import Review
from routeapp.review.suggestions import Suggestion
from routeapp.route.route import Route
from routeapp.words.quantities import format_duration, format_length

_LISTED = 10


def _print_list(title: str, lines: list[str]) -> None:
    if lines:
        print(f"{title}:")
    for line in lines[:_LISTED]:
        print(printable(f"  {line}"))
    if len(lines) > _LISTED:
        print(f"  and {len(lines) - _LISTED:,} more; --json lists all.")


def print_review(result: Review, suggestions: list[Suggestion]) -> None:
    print(printable(f"{result.project.network.name}: {summary.subject(result)}"))
    print_rows([*summary.review_totals(result)])
    for note in summary.review_notes(result):
        print(printable(f"Note: {note}"))
    for title, work in (("Missed", result.missed), ("Unknown", result.unknown)):
        _print_list(title, [f"{n.name}: {n.size}" for n in summary.by_street_name(work, result)])
    gaps = [(gap, drive.trace) for drive in result.drives if drive.length_m for gap in drive.gaps]
    _print_list("Gaps", [f"{trace.name}: {summary.gap_in_words(g, trace)}" for g, trace in gaps])
    broken = [
        f"{each.text} {each.when}".strip() + f" at {each.location}" for each in result.breaches
    ]
    _print_list("Rules broken", broken)
    _print_list("Suggested", [f"{each.label}: {each.text}" for each in suggestions])


def print_routes(comparison: Comparison | None, catch_up: Route | None) -> None:
    if comparison:
        year = f"A year ({comparison.rounds_a_year:g} times)"
        rows: list[tuple[str, ...]] = []
        for title, rounds in ((comparison.label, 1), (year, comparison.rounds_a_year)):
            rows += [(title, *savings.HEADINGS)]
            rows += savings.saving_rows(comparison.driven, comparison.ours, rounds)
        print("Today's round beside ours:")
        print_rows(rows)
        print("\n".join(summary.small_print(comparison)))
    if catch_up:
        length, duration = format_length(catch_up.length_m), format_duration(catch_up.duration_s)
        print(f"The catch-up round: {length}, {duration}.")
