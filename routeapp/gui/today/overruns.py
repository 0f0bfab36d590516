"""How many of a plan's rounds are home after the end of their shift."""

from routeapp.route.reports.board import overrun_s
from routeapp.route.route import Route


def overrunning_rounds(route: Route) -> int:
    if not route.violations:
        return 0
    return sum(overrun_s(shift, route.project.settings.fleet) > 0 for shift in route.shifts)
