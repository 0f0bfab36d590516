"""All that the check reads off the map: its roads, where a truck may turn, and where waste lies."""

from functools import cached_property

from routeapp.arrays import Bools, Ints
from routeapp.route.check.checked_roads import CheckedRoads
from routeapp.route.check.turning import CheckedTurning
from routeapp.route.route import Route


class CheckedMap(CheckedRoads):
    """The checked roads, with what the check works out on top of them."""

    def fitted_to(self, route: Route) -> "CheckedMap":
        """Return the same map, with its links cut wherever a step of the route ends."""
        links = self.links.cut_at_ends(route.moves)
        return self if links is self.links else CheckedMap(self.model, links)

    @cached_property
    def turning(self) -> CheckedTurning:
        return CheckedTurning(self)

    @cached_property
    def reach_of_types(self) -> list[Bools]:
        """Mark, for each truck type, the directed links that it can drive."""
        return [self.on_arcs(model.members.usable_arcs) for model in self.model.types]

    @cached_property
    def street_ends(self) -> Ints:
        """Return, for each demand, the nodes at which its street starts and ends."""
        return self.links.shapes.ends[self.demand.street]

    @cached_property
    def demand_on_link(self) -> Ints:
        """Return the demand that lies along each undirected link, or -1."""
        return self.demand.on_links(self.links)
