"""File names made from users' words, which every system takes for one plain name."""

import re
import unicodedata
from collections.abc import Iterable

from routeapp.project.weekdays import day_name
from routeapp.route.round_words import has_days
from routeapp.route.route import Route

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
    """For each of `by_truck`, such as '2 Tuesday B, truck 03, glass'. They sort by day."""
    if not route.shifts:
        return ["Route"]
    digits = len(str(max(shift.posting.truck for shift in route.shifts)))
    stems = []
    for truck, day, week, fraction in (shift.posting[:4] for shift in route.shifts):
        name = f"Truck {truck:0{digits}}"
        if has_days(route):
            name = f"{day} {day_name(day)} {week}".strip() + f", {name.lower()}"
        stems.append(safe_stem(f"{name}, {fraction}").rstrip(","))
    return distinct(stems)
