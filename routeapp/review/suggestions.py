"""The collecting speed and the time for a stop, as traces with times show them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from routeapp.arrays import Floats
from routeapp.arrays.ragged import marked
from routeapp.project.project import Project
from routeapp.project.settings.description import numbers_of
from routeapp.project.settings.point_defaults import PointDefaults, service_times_s
from routeapp.project.settings.truck import Truck
from routeapp.review.drive import Drive
from routeapp.review.pace import BREAK_S, interval_s, slow_moves_of
from routeapp.review.reviewing import Review, ReviewDay
from routeapp.review.rounds import AT_A_SITE_M
from routeapp.streets.positions import as_arrays
from routeapp.words import Message, tr, translatable

Setting: TypeAlias = Literal["collecting_speed_kmh", "stop_s", "lift_s"]

LEAST_OBSERVATIONS = 5
KERBSIDE_SHARE = 0.25
"""Trucks that drive slowly for so much of their way are collecting at the kerb."""
_LONGEST_INTERVAL_S = 20.0
"""Between fixes. With more, a short stop does not show."""
_SHORTEST_TIMED_M = 30.0
_LABELS: dict[Setting, str] = {
    "collecting_speed_kmh": translatable("Collecting speed"),
    "stop_s": translatable("Time to load a street at a corner"),
    "lift_s": translatable("Time for a bin or a household"),
}
_CODES: dict[Setting, str] = {
    "collecting_speed_kmh": "suggested-collecting-speed",
    "stop_s": "suggested-stop-time",
    "lift_s": "suggested-lift-time",
}


class Suggestion(NamedTuple):
    """A value for one setting, as the traces show it."""

    setting: Setting
    """A field of `Truck`; or `lift_s` of `PointDefaults`."""
    value: float
    current: float
    observations: int

    @property
    def label(self) -> str:
        return tr(_LABELS[self.setting])

    @property
    def text(self) -> Message:
        """Give the value and its evidence, as in "6.1 km/h, from 84 streets (now 7.2)"."""
        code = _CODES[self.setting]
        return Message(code, value=self.value, count=self.observations, current=self.current)

    def accepted(self, project: Project) -> Project:
        """Return the project with the suggested value."""
        if self.setting == "lift_s":
            defaults = replace(project.point_defaults, lift_s=self.value)
            return replace(project, point_defaults=defaults)
        truck = replace(project.settings.truck, **{str(self.setting): self.value})
        return replace(project, settings=replace(project.settings, truck=truck))


def suggestions_of(review: Review) -> list[Suggestion]:
    """Suggest what enough observations support. Each is a mean, so that totals come out right."""
    if len(review.project.points):
        found = [_lift_time(review)]
    else:
        found = [
            _collecting_speed(review),
            None if collects_at_the_kerb(review) else _stop_time(review),
        ]
    return [
        suggestion
        for suggestion in found
        if suggestion and suggestion.observations >= LEAST_OBSERVATIONS
    ]


def collects_at_the_kerb(review: Review) -> bool:
    """Tell whether the trucks collect at the kerb, whatever the project's rule is."""
    drives = [drive for day in review.days for drive in day.passes.drives if drive.trace.has_times]
    slow_m = sum(drive.moves.length_m[slow_moves_of(drive).move].sum() for drive in drives)
    # Between fixes that are far apart, standing at a corner looks like a slow street.
    enough_m = sum(
        KERBSIDE_SHARE * drive.length_m * (1 if _shows_stops(drive) else 1.6) for drive in drives
    )
    return bool(slow_m > enough_m)


def _shows_stops(drive: Drive) -> bool:
    return interval_s(drive) <= _LONGEST_INTERVAL_S


def _suggestion(
    setting: Setting, amounts: Floats, per: Floats, current: float, scale: float = 1
) -> Suggestion | None:
    """Suggest the ratio of two totals, held within the setting's bounds."""
    if not per.sum():
        return None
    low, high = numbers_of(PointDefaults if setting == "lift_s" else Truck)[setting].bounds
    value = np.clip(scale * amounts.sum() / per.sum(), low, high)
    return Suggestion(setting, round(float(value), 1), current, len(amounts))


