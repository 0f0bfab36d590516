"""The point table's columns and filters. A cell is worded only when it shows."""

import math
from collections.abc import Callable
from operator import attrgetter
from typing import cast

import numpy as np

from routeapp.arrays import Floats
from routeapp.demand.point_statuses import PointStatus, status_in_words
from routeapp.gui.points.descriptions import doubt_text
from routeapp.gui.points.table_data import PointTableData
from routeapp.gui.tables.changes import change_column, change_filters
from routeapp.gui.tables.layout import RowFilter, TableLayout, reason_ranks, text_ranks
from routeapp.gui.tables.round_fields import DAY, TRUCK, RoundField
from routeapp.gui.widgets.ordered_model import TableColumn
from routeapp.route.reports.point_rows import MISSED, SERVED
from routeapp.words import format_number, in_words, tr, translatable
from routeapp.words.quantities import format_duration, format_length, format_time, sentence

NOT_SERVED = "not_served"
"""The code of a filter."""
COLUMNS_OF_THE_SERVED = frozenset(
    {"stop", "walk", "side", "day", "truck", "from_start", "clock_time"}
)
"""The codes of the columns that are blank for a point that is not served."""
COLUMNS_BESIDE_THE_CHANGE = frozenset({"status", "stop", "walk", "side"})
"""Those that make room for the change, while only the changed points are listed."""
_OTHER_STATUSES = {"": "", SERVED: translatable("Served"), MISSED: translatable("Not on the route")}
"""The statuses of a row that are not a reason to leave its point unserved."""
_SIDES = {"": "", "left": translatable("Left"), "right": translatable("Right")}


def _text_column(
    title: str, width_px: int, path: str, words: Callable[[str], str] = str
) -> TableColumn[PointTableData]:
    """Make a column for the `Texts` at a dotted `path`. It sorts by them, not by their `words`."""
    texts = attrgetter(path)
    return TableColumn(
        title=title,
        width_px=width_px,
        text=lambda data, index: words(texts(data)[index]),
        key=lambda data: text_ranks(texts(data)),
    )


def _number_column(
    title: str, width_px: int, path: str, words: Callable[[float], str]
) -> TableColumn[PointTableData]:
    """Make a column for the `Floats` at a dotted `path`, which is blank for NaN."""
    numbers = attrgetter(path)

    def text(data: PointTableData, index: int) -> str:
        number = numbers(data)[index]
        return "" if math.isnan(number) else words(number)

    return TableColumn(title, width_px, text, numbers, numeric=True)


def _counting_column(title: str, path: str) -> TableColumn[PointTableData]:
    """Make a column for the `Ints` at a dotted `path`, which count from 1. 0 is blank."""
    numbers = attrgetter(path)
    return TableColumn(
        title=title,
        width_px=62,
        text=lambda data, index: str(numbers(data)[index] or ""),
        key=lambda data: np.where(numbers(data) > 0, numbers(data), np.nan),
        numeric=True,
    )


def _round_column(field: RoundField, width_px: int) -> TableColumn[PointTableData]:
    def text(data: PointTableData, index: int) -> str:
        schedule, given = data.schedule, getattr(data.points, field.name)[index]
        planned = field.planned_text(schedule, schedule.points, index) if schedule else ""
        return field.given_text(given, planned) if given else planned

    def key(data: PointTableData) -> Floats:
        if data.schedule is None:
            return text_ranks(getattr(data.points, field.name))
        return field.ranks(data.schedule, data.schedule.points, len(data.points))

    return TableColumn(field.title, width_px, text, key)


def _status_text(status: str) -> str:
    if status in _OTHER_STATUSES:
        return tr(_OTHER_STATUSES[status])
    return tr("{status:capital}", status=status_in_words(cast(PointStatus, status)))


def _clock_times(data: PointTableData, index: int) -> str:
    if data.schedule is None:
        return ""
    times_s = data.schedule.points.to(np.array([index])).time_s
    return ", ".join(dict.fromkeys(map(format_time, times_s.tolist())))


