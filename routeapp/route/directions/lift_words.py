"""What a crew lifts, in the words of the directions, the printed sheet and the exported files."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from routeapp.project.points import Points
from routeapp.route.route import Lift, Route, Step, Stop
from routeapp.streets.positions import Side, as_arrays
from routeapp.streets.surroundings.names import leading_number, street_key

_SIDES: dict[Side | None, str] = {
    "right": "on the right",
    "left": "on the left",
    None: "on the left or right",
}
_PARTS = {
    Fraction(1, 2): "half",
    Fraction(1, 3): "a third",
    Fraction(2, 3): "two thirds",
    Fraction(1, 4): "a quarter",
    Fraction(3, 4): "three quarters",
}
_MOST_NUMBERS = 3
"""More house numbers than this are given as a range."""
_NEAR_NUMBERS = 50
"""A house number this near to the others is never taken for a stray."""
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
    lifts: list[Lift]


def lifts_in_words(points: Points, lifts: Iterable[Lift], street: str = "") -> str:
    """Such as "Lift 12 on the right (nos. 3–41; 12 × 240 l paper), 4 on the left"; '' for none.

    The figure counts containers, or households where no volume is known. `street` is the name of
    the one that the truck is on: house numbers of any other come with their street's name.
    A load that is split stands by itself, as in "Lift about half of 30 on the right".
    """
    by_side: dict[Side | None, list[Lift]] = {side: [] for side in _SIDES}
    for lift in lifts:
        by_side[lift.side].append(lift)
    parts = []
    for side, on_the_side in by_side.items():
        for share, together in _by_share(on_the_side):
            rows = [lift.point for lift in together]
            houses = _houses(points, _worth_naming(points, together), street)
            details = "; ".join(filter(None, (houses, _kinds(points, rows))))
            amount = f"{_count(points, rows)} {_SIDES[side]}"
            if share < 1:
                amount = f"about {_PARTS.get(share, share)} of {amount}"
            parts.append(f"{amount} ({details})" if details else amount)
    return f"Lift {', '.join(parts)}" if parts else ""


def _by_share(lifts: list[Lift]) -> list[tuple[Fraction, list[Lift]]]:
    """Group lifts by how much of their point they take in all, the whole ones first."""
    whole = [lift for lift in lifts if lift.share == 1]
    of_point: dict[int, list[Lift]] = defaultdict(list)
    for lift in lifts:
        if lift.share < 1:
            of_point[lift.point].append(lift)
    groups = {Fraction(1): whole} if whole else {}
    for own in of_point.values():
        share = Fraction(sum(lift.share for lift in own)).limit_denominator()
        groups.setdefault(share, []).append(own[0])
    return sorted(groups.items(), reverse=True)


def stop_in_words(route: Route, stop: Stop) -> str:
    """What is lifted at a stop; '' if no point is carried to it."""
    if not stop.lifts:
        return ""
    (street,) = route.project.network.names_at(*as_arrays([stop.position]))
    return lifts_in_words(route.project.points, stop.lifts, street)


def kerbs_in_words(route: Route, steps: Sequence[Step]) -> str:
    """What is lifted along some steps; '' if they collect no point."""
    lifting = [step for step in steps if step.lifts]
    if not lifting:
        return ""
    lifts = (lift for step in lifting for lift in step.lifts)
    return lifts_in_words(route.project.points, lifts, _names_at_lifts(route, lifting[0])[0])


def kerb_runs(route: Route) -> list[KerbRun]:
    """For one truck's route, in driving order. A run goes on through junctions."""
    tip_steps = {trip.tip_step for trip in route.trips}
    runs: list[KerbRun] = []
    open_runs: dict[Side | None, KerbRun] = {}
    last_street: str | int = ""
    for index, step in enumerate(route.steps):
        if step.u_turn or not step.kerbside or index in tip_steps:
            open_runs = {}
        for lift, name in zip(step.lifts, _names_at_lifts(route, step), strict=True):
            street = name or step.street
            if street != last_street:
                open_runs = {}
            last_street = street
            if lift.side not in open_runs:
                open_runs[lift.side] = KerbRun(index, name, lift.side, [])
                runs.append(open_runs[lift.side])
            open_runs[lift.side].lifts.append(lift)
    return runs


def _names_at_lifts(route: Route, step: Step) -> list[str]:
    if not step.lifts:
        return []
    offset_m = np.array([lift.offset_m for lift in step.lifts])
    return route.project.network.names_at(np.full(len(offset_m), step.street), offset_m)


def _count(points: Points, rows: list[int]) -> str:
    """Rounded, since a block's flats are shared out among its doors."""
    return f"{np.nan_to_num(points.count[rows], nan=1.0).sum():,.0f}"


def _worth_naming(points: Points, lifts: list[Lift]) -> list[int]:
    """Carried points that name no street may come from several, so a range of theirs would lie."""
    vague = {lift.point for lift in lifts if lift.walk_m and not points.street[lift.point]}
    is_a_range = len({points.number[row] for row in vague}) > _MOST_NUMBERS
    return [lift.point for lift in lifts if not (is_a_range and lift.point in vague)]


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
    usual = _without_strays([figure for figure in figures.values() if figure is not None])
    if len(numbers) > _MOST_NUMBERS and len(set(usual)) > 1:
        strays = len(numbers) - len(usual)
        return f"{min(usual)}–{max(usual)}" + (f" and {strays:,} more" if strays else "")
    in_order = sorted(numbers, key=lambda number: (figures[number] or 0, number))
    return ", ".join(_shortened(in_order, _MOST_NUMBERS, "more"))


def _without_strays(figures: list[int]) -> list[int]:
    """Those within Tukey's outer fences.

    In a list without street names, a corner house comes with the number that it has in the side
    street, and that would stretch the range over houses that are not meant.
    """
    if not figures:
        return []
    low, high = np.percentile(figures, [25, 75], method="nearest")
    slack = max(3 * (high - low), _NEAR_NUMBERS)
    return [figure for figure in figures if low - slack <= figure <= high + slack]


def _kinds(points: Points, rows: list[int]) -> str:
    """The containers by size and fraction, the commonest first."""
    by_kind: dict[str, list[int]] = defaultdict(list)
    for row in rows:
        volume = "" if np.isnan(points.volume_l[row]) else f"{points.volume_l[row]:,.0f} l"
        fraction = _quoted(points.fraction[row].replace("_", " "))
        by_kind[f"{volume} {fraction}".strip()].append(row)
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
