"""A route's rounds, trips, stops and directions as tables, for the workbook and the GeoPackage.

Each has the same columns for every route, and after them any `further_keys`. One truck with no
fleet is truck 1 on day 1.
"""

from routeapp.formats.writing.export_table import ColumnValues, ExportTable
from routeapp.formats.writing.round_columns import (
    ROUND_KEY_COLUMNS,
    round_columns,
    table_by_round,
    time_cells,
)
from routeapp.project.calendar.clock import has_a_clock
from routeapp.route.directions.instructions import instructions
from routeapp.route.directions.lift_words import stop_in_words
from routeapp.route.reports.round_words import TimeText, round_name_as_data
from routeapp.route.route import Route
from routeapp.route.timetable import timetable, trip_ends_s


def round_table(route: Route) -> ExportTable:
    """Return a table with a row for each of `by_truck`."""
    return table_by_round(route, _round)


def trip_table(route: Route) -> ExportTable:
    return table_by_round(route, _trips)


def stop_table(route: Route) -> ExportTable:
    return table_by_round(route, _stops)


def direction_table(route: Route) -> ExportTable:
    """Return the turns and stops of the driver's sheet, numbered as they are there."""
    return table_by_round(route, _directions)


def _round(route: Route) -> ColumnValues:
    start = end = break_start = break_end = ""
    if route.shifts and has_a_clock(route.project):
        start, end = time_cells(route, (0, route.duration_s))
        for pause, begins_s in zip(route.pauses, timetable(route).pause_s, strict=True):
            if pause.kind == "break":
                break_start, break_end = time_cells(route, (begins_s, begins_s + pause.duration_s))
    load_kg = sum(step.load_kg for step in route.steps) + sum(stop.load_kg for stop in route.stops)
    return {
        "name": [round_name_as_data(route)],
        **round_columns(route, (*ROUND_KEY_COLUMNS, "type"), row_count=1),
        "start": [start],
        "break_start": [break_start],
        "break_end": [break_end],
        "end": [end],
        "duration": [TimeText.of_duration(route.duration_s)],
        "duration_s": [route.duration_s],
        "length_m": [route.length_m],
        "climb_m": [route.climb_m],
        "fuel_l": [route.fuel_l],
        "cost": [route.cost],
        "load_kg": [load_kg],
        "trip_count": [len(route.trips)],
        "stop_count": [len(route.stops)],
        "street_count": [len(route.covered)],
        "point_count": [route.points_served],
    }


def _trips(route: Route) -> ColumnValues:
    trips = route.trips
    ends = time_cells(route, trip_ends_s(route)) if trips else []
    return {
        **round_columns(route, ROUND_KEY_COLUMNS, len(trips)),
        "trip": range(1, len(trips) + 1),
        "start": ends[:-1],
        "end": ends[1:],
        "duration_s": [trip.duration_s for trip in trips],
        "length_m": [trip.length_m for trip in trips],
        "load_kg": [trip.load_kg for trip in trips],
    }


def _stops(route: Route) -> ColumnValues:
    stops, track, project = route.stops, route.track, route.project
    track_points = track.step_starts[[stop.steps_before for stop in stops]]
    collected = [[project.network.streets[index] for index in stop.streets] for stop in stops]
    return {
        "stop": range(route.first_stop, route.first_stop + len(stops)),
        **round_columns(route, ROUND_KEY_COLUMNS, len(stops)),
        "trip": [stop.trip + 1 for stop in stops],
        "time": time_cells(route, timetable(route).stop_s),
        "lat": track.lat[track_points].tolist(),
        "lon": track.lon[track_points].tolist(),
        "load_kg": [stop.load_kg for stop in stops],
        "longest_walk_m": [stop.longest_walk_m for stop in stops],
        "pinned": [stop.pinned for stop in stops],
        "collected_streets": [[street.label for street in streets] for streets in collected],
        "collected_ids": [[street.id for street in streets] for streets in collected],
        "point_ids": [[project.points.id[lift.point] for lift in stop.lifts] for stop in stops],
        "lift": [stop_in_words(route, stop) for stop in stops],
    }


def _directions(route: Route) -> ColumnValues:
    rows = instructions(route)
    return {
        **round_columns(route, ROUND_KEY_COLUMNS, len(rows)),
        "time": time_cells(route, (row.time_s for row in rows)),
        "turn": [row.number if row.turn else None for row in rows],
        "stop": [None if row.turn else row.number for row in rows],
        "instruction": [row.text for row in rows],
        "length_m": [row.distance_m if row.turn else None for row in rows],
        "kerb_work": [row.at_the_kerb for row in rows],
    }
