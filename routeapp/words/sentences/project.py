"""The names of days, hours and rounds; and what did not carry over to a changed map."""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    # Days and hours.
    "weekday": translatable("{day}"),
    "weekday-in-week": translatable("{day}, week {week}"),
    "weekday-in-week-of-four": translatable("{day}, week {week} of four"),
    "week-of-cycle": translatable("week {week}"),
    "period-of-day": translatable("{start}–{end}"),
    "period-on-weekday": translatable("{day} {period}"),
    "hours-never": translatable("at no time"),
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
    "round-with-fraction": translatable("{round} ({fraction})"),
}
