"""What a planner is told about a route: a value with a kind and a place, and words to show."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from routeapp.errors import InputError
from routeapp.streets.geo import LatLon

AdviceKind: TypeAlias = Literal[
    "out-of-reach",
    "nothing-to-collect",
    "moved",
    "own-road",
    "heights",
    "unused-setting",
    "map",
    "cut-short",
    "hours",
    "narrow",
    "long-walk",
    "boundary",
    "no-waste",
    "map-edge",
    "points",
    "empty-streets",
    "far-from-bound",
    "week",
    "changes",
    "left-out",
]
ViolationKind: TypeAlias = Literal[
    "malformed",
    "jump",
    "not-home",
    "closed-road",
    "barrier",
    "banned-turn",
    "u-turn",
    "depot",
    "pinned-stop",
    "tip",
    "stop",
    "missed",
    "not-wanted",
    "reach",
    "load",
    "capacity",
    "shift",
    "trucks",
    "trips",
    "day",
    "given",
    "opening-hours",
    "break",
    "figures",
    "bound",
    "refusal",
]
"""The rules that a route can break."""

LONG_WALK_M = 300.0
"""A walk beyond this gets a notice, which offers it as a limit."""


@dataclass(frozen=True, slots=True)
class Notice:
    """Its place is `location` if it has one, else `streets`; with neither, it is the whole map."""

    kind: AdviceKind | ViolationKind
    text: str
    streets: tuple[int, ...] = ()
    location: LatLon | None = None

    @property
    def has_a_place(self) -> bool:
        return bool(self.location or self.streets)


class RefusalError(InputError):
    """No route can be planned, because of something that has a place on the map."""

    def __init__(
        self,
        text: str,
        streets: tuple[int, ...] = (),
        location: LatLon | None = None,
        *,
        can_plan_the_rest: bool = False,
    ) -> None:
        super().__init__(text)
        self.can_plan_the_rest = can_plan_the_rest
        """With `Fleet.plan_the_rest`, all else would be planned."""
        self.notice = Notice("refusal", text, streets, location)
