"""Plain text in boxes. Nothing here reads markup, so a name is printed just as it is."""

import re
import unicodedata
from dataclasses import dataclass, replace

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QTextOption

from routeapp.gui.look.theme import LIGHT
from routeapp.gui.map.paint import font
from routeapp.words import in_words

LEFT, RIGHT = Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight
CENTRE = Qt.AlignmentFlag.AlignHCenter
MOST_CHARACTERS = 600
"""Keeps the tallest block well within a column, whatever a map holds."""


@dataclass(frozen=True)
class Style:
    size_px: int
    colour: str = LIGHT.text
    bold: bool = False

    @property
    def font(self) -> QFont:
        result = font(self.size_px, self.bold)
        # Hinting fits letters to a screen's pixels, and spaces them unevenly in print.
        result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        return result

    def width(self, text: str) -> float:
        return QFontMetricsF(self.font).horizontalAdvance(in_words(text))

    def fitted(self, text: str, width: float) -> "Style":
        """Return the style up to a quarter smaller, as far as it takes for a text to fit."""
        sizes_px = range(self.size_px, self.size_px * 3 // 4 - 1, -1)
        styles = [replace(self, size_px=size_px) for size_px in sizes_px]
        return next((style for style in styles if style.width(text) <= width), styles[-1])

    def shortened(self, name: str, width: float) -> str:
        """Cut the middle out of a name that is too wide. Rounds' names often differ at the end."""
        return QFontMetricsF(self.font).elidedText(_tidy(name), Qt.TextElideMode.ElideMiddle, width)

    def line(
        self, painter: QPainter, rect: QRectF, text: str, align: Qt.AlignmentFlag = LEFT
    ) -> None:
        """Paint one line in the middle of `rect`'s height, cut short with … if it is too wide."""
        self._use(painter)
        metrics = QFontMetricsF(self.font)
        fitted = metrics.elidedText(_tidy(text), Qt.TextElideMode.ElideRight, rect.width() + 1)
        flags = align | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip
        painter.drawText(rect, flags, fitted)

    def paragraph(self, painter: QPainter, rect: QRectF, text: str) -> None:
        self._use(painter)
        painter.drawText(rect.adjusted(0, 0, 0, 2), _tidy(text), _wrapping())

    def height(self, painter: QPainter, width: float, text: str) -> float:
        """Measure the height that `paragraph` needs for this text."""
        self._use(painter)
        return painter.boundingRect(QRectF(0, 0, width, 1e5), _tidy(text), _wrapping()).height()

    def _use(self, painter: QPainter) -> None:
        painter.setFont(self.font)
        painter.setPen(QColor(self.colour))


TITLE = Style(24, bold=True)
HEADING = Style(16, bold=True)
BODY = Style(12)
STRONG = Style(12, bold=True)
SMALL = Style(11)
MUTED = Style(11, LIGHT.muted)
FINE = Style(9, LIGHT.muted)


def unbroken(text: str) -> str:
    """Keep text on one line when its paragraph is wrapped."""
    return text.replace(" ", "\N{NO-BREAK SPACE}")


def isolated(name: str) -> str:
    """Keep a name that is written from the right from turning the words around it."""
    if any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in name):
        return f"\N{FIRST STRONG ISOLATE}{name}\N{POP DIRECTIONAL ISOLATE}"
    return name


def _tidy(text: str) -> str:
    """Word a message in the current language, collapse white space, and cut very long text."""
    text = re.sub(r"[^\S\N{NO-BREAK SPACE}]+", " ", in_words(text)).strip()
    return text if len(text) <= MOST_CHARACTERS else text[:MOST_CHARACTERS] + "…"


def _wrapping() -> QTextOption:
    option = QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    option.setTextDirection(Qt.LayoutDirection.LeftToRight)
    return option
