"""What a planner is told about a route: a value with a kind and a place, and words to show."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from routeapp.errors import InputError
from routeapp.project.week import RoundKey
from routeapp.streets.geo import LatLon
from routeapp.words import code_of, in_words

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
    """A fact about a route, with the place and the round that it concerns.

    Its place is `location` if it has one, else `streets`; with neither, it is the whole map.
    """

    kind: AdviceKind | ViolationKind
    message: str
    """A `Message`, unless it is a sentence that an earlier release stored."""
    streets: tuple[int, ...] = ()
    location: LatLon | None = None
    rounds: tuple[RoundKey, ...] = ()
    """Those that it is about, if it is not about the whole route."""

    @property
    def code(self) -> str | None:
        return code_of(self.message)

    @property
    def text(self) -> str:
        """Word it in the current language."""
        return in_words(self.message)

    @property
    def has_a_place(self) -> bool:
        return bool(self.location or self.streets)


class RefusalError(InputError):
    """No route can be planned, because of something that has a place on the map."""

    def __init__(
        self,
        message: str,
        streets: tuple[int, ...] = (),
        location: LatLon | None = None,
        *,
        can_plan_the_rest: bool = False,
    ) -> None:
        super().__init__(message)
        self.can_plan_the_rest = can_plan_the_rest
        """With `Fleet.plan_the_rest`, all else would be planned."""
        self.notice = Notice("refusal", message, streets, location)
