"""What the planner can do to a plan by hand: assign the selection, and lock rounds."""

from dataclasses import replace

import numpy as np

from routeapp.demand.assignments import given_streets
from routeapp.gui.state.document import Document
from routeapp.gui.week import commands as week_commands
from routeapp.project.week import RoundKey


class Assigner:
    """Turns the selection and the shown round into commands."""

    def __init__(self, document: Document) -> None:
        self._document = document

    @property
    def can_assign(self) -> bool:
        project = self._document.project
        has_chosen = bool(self._document.selection) or len(self._document.chosen_points) > 0
        return project is not None and project.settings.fleet.in_use and has_chosen

    @property
    def streets_to_assign(self) -> frozenset[int]:
        """Return the selected streets that are collected. A lasso also catches motorways and paths.

        If points are selected too, return only streets with waste of their own, since a street
        takes all of its points along, even those beyond the lasso.
        """
        document, selection = self._document, self._document.selection
        planned = document.planned
        if len(document.chosen_points):
            return selection & planned.route.covered if planned else frozenset()
        if planned is None or planned.schedule is None:
            return selection
        visits = planned.schedule.streets.to(np.fromiter(selection, np.int64))
        return frozenset(visits.job.tolist()) or selection

    @property
    def can_unassign(self) -> bool:
        project, chosen = self._document.project, self._document.chosen_points
        if project is None:
            return False
        points = project.points
        is_assigned = any(points.day[chosen]) or any(points.truck[chosen])
        return is_assigned or not self._document.selection.isdisjoint(given_streets(project))

    @property
    def has_own_days(self) -> bool:
        """Tell whether some of the selection has days that are fixed."""
        if (project := self._document.project) is None:
            return False
        of_streets = (project.edit_of(street).day for street in self._document.selection)
        return any(project.points.day[self._document.chosen_points]) or any(of_streets)

    def assign(self, truck: int | None, day: str | None) -> None:
        """Assign the selection to a truck, a day or both. With None for the day, keep its days."""
        points = self._document.chosen_points.tolist()
        self._document.do(week_commands.assign(self.streets_to_assign, points, truck, day))
        # The selection would hide the new territories.
        self._document.select(())
        self._document.choose_points([])

    def unassign(self) -> None:
        """Let planning choose the selection's truck and day."""
        document = self._document
        document.do(
            week_commands.assign(document.selection, document.chosen_points.tolist(), None, "")
        )

    def select_assigned(self) -> None:
        if project := self._document.project:
            points = project.points
            self._document.select(given_streets(project))
            self._document.choose_points(np.flatnonzero((points.day != "") | (points.truck != "")))

    def rounds_of_selection(self) -> list[int]:
        """Return the indices, in the route's `shifts`, of the rounds that collect the selection."""
        document = self._document
        schedule = document.planned.schedule if document.planned else None
        if schedule is None:
            return []
        streets = np.fromiter(self.streets_to_assign, np.int64)
        of_streets = schedule.streets.to(streets).round
        of_points = schedule.points.to(document.chosen_points).round
        rounds: list[int] = np.union1d(of_streets, of_points).tolist()
        return rounds

    def is_locked(self, round_key: RoundKey) -> bool:
        project = self._document.project
        return project is not None and any(lock.round_key == round_key for lock in project.locks)

    def can_toggle_lock(self, index: int | None) -> bool:
        """Tell whether a round of the newest route can be locked or unlocked.

        One that an edit has outdated can only be unlocked.
        """
        project, planned = self._document.project, self._document.planned
        if project is None or planned is None or index is None:
            return False
        before = planned.route.project
        is_current = before is project or replace(before, locks=project.locks) == project
        return is_current or self.is_locked(planned.route.shifts[index].round_key)

    def toggle_lock(self, index: int | None) -> None:
        planned = self._document.planned
        if planned and index is not None and self.can_toggle_lock(index):
            round_key, part = planned.route.shifts[index].round_key, planned.route.by_truck[index]
            self._document.do(
                week_commands.unlock(round_key)
                if self.is_locked(round_key)
                else week_commands.lock(part)
            )
