"""How long a project is planned for. Quick, and light enough to import on any thread."""

from routeapp.project.project import Project
from routeapp.project.settings.general import USUAL_LIMIT_S

LARGE_MAP_STREETS = 20_000
"""Beyond so many streets, the automatic limit grows in proportion to them."""
LONGEST_AUTOMATIC_S = 600.0
_PLACES_A_SECOND = 90
_LONGEST_FOR_ROUNDS_S = 120.0
"""A fleet with shifts gets a second for so many points, or streets, up to this long."""
_ROUNDED_TO_S = 5.0


def time_limit_s(project: Project) -> float:
    """Return the limit that was set, or else the automatic one for this map and this work."""
    if not project.settings.time_limit_grows:
        return project.settings.time_limit_s
    grown_s = USUAL_LIMIT_S * len(project.network.streets) / LARGE_MAP_STREETS
    if project.settings.fleet.shift_h or project.settings.fleet.types:
        places = len(project.points) or len(project.network.streets)
        grown_s = max(grown_s, min(places / _PLACES_A_SECOND, _LONGEST_FOR_ROUNDS_S))
    rounded_s = _ROUNDED_TO_S * round(grown_s / _ROUNDED_TO_S)
    return min(max(rounded_s, USUAL_LIMIT_S), LONGEST_AUTOMATIC_S)


def can_go_on(project: Project) -> bool:
    """Tell whether an open-ended plan has no time limit, and ends on a stop or a stall.

    That takes an automatic limit and a large map. A fleet's trips are planned only once its tour
    is done, and only the method "best" without an iteration limit can tell that it has stalled.
    """
    settings = project.settings
    return (
        settings.time_limit_grows
        and len(project.network.streets) > LARGE_MAP_STREETS
        and not settings.fleet.in_use
        and settings.method == "best"
        and settings.iteration_limit is None
    )
