"""Text in forms in which its different spellings are equal, for matching what people write.

`without_accents` keeps punctuation and spacing, for text that is still to be parsed, searched or
sorted, such as '1,5/week'. `folded` keeps only the words, for names that are compared whole.
"""

import re
import unicodedata

_LETTERS = str.maketrans(
    {"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "ı": "i", "'": "", "’": ""}
)


def without_accents(text: str) -> str:
    """Return text in lower case and without accents. All else stays as it is."""
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))


def folded(text: str) -> str:
    """Reduce text to its words, in lower case, without accents and with one space between them.

    Letters such as ø and æ become o and ae, and apostrophes are dropped.
    """
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", bare))


def word_set(words: str) -> frozenset[str]:
    """Split a text at its spaces into a set of words."""
    return frozenset(words.split())
