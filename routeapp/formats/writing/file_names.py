"""File names made from users' words, which every system takes for one plain name."""

import re
import unicodedata
from collections.abc import Iterable

from routeapp.project.calendar.weekdays import day_name
from routeapp.route.reports.board import working_days
from routeapp.route.reports.round_words import has_days, has_shifts
from routeapp.route.route import Route
from routeapp.words.quantities import sentence

_MOST_BYTES = 120
"""In UTF-8. Systems allow 255 in a name, and Windows often only 260 letters in a whole path."""
_RESERVED = '\\/:*?"<>|'
_UNSEEN = ("Cc", "Cf", "Cs")
"""Unicode's controls, marks of direction, and halves of a letter."""
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³])(?= *(\.|$))", re.I)
"""On Windows these name devices, also before an extension."""


def safe_stem(text: str) -> str:
    """A name without its extension. It is '' if nothing of the text can stand in one."""
    letters = (
        " " if letter in _RESERVED or unicodedata.category(letter) in _UNSEEN else letter
        for letter in unicodedata.normalize("NFC", text)
    )
    stem = " ".join("".join(letters).split())
    stem = stem.encode()[:_MOST_BYTES].decode(errors="ignore").strip(". ")
    device = _DEVICE.match(stem)
    return f"{device[0]}_{stem[device.end() :]}" if device else stem


def distinct(stems: Iterable[str]) -> list[str]:
    """With a number after each that would be the same file as an earlier one, in any case."""
    found: dict[str, str] = {}
    for stem in stems:
        name, number = stem, 1
        while name.casefold() in found:
            number += 1
            name = f"{stem} ({number})"
        found[name.casefold()] = name
    return list(found.values())


def round_stems(route: Route) -> list[str]:
    """Name each of `by_truck`, as in '2 Tuesday B, truck 03, shift 2, glass'.

    They sort by day, in the order in which the days are worked.
    """
    if not route.shifts:
        return ["Route"]
    digits = len(str(max(shift.round_key.truck for shift in route.shifts)))
    days, names_days, names_shifts = working_days(route), has_days(route), has_shifts(route)
    stems = []
    for round_key in (shift.round_key for shift in route.shifts):
        week = f"{round_key.week} of 4" if round_key.every_weeks == 4 else round_key.week
        day = f"{days.index(round_key.day) + 1} {day_name(round_key.day)} {week}".strip()
        words = (
            day if names_days else "",
            f"truck {round_key.truck:0{digits}}",
            f"shift {round_key.shift}" if names_shifts else "",
            round_key.fraction,
        )
        stems.append(safe_stem(sentence(", ".join(filter(None, words)))).rstrip(","))
    return distinct(stems)
