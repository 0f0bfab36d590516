"""The registry of the columns of every export: each one's name, kind, unit and precision.

A table is a mapping from keys of this registry to values, and `ExportTable` writes each value as
its column says, so one value has one form in every table and layer. To add a column, add it here
and to the table that is to have it.

A route's figures in JSON take their keys and kinds from here through `json_fields`. They are never
rounded, because programs that were written against a release compute with them.

Names and coded cells are English in every language, and numbers are written for programs. Only a
column that `is_translated` holds words for people.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Literal, TypeAlias

ColumnKind: TypeAlias = Literal[
    "text", "time", "integer", "ordinal", "ordinals", "real", "flag", "list", "mixed"
]
"""What a column is given, and how that is written. None is an empty cell in any kind.

- text: a string. A `Message` is worded in the current language.
- time: a `TimeText`, of which a workbook makes a real time.
- integer: a whole number.
- ordinal: a number that is counted from 1, such as a truck's. 0 is none.
- ordinals: a sequence of those. One stays a number, and several are text: '1 and 3'.
- real: a measure, rounded to the column's decimals. NaN is none.
- flag: a truth value. A table has 'yes' or an empty cell.
- list: a sequence of strings. A table joins them with the column's separator.
- mixed: numbers in some rows and text in others, written as they are.
"""
ColumnUnit: TypeAlias = Literal["", "m", "s", "kg", "l", "percent", "degrees", "cost"]
"""A cost is in the unit of the project's objective."""

DEGREE_DECIMALS = 7
"""Of every coordinate, also in a geometry. It is about a centimetre, as in OpenStreetMap."""


@dataclass(frozen=True)
class Column:
    name: str
    """Its header in a table, and its key in JSON."""
    kind: ColumnKind
    unit: ColumnUnit = ""
    decimals: int | None = None
    """None keeps every digit, as for a number that the user gave and that is read back."""
    separator: str = ""
    """What stands between the items of a list in one cell."""
    is_translated: bool = False
    """It holds words for people, in the current language. Programs should not read them."""
    is_null_if_empty: bool = False
    """JSON has null for it in place of ''."""
    key: str = ""
    """What tables call it, where two columns have one name. Otherwise the name is the key."""

    @cached_property
    def cell(self) -> Callable[[Any], object]:
        """Return the function that turns a value into its cell. An empty cell is None or ''."""
        writers: dict[ColumnKind, Callable[[Any], object]] = {
            "text": lambda text: None if text is None else str(text),
            "ordinal": lambda number: number or None,
            "ordinals": _number_or_list,
            "real": self._rounded,
            "flag": lambda flag: "yes" if flag else "",
            "list": lambda texts: self.separator.join(map(str, texts or ())),
        }
        return writers.get(self.kind, lambda value: value)

    def json_value(self, value: Any) -> object:
        """Return a value as JSON has it: with every digit, and JSON's own lists and booleans."""
        if value is None or (self.is_null_if_empty and value == ""):
            return None
        if self.kind == "real":
            return value
        if self.kind == "flag":
            return bool(value)
        if self.kind == "list":
            return [str(text) for text in value]
        return self.cell(value)

    def _rounded(self, value: float | None) -> float | None:
        if value is None or math.isnan(value):
            return None
        return float(value) if self.decimals is None else round(float(value), self.decimals)


def _number_or_list(numbers: Sequence[int] | None) -> int | str:
    if not numbers:
        return ""
    return numbers[0] if len(numbers) == 1 else " and ".join(map(str, numbers))


_degrees = partial(Column, kind="real", unit="degrees", decimals=DEGREE_DECIMALS)
_length = partial(Column, kind="real", unit="m", decimals=2)
_walk = partial(Column, kind="real", unit="m", decimals=1)
_duration = partial(Column, kind="real", unit="s", decimals=1)
_fuel = partial(Column, kind="real", unit="l", decimals=4)
_load = partial(Column, kind="real", unit="kg", decimals=1)
_cost = partial(Column, kind="real", unit="cost", decimals=6)
_time = partial(Column, kind="time", is_null_if_empty=True)
_words = partial(Column, kind="text", is_translated=True)

