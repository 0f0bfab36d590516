"""Turns drives into an itinerary, by saying where along them each requirement was met.

A trace shows where a truck went, and not whether a bin was lifted. So a requirement counts as done
if the truck passed where its rule asks: on the first slow pass, or where it stood the longest.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, sums
from routeapp.arrays.ragged import marked
from routeapp.driving.model import DrivingModel
from routeapp.driving.requirements import Requirement
from routeapp.planning.tour.few_stops import NO_STOP, few_stops
from routeapp.project.truck_types import limits_of
from routeapp.project.week import RoundKey
from routeapp.review.pace import FASTEST_COLLECTING_KMH
from routeapp.review.passes import Passes
from routeapp.route.itinerary import Itinerary, Round, Tipping, UnpricedStop
from routeapp.streets.positions import as_arrays, reverse
from routeapp.streets.shapes import NO_NODE

AT_A_SITE_M = 100.0
"""A truck this near to a tip or the depot is there."""
_TIPPING_S = 120.0
"""At least so long a truck stands to tip, unless the project says that tipping is quicker."""
_ON_THE_WAY_HOME = 0.15
"""Up to this share of a day's waste may lie along the way home from the tip, and be there only
because all that is passed counts as collected."""
_SLOW_M_S = 2.0
_LOOK_AROUND_M = 30.0
_NOWHERE = -1


class DrivenRounds:
    """Builds the `itinerary` of some passes, which has their moves in their order."""

    def __init__(self, model: DrivingModel, passes: Passes, trucks: Sequence[int]) -> None:
        """Build the itinerary. `trucks` has each drive's truck number, which tells its type."""
        self._model, self._passes, self._table = model, passes, model.layout.all_requirements
        self._trucks = trucks
        self._load_kg = np.zeros(len(passes))
        self._collecting = self._collect_at_kerbs()
        self._stops = self._choose_stops()
        # Trucks that need no trips are priced as one, which goes to no tip between them.
        has_trips = model.project.settings.fleet.in_use
        starts = passes.drive_starts.tolist() if has_trips else [0, len(passes)]
        rounds = [self._round(first, end, has_trips) for first, end in pairwise(starts)]
        if model.project.settings.fleet.types:
            rounds = [
                driven._replace(round_key=RoundKey(truck))
                for driven, truck in zip(rounds, trucks, strict=True)
            ]
        self.itinerary = Itinerary(model.depot, rounds)

    def _collect_at_kerbs(self) -> Bools:
        """Choose the passes that collect at the kerb. Where none is whole, all the parts do."""
        passes, roads, table = self._passes, self._model.roads, self._table
        # Against a one-way, a truck still passes its kerb.
        requirement, arc = table.arcs
        against = ~roads.drivable[reverse(arc)]
        requirement, arc = (
            np.append(requirement, requirement[against]),
            np.append(arc, reverse(arc[against])),
        )
        inset_m = passes.moves.length_m / 4
        taken_s = passes.times_s(passes.end_m - inset_m) - passes.times_s(passes.start_m + inset_m)
        is_slow = (taken_s * FASTEST_COLLECTING_KMH / 3.6 > 2 * inset_m).astype(np.float64)
        whole = np.flatnonzero(passes.is_whole)
        slowest = _best_of_each(passes.arc[whole], is_slow[whole], len(roads.tail))
        options = np.flatnonzero(slowest[arc] != _NOWHERE)
        entry = whole[slowest[arc[options]]]
        best = _best_of_each(requirement[options], len(passes) * is_slow[entry] - entry, len(table))
        done = best != _NOWHERE
        load_kg = np.array([required.load_kg for required in table.requirements])
        self._load_kg += sums(entry[best[done]], load_kg[done], len(passes))
        in_parts = marked(len(roads.tail), arc[~done[requirement]])[passes.arc]
        return marked(len(passes), entry[best[done]]) | in_parts

    def _choose_stops(self) -> list[tuple[int, UnpricedStop]]:
        """Choose the stops, each with the entry of `passes` at whose start or end it is made."""
        model, passes, table = self._model, self._passes, self._table
        setting_out = np.flatnonzero(passes.begins_a_segment)
        entry = np.append(np.arange(len(passes)), setting_out)
        node = np.append(passes.end_node, passes.start_node[setting_out])
        dwell_s = np.append(passes.dwell_s, np.zeros(len(setting_out)))
        visits = np.flatnonzero(node != NO_NODE)
        longest = _best_of_each(node[visits], dwell_s[visits], model.roads.rules.links.node_count)
        pins = [pin for pin in model.pinned if longest[pin] != _NOWHERE]
        halted = np.append(node[visits][dwell_s[visits] > 0], np.array(pins, dtype=np.int64))
        choices = table.nodes.take(longest[table.nodes.value] != _NOWHERE)
        requirements: dict[int, list[Requirement]] = defaultdict(list, {pin: [] for pin in pins})
        chosen = few_stops(choices, len(table), halted).tolist()
        for requirement, stop_node in zip(table.requirements, chosen, strict=True):
            if stop_node != NO_STOP:
                requirements[stop_node].append(requirement)

        stops, ids, moves = [], model.roads.demand.ids, passes.moves.each()
        for stop_node, done in requirements.items():
            visit = int(visits[longest[stop_node]])
            index, arrives = int(entry[visit]), visit < len(passes)
            self._load_kg[index] += sum(requirement.load_kg for requirement in done)
            stop = UnpricedStop(
                position=moves[index].end if arrives else moves[index].start,
                moves_before=index + arrives,
                demands=tuple(
                    ids[requirement.demand] for requirement in done if not requirement.points
                ),
                pinned=stop_node in model.pinned,
                points=tuple(point for requirement in done for point in requirement.points),
            )
            stops.append((index, stop))
        return sorted(stops, key=lambda pair: (pair[0], pair[1].moves_before))

    def _round(self, first: int, end: int, has_trips: bool) -> Round:
        moves = self._passes.moves.take(np.arange(first, end)).each()
        tipped = self._tipped_after(first, end) if has_trips else []
        stops = [
            stop._replace(
                moves_before=stop.moves_before - first,
                trip=int(np.searchsorted(tipped[:-1], index - first)),
            )
            for index, stop in self._stops
            if first <= index < end
        ]
        return Round(
            moves=moves,
            collecting=np.flatnonzero(self._collecting[first:end]).tolist(),
            stops=stops,
            tippings=[Tipping(moves[index].end, index + 1) for index in tipped],
        )

    def _tipped_after(self, first: int, end: int) -> list[int]:
        """Return the moves of one drive after which the truck was emptied.

        That is where it stood at a tip; or, without times, where it had to use one.
        What is on board at the end is tipped too: at the next tip that it passes, or where it ends.
        """
        passes, fleet = self._passes, self._model.project.settings.fleet
        visits = self._visits_to_tips(first, end)
        loaded_kg = np.cumsum(self._load_kg[first:end])
        tipped: list[int] = []
        tipped_kg, drive = 0.0, int(passes.drive[first])
        for (index, dwell_s), (later, _) in pairwise([*visits, (end - first - 1, 0.0)]):
            if passes.drives[drive].trace.has_times:
                tips = dwell_s >= min(_TIPPING_S, fleet.tipping_s / 2)
            else:
                tips = (
                    loaded_kg[later] - tipped_kg > limits_of(fleet, self._trucks[drive]).capacity_kg
                )
            if loaded_kg[index] > tipped_kg and (tips or loaded_kg[index] == loaded_kg[-1]):
                tipped.append(index)
                tipped_kg = loaded_kg[index]
        is_empty = tipped and tipped_kg >= (1 - _ON_THE_WAY_HOME) * loaded_kg[-1]
        return tipped if is_empty else [*tipped, end - first - 1]

    def _visits_to_tips(self, first: int, end: int) -> list[tuple[int, float]]:
        """List each visit's last move, and for how long the truck stood at the tip."""
        model, passes = self._model, self._passes
        tips_xy = model.project.network.xy_at(*as_arrays(model.tipping_places))
        away_m = np.linalg.norm(passes.end_xy[first:end, None] - tips_xy, axis=2).min(axis=1)
        near = np.flatnonzero(away_m <= AT_A_SITE_M)
        visits = np.split(near, np.flatnonzero(np.diff(near) > 1) + 1) if len(near) else []
        return [(int(visit[-1]), self._stay_s(first + visit)) for visit in visits]

    def _stay_s(self, entries: Ints) -> float:
        """Return the time spent at a tip, with that on its own ground, which the map may lack."""
        passes = self._passes
        around_m = passes.end_m[entries[[0, -1]]] + (-_LOOK_AROUND_M, _LOOK_AROUND_M)
        from_s, until_s = passes.drives[int(passes.drive[entries[0]])].time_s(around_m)
        lost_s = until_s - from_s - np.ptp(around_m) / _SLOW_M_S
        return float(np.fmax(passes.dwell_s[entries].sum(), lost_s))


def _best_of_each(key: Ints, merit: Floats, key_count: int) -> Ints:
    """Return for each key the index of its entry with the most merit: the first of equals."""
    best = np.full(key_count, _NOWHERE)
    order = np.lexsort((-merit, key))
    keys, first = np.unique(key[order], return_index=True)
    best[keys] = order[first]
    return best
