"""Which of a route's rounds the planner is looking at. It outlasts planning again."""

from typing import NamedTuple

from routeapp.project.calendar.weekdays import WeekName
from routeapp.project.week import RoundKey, cycle_of
from routeapp.route.reports.board import working_days
from routeapp.route.route import Route


class Focus(NamedTuple):
    """One round, a day, a shift, a truck's week or a fraction. What is left out may be anything."""

    truck: int | None = None
    day: int | None = None
    week: WeekName = ""
    fraction: str | None = None
    shift: int | None = None

    @classmethod
    def on(cls, round_key: RoundKey) -> "Focus":
        """Return the focus on one round."""
        return cls(
            round_key.truck, round_key.day, round_key.week, round_key.fraction, round_key.shift
        )

    def holds(self, round_key: RoundKey) -> bool:
        return (
            self.truck in (None, round_key.truck)
            and self.day in (None, round_key.day)
            and self.fraction in (None, round_key.fraction)
            and self.shift in (None, round_key.shift)
            and round_key.is_made_in(self.week)
        )


EVERYTHING = Focus()


def focuses_of(route: Route) -> list[Focus]:
    """Return every focus that holds some of a route's rounds, from the widest to the narrowest."""
    round_keys = [shift.round_key for shift in route.shifts]
    if len(round_keys) < 2:
        return [EVERYTHING]
    used = {round_key.day for round_key in round_keys}
    days, weeks = [day for day in working_days(route) if day in used], cycle_of(round_keys)
    fractions = dict.fromkeys(round_key.fraction for round_key in round_keys)
    shifts = sorted({round_key.shift for round_key in round_keys})
    focuses = [EVERYTHING]
    if len(fractions) > 1:
        focuses += [Focus(fraction=name) for name in fractions]
    if len(days) * len(weeks) > 1:
        focuses += [Focus(day=day, week=week) for week in weeks for day in days]
    if len(shifts) > 1:
        focuses += [Focus(shift=shift) for shift in shifts]
    if len(days) * len(weeks) * len(shifts) > 1:
        focuses += [Focus(truck=truck) for truck in sorted({key.truck for key in round_keys})]
    in_order = sorted(
        round_keys, key=lambda key: (key.truck, days.index(key.day), key.shift, key.week)
    )
    focuses += map(Focus.on, in_order)
    return [focus for focus in focuses if any(map(focus.holds, round_keys))]
