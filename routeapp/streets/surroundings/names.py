"""Street names and house numbers in a form in which their different spellings are equal."""

import re
from functools import lru_cache

from routeapp.intake.plain_text import folded, word_set


def _short_forms(groups: str) -> dict[str, str]:
    """Map each word to the first of its group. Commas part the groups, and spaces the words."""
    return {word: words[0] for words in map(str.split, groups.split(",")) for word in words}


# Words shrink to their abbreviations, since one of those may stand for several words.
_STREET_KINDS = _short_forms(
    """st street str strasse straat strada saint sankt, rd road, dr drive doctor doutor doktor,
    av avenue ave avenida avda avinguda avd, bd boulevard blvd bulevar boul, ln lane laan,
    ct court, pl place platz plaza plein plac placa pza plz, sq square, ter terrace terr,
    cir circle, cres crescent, hwy highway, pkwy parkway, cl close, r rua rue, c calle carrer,
    tv travessa trav travesia, pc praca pca, lg largo lgo, al alameda allee alley aly aleja,
    estr estrada, ps paseo po, ctra carretera, ch chemin chem, imp impasse, rte route, bc beco,
    v via vagen vej veien vei, vle viale, cso corso, pzza piazza, ul ulica ulice, nam namesti,
    k katu, t tie, kj kuja, g gatan gata gade gasse, w weg west, triq, way, ул улица"""
)
_SHORT = _STREET_KINDS | _short_forms(
    """n north, s south sao san santo sto, sta santa, e east, ne northeast, nw northwest,
    se southeast, sw southwest, mt mount, ste sainte, prof professor profesor, cel coronel,
    gen general gal, pres presidente president, eng engenheiro, mal marechal, sen senador,
    pe padre, cap capitao, 1 first, 2 second, 3 third, 4 fourth, 5 fifth"""
)
_PARTICLES = word_set("""the of de da do das dos del della di du des la las le les los el""")
_JOINED_KIND = re.compile(
    r"(?<=\w{2})(strasse|straat|str|platz|plein|pl|gasse|gatan|gata|gade|allee|weg|laan|"
    r"vagen|veien|vej|katu|kuja|tie)$"
)
_NUMBER_SIGN = re.compile(r"^(?:no|nr|num|n)\W*(?=\d)")
_NUMBER = r"(?:(?:n[º°o]?|nr)\.?\s*|#)?(\d{1,5}(?:\s?(?:bis|ter|[^\W\d_])\b\.?)?(?:[-–/]\d+\w?)?)"
_NUMBER_FIRST = re.compile(r"(\d{1,5}(?:\s?bis|[^\W\d_])?(?:[-–/]\d+\w?)?)[\s,]+([^,]+)", re.I)
_NUMBER_AFTER = re.compile(rf"(?:[\s,]+|(?<=\.)){_NUMBER}(?!\w)", re.I)


@lru_cache(maxsize=20_000)
def _words(street: str) -> tuple[str, ...]:
    """Split a street's name into abbreviated words, without particles such as 'de'."""
    words = []
    for word in folded(street).split():
        for part in filter(None, _JOINED_KIND.split(word)):
            ordinal = re.fullmatch(r"(\d+)(?:st|nd|rd|th)", part)
            words.append(ordinal[1] if ordinal else _SHORT.get(part, part))
    return tuple(word for word in words if word not in _PARTICLES) or tuple(words)


@lru_cache(maxsize=20_000)
def street_key(street: str) -> str:
    """Return a key that is equal for 'Hauptstraße' and 'HAUPT STR.'.

    So it is for 'Rua do Ouro' and 'R. Ouro'.
    """
    return _without_umlauts("".join(_words(street)))


def street_core(street: str) -> str:
    """Return a name's own words in alphabetical order, without 'street', 'avenue' and the like."""
    return _without_umlauts("".join(sorted(w for w in _words(street) if w not in _STREET_KINDS)))


def has_street_kind(street: str) -> bool:
    """Tell whether a name has a word such as 'street' or 'avenue'."""
    return any(word in _STREET_KINDS for word in _words(street))


def _without_umlauts(key: str) -> str:
    """Drop the e of ae, oe and ue, so that 'Müller' and 'Mueller' are one."""
    return re.sub(r"(?<=[aou])e", "", key)


def number_key(number: str) -> str:
    """Return a key that is equal for '12 A', '12-a' and 'No. 012a'. '5-7' stays two numbers."""
    plain = _NUMBER_SIGN.sub("", folded(number))
    return re.sub(r"(?<=\d) (?=\d)", "-", plain).replace(" ", "").lstrip("0") or plain


def leading_number(number: str) -> int | None:
    found = re.search(r"\d{1,9}", number)
    return int(found[0]) if found else None


def numbers_within(number: str) -> list[str]:
    """Return the keys of the houses that '3;5' or '5-9' stand for, or both of a Czech '737/16'."""
    if span := re.fullmatch(r"(\d{1,6})\s*[-–]\s*(\d{1,6})", number):
        first, last = int(span[1]), int(span[2])
        if first < last <= first + 40:
            return [str(house) for house in range(first, last + 1, 1 if (last - first) % 2 else 2)]
    parts = re.split(r"[;,/]", number)
    return [number_key(part) for part in parts] if len(parts) > 1 else []


def address_readings(address: str, loosely: bool = False) -> list[tuple[str, str]]:
    """List the ways to part one cell into a street and a house number, the likeliest first.

    A number amid words, as in 'Rua 24 de Outubro', is a house number only when read `loosely`.
    """
    likely: list[tuple[str, str]] = []
    unlikely: list[tuple[str, str]] = []
    if first := _NUMBER_FIRST.match(address):
        likely.append((first[2].strip(), first[1]))
    for found in _NUMBER_AFTER.finditer(address):
        reading = address[: found.start()].strip(" ,"), found[1].rstrip(".")
        is_amid_words = "," not in found[0] and address[found.end() :].strip()[:1].isalnum()
        (unlikely if is_amid_words else likely).append(reading)
    return [reading for reading in likely + (unlikely if loosely else []) if reading[0]]
