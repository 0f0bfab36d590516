"""When a truck is home, with its break at the best place. It needs no compiled code.

One that comes too late goes on as if it had come in time, and the differences add up to its
lateness. The annealer's `times` reckons in the same way.
"""

from collections.abc import Sequence
from typing import NamedTuple

from routeapp.fleet.problem import Break, TimeWindow


class ReturnTime(NamedTuple):
    lateness: int
    duration: int


class Elapsed(NamedTuple):
    """The lateness so far and the time, for a crew that has not had its break and one that has."""

    unrested: tuple[int, int] = (0, 0)
    rested: tuple[int, int] | None = None


class Timing(NamedTuple):
    """The rules of time for one round."""

    period: int
    limit: int
    rest: Break | None

    def advance(
        self, elapsed: Elapsed, drive: int, stay: int, windows: Sequence[TimeWindow] = ()
    ) -> Elapsed:
        """Add a drive, and the work at its end."""
        (lateness, time), rested = elapsed
        if (rest := self.rest) is not None:
            resting = (
                lateness + max(time - rest.latest, 0),
                max(min(time, rest.latest) + drive, rest.earliest) + rest.duration,
            )
            arrival = min(resting, (rested[0], rested[1] + drive)) if rested else resting
            rested = self._worked(*arrival, stay, windows)
        return Elapsed(self._worked(lateness, time + drive, stay, windows), rested)

    def return_time(self, at_home: Elapsed) -> ReturnTime:
        ends = [(at_home.unrested, min(self.limit, self.rest.latest) if self.rest else self.limit)]
        if at_home.rested:
            ends.append((at_home.rested, self.limit))
        return min(
            ReturnTime(lateness + max(time - due, 0), time + lateness)
            for (lateness, time), due in ends
        )

    def _worked(
        self, lateness: int, arrival: int, stay: int, windows: Sequence[TimeWindow]
    ) -> tuple[int, int]:
        """Return the lateness so far, and the time at which the work is done."""
        if not windows:
            return lateness, arrival + stay
        holding = [window for window in windows if window.periods >> self.period & 1]
        if not holding:
            return lateness + arrival + 1, arrival + stay
        for window in holding:
            if arrival <= window.latest:
                return lateness, max(arrival, window.earliest) + stay
        closing = max(window.latest for window in holding)
        return lateness + arrival - closing, closing + stay
