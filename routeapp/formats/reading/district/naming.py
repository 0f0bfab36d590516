"""Which attribute of a file's features names its zones."""

import re
from collections import defaultdict
from collections.abc import Sequence

from routeapp.formats.reading.district.zones import Zone, ZonePart
from routeapp.formats.tables.headers import Certainty, Phrase, Vocabulary
from routeapp.intake.plain_text import without_accents

LONGEST_NAME = 80
_NAMES = "name|title|label|nom|nome|nombre|naam|navn|namn|nimi|nazev|nazwa|bezeichnung"
_KINDS_OF_ZONE = (
    "name|zon[ea]|distri|ward|round|route|sect[oe]u?r|area|bezirk|gebiet|wijk|quartier|barrio"
)
ZONE_HEADERS = Vocabulary(
    rules=(
        Phrase("name", _NAMES, Certainty.EXACT),
        Phrase("name", f".*({_KINDS_OF_ZONE}).*", Certainty.POSSIBLE),
    )
)
_BOOKKEEPING = re.compile(
    r"(object|global|ogc_f|[fgo]|uu|gu)id(_\d+)?|(shape|st)[_.].*|.*(created|creat[io]|edit).*"
    r"|(stroke|fill|marker|style).*|.*(_m2|km2|sqm|_ha|acres|perimeter|length|colou?r)"
)
"""Row numbers, measures, styles and the record of edits, which a GIS adds by itself.

Programs write these keys, so they are matched as they are spelt: shape_area is one, and
shapeName is not.
"""


def zones_of(parts: Sequence[ZonePart]) -> tuple[Zone, ...]:
    """Group features into zones, in the order of their names.

    Features that nothing tells apart are numbered. Users type those names, and projects store them,
    so they are not translated.
    """
    values = _values_by_key(parts)
    telling = [key for key in values if len(set(values[key])) > 1]
    named = [key for key in values if _rank(key, values[key])[0]]
    key = max(telling or named, key=lambda key: _rank(key, values[key]), default=None)
    members = defaultdict(list)
    for number, part in enumerate(parts, 1):
        members[part.attributes.get(key or "") or f"Zone {number}"].append(part)
    others = [other for other in telling if other != key]
    detail_key = next(
        (other for other in others if _sorts_into_kinds(values[other], len(members))), ""
    )
    zones = [
        Zone(name, tuple(group), _detail(name, group, detail_key))
        for name, group in members.items()
    ]
    return tuple(sorted(zones, key=lambda zone: _natural_order(zone.name)))


def _values_by_key(parts: Sequence[ZonePart]) -> dict[str, list[str]]:
    """Return the attributes that could be names, each with a value or '' for every part."""
    keys = dict.fromkeys(key for part in parts for key in part.attributes)
    values = {key: [part.attributes.get(key, "") for part in parts] for key in keys}
    return {
        key: texts
        for key, texts in values.items()
        if not _BOOKKEEPING.fullmatch(key.lower())
        and max(map(len, texts)) <= LONGEST_NAME
        and not all(re.fullmatch(r"|-?\d+\.\d{3,}", text) for text in texts)
    }


def _rank(key: str, texts: Sequence[str]) -> tuple[int, bool, int]:
    """Rate an attribute as a name: by its header, by having words, then by its distinct values."""
    mostly_there = 2 * sum(map(bool, texts)) >= len(texts)
    certainty = ZONE_HEADERS.meaning(key).certainty if mostly_there else Certainty.NONE
    return certainty, _has_words(texts), len(set(texts) - {""})


def _has_words(texts: Sequence[str]) -> bool:
    """Tell whether any text is a word: not a number or a date, whose ISO form has a T and a Z."""
    return any(re.search(r"[^\W\d_TZ]", text) for text in texts)


def _sorts_into_kinds(texts: Sequence[str], zone_count: int) -> bool:
    """Tell whether an attribute sorts the zones into kinds, as a weekday does."""
    return _has_words(texts) and len(set(texts)) < zone_count


def _detail(name: str, parts: Sequence[ZonePart], key: str) -> str:
    texts = dict.fromkeys(part.attributes.get(key, "") for part in parts)
    return ", ".join(text for text in texts if text.casefold() not in name.casefold())


def _natural_order(name: str) -> list[str]:
    """Return a key for sorting that puts zone 2 before zone 10."""
    pieces = re.split(r"(\d+)", without_accents(name))
    return [piece.zfill(20) if piece.isdigit() else piece for piece in pieces]
