"""All that follows from a project before any route is sought: its roads, sites, graph and reach."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from routeapp.arrays import Bools, Ints
from routeapp.driving.central_depot import central_spots
from routeapp.driving.depot_toll import DepotToll
from routeapp.driving.duties import Duty, list_duties
from routeapp.driving.graph import NONE, DrivingGraph, junction_graph, turn_graph, with_depot
from routeapp.driving.own_roads import rules_with_own_roads
from routeapp.driving.reach import Members, Reach, reach_of
from routeapp.driving.roads import Roads, lay_out_roads
from routeapp.driving.sites import Placer, Role, Site
from routeapp.driving.turns import TurnRules
from routeapp.errors import InputError
from routeapp.progress import UNWATCHED, Watcher
from routeapp.project.demand import Demand, demand_of
from routeapp.project.project import Project
from routeapp.streets.positions import FORWARD, Position

_TRIES = 25
"""Turn bans can make a trap of a site's position. So many others are tried in its place."""


@dataclass(frozen=True, eq=False)
class DrivingModel:
    roads: Roads
    turn_rules: TurnRules
    sites: list[Site]
    """Those that the planner has put."""
    depot: Position
    graph: DrivingGraph
    root: int
    """The depot's vertex."""
    toll: DepotToll | None
    """None with free turns."""
    members: Members
    reach: Reach

    @property
    def project(self) -> Project:
        return self.roads.project

    def positions(self, role: Role) -> list[Position]:
        return [site.position for site in self.sites if site.role == role]

    @cached_property
    def pinned(self) -> dict[int, Position]:
        """The pinned stops, by node."""
        return {self.node_at(position): position for position in self.positions("pinned stop")}

    def node_at(self, position: Position) -> int:
        return self.roads.rules.links.node_at(position)

    def sections_in_reach(self) -> Ints:
        """Those that a truck can drive, one way or the other, on its way from the depot home."""
        graph, usable = self.graph, self.members.usable
        arcs = graph.drives[usable[graph.digraph.tails] & usable[graph.digraph.heads]]
        return np.unique(arcs[arcs != NONE] // 2)


def model_of(
    project: Project, watcher: Watcher = UNWATCHED, usual_depot: Position | None = None
) -> DrivingModel:
    """`usual_depot` is for a project that has none: it is kept if it is as good as any other."""
    demand, placer = demand_of(project), Placer(project)
    for _ in range(_TRIES):
        model = _model_with(project, demand, placer.sites(), usual_depot, watcher)
        if not _refuse_traps(model, placer):
            break
    placer.require_tips_in_reach(model.sites)
    return model


def roads_for(
    project: Project, demand: Demand, sites: list[Site], breaks: list[Position]
) -> tuple[Roads, TurnRules]:
    """With sections that end at the sites, and at the `breaks` too."""
    breaks = [*(site.position for site in sites), *breaks]
    links = project.network.streets.links.cut_at_each(breaks)
    yards = [site.position for site in sites if site.has_a_yard]
    rules = rules_with_own_roads(project, links, yards)
    if not rules.drivable.any():
        raise InputError(
            "No road on this map is open to the truck. Switch on alleys or service roads, open a "
            "street, or check the truck's size."
        )
    roads = lay_out_roads(project, demand, rules, links.nodes_at_each(breaks))
    return roads, TurnRules(roads, links.nodes_at_each(yards).tolist())


def _model_with(
    project: Project,
    demand: Demand,
    sites: list[Site],
    usual_depot: Position | None,
    watcher: Watcher,
) -> DrivingModel:
    roads, turn_rules = roads_for(project, demand, sites, breaks=[])
    watcher.check()
    duties = list_duties(roads)
    required_arcs = np.zeros(len(roads.tail), dtype=bool)
    required_arcs[[arc for each in duties for duty in each for arc in duty.arcs]] = True
    depots = _depot_spots(roads, sites, usual_depot)
    watcher.check()
    if project.settings.turns == "legal":
        graph = _rooted(turn_graph(roads, turn_rules.all_turns()), roads, depots)
        root = graph.digraph.vertex_count - 1
        toll = DepotToll(graph.digraph, root, _useful(graph, roads, duties, required_arcs))
    else:
        graph, root, toll = junction_graph(roads, required_arcs), depots[0], None
    watcher.check()
    on_a_tour = graph.on_a_tour(root)
    members = Members(graph, roads, on_a_tour, toll.usable if toll else on_a_tour)
    return DrivingModel(
        roads=roads,
        turn_rules=turn_rules,
        sites=sites,
        depot=sites[0].position if project.depot else roads.position_of(graph.spot[root]),
        graph=graph,
        root=root,
        toll=toll,
        members=members,
        reach=reach_of(roads, duties, members),
    )


def _depot_spots(roads: Roads, sites: list[Site], usual: Position | None) -> list[int]:
    """Where the depot may stand, the best first."""
    if roads.project.depot is not None:
        return [int(spot) for spot in roads.spots_at(sites[0].position)]
    central = central_spots(roads)
    kept = np.intersect1d(roads.spots_at(usual), central) if usual else central[:0]
    return [int(spot) for spot in np.append(kept, central[:_TRIES])]


def _rooted(graph: DrivingGraph, roads: Roads, depots: list[int]) -> DrivingGraph:
    for depot in depots:
        rooted = with_depot(graph, roads, depot)
        if np.count_nonzero(rooted.on_a_tour(graph.digraph.vertex_count)) > 1:
            return rooted
    return with_depot(graph, roads, depots[0])


def _useful(graph: DrivingGraph, roads: Roads, duties: list[list[Duty]], arcs: Bools) -> Bools:
    corners = [node for each in duties for duty in each for node in duty.nodes]
    return np.isin(roads.spot_node[graph.spot], corners) | arcs[graph.arc]


def _refuse_traps(model: DrivingModel, placer: Placer) -> bool:
    """Tell the placer of the sites that no truck can get to and away from. Says if it did."""
    roads, members = model.roads, model.members
    links, cut_links = model.project.network.streets.links, roads.rules.links

    def whole_links(parts: Bools) -> Bools:
        holding = links.holding(cut_links.street[parts], cut_links.span_m[parts, FORWARD])
        return np.isin(np.arange(len(links)), holding)

    stuck = np.count_nonzero(members.usable) == 1
    if stuck and model.project.depot and roads.leads_back.any():
        at_the_depot = (cut_links.nodes == model.node_at(model.depot)).any(axis=1)
        if placer.refuse(0, whole_links(at_the_depot)):
            return True
    trapped = [
        index
        for index, site in enumerate(model.sites)
        if model.node_at(site.position) not in members.usable_nodes
    ]
    if not trapped:
        return False
    off_the_lap = whole_links(~np.isin(roads.link_section, model.sections_in_reach()))
    for index in trapped:
        if not placer.refuse(index, off_the_lap):
            placer.settle(index, model.depot)
    return True
