"""Which points an itinerary lifts, where, from which side, and after how long a walk."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain, pairwise, repeat
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.arrays.ragged import Entries
from routeapp.demand.point_walks import Walks
from routeapp.demand.points import EITHER_WAY
from routeapp.driving.layout import Layout
from routeapp.project.week import Occasion, RoundKey
from routeapp.route.itinerary import Itinerary, UnpricedStop
from routeapp.route.route import Lift
from routeapp.streets.nearest import ON_THE_ROAD_M
from routeapp.streets.positions import Move, Moves, Side, as_arrays

_LONGEST_WALK_M = 5000.0
"""What a walk counts as if no shorter one leads to its stop. Only a hand-made round has such."""


class Lifted(NamedTuple):
    """What is lifted on one move, or at one stop."""

    lifts: tuple[Lift, ...] = ()
    load_kg: float = 0.0
    service_s: float = 0.0
    halts: float = 0.0


class Lifting:
    """What an itinerary lifts: by round, and then by the index of the move or the stop."""

    def __init__(self, layout: Layout, itinerary: Itinerary) -> None:
        self._layout, self._network = layout, layout.roads.project.network
        self.on_moves: list[dict[int, Lifted]] = [{} for _ in itinerary.rounds]
        self.at_stops: list[dict[int, Lifted]] = [{} for _ in itinerary.rounds]
        if layout.points is not None and layout.point_requirements is not None:
            self._demand, self._requirements = layout.points, layout.point_requirements
            self._split = _split_points(itinerary)
            self._lift_at_stops(itinerary)
            self._lift_at_kerbs(itinerary)

    def _lift_at_kerbs(self, itinerary: Itinerary) -> None:
        demand, rounds = self._demand, itinerary.rounds
        passes = [
            (n, index)
            for n, truck_round in enumerate(rounds)
            for index in sorted(truck_round.collecting)
        ]
        moves = Moves.of(rounds[number].moves[index] for number, index in passes)
        listed = [(rounds[number].lifting or {}).get(index, ()) for number, index in passes]
        taken_by, rows = Entries.of(listed)
        takes_all = np.array([rounds[number].lifting is None for number, _ in passes], dtype=bool)
        carried = [
            row for truck_round in rounds for stop in truck_round.stops for row in stop.points
        ]
        left = np.setdiff1d(np.flatnonzero(demand.at_the_kerb), [*carried, *rows.tolist()])
        first = self._first_passes(left, moves, takes_all)
        rows = np.append(rows, left[first < len(passes)])
        taken_by = np.append(taken_by, first[first < len(passes)])
        forward = moves.forward[taken_by]
        order = np.lexsort((np.where(forward, 1, -1) * demand.offset_m[rows], taken_by))
        rows, taken_by, forward = rows[order], taken_by[order], forward[order]
        of_passes = np.array([number for number, _ in passes], np.int64)
        shares = self._shares(itinerary, rows, of_passes[taken_by])
        lifts = self._lifts(
            rows,
            shares,
            offset_m=demand.offset_m[rows],
            walk_m=np.zeros(len(rows)),
            leftward_m=np.where(forward, 1, -1) * demand.leftward_m[rows],
        )
        halts = demand.halts[rows]
        for entry, lifted in self._grouped(rows, shares, lifts, taken_by, halts).items():
            number, index = passes[entry]
            self.on_moves[number][index] = lifted

    def _shares(self, itinerary: Itinerary, rows: Ints, round_index: Ints) -> Floats:
        """Return the part of its point that each lift takes, given the index of its round."""
        if not self._split:
            return np.ones(len(rows))
        occasions = [
            (truck_round.round_key or RoundKey()).occasion for truck_round in itinerary.rounds
        ]
        keys = zip(rows.tolist(), map(occasions.__getitem__, round_index.tolist()), strict=True)
        return 1 / np.array([self._split.get(key, 1) for key in keys], np.float64)

    def _first_passes(self, rows: Ints, passes: Moves, counted: Bools) -> Ints:
        """Return the first counted pass that may lift each point, or else the number of passes."""
        roads = self._layout.roads
        arcs, owner = roads.along(passes)
        first = np.full(len(roads.tail), len(counted))
        np.minimum.at(first, arcs[counted[owner]], owner[counted[owner]])
        both = first.reshape(-1, 2)[self._requirements.section[rows]]
        direction = self._demand.direction[rows]
        one = both[np.arange(len(rows)), direction]
        return np.where(direction == EITHER_WAY, both.min(axis=1), one)

    def _lift_at_stops(self, itinerary: Itinerary) -> None:
        listed = [
            (number, index, stop, _heading(truck_round.moves, stop))
            for number, truck_round in enumerate(itinerary.rounds)
            for index, stop in enumerate(truck_round.stops)
            if stop.points
        ]
        if not listed:
            return
        stops = [stop for _, _, stop, _ in listed]
        owner = np.repeat(np.arange(len(stops)), [len(stop.points) for stop in stops])
        rows = np.concatenate([stop.points for stop in stops]).astype(np.int64)
        street, offset_m = as_arrays([stop.position for stop in stops])
        shares = self._shares(itinerary, rows, np.array([number for number, *_ in listed])[owner])
        lifts = self._lifts(
            rows,
            shares,
            offset_m=offset_m[owner],
            walk_m=self._walks_m(rows, street[owner], offset_m[owner]),
            leftward_m=self._leftward_m(rows, owner, stops, [heading for *_, heading in listed]),
        )
        for entry, lifted in self._grouped(rows, shares, lifts, owner, np.zeros(len(rows))).items():
            number, index, stop, _ = listed[entry]
            # At a pinned stop the truck has halted anyway.
            self.at_stops[number][index] = lifted._replace(halts=float(not stop.pinned))

    def _walks_m(self, rows: Ints, street: Ints, offset_m: Floats) -> Floats:
        """Return each point's walk to its stop. Measure those that are not known already."""
        nodes = self._layout.roads.rules.links.nodes_at(street, offset_m)
        walks_m: Floats = np.where(
            nodes >= 0, self._requirements.walks_m[rows, np.maximum(nodes, 0)], 0
        )
        if len(unknown := np.flatnonzero(walks_m == 0)):
            paths = Walks(self._layout.roads.project, np.unique(rows[unknown]), _LONGEST_WALK_M)
            stops, column = np.unique(
                np.column_stack([street, offset_m])[unknown], axis=0, return_inverse=True
            )
            measured = paths.within(stops[:, 0].astype(np.int64), stops[:, 1], _LONGEST_WALK_M)
            walks_m[unknown] = measured[rows[unknown], column.ravel()]
        return np.where(walks_m == 0, _LONGEST_WALK_M, walks_m)

    def _leftward_m(
        self,
        rows: Ints,
        owner: Ints,
        stops: list[UnpricedStop],
        headings: list[tuple[Move, int] | None],
    ) -> Floats:
        """Return how far each point lies to the left of the truck at its stop, `owner`."""
        network, points = self._network, self._layout.roads.project.points
        moving = [heading for heading in headings if heading]
        heading_rad = np.radians(network.headings_deg(Moves.of(move for move, _ in moving)))
        ahead = np.zeros((len(stops), 2))
        ahead[[heading is not None for heading in headings]] = np.column_stack(
            [np.cos(heading_rad), np.sin(heading_rad)]
        ) * np.array([sign for _, sign in moving]).reshape(-1, 1)
        away = network.plane.xy(points.lat[rows], points.lon[rows])
        away -= network.xy_at(*as_arrays([stop.position for stop in stops]))[owner]
        leftward_m: Floats = ahead[owner, 0] * away[:, 1] - ahead[owner, 1] * away[:, 0]
        return leftward_m

    def _lifts(
        self, rows: Ints, shares: Floats, offset_m: Floats, walk_m: Floats, leftward_m: Floats
    ) -> list[Lift]:
        sides: tuple[Side | None, ...] = (None, "left", "right")
        side = np.select(
            [leftward_m > ON_THE_ROAD_M / 10, leftward_m < -ON_THE_ROAD_M / 10], [1, 2]
        )
        columns = zip(
            rows.tolist(),
            offset_m.tolist(),
            walk_m.tolist(),
            [sides[index] for index in side.tolist()],
            (shares * self._demand.load_kg[rows]).tolist(),
            shares.tolist(),
            strict=True,
        )
        return list(map(Lift._make, columns))

    def _grouped(
        self, rows: Ints, shares: Floats, lifts: list[Lift], owner: Ints, halts: Floats
    ) -> dict[int, Lifted]:
        """Total the lifts of each move or stop. `owner` has that of each lift, and is in order."""
        if not len(rows):
            return {}
        owners, firsts = np.unique(owner, return_index=True)
        spans = pairwise([*firsts.tolist(), len(rows)])
        load_kg, service_s = self._demand.load_kg[rows], self._demand.service_s[rows]
        totals = (
            np.add.reduceat(values, firsts).tolist()
            for values in (shares * load_kg, shares * service_s, halts)
        )
        return {
            index: Lifted(tuple(lifts[first:end]), load_kg, service_s, halted)
            for index, (first, end), load_kg, service_s, halted in zip(
                owners.tolist(), spans, *totals, strict=True
            )
        }


def _split_points(itinerary: Itinerary) -> dict[tuple[int, Occasion], int]:
    """Count the lifts of each point and occasion that has several."""
    times: Counter[tuple[int, Occasion]] = Counter()
    for truck_round in itinerary.rounds:
        at_kerbs = ((truck_round.lifting or {}).get(index, ()) for index in truck_round.collecting)
        rows = chain(*at_kerbs, *(stop.points for stop in truck_round.stops))
        times.update(zip(rows, repeat((truck_round.round_key or RoundKey()).occasion)))
    return {key: count for key, count in times.items() if count > 1}


def _heading(moves: Sequence[Move], stop: UnpricedStop) -> tuple[Move, int] | None:
    """Return a move that starts at a stop, and 1 if the truck faces along it there, or else -1."""
    if stop.moves_before:
        return moves[stop.moves_before - 1].reversed(), -1
    return (moves[0], 1) if moves else None
