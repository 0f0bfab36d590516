"""Which of a route's rounds the planner is looking at. It outlasts planning again."""

from typing import NamedTuple

from routeapp.project.calendar.weekdays import WeekName
from routeapp.project.week import Posting, cycle_of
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
    def on(cls, posting: Posting) -> "Focus":
        return cls(posting.truck, posting.day, posting.week, posting.fraction, posting.shift)

    def holds(self, posting: Posting) -> bool:
        return (
            self.truck in (None, posting.truck)
            and self.day in (None, posting.day)
            and self.fraction in (None, posting.fraction)
            and self.shift in (None, posting.shift)
            and posting.is_made_in(self.week)
        )


EVERYTHING = Focus()


def focuses_of(route: Route) -> list[Focus]:
    """Return all that there are among its rounds, from the widest to the narrowest."""
    postings = [shift.posting for shift in route.shifts]
    if len(postings) < 2:
        return [EVERYTHING]
    used = {posting.day for posting in postings}
    days, weeks = [day for day in working_days(route) if day in used], cycle_of(postings)
    fractions = dict.fromkeys(posting.fraction for posting in postings)
    shifts = sorted({posting.shift for posting in postings})
    focuses = [EVERYTHING]
    if len(fractions) > 1:
        focuses += [Focus(fraction=name) for name in fractions]
    if len(days) * len(weeks) > 1:
        focuses += [Focus(day=day, week=week) for week in weeks for day in days]
    if len(shifts) > 1:
        focuses += [Focus(shift=shift) for shift in shifts]
    if len(days) * len(weeks) * len(shifts) > 1:
        focuses += [Focus(truck=truck) for truck in sorted({each.truck for each in postings})]
    in_order = sorted(postings, key=lambda p: (p.truck, days.index(p.day), p.shift, p.week))
    focuses += map(Focus.on, in_order)
    return [focus for focus in focuses if any(map(focus.holds, postings))]
