"""Which attribute of a file's features names its zones."""

import re
from collections import defaultdict
from collections.abc import Sequence

from routeapp.formats.reading.district.zones import Zone, ZonePart
from routeapp.intake.plain_text import without_accents

LONGEST_NAME = 80
_NAME = re.compile(r"name|title|label|nom|nome|nombre|naam|navn|namn|nimi|nazev|nazwa|bezeichnung")
_KIND_OF_ZONE = re.compile(
    r"name|zon[ea]|distri|ward|round|route|sect[oe]u?r|area|bezirk|gebiet|wijk|quartier|barrio"
)
_BOOKKEEPING = re.compile(
    r"(object|global|ogc_f|[fgo]|uu|gu)id(_\d+)?|(shape|st)[_.].*|.*(created|creat[io]|edit).*"
    r"|(stroke|fill|marker|style).*|.*(_m2|km2|sqm|_ha|acres|perimeter|length|colou?r)"
)
"""Row numbers, measures, styles and the record of edits, which a GIS adds by itself."""


def zones_of(parts: Sequence[ZonePart]) -> tuple[Zone, ...]:
    """In the order of their names. Features that nothing tells apart are numbered."""
    values = _values_by_key(parts)
    telling = [key for key in values if len(set(values[key])) > 1]
    named = [key for key in values if _rank(key, values[key])[0]]
    key = max(telling or named, key=lambda key: _rank(key, values[key]), default=None)
    members = defaultdict(list)
    for number, part in enumerate(parts, 1):
        members[part.attributes.get(key or "") or f"Zone {number}"].append(part)
    others = [other for other in telling if other != key]
    detail_key = next((other for other in others if _groups(values[other], len(members))), "")
    zones = [
        Zone(name, tuple(group), _detail(name, group, detail_key))
        for name, group in members.items()
    ]
    return tuple(sorted(zones, key=lambda zone: _natural_order(zone.name)))


def _values_by_key(parts: Sequence[ZonePart]) -> dict[str, list[str]]:
    """The attributes that could be names, each with a value for every part: '' if it has none."""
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
    """Higher is better: called a name or a zone, then in words, then telling most apart."""
    plain = without_accents(key)
    called = 2 if _NAME.fullmatch(plain) else 1 if _KIND_OF_ZONE.search(plain) else 0
    mostly_there = 2 * sum(map(bool, texts)) >= len(texts)
    return called if mostly_there else 0, _in_words(texts), len(set(texts) - {""})


def _in_words(texts: Sequence[str]) -> bool:
    """Not numbers or dates, whose ISO form has a T and a Z."""
    return any(re.search(r"[^\W\d_TZ]", text) for text in texts)


def _groups(texts: Sequence[str], zone_count: int) -> bool:
    """Whether an attribute sorts the zones into kinds, as a weekday does."""
    return _in_words(texts) and len(set(texts)) < zone_count


def _detail(name: str, parts: Sequence[ZonePart], key: str) -> str:
    texts = dict.fromkeys(part.attributes.get(key, "") for part in parts)
    return ", ".join(text for text in texts if text.casefold() not in name.casefold())


def _natural_order(name: str) -> list[str]:
    """Puts zone 2 before zone 10."""
    pieces = re.split(r"(\d+)", without_accents(name))
    return [piece.zfill(20) if piece.isdigit() else piece for piece in pieces]
