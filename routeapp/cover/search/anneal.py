"""Simulated annealing over ruin-and-recreate steps."""

import math
from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Bools, Ints
from routeapp.cover.compiled import inner, kernel
from routeapp.cover.graph.circulation import euler_walk, flow_through
from routeapp.cover.graph.dijkstra import NONE, NearestVertices, nearest_among
from routeapp.cover.graph.instance import ROOT, Instance, Star
from routeapp.cover.search.distances import DistanceCache, coarsened, new_distances
from routeapp.cover.search.recreate import recreate
from routeapp.cover.search.rewire import rejoin, split
from routeapp.cover.search.rng import below, new_state, uniform
from routeapp.cover.search.ruin import MAX_STRINGS, ruin, wander
from routeapp.cover.search.state import SearchState
from routeapp.cover.search.stops import Stops, new_stops, stop_order, undo
from routeapp.cover.steps import Steps

NEIGHBOURS = 24
SPLIT_CHANCE = 0.3
# Staying in one place for a while keeps its distances in the processor's cache.
STEPS_PER_PLACE = 20
# Vertices that a step may settle, on average, to weigh moves beyond the cached distances.
RATION = 150
# These are in units of the mean leg, which keeps the search free of the costs' scale.
COLD = 0.02
NOISE = 0.3
OVERDRAFT = 0.3


@dataclass(frozen=True)
class TourAnnealer:
    instance: Instance
    candidates: Ints
    ahead: NearestVertices
    behind: NearestVertices
    distances: DistanceCache

    def anneal(
        self,
        flow: Ints,
        effort: float,
        hot: float,
        rng: np.random.Generator,
        where: Bools | None = None,
    ) -> Steps[Ints]:
        """Anneal a tour for `effort` steps for each set, cooling from `hot` mean legs.

        With `where`, the steps begin at those vertices only, and are fewer in proportion.
        """
        centres = self.candidates if where is None else self.candidates[where[self.candidates]]
        count = math.ceil(effort * self.instance.set_count * len(centres) / len(self.candidates))
        search = self._search(self._stops_of(flow), rng)
        stops, done = search.stops, 0
        while done < count:
            mean_leg = stops.cost[0] / np.count_nonzero(stops.after != NONE)
            temperature = mean_leg * hot * (COLD / hot) ** (done / count)
            done += _run(search, centres, min(3000, count // 20 + 1), temperature, mean_leg)
            yield
        return (yield from flow_through(self.instance, stop_order(stops)))

    def _stops_of(self, flow: Ints) -> Stops:
        walk = euler_walk(self.instance, flow)
        vertices = self.instance.tails[walk]
        visits = np.sort(np.unique(vertices, return_index=True)[1])
        visits = visits[np.isin(vertices[visits], self.candidates)]
        legs = np.add.reduceat(self.instance.costs[walk], visits)
        return new_stops(self.instance, vertices[visits], legs)

    def _search(self, stops: Stops, rng: np.random.Generator) -> SearchState:
        return SearchState(
            stops=stops,
            distances=self.distances,
            members=self.instance.members,
            ahead=self.ahead,
            behind=self.behind,
            gaps=np.zeros(MAX_STRINGS + 2, dtype=np.int64),
            unmet=np.zeros(self.instance.set_count + 1, dtype=np.int64),
            side=np.zeros(self.instance.vertex_count, dtype=np.int64),
            rng=new_state(rng),
        )


def new_annealer(instance: Instance) -> Steps[TourAnnealer]:
    instance = coarsened(instance)
    candidates = np.union1d(instance.members.items, [ROOT])
    ahead = yield from _neighbours(instance, instance.leaving, candidates)
    behind = yield from _neighbours(instance, instance.entering, candidates)
    return TourAnnealer(instance, candidates, ahead, behind, new_distances(instance))


def _neighbours(instance: Instance, star: Star, candidates: Ints) -> Steps[NearestVertices]:
    """List each vertex's nearest candidates. Only a candidate's own row means anything."""
    nearest = yield from nearest_among(instance, star, candidates, candidates, NEIGHBOURS)
    row = np.zeros(instance.vertex_count, dtype=np.int64)
    row[candidates] = np.arange(len(candidates))
    return NearestVertices(nearest.vertices[row], nearest.distances[row])


@inner
def _step(search: SearchState, centre: int, temperature: float, mean_leg: float) -> None:
    stops = search.stops
    old_cost = stops.cost[0]
    ceiling = old_cost - temperature * math.log(uniform(search.rng))
    stops.edit_count[0] = 0
    ruin(search, centre)
    if search.gaps[0] == 0:
        return
    is_split = uniform(search.rng) < SPLIT_CHANCE and split(search)
    completed = recreate(search, NOISE * mean_leg, ceiling + OVERDRAFT * mean_leg)
    if not (completed and stops.cost[0] <= ceiling and (not is_split or rejoin(search, ceiling))):
        undo(stops, old_cost)


@kernel
def _run(
    search: SearchState, centres: Ints, count: int, temperature: float, mean_leg: float
) -> int:
    """Take up to `count` steps, and return how many: fewer if many distances were new."""
    search.distances.work[0] = 0
    centre = centres[0]
    for step in range(count):
        if search.distances.work[0] > 300_000:
            return step
        if step % STEPS_PER_PLACE == 0:
            centre = centres[below(search.rng, len(centres))]
        centre = wander(search, centre)
        search.distances.ration[0] += RATION
        _step(search, centre, temperature, mean_leg)
    return count
