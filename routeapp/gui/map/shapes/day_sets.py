"""The sets of weekdays on which places are collected, which colour the map of a week."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from routeapp.gui.look.theme import LIGHT, OTHER_COLOUR
from routeapp.project.calendar.weekdays import WEEK_DAYS
from routeapp.project.week import RoundKey
from routeapp.route.reports.shares import Share

DaySet: TypeAlias = int
"""A bit for each weekday, the lowest for Monday."""


class ShownShare(NamedTuple):
    """A share, with only those of its rounds that are shown."""

    share: Share
    rounds: list[int]
    """Indices among those shown, in the order of the week."""
    days: DaySet


def only_day(day: int) -> DaySet:
    return 1 << (day - 1)


def days_in(day_set: DaySet) -> list[int]:
    return [day for day in range(1, WEEK_DAYS + 1) if day_set & only_day(day)]


def days_of(rounds: Iterable[int], round_keys: Sequence[RoundKey]) -> DaySet:
    return sum({only_day(round_keys[index].day) for index in rounds})


@dataclass(frozen=True, eq=False)
class DaySets:
    """The sets of days of some rounds, and their colours.

    Paper on Monday and glass on Friday are two sets, each of one day.
    """

    of_round: tuple[DaySet, ...]
    """The commonest among what each collects."""
    colours: Mapping[DaySet, int]
    """A number for `Theme.truck`, for as many of the commonest sets as there are colours."""

    @classmethod
    def of(
        cls, shares: Iterable[ShownShare], round_keys: Sequence[RoundKey], whole: "DaySets | None"
    ) -> "DaySets":
        """Find the sets of these rounds. Each keeps the colour that it has in the `whole` week."""
        sizes: Counter[DaySet] = Counter()
        by_round = [Counter({only_day(round_key.day): 0}) for round_key in round_keys]
        for share, rounds, days in shares:
            sizes[days] += share.size
            for index in rounds:
                by_round[index][days] += share.size
        of_round = tuple(own.most_common(1)[0][0] for own in by_round)
        found = sorted({*sizes, *of_round}, key=lambda days: (-sizes[days], days))
        return cls(of_round, _colours(found, whole.colours if whole else {}))

    def colour_number(self, day_set: DaySet) -> int:
        return self.colours.get(day_set, OTHER_COLOUR)


def _colours(commonest_first: list[DaySet], usual: Mapping[DaySet, int]) -> dict[DaySet, int]:
    """Give each set its usual colour or its single day's, and the others those that are left."""
    coloured = commonest_first[: len(LIGHT.trucks)]
    colours = {days: usual[days] for days in coloured if days in usual}
    for days in coloured:
        if days.bit_count() == 1 and days.bit_length() - 1 not in colours.values():
            colours.setdefault(days, days.bit_length() - 1)
    free = (number for number in range(len(LIGHT.trucks)) if number not in colours.values())
    return {days: colours[days] if days in colours else next(free) for days in coloured}
