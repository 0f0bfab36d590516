"""What the map's tags forbid a truck, and at which hours."""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    # Each of these is a clause, which may follow a colon or stand in brackets.
    "clauses-in-one-line": translatable("{clauses}"),
    "closed-by-tag": translatable("{reason} ({tag})"),
    "closed-by-planner": translatable("closed by you"),
    "closed-to-trucks": translatable("closed to trucks"),
    "closed-to-trucks-at-node": translatable("closed to trucks at one point"),
    "closed-pedestrian-street": translatable("a pedestrian street"),
    "closed-car-pool-road": translatable("for car pools only"),
    "closed-reversible-road": translatable("its direction changes during the day"),
    "closed-one-way-for-trucks": translatable("one-way for trucks"),
    "closed-alley": translatable("alleys are switched off"),
    "closed-service-road": translatable("service roads are switched off"),
    "closed-emergency-access": translatable("for emergency vehicles only"),
    "closed-driveway": translatable("a driveway"),
    "closed-track": translatable("a farm or forest track"),
    "closed-busway": translatable("for buses only"),
    "closed-impassable": translatable("impassable"),
    "closed-too-rough": translatable("too rough for a truck"),
    "closed-ford": translatable("a ford"),
    "closed-being-built": translatable("being built"),
    "closed-out-of-use": translatable("out of use"),
    "closed-low-headroom": translatable("low headroom of unknown height"),
    "truck-over-limit-in-tonnes": translatable("{sign}, and the truck has {size:g} t"),
    "truck-over-limit-in-metres": translatable("{sign}, and the truck has {size:g} m"),
    "truck-over-limit-in-axles": Plural(
        "{sign}, and the truck has {count} axle", "{sign}, and the truck has {count} axles"
    ),
    # Barriers. A kind is the map's own word, such as bollard or lift gate.
    "barrier-blocks-road": translatable("{barrier} blocks it"),
    "barrier-of-kind": translatable("a {kind}"),
    "barrier-of-kind-with-vowel": translatable("an {kind}"),
    "barrier-of-no-kind": translatable("a barrier"),
    "locked-barrier-of-kind": translatable("a locked {kind}"),
    "locked-barrier-of-no-kind": translatable("a locked barrier"),
    "height-restrictor-of-unknown-height": translatable("a height restrictor of unknown height"),
    # What a ban forbids, as a sign would say it
    "sign-no-trucks": translatable("no trucks"),
    "sign-one-way-against": translatable("one-way against you"),
    "sign-weight-limit": translatable("weight limit {limit:g} t"),
    "sign-height-limit": translatable("height limit {limit:g} m"),
    "sign-width-limit": translatable("width limit {limit:g} m"),
    "sign-length-limit": translatable("length limit {limit:g} m"),
    "sign-axle-load-limit": translatable("axle load limit {limit:g} t"),
    "sign-axle-limit": Plural("axle limit {count:g} axle", "axle limit {count:g} axles"),
    # When it holds. Days and hours stay as the map writes them.
    "ban-at-times": translatable("{sign} {times}"),
    "ban-with-exceptions": translatable("{ban} except {times}"),
    "ban-times-and-others": translatable("{first} and {second}"),
    "ban-season-or-other": translatable("{first} or {second}"),
    "ban-in-winter": translatable("in winter"),
    "ban-in-summer": translatable("in summer"),
    "ban-when-wet": translatable("when wet"),
    "ban-in-snow": translatable("in snow"),
    "ban-on-ice": translatable("on ice"),
    "ban-in-floods": translatable("in floods"),
    "ban-at-night": translatable("at night"),
    # What carries a penalty
    "road-for-destination-traffic": translatable("destination traffic only"),
    "road-with-gate": translatable("gate"),
    "road-to-own-site": translatable("driven to reach your depot or tip"),
}