def _earliest_times_s(data: PointTableData) -> Floats:
    earliest_s = np.full(len(data.points), np.nan)
    if data.schedule:
        np.fmin.at(earliest_s, data.schedule.points.job, data.schedule.points.time_s)
    return earliest_s


def _remark(data: PointTableData, index: int) -> str:
    """Write a point's reason, doubt and note, each as a sentence."""
    doubt = data.points.doubtful[index]
    parts = data.rows.reason[index], doubt_text(doubt), data.points.note[index]
    return " ".join(f"{sentence(in_words(part)).rstrip('.')}." for part in parts if part)


def _remark_ranks(data: PointTableData) -> Floats:
    """Rank the points with a reason first, then those with a doubt, then those with a note."""
    ranks = np.full(len(data.points), np.nan)
    remarks = data.rows.reason, data.points.doubtful, data.points.note
    for place, texts in enumerate(remarks):
        own = reason_ranks(texts.tolist())
        is_first_remark = np.isnan(ranks) & (own > 0)
        ranks[is_first_remark] = place * (len(ranks) + 1) + own[is_first_remark]
    return ranks


def _count_text(count: float) -> str:
    return format_number(count, ",.5g")


def _volume_text(volume_l: float) -> str:
    return tr("{litres:,.0f} l", litres=volume_l)


def _waste_text(load_kg: float) -> str:
    return tr("{kilograms:,.1f} kg", kilograms=load_kg)


_COLUMNS: dict[str, TableColumn[PointTableData]] = {
    "id": _text_column(translatable("Id"), 104, "points.id"),
    "street": _text_column(translatable("Street"), 170, "points.street"),
    "number": _text_column(translatable("No."), 58, "points.number"),
    "status": _text_column(translatable("Status"), 136, "rows.status", _status_text),
    "stop": _counting_column(translatable("Stop"), "rows.stop"),
    "walk": _number_column(translatable("Walk"), 66, "rows.walk_m", format_length),
    "side": _text_column(translatable("Side"), 58, "rows.side", lambda side: tr(_SIDES[side])),
    "day": _round_column(DAY, 150),
    "truck": _round_column(TRUCK, 74),
    "change": change_column(),
    "round": _text_column(translatable("Today's round"), 130, "points.round"),
    "clock_time": TableColumn(translatable("At"), 64, _clock_times, _earliest_times_s),
    "remark": TableColumn(translatable("Reason or note"), 300, _remark, _remark_ranks),
    "from_start": _number_column(translatable("From start"), 92, "rows.time_s", format_duration),
    "count": _number_column(translatable("Count"), 64, "points.count", _count_text),
    "volume": _number_column(translatable("Volume"), 76, "points.volume_l", _volume_text),
    "waste": _number_column(translatable("Waste"), 82, "load_kg", _waste_text),
    "service": _number_column(translatable("Service"), 74, "service_s", format_duration),
    "fraction": _text_column(translatable("Fraction"), 100, "points.fraction"),
    "per_week": _text_column(translatable("How often"), 100, "points.per_week"),
    "week": _text_column(translatable("Week"), 60, "points.week"),
    "hours": _text_column(translatable("Hours"), 170, "points.hours"),
    "start": _text_column(translatable("Round's start"), 104, "points.start"),
}
_FILTERS: dict[str, RowFilter[PointTableData]] = {
    "all": RowFilter(translatable("All points"), lambda data: np.ones(len(data.points), bool)),
    NOT_SERVED: RowFilter(
        translatable("Not served"),
        lambda data: (data.rows.status != SERVED) & (data.rows.status != ""),
    ),
    "doubtful": RowFilter(translatable("Doubtful"), lambda data: data.points.doubtful != ""),
    "noted": RowFilter(translatable("With a note"), lambda data: data.points.note != ""),
    **change_filters(),
}
POINT_LAYOUT = TableLayout(_COLUMNS, _FILTERS)
