"""The route as a table with a row for each street driven: its CSV, and a sheet of the workbook."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from routeapp.formats.writing.export_table import ColumnValues, ExportTable
from routeapp.formats.writing.round_columns import round_columns, table_by_round, time_cells
from routeapp.project.calendar.clock import has_a_clock
from routeapp.route.directions.lift_words import kerbs_in_words, stop_in_words
from routeapp.route.reports.round_words import has_fractions, has_weeks
from routeapp.route.route import Pause, Route, Step
from routeapp.route.timetable import timetable
from routeapp.streets.positions import Position, as_arrays
from routeapp.words import Listing, Quantity, tr

_FIGURES = ("length_m", "climb_m", "cost", "duration_s", "fuel_l")
"""Attributes of a step. Each has a column, and another for its running total."""


class _Row(NamedTuple):
    """Steps along one street with no stop between them."""

    steps: list[Step]
    """Empty for waste that is loaded and tipped without driving."""
    end: Position
    stops: list[int]
    """Their indices in the round's `stops`."""
    trip: int
    ends_at_tip: bool


def step_table(route: Route) -> ExportTable:
    """Return the table. For a fleet, steps and running totals start again with each round."""
    applies = {
        "week": has_weeks(route),
        "fraction": has_fractions(route),
        "type": bool(route.project.settings.fleet.types),
    }
    round_keys = [key for key in applies if applies[key]]
    return table_by_round(route, lambda round_route: _columns(round_route, round_keys))


def _columns(route: Route, round_keys: list[str]) -> ColumnValues:
    rows = list(_rows(route))
    columns = _street_columns(route, rows) | _figure_columns(route, rows)
    columns |= _work_columns(route, rows)
    if route.shifts:
        columns |= _load_columns(route, rows)
    if len(route.project.points):
        columns |= _point_columns(route, rows)
    if route.shifts:
        columns |= _calendar_columns(route, rows, round_keys)
    return columns


def _street_columns(route: Route, rows: list[_Row]) -> ColumnValues:
    network = route.project.network
    streets = [network.streets[row.steps[0].street] if row.steps else None for row in rows]
    starts = [row.steps[0].move.start if row.steps else row.end for row in rows]
    from_lat, from_lon = network.lat_lon_at(*as_arrays(starts))
    to_lat, to_lon = network.lat_lon_at(*as_arrays([row.end for row in rows]))
    return {
        "step": range(1, len(rows) + 1),
        "name": [street.name if street else "" for street in streets],
        "street_id": [street.id if street else "" for street in streets],
        "from_lat": from_lat.tolist(),
        "from_lon": from_lon.tolist(),
        "to_lat": to_lat.tolist(),
        "to_lon": to_lon.tolist(),
    }


def _figure_columns(route: Route, rows: list[_Row]) -> ColumnValues:
    figures: ColumnValues = {}
    for key in _FIGURES:
        values = [sum([getattr(step, key) for step in row.steps]) for row in rows]
        if rows and not route.steps:  # A truck that never moves still takes time to load.
            values[0] = getattr(route, key)
        figures[key] = values
    return figures | {f"total_{key}": list(accumulate(figures[key])) for key in _FIGURES}


def _work_columns(route: Route, rows: list[_Row]) -> ColumnValues:
    streets, collected = route.project.network.streets, []
    for row in rows:
        served = [step.street for step in row.steps[:1] if step.kerbside]
        served += [index for stop in row.stops for index in route.stops[stop].streets]
        collected.append([streets[index] for index in dict.fromkeys(served)])
    return {
        "u_turn": [bool(row.steps) and row.steps[0].u_turn for row in rows],
        "stops_on_step": [[route.first_stop + stop for stop in row.stops] for row in rows],
        "collected_streets": [[street.label for street in served] for served in collected],
        "collected_ids": [[street.id for street in served] for served in collected],
    }


