"""The route as a table, one row for each street driven."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from routeapp.formats.tables.table import number_or_list, write_table
from routeapp.formats.writing.round_cells import calendar_columns, round_key_cells, time_cells
from routeapp.formats.writing.xlsx import Grid
from routeapp.project.calendar.clock import has_a_clock
from routeapp.route.directions.lift_words import kerbs_in_words, stop_in_words
from routeapp.route.reports.round_words import has_fractions, has_weeks, type_name
from routeapp.route.route import Route, Step
from routeapp.route.timetable import timetable
from routeapp.streets.positions import Position, as_arrays
from routeapp.words.quantities import format_duration

_HEADER = (
    *("step", "name", "street_id", "from_lat", "from_lon", "to_lat", "to_lon"),
    *("length_m", "climb_m", "cost", "duration_s", "fuel_l"),
    *("total_length_m", "total_climb_m", "total_cost", "total_duration_s", "total_fuel_l"),
    *("u_turn", "stop", "collected_streets", "collected_ids"),
)
_FLEET_HEADER = ("truck", "trip", "collected_kg", "load_kg", "tipped_kg")
_POINT_HEADER = ("points", "point_ids", "lift")
_FIGURES = (("length_m", 2), ("climb_m", 2), ("cost", 6), ("duration_s", 1), ("fuel_l", 4))


def write_route_csv(route: Route, path: Path, semicolons: bool = False) -> None:
    write_table(path, *step_grid(route), semicolons)


def step_grid(route: Route) -> Grid:
    """For a fleet, steps and running totals start again with each round."""
    header = _HEADER + _FLEET_HEADER * bool(route.shifts)
    header += _POINT_HEADER * bool(len(route.project.points))
    week_header = _week_header(route)

    def rows_of(part: Route) -> Iterator[list[object]]:
        rows = list(_grouped(part))
        week = _week_cells(part, rows) if week_header else iter(())
        for cells in _cells(part, rows):
            by_name = next(week, {})
            yield [*cells, *(by_name[name] for name in week_header)]

    return Grid(header + week_header, [row for part in route.by_truck for row in rows_of(part)])


class _Row(NamedTuple):
    steps: list[Step]
    """None at all for waste that is loaded and tipped without driving."""
    end: Position
    stops: list[int]
    trip: int
    tips: bool


def _cells(route: Route, rows: list[_Row]) -> Iterator[list[object]]:
    network = route.project.network
    running, load_kg = [0.0] * len(_FIGURES), 0.0
    starts = _degrees(route, [row.steps[0].move.start if row.steps else row.end for row in rows])
    ends = _degrees(route, [row.end for row in rows])
    for number, (steps, _, stops, trip, tips) in enumerate(rows, 1):
        street = network.streets[steps[0].street] if steps else None
        timed: Sequence[object] = [route] if number == 1 and not route.steps else steps
        figures = [sum(getattr(each, name) for each in timed) for name, _ in _FIGURES]
        running = [total + figure for total, figure in zip(running, figures, strict=True)]
        served = [step.street for step in steps[:1] if step.kerbside]
        served += [index for stop in stops for index in route.stops[stop].streets]
        collected = [network.streets[index] for index in dict.fromkeys(served)]
        cells: list[object] = [
            *((number, street.name, street.id) if street else (number, "", "")),
            *starts[number - 1],
            *ends[number - 1],
            *map(round, figures + running, [decimals for _, decimals in _FIGURES] * 2),
            "yes" if steps and steps[0].u_turn else "",
            number_or_list([route.first_stop + stop for stop in stops]),
            " | ".join(each.label for each in collected),
            " ".join(each.id for each in collected),
        ]
        if route.shifts:
            picked_kg = sum(s.load_kg for s in steps) + sum(route.stops[n].load_kg for n in stops)
            load_kg += picked_kg
            cells += [
                route.shifts[0].round_key.truck,
                trip + 1,
                round(picked_kg, 1),
                round(load_kg, 1),
            ]
            cells.append(round(load_kg, 1) if tips else None)
            load_kg *= not tips
        if len(route.project.points):
            cells += _point_cells(route, steps, stops)
        yield cells


def _degrees(route: Route, positions: list[Position]) -> list[tuple[float, float]]:
    """Return each one's latitude and longitude, rounded."""
    lats, lons = route.project.network.lat_lon_at(*as_arrays(positions))
    pairs = zip(lats.tolist(), lons.tolist(), strict=True)
    return [(round(lat, 7), round(lon, 7)) for lat, lon in pairs]


