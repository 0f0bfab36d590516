"""The text of one cell: tidied, blank, a keyword, or yes or no."""

import re
import unicodedata

from routeapp.errors import BadValueError
from routeapp.words import Message

_PADDING = "\0\u200b\u200e\u200f\ufeff"
"""Invisible: what fills a field of fixed width, and marks that come along with copied text."""
_BLANKS = frozenset({"", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "<null>"})
_YES = {"yes", "y", "true", "1", "x", "ja", "wahr", "oui", "vrai", "si", "sí", "sim", "verdadero"}
_NO = {"", "no", "n", "false", "0", "nein", "falsch", "non", "faux", "não", "falso"}


def tidy(cell: str) -> str:
    """Trim a cell, and join each accent to its letter, which macOS may write apart."""
    return unicodedata.normalize("NFC", cell.strip().strip(_PADDING).strip())


def is_blank(cell: str) -> bool:
    """Tell whether a cell is empty, or has a mark for no value such as 'n/a'."""
    return cell.lower() in _BLANKS


def keyword_in(cell: str) -> str:
    """Return a cell as it is compared with the words that a column allows: 'Ｙｅｓ.' is 'yes'."""
    return re.sub(r"(?<=\w)[.。]$", "", unicodedata.normalize("NFKC", cell).lower())


def read_flag(cell: str, header: str) -> bool:
    """Read yes or no. An empty cell is no."""
    if keyword_in(cell) not in _YES | _NO:
        raise BadValueError(Message("cell-is-no-flag", header=header, cell=cell))
    return keyword_in(cell) in _YES
