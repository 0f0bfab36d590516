"""What a review of GPS traces finds, and its stages."""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    # Stages.
    "review-starting": translatable("Starting"),
    "review-waiting-for-plan": translatable("Waiting for the plan"),
    "review-compiling-matcher": translatable("Compiling the matcher, which is done only once"),
    "review-matching": translatable("Matching the traces"),
    "review-finding-rounds": translatable("Finding the rounds that were driven"),
    "review-checking": translatable("Holding the traces against the rules"),
    "review-planning-ours": translatable("Planning what the traces served"),
    # Why a trace is poorly matched.
    "unmatched-elsewhere": translatable(
        "Its fixes lie around {location}, {whereabouts}. Open the map of that place, or check the "
        "coordinate system and the columns."
    ),
    "north-of-map": translatable("{distance} north of the middle of {map}"),
    "north-east-of-map": translatable("{distance} north-east of the middle of {map}"),
    "east-of-map": translatable("{distance} east of the middle of {map}"),
    "south-east-of-map": translatable("{distance} south-east of the middle of {map}"),
    "south-of-map": translatable("{distance} south of the middle of {map}"),
    "south-west-of-map": translatable("{distance} south-west of the middle of {map}"),
    "west-of-map": translatable("{distance} west of the middle of {map}"),
    "north-west-of-map": translatable("{distance} north-west of the middle of {map}"),
    "unmatched-never-moves": translatable("The vehicle never moves as much as {distance}."),
    "unmatched-sparse": translatable(
        "Its fixes are {interval} apart, which leaves the way between them unknown. Export one at "
        "least every two minutes."
    ),
    "unmatched-jumps": Plural(
        "{count:,} of its {fixes:,} fixes is an impossible jump. If it holds several vehicles, "
        "name their column, as in --trace-column vehicle=HEADER.",
        "{count:,} of its {fixes:,} fixes are impossible jumps. If it holds several vehicles, "
        "name their column, as in --trace-column vehicle=HEADER.",
    ),
    "unmatched-beyond-edge": translatable(
        "{share:.0%} of its fixes lie beyond the map's edge. Use a larger map."
    ),
    "unmatched-off-roads": translatable(
        "{share:.0%} of its fixes are on no way within {distance}. The map may lack the roads, or "
        "the coordinate system may be wrong."
    ),
    # Figures and notes.
    "review-matched-fixes": Plural(
        "{percent:g}% of {count:,} fix", "{percent:g}% of {count:,} fixes"
    ),
    "review-served-of-due": translatable("{served:,} of {due}"),
    "review-planned-rounds": translatable("{parts}"),
    "review-held-against": translatable("Held against the rounds of: {rounds}."),
    "review-nothing-due": translatable("The plan has no round for {rounds}, so nothing was due."),
    "review-days-together": Plural(
        "What the {count:,} day served counts as served.",
        "What any of the {count:,} days served counts as served.",
    ),
    "review-poor-trace": translatable("{trace}: {cause}"),
    "review-more-poor-traces": translatable("Other traces that are poorly matched: {traces:,}."),
    "review-jumps": translatable("Fixes that were left out as jumps: {jumps:,}."),
    "review-kerbside-against-corners": translatable(
        "The trucks seem to collect at the kerb, but the project's rule is corners: a street "
        "counts as served if a truck passed either end."
    ),
    # Gaps.
    "trace-gap-no-fixes": translatable("No fixes: {distance} in a straight line"),
    "trace-gap-no-fixes-timed": translatable(
        "No fixes from {start} to {end}: {distance} in a straight line"
    ),
    "trace-gap-no-way": translatable("No way joins the fixes: {distance} in a straight line"),
    "trace-gap-no-way-timed": translatable(
        "No way joins the fixes from {start} to {end}: {distance} in a straight line"
    ),
    "trace-gap-off-map": translatable("Off the map's roads: {distance} in a straight line"),
    "trace-gap-off-map-timed": translatable(
        "Off the map's roads from {start} to {end}: {distance} in a straight line"
    ),
    # Rules that a truck broke.
    "breach-wrong-way": translatable("Drove or reversed {length} against the one-way of {street}."),
    "breach-closed-road": translatable(
        "Drove {length} of {street}, which is not open to the truck: {cause}."
    ),
    "breach-barrier": translatable("Passed a barrier on {street}."),
    "breach-banned-turn": translatable("Made a banned turn from {street}."),
    "breach-median": translatable("Turned round the median of {street}."),
    "breach-narrow-dead-end": translatable(
        "Went to the end of {street}, which is too narrow to turn in, and too long to reverse "
        "along."
    ),
    "breach-turn-round": translatable(
        "Turned round or began to reverse on {street}, where the plan may not turn."
    ),
    "breach-pinned-stop": translatable("Did not pass a pinned stop."),
    # Settings that the traces suggest.
    "suggested-collecting-speed": Plural(
        "{value:g} km/h, from {count:,} street (now {current:g})",
        "{value:g} km/h, from {count:,} streets (now {current:g})",
    ),
    "suggested-stop-time": Plural(
        "{value:g} s, from {count:,} stop (now {current:g})",
        "{value:g} s, from {count:,} stops (now {current:g})",
    ),
    "suggested-lift-time": Plural(
        "{value:g} s, from {count:,} kerb or stop (now {current:g})",
        "{value:g} s, from {count:,} kerbs and stops (now {current:g})",
    ),
    # A project that is made from traces.
    "adopted-corners": Plural(
        "The project now collects {count:,} street from corners: those that meet where a truck "
        "stood.",
        "The project now collects {count:,} streets from corners: those that meet where a truck "
        "stood.",
    ),
    "adopted-slow-streets": Plural(
        "The project now collects {count:,} street at the kerb: those that were driven at a "
        "collecting pace.",
        "The project now collects {count:,} streets at the kerb: those that were driven at a "
        "collecting pace.",
    ),
    "adopted-driven-streets": Plural(
        "The project now collects {count:,} street at the kerb: those that were driven at all, "
        "since there are no times.",
        "The project now collects {count:,} streets at the kerb: those that were driven at all, "
        "since there are no times.",
    ),
    # Today's round beside ours.
    "compared-round": translatable("A round"),
    "compared-week": translatable("A week's rounds"),
    "measured-distance": Plural(
        "Where the trucks drove, and so today's distance: {count:,} GPS fix, of which "
        "{percent:.0f}% lie on the streets that were matched.",
        "Where the trucks drove, and so today's distance: {count:,} GPS fixes, of which "
        "{percent:.0f}% lie on the streets that were matched.",
    ),
    "measured-time": translatable("By their clocks the trucks were out for {duration}."),
    "modelled-time-and-fuel": translatable(
        "Time and fuel, for both rounds alike, from the truck's settings and with no traffic. CO₂ "
        "is {co2_kg_per_l:g} kg for each litre of diesel. Whatever a truck passed as its "
        "collection rule asks is taken as collected. Our round has not been driven."
    ),
    "modelled-without-heights": translatable("The map has no heights."),
    "caveat-missed-work": translatable("Neither round has what was missed or is unknown: {work}."),
    "caveat-gaps": Plural(
        "Today's figures leave out {count:,} gap, {distance} in straight lines, so the saving is "
        "understated.",
        "Today's figures leave out {count:,} gaps, {distance} in straight lines, so the saving is "
        "understated.",
    ),
    "caveat-away-from-depot": translatable(
        "Traces that begin or end away from the depot: {traces:,}. Ours goes from it and back to "
        "it, so the saving is understated."
    ),
    "caveat-no-depot": translatable(
        "The project has no depot, so ours starts where the longest trace does."
    ),
    "caveat-one-truck": translatable(
        "Ours is one truck that never fills up, which overstates the saving. Set a capacity and a "
        "shift."
    ),
    "caveat-kerbside-against-corners": translatable(
        "Today's trucks seem to collect at the kerb, and ours collects at corners, which "
        "overstates the saving. Set the rule to kerbside."
    ),
    "caveat-streets-omitted": translatable(
        "Streets that only a broken rule reaches, and that ours omits: {streets:,}."
    ),
    "caveat-fortnightly": translatable(
        "Some of these rounds are fortnightly, but the year counts all of them alike."
    ),
    "caveat-four-weekly": translatable(
        "Some of these rounds are four-weekly, but the year counts all of them alike."
    ),
    "caveat-mean-of-weeks": Plural(
        "The figures are the mean of {count:,} week.",
        "The figures are the mean of {count:,} weeks.",
    ),
}
