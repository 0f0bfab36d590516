"""The driver's sheet: pages for each round, and then what is left out."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate, chain

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from routeapp.formats.writing.sheet_kinds import SheetKind
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.shapes.route import RouteShapes
from routeapp.gui.printing.compact import CompactPages
from routeapp.gui.printing.front_page import FrontPage
from routeapp.gui.printing.heading import round_title, sheet_warnings
from routeapp.gui.printing.notes import note_blocks
from routeapp.gui.printing.page import COLUMN_PX, CONTENT, Page, list_pages
from routeapp.gui.printing.round_pages import RoundPages
from routeapp.gui.printing.tables import truck_table
from routeapp.gui.printing.text import FINE, MUTED, RIGHT
from routeapp.gui.printing.week_board import board_blocks, needs_a_board, summary_blocks
from routeapp.project.week import RoundKey
from routeapp.route.reports.round_words import has_days, has_names, has_shifts
from routeapp.route.route import Route
from routeapp.runtime.progress import Watcher
from routeapp.words import Listing, Message, tr

WARNINGS_IN_FRONT = 4


class Sheet:
    """Lays out a route's pages. `painter` only measures the text."""

    def __init__(self, painter: QPainter, scene: Scene, kind: SheetKind) -> None:
        assert scene.route is not None
        self._painter, self._scene, self._kind = painter, scene, kind
        self._shapes, self._route = scene.route, scene.route.route

    def whole(self, watcher: Watcher) -> list[Page]:
        """Return all pages: the first, those of each round, and the notes."""
        if len(self._route.by_truck) == 1:
            name = round_title(self._route) if has_names(self._route) else ""
            return self._with_notes(self._round_pages(self._route, name).pages)
        by_round = []
        for index in range(len(self._route.by_truck)):
            watcher.check()
            by_round.append(self.of_round(index))
        return self._with_notes(partial(self._fleet_pages, by_round))

    def overview(self) -> list[Page]:
        """Return the whole sheet without the rounds' own pages."""
        return self._with_notes(partial(self._front, ()))

    def of_round(self, index: int) -> list[Page]:
        """Return the pages that one round's driver is handed."""
        round_route = self._route.by_truck[index]
        return self._round_pages(round_route, self._round_name(index)).pages(
            sheet_warnings(round_route)[:WARNINGS_IN_FRONT]
        )

    def _round_pages(self, round_route: Route, name: str) -> RoundPages | CompactPages:
        if self._kind == "compact":
            return CompactPages(self._painter, round_route, name)
        shapes = (
            self._shapes
            if round_route is self._route
            else RouteShapes.of(round_route, self._scene.streets)
        )
        return RoundPages(self._painter, replace(self._scene, route=shapes), shapes, name)

    def _round_name(self, index: int) -> str:
        """Name a round for its pages' titles. A lone truck's has no name."""
        round_keys = [shift.round_key for shift in self._route.shifts]
        in_turn = [RoundKey(truck) for truck in range(1, len(round_keys) + 1)]
        if round_keys != in_turn or has_days(self._route) or has_shifts(self._route):
            return round_title(self._route.by_truck[index])
        if len(round_keys) == 1:
            return ""
        return tr("Truck {truck} of {total}", truck=index + 1, total=len(round_keys))

    def _with_notes(self, body: Callable[[Sequence[str]], list[Page]]) -> list[Page]:
        """Return the pages of `body`, and then the notes.

        `body` is given its first page's warnings.
        """
        route, warnings = self._route, sheet_warnings(self._route)
        warnings, more = warnings[:WARNINGS_IN_FRONT], warnings[WARNINGS_IN_FRONT:]
        topics = _topics(route, has_more_warnings=bool(more))
        blocks = note_blocks(self._painter, route, more, COLUMN_PX)
        if not (notes := list_pages(f"{topics:capital}", blocks)):
            return body(warnings)
        # The line that names the page takes room itself, and may so move that page.
        page_count = len(body(warnings))
        while True:
            pointer = tr("See page {page} for {topics}.", page=page_count + 1, topics=topics)
            pages = body([*warnings, pointer])
            if len(pages) <= page_count:
                return [*pages, *notes]
            page_count = len(pages)

    def _front(self, first_pages: Sequence[int], warnings: Sequence[str]) -> list[Page]:
        """Return a fleet's first pages.

        `first_pages` holds the number of each round's first page.
        """
        page = FrontPage(
            title=self._scene.project.network.name,
            scene=replace(self._scene, points=None),
            shapes=self._shapes,
            table=(),
            warnings=warnings,
        )
        if needs_a_board(self._route):
            board = board_blocks(self._scene, self._route, CONTENT.width(), first_pages)
            summary = summary_blocks(self._route, CONTENT.width())
            return replace(page, board=board, board_summary=summary).pages()
        return replace(page, table=truck_table(self._route, first_pages)).pages()

    def _fleet_pages(
        self, by_round: Sequence[Sequence[Page]], warnings: Sequence[str]
    ) -> list[Page]:
        def front(pages_before: int) -> list[Page]:
            first_pages = list(accumulate(map(len, by_round[:-1]), initial=pages_before + 1))
            return self._front(first_pages, warnings)

        # The table names pages that come after it, so its own length is found first.
        length = 1
        while len(pages := front(length)) > length:
            length = len(pages)
        return [*pages, *chain.from_iterable(by_round)]


def _topics(route: Route, has_more_warnings: bool) -> Message:
    """List what the notes at the end of a route's sheet are about."""
    topics = []
    if has_more_warnings:
        topics.append(Message("sheet-topic-warnings"))
    if route.unreachable and route.left_out.streets:
        topics.append(Message("sheet-topic-streets-left-out"))
    elif route.unreachable:
        topics.append(Message("sheet-topic-streets-out-of-reach"))
    if route.unserved:
        topics.append(Message("sheet-topic-points"))
    return Message("sheet-topics", topics=Listing(tuple(topics), "and"))


def paint_pages(
    painter: QPainter,
    pages: Sequence[Page],
    about: str,
    new_page: Callable[[], object],
    watcher: Watcher,
) -> None:
    """Paint each page, with `about` and its number at the foot."""
    footer = QRectF(CONTENT.left(), CONTENT.bottom() + 12, CONTENT.width(), 14)
    for number, paint_page in enumerate(pages, 1):
        watcher.report(Message("stage-drawing-sheet"), (number - 1) / len(pages))
        if number > 1:
            new_page()
        paint_page(painter)
        FINE.line(painter, footer.adjusted(0, 0, -110, 0), about)
        MUTED.line(
            painter, footer, tr("Page {number} of {total}", number=number, total=len(pages)), RIGHT
        )
