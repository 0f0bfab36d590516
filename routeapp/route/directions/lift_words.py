"""What a crew lifts, in the words of the directions, the printed sheet and the exported files."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from routeapp.project.points import Points
from routeapp.route.route import Lift, Route, Step, Stop
from routeapp.streets.positions import Side, as_arrays
from routeapp.streets.surroundings.names import leading_number, street_key
from routeapp.words import Listing, Message
from routeapp.words.message import Argument

_SIDE_CODES: dict[Side | None, str] = {
    "right": "lift-on-right",
    "left": "lift-on-left",
    None: "lift-on-either-side",
}
_SHARE_CODES = {
    Fraction(1, 2): "lift-half",
    Fraction(1, 3): "lift-third",
    Fraction(2, 3): "lift-two-thirds",
    Fraction(1, 4): "lift-quarter",
    Fraction(3, 4): "lift-three-quarters",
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


class _Container(NamedTuple):
    """A kind of container."""

    volume_l: int | None
    fraction: str

    @property
    def sort_key(self) -> str:
        """Return a key that is the same in every language, and puts those with a volume first."""
        return self.fraction if self.volume_l is None else f"{self.volume_l:,} {self.fraction}"


def lifts_in_words(points: Points, lifts: Iterable[Lift], street: str = "") -> str:
    """Say what to lift: "Lift 12 on the right (nos. 3–41; 12 × 240 l paper), 4 on the left".

    The result is a message, or '' for no lifts.
    The figure counts containers, or households where no volume is known. `street` is the name of
    the one that the truck is on: house numbers of any other come with their street's name.
    A load that is split stands by itself, as in "Lift about half of 30 on the right".
    """
    by_side: dict[Side | None, list[Lift]] = {side: [] for side in _SIDE_CODES}
    for lift in lifts:
        by_side[lift.side].append(lift)
    amounts = []
    for side, on_the_side in by_side.items():
        for share, together in _by_share(on_the_side) if on_the_side else ():
            rows = [lift.point for lift in together]
            amount = _share_of(Message(_SIDE_CODES[side], count=_count(points, rows)), share)
            details = _houses(points, _worth_naming(points, together), street)
            if kinds := _kinds(points, rows):
                details.append(Listing(tuple(kinds)))
            if details:
                listed = Listing(tuple(details), "semicolons")
                amount = Message("lift-with-details", amount=amount, details=listed)
            amounts.append(amount)
    return Message("lift", amounts=Listing(tuple(amounts))) if amounts else ""


def _share_of(amount: Message, share: Fraction) -> Message:
    if share >= 1:
        return amount
    if share in _SHARE_CODES:
        return Message(_SHARE_CODES[share], amount=amount)
    return Message(
        "lift-share", numerator=share.numerator, denominator=share.denominator, amount=amount
    )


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
    """Say what is lifted at a stop. Return '' if no point is carried to it."""
    if not stop.lifts:
        return ""
    (street,) = route.project.network.names_at(*as_arrays([stop.position]))
    return lifts_in_words(route.project.points, stop.lifts, street)


def kerbs_in_words(route: Route, steps: Sequence[Step]) -> str:
    """Say what is lifted along some steps. Return '' if they collect no point."""
    lifting = [step for step in steps if step.lifts]
    if not lifting:
        return ""
    lifts = (lift for step in lifting for lift in step.lifts)
    return lifts_in_words(route.project.points, lifts, _names_at_lifts(route, lifting[0])[0])


def kerb_runs(route: Route) -> list[KerbRun]:
    """Group one round's lifts at the kerb into runs, which go on through junctions."""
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


def _count(points: Points, rows: list[int]) -> int:
    """Count containers or households. It is rounded: a block's flats are shared among its doors."""
    counts = points.count[rows]
    return round(float(np.where(np.isnan(counts), 1.0, counts).sum()))


def _worth_naming(points: Points, lifts: list[Lift]) -> list[int]:
    """Return the points whose house numbers can be given.

    Carried points that name no street may come from several, so a range of theirs would mislead.
    """
    vague = {lift.point for lift in lifts if lift.walk_m and not points.street[lift.point]}
    is_a_range = len({points.number[row] for row in vague}) > _MOST_NUMBERS
    return [lift.point for lift in lifts if not (is_a_range and lift.point in vague)]


