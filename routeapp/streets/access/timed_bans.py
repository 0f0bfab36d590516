"""A ban that holds only at some times. Planning reads its hours, and the driver its message."""

from collections.abc import Sequence
from functools import reduce
from itertools import chain
from typing import NamedTuple, TypeAlias

from routeapp.words import Listing, Message


class Seasons(NamedTuple):
    """Conditions that no clock can tell, such as winter or snow. Any one of them will do."""

    codes: tuple[str, ...]
    """Values of `table.SEASONS`."""


Times: TypeAlias = tuple[str | Seasons, ...]
"""Conditions that must all hold: days and hours as the map writes them, and seasons.

With none, a rule always holds.
"""


class Sign(NamedTuple):
    """What a rule forbids."""

    code: str
    limit: float | None = None
    """The most that a truck may weigh or measure, if the rule is of that kind."""

    @property
    def message(self) -> Message:
        """Word it as a road sign would, as in 'weight limit 7.5 t'."""
        if self.limit is None:
            return Message(self.code)
        if self.code == "sign-axle-limit":
            return Message(self.code, count=self.limit)
        return Message(self.code, limit=self.limit)


NO_TRUCKS = Sign("sign-no-trucks")
ONE_WAY_AGAINST = Sign("sign-one-way-against")


class TimedBan(NamedTuple):
    """It holds at its `times`, unless one of its `exceptions` does."""

    sign: Sign
    times: Times
    exceptions: tuple[Times, ...] = ()

    @property
    def is_seasonal(self) -> bool:
        """Tell whether it depends on something that no clock can tell."""
        return any(isinstance(part, Seasons) for part in chain(self.times, *self.exceptions))

    @property
    def message(self) -> Message:
        """Word it for the driver, as in 'no trucks Mo-Fr except We'."""
        ban = self.sign.message
        if self.times:
            ban = Message("ban-at-times", sign=ban, times=_times_in_words(self.times))
        if self.exceptions:
            times = _chained("ban-times-and-others", list(map(_times_in_words, self.exceptions)))
            ban = Message("ban-with-exceptions", ban=ban, times=times)
        return ban


TimedBans: TypeAlias = tuple[TimedBan, ...]
"""All that hold on one road or at one node."""


def as_written(times: Times) -> str:
    """Return the map's own text for the days and hours among some times."""
    return " ".join(part for part in times if isinstance(part, str))


def bans_in_words(bans: TimedBans) -> str:
    """Return one message that tells a driver of some bans, or '' if there are none."""
    return in_one_line([ban.message for ban in bans])


def in_one_line(clauses: Sequence[str]) -> str:
    """Join some messages into one, with semicolons. Return '' if there are none."""
    if len(clauses) < 2:
        return clauses[0] if clauses else ""
    return Message("clauses-in-one-line", clauses=Listing(tuple(clauses), "semicolons"))


def _times_in_words(times: Times) -> Listing:
    parts = (
        part
        if isinstance(part, str)
        else _chained("ban-season-or-other", [Message(code) for code in part.codes])
        for part in times
    )
    return Listing(tuple(parts), "sentences")


def _chained(code: str, parts: Sequence[Message | Listing]) -> Message | Listing:
    """Put one conjunction between every two parts. Commas will not do: hours have their own."""
    return reduce(lambda first, second: Message(code, first=first, second=second), parts)