COLUMNS = (
    # Measures.
    _degrees("lat"),
    _degrees("lon"),
    _degrees("from_lat"),
    _degrees("from_lon"),
    _degrees("to_lat"),
    _degrees("to_lon"),
    _degrees("stop_lat"),
    _degrees("stop_lon"),
    _length("length_m"),
    _length("total_length_m"),
    _length("climb_m"),
    _length("total_climb_m"),
    _walk("walk_m"),
    _walk("longest_walk_m"),
    _duration("duration_s"),
    _duration("total_duration_s"),
    _fuel("fuel_l"),
    _fuel("total_fuel_l"),
    _load("load_kg"),
    _load("collected_kg"),
    _load("tipped_kg"),
    _cost("cost"),
    _cost("total_cost"),
    _cost("paper_cost"),
    _cost("cost_without_territories"),
    _cost("lower_bound"),  # Rounded like the cost, so that it never comes out above it.
    # What a row is about.
    Column("id", "text"),
    Column("name", "text"),  # A street's, or a round's in English.
    Column("kind", "text"),
    Column("status", "text"),
    _words("reason"),
    # A round, and its times.
    Column("truck", "ordinal"),
    Column("day", "ordinal"),
    Column("shift", "ordinal"),
    Column("every_weeks", "ordinal"),
    Column("trip", "ordinal"),
    Column("weekday", "text"),
    Column("week", "text", is_null_if_empty=True),
    Column("fraction", "text", is_null_if_empty=True),
    Column("type", "text", is_null_if_empty=True),
    Column("round_name", "text", is_null_if_empty=True),  # The town's own.
    _time("time"),
    _time("start"),
    _time("end"),
    _time("break_start"),
    _time("break_end"),
    _time("duration"),
    _words("pause"),
    Column("trip_count", "integer"),
    Column("stop_count", "integer"),
    Column("street_count", "integer"),
    Column("point_count", "integer"),
    # Steps, stops and directions.
    Column("step", "ordinal"),
    Column("turn", "ordinal"),
    Column("stop", "ordinal"),
    Column("stop", "ordinals", key="stops_on_step"),
    Column("street_id", "text"),
    Column("u_turn", "flag"),
    Column("pinned", "flag"),
    Column("points", "integer"),
    Column("point_ids", "list", separator=" | "),
    Column("collected_ids", "list", separator=" "),
    Column("collected_streets", "list", separator=" | ", is_translated=True),
    _words("instruction"),
    _words("lift"),
    _words("collect", key="kerb_work"),
    # The point table.
    Column("street", "text"),
    Column("number", "text"),  # A house number.
    Column("stop_street", "text"),
    Column("side", "text"),
    Column("source", "text"),
    _words("note"),
    Column("source_row", "ordinal"),
    Column("part", "ordinal"),
    Column("change", "text", is_null_if_empty=True),
    # The street table: what is only for reading.
    Column("road_class", "text"),
    Column("planned_day", "text"),
    Column("planned_round", "list", separator=" | "),
    Column("one_way", "flag"),
    Column("grade_percent", "real", unit="percent", decimals=1),
    Column("forward_cost", "real", unit="cost", decimals=4),
    Column("backward_cost", "real", unit="cost", decimals=4),
    Column("stops", "ordinals"),
    Column("planned_truck", "ordinals"),
    Column("passes", "integer"),
    # The street table: the edits, with `truck`. They are read back, so none is rounded.
    Column("forward_factor", "real"),
    Column("backward_factor", "real"),
    Column("forward_fixed_cost_m", "real", unit="m"),
    Column("backward_fixed_cost_m", "real", unit="m"),
    Column("waste_kg", "real", unit="kg"),
    Column("forward_closed", "flag"),
    Column("backward_closed", "flag"),
    Column("opened", "flag"),
    Column("collect", "text"),
    Column("traffic", "text"),
    Column("hours", "text"),
    Column("day", "text", key="fixed_days"),
    Column("per_week", "mixed"),
    Column("round", "text"),
    # The workbook's summary.
    Column("figure", "text"),
    Column("value", "mixed"),
)
_BY_KEY = {column.key or column.name: column for column in COLUMNS}


def column_of(key: str) -> Column:
    """Return a registered column, or raise `LookupError`."""
    if key not in _BY_KEY:
        raise LookupError(f"The column '{key}' is not registered. Add it to {__name__}.")
    return _BY_KEY[key]


def is_measure(key: str) -> bool:
    """Tell whether a key is that of a registered column of real numbers."""
    return key in _BY_KEY and _BY_KEY[key].kind == "real"


def json_fields(**values: object) -> dict[str, Any]:
    """Return values that are given by their columns' keys, as JSON has them."""
    columns = map(column_of, values)
    pairs = zip(columns, values.values(), strict=True)
    return {column.name: column.json_value(value) for column, value in pairs}
