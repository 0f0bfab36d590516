"""The one place where the bytes of a user's text file become text."""

import codecs

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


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


def decode(content: bytes) -> tuple[str, bool]:
    """The text, and whether it was Unicode. If not, Windows-1252 is the guess."""
    encoding = encoding_of(content[:4])
    try:
        # A mark settles the encoding, whatever stray bytes follow it.
        errors = "strict" if encoding == "utf-8" else "replace"
        return content.decode(encoding, errors).lstrip("\ufeff"), True
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace"), False
