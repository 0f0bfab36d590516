"""A route's rounds, trips, stops and directions as tables, for the workbook and the GeoPackage.

Each has the same columns for every route, and after them any `calendar_columns`. One truck with no
fleet is truck 1 on day 1.
"""

from collections.abc import Iterable
from typing import TypeAlias

from routeapp.formats.writing.round_cells import calendar_columns, round_key_cells, time_cells
from routeapp.formats.writing.xlsx import Grid
from routeapp.project.calendar.clock import has_a_clock
from routeapp.route.directions.instructions import instructions
from routeapp.route.directions.lift_words import stop_in_words
from routeapp.route.reports.round_words import TimeText, name_of_round, type_name
from routeapp.route.route import Route
from routeapp.route.timetable import timetable, trip_ends_s

_Cells: TypeAlias = dict[str, object]
_ROUND_KEY = ("truck", "day", "weekday", "week", "fraction")
_ROUND = (
    *("name", *_ROUND_KEY, "type", "start", "break_start", "break_end", "end", "duration"),
    *("duration_s", "length_m", "climb_m", "fuel_l", "cost", "load_kg"),
    *("trip_count", "stop_count", "street_count", "point_count"),
)
_TRIP = (*_ROUND_KEY, "trip", "start", "end", "duration_s", "length_m", "load_kg")
_STOP = (
    *("stop", *_ROUND_KEY, "trip", "time", "lat", "lon", "load_kg", "longest_walk_m", "pinned"),
    *("collected_streets", "collected_ids", "point_ids", "lift"),
)
_DIRECTION = (*_ROUND_KEY, "time", "turn", "stop", "instruction", "length_m", "collect")


def round_grid(route: Route) -> Grid:
    """A row for each of `by_truck`."""
    return _grid(route, _ROUND, map(_round, route.by_truck))


def trip_grid(route: Route) -> Grid:
    return _grid(route, _TRIP, (trip for part in route.by_truck for trip in _trips(part)))


def stop_grid(route: Route) -> Grid:
    return _grid(route, _STOP, (stop for part in route.by_truck for stop in _stops(part)))


def direction_grid(route: Route) -> Grid:
    """The rows of the driver's sheet, with its numbers."""
    return _grid(route, _DIRECTION, (row for part in route.by_truck for row in _directions(part)))


def _grid(route: Route, columns: tuple[str, ...], rows: Iterable[_Cells]) -> Grid:
    header = (*columns, *calendar_columns(route))
    return Grid(header, [[cells[name] for name in header] for cells in rows])


def _round(part: Route) -> _Cells:
    project, round_key = part.project, part.round_key
    times = dict.fromkeys(("start", "end", "break_start", "break_end"), "")
    if part.shifts and has_a_clock(project):
        times["start"], times["end"] = time_cells(part, (0, part.duration_s))
        for pause, begins_s in zip(part.shifts[0].pauses, timetable(part).pause_s, strict=True):
            if pause.kind == "break":
                span = time_cells(part, (begins_s, begins_s + pause.duration_s))
                times["break_start"], times["break_end"] = span
    load_kg = sum(step.load_kg for step in part.steps) + sum(stop.load_kg for stop in part.stops)
    return {
        "name": name_of_round(part),
        **round_key_cells(part),
        "type": type_name(project, round_key.truck),
        **times,
        "duration": TimeText.of_duration(part.duration_s),
        "duration_s": round(part.duration_s, 1),
        "length_m": round(part.length_m, 1),
        "climb_m": round(part.climb_m, 1),
        "fuel_l": round(part.fuel_l, 2),
        "cost": round(part.cost, 2),
        "load_kg": round(load_kg, 1),
        "trip_count": len(part.trips),
        "stop_count": len(part.stops),
        "street_count": len(part.covered),
        "point_count": part.points_served,
    }


def _trips(part: Route) -> Iterable[_Cells]:
    ends = time_cells(part, trip_ends_s(part))
    for number, trip in enumerate(part.trips, 1):
        yield {
            **round_key_cells(part),
            "trip": number,
            "start": ends[number - 1],
            "end": ends[number],
            "duration_s": round(trip.duration_s, 1),
            "length_m": round(trip.length_m, 1),
            "load_kg": round(trip.load_kg, 1),
        }


def _stops(part: Route) -> Iterable[_Cells]:
    project, round_key = part.project, round_key_cells(part)
    times = time_cells(part, timetable(part).stop_s)
    for index, stop in enumerate(part.stops):
        point = part.track.step_starts[stop.steps_before]
        streets = [project.network.streets[street] for street in stop.streets]
        yield {
            "stop": part.first_stop + index,
            **round_key,
            "trip": stop.trip + 1,
            "time": times[index],
            "lat": round(float(part.track.lat[point]), 7),
            "lon": round(float(part.track.lon[point]), 7),
            "load_kg": round(stop.load_kg, 1),
            "longest_walk_m": round(stop.longest_walk_m, 1),
            "pinned": "yes" if stop.pinned else "",
            "collected_streets": " | ".join(dict.fromkeys(street.label for street in streets)),
            "collected_ids": " ".join(street.id for street in streets),
            "point_ids": " | ".join(project.points.id[lift.point] for lift in stop.lifts),
            "lift": stop_in_words(part, stop),
        }


def _directions(part: Route) -> Iterable[_Cells]:
    rows, round_key = instructions(part), round_key_cells(part)
    for row, time in zip(rows, time_cells(part, (row.time_s for row in rows)), strict=True):
        yield {
            **round_key,
            "time": time,
            "turn": row.number if row.turn else None,
            "stop": None if row.turn else row.number,
            "instruction": row.text,
            "length_m": round(row.distance_m, 1) if row.turn else None,
            "collect": row.at_the_kerb,
        }
