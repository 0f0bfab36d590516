"""The sheet's last pages: warnings that the first had no room for, and what is left out."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from routeapp.demand.point_statuses import Status
from routeapp.gui.printing.columns import PageBlock
from routeapp.gui.printing.text import BODY, SMALL, STRONG, Style
from routeapp.project.points import Points
from routeapp.route.route import Route
from routeapp.words.quantities import counted

NAMES_PER_BLOCK = 400
"""In characters. A long list is set as several paragraphs, so that it can change column."""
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


def _out_of_reach(route: Route) -> dict[str, Counter[str]]:
    """For each reason, how many streets of each name."""
    found: dict[str, Counter[str]] = defaultdict(Counter)
    for street, reason in route.unreachable.items():
        found[reason][route.project.network.streets[street].label] += 1
    return dict(sorted(found.items(), key=lambda item: -item[1].total()))


def _streets_left_out(route: Route) -> Iterator[tuple[str, list[str]]]:
    """For each reason, a title and the streets' names."""
    for reason, names in _out_of_reach(route).items():
        items = [
            name if names[name] == 1 else f"{name}\N{NO-BREAK SPACE}×{names[name]}"
            for name in sorted(names, key=str.casefold)
        ]
        yield f"{counted(names.total(), 'street')}. {reason}", items


def points_left_out(route: Route) -> Iterator[tuple[str, list[str]]]:
    """For each status, a title and its points. Many may share a reason, or each have its own."""
    groups: dict[Status, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, (status, reason) in sorted(route.unserved.items()):
        groups[status][reason].append(index)
    points = route.project.points
    for status, by_reason in groups.items():
        commonest_first = sorted(by_reason.items(), key=lambda item: -len(item[1]))
        for reason, indices in commonest_first[:MOST_REASONS]:
            title = f"{counted(len(indices), 'point')} not served. {reason}"
            yield title, _point_names(points, indices)
        if rest := [index for _, indices in commonest_first[MOST_REASONS:] for index in indices]:
            title = f"{counted(len(rest), 'more point')}: {status}. The point table says why."
            yield title, _point_names(points, rest)


def _point_names(points: Points, indices: Sequence[int]) -> list[str]:
    """By address, with the numbers of one street together. The others follow by id."""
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
            names.append(f"{street or 'id'} {', '.join(numbers[at : at + NUMBERS_PER_NAME])}")
    if (more := len(indices) - MOST_POINTS_NAMED) > 0:
        names.append(f"and {more:,} more, which the point table lists")
    return names


def _batched(items: Sequence[str]) -> Iterator[str]:
    batch: list[str] = []
    for item in items:
        if batch and len(", ".join([*batch, item])) > NAMES_PER_BLOCK:
            yield ", ".join(batch)
            batch = []
        batch.append(item)
    yield ", ".join(batch)
