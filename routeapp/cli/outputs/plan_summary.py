"""What `routeapp plan` prints: a summary for people, or one JSON object."""

import json
from collections import defaultdict
from collections.abc import Mapping

from routeapp.cli.outputs.round_tables import print_rounds
from routeapp.cli.outputs.terminal import print_line, print_rows, warning
from routeapp.formats.writing.route_json import route_figures, unreachable_streets, unserved_points
from routeapp.planning.compare import CollectionComparison
from routeapp.route.reports.figures import caption_of, figures_of
from routeapp.route.reports.guarantee import guarantee
from routeapp.route.route import Route
from routeapp.words import (
    in_words,
    listing,
    tr,
    tr_plural,
)
from routeapp.words.quantities import format_cost

_NAMES_LISTED = 5
_GROUPS_LISTED = 10


def cost_in_words(route: Route) -> str:
    return format_cost(route.cost, route.project.settings.cost_unit)


def print_json(
    route: Route, comparison: CollectionComparison | None, point_report: list[str]
) -> None:
    result = route_figures(route) | {"unreachable_streets": unreachable_streets(route)}
    if len(route.project.points):
        result |= {"unserved_points": unserved_points(route), "point_report": point_report}
    if comparison:
        result["comparison"] = {
            rule: route_figures(planned) for rule, planned in vars(comparison).items()
        }
    print(json.dumps(result))


def print_summary(route: Route, comparison: CollectionComparison | None) -> None:
    network = route.project.network
    depot = network.locate(route.depot)
    print_line(tr("{map}, from the depot at {depot}", map=network.name, depot=depot))
    rows: list[tuple[str, ...]] = [(figure.caption, figure.text) for figure in figures_of(route)]
    rows.append((tr("Quality"), guarantee(route)))
    if route.paper and route.project.settings.method == "best":
        rows.append((tr("Paper's tour"), cost_in_words(route.paper)))
    print_rows(rows)
    if route.shifts:
        print_rounds(route)
    if comparison:
        _print_comparison(comparison)
    for text in route.warnings:
        print_line(warning(text))
    _print_cut_off(route)
    _print_unreachable(route)
    _print_unserved(route)
    print_line(network.credits)


def _print_comparison(comparison: CollectionComparison) -> None:
    corner = {figure.name: figure.text for figure in figures_of(comparison.corner)}
    kerbside = {figure.name: figure.text for figure in figures_of(comparison.kerbside)}
    rows = [
        (caption_of(name), corner.get(name, ""), kerbside.get(name, ""))
        for name in corner | kerbside
    ]
    print()
    print_rows([("", tr("Corner"), tr("Kerbside")), *rows])


def _print_item(text: str) -> None:
    print_line(f"  {text}")


def _print_cut_off(route: Route) -> None:
    """Print the largest groups of streets out of reach, each with its cause and its place."""
    if route.cut_off:
        print(tr("Cut off:"))
    for group in route.cut_off[:_GROUPS_LISTED]:
        _print_item(
            tr_plural(
                "{count:,} street at {location}: {cause}",
                "{count:,} streets at {location}: {cause}",
                count=len(group.streets),
                location=group.location,
                cause=group.cause,
            )
        )
    if others := route.cut_off[_GROUPS_LISTED:]:
        _print_item(
            tr_plural(
                "and {count:,} more group; --json lists all.",
                "and {count:,} more groups; --json lists all.",
                count=len(others),
            )
        )


def _print_unreachable(route: Route) -> None:
    """Print the names that have the most streets out of reach, each with its commonest reason."""
    streets, by_name = route.project.network.streets, defaultdict(list)
    for street in route.unreachable:
        by_name[streets[street].name or ""].append(street)
    groups = sorted(by_name.values(), key=len, reverse=True)
    if groups:
        print(tr("Not collected:"))
    for group in groups[:_NAMES_LISTED]:
        reason, alike = _by_reason({street: route.unreachable[street] for street in group})[0]
        if others := len(group) - len(alike):
            reason = tr("{reason} Other reasons: {others:,}.", reason=reason, others=others)
        _print_item(
            tr_plural(
                "{name} ({count:,} street): {reason}",
                "{name} ({count:,} streets): {reason}",
                count=len(group),
                name=streets[group[0]].label,
                reason=reason,
            )
        )
    if unlisted := sum(map(len, groups[_NAMES_LISTED:])):
        _print_item(
            tr_plural(
                "and {count:,} more; --street-table {file} lists all.",
                "and {count:,} more; --street-table {file} lists all.",
                count=unlisted,
                file="FILE.csv",
            )
        )


def _print_unserved(route: Route) -> None:
    """Print the commonest reasons why points are not served, each with the first such point."""
    points = route.project.points
    groups = _by_reason({point: why.reason for point, why in sorted(route.unserved.items())})
    if groups:
        print(tr("Points not served (--point-table {file} lists all):", file="FILE.csv"))
    for reason, group in groups[:_GROUPS_LISTED]:
        first = tr("{id} ({origin})", id=points.id[group[0]], origin=points.origin(group[0]))
        _print_item(tr("{points}: {reason}", points=listing([first], len(group)), reason=reason))
    if unlisted := sum(len(group) for _, group in groups[_GROUPS_LISTED:]):
        _print_item(
            tr_plural(
                "and {count:,} for other reasons",
                "and {count:,} for other reasons",
                count=unlisted,
            )
        )


def _by_reason(reasons: Mapping[int, str]) -> list[tuple[str, list[int]]]:
    """Return each reason with the streets or points that have it, the commonest first.

    Reasons that differ only in digits that are not shown would repeat a line, so they are one.
    """
    groups = defaultdict(list)
    for index, reason in reasons.items():
        groups[in_words(reason)].append(index)
    return sorted(groups.items(), key=lambda group: -len(group[1]))
