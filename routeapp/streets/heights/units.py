"""The units in which rasters hold heights."""

import re
from typing import NamedTuple

from routeapp.errors import InputError
from routeapp.words import Listing, Message, tr


class HeightUnit(NamedTuple):
    size_m: float
    name_code: str = ""
    """The code of the message that names it. Only those of `UNITS` have one."""
    spellings: str = ""
    """A pattern for what a file or a user calls it, in lower case."""
    name_in_file: str = ""
    """For any other unit, which a coordinate system defines."""

    @property
    def name(self) -> str:
        return Message(self.name_code) if self.name_code else self.name_in_file


UNITS = {
    "m": HeightUnit(1.0, "height-unit-metres", r"m\b|met"),
    "ft": HeightUnit(0.3048, "height-unit-feet", r".*(foot|feet|\bft)"),
    "dm": HeightUnit(0.1, "height-unit-decimetres", "dm|decim"),
    "cm": HeightUnit(0.01, "height-unit-centimetres", "cm|centim"),
    "mm": HeightUnit(0.001, "height-unit-millimetres", "mm|millim"),
}
METRES, FEET = UNITS["m"], UNITS["ft"]


def unit_called(text: str) -> HeightUnit | None:
    """Return the one of `UNITS` that a file or a user means by `text`, if any."""
    plain = text.strip().lower()
    return next((unit for unit in UNITS.values() if re.match(unit.spellings, plain)), None)


def require_unit(text: str) -> HeightUnit:
    """Return `unit_called(text)`, or raise `InputError`."""
    if unit := unit_called(text):
        return unit
    raise InputError(
        tr(
            "'{text}' is no unit of height. Use one of {units}.",
            text=text,
            units=Listing(tuple(UNITS)),
        )
    )
