"""Many polylines in flat arrays, so that a city is culled and thinned without a Python loop."""

from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.gui.map.mercator import Box


@dataclass(frozen=True, eq=False)
class Lines:
    """Line i runs from `xy[first[i]]` to `xy[last[i]]`. Lines may share points."""

    xy: Floats
    first: Ints
    last: Ints
    along: Floats
    """Distance to each point from the very first, in world units."""
    boxes: Floats

    @classmethod
    def of(cls, xy: Floats, first: Ints, last: Ints) -> "Lines":
        """Build the lines. Each must start where the one before ends, or one point later."""
        along = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(xy, axis=0).T))])
        low = np.minimum(np.minimum.reduceat(xy, first), xy[last])
        high = np.maximum(np.maximum.reduceat(xy, first), xy[last])
        return cls(xy, first, last, along, np.hstack([low, high]))

    @property
    def lengths(self) -> Floats:
        return self.along[self.last] - self.along[self.first]

    def points(self, line: int) -> Floats:
        return self.xy[self.first[line] : self.last[line] + 1]

    def touching(self, box: Box) -> Bools:
        left, top, right, bottom = self.boxes.T
        across = (right >= box.left) & (left <= box.right)
        result: Bools = across & (bottom >= box.top) & (top <= box.bottom)
        return result

    def box_of(self, chosen: Ints) -> Box:
        return Box.around(self.boxes[chosen].reshape(-1, 2))

    def gather(self, chosen: Ints) -> tuple[Floats, Bools]:
        """Return the chosen lines' points, line after line, and flag those that start one."""
        counts = self.last[chosen] - self.first[chosen] + 1
        offsets = np.cumsum(counts) - counts
        places = np.repeat(self.first[chosen] - offsets, counts) + np.arange(counts.sum())
        starts = np.zeros(len(places), dtype=bool)
        starts[offsets] = True
        return self.xy[places], starts

    def at(self, along: Floats) -> Floats:
        """Return the points that lie so far `along`."""
        return np.column_stack([np.interp(along, self.along, axis) for axis in self.xy.T])

    def middles(self, chosen: Ints) -> Floats:
        """Return how far `along` the middle of each chosen line lies."""
        return (self.along[self.first[chosen]] + self.along[self.last[chosen]]) / 2

    def headings(self, along: Floats, reach: float) -> Floats:
        """Return unit vectors from `reach` before each place to `reach` after it."""
        chord = self.at(along + reach) - self.at(along - reach)
        result: Floats = chord / np.maximum(np.hypot(*chord.T), 1e-9)[:, None]
        return result
