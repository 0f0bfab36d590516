"""Why a street or a point is not served, and what would mend that."""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    # A point's status
    "point-status-no-position": translatable("no position"),
    "point-status-bad-row": translatable("bad row"),
    "point-status-outside-district": translatable("outside the district"),
    "point-status-far-from-roads": translatable("far from any road"),
    "point-status-not-collected": translatable("not collected"),
    "point-status-too-far-to-walk": translatable("too far to walk"),
    "point-status-out-of-reach": translatable("out of reach"),
    "point-status-left-out": translatable("left out"),
    # Sites
    "site-role-depot": translatable("depot"),
    "site-role-pinned-stop": translatable("pinned stop"),
    "site-role-tip": translatable("tip"),
    # How many turn-rounds there are of a kind
    "turn-rounds-at-turning-places": Plural(
        "{count:,} at turning places", "{count:,} at turning places"
    ),
    "turn-rounds-at-dead-ends": Plural("{count:,} at dead ends", "{count:,} at dead ends"),
    "turn-rounds-by-reversing": Plural("{count:,} by reversing", "{count:,} by reversing"),
    "turn-rounds-at-junctions": Plural("{count:,} at junctions", "{count:,} at junctions"),
    "turn-rounds-round-a-median": Plural("{count:,} round a median", "{count:,} round a median"),
    "turn-rounds-at-map-edge": Plural("{count:,} at the map's edge", "{count:,} at the map's edge"),
}
