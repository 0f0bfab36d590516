"""Whether a project runs by the clock."""

from routeapp.project.project import Project


def has_hours(project: Project) -> bool:
    """Whether the planner has given hours to a street, a point or a tip."""
    return (
        any(edit.hours for edit in project.edits.values())
        or any(terms.hours for terms in project.tip_terms if terms.location in project.tips)
        or not project.points.filled.isdisjoint({"earliest", "latest", "hours"})
    )


def has_a_clock(project: Project) -> bool:
    """A start, a break, or hours for a fleet. Without one, times count from the depot."""
    fleet = project.settings.fleet
    return bool(fleet.start or fleet.shift_starts or fleet.break_s) or (
        fleet.in_use and has_hours(project)
    )
