"""The sheet's last pages: warnings that the first had no room for, and the streets left out."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from routeapp.gui.printing.columns import PageBlock
from routeapp.gui.printing.text import BODY, SMALL, STRONG, Style
from routeapp.route.route import Route
from routeapp.words import counted

NAMES_PER_BLOCK = 400
"""In characters. A long list is set as several paragraphs, so that it can change column."""


def note_blocks(
    painter: QPainter, route: Route, warnings: Sequence[str], width: float
) -> list[PageBlock]:
    blocks = [paragraph(painter, BODY, warning, width, space_above=8) for warning in warnings]
    for reason, names in _out_of_reach(route).items():
        first, *rest = (paragraph(painter, SMALL, text, width, 3) for text in _listed(names))
        title = f"{counted(names.total(), 'street')}. {reason}"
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


def _listed(names: Counter[str]) -> Iterator[str]:
    batch: list[str] = []
    for name in sorted(names, key=str.casefold):
        item = name if names[name] == 1 else f"{name}\N{NO-BREAK SPACE}×{names[name]}"
        if batch and len(", ".join([*batch, item])) > NAMES_PER_BLOCK:
            yield ", ".join(batch)
            batch = []
        batch.append(item)
    yield ", ".join(batch)
