"""The route as a table, one row for each street driven."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from routeapp.formats.tables import write_table
from routeapp.planning.route import Route, Step

_HEADER = (
    *("step", "name", "street_id", "from_lat", "from_lon", "to_lat", "to_lon"),
    *("length_m", "climb_m", "cost", "duration_s", "fuel_l"),
    *("total_length_m", "total_climb_m", "total_cost", "total_duration_s", "total_fuel_l"),
    *("u_turn", "stop", "collected_streets", "collected_ids"),
)
_FLEET_HEADER = ("truck", "trip", "collected_kg", "load_kg", "tipped_kg")
_FIGURES = (("length_m", 2), ("climb_m", 2), ("cost", 6), ("duration_s", 1), ("fuel_l", 4))


def write_route_csv(route: Route, path: Path) -> None:
    """For a fleet, steps and running totals start again with each truck."""
    rows = (row for truck, part in enumerate(route.by_truck, 1) for row in _rows(part, truck))
    write_table(path, _HEADER + _FLEET_HEADER * bool(route.shifts), rows)


def _rows(route: Route, truck: int) -> Iterator[list[object]]:
    network, stops_on = route.project.network, _stops_by_step(route)
    tipped_on: dict[int, float] = defaultdict(float)
    for trip in route.trips:
        tipped_on[max(trip.tip_step - 1, 0)] += trip.load_kg
    running, load_kg = [0.0] * len(_FIGURES), 0.0
    for row, indices in enumerate(_passes(route.steps, {*stops_on, *tipped_on}), 1):
        steps = [route.steps[index] for index in indices]
        street = network.streets[steps[0].street]
        ends = (network.position(street.nodes[p]) for p in (steps[0].enter, steps[-1].leave))
        figures = [sum(getattr(step, name) for step in steps) for name, _ in _FIGURES]
        running = [total + figure for total, figure in zip(running, figures, strict=True)]
        stops = stops_on.get(indices[-1], [])
        served = [step.street for step in steps[:1] if step.kerbside]
        served += [index for number in stops for index in route.stops[number].streets]
        collected = [network.streets[index] for index in dict.fromkeys(served)]
        cells: list[object] = [
            *(row, street.name, street.id),
            *(round(degrees, 7) for end in ends for degrees in (end.lat, end.lon)),
            *map(round, figures + running, [decimals for _, decimals in _FIGURES] * 2),
            "yes" if steps[0].u_turn else "",
            " and ".join(str(route.first_stop + number) for number in stops),
            " | ".join(each.label for each in collected),
            " ".join(each.id for each in collected),
        ]
        if route.shifts:
            picked_kg = sum(s.load_kg for s in steps) + sum(route.stops[n].load_kg for n in stops)
            trip_number = 1 + sum(trip.last_step <= indices[0] for trip in route.trips)
            load_kg, tipped_kg = load_kg + picked_kg, tipped_on.get(indices[-1], 0.0)
            cells += [truck, trip_number, round(picked_kg, 1), round(load_kg, 1)]
            cells.append(round(tipped_kg, 1) or None)
            load_kg = max(load_kg - tipped_kg, 0.0)
        yield cells


def _stops_by_step(route: Route) -> dict[int, list[int]]:
    """A stop is listed on the step that reaches it, or on the first of its trip if made before."""
    stops_on = defaultdict(list)
    for number, stop in enumerate(route.stops):
        first = route.trips[stop.trip].first_step if route.shifts else 0
        stops_on[min(max(stop.steps_before - 1, first), len(route.steps) - 1)].append(number)
    return dict(stops_on)


def _passes(steps: tuple[Step, ...], halts: set[int]) -> list[list[int]]:
    """Steps that carry on along one street, with no halt between them, make one row."""
    rows: list[list[int]] = []
    for index, step in enumerate(steps):
        before = steps[index - 1]
        onward = step.street, step.enter, step.forward, step.kerbside
        carries_on = onward == (before.street, before.leave, before.forward, before.kerbside)
        if rows and carries_on and index - 1 not in halts:
            rows[-1].append(index)
        else:
            rows.append([index])
    return rows
