"""Tells whether a project's times are times of day, or only count from the depot."""

from routeapp.project.project import Project


def has_hours(project: Project) -> bool:
    """Tell whether the planner has given hours to a street, a point or a tip."""
    return (
        any(edit.hours for edit in project.edits.values())
        or any(tip.hours for tip in project.tip_terms if tip.location in project.tips)
        or not project.points.filled.isdisjoint({"earliest", "latest", "hours"})
    )


def has_a_clock(project: Project) -> bool:
    """Tell whether times are times of day, as a start, a break or a fleet's hours make them.

    Otherwise they count from the moment when the truck leaves the depot.
    """
    fleet = project.settings.fleet
    return bool(fleet.start or fleet.shift_starts or fleet.break_s) or (
        fleet.in_use and has_hours(project)
    )
