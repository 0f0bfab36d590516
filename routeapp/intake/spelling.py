"""Whether a text is spelt as some language is, which shows if it was decoded rightly."""

import re
from itertools import pairwise
from typing import NamedTuple, TypeAlias

Writing: TypeAlias = tuple[re.Pattern[str], ...]
"""For each of some languages, a pattern that its words match in lower case."""

_NEVER_LATIN = "|".join(
    (
        "^[^a-z]{3,}$",  # Another script, read as accented letters.
        "[^a-z]{5}",
        "þ(?![aeiouyáéíóúýæörjv])",  # Turkish, read as Icelandic.
    )
)


def _latin(*alphabets: str, never: str = _NEVER_LATIN) -> Writing:
    """Make a pattern for each alphabet, which is given as a language's letters beyond a to z.

    No word may hold the pattern `never`.
    """
    return tuple(re.compile(f"(?!.*(?:{never}))[a-z{letters}]+") for letters in alphabets)


def _script(letters: str) -> Writing:
    return (re.compile(f"[{letters}]+"),)


_PORTUGUESE = _latin("áàâãçéêíóôõúü", never=f"{_NEVER_LATIN}|õ(?!e)")  # Not the Hungarian ő.
WESTERN = _PORTUGUESE + _latin(
    "àâæçéèêëîïôœùûüÿ",  # French, Albanian
    "äöüßé",  # German
    "áéíóúüñ",  # Spanish, Irish
    "àçéèíïóòúü",  # Catalan
    "àèéìíîòóùú",  # Italian, Gaelic
    "áäéèêëíïóöôúûü",  # Dutch, Afrikaans
    "æøåéèóòôü",  # Danish, Norwegian
    "åäöéü",  # Swedish
    "äöåõüšž",  # Finnish, Estonian
    "áðéíóúýþæö",  # Icelandic
    "áðíóúýæø",  # Faroese
)
CENTRAL_EUROPEAN = _latin(
    "ąćęłńóśźż",  # Polish
    "áčďéěíňóřšťúůýž",  # Czech
    "áäčďéíĺľňóôŕšťúýž",  # Slovak
    "áéíóöőúüű",  # Hungarian
    "čćđšž",  # Croatian, Slovene
    "ăâîşţ",  # Romanian
)
TURKISH = _latin("âçğıîöşûü\u0307")  # The last is the dot that İ keeps in lower case.
BALTIC = _latin("ąčęėįšųūž", "āčēģīķļņšūž")
CYRILLIC = _script("\u0400-\u04ff")
GREEK = _script("\u0386-\u03ce")
HEBREW = _script("\u05b0-\u05f4")
ARABIC = _script("\u060c-\u06d2")
THAI = _script("\u0e01-\u0e5b")
_EAST_ASIAN_LETTERS = "\u3001-\u30ff\u3200-\u9fff\uac00-\ud7a3\uff01-\uff9f"
# Latin letters may stand beside these, as in the name of a building, but not round a single one.
EAST_ASIAN = (
    re.compile(
        f"[{_EAST_ASIAN_LETTERS}]+|(?=.*[{_EAST_ASIAN_LETTERS}]{{2}})[a-z{_EAST_ASIAN_LETTERS}]+"
    ),
)

_WORD = re.compile(r"[^\x00-@\[-`{-\x7f\s–—’´·•×…]+")
_ORDINAL = re.compile(r"(?<=\b[A-Za-z])[°ºª]|(?<=\d)[°ºª]|(?<=[a-z])[°ºª](?=[A-Z])")
_SHORTEST_WORD = 3
"""Anything shorter may be a code or a unit, such as °C."""


class Fit(NamedTuple):
    """Counts of different words that have more than ASCII in them."""

    words: int
    in_no_language: int
    outside_best_language: int

    @property
    def misfit(self) -> float:
        """Return the share of the words that are not spelt as in the language that fits best."""
        return self.outside_best_language / max(self.words, 1)


def fit_of(text: str, writing: Writing) -> Fit:
    """Count how many of a text's words are spelt as in the languages of `writing`."""
    words = {_bare(word) for word in set(_WORD.findall(_ORDINAL.sub(" ", text)))}
    # A sign on its own, such as ½ or £, says nothing; nor does a row of one sign.
    words = {word for word in words if not word.isascii() and len(set(word)) > 1}
    cased = [word for word in words if _has_usual_capitals(word)]
    spelt = [{word for word in cased if language.fullmatch(word.lower())} for language in writing]
    return Fit(
        words=len(words),
        in_no_language=sum(len(word) >= _SHORTEST_WORD for word in words.difference(*spelt)),
        outside_best_language=len(words) - max(map(len, spelt)),
    )


def _bare(word: str) -> str:
    """Strip the quotation marks round a word, and signs such as ® and €."""
    return word.lstrip("«»‹“‘„¿¡µ©§½€").rstrip("«»›”“‘®™°ºª¹²³€½†‡‰")


def _has_usual_capitals(word: str) -> bool:
    """Tell whether no accented capital follows a small letter.

    STRAßE passes, since programs write it so.
    """
    return not any(
        before.islower() and letter.isupper() and not letter.isascii()
        for before, letter in pairwise(word)
    )
