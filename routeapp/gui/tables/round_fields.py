"""The day and the truck of a street or a point, as either table shows and sorts them."""

from collections.abc import Callable
from typing import NamedTuple

from routeapp.arrays import Floats
from routeapp.gui.map.shapes.visits import VisitIndex, Visits
from routeapp.gui.week.descriptions import days_in_words, round_keys_at, trucks_in_words
from routeapp.project.calendar.descriptions import stored_days_in_words
from routeapp.project.settings.fleet import Fleet
from routeapp.project.week import RoundKey
from routeapp.words import tr, translatable


class RoundField(NamedTuple):
    """What planning decides for a street or a point, unless the planner has given it."""

    name: str
    """That of the field in `RoundKey`, `StreetEdit` and `Points` alike."""
    title: str
    planned_words: Callable[[list[RoundKey], Fleet], str]
    given_words: Callable[[str], str]

    def planned_text(self, schedule: VisitIndex, visits: Visits, index: int) -> str:
        """Word the field for the rounds that collect one street or point."""
        fleet = schedule.route.project.settings.fleet
        return self.planned_words(round_keys_at(schedule, visits, index), fleet)

    def given_text(self, given: str, planned: str = "") -> str:
        """Say that the planner gave the value. What was `planned`, if known, is shown for it."""
        return tr("{value}, given", value=planned or self.given_words(given))

    def ranks(self, schedule: VisitIndex, visits: Visits, count: int) -> Floats:
        """Return the least value among the rounds of each street or point; NaN if it has none."""
        of_round = [getattr(shift.round_key, self.name) for shift in schedule.route.shifts]
        return visits.least(of_round, count)


DAY = RoundField("day", translatable("Day"), days_in_words, stored_days_in_words)
TRUCK = RoundField("truck", translatable("Truck"), trucks_in_words, str)