def _collecting_speed(review: Review) -> Suggestion | None:
    """Suggest the speed at the kerb.

    Slow driving says nothing of collecting unless there is much, or its street is kerbside.
    """
    at_the_kerb, model = review.project.network.streets.has_waste, review.model
    if not collects_at_the_kerb(review):
        at_the_kerb = marked(len(at_the_kerb), model.roads.moves.street[model.layout.required])
    lengths_m, durations_s = [], []
    for drive in (drive for day in review.days for drive in day.passes.drives):
        move, length_m, duration_s = slow_moves_of(drive)
        timed = (length_m >= _SHORTEST_TIMED_M) & at_the_kerb[drive.moves.street[move]]
        lengths_m.append(length_m[timed])
        durations_s.append(duration_s[timed])
    return _suggestion(
        "collecting_speed_kmh",
        amounts=np.concatenate(lengths_m),
        per=np.concatenate(durations_s),
        current=review.project.settings.truck.collecting_speed_kmh,
        scale=3.6,
    )


def _stop_time(review: Review) -> Suggestion | None:
    rows = [row for day in review.days for row in _dwells_at_stops(review, day, None)]
    dwell_s, streets = np.reshape(rows, (-1, 2)).T
    return _suggestion("stop_s", dwell_s, streets, review.project.settings.truck.stop_s)


def _lift_time(review: Review) -> Suggestion | None:
    """Suggest a lift's time: that at kerbs and stops, less all else that the model has there."""
    points, defaults = review.project.points, review.project.point_defaults
    fixed_s = service_times_s(points, replace(defaults, lift_s=0))
    lifts = service_times_s(points, replace(defaults, lift_s=1)) - fixed_s
    rows: list[tuple[float, float]] = []
    for day in review.days:
        rows += _dwells_at_stops(review, day, _PointTimes(fixed_s, lifts))
        rows += _times_at_kerbs(day, lifts, defaults.lift_s)
    lifting_s, counts = np.reshape(rows, (-1, 2)).T
    return _suggestion("lift_s", lifting_s, counts, defaults.lift_s)


class _PointTimes(NamedTuple):
    """A point takes `fixed_s`, and the time for a lift `lifts` times."""

    fixed_s: Floats
    lifts: Floats


def _dwells_at_stops(
    review: Review, day: ReviewDay, points: _PointTimes | None
) -> Iterator[tuple[float, float]]:
    """Yield the time for loading, and how much was loaded, for each dwell at a possible stop.

    Which corner had which street's waste is not known, so only the totals mean anything.
    """
    model, passes, truck = review.model, day.passes, review.project.settings.truck
    sites = [model.depot] * bool(model.project.depot) + model.positions("tip")
    sites_xy = model.project.network.xy_at(*as_arrays(sites))
    away_m = np.linalg.norm(passes.end_xy[:, None] - sites_xy, axis=2).min(axis=1, initial=np.inf)
    usable = np.array(list(map(_shows_stops, passes.drives)))[passes.drive] & (away_m > AT_A_SITE_M)
    usable &= np.isin(passes.end_node, model.layout.all_requirements.nodes.value)
    loading_s = passes.dwell_s - truck.u_turn_s * passes.turns_round
    stops = {stop.steps_before - 1: stop for stop in day.route.stops}
    for entry in np.flatnonzero(
        usable & (passes.dwell_s > 0) & (passes.dwell_s < BREAK_S)
    ).tolist():
        stop = stops.get(entry)
        if points is None:
            yield loading_s[entry], len(stop.demands) if stop else 0
        else:
            rows = [lift.point for lift in stop.lifts] if stop else []
            other_s = truck.halt_s + points.fixed_s[rows].sum()
            yield loading_s[entry] - other_s, points.lifts[rows].sum()


def _times_at_kerbs(day: ReviewDay, lifts: Floats, lift_s: float) -> Iterator[tuple[float, float]]:
    """Yield the time for lifting, and the number of lifts, for each pass that lifts points."""
    passes = day.passes
    taken_s = passes.times_s(passes.end_m) - passes.times_s(passes.start_m)
    # Turning round takes long, and at the end of which pass is not known.
    is_plain = passes.goes_on & ~passes.turns_round & ~np.roll(passes.turns_round, 1)
    for entry in np.flatnonzero(is_plain & ~np.isnan(taken_s)).tolist():
        step = day.route.steps[entry]
        count = lifts[[lift.point for lift in step.lifts]].sum()
        if count and taken_s[entry] < step.duration_s + BREAK_S:
            yield taken_s[entry] - step.duration_s + count * lift_s, count
