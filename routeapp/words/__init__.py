"""Turns values into words, in the language of whoever reads them.

`tr` words a label or an error where it stands. A fact that is kept, compared or stored is a
`Message`, whose sentence is in `sentences/`. docs/developers/words.md has the rules.
"""

from routeapp.words.message import Listing, Message, code_of, fact_of, in_words, listing, paragraph
from routeapp.words.quantities import Quantity
from routeapp.words.translation import Plural, format_number, tr, tr_plural, translatable

__all__ = [
    "Listing",
    "Message",
    "Plural",
    "Quantity",
    "code_of",
    "fact_of",
    "format_number",
    "in_words",
    "listing",
    "paragraph",
    "tr",
    "tr_plural",
    "translatable",
]
