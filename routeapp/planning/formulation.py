"""Poses a project as a tour-cover problem, and reads the solver's tours back as arcs."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Bools, Ints
from routeapp.cover import Problem, Requirements, Tour
from routeapp.driving.depot_toll import DepotToll
from routeapp.driving.graph import DrivingGraph, junction_graph, turn_graph, with_depot
from routeapp.driving.roads import Roads, lay_out_roads
from routeapp.driving.snapping import depot_candidates, nearest_first, require_on_map
from routeapp.driving.turns import Turns, list_turns
from routeapp.graphs import on_closed_walks
from routeapp.planning.duties import Duty, list_duties
from routeapp.progress import UNWATCHED, Watcher
from routeapp.project.project import Project
from routeapp.route.route import Route

_DEPOTS_TRIED = 25
"""Turn bans can make a trap of a junction. So many neighbours are tried in its place."""


@dataclass(frozen=True, eq=False)
class Formulation:
    roads: Roads
    turns: Turns
    graph: DrivingGraph
    problem: Problem
    depot: int
    """Its node."""
    pinned: tuple[int, ...]
    """The nodes of the pinned stops."""
    duties: tuple[Duty, ...]
    """Those that the route will do."""
    unreachable: dict[int, str]
    lap: DepotToll | None
    members: "Members"

    def one_lap(self, tour: Tour) -> Ints:
        """A tour's edges, mended if it passes through the depot's vertex."""
        return self.lap.mend(tour.arcs, self.problem.requirements) if self.lap else tour.arcs

    def arcs_of(self, edges: Ints) -> Ints:
        arcs: Ints = self.graph.drives[edges]
        return arcs[arcs >= 0]

    def bound(self, tour: Tour) -> float:
        """In solver units: the least that any single legal route's driving costs."""
        bound = tour.cost if tour.optimal else tour.lower_bound
        return max(bound - (self.lap.toll if self.lap else 0), 0)

    def start_from(self, route: Route) -> list[int] | None:
        """An earlier route as vertices of this graph, begun where it comes nearest the depot."""
        roads, network = self.roads, self.roads.project.network
        if route.project.network.node_ids is not network.node_ids:
            return None
        found = (roads.arc_ending.get((s.street, s.leave, s.forward)) for s in route.steps)
        arcs = np.array([arc for arc in found if arc is not None], dtype=np.int64)
        if not len(arcs):
            return None
        if route.depot != self.depot:
            away_m = network.xy[roads.spot_node[roads.tail[arcs]]] - network.xy[self.depot]
            arcs = np.roll(arcs, -int(np.argmin(np.hypot(*away_m.T))))
        digraph, walk = self.graph.digraph, [self.problem.root]
        edges = zip(digraph.tails.tolist(), self.graph.drives.tolist(), strict=True)
        reached = dict(zip(edges, digraph.heads.tolist(), strict=True))
        for arc, tail, head in zip(arcs.tolist(), roads.tail[arcs], roads.head[arcs], strict=True):
            if self.lap:
                walk.append(reached.get((walk[-1], arc), arc))
            else:
                walk += dict.fromkeys((reached[tail, arc], int(head)))
        return [*walk, self.problem.root]


