"""All of a project's demand: the waste along its streets, its points, and when each is due."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from routeapp.arrays import Ints
from routeapp.demand.points import PointDemand, point_demand_of
from routeapp.demand.schedules import ScheduleTable
from routeapp.demand.streets import StreetDemand, street_demand_of
from routeapp.project.project import Project
from routeapp.project.settings.general import Collect


@dataclass(frozen=True, eq=False)
class ProjectDemand:
    """A street has either waste by the kilometre or points, and never both."""

    project: Project
    streets: StreetDemand
    points: PointDemand | None
    """None for a project without points."""

    @cached_property
    def schedules(self) -> ScheduleTable:
        return ScheduleTable(self.project, self.points)

    @cached_property
    def streets_with_waste(self) -> Ints:
        """Return the indices of the streets with waste from either source, in order."""
        return np.union1d(self.streets.street, self._streets_with_points)

    def street_rules(self) -> tuple[Collect, ...]:
        """Return the collection rule in force for each street of the network."""
        project, demand = self.project, self.streets
        rules: list[Collect] = ["none"] * len(project.network.streets)
        for street, rule, each_way in zip(demand.street, demand.rule, demand.each_way, strict=True):
            rules[street] = "both-sides" if rule == "kerbside" and each_way else rule
        for street in self._streets_with_points.tolist():
            rules[street] = project.edit_of(street).collect or project.settings.collect
        return tuple(rules)

    @property
    def _streets_with_points(self) -> Ints:
        if self.points is None:
            return np.zeros(0, dtype=np.int64)
        return np.flatnonzero(self.points.streets_with_points(len(self.project.network.streets)))


def project_demand(project: Project) -> ProjectDemand:
    """Work out what a project has to collect.

    Points go to the streets that `settings.truck` may drive. For a fleet with truck types, pass the
    project as its smallest truck sees it.
    """
    points, street_count = point_demand_of(project), len(project.network.streets)
    with_points = None if points is None else points.streets_with_points(street_count)
    return ProjectDemand(project, street_demand_of(project, with_points), points)
