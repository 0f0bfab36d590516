"""The rules of the road that trucks broke: `evaluate` finds them, and here each gets its time.

What `evaluate` says of a drive as a plan, such as that it ends away from the depot, is left out.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from operator import itemgetter
from typing import Literal, TypeAlias

import numpy as np
from scipy.spatial import KDTree

from routeapp.arrays import Ints
from routeapp.driving.model import DrivingModel
from routeapp.driving.roads import Roads
from routeapp.project.notices import Notice
from routeapp.project.traces import Trace
from routeapp.review.matching.link_graph import are_banned
from routeapp.review.passes import Passes
from routeapp.streets.geo import LatLon
from routeapp.streets.positions import Position
from routeapp.words import Message, Quantity, fact_of, in_words

BreachKind: TypeAlias = Literal[
    "wrong-way", "closed-road", "barrier", "banned-turn", "u-turn", "pinned-stop"
]
_SHORTEST_M = 15.0
"""Less than this on a road where the truck may not be is within the error of the fixes."""
_SAME_PLACE_M = 0.5
_TURNS: dict[str, BreachKind] = {
    "barrier": "barrier",
    "banned-turn": "banned-turn",
    "u-turn": "u-turn",
}
_ONLY_FOR_PLANS = ("turns-at-map-edge", "turns-in-needless-dead-end")
"""The codes of violations that are none for a real truck: it may turn where a plan should not."""


@dataclass(frozen=True, eq=False)
class Breach:
    """A rule that was broken, with the place and, as far as is known, the truck and the time."""

    kind: BreachKind
    message: Message
    location: LatLon
    streets: tuple[int, ...] = ()
    trace: Trace | None = None
    """None if it is not known whose it is."""
    time_s: float = np.nan

    @property
    def text(self) -> str:
        """Word it in the current language."""
        return in_words(self.message)

    @property
    def when(self) -> str:
        """Name the truck and the time, as in "Truck 7, Mon 3 Jun 2024, 07:45"."""
        if self.trace is None:
            return ""
        return ", ".join(filter(None, [self.trace.name, self.trace.clock(self.time_s)]))


def breaches_of(
    model: DrivingModel, passes: Passes, trucks: Sequence[int], violations: Sequence[Notice]
) -> list[Breach]:
    """List the broken rules drive by drive, in driving order.

    `violations` are those of the itinerary that the passes make.
    """
    found = list(_at_turns(passes, violations))
    closed = (notice.streets for notice in violations if notice.kind == "closed-road")
    on_closed = np.flatnonzero(np.isin(passes.moves.street, list(chain.from_iterable(closed))))
    for number, truck in enumerate(trucks):
        own = on_closed[passes.drive[on_closed] == number]
        found += _on_roads(model.of_truck(truck).roads, passes, own)
    in_order = [breach for _, breach in sorted(found, key=itemgetter(0))]
    pins = (notice.location for notice in violations if notice.kind == "pinned-stop")
    missed_pin = Message("breach-pinned-stop")
    return in_order + [Breach("pinned-stop", missed_pin, location) for location in pins if location]


def _breach(
    passes: Passes, entries: Ints, kind: BreachKind, message: Message, at_its_end: bool
) -> Breach:
    """Place a breach at the start or the end of the first of some entries of `passes`."""
    first, moves = int(entries[0]), passes.moves
    offset_m = (moves.to_m if at_its_end else moves.from_m)[first]
    driven_m = (passes.end_m if at_its_end else passes.start_m)[first : first + 1]
    drive, network = passes.drives[int(passes.drive[first])], passes.roads.project.network
    return Breach(
        kind=kind,
        message=message,
        location=network.locate(Position(int(moves.street[first]), float(offset_m))),
        streets=tuple(dict.fromkeys(moves.street[entries].tolist())),
        trace=drive.trace,
        time_s=float(drive.time_s(driven_m)[0]),
    )


def _on_roads(roads: Roads, passes: Passes, suspects: Ints) -> Iterator[tuple[int, Breach]]:
    """Yield a breach for each unbroken run against one rule, with the entry at which it begins.

    `suspects` are entries of one drive, and `roads` are as its truck may drive them.
    """
    streets = roads.project.network.streets
    entries = suspects[~roads.drivable[passes.arc[suspects]]]
    arcs = passes.arc[entries].tolist()
    causes = [roads.rules.why_closed(int(roads.last_link[arc]), arc % 2) for arc in arcs]
    is_another_rule = [before != after for before, after in pairwise(map(fact_of, causes))]
    breaks = (np.diff(entries) > 1) | passes.begins_a_segment[entries[1:]]
    breaks |= np.array(is_another_rule, dtype=bool)
    for run in np.split(np.arange(len(entries)), np.flatnonzero(breaks) + 1):
        length = Quantity(float(passes.moves.length_m[entries[run]].sum()), "m")
        if length.value < _SHORTEST_M:
            continue
        first, cause = int(entries[run[0]]), causes[run[0]]
        street = streets[int(passes.moves.street[first])].label
        kind: BreachKind = "closed-road" if cause else "wrong-way"
        if cause:
            message = Message("breach-closed-road", length=length, street=street, cause=cause)
        else:
            message = Message("breach-wrong-way", length=length, street=street)
        yield first, _breach(passes, entries[run], kind, message, at_its_end=False)


def _at_turns(passes: Passes, violations: Sequence[Notice]) -> Iterator[tuple[int, Breach]]:
    """Yield the breaches at barriers and turns, each with the entry at whose end it is made."""
    roads = passes.roads
    at_turns = (notice for notice in violations if notice.kind in _TURNS)
    times = Counter(notice for notice in at_turns if notice.code not in _ONLY_FOR_PLANS)
    if not times:
        return
    ends = KDTree(passes.end_xy)
    banned = are_banned(roads.project, roads.along, passes.arc, np.roll(passes.arc, -1))
    told = set()
    for notice, count in times.items():
        assert notice.location is not None
        at = notice.location
        xy = roads.project.network.plane.xy(np.array([at.lat]), np.array([at.lon]))[0]
        here = np.array(sorted(ends.query_ball_point(xy, _SAME_PLACE_M)), dtype=np.int64)
        kind, is_median = _TURNS[notice.kind], notice.code == "turns-round-median"
        if kind != "barrier":
            here = here[passes.moves.street[here] == notice.streets[0]]
        # To the check, what follows a gap is a turn from what came before it.
        count -= int(np.count_nonzero(~passes.goes_on[here])) * (kind == "banned-turn")
        here = here[passes.goes_on[here]]
        if kind == "banned-turn" and banned[here].any():
            here, count = here[banned[here]], int(banned[here].sum())
        elif kind != "banned-turn":
            here = here[passes.turns_round[here] == (kind == "u-turn" and not is_median)]
        message = _turn_message(notice, roads.project.network.streets[notice.streets[0]].label)
        if count >= len(here):
            for entry in here.tolist():
                if (entry, kind) not in told:
                    told.add((entry, kind))
                    yield entry, _breach(passes, np.array([entry]), kind, message, at_its_end=True)
        else:  # Only some of the passes here broke the rule, and it is not known which.
            yield from [(len(passes), Breach(kind, message, at, notice.streets))] * max(count, 0)


def _turn_message(violation: Notice, street: str) -> Message:
    """Say what a truck did, where the violation says what a plan would do."""
    if violation.kind == "barrier":
        return Message("breach-barrier", street=street)
    if violation.kind == "banned-turn":
        return Message("breach-banned-turn", street=street)
    if violation.code == "turns-round-median":
        return Message("breach-median", street=street)
    if violation.code == "turns-in-narrow-dead-end":
        return Message("breach-narrow-dead-end", street=street)
    return Message("breach-turn-round", street=street)
