"""What `routeapp plan` prints: a summary for people, or one JSON object."""

import json
from collections import Counter, defaultdict

from routeapp.cli.outputs.round_tables import print_rounds
from routeapp.cli.outputs.terminal import print_rows, printable
from routeapp.formats.writing.route_json import route_figures, unreachable_streets, unserved_points
from routeapp.planning.compare import CollectionComparison
from routeapp.route.reports.summary import guarantee, totals
from routeapp.route.route import Route
from routeapp.words.quantities import counted, format_cost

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
        result["comparison"] = {name: route_figures(r) for name, r in vars(comparison).items()}
    print(json.dumps(result))


def print_summary(route: Route, comparison: CollectionComparison | None) -> None:
    network = route.project.network
    print(printable(f"{network.name}, from the depot at {network.locate(route.depot)}"))
    rows: list[tuple[str, ...]] = [*totals(route), ("Quality", guarantee(route))]
    if route.paper and route.project.settings.method == "best":
        rows.append(("Paper's tour", cost_in_words(route.paper)))
    print_rows(rows)
    if route.shifts:
        print_rounds(route)
    if comparison:
        corner, kerbside = dict(totals(comparison.corner)), dict(totals(comparison.kerbside))
        both = [(name, corner.get(name, ""), kerbside.get(name, "")) for name in corner | kerbside]
        print()
        print_rows([("", "Corner", "Kerbside"), *both])
    for warning in route.warnings:
        print(printable(f"Warning: {warning}"))
    _print_cut_off(route)
    _print_missed(route)
    _print_unserved(route)
    print(printable(network.credits))


def _print_cut_off(route: Route) -> None:
    """The largest groups of streets out of reach, each with its cause and its place."""
    if route.cut_off:
        print("Cut off:")
    for group in route.cut_off[:_GROUPS_LISTED]:
        size = counted(len(group.streets), "street")
        print(printable(f"  {size} at {group.location}: {group.cause}"))
    if others := route.cut_off[_GROUPS_LISTED:]:
        print(f"  and {counted(len(others), 'more group')}; --json lists all.")


def _print_unserved(route: Route) -> None:
    """The commonest reasons, each with the first of its points."""
    points, by_reason = route.project.points, defaultdict(list)
    for index, why in sorted(route.unserved.items()):
        by_reason[why.reason].append(index)
    if not by_reason:
        return
    print("Points not served (--point-table FILE.csv lists all):")
    reasons = sorted(by_reason, key=lambda reason: -len(by_reason[reason]))
    for reason in reasons[:_GROUPS_LISTED]:
        first, *others = by_reason[reason]
        more = f" and {len(others):,} more" if others else ""
        print(printable(f"  {points.id[first]} ({points.origin(first)}){more}: {reason}"))
    if unlisted := sum(len(by_reason[reason]) for reason in reasons[_GROUPS_LISTED:]):
        print(f"  and {unlisted:,} for other reasons")


def _print_missed(route: Route) -> None:
    """The names with the most streets out of reach."""
    streets = route.project.network.streets
    missed = Counter(streets[index].label for index in route.unreachable)
    reasons = defaultdict[str, Counter[str]](Counter)
    for index, why in route.unreachable.items():
        reasons[streets[index].label][why] += 1
    listed = missed.most_common(_NAMES_LISTED)
    if listed:
        print("Not collected:")
    for name, count in listed:
        ((why, alike),) = reasons[name].most_common(1)
        why += "" if alike == count else f" Other reasons: {count - alike:,}."
        print(printable(f"  {name} ({counted(count, 'street')}): {why}"))
    if others := missed.total() - sum(count for _, count in listed):
        print(f"  and {others:,} more; --street-table FILE.csv lists all.")
