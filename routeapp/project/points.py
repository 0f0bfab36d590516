"""The bins and addresses that are collected, and the edits that a planner makes to them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.arrays.columns import Columns, Texts, cells_differ, require_on_earth
from routeapp.errors import InputError
from routeapp.project.settings.checks import require_range
from routeapp.streets.geo import LatLon
from routeapp.words import Message, tr

LARGEST_AMOUNTS = {
    "count": 10_000.0,
    "volume_l": 100_000.0,
    "waste_kg": 100_000.0,
    "service_s": 86_400.0,
}
"""The columns of amounts, each with the most that one point may have. The least is 0."""
KEPT_AS_READ = (
    "fraction",
    "per_week",
    "day",
    "earliest",
    "latest",
    "truck",
    "week",
    "hours",
    "round",
    "start",
)
"""The columns that hold the user's own text, which is parsed where it is needed."""
FROM_THE_MAP = "the map"
"""The stored `source` of the points that the map itself gave. It is a code, never translated."""
_EDITABLE_TEXT = ("id", "street", "number", *KEPT_AS_READ)


@dataclass(frozen=True, eq=False)
class Points(Columns):
    """One row for each row that came in. A number that was not given is NaN, and text is ''.

    `problem`, `doubtful` and `note` hold clauses: messages when freshly read, and plain words once
    stored. Logic may test whether they are empty, and reads nothing else in them.
    """

    id: Texts
    """Unique."""
    lat: Floats
    lon: Floats
    street: Texts
    number: Texts
    count: Floats
    """The number of containers, or of households where there is no volume."""
    volume_l: Floats
    """The volume of each container."""
    waste_kg: Floats
    """The waste of the whole point, at one collection."""
    service_s: Floats
    fraction: Texts
    per_week: Texts
    """How often it is collected, as `parse_frequency` reads it."""
    day: Texts
    earliest: Texts
    latest: Texts
    truck: Texts
    """The number of the truck that must collect it."""
    week: Texts
    """As `parse_week` reads it. A week that `day` names overrules it."""
    hours: Texts
    """As `parse_hours` reads them. `earliest` and `latest` hold as well."""
    round: Texts
    """The name of the town's own round that collects it today."""
    start: Texts
    """When that round leaves the depot, as `parse_time` reads it."""
    by_hand: Texts
    """The names of the columns that the planner has set, which outlast a new list."""
    source: Texts
    """The file's name, `FROM_THE_MAP`, or '' for a point that was added by hand."""
    source_row: Ints
    """As a spreadsheet shows it, or counted from 1 among features; 0 if there is no row."""
    problem: Texts
    """Why the point cannot be planned. Every point without a location has one."""
    doubtful: Texts
    """Why the match of its address with the map may be wrong."""
    note: Texts
    """What was passed over or assumed, in a point that can still be planned."""

    def __post_init__(self) -> None:
        super().__post_init__()
        located = ~(np.isnan(self.lat) & np.isnan(self.lon))
        require_on_earth(self.lat[located], self.lon[located])
        if (self.problem[~located] == "").any():
            raise ValueError(tr("a point has neither a location nor a problem"))
        for name, largest in LARGEST_AMOUNTS.items():
            amounts = getattr(self, name)
            if ((amounts < 0) | (amounts > largest)).any():
                raise ValueError(tr("a point's {column} is out of range", column=name))
        if len(set(self.id)) < len(self):
            raise ValueError(tr("two points have the same id"))

    @cached_property
    def places(self) -> "Points":
        """Return the points with only the columns that decide where they meet the streets.

        An edit of any other column leaves these equal, so that work on them can be reused.
        """
        problem = np.where(self.usable, "", "unusable")  # Its words decide nothing.
        return Points.of(
            id=self.id, lat=self.lat, lon=self.lon, street=self.street, problem=problem
        )

    @cached_property
    def fraction_names(self) -> tuple[str, ...]:
        """Return each fraction once, in the order in which they first occur."""
        return tuple(dict.fromkeys(self.fraction))

    @cached_property
    def filled(self) -> frozenset[str]:
        """Return the names of the columns of `KEPT_AS_READ` in which some point has text."""
        return frozenset(name for name in KEPT_AS_READ if any(getattr(self, name)))

    @property
    def usable(self) -> Bools:
        """Return a mask of the points that have no problem, and so have a location."""
        return np.asarray(self.problem == "")

    def location(self, index: int) -> LatLon | None:
        lat, lon = float(self.lat[index]), float(self.lon[index])
        return None if math.isnan(lat) else LatLon(lat, lon)

    def origin(self, index: int) -> str:
        """Say where a point came from, such as 'bins.csv, row 14', for use inside a message."""
        source, row = source_in_words(self.source[index]), int(self.source_row[index])
        if row:
            return Message("point-origin-row", source=source, row=row)
        return source or Message("point-origin-by-hand")

    def index_of(self, point_id: str) -> int:
        found = np.flatnonzero(self.id == point_id)
        if not len(found):
            raise InputError(tr("There is no point with the id '{id}'.", id=point_id))
        return int(found[0])


