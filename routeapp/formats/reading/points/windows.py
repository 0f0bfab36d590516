"""Several windows for one point, in numbered columns such as 'From 1', 'Until 1' and 'From 2'."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np

from routeapp.arrays.columns import Texts
from routeapp.errors import BadValueError
from routeapp.formats.reading.points.raw_list import RawList
from routeapp.formats.reading.points.recognition import WINDOW_NAMES, ColumnChoice
from routeapp.formats.reading.points.vocabulary import words_and_number
from routeapp.formats.tables.week_cells import is_read_by, read_hours
from routeapp.project.calendar.hours import hours_between
from routeapp.words import Message


def further_windows(raw: RawList, choice: ColumnChoice) -> list[ColumnChoice]:
    """Find the columns that are headed like those chosen for a window, but for a higher number."""
    windows: dict[int, dict[str, str]] = defaultdict(dict)
    for name in filter(choice.__contains__, WINDOW_NAMES):
        chosen_words, chosen_number = words_and_number(choice[name])
        for header in raw.headers:
            words, number = words_and_number(header)
            if words == chosen_words and number > chosen_number and header not in choice.values():
                windows[number][name] = header
    return [windows[number] for number in sorted(windows)]


def joined_windows(
    windows: Sequence[Mapping[str, Texts]], row_count: int
) -> tuple[dict[str, Texts], dict[int, list[Message]]]:
    """Return the columns that hold all the windows as `hours`, and by row what was passed over.

    Each window has, by name, some of the columns `earliest`, `latest` and `hours`, as read.
    """
    empty = np.full(row_count, "", object)
    hours, faults, join = empty.copy(), {}, cache(_joined)
    columns = [window.get(name, empty) for window in windows for name in WINDOW_NAMES]
    for row, cells in enumerate(zip(*columns, strict=True)):
        hours[row], row_faults = join(cells)
        if row_faults:
            faults[row] = row_faults
    return {"earliest": empty, "latest": empty, "hours": hours}, faults


def _joined(cells: tuple[str, ...]) -> tuple[str, list[Message]]:
    """Return a row's hours and its faults, from the three cells of one window after another."""
    texts, faults = [], []
    for earliest, latest, hours in zip(cells[::3], cells[1::3], cells[2::3], strict=True):
        try:
            if earliest or latest:
                texts.append(_period(earliest, latest))
        except BadValueError as error:
            faults.append(error.fault)
        if hours:
            texts.append(hours)
    if len(texts) > 1 and not all(map(_adds_to_others, texts)):
        faults.append(Message("hours-cannot-be-joined", hours=texts[0]))
        del texts[1:]
    return "; ".join(texts), faults


def _period(earliest: str, latest: str) -> str:
    if earliest == latest:
        raise BadValueError(Message("window-without-length", earliest=earliest, latest=latest))
    hours_between(earliest, latest)
    return f"{earliest or '00:00'}-{latest or '24:00'}"


def _adds_to_others(text: str) -> bool:
    """Tell whether hours mean the same beside others, as 'not 08:00-09:00' does not."""
    return is_read_by(read_hours, f"{text}; {text}")
