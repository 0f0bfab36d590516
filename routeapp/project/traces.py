"""What trucks' GPS recorders have written down."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.arrays.columns import Columns, Texts, require_on_earth
from routeapp.words import tr, translatable
from routeapp.words.quantities import format_short_weekday, format_time

NO_DATE = 0
_MONTHS = (
    translatable("Jan"),
    translatable("Feb"),
    translatable("Mar"),
    translatable("Apr"),
    translatable("May"),
    translatable("Jun"),
    translatable("Jul"),
    translatable("Aug"),
    translatable("Sep"),
    translatable("Oct"),
    translatable("Nov"),
    translatable("Dec"),
)
"""Not the locale's, since British English writes 'Sept' among names of three letters."""


@dataclass(frozen=True, eq=False)
class Trace:
    """One vehicle's fixes on one working day or one trip, in the order in which they were taken."""

    source: str
    """The file's name."""
    vehicle: str
    """Empty if the file names none."""
    trip: str
    """Empty if the file names none."""
    date: datetime.date | None
    """The day on which the vehicle set out."""
    is_utc: bool
    """Whether its times are UTC, and not those of the local clock."""
    time_s: Floats
    """Since the start of 1970, or since midnight if there is no date. All NaN if it has none."""
    lat: Floats
    lon: Floats
    resumes: Bools
    """Whether the file says that recording broke off before the fix."""

    def __len__(self) -> int:
        return len(self.lat)

    @property
    def has_times(self) -> bool:
        return not np.isnan(self.time_s[0])

    @property
    def name(self) -> str:
        """Name it for a reader, such as 'Truck 7, Mon 3 Jun 2024'."""
        parts = [self.vehicle, self.trip] if self.vehicle or self.trip else [self.source]
        return ", ".join(filter(None, [*parts, date_in_words(self.date) if self.date else ""]))

    def clock(self, time_s: float) -> str:
        """Write a time such as '07:45' or '07:45 UTC', alike in every language; '' for NaN."""
        if np.isnan(time_s):
            return ""
        # The minute that the truck's log shows. The nearest one may be of another day.
        time = format_time((time_s + 1e-3) // 60 * 60)
        return f"{time} UTC" if self.is_utc else time


def trace_sort_key(trace: Trace) -> tuple[datetime.date, str]:
    """Return the key by which traces are sorted: their date, and then their vehicle."""
    return trace.date or datetime.date.max, trace.vehicle


def date_in_words(date: datetime.date) -> str:
    """Write a date such as 'Mon 3 Jun 2024'."""
    return tr(
        "{weekday} {day} {month} {year}",
        weekday=format_short_weekday(date.isoweekday()),
        day=date.day,
        month=tr(_MONTHS[date.month - 1]),
        year=date.year,
    )


@dataclass(frozen=True, eq=False)
class Fixes(Columns):
    """Traces as one table, which is how a project holds them. `Trace` explains the columns."""

    trace: Ints
    """A number that rises from each trace to the next."""
    source: Texts
    vehicle: Texts
    trip: Texts
    date: Ints
    """Its ordinal, or `NO_DATE`."""
    is_utc: Bools
    time_s: Floats
    lat: Floats
    lon: Floats
    resumes: Bools

    def __post_init__(self) -> None:
        super().__post_init__()
        require_on_earth(self.lat, self.lon)
        if ((self.date < NO_DATE) | (self.date > datetime.date.max.toordinal())).any():
            raise ValueError(tr("a date is out of range"))
        in_one_trace, untimed = np.diff(self.trace) == 0, np.isnan(self.time_s)
        is_rising = (self.time_s[1:] >= self.time_s[:-1]) | (untimed[1:] & untimed[:-1])
        if np.isinf(self.time_s).any() or not is_rising[in_one_trace].all():
            raise ValueError(tr("a trace's times are out of order"))

    @classmethod
    def of_traces(cls, traces: Sequence[Trace]) -> "Fixes":
        if not traces:
            return cls.of()
        owner = np.repeat(np.arange(len(traces)), [len(trace) for trace in traces])
        dates = [trace.date.toordinal() if trace.date else NO_DATE for trace in traces]
        return cls(
            trace=owner,
            source=np.array([trace.source for trace in traces], object)[owner],
            vehicle=np.array([trace.vehicle for trace in traces], object)[owner],
            trip=np.array([trace.trip for trace in traces], object)[owner],
            date=np.array(dates)[owner],
            is_utc=np.array([trace.is_utc for trace in traces])[owner],
            time_s=np.concatenate([trace.time_s for trace in traces]),
            lat=np.concatenate([trace.lat for trace in traces]),
            lon=np.concatenate([trace.lon for trace in traces]),
            resumes=np.concatenate([trace.resumes for trace in traces]),
        )

    def traces(self) -> tuple[Trace, ...]:
        if not len(self):
            return ()
        starts = [0, *(np.flatnonzero(np.diff(self.trace)) + 1).tolist(), len(self)]
        return tuple(self._trace(first, end) for first, end in pairwise(starts))

    def _trace(self, first: int, end: int) -> Trace:
        ordinal = int(self.date[first])
        return Trace(
            source=self.source[first],
            vehicle=self.vehicle[first],
            trip=self.trip[first],
            date=None if ordinal == NO_DATE else datetime.date.fromordinal(ordinal),
            is_utc=bool(self.is_utc[first]),
            time_s=self.time_s[first:end],
            lat=self.lat[first:end],
            lon=self.lon[first:end],
            resumes=self.resumes[first:end],
        )


NO_FIXES = Fixes.of()
