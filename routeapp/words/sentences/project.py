"""Days, hours, rounds and points' sources; and what did not carry over to a changed map."""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    "choices-carried-over": translatable(
        "Points that keep what you have set by hand, in place of the list's: {points:,}."
    ),
    "choices-lost": translatable(
        "Points that you have added or changed by hand, and the new list lacks: {points:,} ({ids})."
    ),
    "lock-lost-with-list": translatable(
        "{round} is no longer locked: the new list has none of its points."
    ),
    "lock-shortened-by-list": Plural(
        "{round} stays locked, without {count:,} point that the new list lacks.",
        "{round} stays locked, without {count:,} points that the new list lacks.",
    ),
    # Days and hours.
    "weekday": translatable("{day}"),
    "weekday-in-week": translatable("{day}, week {week}"),
    "weekday-in-week-of-four": translatable("{day}, week {week} of four"),
    "week-of-cycle": translatable("week {week}"),
    "period-of-day": translatable("{start}–{end}"),
    "period-on-weekday": translatable("{day} {period}"),
    "hours-never": translatable("at no time"),
    # Why a day, a time or a frequency cannot be read. `BadValueError` adds the last full stop.
    "text-is-no-frequency": translatable(
        "'{text}' does not say how often. Write 1 to {most} collections a week, or daily, "
        "fortnightly or 'every 4 weeks'"
    ),
    "text-is-no-times-a-week": translatable(
        "'{text}' is not a number of collections a week. Write 1 to {most}, or daily; for every "
        "second week, make the fraction fortnightly"
    ),
    "text-is-no-time": translatable(
        "'{text}' is not a time of day. Write it as HH:MM, such as 06:30"
    ),
    "text-is-no-period": translatable("'{text}' is not a span of time. Write it as in 11:00-12:30"),
    "text-is-no-hours": translatable(
        "'{text}' cannot be read as hours. Write such as 07:00-16:00, 'Mo-Fr 07:00-16:00; Sa "
        "07:00-12:00' or 'not 07:30-08:30, 15:00-16:00'"
    ),
    "period-ends-before-it-begins": translatable(
        "'{text}' ends before it begins. Write the afternoon as in 17:00"
    ),
    "text-is-no-week": translatable(
        "'{text}' is not a week. Write A or B; or A to D in a cycle of four weeks"
    ),
    "text-is-no-day": translatable(
        "'{text}' is not a day. Write such as Tue, 'Mon, Thu', Mo-Fr, 2 or 'Friday, week B'"
    ),
    "text-names-several-weeks": translatable(
        "'{text}' names several weeks. Give one week, or none"
    ),
    "text-names-days-in-both-weeks": translatable(
        "'{text}' names days in both weeks. Give days in one week, or in none"
    ),
    "text-is-no-working-days": translatable(
        "'{text}' are not working days. Write such as Mo-Fr or 'Mon, Wed, Fri'"
    ),
    # A round's name, as it stands inside a sentence.
    "round-name": translatable("truck {truck}"),
    "round-name-with-day": translatable("truck {truck} on {day}"),
    "round-name-with-shift": translatable("truck {truck}, shift {shift}"),
    "round-name-with-day-and-shift": translatable("truck {truck} on {day}, shift {shift}"),
    # The same as a title, or at the start of a sentence.
    "round-title": translatable("Truck {truck}"),
    "round-title-with-day": translatable("Truck {truck} on {day}"),
    "round-title-with-shift": translatable("Truck {truck}, shift {shift}"),
    "round-title-with-day-and-shift": translatable("Truck {truck} on {day}, shift {shift}"),
    # A round that the town has named, in either place.
    "round-own-name": translatable("{name} (truck {truck})"),
    "round-own-name-with-day": translatable("{name} (truck {truck}) on {day}"),
    "round-own-name-with-shift": translatable("{name} (truck {truck}), shift {shift}"),
    "round-own-name-with-day-and-shift": translatable(
        "{name} (truck {truck}) on {day}, shift {shift}"
    ),
    "round-number": translatable("round {number}"),
    "round-number-title": translatable("Round {number}"),
    "round-with-fraction": translatable("{round} ({fraction})"),
    # Where a point came from, and what was assumed of it.
    "point-origin-row": translatable("{source}, row {row}"),
    "point-origin-map": translatable("the map"),
    "point-origin-by-hand": translatable("added by hand"),
    "container-volume-assumed": translatable(
        "the map gives no volume, so {litres:,.0f} l is assumed"
    ),
    # Moving to a changed map.
    "carrying-work-over": translatable("Carrying your work over"),
    "newer-map-heights-lacking": Plural(
        "Newer map: the heights do not reach {count:,} street. Add or download heights again.",
        "Newer map: the heights do not reach {count:,} streets. Add or download heights again.",
    ),
    "newer-map-drawn-road-mapped": translatable(
        "Newer map: the road that you drew ({street}) at {location} is left out, as the map now "
        "has it."
    ),
    "newer-map-drawn-road-unjoined": translatable(
        "Newer map: the road that you drew ({street}) at {location} is left out: the road it "
        "joined is gone."
    ),
    "newer-map-drawn-road-ends-joined": translatable(
        "Newer map: the road that you drew ({street}) at {location} is left out, as the map now "
        "joins its ends."
    ),
    "newer-map-depot-road-gone": translatable(
        "Newer map: the depot at {location} is kept, but its road is gone."
    ),
    "newer-map-tip-road-gone": translatable(
        "Newer map: the tip at {location} is kept, but its road is gone."
    ),
    "newer-map-pinned-stop-road-gone": translatable(
        "Newer map: the pinned stop at {location} is kept, but its road is gone."
    ),
    "newer-map-turning-mark-dropped": translatable(
        "Newer map: your turning mark at {location} is left out: its road is gone."
    ),
    "newer-map-allowed-turn-gone": translatable(
        "Newer map: the turn that you allowed from {origin} into {target} at {location} is left "
        "out: the map has no such turn."
    ),
    "newer-map-banned-turn-gone": translatable(
        "Newer map: the turn that you banned from {origin} into {target} at {location} is left "
        "out: the map has no such turn."
    ),
    "newer-map-edit-street-gone": translatable(
        "Newer map: your edit of {street} at {location} is left out: the street is gone."
    ),
    "newer-map-edit-shortened": translatable(
        "Newer map: your edit of {street} at {location} is kept for the {length} that remain."
    ),
    "newer-map-edit-overruled": translatable(
        "Newer map: your edit of {street} at {location} is left out: it is one street now with "
        "another edit."
    ),
    "newer-map-edit-lengthened": translatable(
        "Newer map: your edit of {street} at {location} now holds for a longer street, of {length}."
    ),
    "newer-map-lock-shortened": Plural(
        "Newer map: the locked round of {round} is kept without {count:,} street that the map no "
        "longer has.",
        "Newer map: the locked round of {round} is kept without {count:,} streets that the map no "
        "longer has.",
    ),
    "newer-map-lock-dropped": translatable(
        "Newer map: the locked round of {round} is left out: its streets are gone."
    ),
    "erased-road-lock-shortened": Plural(
        "Erased road: the locked round of {round} is kept without {count:,} street that the map "
        "no longer has.",
        "Erased road: the locked round of {round} is kept without {count:,} streets that the map "
        "no longer has.",
    ),
    "erased-road-lock-dropped": translatable(
        "Erased road: the locked round of {round} is left out: its streets are gone."
    ),
}
