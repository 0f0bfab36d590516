"""The route as a table, one row for each street driven."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from routeapp.formats.tables import write_table
from routeapp.planning.route import Route

_HEADER = (
    *("step", "name", "street_id", "from_lat", "from_lon", "to_lat", "to_lon"),
    *("length_m", "climb_m", "cost", "duration_s", "fuel_l"),
    *("total_length_m", "total_climb_m", "total_cost", "total_duration_s", "total_fuel_l"),
    *("u_turn", "stop", "collected_streets", "collected_ids"),
)
_FIGURES = (("length_m", 2), ("climb_m", 2), ("cost", 6), ("duration_s", 1), ("fuel_l", 4))


def write_route_csv(route: Route, path: Path) -> None:
    write_table(path, _HEADER, _rows(route))


def _rows(route: Route) -> Iterator[list[object]]:
    network = route.project.network
    stops_on = defaultdict(list)
    for number, stop in enumerate(route.stops):
        stops_on[max(stop.steps_before - 1, 0)].append(number)
    running = [0.0] * len(_FIGURES)
    for row, indices in enumerate(_passes(route, set(stops_on)), 1):
        steps = [route.steps[index] for index in indices]
        street = network.streets[steps[0].street]
        ends = (network.position(street.nodes[p]) for p in (steps[0].enter, steps[-1].leave))
        figures = [sum(getattr(step, name) for step in steps) for name, _ in _FIGURES]
        running = [total + figure for total, figure in zip(running, figures, strict=True)]
        stops = [number for index in indices for number in stops_on.get(index, ())]
        served = [step.street for step in steps[:1] if step.kerbside]
        served += [index for number in stops for index in route.stops[number].streets]
        collected = [network.streets[index] for index in dict.fromkeys(served)]
        yield [
            row,
            street.name,
            street.id,
            *(round(degrees, 7) for end in ends for degrees in (end.lat, end.lon)),
            *(
                round(value, n)
                for value, (_, n) in zip(figures + running, _FIGURES * 2, strict=True)
            ),
            "yes" if steps[0].u_turn else "",
            " and ".join(str(number + 1) for number in stops),
            " | ".join(each.label for each in collected),
            " ".join(each.id for each in collected),
        ]


def _passes(route: Route, halts: set[int]) -> Iterator[list[int]]:
    """Steps that carry on along one street, with no halt between them, make one row."""
    number = 0

    def row_of(index: int) -> int:
        nonlocal number
        before, step = route.steps[index - 1], route.steps[index]
        carries_on = (
            (step.street, step.enter, step.forward, step.kerbside)
            == (before.street, before.leave, before.forward, before.kerbside)
        ) and index - 1 not in halts
        number += not carries_on
        return number

    return (list(indices) for _, indices in groupby(range(len(route.steps)), row_of))
