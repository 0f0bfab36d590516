"""Files in, traces and a report out. The report counts every row that did not become a fix."""

import datetime
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.arrays.columns import distinct
from routeapp.errors import InputError
from routeapp.formats.reading.points.cells import coordinates
from routeapp.formats.reading.points.conversion import MissingColumnsError
from routeapp.formats.reading.points.locating import locate
from routeapp.formats.reading.points.recognition import has_coordinates
from routeapp.formats.reading.traces import sorting
from routeapp.formats.reading.traces.files import RawFixes, read_fixes
from routeapp.formats.reading.traces.options import TraceOptions
from routeapp.formats.reading.traces.times import EPOCH, Times, read_times
from routeapp.formats.tables.cells import is_blank
from routeapp.project.calendar.hours import DAY_S
from routeapp.project.traces import Trace, trace_sort_key
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.geo import Plane
from routeapp.streets.network import StreetNetwork
from routeapp.words import Listing, Message, tr, translatable

_NO_OPTIONS = TraceOptions()
_SAME_VEHICLE_WITHIN_S = 3600
"""A GPX track that begins within this time of another's end is the same vehicle's."""
_UNREADABLE = {
    "time": translatable(
        "{name}, {example}, which is no time. Write it like 2024-06-03 07:15:00, or name another "
        "column with --trace-column time=HEADER."
    ),
    "date": translatable(
        "{name}, {example}, which is no date. Write it like 2024-06-03 07:15:00, or name another "
        "column with --trace-column date=HEADER."
    ),
}


class ReadTraces(NamedTuple):
    traces: tuple[Trace, ...]
    """By date, and then by vehicle."""
    report: tuple[str, ...]
    """A message for each line."""


def read_traces(
    paths: Sequence[Path],
    network: StreetNetwork | None = None,
    options: TraceOptions = _NO_OPTIONS,
    watcher: Watcher = UNWATCHED,
) -> ReadTraces:
    """Read the traces of some files. `network` shows up swapped coordinates."""
    for path, count in Counter(path.resolve() for path in paths).items():
        if count > 1:
            raise InputError(
                tr("{name} is named twice, which would double its driving.", name=path.name)
            )
    traces: list[Trace] = []
    report: list[str] = []
    for path in paths:
        watcher.report(Message("reading-traces", name=path.name))
        reader = _Reader(read_fixes(path, options), network, options)
        traces += reader.traces
        report += reader.report()
    traces.sort(key=trace_sort_key)
    return ReadTraces(tuple(traces), tuple(report))


