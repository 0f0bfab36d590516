"""Tables in HTML and in Excel's XML of 2003, which reporting systems save under the name .xls."""

import re
from html.parser import HTMLParser

from routeapp.errors import InputError
from routeapp.intake import limits
from routeapp.words import Message, tr

_MARKS = re.compile(
    r"\s*(?:<\?[^>]*>\s*)*<(?:(?:ss:)?workbook\b|table\b|html[^>]*office:excel"
    r"|(?:!doctype html|html|head|meta|style|div|body)\b.*?<table\b)",
    re.IGNORECASE | re.DOTALL,
)
_MARKED_WITHIN = 1 << 16
_NOT_SHOWN = ("script", "style", "comment")


def is_markup_table(text: str) -> bool:
    return bool(_MARKS.match(text, endpos=_MARKED_WITHIN))


def tables_in(text: str, name: str) -> list[tuple[str, list[list[str]]]]:
    """Return each table's name, and its rows from the first."""
    parser = _TableParser(name)
    parser.feed(text)
    parser.close()
    return parser.tables


class _TableParser(HTMLParser):
    """Parses both forms, which differ in little but the names of their tags."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.tables: list[tuple[str, list[list[str]]]] = []
        self._name = name
        self._sheet = ""
        self._open: list[list[list[str]]] = []
        """The rows of each table that has begun and not ended, since HTML nests them."""
        self._spanned: dict[int, int] = {}
        """By column, the number of rows that the table has once a tall cell there ends."""
        self._cell_at: int | None = None
        self._is_shown = True
        self._padding = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        given = {key.rpartition(":")[2]: value or "" for key, value in attrs}
        counts = {key: int(value[:9]) for key, value in given.items() if value.isdecimal()}
        if tag == "worksheet":
            self._sheet = given.get("name", "")
        elif tag == "table":
            self._open.append([])
            title = self._sheet or Message("table-by-number", number=len(self.tables) + 1)
            self.tables.append((title, self._open[-1]))
            self._spanned, self._cell_at = {}, None
        elif tag in ("tr", "row") and self._open:
            rows, self._cell_at = self._open[-1], None
            rows += ([] for _ in range(self._padded(counts.get("index", 0) - 1 - len(rows)) + 1))
        elif tag in ("td", "th", "cell") and self._open and self._open[-1]:
            self._start_cell(counts)
        elif tag in _NOT_SHOWN:
            self._is_shown = False
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def _start_cell(self, counts: dict[str, int]) -> None:
        rows = self._open[-1]
        row = rows[-1]
        row += [""] * self._padded(counts.get("index", 0) - 1 - len(row))
        while self._spanned.get(len(row), 0) >= len(rows):
            row += [""] * self._padded(1)
        self._cell_at = len(row)
        row += [""] * (1 + self._padded(counts.get("mergeacross", counts.get("colspan", 1) - 1)))
        if counts.get("rowspan", 1) > 1:
            until = len(rows) + counts["rowspan"] - 1
            self._spanned |= dict.fromkeys(range(self._cell_at, len(row)), until)

    def _padded(self, count: int) -> int:
        """Count empty cells against the limit, since a few bytes can skip a million of them."""
        self._padding += max(count, 0)
        if self._padding > limits.SHEET_CELLS:
            raise InputError(
                tr(
                    "{name} spans over {limit:,} empty cells. Delete any stray cells far from "
                    "the table, or save it as CSV.",
                    name=self._name,
                    limit=limits.SHEET_CELLS,
                )
            )
        return max(count, 0)

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag in _NOT_SHOWN:
            self._is_shown = True
        elif tag in ("td", "th", "cell", "tr", "row", "table"):
            self._cell_at = None
        if tag == "table" and self._open:
            self._open.pop()

    def handle_data(self, data: str) -> None:
        if self._cell_at is not None and self._is_shown:
            self._open[-1][-1][self._cell_at] += re.sub(r"[ \t\r\n]+", " ", data)
