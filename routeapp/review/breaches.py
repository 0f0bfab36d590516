"""The rules of the road that were broken: `evaluate` finds them, and here they get a truck and a
time. What it says of the round as a plan, such as that it ends away from the depot, is left out."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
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
from routeapp.route.check.turning import AT_THE_EDGE, NOT_NEEDED, TOO_NARROW
from routeapp.streets.geo import LatLon
from routeapp.streets.positions import Position
from routeapp.words.quantities import format_length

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


@dataclass(frozen=True, eq=False)
class Breach:
    kind: BreachKind
    text: str
    location: LatLon
    streets: tuple[int, ...] = ()
    trace: Trace | None = None
    """None if it is not known whose it is."""
    time_s: float = np.nan

    @property
    def when(self) -> str:
        """Such as "Truck 7, Mon 3 Jun 2024, 07:45"."""
        if self.trace is None:
            return ""
        return ", ".join(filter(None, [self.trace.name, self.trace.clock(self.time_s)]))


def breaches_of(
    model: DrivingModel, passes: Passes, trucks: Sequence[int], violations: Sequence[Notice]
) -> list[Breach]:
    """`violations` are those of the itinerary that the passes make. Drive by drive, in order."""
    found = list(_at_turns(passes, violations))
    named = [street for each in violations if each.kind == "closed-road" for street in each.streets]
    on_those = np.flatnonzero(np.isin(passes.moves.street, named))
    for number, truck in enumerate(trucks):
        own = on_those[passes.drive[on_those] == number]
        found += _on_roads(model.of_truck(truck).roads, passes, own)
    in_order = [breach for _, breach in sorted(found, key=lambda each: each[0])]
    pins = (each.location for each in violations if each.kind == "pinned-stop")
    text = "Did not pass a pinned stop."
    return in_order + [Breach("pinned-stop", text, at) for at in pins if at]


def _breach(passes: Passes, entries: Ints, kind: BreachKind, text: str, at_its_end: bool) -> Breach:
    first, moves = int(entries[0]), passes.moves
    offset_m = (moves.to_m if at_its_end else moves.from_m)[first]
    driven_m = (passes.end_m if at_its_end else passes.start_m)[first : first + 1]
    drive, network = passes.drives[int(passes.drive[first])], passes.roads.project.network
    return Breach(
        kind=kind,
        text=text,
        location=network.locate(Position(int(moves.street[first]), float(offset_m))),
        streets=tuple(dict.fromkeys(moves.street[entries].tolist())),
        trace=drive.trace,
        time_s=float(drive.time_s(driven_m)[0]),
    )


def _on_roads(roads: Roads, passes: Passes, suspects: Ints) -> Iterator[tuple[int, Breach]]:
    """One for each unbroken run against the same rule, with the entry at which it begins.

    `suspects` are entries of one drive, and `roads` are as its truck may drive them.
    """
    streets = roads.project.network.streets
    entries = suspects[~roads.drivable[passes.arc[suspects]]]
    arcs = passes.arc[entries].tolist()
    causes = np.array([roads.rules.why_closed(int(roads.last_link[a]), a % 2) for a in arcs], str)
    breaks = (
        (np.diff(entries) > 1) | passes.begins_a_spell[entries[1:]] | (causes[1:] != causes[:-1])
    )
    for run in np.split(np.arange(len(entries)), np.flatnonzero(breaks) + 1):
        length_m = float(passes.moves.length_m[entries[run]].sum())
        if length_m < _SHORTEST_M:
            continue
        first, cause = int(entries[run[0]]), causes[run[0]]
        label, length = streets[int(passes.moves.street[first])].label, format_length(length_m)
        kind: BreachKind = "closed-road" if cause else "wrong-way"
        text = f"Drove {length} of {label}, which is not open to the truck: {cause}."
        if not cause:
            text = f"Drove or reversed {length} against the one-way of {label}."
        yield first, _breach(passes, entries[run], kind, text, at_its_end=False)


def _at_turns(passes: Passes, violations: Sequence[Notice]) -> Iterator[tuple[int, Breach]]:
    """Each with the entry at whose end it is made."""
    roads = passes.roads
    # Where a plan had better not turn, a real truck may.
    of_plans = (f"{AT_THE_EDGE}.", f"{NOT_NEEDED}.")
    times = Counter(v for v in violations if v.kind in _TURNS and not v.text.endswith(of_plans))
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
        kind, is_median = _TURNS[notice.kind], "round the median of" in notice.text
        if kind != "barrier":
            here = here[passes.moves.street[here] == notice.streets[0]]
        # To the check, what follows a gap is a turn from what came before it.
        count -= int(np.count_nonzero(~passes.goes_on[here])) * (kind == "banned-turn")
        here = here[passes.goes_on[here]]
        if kind == "banned-turn" and banned[here].any():
            here, count = here[banned[here]], int(banned[here].sum())
        elif kind != "banned-turn":
            here = here[passes.turns_round[here] == (kind == "u-turn" and not is_median)]
        text = _words(notice, roads.project.network.streets[notice.streets[0]].label, is_median)
        if count >= len(here):
            for entry in (each for each in here.tolist() if (each, kind) not in told):
                told.add((entry, kind))
                yield entry, _breach(passes, np.array([entry]), kind, text, at_its_end=True)
        else:
            yield from [(len(passes), Breach(kind, text, at, notice.streets))] * max(count, 0)


def _words(notice: Notice, label: str, is_median: bool) -> str:
    if notice.kind == "barrier":
        return f"Passed a barrier on {label}."
    if notice.kind == "banned-turn":
        return f"Made a banned turn from {label}."
    if is_median:
        return f"Turned round the median of {label}."
    if notice.text.endswith(f"{TOO_NARROW}."):
        return f"Went to the end of {label}, {TOO_NARROW}."
    return f"Turned round or began to reverse on {label}, where the plan may not turn."