class _Reader:
    """Turns one file's rows into traces. Its arrays have an entry for each row."""

    def __init__(
        self, fixes: RawFixes, network: StreetNetwork | None, options: TraceOptions
    ) -> None:
        self._raw, self._choice, self._line = fixes
        self._options = options
        self._notes = list(self._raw.notes)
        self._left_out: dict[str, list[int]] = {}
        """The rows that give no fix, by the code of the message that says why."""
        self._left_out_details: dict[str, dict[str, str]] = {}
        self._lat, self._lon = self._locations(network)
        located = np.flatnonzero(~np.isnan(self._lat))
        self._xy = Plane.around(self._lat[located], self._lon[located]).xy(self._lat, self._lon)
        self._day, clock_s, self._offset_s = self._times()
        self._has_dates = not np.isnan(self._day).all()
        self._time_s = clock_s + (DAY_S * self._day if self._has_dates else 0)
        self._time_s -= np.nan_to_num(self._offset_s)
        self._has_times = not np.isnan(self._time_s).all()
        self._vehicle, self._trip = self._vehicles(), self._trips()
        found = (trace for rows in self._groups(located) for trace in self._traces_of(rows))
        self.traces = [trace for trace in found if trace is not None]
        if not self.traces:
            raise InputError(
                tr(
                    "{name} has no two fixes of one vehicle, and so no trace. Export the "
                    "vehicles' history, and not their last positions.",
                    name=self._raw.name,
                )
            )

    def report(self) -> Iterator[str]:
        yield self._summary()
        if self._choice and "segment" not in self._choice:
            columns = tuple(f"{name}={header}" for name, header in self._choice.items())
            yield Message("fixes-columns", columns=Listing(columns))
        yield from self._notes
        if not self.traces[0].has_times:
            yield Message("fixes-without-times")
        for code, rows in self._left_out.items():
            details = self._left_out_details.get(code, {})
            yield Message(code, rows=len(rows), first=int(self._raw.rows[min(rows)]), **details)

    def _summary(self) -> Message:
        counts = {
            "name": self._raw.name,
            "fixes": Message("fixes-count", count=sum(map(len, self.traces))),
            "traces": Message("fixes-trace-count", count=len(self.traces)),
            "vehicles": Message(
                "fixes-vehicle-count", count=len({trace.vehicle for trace in self.traces})
            ),
        }
        if dates := {trace.date for trace in self.traces} - {None}:
            return Message("fixes-read-on-days", count=len(dates), **counts)
        return Message("fixes-read", **counts)

    def _cells(self, name: str) -> Sequence[str]:
        header = self._choice.get(name)
        return self._raw.columns[header] if header else [""] * len(self._raw.rows)

    def _leave_out(self, code: str, rows: Ints, **details: str) -> None:
        """Count rows under the message with this code. `details` are its further arguments."""
        if len(rows):
            self._left_out.setdefault(code, []).extend(rows.tolist())
            self._left_out_details[code] = details

    def _locations(self, network: StreetNetwork | None) -> tuple[Floats, Floats]:
        raw = self._raw
        self._require_coordinates()
        lat, lon, faults, notes = locate(
            raw, self._choice, self._options.crs, network, "--trace-crs"
        )
        example = self._first_fault({**faults, **raw.faults})
        unlocated = np.flatnonzero(np.isnan(lat))
        if len(unlocated) == len(lat):
            raise InputError(
                tr("{name} has no row with a location; {example}.", name=raw.name, example=example)
                if example
                else tr("{name} has no row with a location.", name=raw.name)
            )
        # Of a trace that misses the map, the review has more to say.
        self._notes += [note for note in notes if note.code != "list-far-from-map"]
        if example:
            self._leave_out("fixes-with-bad-locations", unlocated, example=example)
        else:
            self._leave_out("fixes-without-locations", unlocated)
        return lat, lon

    def _require_coordinates(self) -> None:
        raw = self._raw
        if has_coordinates(self._choice) or raw.geometry is not None:
            return
        if len(raw.rows) == 1:
            raise InputError(
                tr("{name} has only one row. Check that it is the right file.", name=raw.name)
            )
        raise MissingColumnsError(
            tr(
                "{name} has no columns of coordinates that routeapp knows. It has {headers}. Say "
                "which is which, as in --trace-column lat=HEADER.",
                name=raw.name,
                headers=Listing(raw.headers[:30]),
            )
        )

    def _first_fault(self, faults: Mapping[int, str]) -> Message | None:
        if not faults:
            return None
        index = min(faults)
        return Message("fault-in-row", row=int(self._raw.rows[index]), fault=faults[index])

    def _times(self) -> tuple[Floats, Floats, Floats]:
        """Return each row's day, its time on the clock, and that clock's offset from UTC."""
        times, dates = self._read("time"), self._read("date")
        day = np.where(np.isnan(times.day), dates.day, times.day)
        timed = dates if np.isnan(times.clock_s).all() else times
        return day, timed.clock_s, timed.offset_s

    def _read(self, name: str) -> Times:
        """Read the column of times or of dates. Refuse it if most of its cells are neither."""
        cells, raw = self._cells(name), self._raw
        times = read_times(cells, self._options.date_order, raw.name, raw.rows)
        written = np.array([not is_blank(cell) for cell in cells])
        unread = np.isnan(times.clock_s if name == "time" else times.day)
        if name == "time" and not np.isnan(times.day).all():
            unread = np.isnan(times.day) | (unread & ~unread.all())
        if len(bad := np.flatnonzero(written & unread)):
            example = Message(
                "cell-in-row",
                row=int(raw.rows[bad[0]]),
                header=self._choice[name],
                cell=cells[bad[0]][:60],
            )
            if 2 * len(bad) > written.sum():
                raise InputError(tr(_UNREADABLE[name], name=raw.name, example=example))
            self._notes.append(
                Message(
                    "fixes-bad-times" if name == "time" else "fixes-bad-dates",
                    cells=len(bad),
                    example=example,
                )
            )
        self._notes += [times.note] if times.note else []
        return times

    def _vehicles(self) -> Sequence[str]:
        """Return each row's vehicle, with GPX tracks joined that follow closely on each other.

        Some recorders begin a new track at each start of the engine.
        """
        written, index = distinct(self._cells("vehicle"))
        plain = [" ".join(name.replace("\0", "").split()) for name in written]
        vehicle = [plain[at] for at in index.tolist()]
        if "segment" not in self._choice or np.isnan(self._time_s).any():
            return vehicle
        names, track = distinct(vehicle)
        from_s, until_s = np.full(len(names), np.inf), np.full(len(names), -np.inf)
        np.minimum.at(from_s, track, self._time_s)
        np.maximum.at(until_s, track, self._time_s)
        for later in range(1, len(names)):
            if 0 <= from_s[later] - until_s[later - 1] <= _SAME_VEHICLE_WITHIN_S:
                names[later] = names[later - 1]
        return [names[at] for at in track.tolist()]

    def _trips(self) -> Sequence[str]:
        """Return each row's trip, or '' where its vehicle's times put the trips together."""
        if self._line is not None:
            numbers = (f"row {row}" for row in self._raw.rows.tolist())
            return [trip or row for trip, row in zip(self._cells("trip"), numbers, strict=True)]
        if self._has_times and "vehicle" in self._choice:
            return [""] * len(self._raw.rows)
        return self._cells("trip")

    def _groups(self, rows: Ints) -> list[Ints]:
        """Return the rows of each vehicle or trip, in the order of the file."""
        keys = [distinct(self._vehicle)[1], distinct(self._trip)[1]]
        if self._line is not None:
            keys.append(self._line)
        elif not self._has_times:
            keys.append(np.nan_to_num(self._day).astype(np.int64))
        group = np.unique(np.column_stack(keys)[rows], axis=0, return_inverse=True)[1].ravel()
        by_group = np.argsort(group, kind="stable")
        return np.split(rows[by_group], np.flatnonzero(np.diff(group[by_group])) + 1)

    def _traces_of(self, rows: Ints) -> Iterator[Trace | None]:
        if self._line is not None or np.isnan(self._time_s[rows]).all():
            yield self._without_a_time_for_each(rows)
            return
        rows, time_s = self._by_time(rows)
        # By UTC, a morning in Australia is the day before. The sun is near enough to the clock.
        offset_s = self._offset_s[rows]
        is_utc = not np.isnan(offset_s).all() and not np.nanmax(np.abs(offset_s))
        ahead_s = np.full(len(rows), DAY_S * float(np.median(self._lon[rows])) / 360 * is_utc)
        if not is_utc and not np.isnan(offset_s).all():
            ahead_s = sorting.with_times_filled(offset_s)
        for part, start_s in sorting.working_days(self._xy[rows], time_s + ahead_s[0]):
            local_s = time_s[part] + (0 if is_utc else ahead_s[part][0])
            day = start_s // DAY_S if self._has_dates else np.nan
            yield self._trace(rows[part], local_s, day, is_utc)

    def _numbers(self, rows: Ints) -> Floats:
        """Return each row's number in the column that gives their order, or 0 without one."""
        cells = self._cells("order") if "order" in self._choice else None
        return coordinates([cells[row] for row in rows]) if cells else np.zeros(len(rows))

    def _without_a_time_for_each(self, rows: Ints) -> Trace | None:
        rows = rows[np.argsort(self._numbers(rows), kind="stable")]
        first, time_s = rows[0], np.full(len(rows), np.nan)
        if self._options.interval_s:
            start_s = np.nan_to_num(self._time_s[first]) + np.nan_to_num(self._offset_s[first])
            time_s = start_s + self._options.interval_s * np.arange(len(rows))
        return self._trace(rows, time_s, self._day[first], is_utc=self._offset_s[first] == 0)

    def _by_time(self, rows: Ints) -> tuple[Ints, Floats]:
        """Return the rows that are kept, in order of time, and their times."""
        direction = sorting.direction_of(self._time_s[rows])
        rows = rows[::-1] if direction < 0 else rows
        time_s = self._time_s[rows]
        if direction:
            time_s = sorting.with_times_filled(time_s)
        else:
            self._leave_out("fixes-untimed-and-unordered", rows[np.isnan(time_s)])
            rows, time_s = rows[~np.isnan(time_s)], time_s[~np.isnan(time_s)]
        repeats = sorting.repeats_in(self._xy[rows], time_s)
        self._leave_out("fixes-repeated", rows[repeats])
        rows, time_s = rows[~repeats], time_s[~repeats]
        order = np.lexsort((np.zeros(len(rows)) if direction else self._numbers(rows), time_s))
        if not direction and "order" not in self._choice:
            order = order[sorting.nearest_first(self._xy[rows[order]], time_s[order])]
        return rows[order], time_s[order]

    def _trace(self, rows: Ints, time_s: Floats, day: float, is_utc: bool) -> Trace | None:
        if len(rows) == 1:
            self._leave_out("fixes-alone", rows)
            return None
        resumes = np.zeros(len(rows), dtype=bool)
        if "segment" in self._choice and np.isnan(time_s[0]):
            segment = self._cells("segment")
            resumes[1:] = np.diff(distinct(segment[row] for row in rows)[1]) != 0
        return Trace(
            source=self._raw.name,
            vehicle=self._vehicle[rows[0]],
            trip=self._trip[rows[0]],
            date=None if np.isnan(day) else EPOCH + datetime.timedelta(days=int(day)),
            is_utc=bool(is_utc),
            time_s=time_s,
            lat=self._lat[rows],
            lon=self._lon[rows],
            resumes=resumes,
        )