NO_POINTS = Points.of()


def source_in_words(source: str) -> str:
    """Name a point's `source` for a reader. A file's name stays as it is."""
    return Message("point-origin-map") if source == FROM_THE_MAP else source


def unique_ids(ids: Iterable[str]) -> list[str]:
    """Make ids unique. The first of several equal ones stays; the next becomes 'id (2)'."""
    result = list(ids)
    taken = set(result)
    if len(taken) == len(result):
        return result
    copies: dict[str, int] = {}
    for index, name in enumerate(result):
        copies[name] = copies.get(name, 0) + 1
        if copies[name] > 1:
            while f"{name} ({copies[name]})" in taken:
                copies[name] += 1
            result[index] = f"{name} ({copies[name]})"
            taken.add(result[index])
    return result


def join_points(lists: Sequence[Points]) -> Points:
    """Put lists of points one after another. An id that an earlier point has is given a number."""
    tables = [points.columns() for points in (NO_POINTS, *lists)]
    columns = {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}
    columns["id"] = np.array(unique_ids(columns["id"]), object)
    return Points(**columns)


def add_point(points: Points, location: LatLon, **values: str | float) -> Points:
    """Return the points with one more at the end. `values` are as for `edit_point`."""
    point = Points.of(id=[f"new {len(points) + 1}"], lat=[location.lat], lon=[location.lon])
    return edit_point(join_points([points, point]), len(points), **values)


def move_point(points: Points, index: int, location: LatLon) -> Points:
    """Return the points with one put in its place by hand, which clears its problem and doubt."""
    return _with(points, index, lat=location.lat, lon=location.lon, problem="", doubtful="")


def edit_point(points: Points, index: int, **values: str | float) -> Points:
    """Return the points with new amounts or text for one. NaN takes an amount away."""
    for name, value in values.items():
        if name in LARGEST_AMOUNTS and not isinstance(value, str):
            if not math.isnan(value):
                require_range(
                    tr("The point's {column}", column=name), value, 0, LARGEST_AMOUNTS[name]
                )
        elif name not in _EDITABLE_TEXT or not isinstance(value, str):
            raise InputError(
                tr("A point's {column} cannot be set to {value}.", column=name, value=repr(value))
            )
    new_id = values.get("id", points.id[index])
    if new_id != points.id[index] and (not new_id or new_id in points.id):
        raise InputError(tr("The id '{id}' is empty or taken; give each point its own.", id=new_id))
    return _with(points, index, **values)


def _with(points: Points, index: int, **values: object) -> Points:
    """Return the points with new values in one row. Only the columns that change are copied."""
    changed: dict[str, Any] = {name: getattr(points, name).copy() for name in values}
    for name, value in values.items():
        changed[name][index] = value
    return edited_by_hand(points, changed)


def edited_by_hand(points: Points, columns: Mapping[str, Any]) -> Points:
    """Replace some of the points' columns, and note each cell that differs in `by_hand`."""
    by_hand = points.by_hand.copy()
    for name, new in columns.items():
        for row in np.flatnonzero(cells_differ(getattr(points, name), new)).tolist():
            by_hand[row] = " ".join(sorted({*by_hand[row].split(), name}))
    return replace(points, **columns, by_hand=by_hand)


def without_choices(points: Points, rows: Iterable[int], columns: Iterable[str]) -> Points:
    """Let a new list decide some cells again, which the planner had set."""
    by_hand, freed = points.by_hand.copy(), set(columns)
    for row in rows:
        by_hand[row] = " ".join(name for name in by_hand[row].split() if name not in freed)
    return replace(points, by_hand=by_hand)
