"""Why a fleet cannot be planned, and what would help."""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    "paragraph": translatable("{sentences}"),
    # Refusals
    "no-round-from-depot": translatable(
        "Turn rules at the depot leave no way to make a round. Move the depot."
    ),
    "locked-round-gone": translatable(
        "{round} is locked, but the week no longer has that truck, day, shift or fraction. Unlock"
        " it."
    ),
    "locked-round-impossible": translatable(
        "{round} is locked, but that truck can no longer make all of its round. Unlock it."
    ),
    "no-truck-for-todays-round": Plural(
        "Today's round {name} finds no free truck that takes its waste: there is only {count:,}. "
        "Add trucks, or give the rounds their days and starts.",
        "Today's round {name} finds no free truck that takes its waste: there are only {count:,}. "
        "Add trucks, or give the rounds their days and starts.",
    ),
    "no-plan-within-limits": translatable(
        "No plan was found that keeps every limit. In the nearest one: {violation}"
    ),
    "too-few-trucks-proven": Plural(
        "There is no plan with only {count:,} truck: it takes at least {least} trucks.",
        "There is no plan with only {count:,} trucks: it takes at least {least} trucks.",
    ),
    "too-few-trucks": Plural(
        "No plan was found with only {count:,} truck.",
        "No plan was found with only {count:,} trucks.",
    ),
    "too-few-trucks-so-far": Plural(
        "No plan was found with only {count:,} truck, though a longer search may find one.",
        "No plan was found with only {count:,} trucks, though a longer search may find one.",
    ),
    "places-left-over": Plural(
        "That leaves {count:,} place over. For one, {trouble}.",
        "That leaves {count:,} places over. For one, {trouble}.",
    ),
    "place-unplannable": translatable("{trouble:capital} ({tally})."),
    "street-unplannable": translatable("{trouble} ({tally})."),
    "left-out-because": translatable("{trouble:capital}."),
    # The {place} that cannot be planned
    "place-point": translatable("the point {id} ({origin})"),
    "place-with-neighbours": Plural(
        "{place} with {count:,} beside it", "{place} with {count:,} beside it"
    ),
    "place-pinned-stop": translatable("a pinned stop"),
    "place-street": translatable("{name} ({id})"),
    "place-it": translatable("it"),
    # Its {trouble}
    "no-type-for-fraction": translatable(
        "{place} cannot be collected. No truck type takes '{fraction}'"
    ),
    "no-type-for-blank-fraction": translatable(
        "{place} has no fraction, and so is {fraction} waste. No truck type takes '{fraction}'"
    ),
    "no-tip-for-fraction": translatable("{place} cannot be tipped. No tip takes '{fraction}'"),
    "no-tip-open": Plural(
        "{place} cannot be tipped. No tip is open during a shift that starts at {starts}",
        "{place} cannot be tipped. No tip is open during shifts that start at {starts}",
    ),
    "no-type-reaches": translatable(
        "{place} cannot be reached by any truck type that takes '{fraction}' to a tip"
    ),
    "no-way-on-to-tip": translatable(
        "{place} has no way on to a tip and back to the depot: the tip cannot be reached from it"
    ),
    "day-not-worked": Plural(
        "{place} is to be collected on {day}, but the week has {count} day, {first} to {last}",
        "{place} is to be collected on {day}, but the week has {count} days, {first} to {last}",
    ),
    "more-visits-than-days": Plural(
        "{place} is to be collected {times} times a week, but the week has {count} day",
        "{place} is to be collected {times} times a week, but the week has {count} days",
    ),
    "assigned-to-missing-truck": Plural(
        "{place} is given to truck {truck}, but there is only {count}",
        "{place} is given to truck {truck}, but there are only {count}",
    ),
    "too-many-loads": Plural(
        "{place} has {load} to pick up, or {count:,} truckload, which is likely a mistake",
        "{place} has {load} to pick up, or {count:,} truckloads, which is likely a mistake",
    ),
    "beyond-shift-range": translatable(
        "{place} is beyond a shift's range: to serve it alone, tip and come home takes {time}"
    ),
    "tip-closed-on-arrival": Plural(
        "{place} cannot be taken to a tip while that is open, in a shift that starts at {starts}",
        "{place} cannot be taken to a tip while that is open, in shifts that start at {starts}",
    ),
    "loading-outlasts-hours": translatable(
        "{place} takes {time} to load, which is longer than its hours, {hours}, allow"
    ),
    "closed-on-arrival": translatable(
        "{place} cannot be collected within its hours on its days: it is open {hours}, but trucks"
        " leave at {starts}, take {drive} to get there"
    ),
    "closed-during-shift": translatable(
        "{place} cannot be collected within its hours on its days: it is open {hours}, but trucks"
        " leave at {starts}, take {drive} to get there and must be home by {ends}"
    ),
    "no-truck-has-time": translatable("{place} finds no truck with time for it"),
    "no-truck-has-time-in-hours": translatable(
        "{place} finds no truck with time for it within its hours, {hours}"
    ),
    "clashes-with-other-place": translatable(
        "{trouble}, since one truck cannot do both it and {other}, which is open {hours}"
    ),
    # The {tally}
    "places-with-no-type": translatable("places with no truck type: {places:,}"),
    "places-with-no-tip": translatable("places with no tip: {places:,}"),
    "places-with-closed-tips": translatable("places whose tips are closed: {places:,}"),
    "places-out-of-reach": translatable("places out of reach: {places:,}"),
    "places-with-no-way-to-tip": translatable("places with no way to a tip: {places:,}"),
    "places-needing-other-days": translatable("places that need other days: {places:,}"),
    "places-with-no-such-truck": translatable("places with no such truck: {places:,}"),
    "places-with-too-much": translatable("places with too much: {places:,}"),
    "places-too-far": translatable("places too far: {places:,}"),
    "places-missing-tip-hours": translatable("places that miss the tips' hours: {places:,}"),
    "places-with-short-hours": translatable("places with hours too short: {places:,}"),
    "places-outside-hours": translatable("places outside their hours: {places:,}"),
    "places-with-no-truck-left": translatable("places with no truck left: {places:,}"),
    # What would help
    "remedy-would-do": translatable("{remedy:capital} would be enough."),
    "remedies-would-do": translatable("{remedy:capital} would be enough, or {others}."),
    "one-remedy-or-another": translatable("{one}, or {another}"),
    "remedy-several": translatable("{remedies}"),
    "remedy-trucks": Plural("{count} truck", "{count} trucks"),
    "remedy-trucks-of-type": Plural(
        "{count} truck of the type '{name}'", "{count} trucks of the type '{name}'"
    ),
    "remedy-days": Plural("{count} day", "{count} days"),
    "remedy-work-days": translatable("working {first} to {last}"),
    "remedy-shift": translatable("a shift of {hours:g} h"),
    "remedy-start": translatable("a start at {start}"),
    "remedy-shift-starts": translatable("shifts that start at {starts}"),
    "remedy-all-types-take": translatable("letting every type take '{fraction}'"),
    "add-fraction-to-tip": translatable("Add it to a tip's fractions."),
    "move-the-tip": translatable("Move the tip, or mend the one-ways and turn bans around it."),
    "check-waste-and-capacity": translatable("Check its waste, and the capacity."),
    "check-hours-and-loading": translatable("Check its hours, and its time for loading."),
}
