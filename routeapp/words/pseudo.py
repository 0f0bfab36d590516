"""A pseudo-language, which shows what would be left in English and what a translation breaks."""

import gettext
import re
import string
from functools import cache

_LETTERS = str.maketrans(
    string.ascii_letters,
    "áƀçðéƒĝĥíĵķĺɱñóþǫŕšţúṽŵẋýžÁƁÇÐÉƑĜĤÍĴĶĹṀÑÓÞǪŔŠŢÚṼŴẊÝŽ",
)
_KEPT = re.compile(r"(\{[^{}]*\}|--[a-z][a-z-]*)")
"""What a translator leaves alone: placeholders, and the options of the command line."""


class PseudoTranslations(gettext.NullTranslations):
    """Translates 'Open {name}' as '‹Óþéñ {name}›'."""

    def gettext(self, message: str) -> str:
        return _disguised(message)

    def ngettext(self, msgid1: str, msgid2: str, n: int) -> str:
        return _disguised(msgid1 if n == 1 else msgid2)


@cache
def _disguised(template: str) -> str:
    parts = _KEPT.split(template)
    parts[::2] = [words.translate(_LETTERS) for words in parts[::2]]
    return f"‹{''.join(parts)}›"
