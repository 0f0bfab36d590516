"""All that the point table's cells are worked out from, as arrays with an entry for each point."""

from dataclasses import dataclass

import numpy as np

from routeapp.arrays import Bools, Floats
from routeapp.arrays.columns import distinct
from routeapp.gui.map.shapes.visits import VisitIndex
from routeapp.gui.state.document import PlannedRoute
from routeapp.gui.tables.changes import RowChanges
from routeapp.gui.week.descriptions import (
    offers_days,
)
from routeapp.intake.plain_text import without_accents
from routeapp.project.calendar.clock import has_a_clock
from routeapp.project.points import Points
from routeapp.project.project import Project
from routeapp.project.settings.point_defaults import loads_kg, service_times_s
from routeapp.route.reports.point_rows import PointRows, point_rows
from routeapp.route.route import Route


@dataclass(frozen=True, eq=False)
class PointTableData:
    project: Project
    route: Route | None
    """None unless it was planned for this very project."""
    rows: PointRows
    load_kg: Floats
    service_s: Floats
    schedule: VisitIndex | None
    changes: RowChanges

    @classmethod
    def of(cls, project: Project, planned: PlannedRoute | None) -> "PointTableData":
        """Gather it, on a worker. Without a route, only unusable points have a status."""
        points, defaults = project.points, project.point_defaults
        route = planned.route if planned else None
        if route:
            rows = point_rows(route)
        else:
            status = np.where(np.isnan(points.lat), "no position", "bad row")
            rows = PointRows.of(status=np.where(points.usable, "", status), reason=points.problem)
        return cls(
            project=project,
            route=route,
            rows=rows,
            load_kg=loads_kg(points, defaults),
            service_s=service_times_s(points, defaults),
            schedule=planned.schedule if planned else None,
            changes=RowChanges.of(project, planned, of_streets=False),
        )

    @property
    def points(self) -> Points:
        return self.project.points

    def blank_column_codes(self) -> set[str]:
        """Return the codes of the columns that say nothing in this project."""
        points = self.points
        blank = {
            "street": (points.street == "").all(),
            "number": (points.number == "").all(),
            "truck": not self.project.settings.fleet.in_use,
            "day": not offers_days(self.project.settings.fleet, self.route),
            "from_start": has_a_clock(self.project),
            "clock_time": not has_a_clock(self.project),
            "count": np.isnan(points.count).all(),
            "volume": np.isnan(points.volume_l).all(),
            "fraction": (points.fraction == "").all(),
            "per_week": "per_week" not in points.filled,
            "week": "week" not in points.filled,
            "hours": "hours" not in points.filled,
            "round": "round" not in points.filled,
            "start": "start" not in points.filled,
            "change": not self.changes.by_index,
        }
        return {code for code, is_blank in blank.items() if is_blank}

    def matching(self, search: str) -> Bools:
        """Return a mask of the points with each word of `search` in their id, address or round."""
        found = np.ones(len(self.points), dtype=bool)
        if not (words := without_accents(search).split()):
            return found
        points = self.points
        columns = map(distinct, (points.id, points.street, points.number, points.round))
        plain = [(list(map(without_accents, texts)), indices) for texts, indices in columns]
        for word in words:
            hits = [np.array([word in text for text in texts], bool)[at] for texts, at in plain]
            found &= np.any(hits, axis=0)
        return found
