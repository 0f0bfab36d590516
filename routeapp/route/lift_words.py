"""What a crew lifts, in the words of the directions, the printed sheet and the exported files."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from routeapp.project.points import Points
from routeapp.route.route import Lift, Route, Step, Stop
from routeapp.streets.positions import Side
from routeapp.streets.surroundings.names import leading_number, street_key

_SIDES: dict[Side | None, str] = {
    "right": "on the right",
    "left": "on the left",
    None: "on the left or right",
}
_MOST_NUMBERS = 3
"""More house numbers than this are given as a range."""
_MOST_STREETS = 3
_MOST_KINDS = 4
_LONGEST_TEXT = 60
"""Of what is quoted from one cell of a user's list."""


class KerbRun(NamedTuple):
    """What is lifted on one side, while the truck collects along one street without a break."""

    step: int
    """The one with the first lift."""
    street: str
    """Its name."""
    side: Side | None
    lifts: tuple[Lift, ...]


def lifts_in_words(points: Points, lifts: Iterable[Lift], street: str = "") -> str:
    """Such as "Lift 12 on the right (nos. 3–41; 12 × 240 l paper), 4 on the left"; '' for none.

    The figure counts containers, or households where no volume is known. `street` is the name of
    the one that the truck is on: house numbers of any other come with their street's name.
    """
    by_side: dict[Side | None, list[int]] = {side: [] for side in _SIDES}
    for lift in lifts:
        by_side[lift.side].append(lift.point)
    parts = []
    for side, rows in by_side.items():
        if rows:
            details = "; ".join(filter(None, (_houses(points, rows, street), _kinds(points, rows))))
            amount = f"{_count(points, rows)} {_SIDES[side]}"
            parts.append(f"{amount} ({details})" if details else amount)
    return f"Lift {', '.join(parts)}" if parts else ""


def stop_in_words(route: Route, stop: Stop) -> str:
    """What is lifted at a stop; '' if no point is carried to it."""
    street = route.project.network.streets.names[stop.position.street]
    return lifts_in_words(route.project.points, stop.lifts, street)


def kerbs_in_words(route: Route, steps: Sequence[Step]) -> str:
    """What is lifted along some steps; '' if they collect no point."""
    names = {route.project.network.streets.names[step.street] for step in steps if step.lifts}
    lifts = (lift for step in steps for lift in step.lifts)
    return lifts_in_words(route.project.points, lifts, names.pop() if len(names) == 1 else "")


def kerb_runs(route: Route) -> list[KerbRun]:
    """For one truck's route, in driving order. A run goes on through junctions."""
    names = route.project.network.streets.names
    tip_steps = {trip.tip_step for trip in route.trips}
    runs: list[tuple[int, list[Lift]]] = []
    open_runs: dict[Side | None, list[Lift]] = {}
    last_street: str | int = ""
    for index, step in enumerate(route.steps):
        street = names[step.street] or step.street
        if street != last_street or step.u_turn or not step.kerbside or index in tip_steps:
            open_runs = {}
        last_street = street
        for lift in step.lifts:
            if lift.side not in open_runs:
                open_runs[lift.side] = []
                runs.append((index, open_runs[lift.side]))
            open_runs[lift.side].append(lift)
    return [
        KerbRun(index, names[route.steps[index].street], lifts[0].side, tuple(lifts))
        for index, lifts in runs
    ]


def _count(points: Points, rows: list[int]) -> str:
    """Rounded, since a block's flats are shared out among its doors."""
    return f"{np.nan_to_num(points.count[rows], nan=1.0).sum():,.0f}"


def _houses(points: Points, rows: list[int], own_street: str) -> str:
    own = street_key(own_street)
    numbers: dict[str, set[str]] = defaultdict(set)
    names: dict[str, str] = {}
    for row in rows:
        if points.number[row]:
            key = street_key(points.street[row]) or own
            numbers[key].add(_quoted(points.number[row]))
            names.setdefault(key, _quoted(points.street[row]))
    parts = []
    for key in sorted(numbers, key=lambda key: (key != own, -len(numbers[key]), key)):
        sign = "no." if len(numbers[key]) == 1 else "nos."
        parts.append(f"{sign if key == own else names[key]} {_span(numbers[key])}")
    return "; ".join(_shortened(parts, _MOST_STREETS, "other streets"))


def _span(numbers: set[str]) -> str:
    figures = {number: leading_number(number) for number in numbers}
    known = {figure for figure in figures.values() if figure is not None}
    if len(numbers) > _MOST_NUMBERS and len(known) > 1:
        return f"{min(known)}–{max(known)}"
    in_order = sorted(numbers, key=lambda number: (figures[number] or 0, number))
    return ", ".join(_shortened(in_order, _MOST_NUMBERS, "more"))


def _kinds(points: Points, rows: list[int]) -> str:
    """The containers by size and fraction, the commonest first."""
    by_kind: dict[str, list[int]] = defaultdict(list)
    for row in rows:
        volume = "" if np.isnan(points.volume_l[row]) else f"{points.volume_l[row]:,.0f} l"
        by_kind[f"{volume} {_quoted(points.fraction[row])}".strip()].append(row)
    by_kind.pop("", None)
    kinds = sorted(by_kind, key=lambda kind: (-len(by_kind[kind]), kind))
    parts = [f"{_count(points, by_kind[kind])} × {kind}" for kind in kinds]
    return ", ".join(_shortened(parts, _MOST_KINDS, "other kinds"))


def _shortened(parts: list[str], most: int, others: str) -> list[str]:
    """One part too many is no longer than saying that it was left out."""
    if len(parts) <= most + 1:
        return parts
    return [*parts[:most], f"{len(parts) - most:,} {others}"]


def _quoted(text: str) -> str:
    line = " ".join(text.split())
    return line if len(line) <= _LONGEST_TEXT else f"{line[: _LONGEST_TEXT - 1]}…"
