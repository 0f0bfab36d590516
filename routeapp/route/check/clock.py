"""Checks each round's clock times against its break, and the hours of streets, points and tips.

The times are worked out from the round's own steps and pauses, and the hours from the project and
its map.
"""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property, partial

from routeapp.driving.model import DrivingModel
from routeapp.driving.open_hours import hours_outside, tip_terms_at
from routeapp.project.calendar.hours import ALWAYS, Hours, Period, parse_hours
from routeapp.project.notices import Notice, ViolationKind
from routeapp.project.settings.fraction import is_among
from routeapp.route.check.checked_map import CheckedMap
from routeapp.route.check.naming import about_points, about_streets
from routeapp.route.route import Route
from routeapp.route.timetable import Timetable, timetable
from routeapp.streets.geo import LatLon
from routeapp.words import Message, Quantity

_SLACK_S = 0.01


def clock_violations(
    model: DrivingModel, route: Route, of_types: Sequence[CheckedMap]
) -> Iterator[Notice]:
    """Check each round's departure and break, and that it keeps all opening hours.

    `of_types` has the map as each truck type may drive it, fitted to the route's steps.
    """
    project = model.project
    hours_of = cache(partial(hours_outside, project))
    has_edited_hours = any(edit.hours for edit in project.edits.values())
    streets: set[int] = set()
    points: set[int] = set()
    for part in route.by_truck if route.shifts else ():
        clock = _Clock(model, part)
        yield from clock.departure_violations()
        yield from clock.break_violations()
        yield from clock.tip_violations()
        own = of_types[project.settings.fleet.type_index(part.round_key.truck)]
        of_steps = [hours_of(bans) if bans else ALWAYS for bans in own.timed_bans_along(part.moves)]
        if has_edited_hours or any(hours != ALWAYS for hours in of_steps):
            streets.update(clock.streets_out_of_hours(of_steps))
        points.update(clock.points_out_of_hours())
    yield from about_streets(project, streets, "opening-hours", "streets-outside-their-hours")
    yield from about_points(project, points, "opening-hours", "points-outside-their-hours")


class _Clock:
    """Checks the times of one round, which is given as a route of its own."""

    def __init__(self, model: DrivingModel, part: Route) -> None:
        self._model, self._part = model, part
        self._fleet = model.project.settings.fleet

    @cached_property
    def _times(self) -> Timetable:
        return timetable(self._part)

    def _violation(
        self, kind: ViolationKind, code: str, location: LatLon | None = None, **arguments: Quantity
    ) -> Notice:
        round_key = self._part.round_key
        message = Message(code, round=round_key.title_in(self._fleet), **arguments)
        return Notice(kind, message, location=location, rounds=(round_key,))

    def departure_violations(self) -> Iterator[Notice]:
        delay_s = self._part.shifts[0].delay_s
        if delay_s < 0 or delay_s % 60:
            yield self._violation("shift", "round-leaves-off-time")

    def break_violations(self) -> Iterator[Notice]:
        windows = self._fleet.break_windows_after_s(self._part.shifts[0].delay_s)
        if self._fleet.break_s and not any(map(self._keeps_break, windows)):
            yield self._violation("break", "round-without-break")

    def _keeps_break(self, window: Period) -> bool:
        """Say whether the round is home before a window closes, or begins its break within it."""
        return self._part.duration_s <= window.to_s + _SLACK_S or any(
            pause.kind == "break"
            and pause.duration_s >= self._fleet.break_s
            and window.from_s - _SLACK_S <= begins_s <= window.to_s + _SLACK_S
            for pause, begins_s in zip(self._part.pauses, self._times.pause_s, strict=True)
        )

    def tip_violations(self) -> Iterator[Notice]:
        project = self._model.project
        for trip, time_s in zip(self._part.trips, self._times.tipping_s.tolist(), strict=True):
            tips = tip_terms_at(project, self._model.sites, trip.tip)
            taking = [tip for tip in tips if is_among(self._part.round_key.fraction, tip.fractions)]
            location = project.network.locate(trip.tip)
            if tips and not taking:
                yield self._violation("tip", "round-at-tip-of-other-fraction", location)
            elif tips and not any(self._is_open(parse_hours(t.hours), time_s) for t in taking):
                time = Quantity(self._part.start_s + time_s, "time")
                yield self._violation("opening-hours", "round-at-closed-tip", location, time=time)

    def streets_out_of_hours(self, of_steps: Sequence[Hours]) -> Iterator[int]:
        """Yield the streets that are driven or collected while the planner or the map closes them.

        `of_steps` has the hours that the map leaves open to each step.
        """
        schedules, times = self._model.schedules.of_street(0), self._times
        spans = zip(self._part.steps, times.step_s.tolist(), times.step_end_s.tolist(), strict=True)
        for (step, from_s, to_s), by_the_map in zip(spans, of_steps, strict=True):
            for hours in (schedules[step.street].hours, by_the_map):
                if not self._is_open(hours, from_s, to_s):
                    yield step.street
        for stop, time_s in zip(self._part.stops, times.stop_s.tolist(), strict=True):
            yield from (s for s in stop.streets if not self._is_open(schedules[s].hours, time_s))

    def points_out_of_hours(self) -> Iterator[int]:
        for lift, time_s in zip(self._part.lifts, self._times.lift_s.tolist(), strict=True):
            if not self._is_open(self._model.schedules.of_point[lift.point].hours, time_s):
                yield lift.point

    def _is_open(self, hours: Hours, from_s: float, to_s: float | None = None) -> bool:
        """Tell whether some hours are open at a moment of the round, or all the while to `to_s`."""
        to_s = from_s if to_s is None else max(from_s, to_s)
        return hours == ALWAYS or any(
            period.from_s - _SLACK_S <= from_s and to_s <= period.to_s + _SLACK_S
            for period in hours.for_a_round(self._part.round_key.day, self._part.start_s)
        )
