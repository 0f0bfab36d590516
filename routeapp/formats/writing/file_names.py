"""File names made from users' words, which are valid and distinct on every system."""

import re
import unicodedata
from collections.abc import Iterable

from routeapp.project.week import RoundKey
from routeapp.route.reports.board import working_days
from routeapp.route.reports.round_words import has_days, has_shifts
from routeapp.route.route import Route
from routeapp.words import tr
from routeapp.words.quantities import format_weekday

_MOST_BYTES = 120
"""Of a stem, in UTF-8. Systems allow 255 in a name, and Windows often 260 letters in a path."""
_MOST_NAME_BYTES = 60
"""Of a round's own name, so that its truck, shift and fraction still fit."""
_RESERVED = '\\/:*?"<>|'
_UNSEEN = ("Cc", "Cf", "Cs")
"""Unicode's controls, marks of direction, and halves of a letter."""
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³])(?= *(\.|$))", re.I)
"""On Windows these name devices, also before an extension."""


def safe_stem(text: str, most_bytes: int = _MOST_BYTES) -> str:
    """Make a file name, without extension, from any text. Return '' if nothing of it is allowed."""
    letters = (
        " " if letter in _RESERVED or unicodedata.category(letter) in _UNSEEN else letter
        for letter in unicodedata.normalize("NFC", text)
    )
    stem = " ".join("".join(letters).split())
    stem = stem.encode()[:most_bytes].decode(errors="ignore").strip(". ")
    device = _DEVICE.match(stem)
    return f"{device[0]}_{stem[device.end() :]}" if device else stem


def distinct(stems: Iterable[str]) -> list[str]:
    """Add a number to each stem that would name the same file as an earlier one, ignoring case."""
    found: dict[str, str] = {}
    for stem in stems:
        name, number = stem, 1
        while name.casefold() in found:
            number += 1
            name = f"{stem} ({number})"
        found[name.casefold()] = name
    return list(found.values())


def round_stems(route: Route) -> list[str]:
    """Name each of `by_truck`, as in '2 Tuesday B, Mill Lane, truck 03, shift 2, glass'.

    They sort by day, in the order in which the days are worked.
    """
    if not route.shifts:
        return [safe_stem(tr("Route"))]
    digits = len(str(max(shift.round_key.truck for shift in route.shifts)))
    days, names_days, names_shifts = working_days(route), has_days(route), has_shifts(route)
    stems = []
    for round_key in (shift.round_key for shift in route.shifts):
        truck = f"{round_key.truck:0{digits}}"
        day = _day_and_week(round_key) if names_days else ""
        if lead := ", ".join(filter(None, (day, safe_stem(round_key.name, _MOST_NAME_BYTES)))):
            name = tr("{round}, truck {truck}", round=lead, truck=truck)
        else:
            name = tr("Truck {truck}", truck=truck)
        if names_shifts:
            name = tr("{round}, shift {shift}", round=name, shift=round_key.shift)
        if names_days:  # The number stands first in any language, so that the files sort.
            name = f"{days.index(round_key.day) + 1} {name}"
        stems.append(safe_stem(f"{name}, {round_key.fraction}").rstrip(","))
    return distinct(stems)


def _day_and_week(round_key: RoundKey) -> str:
    day = format_weekday(round_key.day)
    if round_key.every_weeks == 4:
        return tr("{day} {week} of 4", day=day, week=round_key.week)
    return tr("{day} {week}", day=day, week=round_key.week) if round_key.week else day
