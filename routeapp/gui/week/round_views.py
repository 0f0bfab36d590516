"""The shapes of each set of rounds that can be shown alone."""

from collections.abc import Iterator, Mapping

from routeapp.gui.map.shapes.changes import ChangeShapes
from routeapp.gui.map.shapes.route import RouteShapes
from routeapp.gui.map.shapes.streets import StreetShapes
from routeapp.gui.week.focus import EVERYTHING, Focus, focuses_of

MOST_STEPS_ON_DEMAND = 5000
"""The shapes of so many steps take about a frame to build."""


class RoundViews(Mapping[Focus, RouteShapes]):
    """The shapes for each focus. Make it on a worker, since that builds the large ones.

    The small ones are built when they are shown: a city has hundreds, and building them for each
    better plan would hold up the search.
    """

    def __init__(self, whole: RouteShapes, streets: StreetShapes) -> None:
        self._whole, self._streets = whole, streets
        self._rounds = {
            focus: tuple(index for index, key in enumerate(whole.round_keys) if focus.holds(key))
            for focus in focuses_of(whole.route)
        }
        self._built: dict[tuple[int, ...], RouteShapes] = {}
        self.changes = ChangeShapes.of(whole.route, streets)
        """What the whole plan has changed, or None if nothing."""
        self._changes_in = {EVERYTHING: self.changes}
        if len(self._rounds) > 1:
            _ = whole.shares
        steps = [last - first for first, last in whole.route.truck_spans]
        for focus, rounds in self._rounds.items():
            if sum(steps[index] for index in rounds) > MOST_STEPS_ON_DEMAND:
                _ = self[focus].round_colours, self[focus].route.length_m

    def rounds_of(self, focus: Focus) -> tuple[int, ...]:
        """Return the indices, in the route's `shifts`, of the rounds that a focus holds."""
        return self._rounds[focus]

    def changes_in(self, focus: Focus) -> ChangeShapes | None:
        """Return what has left or joined the rounds of a focus, or None if nothing has."""
        if focus not in self._changes_in:
            self._changes_in[focus] = self.changes and self.changes.of_rounds(focus.holds)
        return self._changes_in[focus]

    def __getitem__(self, focus: Focus) -> RouteShapes:
        if (rounds := self._rounds[focus]) not in self._built:
            self._built[rounds] = self._whole.only(rounds, self._streets)
        return self._built[rounds]

    def __contains__(self, focus: object) -> bool:
        return focus in self._rounds

    def __iter__(self) -> Iterator[Focus]:
        return iter(self._rounds)

    def __len__(self) -> int:
        return len(self._rounds)
