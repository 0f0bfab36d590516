"""Chooses the sentence for each manoeuvre. A `street` is the name on the sign, or '' for none."""

from collections.abc import Mapping
from typing import NamedTuple

from routeapp.driving.turning.kinds import TurnRound
from routeapp.route.directions.manoeuvres import ManoeuvreKind
from routeapp.route.route import Pause
from routeapp.streets.positions import Side
from routeapp.words import Message, Quantity
from routeapp.words.quantities import whole_minutes


class _Codes(NamedTuple):
    """The sentences of one manoeuvre: for a street with a name, and for a road without."""

    named: str
    unnamed: str

    def message(self, street: str, **arguments: int) -> Message:
        if street:
            return Message(self.named, street=street, **arguments)
        return Message(self.unnamed, **arguments)


class _TurnCodes(NamedTuple):
    """The sentences of one turn: on to another street, on to an unnamed road, and staying on."""

    onto: str
    unnamed: str
    stay: str


_DEPARTURES = (
    _Codes("depart-north", "depart-north-unnamed"),
    _Codes("depart-north-east", "depart-north-east-unnamed"),
    _Codes("depart-east", "depart-east-unnamed"),
    _Codes("depart-south-east", "depart-south-east-unnamed"),
    _Codes("depart-south", "depart-south-unnamed"),
    _Codes("depart-south-west", "depart-south-west-unnamed"),
    _Codes("depart-west", "depart-west-unnamed"),
    _Codes("depart-north-west", "depart-north-west-unnamed"),
)
"""Clockwise from north."""
_TURNS: Mapping[ManoeuvreKind, _TurnCodes] = {
    "straight": _TurnCodes("continue-onto", "continue-onto-unnamed", "continue-stay"),
    "slight-left": _TurnCodes("keep-left-onto", "keep-left-onto-unnamed", "keep-left-stay"),
    "left": _TurnCodes("turn-left-onto", "turn-left-onto-unnamed", "turn-left-stay"),
    "sharp-left": _TurnCodes(
        "turn-sharp-left-onto", "turn-sharp-left-onto-unnamed", "turn-sharp-left-stay"
    ),
    "slight-right": _TurnCodes("keep-right-onto", "keep-right-onto-unnamed", "keep-right-stay"),
    "right": _TurnCodes("turn-right-onto", "turn-right-onto-unnamed", "turn-right-stay"),
    "sharp-right": _TurnCodes(
        "turn-sharp-right-onto", "turn-sharp-right-onto-unnamed", "turn-sharp-right-stay"
    ),
}
_MINI_ROUNDABOUT_TURNS: Mapping[ManoeuvreKind, _TurnCodes] = {
    "straight": _TurnCodes(
        "mini-roundabout-continue-onto",
        "mini-roundabout-continue-onto-unnamed",
        "mini-roundabout-continue-stay",
    ),
    "slight-left": _TurnCodes(
        "mini-roundabout-keep-left-onto",
        "mini-roundabout-keep-left-onto-unnamed",
        "mini-roundabout-keep-left-stay",
    ),
    "left": _TurnCodes(
        "mini-roundabout-turn-left-onto",
        "mini-roundabout-turn-left-onto-unnamed",
        "mini-roundabout-turn-left-stay",
    ),
    "sharp-left": _TurnCodes(
        "mini-roundabout-turn-sharp-left-onto",
        "mini-roundabout-turn-sharp-left-onto-unnamed",
        "mini-roundabout-turn-sharp-left-stay",
    ),
    "slight-right": _TurnCodes(
        "mini-roundabout-keep-right-onto",
        "mini-roundabout-keep-right-onto-unnamed",
        "mini-roundabout-keep-right-stay",
    ),
    "right": _TurnCodes(
        "mini-roundabout-turn-right-onto",
        "mini-roundabout-turn-right-onto-unnamed",
        "mini-roundabout-turn-right-stay",
    ),
    "sharp-right": _TurnCodes(
        "mini-roundabout-turn-sharp-right-onto",
        "mini-roundabout-turn-sharp-right-onto-unnamed",
        "mini-roundabout-turn-sharp-right-stay",
    ),
}
_TURN_ROUNDS: Mapping[TurnRound, _Codes] = {
    "turning-place": _Codes("turn-round-at-turning-place", "turn-round-at-turning-place-unnamed"),
    "dead-end": _Codes("turn-round-at-dead-end", "turn-round-at-dead-end-unnamed"),
    "reversing": _Codes("turn-round-by-reversing", "turn-round-by-reversing-unnamed"),
    "junction": _Codes("turn-round-at-junction", "turn-round-at-junction-unnamed"),
    "median": _Codes("turn-round-median", "turn-round-median-unnamed"),
    "map-edge": _Codes("turn-round-at-map-edge", "turn-round-at-map-edge-unnamed"),
}
_TIPPINGS: Mapping[Side | None, str] = {
    None: "empty-at-tip",
    "left": "empty-at-tip-on-left",
    "right": "empty-at-tip-on-right",
}
_ARRIVALS: Mapping[Side | None, str] = {
    None: "arrive-at-depot",
    "left": "arrive-at-depot-on-left",
    "right": "arrive-at-depot-on-right",
}


