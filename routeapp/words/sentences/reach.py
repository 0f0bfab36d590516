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
    # How many turn-rounds there are of a kind
    "turn-rounds-at-turning-places": Plural(
        "{count:,} at turning places", "{count:,} at turning places"
    ),
    "turn-rounds-at-dead-ends": Plural("{count:,} at dead ends", "{count:,} at dead ends"),
    "turn-rounds-by-reversing": Plural("{count:,} by reversing", "{count:,} by reversing"),
    "turn-rounds-at-junctions": Plural("{count:,} at junctions", "{count:,} at junctions"),
    "turn-rounds-round-a-median": Plural("{count:,} round a median", "{count:,} round a median"),
    "turn-rounds-at-map-edge": Plural("{count:,} at the map's edge", "{count:,} at the map's edge"),
    "tip-out-of-reach": translatable(
        "The tip at {location} is out of reach: no truck can get there from the depot and back. "
        "The nearest point that would do is {instead}, {distance} away."
    ),
    "tip-behind-closed-road": translatable(
        "The tip at {location} is out of reach: no truck can get there from the depot and back "
        "({obstacles}; that road can be opened). The nearest point that would do is {instead}, "
        "{distance} away."
    ),
    # Why a point is not served
    "point-on-uncollected-street": translatable("Its street's rule is not to collect."),
    "point-far-from-roads": translatable(
        "No road on which a truck may stop is within {distance}, on this side of any motorway or "
        "river."
    ),
    "point-outside-the-district": translatable("It lies outside the district."),
    "point-row-unusable": translatable("{problem:capital}."),
    "point-row-unusable-as-stored": translatable("{problem}."),
    "point-without-stop-in-range": translatable("No place to stop is within a walk of {distance}."),
    "point-cannot-be-passed": translatable("The truck cannot get past it from the depot and back."),
    "point-stops-out-of-reach": translatable(
        "The truck cannot get to any stop within its walk from the depot and back."
    ),
    # Cells of points that planning passes over or rounds
    "points-with-unread-day": translatable(
        "Points whose day cannot be read, and is passed over: {number:,} (first {point}, {origin})."
    ),
    "points-with-unread-week": translatable(
        "Points whose week cannot be read, and is passed over: {number:,} (first {point}, "
        "{origin})."
    ),
    "points-with-unread-frequency": translatable(
        "Points whose number of collections a week cannot be read, and is passed over: {number:,} "
        "(first {point}, {origin})."
    ),
    "points-with-unread-time-window": translatable(
        "Points whose earliest or latest time cannot be read, and is passed over: {number:,} "
        "(first {point}, {origin})."
    ),
    "points-with-unread-hours": translatable(
        "Points whose opening time cannot be read, and is passed over: {number:,} (first {point}, "
        "{origin})."
    ),
    "points-with-unread-truck": translatable(
        "Points whose truck cannot be read, and is passed over: {number:,} (first {point}, "
        "{origin})."
    ),
    "points-due-by-the-month": translatable(
        "Points that are due by the month, which is planned as four weeks: {number:,} (first "
        "{point}, {origin})."
    ),
    # Why a street is out of reach
    "street-end-too-far": translatable(
        "Only one end can be reached, and the walk to it is over the limit."
    ),
    "street-end-no-stop": translatable(
        "The end that can be reached is no place to stop, or is outside the district."
    ),
    "street-ends-unreached": translatable(
        "The truck cannot get to either end from the depot and back."
    ),
    "street-ends-unreached-because": translatable(
        "The truck cannot get to either end from the depot and back: {cause}."
    ),
    "street-unreached-and-closed": translatable(
        "The truck cannot get to either end from the depot and back. The street itself: {obstacle}."
    ),
    "street-unreached-and-closed-because": translatable(
        "The truck cannot get to either end from the depot and back: {cause}. The street itself: "
        "{obstacle}."
    ),
    "street-closed-to-truck": translatable("It cannot be driven: {obstacles}."),
    "street-partly-closed-to-truck": translatable("Part of it cannot be driven: {obstacles}."),
    "street-undrivable": translatable("It cannot be driven: {why}."),
    "street-partly-undrivable": translatable("Part of it cannot be driven: {why}."),
    "street-reason-and-cause": translatable("{reason} {cause:capital}."),
    "undrivable-by-turn-rules": translatable(
        "one-ways or turn rules leave no way in and out again"
    ),
    "undrivable-at-map-edge": translatable(
        "it leaves the map, and no truck is sent to turn round there"
    ),
    "undrivable-narrow-dead-end": translatable(
        "it is too narrow to turn in, and too long to reverse along"
    ),
    # What cuts a group of streets off. Each is a clause.
    "cause-unnamed-road": translatable("an unnamed road"),
    "cause-barrier": translatable("{barrier} blocks {street}"),
    "cause-closed-node": translatable("{reason}, on {street}"),
    "cause-closed-road": translatable("{street} is not open to the truck ({reason})"),
    "cause-own-closure": translatable("{street} is closed by you"),
    "cause-one-way-no-way-in": translatable("{street} is one-way, which leaves no way in"),
    "cause-one-way-no-way-out": translatable("{street} is one-way, which leaves no way out"),
    "cause-banned-turn-on": translatable("the turn on {street} is banned"),
    "cause-banned-turn-into": translatable("the turn from {origin} into {street} is banned"),
    "cause-median-u-turn": translatable(
        "U-turns are forbidden, and the way is round the median of {street}"
    ),
    "cause-no-turning": translatable("the truck may not turn round on {street}"),
    "cause-way-in-over-edge": translatable("the way in is by {street}, over the edge of the map"),
    "cause-way-out-over-edge": translatable("the way out is by {street}, over the edge of the map"),
    "cause-gap-in-street": translatable("a gap of {width} in the map, in {street}"),
    "cause-gap-between-streets": translatable(
        "a gap of {width} in the map, between {first} and {second}"
    ),
    "cause-gap-under-a-metre": translatable("under 1 m"),
    "cause-end-too-far": translatable(
        "{street}: only one end can be reached, and the walk to it is over the limit"
    ),
    "cause-end-no-stop": translatable(
        "{street}: the end that can be reached is no place to stop, or is outside the district"
    ),
    "cause-ends-unreached": translatable(
        "{street}: the truck cannot get to either end from the depot and back"
    ),
    "cause-unreached-and-closed": translatable(
        "{street}: the truck cannot get to either end from the depot and back. The street itself: "
        "{obstacle}"
    ),
    "cause-closed-to-truck": translatable("{street}: it cannot be driven: {obstacles}"),
    "cause-partly-closed-to-truck": translatable(
        "{street}: part of it cannot be driven: {obstacles}"
    ),
    "cause-undrivable": translatable("{street}: it cannot be driven: {why}"),
    "cause-partly-undrivable": translatable("{street}: part of it cannot be driven: {why}"),
    # Mends, each fit for a button
    "mend-open-street": translatable("Open {street} to the truck"),
    "mend-open-unnamed-road": translatable("Open the road to the truck"),
    "mend-open-streets": Plural(
        "Open {count:,} street to the truck", "Open {count:,} streets to the truck"
    ),
    "mend-reopen-street": translatable("Reopen {street}"),
    "mend-reopen-unnamed-road": translatable("Reopen the road"),
    "mend-reopen-streets": Plural("Reopen {count:,} street", "Reopen {count:,} streets"),
    "mend-two-way-street": translatable("Make {street} two-way"),
    "mend-two-way-unnamed-road": translatable("Make the road two-way"),
    "mend-two-way-streets": Plural(
        "Make {count:,} street two-way", "Make {count:,} streets two-way"
    ),
    "mend-allow-turn": translatable("Allow the turn"),
    "mend-mark-turning-place": translatable("Mark a turning place"),
    "mend-draw-road": translatable("Draw the missing road"),
}
