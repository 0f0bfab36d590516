"""What a driver is told at each turn and stop.

Each manoeuvre has a whole sentence for a street with a name, and one for a road without. None ends
with a full stop, since most stand alone in a row of a list.
"""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    # Setting out.
    "depart-north": translatable("Leave the depot heading north on {street}"),
    "depart-north-unnamed": translatable("Leave the depot heading north on an unnamed road"),
    "depart-north-east": translatable("Leave the depot heading north-east on {street}"),
    "depart-north-east-unnamed": translatable(
        "Leave the depot heading north-east on an unnamed road"
    ),
    "depart-east": translatable("Leave the depot heading east on {street}"),
    "depart-east-unnamed": translatable("Leave the depot heading east on an unnamed road"),
    "depart-south-east": translatable("Leave the depot heading south-east on {street}"),
    "depart-south-east-unnamed": translatable(
        "Leave the depot heading south-east on an unnamed road"
    ),
    "depart-south": translatable("Leave the depot heading south on {street}"),
    "depart-south-unnamed": translatable("Leave the depot heading south on an unnamed road"),
    "depart-south-west": translatable("Leave the depot heading south-west on {street}"),
    "depart-south-west-unnamed": translatable(
        "Leave the depot heading south-west on an unnamed road"
    ),
    "depart-west": translatable("Leave the depot heading west on {street}"),
    "depart-west-unnamed": translatable("Leave the depot heading west on an unnamed road"),
    "depart-north-west": translatable("Leave the depot heading north-west on {street}"),
    "depart-north-west-unnamed": translatable(
        "Leave the depot heading north-west on an unnamed road"
    ),
    # At a junction: on to another street, on to one without a name, or staying on the same.
    "continue-onto": translatable("Continue on to {street}"),
    "continue-onto-unnamed": translatable("Continue on to an unnamed road"),
    "continue-stay": translatable("Continue on {street}"),
    "keep-left-onto": translatable("Keep left on to {street}"),
    "keep-left-onto-unnamed": translatable("Keep left on to an unnamed road"),
    "keep-left-stay": translatable("Keep left to stay on {street}"),
    "turn-left-onto": translatable("Turn left on to {street}"),
    "turn-left-onto-unnamed": translatable("Turn left on to an unnamed road"),
    "turn-left-stay": translatable("Turn left to stay on {street}"),
    "turn-sharp-left-onto": translatable("Turn sharp left on to {street}"),
    "turn-sharp-left-onto-unnamed": translatable("Turn sharp left on to an unnamed road"),
    "turn-sharp-left-stay": translatable("Turn sharp left to stay on {street}"),
    "keep-right-onto": translatable("Keep right on to {street}"),
    "keep-right-onto-unnamed": translatable("Keep right on to an unnamed road"),
    "keep-right-stay": translatable("Keep right to stay on {street}"),
    "turn-right-onto": translatable("Turn right on to {street}"),
    "turn-right-onto-unnamed": translatable("Turn right on to an unnamed road"),
    "turn-right-stay": translatable("Turn right to stay on {street}"),
    "turn-sharp-right-onto": translatable("Turn sharp right on to {street}"),
    "turn-sharp-right-onto-unnamed": translatable("Turn sharp right on to an unnamed road"),
    "turn-sharp-right-stay": translatable("Turn sharp right to stay on {street}"),
    # The same at a mini-roundabout.
    "mini-roundabout-continue-onto": translatable("At the mini-roundabout continue on to {street}"),
    "mini-roundabout-continue-onto-unnamed": translatable(
        "At the mini-roundabout continue on to an unnamed road"
    ),
    "mini-roundabout-continue-stay": translatable("At the mini-roundabout continue on {street}"),
    "mini-roundabout-keep-left-onto": translatable(
        "At the mini-roundabout keep left on to {street}"
    ),
    "mini-roundabout-keep-left-onto-unnamed": translatable(
        "At the mini-roundabout keep left on to an unnamed road"
    ),
    "mini-roundabout-keep-left-stay": translatable(
        "At the mini-roundabout keep left to stay on {street}"
    ),
    "mini-roundabout-turn-left-onto": translatable(
        "At the mini-roundabout turn left on to {street}"
    ),
    "mini-roundabout-turn-left-onto-unnamed": translatable(
        "At the mini-roundabout turn left on to an unnamed road"
    ),
    "mini-roundabout-turn-left-stay": translatable(
        "At the mini-roundabout turn left to stay on {street}"
    ),
    "mini-roundabout-turn-sharp-left-onto": translatable(
        "At the mini-roundabout turn sharp left on to {street}"
    ),
    "mini-roundabout-turn-sharp-left-onto-unnamed": translatable(
        "At the mini-roundabout turn sharp left on to an unnamed road"
    ),
    "mini-roundabout-turn-sharp-left-stay": translatable(
        "At the mini-roundabout turn sharp left to stay on {street}"
    ),
    "mini-roundabout-keep-right-onto": translatable(
        "At the mini-roundabout keep right on to {street}"
    ),
    "mini-roundabout-keep-right-onto-unnamed": translatable(
        "At the mini-roundabout keep right on to an unnamed road"
    ),
    "mini-roundabout-keep-right-stay": translatable(
        "At the mini-roundabout keep right to stay on {street}"
    ),
    "mini-roundabout-turn-right-onto": translatable(
        "At the mini-roundabout turn right on to {street}"
    ),
    "mini-roundabout-turn-right-onto-unnamed": translatable(
        "At the mini-roundabout turn right on to an unnamed road"
    ),
    "mini-roundabout-turn-right-stay": translatable(
        "At the mini-roundabout turn right to stay on {street}"
    ),
    "mini-roundabout-turn-sharp-right-onto": translatable(
        "At the mini-roundabout turn sharp right on to {street}"
    ),
    "mini-roundabout-turn-sharp-right-onto-unnamed": translatable(
        "At the mini-roundabout turn sharp right on to an unnamed road"
    ),
    "mini-roundabout-turn-sharp-right-stay": translatable(
        "At the mini-roundabout turn sharp right to stay on {street}"
    ),
    # Roundabouts.
    "roundabout-enter": translatable("Enter the roundabout"),
    "roundabout-exit": translatable("At the roundabout take exit {exit} on to {street}"),
    "roundabout-exit-unnamed": translatable(
        "At the roundabout take exit {exit} on to an unnamed road"
    ),
    # Turning round.
    "turn-round-at-turning-place": translatable(
        "Turn round at the turning place and go back along {street}"
    ),
    "turn-round-at-turning-place-unnamed": translatable(
        "Turn round at the turning place and go back along an unnamed road"
    ),
    "turn-round-at-dead-end": translatable("Turn round at the dead end and go back along {street}"),
    "turn-round-at-dead-end-unnamed": translatable(
        "Turn round at the dead end and go back along an unnamed road"
    ),
    "turn-round-by-reversing": translatable("Too narrow to turn: reverse back along {street}"),
    "turn-round-by-reversing-unnamed": translatable(
        "Too narrow to turn: reverse back along an unnamed road"
    ),
    "turn-round-at-junction": translatable("Make a U-turn and go back along {street}"),
    "turn-round-at-junction-unnamed": translatable(
        "Make a U-turn and go back along an unnamed road"
    ),
    "turn-round-median": translatable("Make a U-turn round the median on to {street}"),
    "turn-round-median-unnamed": translatable(
        "Make a U-turn round the median on to an unnamed road"
    ),
    "turn-round-at-map-edge": translatable(
        "The map ends here: turn round where it is safe, and go back along {street}"
    ),
    "turn-round-at-map-edge-unnamed": translatable(
        "The map ends here: turn round where it is safe, and go back along an unnamed road"
    ),
    "turn-round-at-mini-roundabout": translatable(
        "Go round the mini-roundabout and back along {street}"
    ),
    "turn-round-at-mini-roundabout-unnamed": translatable(
        "Go round the mini-roundabout and back along an unnamed road"
    ),
    # In the middle of a roundabout or a U-turn, where the work changes.
    "reminder-towards": translatable("Go on towards {street}"),
    "reminder-towards-unnamed": translatable("Go on towards an unnamed road"),
    "reminder-continue": translatable("Continue on {street}"),
    "reminder-continue-unnamed": translatable("Continue on an unnamed road"),
    "reminder-round-towards": translatable("Go on round towards {street}"),
    "reminder-round-towards-unnamed": translatable("Go on round towards an unnamed road"),
    "reminder-leave-roundabout": translatable("Leave the roundabout on {street}"),
    "reminder-leave-roundabout-unnamed": translatable("Leave the roundabout on an unnamed road"),
    # Where the truck stands.
    "empty-at-tip": translatable("Empty the truck at the tip ({load})"),
    "empty-at-tip-on-left": translatable("Empty the truck at the tip, on the left ({load})"),
    "empty-at-tip-on-right": translatable("Empty the truck at the tip, on the right ({load})"),
    "arrive-at-depot": translatable("Arrive at the depot"),
    "arrive-at-depot-on-left": translatable("Arrive at the depot, on the left"),
    "arrive-at-depot-on-right": translatable("Arrive at the depot, on the right"),
    "stay-at-depot": translatable("Stay at the depot"),
    "take-break": translatable("Take your break from {start} to {end}"),
    "wait-until": translatable("Wait here from {start} to {end}"),
    "wait-briefly": translatable("Wait here for {duration}"),
    # What goes with a direction.
    "direction-with-hours": translatable("{direction} ({hours})"),
    "direction-with-lifts": translatable("{direction}. {lifts}"),
    "direction-unnamed-road": translatable("an unnamed road"),
    "direction-pinned-stop": translatable("Pinned stop"),
    "direction-stop-streets": translatable("{streets}"),
    "collect-at-kerb": translatable("Collect at the kerb"),
    # What is lifted. A count is of containers, or of households.
    "lift": translatable("Lift {amounts}"),
    "lift-on-right": Plural("{count:,} on the right", "{count:,} on the right"),
    "lift-on-left": Plural("{count:,} on the left", "{count:,} on the left"),
    "lift-on-either-side": Plural(
        "{count:,} on the left or right", "{count:,} on the left or right"
    ),
    "lift-half": translatable("about half of {amount}"),
    "lift-third": translatable("about a third of {amount}"),
    "lift-two-thirds": translatable("about two thirds of {amount}"),
    "lift-quarter": translatable("about a quarter of {amount}"),
    "lift-three-quarters": translatable("about three quarters of {amount}"),
    "lift-share": translatable("about {numerator}/{denominator} of {amount}"),
    "lift-with-details": translatable("{amount} ({details})"),
    "lift-house-numbers": Plural("no. {numbers}", "nos. {numbers}"),
    "lift-house-numbers-of-street": translatable("{street} {numbers}"),
    "lift-house-number-range": translatable("{first}–{last}"),
    "lift-more-house-numbers": Plural("{count:,} more", "{count:,} more"),
    "lift-other-streets": Plural("{count:,} other street", "{count:,} other streets"),
    "lift-containers-of-size": translatable("{containers:,} × {volume_l:,} l"),
    "lift-containers-of-fraction": translatable("{containers:,} × {fraction}"),
    "lift-containers-of-size-and-fraction": translatable(
        "{containers:,} × {volume_l:,} l {fraction}"
    ),
    "lift-other-kinds": Plural("{count:,} other kind", "{count:,} other kinds"),
}
