"""Formulates a project as a tour-cover problem, and reads the solver's tours back as arcs."""

from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Ints
from routeapp.cover import Problem, Requirements, Tour
from routeapp.cycles import collector_paused
from routeapp.driving.graph import NONE
from routeapp.driving.model import DrivingModel, model_of
from routeapp.planning.halts import Halts
from routeapp.planning.serving import Service, serve
from routeapp.progress import UNWATCHED, Watcher
from routeapp.project.project import Project
from routeapp.route.route import Route
from routeapp.streets.positions import as_arrays


@dataclass(frozen=True, eq=False)
class Formulation:
    model: DrivingModel
    problem: Problem
    halts: Halts
    passing: Requirements
    """What a tour of the model's graph must visit, for `problem`'s to be met by halting."""

    def edges_of(self, tour: Tour) -> Ints:
        """A tour's edges in the model's graph, mended if it passes through the depot's vertex."""
        toll, edges = self.model.toll, self.halts.driven(tour.arcs)
        return toll.mend(edges, self.passing) if toll else edges

    def service(self, tour: Tour, edges: Ints) -> Service:
        """`edges` are those of `edges_of`."""
        return serve(self.model, self.arcs_of(edges), self.halts.made(tour.arcs))

    def arcs_of(self, edges: Ints) -> Ints:
        arcs: Ints = self.model.graph.drives[edges]
        return np.compress(arcs != NONE, arcs)

    def bound(self, tour: Tour) -> float:
        """In solver units: the least that any one truck's legal driving costs."""
        bound = tour.cost if tour.optimal else tour.lower_bound
        return max(bound - (self.model.toll.toll if self.model.toll else 0), 0)

    def start_from(self, route: Route) -> list[int] | None:
        """An earlier route as vertices of this graph, begun where it comes nearest the depot."""
        model, root = self.model, self.problem.root
        roads, graph, network = model.roads, model.graph, model.project.network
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

        edges = zip(graph.digraph.tails.tolist(), graph.drives.tolist(), strict=True)
        reached = dict(zip(edges, graph.digraph.heads.tolist(), strict=True))
        plain_vertex = np.cumsum(roads.drivable) - 1
        walk = [root]
        for arc in arcs.tolist():
            if model.toll:
                walk.append(reached.get((walk[-1], arc), int(plain_vertex[arc])))
            else:
                walk += dict.fromkeys((reached[roads.tail[arc], arc], int(roads.head[arc])))
        stops = [stop.position for stop in route.stops if stop.lifts]
        return self.halts.added_to(
            [*walk, root], set(roads.rules.links.nodes_at_each(stops).tolist())
        )


@collector_paused()
def formulate(
    project: Project, watcher: Watcher = UNWATCHED, previous: Route | None = None
) -> Formulation:
    """A project with no depot keeps the central one that `previous` was given, if it can."""
    usual_depot = None
    if previous and previous.project.depot is None:
        usual_depot = previous.depot if previous.project.network is project.network else None
    model = model_of(project, watcher, usual_depot)
    sets = [model.members.of(duty) for duty in (*model.reach.duties, *model.point_reach.passes)]
    sets += [model.members.at(node) for node in model.pinned]
    halts = Halts(model, model.toll.tolled() if model.toll else model.graph.digraph)
    problem = Problem(halts.digraph, model.root, Requirements.of(sets + halts.requirements()))
    if not halts.stop_sets:
        return Formulation(model, problem, halts, problem.requirements)
    passing = Requirements.of(sets + [halts.vertices_of(each) for each in halts.stop_sets])
    return Formulation(model, problem, halts, passing)
