"""All that follows from a project before any route is sought: its roads, sites, graph and reach."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Bools, Ints
from routeapp.arrays.ragged import marked
from routeapp.demand.fractions import require_few_fractions
from routeapp.demand.project_demand import ProjectDemand, project_demand
from routeapp.demand.schedules import ScheduleTable
from routeapp.driving.avoided import AvoidedArcs, avoided_arcs
from routeapp.driving.central_depot import central_endpoints
from routeapp.driving.depot_toll import DepotToll
from routeapp.driving.graph import NONE, DrivingGraph, junction_graph, turn_graph, with_depot
from routeapp.driving.layout import Layout, lay_out_alike
from routeapp.driving.points.candidates import candidates_of
from routeapp.driving.points.reach import PointReach, point_reach_of
from routeapp.driving.reach import Members, Reach, reach_of
from routeapp.driving.requirements import Requirement, RequirementTable
from routeapp.driving.roads import Roads
from routeapp.driving.sites import Site, SitePlacer, SiteRole
from routeapp.project.project import Project
from routeapp.project.truck_types import largest_truck, smallest_truck, trucks_of_types, with_truck
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.positions import FORWARD, Position

_TRIES = 25
"""Turn bans can make a trap of a site's position. So many others are tried in its place."""


@dataclass(frozen=True, eq=False)
class DrivingModel:
    """A project's driving graph, and what can be served on it from the depot.

    With truck types it is for the smallest truck, and its reach is what any of them has.
    """

    project: Project
    """`roads.project` is the same, but that its truck is this model's."""
    layout: Layout
    depot: Position
    avoided: AvoidedArcs
    graph: DrivingGraph
    root: int
    """The depot's vertex."""
    toll: DepotToll | None
    """None with free turns."""
    members: Members
    reach: Reach
    point_reach: PointReach
    types: tuple["DrivingModel", ...] = ()
    """One for each of the fleet's truck types. All have the same nodes, arcs and requirements."""

    def of_truck(self, truck: int) -> "DrivingModel":
        """Return the model for a truck's type, given the truck's number."""
        return self.types[self.project.settings.fleet.type_index(truck)] if self.types else self

    @property
    def demand(self) -> ProjectDemand:
        return self.layout.demand

    @property
    def schedules(self) -> ScheduleTable:
        return self.demand.schedules

    @property
    def roads(self) -> Roads:
        return self.layout.roads

    @property
    def sites(self) -> list[Site]:
        return self.layout.sites

    @cached_property
    def passes(self) -> list[Requirement]:
        """Return the requirements in reach that are met by driving."""
        return [
            *(requirement for requirement in self.reach.requirements if requirement.arcs),
            *self.point_reach.passes,
        ]

    @cached_property
    def requirement_table(self) -> RequirementTable:
        """Return the requirements in reach, but for those of carried points."""
        return RequirementTable([*self.reach.requirements, *self.point_reach.passes])

    @property
    def has_work(self) -> bool:
        of_points = self.point_reach.passes or self.point_reach.stops
        return bool(self.reach.requirements or of_points or self.pinned)

    def positions(self, role: SiteRole) -> list[Position]:
        """Return where the sites of one role stand."""
        return [site.position for site in self.sites if site.role == role]

    @property
    def tipping_places(self) -> list[Position]:
        """Return the tips, or the depot if there are none."""
        return self.positions("tip") or [self.depot]

    @cached_property
    def pinned(self) -> dict[int, Position]:
        """Return the pinned stops, by node."""
        return {self.node_at(position): position for position in self.positions("pinned stop")}

    def node_at(self, position: Position) -> int:
        return self.roads.rules.links.node_at(position)

    def sections_in_reach(self) -> Ints:
        """Return the sections that a truck can drive, either way, between leaving and return."""
        graph, usable = self.graph, self.members.usable
        arcs = graph.drives[usable[graph.digraph.tails] & usable[graph.digraph.heads]]
        return np.flatnonzero(marked(len(self.roads.tail) // 2, arcs[arcs != NONE] // 2))


def model_of(
    project: Project, watcher: Watcher = UNWATCHED, usual_depot: Position | None = None
) -> DrivingModel:
    """Build a project's driving model, with every site where a truck can get to it and away.

    `usual_depot` is for a project that has no depot: it is kept if it is as good as any other.
    """
    require_few_fractions(project)
    trucks = _Trucks.of(project)
    placer = SitePlacer(trucks.largest_truck)
    demand = project_demand(trucks.projects[0])
    for _ in range(_TRIES):
        sites = placer.sites()
        pins = [site.position for site in sites if site.role == "pinned stop"]
        candidates = candidates_of(demand, pins)
        watcher.check()
        layouts = lay_out_alike(trucks.projects, demand, candidates, sites, breaks=[])
        layout = layouts[trucks.projects.index(trucks.largest_truck)]
        model = _model_of(layout, _depot_endpoints(layout, usual_depot), watcher)
        if not _refuse_traps(model, placer):
            break
    placer.require_tips_in_reach(model.sites)
    return _with_types(project, trucks, layouts, model, watcher)


def layouts_cut_at(model: DrivingModel, breaks: list[Position]) -> tuple[Layout, list[Layout]]:
    """Return the model's layout and those of its types, with sections also ending at `breaks`."""
    trucks, layout = _Trucks.of(model.project), model.layout
    layouts = lay_out_alike(trucks.projects, layout.demand, layout.candidates, model.sites, breaks)
    return layouts[0], [layouts[index] for index in trucks.of_type]


class _Trucks(NamedTuple):
    """A project as each of its different trucks sees it. The first is for the smallest."""

    projects: list[Project]
    largest_truck: Project
    """The sites stand where this one can get to them."""
    of_type: list[int]
    """For each truck type, its index in `projects`."""

    @classmethod
    def of(cls, project: Project) -> "_Trucks":
        if not (trucks := trucks_of_types(project)):
            return cls([project], project, [])
        distinct = list(dict.fromkeys([smallest_truck(trucks), *trucks]))
        projects = [with_truck(project, truck) for truck in distinct]
        return cls(
            projects=projects,
            largest_truck=projects[distinct.index(largest_truck(trucks))],
            of_type=[distinct.index(truck) for truck in trucks],
        )


def _with_types(
    project: Project, trucks: _Trucks, layouts: list[Layout], large: DrivingModel, watcher: Watcher
) -> DrivingModel:
    """Add a model for each truck type, and reduce the reach to what some type has.

    `large` is the model of the largest truck. Stops are sought where that one can make them.
    """
    if not trucks.of_type:
        return large
    models = []
    for layout in layouts:
        if layout is large.layout:
            models.append(large)
        else:
            depots = layout.roads.endpoints_at(large.depot).tolist()
            models.append(replace(_model_of(layout, depots, watcher), depot=large.depot))
    types = tuple(models[index] for index in trucks.of_type)
    small = models[0]
    members = small.members.shared_with([model.members for model in types])
    reach, point_reach = reach_of(small.layout, members), point_reach_of(small.layout, members)
    usable, for_all = members.usable_nodes, members.usable_nodes & large.members.usable_nodes

    def at_the_best_nodes(requirement: Requirement) -> Requirement:
        """Keep the nodes that the largest truck reaches too, or else those that any does."""
        nodes = [node for node in requirement.nodes if for_all[node]]
        return requirement._replace(
            nodes=tuple(nodes or (node for node in requirement.nodes if usable[node]))
        )

    return replace(
        small,
        project=project,
        members=members,
        reach=reach._replace(requirements=tuple(map(at_the_best_nodes, reach.requirements))),
        point_reach=point_reach._replace(stops=tuple(map(at_the_best_nodes, point_reach.stops))),
        types=types,
    )


def _model_of(layout: Layout, depots: list[int], watcher: Watcher) -> DrivingModel:
    """Build the model of one layout. `depots` are the endpoints for the depot, the best first."""
    roads, sites, project = layout.roads, layout.sites, layout.roads.project
    watcher.check()
    if is_legal := project.settings.turns == "legal":
        graph = _rooted(turn_graph(roads, layout.turn_rules), roads, depots)
        root = graph.digraph.vertex_count - 1
    else:
        graph, root = junction_graph(roads, layout.required), depots[0]
    watcher.check()
    avoided = avoided_arcs(layout, graph, root)
    graph = graph.without(avoided.edges(graph))
    toll = DepotToll(graph.digraph, root, _useful(graph, layout)) if is_legal else None
    watcher.check()
    on_a_tour = graph.on_a_tour(root)
    members = Members(graph, roads, on_a_tour, toll.usable if toll else on_a_tour)
    return DrivingModel(
        project=project,
        layout=layout,
        depot=sites[0].position if project.depot else roads.position_of(graph.endpoint[root]),
        avoided=avoided,
        graph=graph,
        root=root,
        toll=toll,
        members=members,
        reach=reach_of(layout, members),
        point_reach=point_reach_of(layout, members),
    )


def _depot_endpoints(layout: Layout, usual: Position | None) -> list[int]:
    """Return the endpoints at which the depot may stand, the best first."""
    roads, sites = layout.roads, layout.sites
    if roads.project.depot is not None:
        return [int(endpoint) for endpoint in roads.endpoints_at(sites[0].position)]
    central = central_endpoints(roads, layout.demand.streets_with_waste)
    kept = np.sort(central[np.isin(central, roads.endpoints_at(usual))]) if usual else central[:0]
    return [int(endpoint) for endpoint in np.append(kept, central[:_TRIES])]


def _rooted(graph: DrivingGraph, roads: Roads, depots: list[int]) -> DrivingGraph:
    """Add the first of the depots from which a truck can get out and back, or else the first."""
    for depot in depots:
        rooted = with_depot(graph, roads, depot)
        if np.count_nonzero(rooted.on_a_tour(graph.digraph.vertex_count)) > 1:
            return rooted
    return with_depot(graph, roads, depots[0])


def _useful(graph: DrivingGraph, layout: Layout) -> Bools:
    """Mark the vertices that meet some requirement."""
    corners = layout.all_requirements.nodes.value
    return np.isin(layout.roads.endpoint_node[graph.endpoint], corners) | layout.required[graph.arc]


def _refuse_traps(model: DrivingModel, placer: SitePlacer) -> bool:
    """Make the placer move the sites that no truck can get to and away from.

    Return True if there were any.
    """
    roads, members = model.roads, model.members
    links, cut_links = model.project.network.streets.links, roads.rules.links

    def whole_links(parts: Bools) -> Bools:
        """Mark the network's links that hold the marked ones of the layout's shorter links."""
        holding = links.holding(cut_links.street[parts], cut_links.span_m[parts, FORWARD])
        return marked(len(links), holding)

    stuck = np.count_nonzero(members.usable) == 1
    if stuck and model.project.depot and roads.leads_back.any():
        at_the_depot = (cut_links.nodes == model.node_at(model.depot)).any(axis=1)
        if placer.refuse(0, whole_links(at_the_depot)):
            return True
    trapped = [
        index
        for index, site in enumerate(model.sites)
        if not members.usable_nodes[model.node_at(site.position)]
    ]
    if not trapped:
        return False
    out_of_reach = whole_links(~np.isin(roads.link_section, model.sections_in_reach()))
    for index in trapped:
        if not placer.refuse(index, out_of_reach):
            placer.settle(index, model.depot)
    return True
