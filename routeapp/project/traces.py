"""What trucks' GPS recorders have written down."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.arrays.columns import Columns, Texts, require_on_earth
from routeapp.words.quantities import format_time

NO_DATE = 0


@dataclass(frozen=True, eq=False)
class Trace:
    """One vehicle's fixes on one working day or one trip, in the order in which they were taken."""

    source: str
    """The file's name."""
    vehicle: str
    """Empty if the file names none, like the next."""
    trip: str
    date: datetime.date | None
    """On which it set out."""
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
        """Such as "Truck 7, Mon 3 Jun 2024"."""
        parts = [self.vehicle, self.trip] if self.vehicle or self.trip else [self.source]
        return ", ".join(filter(None, [*parts, date_in_words(self.date) if self.date else ""]))

    def clock(self, time_s: float) -> str:
        """Such as "07:45"; empty for NaN."""
        if np.isnan(time_s):
            return ""
        # The minute that the truck's log shows. The nearest one may be of another day.
        return format_time((time_s + 1e-3) // 60 * 60) + " UTC" * self.is_utc


def in_order(trace: Trace) -> tuple[datetime.date, str]:
    """The key by which traces are listed."""
    return trace.date or datetime.date.max, trace.vehicle


def date_in_words(date: datetime.date) -> str:
    return f"{date:%a} {date.day} {date:%b %Y}"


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
            raise ValueError("a date is out of range")
        in_one_trace, untimed = np.diff(self.trace) == 0, np.isnan(self.time_s)
        in_order = (self.time_s[1:] >= self.time_s[:-1]) | (untimed[1:] & untimed[:-1])
        if np.isinf(self.time_s).any() or not in_order[in_one_trace].all():
            raise ValueError("a trace's times are out of order")

    @classmethod
    def of_traces(cls, traces: Sequence[Trace]) -> "Fixes":
        if not traces:
            return cls.of()
        trace = np.repeat(np.arange(len(traces)), [len(each) for each in traces])
        dates = [each.date.toordinal() if each.date else NO_DATE for each in traces]
        return cls(
            trace=trace,
            source=np.array([each.source for each in traces], object)[trace],
            vehicle=np.array([each.vehicle for each in traces], object)[trace],
            trip=np.array([each.trip for each in traces], object)[trace],
            date=np.array(dates)[trace],
            is_utc=np.array([each.is_utc for each in traces])[trace],
            time_s=np.concatenate([each.time_s for each in traces]),
            lat=np.concatenate([each.lat for each in traces]),
            lon=np.concatenate([each.lon for each in traces]),
            resumes=np.concatenate([each.resumes for each in traces]),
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
