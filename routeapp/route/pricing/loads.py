"""Shares each demand's load between the passes and the stops that pick it up."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, compress

import numpy as np

from routeapp.arrays import Bools, Floats, Ints, either_way, runs, sums
from routeapp.arrays.ragged import Entries, as_rows, row_of_each
from routeapp.demand.street_walks import Spans, longest_walks_m
from routeapp.driving.layout import Layout
from routeapp.driving.requirements import Requirement
from routeapp.project.week import Occasion, RoundKey
from routeapp.route.itinerary import Itinerary, Round
from routeapp.streets.positions import Moves, reverse

_UNKNOWN = -1


class Loads:
    """The streets' waste, without the points', that each pass and each stop picks up.

    Lists have an entry for each stop of the itinerary, round after round.
    """

    def __init__(
        self, layout: Layout, itinerary: Itinerary, share: float, collections: Ints
    ) -> None:
        """Share out one fraction, whose rounds the itinerary has.

        `share` is what the demand's loads are multiplied by, and `collections` how often each
        street is due. One that is due several times has its whole load on each of those days.
        """
        self._roads = roads = layout.roads
        demand, rounds = roads.demand, itinerary.rounds
        self._share, self._load_kg = share, share * demand.load_kg
        self._arc_demand = np.repeat(roads.kerbs[0], 2)
        self._due = collections[demand.street]
        occasions = [(truck_round.round_key or RoundKey()).occasion for truck_round in rounds]
        passes = self._passes(rounds)
        pooled_kg = self._per_pass_kg(passes, by_side=np.zeros(len(passes), dtype=bool))
        by_occasion = self._by_occasion(rounds, occasions, pooled_kg)
        self.per_pass_kg = [by_occasion.get(occasion, pooled_kg) for occasion in occasions]
        """For each round, and each arc."""

        stops = [stop for truck_round in itinerary.rounds for stop in truck_round.stops]
        listed = [stop.demands for stop in stops]
        stop, ids = row_of_each(listed), list(chain.from_iterable(listed))
        index_of, street_of = demand.index_of, roads.project.network.index_of
        index = np.array([index_of.get(key, _UNKNOWN) for key in ids], dtype=np.int64)
        taken = Entries(stop, index).take(index != _UNKNOWN)
        street = np.array([street_of.get(key, _UNKNOWN) for key in ids], dtype=np.int64)
        on_the_map = street != _UNKNOWN
        self.streets: list[tuple[int, ...]] = as_rows(
            stop[on_the_map], street[on_the_map].tolist(), len(stops)
        )

        left_kg = np.maximum(self._load_kg - self._per_demand(passes * pooled_kg), 0)
        share_kg = left_kg[taken.value] / np.bincount(taken.value)[taken.value]
        nodes = roads.rules.links.nodes_at_each([stop.position for stop in stops])
        of_stops = [
            when
            for when, truck_round in zip(occasions, rounds, strict=True)
            for _ in truck_round.stops
        ]
        in_part = np.isin(demand.street, list(itinerary.left_out.streets))
        for entry, load_kg in self._by_requirement(layout, taken, nodes, of_stops, in_part):
            share_kg[entry] = load_kg
        self.stop_kg: list[float] = sums(taken.row, share_kg, len(stops)).tolist()

        walks_m = self._walks_m(self._left_by(passes), taken.value, nodes[taken.row])
        longest_m = np.zeros(len(stops))
        np.maximum.at(longest_m, taken.row, walks_m[taken.value])
        self.longest_walk_m: list[float] = longest_m.tolist()

    def _passes(self, rounds: Iterable[Round]) -> Ints:
        """Count how often some rounds collect along each arc."""
        moves = Moves.of(
            truck_round.moves[index] for truck_round in rounds for index in truck_round.collecting
        )
        return np.bincount(self._roads.along(moves)[0], minlength=len(self._roads.tail))

    def _by_occasion(
        self, rounds: Sequence[Round], occasions: list[Occasion], pooled_kg: Floats
    ) -> dict[Occasion, Floats]:
        """Return the load of a pass on each day. It is empty if no street is due several times."""
        due = np.append(self._due, 1)[self._arc_demand]
        if not (rounds and (due > 1).any()):
            return {}
        passes = {
            occasion: self._passes(compress(rounds, (other == occasion for other in occasions)))
            for occasion in set(occasions)
        }
        # Where some trucks lift on one side only, each side may have days of its own.
        by_side = np.zeros(len(due), dtype=bool)
        if any(truck_type.one_side for truck_type in self._roads.project.settings.fleet.types):
            days = np.count_nonzero(list(passes.values()), axis=0)
            by_side = np.repeat((days >= due).reshape(-1, 2).all(axis=1), 2)
        return {
            occasion: np.where(due > 1, self._per_pass_kg(counts, by_side), pooled_kg)
            for occasion, counts in passes.items()
        }

    def _by_requirement(
        self, layout: Layout, taken: Entries, nodes: Ints, occasions: list[Occasion], in_part: Bools
    ) -> Iterator[tuple[int, float]]:
        """Yield the entries of `taken` whose demand does not add up over all stops, with loads.

        Those are due several times, or left out `in_part`. Each stop takes its own requirement's
        load.
        """
        alike: dict[tuple[Requirement, Occasion | None], list[int]] = defaultdict(list)
        for entry in np.flatnonzero(((self._due > 1) | in_part)[taken.value]).tolist():
            stop, demand = taken.row.item(entry), taken.value.item(entry)
            node, occasion = nodes.item(stop), occasions[stop] if self._due[demand] > 1 else None
            if requirement := next(
                (
                    requirement
                    for requirement in layout.requirements[demand]
                    if node in requirement.nodes
                ),
                None,
            ):
                alike[requirement, occasion].append(entry)
        for (requirement, _), entries in alike.items():
            yield from (
                (entry, self._share * requirement.load_kg / len(entries)) for entry in entries
            )

    def _per_pass_kg(self, passes: Ints, by_side: Bools) -> Floats:
        """Share each arc's load equally between its passes. Those `by_side` have half of it."""
        roads, demand = self._roads, self._arc_demand
        opposite = reverse(np.arange(len(passes)))
        whole_kg = np.append(self._load_kg, 0)[demand] * np.repeat(roads.kerbs[1], 2)
        by_side = by_side | np.append(roads.demand.each_way, False)[demand]
        by_side &= roads.drivable & roads.drivable[opposite]
        shares = np.where(by_side, 2 * passes, passes + passes[opposite])
        per_pass_kg: Floats = whole_kg / np.maximum(shares, 1)
        return per_pass_kg

    def _per_demand(self, per_arc: Floats | Ints) -> Floats:
        lined = np.flatnonzero(self._arc_demand >= 0)
        return sums(self._arc_demand[lined], per_arc[lined], len(self._roads.demand))

    def _left_by(self, passes: Ints) -> Spans:
        """Return where the waste lies that the passes do not collect at the kerb."""
        roads, spans = self._roads, self._roads.demand.spans
        at_kerbs, lining = self._per_demand(passes) > 0, roads.kerbs[0]
        passed = either_way(passes.reshape(-1, 2) > 0)
        missed = np.flatnonzero(np.append(at_kerbs, False)[lining] & ~passed)
        whole = ~at_kerbs[spans.demand]
        return Spans(
            demand=np.append(spans.demand[whole], lining[missed]),
            from_m=np.append(spans.from_m[whole], roads.moves.from_m[2 * missed]),
            to_m=np.append(spans.to_m[whole], roads.moves.to_m[2 * missed]),
        )

    def _walks_m(self, left: Spans, demand: Ints, node: Ints) -> Floats:
        """Return each demand's longest walk. The arrays pair demands with their stops' nodes."""
        links, street = self._roads.rules.links, self._roads.demand.street[demand]
        pair, within = runs(np.diff(links.street_starts)[street])
        link = links.street_starts[street][pair] + within
        found, end = np.nonzero(links.nodes[link] == node[pair, None])
        stop_m = links.span_m[link[found], end]
        return longest_walks_m(left, demand[pair[found]], stop_m, len(self._roads.demand))
