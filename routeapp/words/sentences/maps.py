"""The stages of getting a map, and what is amiss with it."""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    # Stages.
    "checking-map-for-changes": translatable("Checking the map for changes"),
    "reading-map": translatable("Reading the map"),
    "finding-junctions": translatable("Finding streets and junctions"),
    "finding-addresses": translatable("Finding addresses and buildings"),
    # A map, and how it was read.
    "street-without-name": translatable("unnamed road"),
    "map-lacks-parts-of-roads": translatable(
        "Roads of which the map lacks a part: {roads:,}. Their known parts are kept."
    ),
    "map-encoding-guessed": translatable(
        "The map is not all UTF-8, and was read as Windows-1252. Check the accents in its names."
    ),
    "graphml-lacks-rules": translatable(
        "GraphML keeps no turn restrictions and few truck limits. Prefer the OSM file itself."
    ),
    "graph-lacks-rules": translatable(
        "A graph keeps no turn restrictions and few truck limits. Prefer the OSM file itself."
    ),
    # Clauses about a row of a list, whose address was looked up on the map.
    "address-map-has-none": translatable(
        "it has no location, and the map has no addresses to look up"
    ),
    "address-street-unknown": translatable("the map has no address in a street like '{street}'"),
    "address-lacks-number": translatable("it has a street, but no house number or location"),
    "address-number-unknown": translatable("the map has no number at or near {number} in {street}"),
    "address-street-guessed": translatable("'{street}' was taken for {taken}"),
    "address-number-guessed": translatable("the map lacks number {number}, so {taken} was taken"),
    "address-in-several-places": translatable("the map has this address in several places"),
    "address-street-in-several-places": translatable("the map has {street} in several places"),
    "address-doubts": translatable("{doubts}"),
    # Text that is not Unicode.
    "code-page-guessed": translatable(
        "{name} is not all UTF-8, and was read as {code_page}. "
        "If its letters look wrong, save it again as UTF-8."
    ),
    "code-page-of-file-guessed": translatable(
        "The file is not all UTF-8, and was read as {code_page}. "
        "If its letters look wrong, save it again as UTF-8."
    ),
    "code-page-of-list-guessed": translatable(
        "The list is not all UTF-8, and was read as {code_page}. "
        "If its letters look wrong, save it again as UTF-8."
    ),
    "code-page-of-table-guessed": translatable(
        "The table is not all UTF-8, and was read as {code_page}. "
        "If its letters look wrong, save it again as UTF-8."
    ),
    "code-page-arabic": translatable("{name} (Arabic)"),
    "code-page-baltic": translatable("{name} (Baltic)"),
    "code-page-central-european": translatable("{name} (Central European)"),
    "code-page-chinese": translatable("{name} (Chinese)"),
    "code-page-cyrillic": translatable("{name} (Cyrillic)"),
    "code-page-greek": translatable("{name} (Greek)"),
    "code-page-hebrew": translatable("{name} (Hebrew)"),
    "code-page-japanese": translatable("{name} (Japanese)"),
    "code-page-korean": translatable("{name} (Korean)"),
    "code-page-thai": translatable("{name} (Thai)"),
    "code-page-turkish": translatable("{name} (Turkish)"),
    "code-page-western": translatable("{name} (Western)"),
}