def _week_header(route: Route) -> tuple[str, ...]:
    applies = {
        "day": True,
        "time": True,
        "week": has_weeks(route),
        "fraction": has_fractions(route),
        "type": bool(route.project.settings.fleet.types),
        "pause": has_a_clock(route.project),
        **dict.fromkeys(calendar_columns(route), True),
    }
    return tuple(name for name in applies if route.shifts and applies[name])


def _week_cells(route: Route, rows: list[_Row]) -> Iterator[dict[str, object]]:
    """For each row of one round. Its time is when it begins, and a pause follows its driving."""
    (shift,), times = route.shifts, timetable(route)
    ends = list(accumulate(len(row.steps) for row in rows))
    begins_s = [
        times.step_s[end - len(row.steps)] if row.steps else times.tipping_s[row.trip]
        for row, end in zip(rows, ends, strict=True)
    ]
    pauses = defaultdict(list)
    clock = time_cells(route, times.pause_s)
    for pause, steps, time in zip(shift.pauses, times.pause_steps.tolist(), clock, strict=True):
        text = f"{pause.kind} at {time} for {format_duration(pause.duration_s)}"
        pauses[bisect_left(ends, steps)].append(text)
    round_key = round_key_cells(route) | {"type": type_name(route.project, shift.round_key.truck)}
    for index, time in enumerate(time_cells(route, begins_s)):
        yield {**round_key, "time": time, "pause": " and ".join(pauses[index])}


def _point_cells(route: Route, steps: list[Step], stops: list[int]) -> list[object]:
    lifts = [lift for step in steps for lift in step.lifts]
    words = [kerbs_in_words(route, steps)]
    for index in stops:
        stop = route.stops[index]
        if stop.lifts:
            lifts += stop.lifts
            words.append(f"Stop {route.first_stop + index}: {stop_in_words(route, stop)}")
    ids = route.project.points.id
    return [
        len(lifts),
        " | ".join(ids[lift.point] for lift in lifts),
        ". ".join(filter(None, words)),
    ]


def _grouped(route: Route) -> Iterator[_Row]:
    """A stop is listed on the step that reaches it, or on the first of its trip if made before."""
    count = len(route.steps)
    stops_at = defaultdict(list)
    for number, stop in enumerate(route.stops):
        stops_at[stop.trip, stop.steps_before].append(number)
    spans = [(trip.first_step, trip.tip_step, trip.last_step, trip.tip) for trip in route.trips]
    for trip, (first, tip_step, last, tip) in enumerate(spans or [(0, count, count, route.depot)]):
        stops = stops_at[trip, first]
        if tip_step == first:
            yield _Row([], tip, stops, trip, tips=True)
            stops = []
        steps: list[Step] = []
        for done, step in enumerate(route.steps[first:last], first + 1):
            steps, stops = [*steps, step], stops + stops_at[trip, done]
            stands = done in (tip_step, last) or stops_at[trip, done]
            if stands or not _carries_on(step, route.steps[done]):
                yield _Row(steps, step.move.end, stops, trip, tips=done == tip_step)
                steps, stops = [], []


def _carries_on(step: Step, after: Step) -> bool:
    """Steps along one street, with no stop between them, make one row."""
    ending = step.street, step.to_m, step.forward, step.kerbside
    return ending == (after.street, after.from_m, after.forward, after.kerbside)