def _load_columns(route: Route, rows: list[_Row]) -> ColumnValues:
    collected_kg, loads_kg, load_kg = [], [], 0.0
    for row in rows:
        at_kerbs_kg = sum(step.load_kg for step in row.steps)
        collected_kg.append(at_kerbs_kg + sum(route.stops[stop].load_kg for stop in row.stops))
        loads_kg.append(load_kg + collected_kg[-1])
        load_kg = 0.0 if row.ends_at_tip else loads_kg[-1]
    return {
        **round_columns(route, ["truck"], len(rows)),
        "trip": [row.trip + 1 for row in rows],
        "collected_kg": collected_kg,
        "load_kg": loads_kg,
        "tipped_kg": [
            kg if row.ends_at_tip else None for row, kg in zip(rows, loads_kg, strict=True)
        ],
    }


def _point_columns(route: Route, rows: list[_Row]) -> ColumnValues:
    ids, lifted = route.project.points.id, []
    for row in rows:
        lifts = [lift for step in row.steps for lift in step.lifts]
        lifts += [lift for stop in row.stops for lift in route.stops[stop].lifts]
        lifted.append([ids[lift.point] for lift in lifts])
    return {
        "points": [len(point_ids) for point_ids in lifted],
        "point_ids": lifted,
        "lift": [_lifts_in_words(route, row) for row in rows],
    }


def _lifts_in_words(route: Route, row: _Row) -> str:
    """Say what is lifted along a row's kerbs, and then at each of its stops."""
    sentences = [kerbs_in_words(route, row.steps)]
    for index in row.stops:
        if work := stop_in_words(route, route.stops[index]):
            sentences.append(
                tr("Stop {number}: {work}", number=route.first_stop + index, work=work)
            )
    return ". ".join(filter(None, sentences))


def _calendar_columns(route: Route, rows: list[_Row], round_keys: list[str]) -> ColumnValues:
    """Return when each row begins. A pause is listed on the row whose driving it follows."""
    times = timetable(route)
    steps_done = list(accumulate(len(row.steps) for row in rows))
    begins_s = [
        times.step_s[done - len(row.steps)] if row.steps else times.tipping_s[row.trip]
        for row, done in zip(rows, steps_done, strict=True)
    ]
    columns = {
        **round_columns(route, ["day"], len(rows)),
        "time": time_cells(route, begins_s),
        **round_columns(route, round_keys, len(rows)),
    }
    if has_a_clock(route.project):
        pauses_of_row = defaultdict(list)
        clock = time_cells(route, times.pause_s)
        for pause, steps, time in zip(route.pauses, times.pause_steps.tolist(), clock, strict=True):
            pauses_of_row[bisect_left(steps_done, steps)].append(_pause_in_words(pause, time))
        columns["pause"] = [
            Listing(tuple(pauses_of_row[index]), "and") if index in pauses_of_row else ""
            for index in range(len(rows))
        ]
    return columns


def _pause_in_words(pause: Pause, time: str) -> str:
    duration = Quantity(pause.duration_s, "s")
    if pause.kind == "break":
        return tr("break at {time} for {duration}", time=time, duration=duration)
    return tr("wait at {time} for {duration}", time=time, duration=duration)


def _rows(route: Route) -> Iterator[_Row]:
    """Group one round's steps into rows.

    A stop is listed on the row that reaches it. One that is made before its trip sets out is listed
    on the trip's first row.
    """
    count = len(route.steps)
    stops_at = defaultdict(list)
    for number, stop in enumerate(route.stops):
        stops_at[stop.trip, stop.steps_before].append(number)
    spans = [(trip.first_step, trip.tip_step, trip.last_step, trip.tip) for trip in route.trips]
    for trip, (first, tip_step, last, tip) in enumerate(spans or [(0, count, count, route.depot)]):
        stops = stops_at[trip, first]
        if tip_step == first:
            yield _Row([], tip, stops, trip, ends_at_tip=True)
            stops = []
        steps: list[Step] = []
        for done, step in enumerate(route.steps[first:last], first + 1):
            steps, stops = [*steps, step], stops + stops_at[trip, done]
            stands = done in (tip_step, last) or stops_at[trip, done]
            if stands or not _carries_on(step, route.steps[done]):
                yield _Row(steps, step.move.end, stops, trip, ends_at_tip=done == tip_step)
                steps, stops = [], []


def _carries_on(step: Step, after: Step) -> bool:
    """Tell whether the next step goes on along the same street, collecting or not as before."""
    ending = step.street, step.to_m, step.forward, step.kerbside
    return ending == (after.street, after.from_m, after.forward, after.kerbside)
