"""Formulates a project as a tour-cover problem, and reads the solver's tours back as arcs."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Ints, starts_of
from routeapp.arrays.ragged import Entries
from routeapp.cover import Problem, Requirements, Tour
from routeapp.driving.graph import NONE
from routeapp.driving.model import DrivingModel, model_of
from routeapp.planning.tour.halts import Halts
from routeapp.planning.tour.serving import ArcRound, serve
from routeapp.project.project import Project
from routeapp.route.route import Route
from routeapp.runtime.garbage_collection import collector_paused
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.positions import as_arrays


@dataclass(frozen=True, eq=False)
class Formulation:
    model: DrivingModel
    problem: Problem
    halts: Halts
    passing: Requirements
    """What a tour of the model's graph must visit, for `problem`'s to be met by halting."""

    def edges_of(self, tour: Tour) -> Ints:
        """Return a tour's edges in the model's graph, mended if it passes through the depot."""
        toll, edges = self.model.toll, self.halts.driven(tour.arcs)
        return toll.mend(edges, self.passing) if toll else edges

    def service(self, tour: Tour, edges: Ints) -> ArcRound:
        """Decide where along a tour each requirement is met. `edges` are those of `edges_of`."""
        return serve(self.model, self.arcs_of(edges), self.halts.made(tour.arcs))

    def arcs_of(self, edges: Ints) -> Ints:
        arcs: Ints = self.model.graph.drives[edges]
        return np.compress(arcs != NONE, arcs)

    def bound(self, tour: Tour) -> float:
        """Return the least that any one truck's legal driving costs, in solver units."""
        bound = tour.cost if tour.optimal else tour.lower_bound
        return max(bound - (self.model.toll.toll if self.model.toll else 0), 0)

    @collector_paused()
    def start_from(self, route: Route) -> list[int] | None:
        """Turn an earlier route into vertices of this graph, from where it nears the depot."""
        model, roads, network = self.model, self.model.roads, self.model.project.network
        if route.project.network.node_ids is not network.node_ids:
            return None
        arcs, _ = roads.along(route.moves)
        # Where a site has gone, two steps are now one arc.
        arcs = arcs[roads.drivable[arcs] & (np.diff(arcs, prepend=NONE) != 0)]
        if not len(arcs):
            return None
        if not network.streets.coincide(route.depot, model.depot):
            starts = roads.moves.take(arcs)
            away_m = network.xy_at(starts.street, starts.from_m)
            away_m -= network.xy_at(*as_arrays([model.depot]))
            arcs = np.roll(arcs, -int(np.argmin(np.hypot(*away_m.T))))

        walk = self._by_turns(arcs) if model.toll else self._by_junctions(arcs)
        stops = [stop.position for stop in route.stops if stop.lifts]
        vertices: list[int] = self.halts.added_to(
            walk=np.concatenate([[model.root], walk, [model.root]]),
            earlier=roads.rules.links.nodes_at_each(stops),
        ).tolist()
        return vertices

    def _by_turns(self, arcs: Ints) -> Ints:
        """List the turn graph's vertices that these arcs lead to.

        An arc has one plain vertex, and copies of it only within a restriction.
        """
        graph, digraph = self.model.graph, self.model.graph.digraph
        plain_vertex = np.cumsum(self.model.roads.drivable) - 1
        within = (graph.drives != NONE) & (digraph.heads != plain_vertex[graph.drives])
        edges = zip(digraph.tails[within].tolist(), graph.drives[within].tolist(), strict=True)
        reached = dict(zip(edges, digraph.heads[within].tolist(), strict=True))
        walk = [self.model.root]
        for arc, plain in zip(arcs.tolist(), plain_vertex[arcs].tolist(), strict=True):
            walk.append(reached.get((walk[-1], arc), plain))
        return np.array(walk[1:])

    def _by_junctions(self, arcs: Ints) -> Ints:
        """List the junction graph's vertices for these arcs: each one's middle, if any, and end."""
        graph, roads = self.model.graph, self.model.roads
        middles = np.flatnonzero(graph.arc != NONE)
        middle_of = np.full(len(roads.tail), NONE)
        middle_of[graph.arc[middles]] = middles
        walk = np.column_stack([middle_of[arcs], roads.head[arcs]])
        return np.extract(walk != NONE, walk)


@collector_paused()
def formulate(
    project: Project, watcher: Watcher = UNWATCHED, previous: Route | None = None
) -> Formulation:
    """State a project as a tour-cover problem.

    A project with no depot keeps the central one that `previous` was given, if it can.
    """
    usual_depot = None
    if previous and previous.project.depot is None:
        usual_depot = previous.depot if previous.project.network is project.network else None
    model = model_of(project, watcher, usual_depot)
    halts = Halts(model, model.toll.tolled() if model.toll else model.graph.digraph)
    pins = Entries.of([(node,) for node in model.pinned])
    sets = (
        _Sets(model.members.of_each(model.requirement_table), len(model.requirement_table)),
        _Sets(model.members.at_each(pins), len(model.pinned)),
    )
    passing = _requirements(*sets, _Sets(halts.passing, len(halts.stop_sets)))
    if not halts.stop_sets:
        return Formulation(model, Problem(halts.digraph, model.root, passing), halts, passing)
    halting = Entries(halts.passing.row, halts.halt_of[halts.passing.value])
    requirements = _requirements(*sets, _Sets(halting, len(halts.stop_sets)))
    return Formulation(model, Problem(halts.digraph, model.root, requirements), halts, passing)


class _Sets(NamedTuple):
    vertices: Entries
    """A row for each set, with no vertex twice."""
    set_count: int


def _requirements(*families: _Sets) -> Requirements:
    sizes, members = [], []
    for (row, vertex), set_count in families:
        sizes.append(np.bincount(row, minlength=set_count))
        members.append(vertex[np.argsort(row * (vertex.max(initial=0) + 1) + vertex)])
    return Requirements(starts_of(np.concatenate(sizes)), np.concatenate(members))
