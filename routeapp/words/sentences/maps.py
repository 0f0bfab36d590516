"""The stages of getting a map, and what is amiss with it."""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    # Stages.
    "checking-map-for-changes": translatable("Checking the map for changes"),
    "reading-map": translatable("Reading the map"),
    "finding-junctions": translatable("Finding streets and junctions"),
    "finding-addresses": translatable("Finding addresses and buildings"),
    "reading-heights": translatable("Reading heights"),
    "smoothing-heights": translatable("Smoothing heights"),
    "searching-for-place": translatable("Searching for the place"),
    "downloading-streets": translatable("Downloading streets"),
    "downloading-addresses": translatable("Downloading addresses"),
    "downloading-heights": translatable("Downloading heights"),
    "downloading-tile": translatable("Downloading a tile"),
    "download-progress": translatable("{stage} ({megabytes:.1f} MB)"),
    "download-waiting": translatable("{trouble}; trying again in {seconds} s"),
    # The online services, each of which begins its sentences, and proxies.
    "place-search-service": translatable("The place search (Nominatim)"),
    "street-service": translatable("The street server (Overpass)"),
    "terrain-service": translatable("The terrain server"),
    "base-map-service": translatable("The base-map server"),
    "proxy-at": translatable("the proxy at {address}"),
    "socks-proxy-at": translatable("the SOCKS proxy at {address}"),
    "proxy-without-address": translatable("your network's proxy"),
    # Why a download has to wait. These are clauses, with no full stop.
    "service-rate-limited": translatable(
        "{service} is turning away requests because it has had too many (HTTP {status})"
    ),
    "service-internal-fault": translatable("{service} has an internal fault (HTTP {status})"),
    "service-not-answering": translatable("{service} is not answering (HTTP {status})"),
    "service-unavailable": translatable("{service} is out of service (HTTP {status})"),
    "service-overloaded": translatable("{service} is overloaded (HTTP {status})"),
    "service-dropped-connection": translatable("{service} dropped the connection"),
    "service-asked-to-wait": translatable("{service} is busy, and has asked routeapp to wait"),
    "service-limits-repeats": translatable(
        "{service} takes the same request only a few times in a row"
    ),
    "proxy-got-no-answer": translatable("{service} gives no answer to {proxy} ({status})"),
    "proxy-dropped-connection": translatable(
        "{service} cannot be reached: {proxy} dropped the connection"
    ),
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
    "streets-from-old-copy": translatable(
        "The streets could not be downloaded afresh; this is the copy saved on {date}."
    ),
    "addresses-from-old-copy": translatable(
        "The addresses could not be downloaded afresh; this is the copy saved on {date}."
    ),
    # Where heights came from, and their units.
    "height-sources": translatable("{sources}"),
    "height-source-in-unit": translatable("{name} (in {unit})"),
    "terrain-tiles-credit": translatable("Terrain Tiles (Mapzen, USGS, NOAA and others)"),
    "height-unit-metres": translatable("metres"),
    "height-unit-feet": translatable("feet"),
    "height-unit-decimetres": translatable("decimetres"),
    "height-unit-centimetres": translatable("centimetres"),
    "height-unit-millimetres": translatable("millimetres"),
    "height-option-advice": translatable(
        "on the command line with {option}; in the window with Map > Add heights in another unit "
        "or system"
    ),
    # A warning about heights, and the details that follow its colon.
    "heights-warning": translatable("Heights: {detail}"),
    "heights-unit-overruled": translatable(
        "{name} says {own_unit}, but is read in {unit}, as was asked."
    ),
    "heights-feet-assumed": translatable(
        "{name} names no unit of height, so feet are assumed, as in its coordinates. "
        "If that is wrong, give the unit: {how}."
    ),
    "heights-metres-assumed": translatable(
        "{name} has heights in '{unit}', which are taken for metres. "
        "If that is wrong, give the unit: {how}."
    ),
    "heights-too-steep": translatable(
        "by {source}, most streets would be steeper than any road. "
        "The file may be in a smaller unit. Give the unit: {how}."
    ),
    "heights-download-failed": translatable(
        "the download failed, so the map counts as flat. {reason}"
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
