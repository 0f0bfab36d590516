"""The cheapest plan for each number of trucks, by exhaustive search over a small flat sketch."""

import heapq
import math
from functools import cache
from itertools import count, pairwise
from typing import NamedTuple

RESIDENTIAL_KMH = 25
HISTORY = 3
"""So many of the last points decide which turns are allowed."""


class Pickup(NamedTuple):
    """A load that one truck takes, on arriving at any of some points or by any of some hops."""

    where: frozenset
    load_kg: float
    duration_s: float


class State(NamedTuple):
    history: tuple[str, ...]
    done: int
    """A bit for each pickup that this truck has made."""
    load_kg: float


class FleetOracle:
    """The rules of the road are those of `oracle`. Turning takes no time, and tipping no cost."""

    def __init__(self, oracle, depot, tips, waste_kg):
        """`waste_kg` is by street, a tuple of points, and names all that are to be collected."""
        self.oracle, self.depot, self.tips = oracle, depot, tips or {depot}
        self.pickups = [
            pickup for street, kg in waste_kg.items() for pickup in self._pickups(street, kg)
        ]
        oracle.expect(
            [
                requirement
                for street in waste_kg
                for requirement in oracle.requirements(list(street))
            ]
        )
        self._moves = cache(self._moves_after)

    def walk_cost(self, walk):
        """None if the walk is not legal."""
        if not all(self.oracle.roads.has_edge(*hop) for hop in pairwise(walk)):
            return None
        turns = [
            self.oracle.turn_cost(walk[max(n - HISTORY, 0) : n], walk[n])
            for n in range(1, len(walk))
        ]
        return None if None in turns else self.oracle.metres(walk) + sum(turns)

    def driving_s(self, points):
        ways, total_s = self.oracle.sketch.ways, 0
        for a, b in pairwise(points):
            tags = ways.get(f"{a} {b}") or ways[f"{b} {a}"]
            total_s += 3.6 * self.oracle.metres((a, b)) / tags.get("maxspeed", RESIDENTIAL_KMH)
        return total_s

    def optima(self, fleet):
        """The least cost by the number of trucks, for each number that can share the work."""
        alone = self._cheapest_shifts(fleet)
        everything = (1 << len(self.pickups)) - 1
        waived = self.oracle.waived([(a, b, a) for a, b in self.oracle.must_turn])
        shared, optima = {0: 0.0}, {}
        for trucks in range(1, len(self.pickups) + 1):
            before, shared = shared, {}
            for done, cost in before.items():
                for more, extra in alone.items():
                    if not done & more:
                        shared[done | more] = min(shared.get(done | more, math.inf), cost + extra)
            if everything in shared:
                optima[trucks] = shared[everything] - waived
        return optima

    def _pickups(self, street, waste_kg):
        """A truck cannot turn inside a street, so its first hop stands for the whole of it."""
        truck, requirements = self.oracle.settings.truck, self.oracle.requirements(list(street))
        if requirements[0] <= set(street):
            duration_s = truck.stop_s
        else:
            requirements = [
                requirement
                for requirement in requirements
                if requirement <= {street[:2], street[1::-1]}
            ]
            collecting_s = 3.6 * self.oracle.metres(street) / truck.collecting_speed_kmh
            duration_s = max(collecting_s - self.driving_s(street), 0)
        return [
            Pickup(frozenset(requirement), waste_kg / len(requirements), duration_s)
            for requirement in requirements
        ]

    def _moves_after(self, history):
        """The next history, the cost and the duration of each hop that may follow."""
        moves = []
        for ahead in self.oracle.roads[history[-1]]:
            if (turn_cost := self.oracle.turn_cost(history, ahead)) is not None:
                hop = history[-1], ahead
                cost = turn_cost + self.oracle.metres(hop)
                moves.append(((*history, ahead)[-HISTORY:], cost, self.driving_s(hop)))
        return moves

    def _cheapest_shifts(self, fleet):
        """For each set of pickups that one truck can make in a shift, the least that it costs."""
        shift_s = 3600 * (fleet.shift_h or math.inf)
        serial, quickest_s, cheapest = count(), {}, {}
        queue = [(0.0, 0.0, next(serial), State((self.depot,), 0, 0.0), False)]
        while queue:
            cost, time_s, _, state, just_tipped = heapq.heappop(queue)
            # States come cheapest first, so a later one is of use only if it is quicker.
            if time_s >= quickest_s.get((state, just_tipped), math.inf):
                continue
            quickest_s[state, just_tipped] = time_s - 1e-9 if fleet.shift_h else 0
            if state.history[-1] == self.depot and state.done and not state.load_kg:
                cheapest.setdefault(state.done, cost)
            for after, tipped, extra, extra_s in self._actions(state, just_tipped, fleet):
                if time_s + extra_s <= shift_s:
                    entry = cost + extra, time_s + extra_s, next(serial), after, tipped
                    heapq.heappush(queue, entry)
        return cheapest

    def _actions(self, state, just_tipped, fleet):
        """Each next state, whether it is reached by tipping, and the cost and time of that."""
        history, done, load_kg = state
        for after, cost, duration_s in self._moves(history):
            yield State(after, done, load_kg), False, cost, duration_s
        if load_kg and history[-1] in self.tips:
            yield State(history, done, 0.0), True, 0, fleet.tipping_s
        for bit, pickup in enumerate(self.pickups):
            # The kerb that led to a tip lies behind a truck that has tipped.
            at_hand = history[-1] in pickup.where or (
                history[-2:] in pickup.where and not just_tipped
            )
            fits = load_kg + pickup.load_kg <= (fleet.capacity_kg or math.inf)
            if at_hand and fits and not done >> bit & 1:
                loaded = State(history, done | 1 << bit, load_kg + pickup.load_kg)
                yield loaded, just_tipped, 0, pickup.duration_s
