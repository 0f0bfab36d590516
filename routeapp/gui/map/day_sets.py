"""The sets of weekdays on which places are collected, which colour the map of a week."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from routeapp.gui.look.theme import LIGHT, OTHER_COLOUR
from routeapp.gui.map.shares import Share
from routeapp.project.week import Posting
from routeapp.project.weekdays import WEEK_DAYS

DaySet: TypeAlias = int
"""A bit for each weekday, the lowest for Monday."""


class SeenShare(NamedTuple):
    """A share, with only those of its rounds that are shown."""

    share: Share
    rounds: list[int]
    """Indices among those shown, in the order of the week."""
    days: DaySet


def only_day(day: int) -> DaySet:
    return 1 << (day - 1)


def days_in(day_set: DaySet) -> list[int]:
    return [day for day in range(1, WEEK_DAYS + 1) if day_set & only_day(day)]


def days_of(rounds: Iterable[int], postings: Sequence[Posting]) -> DaySet:
    return sum({only_day(postings[index].day) for index in rounds})


@dataclass(frozen=True, eq=False)
class DaySets:
    """Of some rounds. Paper on Monday and glass on Friday are two sets, each of one day."""

    of_round: tuple[DaySet, ...]
    """The commonest among what each collects."""
    colours: Mapping[DaySet, int]
    """A number for `Theme.truck`, for as many of the commonest sets as there are colours."""
    has_others: bool

    @classmethod
    def of(cls, shares: Iterable[SeenShare], postings: Sequence[Posting]) -> "DaySets":
        sizes: Counter[DaySet] = Counter()
        by_round = [Counter({only_day(posting.day): 0}) for posting in postings]
        for share, rounds, days in shares:
            sizes[days] += share.size
            for index in rounds:
                by_round[index][days] += share.size
        of_round = tuple(own.most_common(1)[0][0] for own in by_round)
        found = sorted({*sizes, *of_round}, key=lambda days: (-sizes[days], days))
        colours = _colours(found)
        return cls(of_round, colours, has_others=len(found) > len(colours))

    @property
    def has_repeats(self) -> bool:
        """Whether some place is collected on more than one day."""
        return any(day_set.bit_count() > 1 for day_set in self.colours)

    def colour_number(self, day_set: DaySet) -> int:
        return self.colours.get(day_set, OTHER_COLOUR)


def _colours(commonest_first: list[DaySet]) -> dict[DaySet, int]:
    """Give a single day the colour that it always has, and the other sets those that are left."""
    coloured = commonest_first[: len(LIGHT.trucks)]
    own = {day_set: day_set.bit_length() - 1 for day_set in coloured if day_set.bit_count() == 1}
    free = (number for number in range(len(LIGHT.trucks)) if number not in own.values())
    return {day_set: own[day_set] if day_set in own else next(free) for day_set in coloured}
