"""A manoeuvre: one thing that a driver does, such as a turn, a tipping or a break."""

from typing import Literal, NamedTuple, TypeAlias

from routeapp.words import Message

ManoeuvreKind: TypeAlias = Literal[
    "depart",
    "straight",
    "slight-left",
    "left",
    "sharp-left",
    "slight-right",
    "right",
    "sharp-right",
    "u-turn",
    "roundabout",
    "tip",
    "break",
    "wait",
    "arrive",
]


class NextRoad(NamedTuple):
    """Where a manoeuvre leads, for a navigator or a sheet that words it in its own way."""

    name: str
    """As on the sign; '' for a road without one."""
    left_deg: float = 0.0
    """The change of heading; to the right if it is negative."""
    exit_number: int = 0
    """Of a roundabout. It is 0 elsewhere, and at a mini-roundabout."""
    is_reversing: bool = False

    @property
    def street(self) -> str:
        """Return the name to show, which is a message for a road without one."""
        return self.name or Message("direction-unnamed-road")


class Manoeuvre(NamedTuple):
    step: int
    """The one before which it is made."""
    kind: ManoeuvreKind
    message: Message
    onto: NextRoad | None = None
    """None where the truck does not drive on."""