def _houses(points: Points, rows: list[int], own_street: str) -> list[Argument]:
    """List the house numbers by street, those of the street that the truck is on first."""
    own = street_key(own_street)
    numbers: dict[str, set[str]] = defaultdict(set)
    names: dict[str, str] = {}
    for row in rows:
        if points.number[row]:
            key = street_key(points.street[row]) or own
            numbers[key].add(_quoted(points.number[row]))
            names.setdefault(key, _quoted(points.street[row]))
    parts: list[Argument] = []
    for key in sorted(numbers, key=lambda key: (key != own, -len(numbers[key]), key)):
        span = _span(numbers[key])
        if key == own:
            parts.append(Message("lift-house-numbers", count=len(numbers[key]), numbers=span))
        else:
            parts.append(Message("lift-house-numbers-of-street", street=names[key], numbers=span))
    return _shortened(parts, _MOST_STREETS, "lift-other-streets")


def _span(numbers: set[str]) -> Listing:
    """List a few house numbers, or give the range of many."""
    figures = {number: leading_number(number) for number in numbers}
    if len(numbers) > _MOST_NUMBERS:
        usual = _without_strays([figure for figure in figures.values() if figure is not None])
        if len(set(usual)) > 1:
            span = Message("lift-house-number-range", first=min(usual), last=max(usual))
            return Listing((span,), more=len(numbers) - len(usual))
    in_order = sorted(numbers, key=lambda number: (figures[number] or 0, number))
    return Listing(tuple(_shortened(in_order, _MOST_NUMBERS, "lift-more-house-numbers")))


def _without_strays(figures: list[int]) -> list[int]:
    """Keep the house numbers that lie within Tukey's outer fences.

    In a list without street names, a corner house comes with the number that it has in the side
    street, and that would stretch the range over houses that are not meant.
    """
    if not figures:
        return []
    low, high = np.percentile(figures, [25, 75], method="nearest")
    slack = max(3 * (high - low), _NEAR_NUMBERS)
    return [figure for figure in figures if low - slack <= figure <= high + slack]


def _kinds(points: Points, rows: list[int]) -> list[Argument]:
    """Count the containers by size and fraction, the commonest first."""
    by_kind: dict[_Container, list[int]] = defaultdict(list)
    for row, volume_l in zip(rows, points.volume_l[rows].tolist(), strict=True):
        fraction = _quoted(points.fraction[row].replace("_", " "))
        by_kind[_Container(None if math.isnan(volume_l) else round(volume_l), fraction)].append(row)
    by_kind.pop(_Container(None, ""), None)
    kinds = sorted(by_kind, key=lambda kind: (-len(by_kind[kind]), kind.sort_key))
    parts = [_containers(kind, _count(points, by_kind[kind])) for kind in kinds]
    return _shortened(parts, _MOST_KINDS, "lift-other-kinds")


def _containers(kind: _Container, count: int) -> Message:
    if kind.volume_l is None:
        return Message("lift-containers-of-fraction", containers=count, fraction=kind.fraction)
    if not kind.fraction:
        return Message("lift-containers-of-size", containers=count, volume_l=kind.volume_l)
    return Message(
        "lift-containers-of-size-and-fraction",
        containers=count,
        volume_l=kind.volume_l,
        fraction=kind.fraction,
    )


def _shortened(parts: Sequence[Argument], most: int, others_code: str) -> list[Argument]:
    """Keep the first `most` parts, and count the others.

    One part too many is kept as well, since it is no longer than saying that it was left out.
    """
    if len(parts) <= most + 1:
        return list(parts)
    return [*parts[:most], Message(others_code, count=len(parts) - most)]


def _quoted(text: str) -> str:
    """Put a cell of a user's list on one line, and cut it short if it is long."""
    line = " ".join(text.split())
    return line if len(line) <= _LONGEST_TEXT else f"{line[: _LONGEST_TEXT - 1]}…"
