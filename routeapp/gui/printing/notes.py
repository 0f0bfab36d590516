"""The sheet's last pages: warnings that the first had no room for, and what is left out."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from routeapp.demand.point_statuses import PointStatus, status_in_words
from routeapp.gui.printing.blocks import PageBlock
from routeapp.gui.printing.text import BODY, SMALL, STRONG, Style
from routeapp.project.points import Points
from routeapp.route.route import Route
from routeapp.words import Listing, in_words, tr, tr_plural

CHARACTERS_PER_BLOCK = 400
"""A long list is set as several paragraphs, so that it can change column."""
MOST_POINTS_NAMED = 300
"""For one reason. A list of a whole city may have thousands outside the district."""
NUMBERS_PER_NAME = 12
MOST_REASONS = 30
"""For one status."""


def note_blocks(
    painter: QPainter, route: Route, warnings: Sequence[str], width: float
) -> list[PageBlock]:
    blocks = [paragraph(painter, BODY, warning, width, space_above=8) for warning in warnings]
    for title, items in (*points_left_out(route), *_streets_left_out(route)):
        first, *rest = (paragraph(painter, SMALL, text, width, 3) for text in _batched(items))
        blocks += [_stacked(paragraph(painter, STRONG, title, width, 12), first), *rest]
    return blocks


def paragraph(
    painter: QPainter, style: Style, text: str, width: float, space_above: float
) -> PageBlock:
    def paint(painter: QPainter, rect: QRectF) -> None:
        style.paragraph(painter, rect.adjusted(0, space_above, 0, 0), text)

    return PageBlock(style.height(painter, width, text) + space_above, paint)


def _stacked(upper: PageBlock, lower: PageBlock) -> PageBlock:
    def paint(painter: QPainter, rect: QRectF) -> None:
        upper.paint(painter, rect)
        lower.paint(painter, rect.adjusted(0, upper.height, 0, 0))

    return PageBlock(upper.height + lower.height, paint)


def _streets_by_reason(route: Route) -> dict[str, list[int]]:
    """Group the streets that are not collected under the headings that they are printed with.

    Reasons whose values differ by too little to show share a heading. The commonest comes first.
    """
    found = defaultdict(list)
    for street, reason in route.unreachable.items():
        found[in_words(reason)].append(street)
    return dict(sorted(found.items(), key=lambda item: -len(item[1])))


def _streets_left_out(route: Route) -> Iterator[tuple[str, list[str]]]:
    """Yield a title for each reason, and its streets' names with how often each occurs."""
    for reason, indices in _streets_by_reason(route).items():
        streets = [route.project.network.streets[index] for index in indices]
        counts = Counter(street.name for street in streets)
        labels = {street.name: in_words(street.label) for street in streets}
        items = [
            label if counts[name] == 1 else f"{label}\N{NO-BREAK SPACE}×{counts[name]}"
            for name, label in sorted(labels.items(), key=lambda item: item[1].casefold())
        ]
        title = tr_plural(
            "{count:,} street. {reason}",
            "{count:,} streets. {reason}",
            count=len(streets),
            reason=reason,
        )
        yield title, items


def points_left_out(route: Route) -> Iterator[tuple[str, list[str]]]:
    """Yield a title and the names of the points for each reason why some are not served.

    Many points may share a reason, or each have its own. So beyond `MOST_REASONS`, the rest of a
    status go under one title.
    """
    groups: dict[PointStatus, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, (status, reason) in sorted(route.unserved.items()):
        groups[status][in_words(reason)].append(index)
    points = route.project.points
    for status, by_reason in groups.items():
        commonest_first = sorted(by_reason.items(), key=lambda item: -len(item[1]))
        for reason, indices in commonest_first[:MOST_REASONS]:
            title = tr_plural(
                "{count:,} point not served. {reason}",
                "{count:,} points not served. {reason}",
                count=len(indices),
                reason=reason,
            )
            yield title, _point_names(points, indices)
        if rest := [index for _, indices in commonest_first[MOST_REASONS:] for index in indices]:
            title = tr_plural(
                "{count:,} more point: {status}. The point table says why.",
                "{count:,} more points: {status}. The point table says why.",
                count=len(rest),
                status=status_in_words(status),
            )
            yield title, _point_names(points, rest)


def _point_names(points: Points, indices: Sequence[int]) -> list[str]:
    """List points by address, with one street's numbers together, and then the others by id."""
    by_street: dict[str, list[str]] = defaultdict(list)
    for index in indices[:MOST_POINTS_NAMED]:
        street, number = points.street[index], points.number[index]
        if street and number:
            by_street[street].append(number)
        else:
            by_street[""].append(points.id[index])
    names = []
    for street in sorted(by_street, key=lambda street: (not street, street.casefold())):
        numbers = sorted(set(by_street[street]), key=lambda number: (len(number), number))
        for at in range(0, len(numbers), NUMBERS_PER_NAME):
            listed = Listing(tuple(numbers[at : at + NUMBERS_PER_NAME]))
            if street:
                names.append(tr("{street} {numbers}", street=street, numbers=listed))
            else:
                names.append(tr("id {ids}", ids=listed))
    if (more := len(indices) - MOST_POINTS_NAMED) > 0:
        names.append(
            tr_plural(
                "and {count:,} more, which the point table lists",
                "and {count:,} more, which the point table lists",
                count=more,
            )
        )
    return names


def _batched(items: Sequence[str]) -> Iterator[str]:
    """Join the items into paragraphs of about `CHARACTERS_PER_BLOCK` at most."""
    batch: list[str] = []
    for item in items:
        if batch and len(", ".join([*batch, item])) > CHARACTERS_PER_BLOCK:
            yield ", ".join(batch)
            batch = []
        batch.append(item)
    yield ", ".join(batch)
