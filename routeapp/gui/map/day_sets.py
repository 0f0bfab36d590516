"""The sets of weekdays on which places are collected, which colour the map of a week."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from routeapp.arrays import Bools, Ints
from routeapp.gui.look.theme import LIGHT, OTHER_COLOUR
from routeapp.gui.map.schedule import Schedule, Visits
from routeapp.project.weekdays import WEEK_DAYS

DaySet: TypeAlias = int
"""A bit for each weekday, the lowest for Monday."""
_ALL_SETS = 1 << WEEK_DAYS


def only_day(day: int) -> DaySet:
    return 1 << (day - 1)


def days_in(day_set: DaySet) -> list[int]:
    return [day for day in range(1, WEEK_DAYS + 1) if day_set & only_day(day)]


@dataclass(frozen=True, eq=False)
class DaySets:
    """Of some rounds. Each fraction counts by itself: paper on Monday and glass on Friday are two
    sets of one day."""

    of_round: tuple[DaySet, ...]
    """The commonest among what each collects."""
    of_street: Ints
    """For the first fraction that a street has; 0 for one with no waste of its own."""
    colours: Mapping[DaySet, int]
    """A number for `Theme.truck`, for as many of the commonest sets as there are colours."""
    has_others: bool

    @classmethod
    def of(cls, schedule: Schedule, rounds: Sequence[int], has_waste: Bools) -> "DaySets":
        """Find them for `rounds`, which are indices in the route's `shifts`."""
        postings = [shift.posting for shift in schedule.route.shifts]
        day_of = np.array([only_day(posting.day) for posting in postings])
        tally = np.zeros((len(postings), _ALL_SETS), np.int64)
        tally[rounds, day_of[list(rounds)]] = 1  # For a round that only makes pinned stops.
        of_street = np.zeros(len(has_waste), np.int64)
        streets = schedule.streets.where(has_waste[schedule.streets.thing])
        for fraction in dict.fromkeys(postings[index].fraction for index in rounds):
            own = [index for index in rounds if postings[index].fraction == fraction]
            for visits in (schedule.points.by(own), along := streets.by(own)):
                np.add.at(tally, (visits.round, _sets_of(visits, day_of)), 2)
            first = along.where(of_street[along.thing] == 0)
            of_street[first.thing] = _sets_of(first, day_of)
        of_round = tuple(tally[list(rounds)].argmax(axis=1).tolist())
        counts = (tally // 2).sum(axis=0)
        found = {*np.flatnonzero(counts).tolist(), *of_round}
        colours = _colours(sorted(found, key=lambda day_set: (-counts[day_set], day_set)))
        return cls(of_round, of_street, colours, has_others=len(found) > len(colours))

    @property
    def has_repeats(self) -> bool:
        """Whether some place is collected on more than one day."""
        return any(day_set.bit_count() > 1 for day_set in self.colours)

    def colour_number(self, day_set: DaySet) -> int:
        return self.colours.get(day_set, OTHER_COLOUR)


def _sets_of(visits: Visits, day_of_round: Ints) -> Ints:
    """Return, for each visit, all the days on which its street or point is visited."""
    of_thing = np.zeros(visits.thing.max(initial=0) + 1, np.int64)
    np.bitwise_or.at(of_thing, visits.thing, day_of_round[visits.round])
    return of_thing[visits.thing]


def _colours(commonest_first: list[DaySet]) -> dict[DaySet, int]:
    """Give a single day the colour that it always has, and the other sets those that are left."""
    coloured = commonest_first[: len(LIGHT.trucks)]
    own = {day_set: day_set.bit_length() - 1 for day_set in coloured if day_set.bit_count() == 1}
    free = (number for number in range(len(LIGHT.trucks)) if number not in own.values())
    return {day_set: own[day_set] if day_set in own else next(free) for day_set in coloured}
