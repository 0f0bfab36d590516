"""The one place where the bytes of a user's text file become text."""

import codecs
import re
from contextlib import suppress

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DECLARED = re.compile(r"\s*<\?xml[^>]*encoding=[\"'](?!utf)([\w.-]+)", re.IGNORECASE)
_STRAY = re.compile("[\udc80-\udcff]")
# The five bytes that Windows-1252 lacks stay apart, so that no two names become one.
_AS_WINDOWS = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}


def encoding_of(head: bytes) -> str:
    """The Unicode encoding that a file's first bytes point to."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if len(head) >= 4 and head[1] == head[3] == 0 and head[0] and head[2]:
        return "utf-16-le"
    if len(head) >= 4 and head[0] == head[2] == 0 and head[1] and head[3]:
        return "utf-16-be"
    return "utf-8"


class Decoder:
    """Takes a file piece by piece. Bytes that are not UTF-8 are guessed to be Windows-1252."""

    def __init__(self, encoding: str) -> None:
        is_utf8 = codecs.lookup(encoding).name in ("utf-8", "utf-8-sig", "ascii")
        encoding, errors = ("utf-8", "surrogateescape") if is_utf8 else (encoding, "replace")
        self._decoder = codecs.getincrementaldecoder(encoding)(errors)
        self.guessed = False

    def text(self, piece: bytes, last: bool = False) -> str:
        text = self._decoder.decode(piece, last)
        if text.isascii() or not _STRAY.search(text):
            return text
        self.guessed = True
        return text.translate(_AS_WINDOWS)


def decode(content: bytes) -> tuple[str, bool]:
    """The text, and whether it was Unicode."""
    decoder = Decoder(encoding_of(content[:4]))
    return decoder.text(content, last=True).lstrip("\ufeff"), not decoder.guessed


def decode_xml(content: bytes) -> tuple[str, bool]:
    """As `decode`, but what is not Unicode is read in the encoding that the file declares."""
    text, is_unicode = decode(content)
    if not is_unicode and (declared := _DECLARED.match(text)):
        with suppress(LookupError, UnicodeError):
            return content.decode(declared[1]), True
    return text, is_unicode