def formulate(project: Project, watcher: Watcher = UNWATCHED) -> Formulation:
    roads = lay_out_roads(project)
    candidates = depot_candidates(roads)
    watcher.check()
    turns, duties = list_turns(roads), list_duties(roads)
    watcher.check()
    required_arcs = np.zeros(len(roads.tail), dtype=bool)
    required_arcs[[arc for each in duties.values() for duty in each for arc in duty.arcs]] = True
    lap = None
    if project.settings.turns == "legal":
        graph = _rooted(turn_graph(roads, turns), roads, candidates)
        root = graph.digraph.vertex_count - 1
        lap = DepotToll(graph.digraph, root, _useful(graph, roads, duties, required_arcs))
    else:
        graph, root = junction_graph(roads, required_arcs), int(candidates[0])
    watcher.check()

    on_a_tour = _with_root(graph, root)
    members = Members(graph, roads, on_a_tour, lap.usable if lap else on_a_tour)
    done, unreachable = [], {}
    for street, each in duties.items():
        possible = [duty for duty in each if members.can_meet(duty)]
        if len(possible) < len(each):
            # Half a street can be driven, but its residents cannot be sent too far to walk.
            possible = [duty for duty in possible if duty.arcs]
            unreachable[street] = _reason(roads, each, bool(possible), members)
        done += possible
    pinned = _pinned_nodes(roads, graph.spot[members.usable])
    sets = [members.of(duty) for duty in (*done, *(Duty(-1, (node,)) for node in pinned))]
    problem = Problem(lap.tolled() if lap else graph.digraph, root, Requirements.of(sets))
    depot = int(roads.spot_node[graph.spot[root]])
    return Formulation(
        roads, turns, graph, problem, depot, pinned, tuple(done), unreachable, lap, members
    )


def _with_root(graph: DrivingGraph, root: int) -> Bools:
    digraph = graph.digraph
    return on_closed_walks(digraph.vertex_count, digraph.tails, digraph.heads, root)


def _rooted(graph: DrivingGraph, roads: Roads, candidates: Ints) -> DrivingGraph:
    for depot in candidates[:_DEPOTS_TRIED].tolist():
        rooted = with_depot(graph, roads, depot)
        if np.count_nonzero(_with_root(rooted, graph.digraph.vertex_count)) > 1:
            return rooted
    return with_depot(graph, roads, int(candidates[0]))


def _useful(graph: DrivingGraph, roads: Roads, duties: dict[int, list[Duty]], arcs: Bools) -> Bools:
    corners = [node for each in duties.values() for duty in each for node in duty.nodes]
    return np.isin(roads.spot_node[graph.spot], corners) | arcs[graph.arc]


class Members:
    """The vertices that meet a duty."""

    def __init__(self, graph: DrivingGraph, roads: Roads, on_a_tour: Bools, usable: Bools) -> None:
        self.usable = usable
        self._at_node: dict[int, list[int]] = defaultdict(list)
        self._on_arc: dict[int, list[int]] = defaultdict(list)
        nodes = np.where(graph.spot >= 0, roads.spot_node[graph.spot], -1).tolist()
        arcs = graph.arc.tolist()
        for vertex in np.flatnonzero(on_a_tour).tolist():
            self._at_node[nodes[vertex]].append(vertex)
            self._on_arc[arcs[vertex]].append(vertex)

    def of(self, duty: Duty) -> list[int]:
        return [
            *(vertex for node in duty.nodes for vertex in self._at_node[node]),
            *(vertex for arc in duty.arcs for vertex in self._on_arc[arc]),
        ]

    def can_meet(self, duty: Duty) -> bool:
        return any(self.usable[vertex] for vertex in self.of(duty))


def _pinned_nodes(roads: Roads, spots: Ints) -> tuple[int, ...]:
    nodes = []
    for location in roads.project.pinned_stops:
        require_on_map(roads.project.network, location, "The pinned stop")
        spot = nearest_first(roads, location, np.unique(spots[spots >= 0]))[0]
        nodes.append(int(roads.spot_node[spot]))
    return tuple(nodes)


def _reason(roads: Roads, duties: list[Duty], in_part: bool, members: Members) -> str:
    index = duties[0].street
    street, obstacles = roads.project.network.streets[index], roads.rules.obstacles(index)
    a_corner = members.can_meet(Duty(index, (street.start, street.end)))
    if duties[0].nodes and a_corner:
        return "Only one end can be reached, and the walk to it is over the limit."
    if obstacles and not duties[0].nodes:
        cause = "; ".join(obstacles)
    elif a_corner:
        cause = "one-ways or turn rules leave no way in and out again"
    else:
        also = "".join(f" The street itself: {obstacle}." for obstacle in obstacles[:1])
        return f"The truck cannot get to either end from the depot and back.{also}"
    return f"{'Part of it' if in_part else 'It'} cannot be driven: {cause}."
