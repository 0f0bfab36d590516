"""The one place where the bytes of a user's text file become text."""

import codecs
import re
from contextlib import suppress
from typing import Literal, NamedTuple

from routeapp.intake.code_pages import WESTERN, CodePage, code_page_of
from routeapp.words import Message

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DECLARED = re.compile(
    r"\s*<\?xml[^>]*encoding=[\"'](?!utf)([\w.-]+)|\s*<.*?<meta[^>]*charset=[\"']?(?!utf)([\w.-]+)",
    re.IGNORECASE | re.DOTALL,
)
_DECLARED_WITHIN = 2000
_STRAY = re.compile("[\udc80-\udcff]")
# The five bytes that Windows-1252 lacks stay apart, so that no two names become one.
_AS_WINDOWS = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)
}
_GUESS_CODES = {
    "file": "code-page-of-file-guessed",
    "list": "code-page-of-list-guessed",
    "table": "code-page-of-table-guessed",
}


class Decoded(NamedTuple):
    text: str
    guess: str = ""
    """The name of the code page, if the file is not Unicode and names none."""


def encoding_of(head: bytes) -> str:
    """Return the Unicode encoding that a file's first bytes point to."""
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


def glimpse(head: bytes) -> str:
    """Decode a file's start quickly, to tell its kind by. Only ASCII is sure to be right."""
    return Decoder(encoding_of(head[:4])).text(head, last=True).lstrip("\ufeff")


def decode(content: bytes) -> Decoded:
    """Decode a whole file: as Unicode, or else in the code page that its words point to."""
    decoder = Decoder(encoding_of(content[:4]))
    text = decoder.text(content, last=True).lstrip("\ufeff")
    if not decoder.guessed:
        return Decoded(text)
    page = WESTERN if content.startswith(codecs.BOM_UTF8) else code_page_of(content)
    return Decoded(text if page is WESTERN else decode_in(page, content), page.name)


def decode_in(page: CodePage, content: bytes) -> str:
    """Decode in a given page. With the Western one, what is valid as UTF-8 is read as that."""
    if page is WESTERN:
        return Decoder("utf-8").text(content, last=True)
    return content.decode(page.codec, "replace")


def decode_xml(content: bytes) -> Decoded:
    """Decode as `decode` does, but read what is not Unicode in the encoding that it declares."""
    decoded = decode(content)
    if decoded.guess and (declared := _DECLARED.match(decoded.text[:_DECLARED_WITHIN])):
        with suppress(LookupError, UnicodeError):
            return Decoded(content.decode(declared[1] or declared[2]))
    return decoded


def guess_notes(
    guess: str, kind: Literal["file", "list", "table"] = "file", name: str = ""
) -> list[str]:
    """Return a note that a file's code page was guessed, or no note if `guess` is empty.

    The note calls the file by its `name`, if that is given, and otherwise by its `kind`.
    """
    if not guess:
        return []
    if name:
        return [Message("code-page-guessed", name=name, code_page=guess)]
    return [Message(_GUESS_CODES[kind], code_page=guess)]
