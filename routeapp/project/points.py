"""The bins and addresses that are collected, and the edits that a planner makes to them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.arrays.columns import Columns, Texts, require_on_earth
from routeapp.errors import InputError
from routeapp.project.settings.checks import require_range
from routeapp.streets.geo import LatLon

LARGEST = {"count": 10_000.0, "volume_l": 100_000.0, "waste_kg": 100_000.0, "service_s": 86_400.0}
"""The columns of amounts, each with the most that one point may have. The least is 0."""
KEPT_AS_READ = ("fraction", "per_week", "day", "earliest", "latest", "truck", "week", "hours")
_EDITABLE_TEXT = ("id", "street", "number", *KEPT_AS_READ)


@dataclass(frozen=True, eq=False)
class Points(Columns):
    """One row for each row that came in. A number that was not given is NaN, and text is ''."""

    id: Texts
    """Unique."""
    lat: Floats
    lon: Floats
    street: Texts
    number: Texts
    count: Floats
    """Of containers, or of households where there is no volume."""
    volume_l: Floats
    """Of each container."""
    waste_kg: Floats
    """Of the whole point, at one collection."""
    service_s: Floats
    fraction: Texts
    per_week: Texts
    """How often it is collected, as `parse_frequency` reads it."""
    day: Texts
    earliest: Texts
    latest: Texts
    truck: Texts
    """The number of the one that must collect it."""
    week: Texts
    """As `parse_week` reads it. A week that `day` names overrules it."""
    hours: Texts
    """As `parse_hours` reads them. `earliest` and `latest` hold as well."""
    source: Texts
    """The file's name, 'the map', or '' for a point that was added by hand."""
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
            raise ValueError("a point has neither a location nor a problem")
        for name, largest in LARGEST.items():
            amounts = getattr(self, name)
            if ((amounts < 0) | (amounts > largest)).any():
                raise ValueError(f"a point's {name} is out of range")
        if len(set(self.id)) < len(self):
            raise ValueError("two points have the same id")

    @cached_property
    def places(self) -> "Points":
        """Only what decides where they meet the streets, which other edits then leave the same."""
        names = ("id", "lat", "lon", "street", "problem")
        return Points.of(**{name: getattr(self, name) for name in names})

    @cached_property
    def fraction_names(self) -> tuple[str, ...]:
        """Each once, in the order in which they first occur."""
        return tuple(dict.fromkeys(self.fraction))

    @cached_property
    def filled(self) -> frozenset[str]:
        """Those of the columns that are kept as read in which some point has text."""
        return frozenset(name for name in KEPT_AS_READ if any(getattr(self, name)))

    @property
    def usable(self) -> Bools:
        """Which points have no problem, and so have a location."""
        return np.asarray(self.problem == "")

    def location(self, index: int) -> LatLon | None:
        lat, lon = float(self.lat[index]), float(self.lon[index])
        return None if math.isnan(lat) else LatLon(lat, lon)

    def origin(self, index: int) -> str:
        """Where a point came from, for a message: 'bins.csv, row 14'."""
        source, row = self.source[index], self.source_row[index]
        return f"{source}, row {row}" if row else source or "added by hand"

    def index_of(self, point_id: str) -> int:
        found = np.flatnonzero(self.id == point_id)
        if not len(found):
            raise InputError(f"There is no point with the id '{point_id}'.")
        return int(found[0])


NO_POINTS = Points.of()


def unique_ids(ids: Iterable[str]) -> list[str]:
    """The first of several equal ids stays as it is. The others become 'id (2)', 'id (3)'…"""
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
    """One list after another. An id that an earlier point has is given a number."""
    tables = [points.columns() for points in (NO_POINTS, *lists)]
    columns = {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}
    columns["id"] = np.array(unique_ids(columns["id"]), object)
    return Points(**columns)


def add_point(points: Points, location: LatLon, **values: str | float) -> Points:
    """With one more point at the end. `values` are as for `edit_point`."""
    point = Points.of(id=[f"new {len(points) + 1}"], lat=[location.lat], lon=[location.lon])
    return edit_point(join_points([points, point]), len(points), **values)


def move_point(points: Points, index: int, location: LatLon) -> Points:
    """A point that is put in its place by hand has no problem or doubt left."""
    return _with(points, index, lat=location.lat, lon=location.lon, problem="", doubtful="")


def edit_point(points: Points, index: int, **values: str | float) -> Points:
    """With new amounts or text for one point. NaN takes an amount away."""
    for name, value in values.items():
        if name in LARGEST and not isinstance(value, str):
            if not math.isnan(value):
                require_range(f"The point's {name}", value, 0, LARGEST[name])
        elif name not in _EDITABLE_TEXT or not isinstance(value, str):
            raise InputError(f"A point's {name} cannot be set to {value!r}.")
    new_id = values.get("id", points.id[index])
    if new_id != points.id[index] and (not new_id or new_id in points.id):
        raise InputError(f"The id '{new_id}' is empty or taken; give each point its own.")
    return _with(points, index, **values)


def _with(points: Points, index: int, **values: object) -> Points:
    """Only the columns that change are copied."""
    changed: dict[str, Any] = {name: getattr(points, name).copy() for name in values}
    for name, value in values.items():
        changed[name][index] = value
    return replace(points, **changed)
