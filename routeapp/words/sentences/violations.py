"""The rules that a route breaks."""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    "route-breaks-a-rule": translatable("This route breaks a rule. {violation}"),
    "street-with-its-id": translatable("{street} ({id})"),
    # Driving
    "jumps-from-depot": translatable("The route jumps from the depot on to {street}."),
    "jumps-on-to-street": translatable("The route jumps on to {street}."),
    "ends-away-from-depot": translatable("The route does not end at the depot."),
    "drives-closed-road": translatable("The route drives {street} where or how it may not."),
    "short-cut-with-hours": translatable(
        "The route takes {street} as a short cut, though it has hours."
    ),
    "passes-barrier": translatable("The route passes a barrier on {street}."),
    "breaks-own-turn-ban": translatable("The route breaks a turn ban of your own, from {street}."),
    "breaks-turn-restriction": translatable(
        "The route breaks turn restriction {restriction}, from {street}."
    ),
    "turns-round-median": translatable("The route turns round the median of {street}."),
    "turns-at-no-dead-end": translatable(
        "The route turns round on {street}, which is no dead end."
    ),
    "turns-where-marked-impossible": translatable(
        "The route turns round on {street}, where you have marked that no truck can."
    ),
    "turns-at-map-edge": translatable(
        "The route turns round on {street}, which only leaves the map."
    ),
    "turns-in-narrow-dead-end": translatable(
        "The route turns round on {street}, which is too narrow to turn in, and too long to "
        "reverse along."
    ),
    "turns-in-needless-dead-end": translatable(
        "The route turns round on {street}, a dead end that need not be entered."
    ),
    # The depot, stops and tips
    "starts-from-another-depot": translatable("The route does not start from the project's depot."),
    "pinned-stop-not-made": translatable("A pinned stop is not made."),
    "pinned-stop-without-pin": translatable("The route makes a pinned stop where there is no pin."),
    "stop-off-the-route": translatable("A stop is not on the route."),
    "tips-where-no-tip-is": translatable("A truck tips where there is no tip."),
    "trip-ends-away-from-tip": translatable("A trip does not end at its tip."),
    # Streets
    "streets-not-collected-by-rule": translatable(
        "Streets that are not collected as their rule demands: {streets}."
    ),
    "streets-not-to-be-collected": translatable(
        "Streets that the route collects or lists, but that are not those to collect: {streets}."
    ),
    "streets-not-listed-as-covered": translatable(
        "Streets that are collected, but that the route does not list as covered: {streets}."
    ),
    "streets-taken-at-wrong-stop": translatable(
        "Streets whose waste is taken where it may not be put out: {streets}."
    ),
    "streets-wrongly-out-of-reach": translatable(
        "Streets that are called out of reach, but can be served: {number:,}."
    ),
    "streets-twice-at-one-kerb": translatable(
        "Streets that are collected twice at one kerb: {streets}."
    ),
    "streets-off-their-day": translatable(
        "Streets that are not collected on their day: {streets}."
    ),
    "streets-by-another-truck": translatable(
        "Streets that are not collected by the truck that they were given to: {streets}."
    ),
    "streets-outside-their-hours": translatable(
        "Streets that a truck is in, or collects, outside their hours: {streets}."
    ),
    "street-twice-at-one-corner": translatable("{street} is collected twice at one corner."),
    "stop-takes-unknown-waste": translatable("A stop takes waste that the project does not have."),
    "waste-not-collected-once": translatable(
        "The waste is not collected just once: {picked} are picked up, of {due}."
    ),
    # Points
    "points-listed-without-points": translatable(
        "The route lists points, but the project has none."
    ),
    "points-not-collected-by-rule": translatable(
        "Points that are not collected as their rule demands: {points}."
    ),
    "points-lifted-too-often": translatable("Points that are lifted too often: {points}."),
    "points-not-to-be-collected": translatable(
        "Points that are lifted, but are not to be collected: {points}."
    ),
    "points-lifted-out-of-their-way": translatable(
        "Points that are lifted out of their way: {points}."
    ),
    "points-at-wrong-stop": translatable(
        "Points whose stop is not the nearest place to stop within their walk: {points}."
    ),
    "points-lifted-from-wrong-side": translatable(
        "Points that are lifted from a side on which their truck cannot: {points}."
    ),
    "points-wrongly-unserved": translatable(
        "Points that are called unserved, but can be served: {points}."
    ),
    "points-off-their-days": translatable("Points that are not collected on their days: {points}."),
    "points-in-another-fraction": translatable(
        "Points that go into another fraction's truck: {points}."
    ),
    "points-by-another-truck": translatable(
        "Points that are not collected by the truck that they were given to: {points}."
    ),
    "points-outside-their-hours": translatable(
        "Points that are collected outside their hours: {points}."
    ),
    # Trips and rounds
    "route-without-trips": translatable("The route has no trips: its truck goes home loaded."),
    "trips-without-a-fleet": translatable(
        "The route has trips, though the project has no capacity or shift."
    ),
    "stop-outside-its-trip": translatable("A stop lies outside its trip."),
    "round-goes-home-loaded": translatable("{round} goes home loaded."),
    "trip-begins-away-from-tip": translatable("A trip of {round} does not begin at a tip."),
    "trip-over-weight": translatable("Trip {trip} of {round} is over the capacity, with {load}."),
    "trip-over-volume": translatable(
        "Trip {trip} of {round} is over the capacity, with {volume_m3:,.1f} m³."
    ),
    "round-longer-than-shift": translatable(
        "{round} is out for longer than its shift: {duration}."
    ),
    "route-takes-too-many-trucks": translatable("The route takes too many trucks: {number:,}."),
    "two-rounds-at-once": translatable("{round} has two rounds at once."),
    "round-on-a-day-off": translatable("The round of {round} is not on a working day."),
    "round-in-unknown-shift": translatable(
        "The round of {round} is in a shift that the fleet lacks."
    ),
    "round-of-unknown-fraction": translatable(
        "The round of {round} is for no fraction of the project's."
    ),
    "round-in-wrong-cycle": translatable(
        "The round of {round} is not made as often as its fraction needs."
    ),
    "truck-type-refuses-fraction": translatable("The type of {round} does not take that fraction."),
    # The clock
    "round-leaves-off-time": translatable(
        "{round} leaves before its shift starts, or not on a whole minute."
    ),
    "round-without-break": translatable("{round} has no break within its window."),
    "round-at-tip-of-other-fraction": translatable(
        "{round} goes to a tip that does not take its fraction."
    ),
    "round-at-closed-tip": translatable("{round} comes to a tip at {time}, when it is closed."),
    "round-stands-in-closed-street": translatable(
        "{round} has to stand in {street} while that is closed: waiting outside would make it "
        "late. Let the driver pull out of it, or allow a longer shift or wider hours."
    ),
    # Figures and bounds
    "cost-given-wrongly": translatable(
        "Its cost is given as {given}, but its steps sum to {priced}."
    ),
    "time-given-wrongly": translatable("Its time is given as {given}, but it takes {priced}."),
    "figures-given-wrongly": translatable(
        "The figures given for its {parts} are not what the project gives."
    ),
    "wrong-figures-of-steps": translatable("steps"),
    "wrong-figures-of-stops": translatable("stops"),
    "wrong-figures-of-shifts": translatable("shifts"),
    "wrong-figures-of-fuel": translatable("fuel"),
    "bound-above-cost": translatable("The route's lower bound is above its cost, or below zero."),
    "optimal-without-proof": translatable(
        "The route is called the best possible, but has no proof of that."
    ),
    "fewer-trucks-than-bound": translatable(
        "The route has fewer trucks than are said to be needed."
    ),
    "bound-for-several-trucks": translatable(
        "The route's bound is claimed for more than one truck."
    ),
    # Flaws, with which a route cannot even be priced. Each follows a colon.
    "route-is-malformed": translatable("The route is malformed: {flaw}."),
    "stored-route-lost": translatable(
        "{file} is open without its route, which is damaged: {flaw}. It has to be planned again."
    ),
    "stored-paper-tour-lost": translatable(
        "{file} is open without the paper's tour, which is damaged: {flaw}. The route is whole."
    ),
    "stored-changes-lost": translatable(
        "{file} is open without its list of what has changed, which is damaged: {flaw}. The route "
        "is whole."
    ),
    "stored-baseline-lost": translatable(
        "{file} is open without the baseline of today's rounds, which is damaged: {flaw}. Route "
        "today's rounds again."
    ),
    "flaw-unreadable": translatable("a value is missing or cannot be read"),
    "flaw-cut-off-in-reach": translatable("a street that is cut off is not out of reach"),
    "flaw-round-without-trip": translatable("a truck has no trip"),
    "flaw-trips-apart": translatable("its trips do not follow on from each other"),
    "flaw-tipping-outside-trip": translatable("a tipping lies outside its trip"),
    "flaw-stop-without-trip": translatable("a stop belongs to no trip"),
    "flaw-pause-misplaced": translatable("a pause is not on the route, or is out of order"),
    "flaw-stop-misplaced": translatable("a stop is not on the route, or is out of order"),
    "flaw-tipping-misplaced": translatable("a tipping is not on the route, or is out of order"),
    "flaw-names-unknown-street": translatable("it names a street that is not on the map"),
    "flaw-names-unknown-point": translatable("it names a point that the project does not have"),
    "flaw-lifts-unknown-point": translatable(
        "a stop or a pass takes a point that the project does not have, or that has no location"
    ),
    "flaw-leaves-out-unknown": translatable(
        "it leaves out a point or a street that the project does not have"
    ),
    "flaw-step-off-the-map": translatable("a step is not a road"),
    "flaw-step-without-length": translatable("a step has no length"),
    "flaw-site-off-the-map": translatable("the depot, a stop or a tip is not on a road"),
    "flaw-collects-on-unknown-step": translatable("it collects on a step that it does not have"),
    "flaw-round-without-truck-or-day": translatable("a round has no truck, or no day of the week"),
    "flaw-round-without-shift": translatable("a round has no shift"),
    "flaw-week-outside-cycle": translatable("a round's week is not one of its cycle"),
}
