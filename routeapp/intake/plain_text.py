"""Text in forms in which its different spellings are equal, for matching what people write."""

import re
import unicodedata

_LETTERS = str.maketrans(
    {"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "ı": "i", "'": "", "’": ""}
)


def without_accents(text: str) -> str:
    """In lower case, for matching what someone typed."""
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))


def folded(text: str) -> str:
    """In small letters without accents, with one space wherever there was punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", bare))


def word_set(words: str) -> frozenset[str]:
    """From words between spaces."""
    return frozenset(words.split())
