"""Which code page a text that is not Unicode was saved in.

chardet ranks the pages. On a short list of names it often prefers a foreign page to the Western
one, so its choice counts only where Windows-1252 gives no proper words and that choice does.
"""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from routeapp.intake import spelling
from routeapp.words import Message


class CodePage(NamedTuple):
    codec: str
    title: str
    """What its standard calls it."""
    writing: spelling.Writing
    name_code: str = ""
    """The code of the message that adds the script or region to the title."""

    @property
    def name(self) -> str:
        """Return what the user is told, such as 'Windows-1251 (Cyrillic)'."""
        return Message(self.name_code, name=self.title) if self.name_code else self.title


WESTERN = CodePage("cp1252", "Windows-1252", spelling.WESTERN)
_JAPANESE = (
    CodePage("cp932", "Shift JIS", spelling.EAST_ASIAN, "code-page-japanese"),
    CodePage("euc_jis_2004", "EUC-JP", spelling.EAST_ASIAN, "code-page-japanese"),
)
_OTHERS = (
    CodePage("cp850", "DOS 850", spelling.WESTERN, "code-page-western"),
    CodePage("mac-roman", "Mac Roman", spelling.WESTERN, "code-page-western"),
    CodePage("cp1250", "Windows-1250", spelling.CENTRAL_EUROPEAN, "code-page-central-european"),
    CodePage("iso8859-2", "ISO 8859-2", spelling.CENTRAL_EUROPEAN, "code-page-central-european"),
    CodePage("cp852", "DOS 852", spelling.CENTRAL_EUROPEAN, "code-page-central-european"),
    CodePage("cp1254", "Windows-1254", spelling.TURKISH, "code-page-turkish"),
    CodePage("cp1257", "Windows-1257", spelling.BALTIC, "code-page-baltic"),
    CodePage("cp1251", "Windows-1251", spelling.CYRILLIC, "code-page-cyrillic"),
    CodePage("koi8-r", "KOI8-R", spelling.CYRILLIC, "code-page-cyrillic"),
    CodePage("cp866", "DOS 866", spelling.CYRILLIC, "code-page-cyrillic"),
    CodePage("cp1253", "Windows-1253", spelling.GREEK, "code-page-greek"),
    CodePage("cp1255", "Windows-1255", spelling.HEBREW, "code-page-hebrew"),
    CodePage("cp1256", "Windows-1256", spelling.ARABIC, "code-page-arabic"),
    CodePage("cp874", "Windows-874", spelling.THAI, "code-page-thai"),
    *_JAPANESE,
    CodePage("gb18030", "GB 18030", spelling.EAST_ASIAN, "code-page-chinese"),
    CodePage("big5hkscs", "Big5", spelling.EAST_ASIAN, "code-page-chinese"),
    CodePage("cp949", "Windows-949", spelling.EAST_ASIAN, "code-page-korean"),
)

# No page has these bytes as part of a letter, so a text can be cut at them before it is decoded.
_PHRASE = re.compile(rb'[^\r\n\t,;"<>]+')
_LINE_BEYOND_ASCII = re.compile(rb"[\x80-\xff][^\r\n]*")
_LOOK_BACK_BYTES = 40
_LINES_LOOKED_AT = 5000
_PHRASES_LOOKED_AT = 400
_LONGEST_PHRASE_BYTES = 400
_GARBLED_SHARE = 0.1
"""Fewer words that no Western language has are slips, or the odd foreign name."""
_LEAST_FOREIGN_WORDS = 3
_MISFIT_SHARE = 0.25


def code_page_of(content: bytes) -> CodePage:
    """Guess a text's code page: `WESTERN`, unless its words speak clearly for another."""
    phrases = _phrases(content)
    legacy = [phrase for phrase in phrases if not _is_utf8(phrase)]
    if 2 * len(legacy) <= len(phrases):  # UTF-8, into which something was pasted.
        return WESTERN
    sample = b"\n".join(legacy)
    western = _fit(sample, WESTERN)
    is_garbled = western.in_no_language >= max(_GARBLED_SHARE * western.words, 1)
    if not is_garbled and western.outside_best_language < _LEAST_FOREIGN_WORDS:
        return WESTERN
    # Western names of many lands fit no one language either, so then the fit must be far better.
    allowed = min(western.misfit / (2 if is_garbled else 5), _MISFIT_SHARE)
    for page in (*_with_kana(sample), *_ranked_above_western(sample)):
        fit = _fit(sample, page)
        if fit.words and fit.misfit <= allowed:
            return page
    return WESTERN


def _phrases(content: bytes) -> list[bytes]:
    """Return the first cells that are not ASCII, each once."""
    phrases: dict[bytes, None] = {}
    for line in islice(_LINE_BEYOND_ASCII.finditer(content), _LINES_LOOKED_AT):
        for phrase in _PHRASE.finditer(
            content, max(line.start() - _LOOK_BACK_BYTES, 0), line.end()
        ):
            if phrase.end() > line.start() and not phrase[0].isascii():
                phrases[phrase[0][:_LONGEST_PHRASE_BYTES]] = None
            if len(phrases) == _PHRASES_LOOKED_AT:
                return list(phrases)
    return list(phrases)


def _is_utf8(phrase: bytes) -> bool:
    """Tell whether a phrase is valid UTF-8, but for a letter cut off at the end of a long one."""
    text = phrase.decode("utf-8", "replace")
    return "\ufffd" not in (text[:-1] if len(phrase) == _LONGEST_PHRASE_BYTES else text)


def _fit(sample: bytes, page: CodePage) -> spelling.Fit:
    return spelling.fit_of(sample.decode(page.codec, "replace"), page.writing)


def _with_kana(sample: bytes) -> Iterator[CodePage]:
    """Yield the Japanese pages in which a sample is mostly kana.

    chardet passes over such text, though no other text decodes to it.
    """
    for page in _JAPANESE:
        text = sample.decode(page.codec, "replace")
        if 2 * len(re.findall("[\u3041-\u30ff]", text)) > len(re.findall(r"[^\x00-\x7f]", text)):
            yield page


def _ranked_above_western(sample: bytes) -> list[CodePage]:
    """Return the pages that chardet finds likelier than the Western one, the likeliest first."""
    import chardet  # Slow to load, and seldom needed.

    by_codec = {page.codec: page for page in (WESTERN, *_OTHERS)}
    ranking = chardet.detect_all(
        sample, ignore_threshold=True, compat_names=False, include_encodings=by_codec
    )
    pages = [by_codec[result["encoding"]] for result in ranking if result["encoding"] in by_codec]
    return pages[: pages.index(WESTERN)] if WESTERN in pages else pages
