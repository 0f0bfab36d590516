"""When everything happens on one round, in seconds from its leaving the depot."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats, Ints, starts_of, sums
from routeapp.driving.truck_model import stop_duration_s
from routeapp.project.settings.point_defaults import service_times_s
from routeapp.route.route import Route


class Events(NamedTuple):
    """A round's steps, stops and tippings are its events. These give each one's number, from 0."""

    step: Ints
    stop: Ints
    tipping: Ints

    @classmethod
    def of(cls, steps: int, stops: Sequence[tuple[int, int]], tippings: Sequence[int]) -> "Events":
        """Number the events of a round with so many steps.

        A stop is given by the steps and the tippings before it, and a tipping by the steps.
        """
        steps_before, trip = np.array(stops, dtype=np.int64).reshape(-1, 2).T
        moment = np.concatenate([np.arange(steps), steps_before, np.array(tippings, np.int64)])
        last = np.full(steps, 2 * len(tippings) + 2)
        within = np.concatenate([last, 2 * trip, 2 * np.arange(len(tippings)) + 1])
        number = np.argsort(np.lexsort((within, moment)))
        return cls(*np.split(number, [steps, steps + len(stops)]))

    @classmethod
    def of_round(cls, route: Route) -> "Events":
        """Number the events of a route with one round, such as each of `by_truck`."""
        return cls.of(
            steps=len(route.steps),
            stops=[(stop.steps_before, stop.trip) for stop in route.stops],
            tippings=[trip.tip_step for trip in route.trips],
        )

    @property
    def size(self) -> int:
        return len(self.step) + len(self.stop) + len(self.tipping)

    def steps_before(self, events_before: Ints) -> Ints:
        """Count the steps among the first so many events."""
        return np.searchsorted(self.step, events_before)


class Timetable(NamedTuple):
    """Each array has the moments at which its things begin, after any pause for them."""

    step_s: Floats
    step_end_s: Floats
    """On reaching the end of each step, before whatever is done there."""
    stop_s: Floats
    tipping_s: Floats
    lift_s: Floats
    """For each of the route's `lifts`: on reaching the point, or its stop."""
    pause_s: Floats
    pause_steps: Ints
    """For each pause, how many steps have been driven by then."""


def timetable(route: Route) -> Timetable:
    """Work out the times of a route with one round, such as each of `by_truck`."""
    project, steps, pauses = route.project, route.steps, route.pauses
    rows = np.array([lift.point for lift in route.lifts], np.int64)
    lifting_s = service_times_s(project.points, project.point_defaults, rows)
    lifting_s *= [lift.share for lift in route.lifts]
    ends = np.cumsum([sum(len(s.lifts) for s in steps), *(len(s.lifts) for s in route.stops)])
    along_kerbs_s, *at_stops_s = np.split(lifting_s, ends[:-1])
    events = Events.of_round(route)
    before = np.array([pause.events_before for pause in pauses], np.int64)
    paused_s = np.array([pause.duration_s for pause in pauses])
    idle_s, busy_s = sums(before, paused_s, events.size), np.zeros(events.size)
    busy_s[events.stop] = [
        stop_duration_s(project.settings.truck, len(stop.demands), stop.pinned, points_s)
        for stop, points_s in zip(route.stops, at_stops_s, strict=True)
    ]
    busy_s[events.tipping] = project.settings.fleet.tipping_s
    # A step's duration includes all that is done standing at its end.
    arrived_by = np.maximum(events.steps_before(np.arange(events.size)) - 1, 0)
    standing_s = sums(arrived_by, idle_s + busy_s, len(steps))[: len(steps)]
    busy_s[events.step] = np.array([step.duration_s for step in steps]) - standing_s
    begins_s = np.cumsum(idle_s + busy_s) - busy_s
    of_stop = np.repeat(events.stop, [len(stop.lifts) for stop in route.stops])
    at_kerbs_s = _at_kerbs_s(route, along_kerbs_s, begins_s[events.step], busy_s[events.step])
    return Timetable(
        step_s=begins_s[events.step],
        step_end_s=(begins_s + busy_s)[events.step],
        stop_s=begins_s[events.stop],
        tipping_s=begins_s[events.tipping],
        lift_s=np.concatenate([at_kerbs_s, begins_s[of_stop]]),
        pause_s=(np.cumsum(busy_s) - busy_s)[before] + np.cumsum(paused_s) - paused_s,
        pause_steps=events.steps_before(before),
    )


def trip_ends_s(route: Route) -> list[float]:
    """Return the start of a route with one round, and then the end of each trip."""
    emptied_s = timetable(route).tipping_s + route.project.settings.fleet.tipping_s
    return [0.0, *emptied_s[:-1].tolist(), route.duration_s]


def _at_kerbs_s(route: Route, lifting_s: Floats, begins_s: Floats, moving_s: Floats) -> Floats:
    """Return the time of each lift of all steps. A step's driving is spread evenly along it."""
    moves, lifts = route.moves, [lift for step in route.steps for lift in step.lifts]
    step = np.repeat(np.arange(len(route.steps)), [len(passed.lifts) for passed in route.steps])
    driving_s = np.maximum(moving_s - sums(step, lifting_s, len(moving_s)), 0)
    along_m = np.abs(np.array([lift.offset_m for lift in lifts]) - moves.from_m[step])
    lifted_s = np.cumsum(lifting_s) - lifting_s
    lifted_s -= lifted_s[starts_of(np.bincount(step))[step]]
    times_s: Floats = begins_s[step] + driving_s[step] * along_m / moves.length_m[step] + lifted_s
    return times_s