def departure(azimuth_deg: float, street: str) -> Message:
    """Word leaving the depot on a bearing, which runs clockwise from north."""
    return _DEPARTURES[round(azimuth_deg / 45) % 8].message(street)


def turn(kind: ManoeuvreKind, street: str, *, stays_on: bool, at_mini_roundabout: bool) -> Message:
    """Word a turn, a fork or going straight on. `stays_on` means that the name does not change."""
    codes = (_MINI_ROUNDABOUT_TURNS if at_mini_roundabout else _TURNS)[kind]
    if not street:
        return Message(codes.unnamed)
    return Message(codes.stay if stays_on else codes.onto, street=street)


def turn_round(kind: TurnRound, street: str, *, at_mini_roundabout: bool = False) -> Message:
    """Word going back the way that the truck came."""
    if at_mini_roundabout:
        codes = _Codes("turn-round-at-mini-roundabout", "turn-round-at-mini-roundabout-unnamed")
    else:
        codes = _TURN_ROUNDS[kind]
    return codes.message(street)


def roundabout_exit(exit_number: int, street: str) -> Message:
    return _Codes("roundabout-exit", "roundabout-exit-unnamed").message(street, exit=exit_number)


def reminder(street: str, *, on_roundabout: bool, is_complete: bool) -> Message:
    """Word going on with a manoeuvre that leads to `street`, or the step that completes it."""
    if on_roundabout and is_complete:
        codes = _Codes("reminder-leave-roundabout", "reminder-leave-roundabout-unnamed")
    elif on_roundabout:
        codes = _Codes("reminder-round-towards", "reminder-round-towards-unnamed")
    elif is_complete:
        codes = _Codes("reminder-continue", "reminder-continue-unnamed")
    else:
        codes = _Codes("reminder-towards", "reminder-towards-unnamed")
    return codes.message(street)


def tipping(side: Side | None, load_kg: float) -> Message:
    return Message(_TIPPINGS[side], load=Quantity(load_kg, "kg"))


def arrival(side: Side | None) -> Message:
    return Message(_ARRIVALS[side])


def break_or_wait(pause: Pause, start_s: float) -> Message:
    """Word a break or a wait that begins at a time by the clock."""
    end_s = start_s + pause.duration_s
    start, end = Quantity(start_s, "time"), Quantity(end_s, "time")
    if pause.kind == "break":
        return Message("take-break", start=start, end=end)
    if whole_minutes(start_s) == whole_minutes(end_s):
        return Message("wait-briefly", duration=Quantity(pause.duration_s, "s"))
    return Message("wait-until", start=start, end=end)
