"""Where a truck may stand to load: on the ground, and on no road that forbids stopping."""

from routeapp.arrays import Bools, either_way
from routeapp.project.project import Project
from routeapp.streets.links import Links
from routeapp.streets.roadside import forbids_stopping
from routeapp.streets.tags import is_off_ground


def may_stop_at(project: Project, links: Links) -> Bools:
    """Mark the nodes at which a truck may stand to load."""
    forbidden = links.degrees(_forbidding(project, links))
    may_stop: Bools = (forbidden == 0) & (links.degrees(~links.where(is_off_ground)) > 0)
    return may_stop


def stoppable_links(project: Project, links: Links, drivable: Bools) -> Bools:
    """Mark the links that are `drivable` in some direction, and that a truck may load on."""
    return either_way(drivable) & ~_forbidding(project, links) & ~links.where(is_off_ground)


def _forbidding(project: Project, links: Links) -> Bools:
    return links.where(forbids_stopping, skipped_classes=project.settings.skipped_classes)
